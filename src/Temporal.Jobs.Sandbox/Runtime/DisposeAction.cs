namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>Runs an action when disposed, such as cancelling a timed callback or withdrawing a queued task.</summary>
internal sealed class DisposeAction(Action undo) : IDisposable
{
    public static DisposeAction Both(IDisposable first, IDisposable second) => new(() =>
    {
        first.Dispose();
        second.Dispose();
    });

    public void Dispose() => undo();
}
