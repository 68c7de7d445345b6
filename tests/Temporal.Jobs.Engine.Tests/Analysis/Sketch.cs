using NodaTime;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Analysis;

/// <summary>An estate in shorthand: <c>b BOX; a box_name: b</c> is a box with one command in it.</summary>
internal sealed class Sketch
{
    private readonly JilDocument _document;
    private readonly IReadOnlyList<StatementResult> _results;

    public Sketch(string statements, string calendars = "")
    {
        _document =
            JilReader.Read(string.Join('\n', statements.Split(';', StringSplitOptions.TrimEntries).Select(Jil)), "test.jil");
        Processor.SaveCalendars(CalendarFile.Read(calendars, "calendars").Definitions);
        _results = Processor.Load(_document.Statements, new() { Offline = true });
        Assert.DoesNotContain(_results, result => result.IsRefused);
    }

    public Processor Processor { get; } = new(new(new EstateSource()), new(), "ACE", Instant.FromUtc(2026, 3, 2, 0, 0));

    public List<LintFinding> Findings() => Engine.Analysis.LintFindings.Of(
        Processor, _results, [.. _document.Problems, .. _results.SelectMany(result => result.Problems)]);

    /// <summary>Asserts that this is the only lint, and gives its message.</summary>
    public string Only(string code)
    {
        var lint = Assert.Single(Linter.Check(Processor));
        Assert.Equal(code, lint.Code);
        return lint.Message;
    }

    public void IsClean() => Assert.Empty(Linter.Check(Processor).Select(lint => lint.Message));

    /// <summary>Simulates some days, sending STARTJOB to each of the jobs at the beginning. Gives every start.</summary>
    public ILookup<string, Instant> Simulate(int days, params string[] started)
    {
        var text = string.Concat(started.Select(job => $"at 2026-03-02 00:00 sendevent -E STARTJOB -J {job}\n"));
        var script = ScriptReader.Read(text, "script", Processor, started.ToHashSet());
        return new Simulator(Processor, script.NewPlanner()).Run(script.Events, Processor.Now + Duration.FromDays(days))
            .Where(line => line is { Kind: EventKind.ChangeStatus, Status: JobStatus.Running })
            .ToLookup(line => line.Job!, line => line.At);
    }

    public JobStatus StatusOf(string job) => Processor.Estate.Jobs[job]!.Status;

    private static string Jil(string statement) => statement.Split(' ', 2) switch
    {
        [[.., ':'], _] => statement,
        [var name, ['B', 'O', 'X', .. var rest]] => $"insert_job: {name} job_type: BOX\n{rest}",
        [var name, .. var rest] => $"insert_job: {name} machine: localhost\ncommand: true\n{string.Concat(rest)}",
        _ => statement,
    };
}
