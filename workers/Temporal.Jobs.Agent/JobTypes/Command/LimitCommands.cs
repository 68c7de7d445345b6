using System.Globalization;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.JobTypes.Command;

/// <summary>Turns the <c>ulimit</c> attribute into shell commands.</summary>
internal static class LimitCommands
{
    /// <summary>Only the last limit on a resource is set, since a lowered hard limit could not be raised again.</summary>
    public static IEnumerable<(string Description, string Command)> For(IReadOnlyList<ProcessLimit> limits, string shell) =>
        limits.GroupBy(limit => limit.Resource).Select(same => same.Last()).Select(limit => (
            $"{limit.Resource}=\"{Text(limit.Soft)},{Text(limit.Hard)}\"",
            string.Join(" && ", OptionsOf(limit.Resource).Select(option => Set(option, limit, Shells.NameOf(shell))))));

    /// <summary>Bash counts files in blocks of twice the usual size.</summary>
    private static string Set(char option, ProcessLimit limit, string shell)
    {
        var block = shell == "bash" && option is 'c' or 'f' ? 2 : 1;
        return $"command ulimit -{option} {Text(Blocks(limit.Hard))} && command ulimit -S -{option} {Text(Blocks(limit.Soft))}";

        long? Blocks(long? value) => (value + block - 1) / block;
    }

    /// <summary>Linux ignores the shell's <c>-m</c>, so a limit on memory is also set as one on virtual size.</summary>
    private static string OptionsOf(char resource) => resource switch
    {
        'm' => "mv",
        >= 'a' and <= 'z' => $"{resource}",
        _ => throw new JobSetUpException($"ulimit has no resource '{resource}'"),
    };

    private static string Text(long? limit) => limit?.ToString(CultureInfo.InvariantCulture) ?? "unlimited";
}
