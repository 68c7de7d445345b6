using System.Runtime.CompilerServices;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows.Requests;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;
using static Temporal.Jobs.Integration.Tests.Support.TestInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Operators;

public sealed class CInterfaceTests : InstanceFixture
{
    private const string Program = """
        #include <autosys_api.h>

        int main(int count, char **arguments) {
          struct event_api event;
          if (count == 1) return autoheartbeat() == 0 ? 0 : 1;
          if (set_auto_event_cursor(arguments[1]) != 0) return 2;
          do {
            if (get_auto_event(&event, 5) != 0) return 3;
            printf("%s|%s|%s|%s|%s|%d|%d/%d|%s\n", event.roid, event.job_name, event.box_name, event.eventtxt, event.statustxt,
                   event.exit_code, event.run_num, event.ntry, event.machine);
          } while (strcmp(event.statustxt, "SUCCESS") != 0);
          return 0;
        }
        """;

    [Fact]
    public async Task A_C_program_reads_events_and_goes_on_from_a_cursor()
    {
        await CompileAsync();
        await Live.StartWorkersAsync(Box("box") + Command("member", "box_name: box"));
        await Live.RunJobAsync("box");

        var first = await ReadAfterAsync("0");
        var rest = await ReadAfterAsync(first[^1].Split('|')[0]);

        Assert.StartsWith("1|box||STARTJOB||-656|", first[0]);
        Assert.Equal($"{first.Length}|member|box|CHANGE_STATUS|SUCCESS|0|1/1|m1", first[^1]);
        Assert.StartsWith($"{first.Length + 1}|box||CHANGE_STATUS|SUCCESS|", Assert.Single(rest));

        async Task<string[]> ReadAfterAsync(string cursor) =>
            (await Cli.ShellAsync($"PATH=${{TJOBS%/*}}:$PATH ./program {cursor}")).Succeeded().TrimEnd().Split('\n');
    }

    [Fact]
    public async Task Each_silence_after_a_heartbeat_raises_missing_heartbeat()
    {
        await CompileAsync();
        Live.StartAgent();
        var beats = $"AWAIT one; {Cli.Folder}/program; AWAIT two; {Tjobs} autoheartbeat; AWAIT end";
        await Live.LoadAsync(Command("beating", "heartbeat_interval: 1", beats));

        // JIL counts in minutes, so the order is shortened before any scheduler sees it.
        await using var agents = Live.Agents();
        var store = (await agents.AskAsync("m1", new Ping(), CancellationToken.None)).Store;
        await Live.Ledger.ChangeAsync(change =>
        {
            change.Processor.Apply(new ProbeOrder("m1"), new(store, 100));
            change.Processor.Apply(new SentEvent(EventKind.StartJob) { Job = "beating" }, 0, change.Row.Now);
        });
        Assert.Equal(1,
            Live.Database.Use(sql => sql.Execute("""update work_order set payload = payload || '{"heartbeat_seconds": 1}'""")));
        await Live.StartSchedulerAsync();

        foreach (var (index, gate) in new[] { "one", "two", "end" }.Index())
        {
            await Eventually.TrueAsync(() => Live.Alarms().Count > index);
            Live.Open(gate);
        }

        await Live.ReachesAsync("beating", JobStatus.Success);
        Assert.Equal([Alarm.MissingHeartbeat, Alarm.MissingHeartbeat, Alarm.MissingHeartbeat], Live.Alarms());
    }

    private async Task CompileAsync([CallerFilePath] string thisFile = "")
    {
        Cli.WriteFile("program.c", Program + "\n");
        var include = Path.GetFullPath("../../../../../include", thisFile);
        foreach (var standard in new[] { "c89", "gnu17" })
            (await Cli.ShellAsync($"cc -std={standard} -Wall -Wextra -Werror -I '{include}' -o program program.c")).Succeeded();
    }
}
