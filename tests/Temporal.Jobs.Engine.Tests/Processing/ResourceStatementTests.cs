using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class ResourceStatementTests
{
    private const string OnTwoMachines =
        "insert_resource: slot; res_type: R; machine: m1; amount: 1; insert_resource: slot; res_type: R; machine: M2; amount: 2";

    [Theory]
    [InlineData("+5", 8)]
    [InlineData("-2", 1)]
    [InlineData("5", 5)]
    public void A_signed_amount_in_an_update_is_relative_and_is_stored_plain(string amount, int expected)
    {
        var engine = new ProcessorHarness($"insert_resource: db; res_type: R; amount: +3; update_resource: db; amount: {amount}");

        Assert.Equal($"{expected}", engine.Processor.Estate.Resources["db"]!.Definition.Attributes["amount"]);
    }

    [Fact]
    public void A_relative_amount_adds_to_what_is_left_of_a_depletable_resource()
    {
        var engine = new ProcessorHarness("insert_resource: ink; res_type: D; amount: 5; job: a; resources: (ink, QUANTITY=4)");
        engine.Send("STARTJOB", "a");
        engine.Exit("a");

        Assert.Contains("only 1 of ink", Refusal(engine.Load("update_resource: ink; amount: -2")), StringComparison.Ordinal);
        engine.Load("update_resource: ink; amount: +2");
        engine.Send("STARTJOB", "a");
        Assert.Equal(JobStatus.ResourceWait, engine["a"].Status);
        engine.Load("update_resource: ink; amount: +1");
        Assert.Equal(2, engine.StartsOf("a"));
    }

    [Theory]
    [InlineData("update_resource: slot; machine: m1; amount: -2", "0 or more")]
    [InlineData("update_resource: slot; machine: m1; amount: +2147483647", "at most")]
    [InlineData("insert_resource: new; res_type: R; amount: -1", "0 or more")]
    [InlineData("update_resource: slot; machine: m1; res_type: D", "cannot change")]
    [InlineData("update_resource: slot; amount: 3", "several machines")]
    [InlineData("delete_resource: slot", "several machines")]
    [InlineData("update_resource: slot; machine: m3; amount: 3", "slot on m3 is not defined")]
    [InlineData("insert_resource: slot; res_type: R; amount: 1", "slot on m1 exists already")]
    [InlineData("insert_resource: slot; res_type: R; machine: m2; amount: 1", "slot on m2 exists already")]
    [InlineData("box: day; resources: (slot, QUANTITY=1)", "tied to a machine")]
    public void A_statement_that_cannot_be_meant_is_refused(string jil, string cause) =>
        Assert.Contains(cause, Refusal(new ProcessorHarness(OnTwoMachines).Load(jil)), StringComparison.Ordinal);

    [Fact]
    public void A_resource_on_one_machine_can_be_changed_without_naming_it()
    {
        var engine =
            new ProcessorHarness($"{OnTwoMachines}; delete_resource: slot; machine: m1; update_resource: slot; amount: 7");

        Assert.Equal(["slot on m2"], engine.Processor.Estate.ResourceKeys());
        Assert.Equal(7, engine.Processor.Estate.Resources["slot on m2"]!.Definition.Amount);
    }

    [Fact]
    public void A_rerun_goes_back_to_the_machine_whose_units_it_kept()
    {
        var engine = new ProcessorHarness($"{OnTwoMachines}; job: a; machine: m1, m2; resources: (slot, QUANTITY=1)");
        engine.IdlePercent["m2"] = 90;
        engine.Send("STARTJOB", "a");
        engine.Exit("a", 1);
        engine.IdlePercent["m2"] = 10;
        engine.FireTimersAt("10:00");

        engine.Send("STARTJOB", "a");

        Assert.Equal(("m2", 2), (engine.TicketOf("a").Machine, engine.StartsOf("a")));
        Assert.Equal(0, engine.Processor.Estate.Resources["slot on m1"]!.Used);
    }

    [Fact]
    public void The_remedy_for_a_machines_resource_names_the_machine()
    {
        var engine = new ProcessorHarness($"{OnTwoMachines}; job: a; resources: (slot, QUANTITY=2)");
        engine.Send("STARTJOB", "a");

        var remedy = Assert.Single(Explainer.Explain(engine.Processor, engine["a"]).Causes).Remedy!.Command;

        Assert.Equal("echo 'update_resource: slot machine: m1 amount: 2' | jil", remedy);
    }

    [Fact]
    public void Deleting_a_machines_resource_warns_of_the_jobs_on_that_machine_alone()
    {
        var engine = new ProcessorHarness(
            $"{OnTwoMachines}; job: a; resources: (slot, QUANTITY=1); job: b; machine: m2; resources: (slot, QUANTITY=1)");

        var warning = Assert.Single(engine.Load("delete_resource: slot; machine: m1")[0].Problems);

        Assert.StartsWith("a needs the resource slot on m1", warning.Message, StringComparison.Ordinal);
    }

    private static string Refusal(IReadOnlyList<StatementResult> results) =>
        Assert.Single(results, result => result.IsRefused).Problems[0].Message;
}
