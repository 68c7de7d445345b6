using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class RelayedCommandLoadTests
{
    [Fact]
    public async Task More_hanging_commands_than_a_worker_has_slots_hold_up_no_step()
    {
        using var release = new ManualResetEventSlim();
        var hanging = 0;
        await using var live = await CreateAsync();
        live.Options = live.Options with
        {
            RunJobCommand = (_, _, _, _) =>
            {
                Interlocked.Increment(ref hanging);
                release.Wait();
                return 0;
            },
        };
        await live.LoadAsync(Command("caller", command: "AWAIT never") + Command("pay"));
        await live.StartSchedulerAsync();
        live.StartAgent();
        live.Send(EventKind.StartJob, "caller");
        await live.ReachesAsync("caller", JobStatus.Running);
        var tryId = live.Job("caller").State.TryId;
        try
        {
            foreach (var number in Enumerable.Range(0, 110))
            {
                var command = live.KeyOfAgent().Sign(new JobCommand($"{tryId}/{number}", "user", ["autorep"]) { TryId = tryId });
                await live.Temporal.StartWorkflowAsync(
                    Names.CommandWorkflow, [command], new($"{live.Name}/command/{number}", Names.SchedulerQueue(live.Name)));
            }
            await Eventually.TrueAsync(() => Volatile.Read(ref hanging) > 0);
            live.Send(EventKind.StartJob, "pay");

            await live.ReachesAsync("pay", JobStatus.Success);
        }
        finally
        {
            release.Set();
        }
    }
}
