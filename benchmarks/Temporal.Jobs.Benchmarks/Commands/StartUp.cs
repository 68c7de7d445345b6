using Npgsql;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Benchmarks.Commands;

/// <summary>The commands that scripts call in loops, against a program that only connects and asks one question.</summary>
internal static class StartUp
{
    /// <summary>A run is short, so its time is noisy and it is repeated often.</summary>
    private const int RunsPerRepeat = 7;

    public static async IAsyncEnumerable<Row> RunAsync(Repeats repeats)
    {
        await using var instance = new BenchmarkInstance();
        await instance.UpAsync("--no-agent");
        await instance.PipeAsync(
            $"{SampleEstate.IdleJil(1000)}insert_job: own\nmachine: localhost\ncommand: true\n", "jil", "-q");

        // Otherwise the scheduler's work on each event would compete for the cores with the next measured process.
        await instance.RunAsync("sendevent", "-E", "STOP_DEMON");
        using (var database = Database.Open(instance.Running.Database, instance.Home.Name))
        {
            while (!database.Use(sql => SentEvents.StoppedAfter(sql, 0, isPrimary: true))) await Task.Delay(50);
        }

        // A superuser's event skips the check of the job's permissions, and so would measure only the easy case.
        await instance.RunAsync("autosys_secure", "-a", "-u", "another", "-execu");

        var settings = ConnectionText.Parse(instance.Running.Database);
        settings.GssEncryptionMode = GssEncryptionMode.Disable;
        var times = await new Repeats(repeats.Count * RunsPerRepeat).MediansAsync(
            () => OneQueryAsync("plain"),
            () => OneQueryAsync("tuned"),
            () => instance.RunAsync("autostatus", "-J", "own"),
            () => instance.RunAsync("sendevent", "-E", "STARTJOB", "-J", "own"));

        var figures = Array.ConvertAll(times, time => Figure.Milliseconds(time.Wall));
        foreach (var (command, ours) in new[] { ("`autostatus`", figures[2]), ("`sendevent`", figures[3]) })
        {
            yield return Row.Compare($"{command}, whole process", ours, figures[0], "one query").AtMost(1.3);
            yield return Row.Compare($"{command}, whole process", ours, figures[1], "one query, precompiled").AtMost(1.3);
        }

        Task<Measurement> OneQueryAsync(string build) => Measurement.TakeAsync(
            instance.Command(
                Path.Combine(BenchmarkInstance.Artifacts, "publish/OneQuery", build, "OneQuery"), settings.ConnectionString));
    }
}
