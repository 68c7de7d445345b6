using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>A machine's <c>max_load</c> and <c>factor</c> belong to the <c>machine</c> before them, if any.</summary>
internal static class MachineReader
{
    public static MachineDefinition Read(string name, AttributeSet attributes)
    {
        var (own, members) = Split(attributes.Values);
        return new MachineDefinition(
            name.ToLowerInvariant(),
            attributes,
            MaxLoad(own),
            Values.Fraction(own["factor"]),
            [.. members.Select(member => new MachineMember(
                member.Key.ToLowerInvariant(), MaxLoad(member.Value), Values.Fraction(member.Value["factor"])))])
        {
            NodeName = own["node_name"]?.ToLowerInvariant(),
        };
    }

    /// <summary>Members that the pairs name are added or changed; the others stay.</summary>
    public static AttributeSet Update(AttributeSet old, IEnumerable<JilPair> pairs)
    {
        var (own, members) = Split(old.Values);
        var (ownChanges, memberChanges) = Split(AttributeSet.Of(pairs).Values);
        foreach (var (name, changes) in memberChanges)
            members[name] = members.GetValueOrDefault(name, AttributeSet.Empty).Merge(changes.Values, OtherAttributes.Machine);
        return Join(own.Merge(ownChanges.Values, OtherAttributes.Machine), members);
    }

    public static AttributeSet RemoveMembers(AttributeSet old, IEnumerable<JilPair> pairs)
    {
        var (own, members) = Split(old.Values);
        foreach (var pair in pairs.Where(pair => pair.Name == "machine"))
            members.Remove(pair.Value);
        return Join(own, members);
    }

    public static IReadOnlyList<Problem> Validate(MachineDefinition machine, JilStatement source)
    {
        var problems = new ProblemList();
        var type = machine.Attributes["type"]?.ToLowerInvariant();
        if (machine.IsEmpty && source.Subcommand != "delete_machine")
        {
            problems.Warning(
                source.PositionOf("type"), "empty-machine", $"virtual machine {machine.Name} has no member, so its jobs wait");
        }

        if (type is "r" or "a" && machine.Members.Count > 0)
            problems.Error(source.PositionOf("type"), "conflicting-attributes", $"{machine.Name} has members but is not type v");
        if (machine.Members.Any(member => member.Name == machine.Name))
            problems.Error(source.PositionOf("machine"), "invalid-value", $"{machine.Name} cannot be a member of itself");
        return problems.InFileOrder();
    }

    /// <summary>0 means no limit.</summary>
    private static int? MaxLoad(AttributeSet limits) => Values.Integer(limits["max_load"]) is > 0 and var load ? (int)load : null;

    private static (AttributeSet Own, OrderedDictionary<string, AttributeSet> Members) Split(IEnumerable<AttributeValue> values)
    {
        var own = new List<AttributeValue>();
        var members = new OrderedDictionary<string, AttributeSet>(StringComparer.OrdinalIgnoreCase);
        var member = "";
        foreach (var value in values)
        {
            if (value.Name == "machine")
            {
                member = value.Value;
                if (member.Length > 0)
                    members.TryAdd(member, AttributeSet.Empty);
            }
            else if (member.Length > 0 && value.Name is "max_load" or "factor")
            {
                members[member] = new([.. members[member].Values.Where(limit => limit.Name != value.Name), value]);
            }
            else
            {
                own.Add(value);
            }
        }

        return (new AttributeSet(own), members);
    }

    private static AttributeSet Join(AttributeSet own, OrderedDictionary<string, AttributeSet> members) =>
        new([.. own.Values, .. members.SelectMany(member => member.Value.Values.Prepend(new("machine", member.Key)))]);
}
