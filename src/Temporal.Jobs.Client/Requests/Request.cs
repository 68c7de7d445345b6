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
/// A change that is judged and made under the instance lock: by the caller if it has the owner's credentials, and else by a
/// scheduler, to which it travels as JSON.
/// </summary>
[JsonDerivedType(typeof(Revision), "revision")]
[JsonDerivedType(typeof(DatesChange), "dates")]
[JsonDerivedType(typeof(ZoneChange), "zone")]
[JsonDerivedType(typeof(TrackingChange), "tracking")]
[JsonDerivedType(typeof(Cancellation), "cancellation")]
[JsonDerivedType(typeof(AccessChange), "access")]
[JsonDerivedType(typeof(PasswordChange), "password")]
internal abstract record Request
{
    /// <summary>Throws unless a login's request keeps the rules that the commands check on reading their input.</summary>
    public virtual void Vet()
    {
    }

    /// <summary>Throwing undoes the whole change.</summary>
    public abstract Answer Apply(LedgerChange change, Policy policy, Database database);

    protected static void Require(string? refusal, string? job = null)
    {
        if (refusal is not null) throw new UndoneException(new() { Error = refusal, Refusals = [new(job, refusal)] });
    }
}

internal sealed record DatesChange(string Calendar, IReadOnlyList<DateTime> Dates, bool Remove) : Request
{
    public override Answer Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.ToDefine("change calendars"));
        new CalendarChanges(change).ChangeDates(Calendar, [.. Dates.Select(date => LocalDateTime.FromDateTime(date))], Remove);
        return new();
    }
}

/// <summary>Saves the entry, or without one deletes the name.</summary>
internal sealed record ZoneChange(string Name, TimeZoneEntry? Entry) : Request
{
    public override Answer Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.ToDefine("change time zones"));
        if (Entry is null) new ZoneChanges(change).Delete(Name);
        else new ZoneChanges(change).Save(Entry);
        return new();
    }
}

internal sealed record TrackingChange(int Level) : Request
{
    public override Answer Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.ToTrack());
        AuditLog.SetLevel(change, policy.Sender.Name, Level);
        return new();
    }
}

/// <summary>Sets any job's status. It is code, so it cannot travel to a scheduler.</summary>
internal sealed record StateChange(Action<Processor> Import) : Request
{
    public override Answer Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.ToImportState());
        Import(change.Processor);
        return new();
    }
}

/// <summary>Cancels the future events that have all that one of <see cref="Like"/> has.</summary>
internal sealed record Cancellation(IReadOnlyList<SentEvent> Like, Instant? At) : Request
{
    public override Answer Apply(LedgerChange change, Policy policy, Database database)
    {
        var cancelled = 0;
        foreach (var sent in Like)
        {
            Require(policy.ToSend(sent), sent.Job);
            var count = SentEvents.Cancel(change.Sql, sent, At, database.NewsChannel);
            if (count > 0)
                AuditLog.Record(
                    change.Sql, policy.Sender.Name, AuditType.SentEvent, sent.Job,
                    new("event", sent.Kind.Word()), new("cancelled", $"{count}"));
            cancelled += count;
        }
        return new() { Count = cancelled };
    }
}
