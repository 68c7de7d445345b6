using System.CommandLine;
using Temporal.Jobs.Cli.AutoSys.Dependencies;
using Temporal.Jobs.Cli.AutoSys.Maintenance;
using Temporal.Jobs.Cli.AutoSys.Monitors;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.Hosting.Metrics;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Tools.Health;
using Temporal.Jobs.Client;
using Temporal.Jobs.Integration.Tests.WebConsole;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Integration.Tests.Trust;

/// <summary>Prints whatever shows events, alarms or jobs, and fails if any of it cannot be printed.</summary>
internal static class EveryReport
{
    public static async Task<string> PrintAsync(ConsoleFixture fixture)
    {
        var live = fixture.Live;
        await live.LoadAsync("insert_monbro: everything\nmode: b\nall_events: y\nafter_time: \"01/01/2020 00:00\"\n");
        var text = new StringWriter();
        var caller = new Caller("admin", text, text) { Database = live.Database };
        (Func<Command> Command, string Arguments)[] commands =
        [
            (() => new AutorepCommand(caller), "-J ALL"),
            (() => new AutorepCommand(caller), "-J ALL -d"),
            (() => new AutorepCommand(caller), "-J ALL -d --format json"),
            (() => new AutorepCommand(caller), "-M ALL -d"),
            (() => new AutorepCommand(caller), "-G ALL"),
            (() => new JobDependsCommand(caller), "-c -J ALL"),
            (() => new AlarmsCommand(caller), ""),
            (() => new AlarmsCommand(caller), "--format json"),
            (() => new MonbroCommand(caller), "-N everything"),
            (() => new AutotrackCommand(caller), "-v"),
        ];
        foreach (var (command, arguments) in commands)
        {
            var exitCode = await command().Parse(arguments)
                .InvokeAsync(new() { EnableDefaultExceptionHandler = false, Error = text });
            Assert.True(exitCode == 0, $"{command().Name} {arguments}: {text}");
        }

        new StatusReport(live.Name, [], null, live.Database.Read(InstanceStatus.Read)).WriteText(text);
        var metrics = await new WorkerReport(live.Name, live.Temporal, live.Database).MetricsAsync();
        Assert.Contains("tjobs_jobs", System.Text.Encoding.UTF8.GetString(metrics));
        foreach (var route in (string[])["instance", "jobs", "events", "sent-events", "alarms", "globals", "machines"])
            text.WriteLine(await fixture.Admin.ReadAsync(route is "instance" or "machines" ? route : $"{route}?limit=1000"));

        var views = live.Database.Use(sql => sql.Query(
            "select format('%I.%I', schemaname, viewname) from pg_views where schemaname = $1", row => row.GetString(0),
            ViewSchema.Of(live.Database)));
        Assert.NotEmpty(views);
        foreach (var view in views) live.Execute($"select v::text from {view} v");

        using var client = await JobsClient.ConnectAsync(live.Server.Url, live.Name);
        var last = await client.GetCursorAsync();
        await foreach (var entry in client.FollowAsync(0))
        {
            text.WriteLine($"{entry.At} {entry.Type} {entry.Status} {entry.Alarm}");
            if (entry.Cursor >= last) break;
        }
        return text.ToString();
    }
}
