using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.EventLog;

/// <summary>The lines of the scheduler's log in AutoSys 11.3 and later. Sites' parsers match their blanks exactly.</summary>
internal sealed partial class EventLogLines(ReportSettings settings, bool appendsText)
{
    public const string Started = "CAUAJM_I_40246 Scheduler startup complete";

    public string Line(Instant time, string message) => $"[{settings.Time(time)}]      {message}";

    public IEnumerable<string> Of(LoggedEvent logged) =>
        Messages(logged).Select(message => Line(logged.Recorded.ProcessedAt, message.TrimEnd()));

    /// <summary>
    /// Parsers look for "STATUS: FAILURE" and the like anywhere in a line, so no text from a job or a user may hold such a label.
    /// </summary>
    private static string Text(string text) =>
        Labels().Replace(Printable.Line(text), "$1=").Replace("CAUAJM_", "CAUAJM-", StringComparison.OrdinalIgnoreCase);

    /// <summary>An event that failed may name a job that could never be defined. A name is always one word of the line.</summary>
    private static string Name(string name) =>
        string.Concat(Printable.Line(name).Select(letter => char.IsWhiteSpace(letter) ? '?' : letter));

    private static string Subject(LedgerEvent line) =>
        line.Job is { } job ? $"JOB: {Name(job)}" : line.Machine is { } machine ? $"MACHINE: {Name(machine)}" : "";

    private static string Status(LoggedEvent logged, string? machine)
    {
        var line = logged.Recorded.Line;
        var status = $"STATUS: {line.Status?.AutoSysName(),-15} {Subject(line)}";

        // Without a machine, parsers take the rest of the line for the job's name.
        return machine is null ? status : $"{status} MACHINE: {Name(machine),-15}{ExitCode(line.ExitCode)}";
    }

    private static string ExitCode(int? code) => code is null ? "" : FormattableString.Invariant($" EXITCODE:  {code}");

    /// <summary>The message of its own that AutoSys logs beside such an event.</summary>
    private static string? Explanation(LedgerEvent line) => line switch
    {
        { SentId: not null } => null,
        { Alarm: Alarm.StartJobFail or Alarm.ForkFail, Job: { } job } =>
            $"CAUAJM_E_40157 System Restart - Job [{Name(job)}] was unable to start.",
        { Alarm: Alarm.MachineUnavailable, Machine: { } machine } =>
            $"CAUAJM_E_10229 Communication attempt with the Agent has failed! [{Name(machine)}]",
        { Kind: EventKind.Comment, Job: { } job, Text: { } text } when text.Split(" did nothing: ", 2) is [var sent, var why] =>
            Declined(sent, why, Name(job)),
        _ => null,
    };

    private static string? Declined(string sent, string why, string job) => sent switch
    {
        "STARTJOB" when why == "its condition is not met." => $"CAUAJM_I_40162 Job <{job}> starting conditions are not met.",
        "JOB_OFF_HOLD" when why.EndsWith("not ON_HOLD.", StringComparison.Ordinal) =>
            $"CAUAJM_E_40045 Cannot take job <{job}> off hold because it is not ON_HOLD.",
        "JOB_OFF_ICE" => $"CAUAJM_E_40045 Cannot take job <{job}> off ice because it is not ON_ICE.",
        "KILLJOB" => $"CAUAJM_E_40173 Job <{job}> not RUNNING when KILLJOB event occurred. No process to be killed.",
        "CHANGE_STATUS" when why.StartsWith("the job is ON_ICE", StringComparison.Ordinal) =>
            $"CAUAJM_E_40127 Cannot change the status of job <{job}> because it is in the ON_ICE status.",
        _ => null,
    };

    [GeneratedRegex(@"(EVENT|STATUS|ALARM|JOB|MACHINE|EXITCODE|GLOBAL|TEXT)\s*:")]
    private static partial Regex Labels();

    private IEnumerable<string> Messages(LoggedEvent logged)
    {
        var line = logged.Recorded.Line;

        // The change that it asks for has a line, and one more would raise a second ticket. If it fails, an alarm says so.
        if (line is { Kind: EventKind.ChangeStatus, SentId: not null }) yield break;

        var machine = logged.IsByHand ? null : line.Machine ?? logged.IntendedMachine;
        if (line is { Status: JobStatus.Running, Job: { } job } && machine is not null)
            yield return $"CAUAJM_I_10082 [{Name(machine)} connected for {Name(job)} {line.JobId}.{line.Run}.{line.Try}]";

        var (details, text) = line.Kind switch
        {
            EventKind.ChangeStatus => (Status(logged, machine), line.Text ?? logged.Comment),
            EventKind.Alarm =>
                ($"ALARM: {line.Alarm?.AutoSysName(),-16} {Subject(line)}{ExitCode(logged.EndExitCode)}", line.Text),
            EventKind.SetGlobal when line.Text?.Split('=', 2) is [var name, var value] =>
                ($"GLOBAL: {Name(name)} = {Text(value)}", null),
            _ => (Subject(line), line.Text),
        };
        var message = $"CAUAJM_I_40245 EVENT: {line.Kind.AutoSysName(),-16} {details}";
        var shown = string.IsNullOrEmpty(text) ? null : $"<{Text(text)}>";
        yield return shown is not null && appendsText ? $"{message.TrimEnd()} TEXT: {shown}" : message;
        if (shown is not null && !appendsText) yield return shown;
        if (Explanation(line) is { } explanation) yield return explanation;
    }
}
