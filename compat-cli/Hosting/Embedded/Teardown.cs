using System.Runtime.ExceptionServices;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>Runs clean-up actions in reverse order. A failure does not stop the rest; the first is thrown at the end.</summary>
internal sealed class Teardown : IAsyncDisposable
{
    private readonly Stack<Func<ValueTask>> _actions = new();

    public void Add(Func<Task> action) => _actions.Push(() => new(action()));

    public void Add(Action action) => _actions.Push(() =>
    {
        action();
        return ValueTask.CompletedTask;
    });

    public T Own<T>(T service)
        where T : IAsyncDisposable
    {
        _actions.Push(service.DisposeAsync);
        return service;
    }

    public async ValueTask DisposeAsync()
    {
        ExceptionDispatchInfo? first = null;
        while (_actions.TryPop(out var action))
        {
            try
            {
                await action();
            }
            catch (Exception failure)
            {
                first ??= ExceptionDispatchInfo.Capture(failure);
            }
        }

        first?.Throw();
    }
}
