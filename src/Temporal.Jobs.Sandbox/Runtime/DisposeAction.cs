namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>Withdraws an alarm or an offered task.</summary>
internal sealed class DisposeAction(Action undo) : IDisposable
{
    public static DisposeAction Both(IDisposable first, IDisposable second) => new(() =>
    {
        first.Dispose();
        second.Dispose();
    });

    public void Dispose() => undo();
}
