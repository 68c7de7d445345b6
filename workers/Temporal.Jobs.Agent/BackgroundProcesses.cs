using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent;

internal sealed record BackgroundProcess(string Job, int Pid, string Command);

/// <summary>Finds the processes that finished jobs have left running in their sessions.</summary>
internal static class BackgroundProcesses
{
    public static IReadOnlyList<BackgroundProcess> In(string claimFolder) =>
    [
        .. from claim in new ClaimStore(claimFolder).All()
           let state = claim.Read()
           where state is { Header.IsWatcher: false, Process.IsRunning: false }
           from member in state.Process!.Members()
           let command = CommandOf(member.Pid)
           where command is not null
           select new BackgroundProcess(state.Header!.Job, member.Pid, command),
    ];

    /// <summary>Null if the process has just ended.</summary>
    private static string? CommandOf(int pid)
    {
        try
        {
            var line = TryOutcomes.OneLine(File.ReadAllText($"/proc/{pid}/cmdline")).Trim();
            return line != "" ? line : TryOutcomes.OneLine(File.ReadAllText($"/proc/{pid}/comm")).Trim();
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return null;
        }
    }
}
