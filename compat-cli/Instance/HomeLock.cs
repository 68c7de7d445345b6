namespace Temporal.Jobs.Cli.Instance;

/// <summary>
/// A file lock that gives the right to start and stop a home's services. The kernel releases it when its holder dies.
/// </summary>
internal sealed class HomeLock(FileStream file) : IDisposable
{
    private const int WouldBlock = 11;

    /// <summary>Null if another process has it.</summary>
    public static HomeLock? TryTake(InstanceHome home, string name = "lock")
    {
        try
        {
            return new(new FileStream(home.RunFile(name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException failure) when (failure.HResult == WouldBlock)
        {
            return null;
        }
    }

    public void Dispose() => file.Dispose();
}
