namespace Temporal.Jobs.Engine.Changes;

/// <summary>An addition has no <paramref name="Old"/>, and a deletion no <paramref name="New"/>.</summary>
internal sealed record Change(Definition? Old, Definition? New, IReadOnlyList<AttributeChange> Attributes)
{
    public Definition Subject => New ?? Old!;

    public string Action => Old is null ? "add" : New is null ? "delete" : "change";

    public bool IsEmpty => Old is null == New is null && Attributes.Count == 0;

    public static Change Between(Definition? old, Definition? desired) => new(old, desired, desired?.ChangesFrom(old) ?? []);
}
