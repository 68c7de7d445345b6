using System.ComponentModel;
using Microsoft.AspNetCore.Http.HttpResults;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Operations;

/// <summary>The fields of the <c>sendevent</c> signal.</summary>
internal sealed record EventBody(
    EventKind Event, string? Job = null, JobStatus? Status = null, Alarm? Alarm = null, string? Comment = null,
    [property: Description("The queue priority, for CHANGE_PRIORITY.")] int? Priority = null,
    IReadOnlyList<int>? Signals = null, string? Global = null, string? Value = null,
    [property: Description("When: ISO 8601, or as for sendevent -T.")] string? At = null,
    [property: Description("A user's events with the same id count once.")] string? Id = null,
    [property: Description("A real machine, for MACH_OFFLINE and MACH_ONLINE.")] string? Machine = null)
{
    public static EventBody Of(SentEvent sent) => new(
        sent.Kind, sent.Job, sent.Status, sent.Alarm, sent.Comment, sent.QueuePriority, sent.Signals, sent.Global, sent.Value,
        Machine: sent.Machine);

    public SentEvent ToEvent() => new(Event)
    {
        Job = string.IsNullOrEmpty(Job) ? null : Job,
        Status = Uses(EventArguments.Status) ? Status : null,
        Alarm = Uses(EventArguments.Alarm) ? Alarm : null,
        Comment = Comment,
        QueuePriority = Priority,
        Signals = Signals ?? [],
        Global = Global,
        Value = Value,
        Machine = Uses(EventArguments.Machine) ? Machine : null,
    };

    private bool Uses(EventArguments argument) => EventTable.Find(Event)?.Uses(argument) == true;
}

/// <summary><see cref="Note"/> says why an event that was processed did nothing.</summary>
internal sealed record SentRow(
    long Id, EventBody Sent, string Sender, Instant DueAt, SentState State, string? Error, string? Note);

/// <summary><see cref="Sender"/> is set on a row that records a sent event, but not on those that record its effects.</summary>
internal sealed record EventRow(
    long Id, Instant At, EventKind Event, string? Job, long Run, int Try, JobStatus? Status, Alarm? Alarm, int? ExitCode,
    string? Machine, string? Text, string? Sender);

internal static class EventRoutes
{
    private const int MaxIdLength = 200;

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/events", List).Named("listEvents", "The history, newest first.");
        api.MapPost("/sent-events", Send).Named("sendEvent", "Send an event, as sendevent does.");
        api.MapGet("/sent-events", Waiting).Named("listWaitingEvents", "The sent events that have yet to take effect.");
        api.MapGet("/sent-events/{id:long}", Find).Named("getSentEvent", "What has become of a sent event.");
        api.MapDelete("/sent-events/{id:long}", Cancel).Named("cancelEvent", "Cancel a future event, and those just like it.");
    }

    private static List<EventRow> List(User user, string? job, [Description("Only ids below this.")] long? before, int? limit) =>
        user.Inspect((processor, sql) => History.Before(
            sql, before ?? long.MaxValue, job is null ? null : RequestValues.Job(processor, job).Id, RequestValues.Limit(limit)))
        .ConvertAll(each => Row(each.Event, each.Sender));

    private static EventRow Row(RecordedEvent recorded, string? sender)
    {
        var (id, line, _) = recorded;
        return new(
            id, line.At, line.Kind, line.Job, line.Run, line.Try, line.Status, line.Alarm, line.ExitCode, line.Machine, line.Text,
            sender);
    }

    private static Accepted<SentRow> Send(User user, EventBody body)
    {
        if (body.Id?.Length is 0 or > MaxIdLength) throw ApiException.Invalid($"an id has 1 to {MaxIdLength} characters");
        var (key, sent) = ($"console/{user.Sender.Name}/{body.Id ?? Guid.NewGuid().ToString("N")}", body.ToEvent());
        var row = Find(user, user.Session.Send([(key, sent)], body.At is null ? null : TimeOf(body.At, key, user))[0].Id);
        var first = row.Sent;
        return (first.Event, first.Job, first.Status, first.Global, first.Value, first.Machine)
            == (sent.Kind, sent.Job, sent.Status, sent.Global, sent.Value, sent.Machine)
                ? TypedResults.Accepted($"/api/v1/sent-events/{row.Id}", row)
                : throw ApiException.Conflict($"nothing was sent: this id is that of the earlier event {row.Id}");
    }

    /// <summary>
    /// Refuses a past time, so that a mistyped day does not start a job now. A repeated request is exempt, as its time may have
    /// passed since the first.
    /// </summary>
    public static Instant TimeOf(string text, string key, User user) => user.Inspect((processor, sql) =>
    {
        var at = SentEventText.ReadTime(text, processor.Zone, processor.Now);
        return at > processor.Now - Duration.FromMinutes(1) || SentEvents.HasKey(sql, key)
            ? at
            : throw ApiException.Invalid("that time has passed; give none to send the event now");
    });

    private static List<SentRow> Waiting(User user, string? job, int? limit) =>
        user.Session.Query(sql => SentEvents.Waiting(sql, job, RequestValues.Limit(limit))).ConvertAll(Row);

    private static SentRow Find(User user, long id) =>
        Row(user.Session.Query(sql => SentEvents.Find(sql, id)) ?? throw ApiException.Missing($"there is no sent event {id}"));

    private static NoContent Cancel(User user, long id)
    {
        var found = Find(user, id);
        return found.State == SentState.Waiting && user.Session.Cancel([found.Sent.ToEvent()], found.DueAt) > 0
            ? TypedResults.NoContent()
            : throw ApiException.Conflict("only an event whose time has not come can be cancelled");
    }

    private static SentRow Row(StoredSentEvent sent) => new(
        sent.Id, EventBody.Of(sent.Event), sent.Sender, sent.DueAt, sent.Outcome.State, sent.Outcome.Error,
        sent.Outcome.Declined);
}
