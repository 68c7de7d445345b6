using System.Globalization;
using System.Text;
using Google.Protobuf;
using Temporal.Jobs.Cli.AutoSys.Events;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Integration.Tests.WebConsole;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporalio.Converters;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;
using Fields = System.Collections.Generic.Dictionary<string, string>;

namespace Temporal.Jobs.Integration.Tests.Trust;

/// <summary>Each entry point refuses an event with its own error or stores it. Any other exception fails the test.</summary>
public sealed class HostileEventTests : IAsyncLifetime
{
    private readonly ConsoleFixture _fixture = new();
    private WebhookReceiver _webhook = null!;
    private JobsClient _client = null!;

    private LiveInstance Live => _fixture.Live;

    public async Task InitializeAsync()
    {
        await _fixture.InitializeAsync();
        _webhook = await WebhookReceiver.StartAsync();
        _webhook.Delay = TimeSpan.Zero;
        _client = await JobsClient.ConnectAsync(Live.Server.Url, Live.Name);

        // The zone furthest east, in which a time at the end of the calendar is past it.
        Live.Configure(settings => settings with { TimeZone = "Pacific/Kiritimati" });
        Live.Options = Live.Options with { Webhook = _webhook.Options };
        await Live.LoadAsync(
            "insert_machine: m2\ninsert_machine: pool\ntype: v\nmachine: m2\n"
            + Command("target", command: "true") + Command("healthy"));
        Live.Execute($"""
            insert into access
            values ('Application', '', 'admin'), ('ExecSuperuser', '', 'tjobs'), ('ExecSuperuser', '', '{Environment.UserName}')
            on conflict do nothing
            """);
    }

    public async Task DisposeAsync()
    {
        _client.Dispose();
        await _fixture.DisposeAsync();
        await _webhook.DisposeAsync();
    }

    [LongFact]
    public async Task Every_hostile_value_by_every_way_in_is_refused_or_applied_and_harms_nothing_else()
    {
        var scheduler = await Live.StartSchedulerAsync();
        Live.StartAgent();
        Dictionary<string, Func<Fields, Task<bool>>> ways = new()
        {
            ["command"] = fields => Task.FromResult(ByCommand(fields)),
            ["API"] = ByApiAsync,
            ["SQL"] = fields => Task.FromResult(BySql(fields)),
            ["a login's function"] = fields => Task.FromResult(ByLoginFunction(fields)),
            ["client"] = ByClientAsync,
        };
        var values = new HostileValues(new(FaultSettings.Seed));
        foreach (var (way, send) in ways)
        {
            var outcomes = new List<bool>();
            foreach (var fields in values.Events())
            {
                var failure = await Record.ExceptionAsync(async () => outcomes.Add(await send(fields)));
                Assert.True(failure is null, $"{way}: {StorableText.From(HostileValues.ToJson(fields), 300)}\n{failure}");
            }
            Assert.True(outcomes.Contains(true) && outcomes.Contains(false), $"{way} took all, or refused all");
        }

        // A signal cannot be answered, so each is stored: as its event, or as the alarm that it was refused.
        var signals = values.Events()
            .Select(fields => fields.ContainsKey("id") ? fields.Where(each => each.Key != "id").ToDictionary() : fields)
            .ToList();
        foreach (var fields in signals) await SignalAsync(fields);
        await Eventually.EqualAsync(signals.Count, () => Task.FromResult((int)Live.Count("sent_event where door = 'Signal'")));
        foreach (var fields in values.Events().Where(fields => fields.ContainsKey("id"))) await SignalAsync(fields);

        await AllIsWellAsync();
        Assert.False(scheduler.Finished.IsCompleted);
        Assert.Equal(0, Live.Count("event where kind = 109 or text like '%set aside%' or text like 'Event % failed%'"));
        Assert.Equal(0, Live.Count("event e where not exists (select from code where field = 'event' and number = e.kind) "
            + "or alarm not in (select number from code) or status not in (select number from code where field = 'status')"));
    }

    [Fact]
    public async Task Rows_with_undefined_codes_that_release_0_1_0_stored_break_nothing()
    {
        await (await Live.StartSchedulerAsync()).StopAsync();
        Live.Execute("""
            insert into event (position, at, processed_at, kind, job_id, job_name, run, try, status, alarm, text, passing)
            select last_position + n, now(), now(), kind, id, name, 0, 0, status, alarm, 'from 0.1.0', false
            from instance, job,
                 (values (1, 106, null, 1015), (2, 233, null, null), (3, 107, 99, null)) as odd (n, kind, status, alarm)
            where name = 'target';
            update instance set last_position = last_position + 3;
            insert into sent_event (key, sender, priority, payload, due_at, deliver_at)
            select payload || due, 'admin', 10, payload::jsonb, due, due
            from unnest(array['{"kind": 106, "alarm": 1015, "signals": []}', '{"kind": 233, "job": "target", "signals": []}',
                              '{"kind": 107, "job": "target", "status": 100000, "signals": []}',
                              '{"kind": "x", "job": "target"}']) as payload,
                 unnest(array[now(), now() + interval '1 day']) as due
            """);
        await Live.StartSchedulerAsync();
        Live.StartAgent();

        Assert.Contains("UNKNOWN_1015", await AllIsWellAsync());
        Assert.Equal("UNKNOWN_1015", $"{(await _webhook.TakesAsync("from 0.1.0")).Body["alarm"]}");
        Assert.Equal(4, Live.Count("sent_event where state = 3"));
    }

