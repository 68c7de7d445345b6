using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Simulation;

public sealed class ScriptTests
{
    private const string Send = "at 2026-03-02 10:00 sendevent";

    private readonly Simulated _estate = new(
        "insert_job: day job_type: b\ninsert_job: extract\ncommand: true\nmachine: m1", Simulated.Utc("2026-03-02"));

    [Theory]
    [InlineData("jobs extract takes 1m", "'job' or 'at'")]
    [InlineData("job extrct takes 1m", "did you mean 'extract'")]
    [InlineData("job extract", "job NAME takes")]
    [InlineData("job extract takes 10", "'10' is not a duration")]
    [InlineData("job extract takes -1m", "not a duration")]
    [InlineData("job extract takes 99999999999999999999h", "longer than")]
    [InlineData("job extract exits 1 0", "commas")]
    [InlineData("job extract exits", "whole numbers")]
    [InlineData("job extract takes 1m takes 2m", "twice")]
    [InlineData("job extract lasts 1m", "'lasts'")]
    [InlineData("at 10:00 sendevent -E STARTJOB -J day", "'10:00' is not a time")]
    [InlineData("at 2026-02-30 10:00 sendevent -E STARTJOB -J day", "not a time")]
    [InlineData("at 2026-03-02 10:00 autorep -J day", "sendevent -E")]
    [InlineData(Send + " -E STARTJOB -J ghost", "'ghost' is not defined")]
    [InlineData(Send + " -E STARTJOBB -J day", "did you mean 'STARTJOB'")]
    [InlineData(Send + " -E STARTJOB", "needs a job")]
    [InlineData(Send + " -E STARTJOB -J", "-J needs a value")]
    [InlineData(Send + " -E STARTJOB -J day -j extract", "twice")]
    [InlineData(Send + " -E STARTJOB -J day -x", "'-x'")]
    [InlineData(Send + " -E STARTJOB -J day -P 0", "1 to 1000")]
    [InlineData(Send + " -E STARTJOB -J day -T soon", "'soon' is not a time")]
    [InlineData(Send + " -E STARTJOB -J day -S PRD", "only ACE")]
    [InlineData(Send + " -E COMMENT -C \"open", "never closed")]
    [InlineData(Send + " -E SET_GLOBAL -G \u201Ca=b\u201D", "typographic")]
    public void A_bad_line_is_named_with_its_cause(string line, string cause)
    {
        var problem = Assert.Single(_estate.Read($"# first\n\n  {line}\n").Problems);

        Assert.Equal((Severity.Error, new SourcePosition("script", 3, 3)), (problem.Severity, problem.Position));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("job day takes 1m")]
    [InlineData("at 2026-03-01 10:00 sendevent -E STARTJOB -J day")]
    [InlineData(Send + " -u -E STARTJOB -J day")]
    public void A_line_without_effect_is_warned_of(string line)
    {
        var script = _estate.Read(line);

        Assert.Equal(Severity.Warning, Assert.Single(script.Problems).Severity);
        Assert.Empty(script.Events);
    }

    [Theory]
    [InlineData("\"two  words\" # why", "two  words")]
    [InlineData("'say \"#1\"'", "say \"#1\"")]
    [InlineData("\"a \\\"b\\\" c:\\d\"", "a \"b\" c:\\d")]
    [InlineData("one\\ word#1", "one word#1")]
    public void Values_are_quoted_as_in_a_shell(string written, string comment)
    {
        Assert.Equal(comment, Assert.Single(_estate.Read($"{Send} -E COMMENT -C {written}").Events).Event.Comment);
    }

    [Fact]
    public void Events_go_by_time_and_then_as_written_whatever_their_priority()
    {
        var script = _estate.Read($"""
            at 2026-03-02T13:00+02:00 sendevent -E KILLJOB -j day
            {Send} -E JOB_ON_ICE -J day -P 1000
            {Send} -E JOB_OFF_ICE -J day -P 1
            """);

        Assert.Equal([EventKind.OnIce, EventKind.OffIce, EventKind.KillJob], script.Events.Select(timed => timed.Event.Kind));
        Assert.Equal(Simulated.Utc("2026-03-02 11:00"), script.Events[^1].At);
    }

    [Fact]
    public void A_job_s_halves_may_stand_on_two_lines()
    {
        var job = _estate.Read("job extract exits 1, 0\r\nJOB extract TAKES 1h30m").Jobs["extract"];

        Assert.Equal(Duration.FromMinutes(90), job.Takes);
        Assert.Equal([1, 0], job.Exits!);
    }

    [Fact]
    public void A_date_alone_is_midnight_in_the_zone()
    {
        var tokyo = DateTimeZoneProviders.Tzdb["Asia/Tokyo"];

        Assert.Equal(Simulated.Utc("2026-03-01 15:00"), SimulationTime.Read("2026-03-02", tokyo));
    }
}
