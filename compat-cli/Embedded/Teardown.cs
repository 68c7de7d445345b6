using System.Runtime.ExceptionServices;

namespace Temporal.Jobs.Cli.Embedded;

/// <summary>Undoes steps in reverse order. One that fails does not hold back the rest, and is thrown at the end.</summary>
internal sealed class Teardown : IAsyncDisposable
{
    private readonly Stack<Func<ValueTask>> steps = new();

    public void Add(Func<Task> step) => steps.Push(() => new(step()));

    public void Add(Action step) => steps.Push(() =>
    {
        step();
        return ValueTask.CompletedTask;
    });

    public T Own<T>(T service)
        where T : IAsyncDisposable
    {
        steps.Push(service.DisposeAsync);
        return service;
    }

    public async ValueTask DisposeAsync()
    {
        ExceptionDispatchInfo? first = null;
        while (steps.TryPop(out var step))
        {
            try
            {
                await step();
            }
            catch (Exception failure)
            {
                first ??= ExceptionDispatchInfo.Capture(failure);
            }
        }

        first?.Throw();
    }
}
