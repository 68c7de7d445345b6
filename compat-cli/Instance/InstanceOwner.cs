namespace Temporal.Jobs.Cli.Instance;

/// <summary>The process that runs a home's instance, and the files through which <c>down</c> communicates with it.</summary>
internal static class InstanceOwner
{
    private const string PidFile = "up.pid";
    private const string ReadyFile = "ready";
    private const string RequestFile = "leave-jobs";

    /// <summary>Null if there is none, or it has died.</summary>
    public static ProcessId? Read(InstanceHome home) => Named(home, PidFile) is { IsAlive: true } owner ? owner : null;

    /// <summary>The caller holds the <see cref="HomeLock"/>.</summary>
    public static void Acquire(InstanceHome home) => PrivateFile.Write(home.RunFile(PidFile), ProcessId.Current.ToString());

    public static void DeclareReady(InstanceHome home) =>
        PrivateFile.Write(home.RunFile(ReadyFile), ProcessId.Current.ToString());

    public static bool IsReady(InstanceHome home, ProcessId? owner) => owner is not null && Named(home, ReadyFile) == owner;

    public static void Release(InstanceHome home)
    {
        foreach (var file in (string[])[ReadyFile, RequestFile, PidFile])
            File.Delete(home.RunFile(file));
    }

    /// <summary>The request names its process, so one that is left over does not affect a later instance.</summary>
    public static void AskToLeaveJobs(InstanceHome home, ProcessId owner) =>
        PrivateFile.Write(home.RunFile(RequestFile), owner.ToString());

    public static bool IsAskedToLeaveJobs(InstanceHome home) => Named(home, RequestFile) == ProcessId.Current;

    private static ProcessId? Named(InstanceHome home, string file) =>
        ProcessId.Parse(PrivateFile.ReadOrNull(home.RunFile(file)));
}
