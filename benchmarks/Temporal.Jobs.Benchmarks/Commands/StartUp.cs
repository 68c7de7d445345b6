using Npgsql;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Benchmarks.Commands;

/// <summary>The commands that scripts call in loops, against a program that only connects and asks one question.</summary>
internal static class StartUp
{
    /// <summary>A run is short and so is noisy.</summary>
    private const int RunsPerRepeat = 7;

    public static async IAsyncEnumerable<Row> RunAsync(Repeats repeats)
    {
        await using var site = new Site();
        await site.UpAsync("--no-agent");
        await site.PipeAsync(SampleEstate.IdleJil(1000), "jil", "-q");

        // Else the scheduler's work on each event would share the cores with the next process, on either side.
        await site.RunAsync("sendevent", "-E", "STOP_DEMON");
        var job = SampleEstate.Box(1);
        var settings = ConnectionText.Parse(site.Running.Database);
        settings.GssEncryptionMode = GssEncryptionMode.Disable;
        var times = await new Repeats(repeats.Count * RunsPerRepeat).MediansAsync(
            () => OneQueryAsync("plain"),
            () => OneQueryAsync("tuned"),
            () => site.RunAsync("autostatus", "-J", job),
            () => site.RunAsync("sendevent", "-E", "STARTJOB", "-J", job));

        var figures = Array.ConvertAll(times, time => Figure.Milliseconds(time.Wall));
        foreach (var (command, ours) in new[] { ("`autostatus`", figures[2]), ("`sendevent`", figures[3]) })
        {
            yield return Row.Compare($"{command}, whole process", ours, figures[0], "one query").AtMost(1.3);
            yield return Row.Compare($"{command}, whole process", ours, figures[1], "one query, precompiled").AtMost(1.3);
        }

        Task<Measurement> OneQueryAsync(string build) => Measurement.TakeAsync(
            site.Command(Path.Combine(Site.Artifacts, "publish/OneQuery", build, "OneQuery"), settings.ConnectionString));
    }
}
