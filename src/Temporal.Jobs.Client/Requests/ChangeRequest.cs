using System.Text.Json.Serialization;
using NodaTime;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client.Requests;

/// <summary>
/// A change that is authorized and made under the instance lock. A caller with the owner's credentials makes it itself. Any other
/// sends it to a scheduler as JSON.
/// </summary>
[JsonDerivedType(typeof(DefinitionChange), "revision")]
[JsonDerivedType(typeof(DatesChange), "dates")]
[JsonDerivedType(typeof(TimeZoneEntryChange), "zone")]
[JsonDerivedType(typeof(TrackingChange), "tracking")]
[JsonDerivedType(typeof(Cancellation), "cancellation")]
[JsonDerivedType(typeof(AccessChange), "access")]
[JsonDerivedType(typeof(PasswordChange), "password")]
internal abstract record ChangeRequest
{
    /// <summary>Repeats the commands' checks of their input on a login's request, and throws if one fails.</summary>
    public virtual void Validate()
    {
    }

    /// <summary>Throwing undoes the whole change.</summary>
    public abstract RequestResult Apply(LedgerChange change, Policy policy, Database database);

    protected static void Require(string? refusal, string? job = null)
    {
        if (refusal is not null) throw new RolledBackException(new() { Error = refusal, Refusals = [new(job, refusal)] });
    }
}

/// <summary>Adds dates to a standard calendar, or removes them.</summary>
internal sealed record DatesChange(string Calendar, IReadOnlyList<DateTime> Dates, bool Remove) : ChangeRequest
{
    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.WhyCannotDefine("change calendars"));
        new CalendarChanges(change).ChangeDates(Calendar, [.. Dates.Select(date => LocalDateTime.FromDateTime(date))], Remove);
        return new();
    }
}

/// <summary>Saves a time zone entry, or deletes the name if <see cref="Entry"/> is null.</summary>
internal sealed record TimeZoneEntryChange(string Name, TimeZoneEntry? Entry) : ChangeRequest
{
    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.WhyCannotDefine("change time zones"));
        if (Entry is null) new ZoneChanges(change).Delete(Name);
        else new ZoneChanges(change).Save(Entry);
        return new();
    }
}

/// <summary>Sets the level of <c>autotrack</c>.</summary>
internal sealed record TrackingChange(int Level) : ChangeRequest
{
    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.WhyCannotTrack());
        AuditLog.SetLevel(change, policy.Sender.Name, Level);
        return new();
    }
}

/// <summary>Imports job states. It holds a delegate, so it cannot be sent to a scheduler.</summary>
internal sealed record StateChange(Action<Processor> Import) : ChangeRequest
{
    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.WhyCannotImportState());
        Import(change.Processor);
        return new();
    }
}

/// <summary>Cancels the future events that match every field set in one of <see cref="Like"/>.</summary>
internal sealed record Cancellation(IReadOnlyList<SentEvent> Like, Instant? At) : ChangeRequest
{
    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        var cancelled = 0;
        foreach (var sent in Like)
        {
            Require(policy.WhyCannotSend(sent), sent.Job);
            var count = SentEvents.Cancel(change.Sql, sent, At, database.HistoryChannel);
            if (count > 0)
                AuditLog.Record(
                    change.Sql, policy.Sender.Name, AuditType.SentEvent, sent.Job,
                    new("event", sent.Kind.AutoSysName()), new("cancelled", $"{count}"));
            cancelled += count;
        }
        return new() { Count = cancelled };
    }
}
