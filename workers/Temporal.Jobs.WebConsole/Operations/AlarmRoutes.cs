using System.ComponentModel;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Operations;

internal sealed record AlarmRow(
    long Id, Instant At, Alarm? Alarm, string? Job, long Run, string? Machine, string? Text, AlarmState State, string? By,
    Instant? RespondedAt, string? Response)
{
    public static AlarmRow Of(AlarmRecord each) => new(
        each.Id, each.Event.At, each.Event.Alarm, each.Event.Job, each.Event.Run, each.Event.Machine, each.Event.Text, each.State,
        each.By, each.At, each.Response);
}

internal sealed record AlarmAnswer(
    IReadOnlyList<long> Ids,
    [property: Description("ACKNOWLEDGED or CLOSED. Without one, the response is added to what was said before.")]
    AlarmState? State = null,
    string? Response = null);

internal static class AlarmRoutes
{
    private const int MaxIds = 1000, MaxResponseLength = 4096;

    public static void Map(RouteGroupBuilder alarms)
    {
        alarms.MapGet("", List).Named("listAlarms", "Alarms, newest first.");
        alarms.MapPost("/responses", Respond).Named("answerAlarms", "Acknowledge, close or comment on alarms: all, or none.");
    }

    private static List<AlarmRow> List(
        User user, [Description("States with commas between; by default OPEN,ACKNOWLEDGED.")] string? state,
        [Description("A job, or a pattern with *.")] string? job, [Description("Only ids below this.")] long? before, int? limit)
    {
        var filter = new AlarmFilter
        {
            Jobs = string.IsNullOrEmpty(job) ? NamePattern.All : new(job),
            Before = before ?? long.MaxValue,
            Limit = RequestValues.Limit(limit),
        };
        filter = filter with { States = RequestValues.Words<AlarmState>(state, "state") ?? filter.States };
        return new AlarmStore(user.Session.Database).List(filter).ConvertAll(AlarmRow.Of);
    }

    private static List<AlarmRow> Respond(User user, AlarmAnswer answer)
    {
        if (answer.Ids.Count is 0 or > MaxIds) throw ApiException.Invalid($"name 1 to {MaxIds} alarms");
        if (answer.State == AlarmState.Open) throw ApiException.Invalid("an alarm cannot be opened again");
        if (answer.State is null && string.IsNullOrEmpty(answer.Response))
            throw ApiException.Invalid("give a state or a response");
        if (answer.Response?.Length > MaxResponseLength)
            throw ApiException.Invalid($"a response has at most {MaxResponseLength} characters");

        var store = new AlarmStore(user.Session.Database);
        var alarms = Find();
        foreach (var line in alarms.Select(alarm => alarm.Event).DistinctBy(line => line.JobId))
        {
            // Whoever defines a job under a deleted one's name does not inherit its alarms.
            user.Require(line.Job, (policy, processor) => policy.WhyCannotAnswerAlarm(
                line.Job is not null && processor.Estate.Jobs[line.Job] is { } job && job.Id == line.JobId ? job : null));
        }
        if (answer.State is { } state) store.Respond(answer.Ids, state, user.Sender.Name, answer.Response);
        else store.AddResponse(answer.Ids, user.Sender.Name, answer.Response!);
        return Find().ConvertAll(AlarmRow.Of);

        List<AlarmRecord> Find() =>
            [.. answer.Ids.Distinct().Select(id => store.Find(id) ?? throw ApiException.Missing($"there is no alarm {id}"))];
    }
}
