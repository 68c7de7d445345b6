using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Events;

public sealed class OutageTests
{
    [Fact]
    public async Task An_event_sent_while_no_scheduler_runs_takes_effect_when_one_does()
    {
        await using var instance = new TestInstance();
        await instance.UseSharedPostgresAsync();
        (await instance.PipeAsync("insert_job: early machine: localhost command: true", "jil")).Succeeded();
        (await instance.RunAsync("sendevent", "-E", "STARTJOB", "-J", "early")).Succeeded();

        await instance.UpAsync();

        await Eventually.EqualAsync("SUCCESS\n", async () => (await instance.RunAsync("autostatus", "-J", "early")).Stdout);
    }

    [Fact]
    public async Task A_home_without_an_instance_fails_at_once()
    {
        await using var instance = new TestInstance();

        var result = await instance.RunAsync("sendevent", "-E", "STARTJOB", "-J", "x");

        Assert.Contains("tjobs up", result.FailedInOneLine(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_database_out_of_reach_is_tried_as_often_as_asked_or_else_for_ever_with_a_word_of_it()
    {
        using var closed = new ClosedPort();
        await using var instance = new TestInstance();
        instance.Variables["TJOBS_DATABASE"] = $"postgresql://nobody@{closed.Address}/none";

        var patient = instance.Start("sendevent", "-E", "STARTJOB", "-J", "x");
        await Eventually.TrueAsync(() => patient.Stderr.Contains("trying until it answers", StringComparison.Ordinal));
        var limited = await instance.RunAsync("sendevent", "-E", "STARTJOB", "-J", "x", "-M", "2");

        Assert.Equal(1, limited.ExitCode);
        Assert.Contains("cannot reach the database", limited.FailedInOneLine(), StringComparison.Ordinal);
        (await instance.RunAsync("autorep", "-J", "ALL", "-N", "1")).FailedInOneLine();
        Assert.False(patient.HasExited);
    }
}
