namespace Temporal.Jobs.Engine.Changes;

/// <summary>A change to one definition. An addition has no <see cref="Old"/>, and a deletion no <see cref="New"/>.</summary>
internal sealed record Change(Definition? Old, Definition? New, IReadOnlyList<AttributeChange> Attributes)
{
    public Definition Target => New ?? Old!;

    public string Action => Old is null ? "add" : New is null ? "delete" : "change";

    public bool IsEmpty => Old is null == New is null && Attributes.Count == 0;

    public static Change Between(Definition? old, Definition? desired) => new(old, desired, desired?.ChangesFrom(old) ?? []);
}
