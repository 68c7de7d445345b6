using System.Text.Json;
using Temporal.Jobs.Agent.Answers;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Exceptions;
using Temporalio.Testing;

namespace Temporal.Jobs.Agent.Tests;

public sealed class TrustTests : AgentTest
{
    private static readonly JsonSerializerOptions Relaxed = new()
    {
        WriteIndented = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private AgentActivities Activities => new(Agent, Options);

    [Fact]
    public async Task A_start_that_the_instance_did_not_sign_for_this_machine_does_nothing()
    {
        var order = Order("echo real >>$WORK/ran");
        var (real, other) = (Sign(order), Sign(order with { Command = "echo forged >>$WORK/ran" }));
        Signed?[] forgeries =
        [
            null,
            new(other.Body, null, null),
            real with { Body = other.Body },
            real with { Key = "?", Signature = "?" },
            SigningKey.Create().Sign(new OrderMessage(Options.Instance, 1, order)),
            Store.ReadKey().Sign(new OrderMessage(Options.Instance, 1, order)),
            InstanceKey.Sign(new OrderMessage("OTHER", 1, order)),
            InstanceKey.Sign(new OtherMessage(Options.Instance, 1, order)),
            Sign(order with { Ticket = order.Ticket with { Machine = "there" } }),
        ];

        foreach (var forgery in forgeries)
            await RefusedAsync(() => Activities.RunAsync(forgery));

        Assert.Empty(Store.All());
        AssertEnded(OutcomeKind.Exited, 0, await OutcomeOfAsync(() => Activities.RunAsync(real)));
        AssertEnded(OutcomeKind.Exited, 0, await OutcomeOfAsync(() => Activities.RunAsync(real)));
        Assert.Equal("real\n", Read("ran"));
    }

    [Fact]
    public async Task A_signed_start_does_not_run_in_another_store_nor_again_once_its_claim_is_pruned()
    {
        var order = Order("echo run >>$WORK/ran");
        var (start, stray) = (Sign(order), Sign(order with { Ticket = order.Ticket with { Store = "another" } }));
        AssertEnded(OutcomeKind.WrongStore, null, await OutcomeOfAsync(() => Activities.RunAsync(stray)));
        await OutcomeOfAsync(() => Activities.RunAsync(start));

        Store.Prune(DateTimeOffset.UtcNow.AddMinutes(1));

        Assert.Empty(Store.All());
        Assert.Equal(OutcomeKind.Vanished, (await OutcomeOfAsync(() => Activities.RunAsync(start)))?.Kind);
        Assert.Equal("run\n", Read("ran"));
    }

    [Fact]
    public async Task A_forged_kill_neither_forestalls_nor_ends_a_try_and_a_forged_probe_gets_no_answer()
    {
        var order = Order(Hold);
        var forger = SigningKey.Create();
        var kill = forger.Sign(new OrderMessage(Options.Instance, 2, new SignalOrder(order.Ticket, [9], IsKill: true)));

        await RefusedAsync(() => Activities.SignalAsync(kill));
        var running = RunAsync(order);
        await HoldingAsync();
        await RefusedAsync(() => Activities.SignalAsync(kill));
        await RefusedAsync(
            () => Activities.ProbeAsync(forger.Sign(new OrderMessage(Options.Instance, 3, new ProbeOrder("here")))));
        Release();

        AssertEnded(OutcomeKind.Exited, 0, await running);
    }

    [Fact]
    public async Task A_signal_that_is_replayed_is_not_sent_again()
    {
        var order = Order($"trap 'echo USR1 >>$WORK/got' USR1; trap 'echo HUP >>$WORK/got' HUP; {Hold}");
        var running = RunAsync(order);
        await HoldingAsync();
        var signal = Sign(new SignalOrder(order.Ticket, [10], IsKill: false), id: 2);
        await OutcomeOfAsync(() => Activities.SignalAsync(signal));
        await UntilAsync(() => Read("got") == "USR1\n");

        await OutcomeOfAsync(() => Activities.SignalAsync(signal));
        await OutcomeOfAsync(() => Activities.SignalAsync(Sign(new SignalOrder(order.Ticket, [1], IsKill: false), id: 3)));
        Release();

        await running;
        Assert.Equal("USR1\nHUP\n", Read("got"));
    }

    [Fact]
    public async Task A_request_is_answered_only_if_it_is_signed_fresh_and_new()
    {
        var queries = new AgentQueryActivities(Options, null!);
        var clean = new AgentQueryMessage(
            Options.Instance, "here", Guid.NewGuid(), DateTimeOffset.UtcNow, new RemoveLogs(TimeSpan.FromMinutes(-1)));
        await OutputOfAsync(Order("echo first"));

        Assert.Contains("not signed", (await AskAsync(clean, SigningKey.Create())).Refusal);
        Assert.Contains("another instance or machine", (await AskAsync(clean with { Machine = "there" }, InstanceKey)).Refusal);
        Assert.Contains("it is old", (await AskAsync(clean with { AskedAt = clean.AskedAt.AddDays(-2) }, InstanceKey)).Refusal);
        Assert.Equal(1, (await AskAsync(clean, InstanceKey)).Removed?.Tries);

        var later = Order("echo second");
        await OutputOfAsync(later);
        Assert.Contains("answered before", (await AskAsync(clean, InstanceKey)).Refusal);
        Assert.True(File.Exists(Store.For(later.Ticket).StdOutFile));

        Task<AgentAnswer> AskAsync(AgentQueryMessage query, SigningKey key) =>
            queries.AnswerAsync(AgentRequest.For(query, key));
    }

    [Fact]
    public void A_signature_outlasts_any_rewriting_of_blanks_and_escapes()
    {
        var order = Order("echo 'é + <\u2028> 😀' \"\\\"");

        var arrived = JsonSerializer.Deserialize<Signed>(JsonSerializer.Serialize(Sign(order), Relaxed))!.Verify<OrderMessage>();

        Assert.Equal((InstanceKey.Id, order.Command), (arrived?.Signer, (arrived?.Content.Order as StartOrder)?.Command));
    }

    private static async Task RefusedAsync(Func<Task<Signed>> activity) => Assert.Equal(
        Names.RefusalType,
        (await Assert.ThrowsAsync<ApplicationFailureException>(() => new ActivityEnvironment().RunAsync(activity))).ErrorType);

    private async Task<TryOutcome?> OutcomeOfAsync(Func<Task<Signed>> activity)
    {
        var environment = new ActivityEnvironment { Info = ActivityEnvironment.DefaultInfo with { WorkflowId = null } };
        var reply = (await environment.RunAsync(activity)).Verify<ReplyMessage>()!;
        Assert.Equal(Store.ReadId(), reply.Signer);
        return reply.Content.Outcome;
    }

    private sealed record OtherMessage(string Instance, long Id, WorkOrder Order) : ISignable
    {
        public static string Purpose => "other";
    }
}
