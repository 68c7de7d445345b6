using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Temporal.Jobs.Agent;
using Temporal.Jobs.Agent.JobTypes;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Jil.Vocabulary;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Activities;
using Temporalio.Client;
using Temporalio.Exceptions;
using Temporalio.Worker;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>Adds a job type in the way that a real one is added, and runs it on agents that have it and that lack it.</summary>
public sealed class JobTypeTests
{
    private const string TypeName = "TESTMARK";
    private const string Job = $"insert_job: a\njob_type: {TypeName}\nmachine: m1\ntestmark_text: for $${{WHO}}\n";

    [Fact]
    public void A_new_type_has_its_attributes_checked()
    {
        var document = JilReader.Read("insert_job: a\njob_type: testmark\nmachine: m1\ncommand: true\n", "test.jil");
        var statement = Assert.Single(document.Statements);

        var problems = JobReader.Validate(JobReader.Read("a", AttributeSet.Empty.With(statement.Pairs)), statement);

        Assert.Empty(document.Problems);
        Assert.Equal(
            ["TESTMARK job a needs testmark_text", "command is kept but not acted on on TESTMARK job a"],
            problems.Select(problem => problem.Message));
    }

    [Fact]
    public async Task A_new_type_runs_on_an_agent_that_has_its_runner()
    {
        await using var live = await CreateAsync(Job);
        await using var agent = StartAgentWithRunner(live);

        live.Send(new SentEvent(EventKind.SetGlobal) { Global = "WHO", Value = "you; $HOME" });
        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.Equal(["for you; $HOME"], live.Marks);
        Assert.Empty(live.Alarms());
    }

    [Fact]
    public async Task A_new_type_fails_with_an_alarm_on_an_agent_that_lacks_its_runner()
    {
        await using var live = await CreateAsync(Job);
        live.StartAgent();

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Failure);
        await live.IdleAsync();

        await live.AlarmAsync(Alarm.StartJobFail, "too old", TypeName);
        Assert.Equal((1, ExitCodes.NotStarted), (live.Job("a").State.Try, live.Job("a").State.ExitCode));
        Assert.Empty(live.Marks);
    }

    [Fact]
    public async Task A_new_type_fails_with_an_alarm_on_an_agent_of_the_first_release()
    {
        await using var live = await CreateWithKnownAgentAsync();
        await using var old = StartFirstRelease(live);

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Failure);

        await live.AlarmAsync(Alarm.StartJobFail, "too old", TypeName, "or else its key is wrong");
        Assert.Equal((1, ExitCodes.NotStarted), (live.Job("a").State.Try, live.Job("a").State.ExitCode));
    }

    [Fact]
    public async Task A_refusal_of_a_try_that_has_started_ends_in_a_chase_alarm_and_no_rerun()
    {
        await using var live = await CreateAsync($"{Job}n_retrys: 2\ntestmark_waits: 1\n", timeoutSeconds: 1);
        await using (StartAgentWithRunner(live))
        {
            live.Send(EventKind.StartJob, "a");
            await live.ReachesAsync("a", JobStatus.Running);
        }

        await using var old = StartFirstRelease(live);
        await live.ReachesAsync("a", JobStatus.Failure);

        await live.AlarmAsync(Alarm.Chase, "too old");
        Assert.Equal((1, ExitCodes.Vanished), (live.Job("a").State.Try, live.Job("a").State.ExitCode));
        Assert.Single(live.Marks);
    }

    [Fact]
    public async Task A_wrong_key_is_not_taken_for_an_old_agent()
    {
        await using var live = await CreateWithKnownAgentAsync();
        var stranger = live.StartAgent(trustedKey: SigningKey.Create().Public);

        live.Send(EventKind.StartJob, "a");
        await live.AlarmAsync(Alarm.EventHandlerError, "another key");
        await stranger.StopAsync();
        await using var agent = StartAgentWithRunner(live);
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.DoesNotContain(live.AlarmLines(), alarm => alarm.Text?.Contains("too old") == true);
        Assert.Single(live.Marks);
    }

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The type must be known before any test reads JIL.")]
    internal static void Register() => JobTypeTable.AddForTests(new MarkType());

    private static async Task<LiveInstance> CreateAsync(string jil, int timeoutSeconds = 60)
    {
        var live = await LiveInstance.CreateAsync();
        live.Configure(settings => settings with { AgentPatienceSeconds = timeoutSeconds });
        await live.StartSchedulerAsync();
        await live.LoadAsync(jil);
        return live;
    }

    /// <summary>The scheduler has probed the machine, so its next order goes to whoever polls the machine's queue.</summary>
    private static async Task<LiveInstance> CreateWithKnownAgentAsync()
    {
        var live = await CreateAsync(Job + LiveInstance.Command("earlier", "", "true"));
        var agent = live.StartAgent();
        live.Send(EventKind.StartJob, "earlier");
        await live.ReachesAsync("earlier", JobStatus.Success);
        await agent.StopAsync();
        return live;
    }

    private static Worker StartAgentWithRunner(LiveInstance live) => new(live, (client, stop) => AgentHost.RunAsync(
        client,
        new()
        {
            Instance = live.Name,
            Machines = ["m1"],
            Folder = live.PathOf("agent-m1"),
            InstanceKeys = InstanceKeys.ForAgents(live.Database),
            AllowRoot = true,
            ExtraRunners = [new MarkRunner(live.PathOf("marks"))],
        },
        Serilog.Core.Logger.None,
        stop));

    /// <summary>Answers a start as release 0.1.0 does, which reads only the discriminator "start".</summary>
    private static Worker StartFirstRelease(LiveInstance live) => new(live, async (client, stop) =>
    {
        var options = new TemporalWorkerOptions(Names.MachineQueue(live.Name, "m1"));
        using var worker = new TemporalWorker(client, options.AddActivity(RunAsFirstRelease));
        await worker.ExecuteAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    });

    [Activity(Names.RunActivity)]
    private static Signed RunAsFirstRelease(Signed order)
    {
        Assert.NotEqual("start", order.Body!.Value.GetProperty("Order").GetProperty("$type").GetString());
        throw new ApplicationFailureException(
            "it is not signed with the key that this agent holds; see 'tjobs keys'", "UntrustedOrder", nonRetryable: true);
    }

    private sealed class Worker(LiveInstance live, Func<TemporalClient, CancellationToken, Task> run) : IAsyncDisposable
    {
        private readonly RunningWorker _worker = new(async stop =>
            await run(await TemporalClient.ConnectAsync(new(live.Temporal.Connection.Options.TargetHost!)), stop));

        public async ValueTask DisposeAsync() => await _worker.StopAsync();
    }

    private sealed class MarkType : JobTypeInfo
    {
        public override string Name => TypeName;
        public override IReadOnlyList<string> Required => ["machine", "testmark_text"];

        public override IReadOnlyList<AttributeInfo> Attributes =>
            [new("testmark_text", ValueKinds.Text), new("testmark_waits", ValueKinds.Toggle)];
    }

    private sealed class MarkRunner(string file) : JobRunner
    {
        public override string TypeName => JobTypeTests.TypeName;

        public override IEnumerable<string> ScriptLines(StartOrder order, JobScript script)
        {
            var attributes = new AttributeSet(((TypedStartOrder)order).Attributes);
            yield return JobScript.EndSetUp;
            yield return $"echo {script.Word(attributes["testmark_text"]!)} >>{ShellText.Quote(file)}";
            if (JobReader.IsOn(attributes["testmark_waits"]))
                yield return "exec sleep 600";
        }
    }
}
