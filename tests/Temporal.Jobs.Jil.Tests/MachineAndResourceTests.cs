using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class MachineAndResourceTests
{
    private static readonly AttributeSet Pool = AttributeSet.Of(Accepted(
        "insert_machine: Pool\nmax_load: 9\nmachine: Big max_load: 400 factor: 5.0\nmachine: small factor: .2\ntype: v").Pairs);

    [Fact]
    public void Limits_belong_to_the_member_before_them()
    {
        var machine = MachineReader.Read("Pool", Pool);

        Assert.Equal(("pool", 9, null), (machine.Name, machine.MaxLoad, machine.Factor));
        Assert.Equal([new("big", 400, 5), new("small", null, 0.2)], machine.Members);
    }

    [Fact]
    public void An_update_changes_and_adds_members_and_keeps_the_others() => Assert.Equal(
        "type=v|max_load=7|machine=Big|max_load=1|machine=small|factor=.2|machine=new",
        MachineReader.Update(
            Pool, Accepted("update_machine: pool max_load: 7 machine: big max_load: 1 factor: machine: new").Pairs).Show());

    [Fact]
    public void A_member_is_removed_with_its_limits() => Assert.Equal(
        "max_load=9|type=v|machine=small|factor=.2",
        MachineReader.RemoveMembers(Pool, Accepted("delete_machine: pool machine: BIG").Pairs).Show());

    [Theory]
    [InlineData("type: r", null)]
    [InlineData("type: n machine: x", null)]
    [InlineData("type: v", "empty-machine")]
    [InlineData("type: r machine: x", "conflicting-attributes")]
    [InlineData("type: v machine: M", "invalid-value")]
    public void Only_a_virtual_machine_has_members(string pairs, string? code)
    {
        var statement = Accepted($"insert_machine: m {pairs}");

        var problems = MachineReader.Validate(MachineReader.Read("m", AttributeSet.Of(statement.Pairs)), statement);

        Assert.Equal(code, problems.SingleOrDefault()?.Code);
    }

    [Fact]
    public void A_resource_needs_a_type_and_an_amount()
    {
        var insert = Accepted("insert_resource: tape res_type: d");
        var partial = ResourceReader.Update(AttributeSet.Empty, insert.Pairs);
        var update = Accepted("update_resource: tape amount: 3");
        var whole = ResourceReader.Read("tape", ResourceReader.Update(partial, update.Pairs));

        Assert.Equal(
            "resource tape needs amount",
            Assert.Single(ResourceReader.Validate(ResourceReader.Read("tape", partial), insert)).Message);
        Assert.Empty(ResourceReader.Validate(whole, insert));
        Assert.Equal((ResourceType.Depletable, 3), (whole.Type, whole.Amount));
    }
}
