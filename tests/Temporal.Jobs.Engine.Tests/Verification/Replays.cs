using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Engine.Tests.Verification;

/// <summary>Makes histories of one day, with times written as <c>hh:mm:ss</c>, and verifies them.</summary>
internal static class Replays
{
    public static Instant At(string time) => Simulated.Utc($"2026-03-02 {time}");

    public static string Command(string name, string attributes = "") =>
        $"insert_job: {name}\nmachine: m\ncommand: x\n{attributes}\n";

    public static string Box(string name, string attributes = "") => $"insert_job: {name}\njob_type: b\n{attributes}\n";

    public static string Timed(string times) => $"date_conditions: 1\nstart_times: \"{times}\"\n";

    /// <summary>Rows of <c>job_runs</c>, each written as <c>job start end [status [exit code]]</c>.</summary>
    public static Recording Runs(params IEnumerable<string> runs)
    {
        var recording = new Recording();
        foreach (var (at, words) in runs.Select(run => run.Split(' ')).Index())
        {
            recording.Tries.Add(new(words[0], at + 1, 1, At(words[1]))
            {
                End = At(words[2]),
                Status = Codes.Parse<JobStatus>(words.ElementAtOrDefault(3) ?? "SUCCESS"),
                ExitCode = words is [_, _, _, _, var code] ? int.Parse(code, null) : null,
            });
        }
        return recording;
    }

    /// <summary>What <c>eventvu</c> would hold of a simulation.</summary>
    public static Recording EventLog(IEnumerable<LedgerEvent> history)
    {
        var recording = new Recording();
        recording.Lines.AddRange(history.Select(line => new RecordedLine(line.Job, line.At, line.Kind)
        {
            Status = line.Status,
            Run = line.Run,
            Try = line.Try,
            ExitCode = line.ExitCode,
            Text = line.Text,
            IsFromEventLog = true,
        }));
        return recording;
    }

    public static VerifyResult Verify(
        string jil, Recording recording, VerifyOptions? options = null, string calendars = "", AutoSysRelease release = default)
    {
        var history = new RecordedHistory(recording);
        options ??= new();
        var simulated = new Simulated(jil, Verifier.LoadTime(history, options), calendars, release);
        return Verifier.Verify(simulated.Processor, history, options);
    }

    public static string[] Roots(this VerifyResult result) =>
        [.. result.Findings.Select(finding => $"{finding.Kind} {finding.Job}")];
}
