using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>What a job's own command line names in calls of AutoSys's commands. Its scripts may name more.</summary>
internal static partial class CommandTargets
{
    public static IEnumerable<string> Jobs(JobDefinition job) => Named(job, "job");

    public static IEnumerable<string> Globals(JobDefinition job) => Named(job, "global");

    /// <summary>The jobs that it may send an event, and not only ask about.</summary>
    public static IEnumerable<string> JobsSentEvents(JobDefinition job) =>
        job.Command?.Contains("sendevent", StringComparison.Ordinal) == true ? Jobs(job) : [];

    private static IEnumerable<string> Named(JobDefinition job, string group) =>
        job.Attributes["command"] is { } command && AutoSysCommand().IsMatch(command)
            ? Flag().Matches(command).Select(match => match.Groups[group]).Where(name => name.Success).Select(name => name.Value)
            : [];

    [GeneratedRegex(@"\b(?:sendevent|autostatus)\b")]
    private static partial Regex AutoSysCommand();

    [GeneratedRegex("""\s-(?:[Jj]\s*["']?(?<job>[\w.#@:-]+)|G\s*["']?(?<global>[\w.#@-]+))""")]
    private static partial Regex Flag();
}