    [Fact]
    public void The_databases_copy_of_the_event_table_is_the_engines()
    {
        var stored = Live.Database.Use(sql => sql.Query(
            "select word, requires from event_definition join code on field = 'event' and number = event order by event",
            row => (row.GetString(0), row.GetFieldValue<string[]>(1)
                .Aggregate(EventArguments.None, (all, name) => all | Enum.Parse<EventArguments>(name)))));

        Assert.Equal(EventTable.All.OrderBy(each => each.Kind).Select(each => (each.Kind.AutoSysName(), each.Required)), stored);
    }

    private static T Code<T>(string word) where T : struct, Enum =>
        Codes.Parse<T>(word) ?? (T)Enum.ToObject(typeof(T), Number(word));

    private static int Number(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : int.MinValue;

    /// <summary>Returns what the reports printed.</summary>
    private async Task<string> AllIsWellAsync()
    {
        Live.Send(EventKind.StartJob, "healthy");
        await Live.ReachesAsync("healthy", JobStatus.Success);
        await Eventually.TrueAsync(() => Live.Count("sent_event where state = 0 and due_at <= now()") == 0);
        await Eventually.TrueAsync(() => Live.Database.Use(AlarmOutbox.Count) == 0);
        return await EveryReport.PrintAsync(_fixture);
    }

    private bool ByCommand(Fields fields)
    {
        (string Field, string Flag)[] flags =
        [
            ("event", "-E"), ("job", "-J"), ("status", "-s"), ("alarm", "-A"), ("comment", "-C"), ("priority", "-q"),
            ("signals", "-k"), ("machine", "-N"), ("at", "-T"),
        ];
        string[] arguments =
        [
            .. flags.Where(each => fields.ContainsKey(each.Field)).SelectMany(each => (string[])[each.Flag, fields[each.Field]]),
            "-G", $"{fields.GetValueOrDefault("global")}={fields.GetValueOrDefault("value")}",
        ];
        var caller = new Caller("admin", TextWriter.Null, TextWriter.Null) { Database = Live.Database };
        try
        {
            var parsed = new SendeventCommand(caller).Parse(arguments);
            return parsed.Errors.Count == 0 && parsed.Invoke(new() { EnableDefaultExceptionHandler = false }) == 0;
        }
        catch (CommandException)
        {
            return false;
        }
    }

    private async Task<bool> ByApiAsync(Fields fields)
    {
        var reply = await _fixture.Admin.SendAsync(
            HttpMethod.Post, "sent-events", new StringContent(HostileValues.ToJson(fields), Encoding.UTF8, "application/json"));
        Assert.True(reply.Status is 202 or 400 or 409, $"{reply.Status}: {reply.Text}");
        return reply.Status == 202;
    }

    private bool BySql(Fields fields)
    {
        var target = fields.TryGetValue("global", out var name)
            ? $"{name}={fields.GetValueOrDefault("value")}"
            : fields.GetValueOrDefault("machine") ?? fields.GetValueOrDefault("job");
        object?[] values =
            [fields["event"], target, .. ((string[])["status", "alarm", "at", "comment"]).Select(fields.GetValueOrDefault)];
        return Executes("select ujo_sendevent($1, $2::text, $3::text, $4::text, $5::text, $6::text)", values);
    }

    /// <summary>A login can call it with any JSON, past every check of the client.</summary>
    private bool ByLoginFunction(Fields fields)
    {
        var stored = fields.Where(each => each.Key is not ("at" or "id")).ToDictionary(
            each => each.Key switch { "event" => "kind", "priority" => "queue_priority", var key => key },
            each => each.Key switch
            {
                "event" => $"{(int)Code<EventKind>(each.Value)}",
                "status" => $"{(int)Code<JobStatus>(each.Value)}",
                "alarm" => $"{(int)Code<Alarm>(each.Value)}",
                _ => each.Value,
            });
        return Executes(
            "select send_as_login($1, 10, $2::jsonb, $3::text::timestamptz)",
            fields.GetValueOrDefault("id") ?? $"{Guid.NewGuid()}", HostileValues.ToJson(stored), fields.GetValueOrDefault("at"));
    }

    private bool Executes(string statement, params object?[] values)
    {
        try
        {
            Live.Database.Use(sql => sql.Execute(statement, values));
            return true;
        }
        catch (Exception error) when (FailureCause.IsRefusedData(error))
        {
            return false;
        }
    }

    private async Task<bool> ByClientAsync(Fields fields)
    {
        var request = new EventRequest((EventType)Code<EventKind>(fields["event"]), fields.GetValueOrDefault("job"))
        {
            Key = fields.GetValueOrDefault("id") ?? $"{Guid.NewGuid()}",
            Status = fields.TryGetValue("status", out var status) ? (Status)Code<JobStatus>(status) : null,
            Alarm = fields.GetValueOrDefault("alarm"),
            Comment = fields.GetValueOrDefault("comment"),
            Global = fields.GetValueOrDefault("global"),
            Value = fields.GetValueOrDefault("value"),
            Machine = fields.GetValueOrDefault("machine"),
            QueuePriority = fields.TryGetValue("priority", out var priority) ? Number(priority) : null,
            Signals = fields.GetValueOrDefault("signals") switch
            {
                null => [],
                "null" => null!,
                var list => [.. list.Split(',').Select(Number)]
            },
            At = DateTimeOffset.TryParse(fields.GetValueOrDefault("at"), CultureInfo.InvariantCulture, out var at) ? at : null,
        };
        try
        {
            await _client.SendAsync(request);
            return true;
        }
        catch (Exception refusal)
            when (refusal is JobsException { InnerException: null } or ArgumentException { ParamName: "request" })
        {
            return false;
        }
    }

    private Task SignalAsync(Fields fields) => Live.SignalAsync("target", new RawValue(new()
    {
        Metadata = { ["encoding"] = ByteString.CopyFromUtf8("json/plain") },
        Data = ByteString.CopyFromUtf8(HostileValues.ToJson(fields)),
    }));
}
