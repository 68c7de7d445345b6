using System.Runtime.ExceptionServices;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>Undoes steps in reverse order. One that fails does not hold back the rest, and is thrown at the end.</summary>
internal sealed class Teardown : IAsyncDisposable
{
    private readonly Stack<Func<ValueTask>> _steps = new();

    public void Add(Func<Task> step) => _steps.Push(() => new(step()));

    public void Add(Action step) => _steps.Push(() =>
    {
        step();
        return ValueTask.CompletedTask;
    });

    public T Own<T>(T service)
        where T : IAsyncDisposable
    {
        _steps.Push(service.DisposeAsync);
        return service;
    }

    public async ValueTask DisposeAsync()
    {
        ExceptionDispatchInfo? first = null;
        while (_steps.TryPop(out var step))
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
