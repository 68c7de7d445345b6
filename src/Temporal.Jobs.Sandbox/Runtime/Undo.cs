namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>Withdraws an alarm or an offered task.</summary>
internal sealed class Undo(Action undo) : IDisposable
{
    public static Undo Both(IDisposable first, IDisposable second) => new(() =>
    {
        first.Dispose();
        second.Dispose();
    });

    public void Dispose() => undo();
}
