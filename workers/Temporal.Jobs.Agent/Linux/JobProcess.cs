namespace Temporal.Jobs.Agent.Linux;

/// <summary>
/// A job's first process, as it was in this boot, and the session that it leads. Signals for the group go to every group
/// of that session, because programs such as <c>timeout</c> start a group of their own.
/// </summary>
internal sealed record JobProcess(int Pid, TimeSpan Started, TimeSpan? Lifetime)
{
    private static readonly TimeSpan ChildStartMargin = TimeSpan.FromMinutes(1);

    public bool IsRunning => ProcessStatus.Of(Pid) is { IsZombie: false } now && now.Started == Started;

    public bool GroupIsRunning => IsRunning || Members().Count > 0;

    public void Signal(int signal)
    {
        if (IsRunning)
            _ = Libc.kill(Pid, signal);
    }

    public void SignalGroup(int signal)
    {
        var groups = Members().Select(member => member.Group).Distinct().ToList();

        // For its first moment the process has no session of its own.
        if (groups.Count == 0)
            Signal(signal);
        foreach (var group in groups)
            _ = Libc.kill(-group, signal);
    }

    public List<ProcessStatus> Members()
    {
        if (ProcessStatus.Of(Pid) is { } holder && holder.Started != Started)
            return [];

        // Long after the job's end its number may have passed to a stranger's session, whose members are all younger.
        var members = ProcessStatus.InSession(Pid).ToList();
        return Lifetime is null || members.Any(member => member.Started <= Started + Lifetime + ChildStartMargin) ? members : [];
    }
}
