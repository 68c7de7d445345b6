using System.Globalization;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.Operations;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary><see cref="Target"/> is the field of the body that says what the event is for, if it needs one.</summary>
internal sealed record EventAction(string Name, EventKind Kind, string? Target);

/// <summary>The routes that send events.</summary>
internal static class EventActions
{
    private const string Job = "jobName", Group = "groupName", Application = "applicationName", Machine = "machineName";

    private static readonly (string Verb, EventKind Kind)[] OnJobs =
    [
        ("start", EventKind.StartJob), ("force-start", EventKind.ForceStartJob), ("restart", EventKind.RestartJob),
        ("hold", EventKind.OnHold), ("off-hold", EventKind.OffHold), ("ice", EventKind.OnIce), ("off-ice", EventKind.OffIce),
        ("noexec", EventKind.OnNoExec), ("off-noexec", EventKind.OffNoExec), ("change-status", EventKind.ChangeStatus),
        ("send-signal", EventKind.SendSignal), ("reply", EventKind.ReplyResponse),
        ("release-resources", EventKind.ReleaseResource), ("suspend", EventKind.SuspendJob), ("resume", EventKind.ResumeJob),
        ("cancel", EventKind.KillJob), ("kill", EventKind.KillJob), ("delete", EventKind.DeleteJob),
        ("comment", EventKind.Comment), ("change-priority", EventKind.ChangePriority), ("alarm", EventKind.Alarm),
    ];

    private static readonly string[][] Fields =
    [
        [Job, "job"], [Group, "group"], [Application, "application"], [Machine, "machine"],
        ["eventType", "event", "eventTypeStr", "eventName"], ["comment"], ["jobStatus", "status"], ["signal", "signals"],
        ["response"], ["priority"], ["alarm"], ["globalName"], ["value", "globalValue"], ["time"],
    ];

    public static IReadOnlyList<EventAction> All { get; } =
    [
        .. from each in OnJobs
           from target in (string[])[Job, Group, Application]
           select new EventAction($"{each.Verb}-{target[..^"Name".Length]}", each.Kind, target),
        new("machine-offline", EventKind.MachineOffline, Machine),
        new("machine-online", EventKind.MachineOnline, Machine),
        new("set-global", EventKind.SetGlobal, "globalName"),
        new("stop-demon", EventKind.StopDemon, null),
    ];

    public static async Task SendAsync(AewsRequest request, EventAction action)
    {
        var answer = request.Answer();
        var body = new BodyFields(await request.ReadBodyAsync(), Fields);
        if (action.Target is not null) body.Required(action.Target);
        if (body["eventType"] is { } named && Codes.Parse<EventKind>(named) != action.Kind)
            throw ApiException.Invalid($"{action.Name} sends {action.Kind.AutoSysName()}, not {MessageText.Quote(named)}");
        await SendAsync(request, answer, action.Kind.AutoSysName(), body);
    }

    /// <summary>The body names the event.</summary>
    public static async Task SendNamedAsync(AewsRequest request)
    {
        var answer = request.Answer();
        var body = new BodyFields(await request.ReadBodyAsync(), Fields);
        await SendAsync(request, answer, body.Required("eventType"), body);
    }

    private static Task SendAsync(AewsRequest request, AewsWriter answer, string kind, BodyFields body)
    {
        var (user, key) = (request.User, $"aews/{Guid.NewGuid():N}");
        var sent = SentEventText.ReadUnchecked(
            kind, null, StatusWord(body["jobStatus"]), body["alarm"], body["comment"], null, body["signal"], body["priority"],
            body[Machine]);
        if (sent.Kind == EventKind.SetGlobal) sent = sent with { Global = body["globalName"], Value = body.Exact("value") };
        if (sent.Kind == EventKind.ReplyResponse)
            sent = sent with { Comment = body.Required("response") + (body["comment"] is { } why ? $" ({why})" : "") };
        var events = JobsOf(request, body) is { } jobs ? jobs.ConvertAll(job => sent with { Job = job }) : [sent];
        if (events[0].ValidationError() is { } mistake) throw ApiException.Invalid(InFieldNames(mistake));
        var receipts = user.Session.Send(
            [.. events.Select((each, at) => ($"{key}/{at}", each))],
            body["time"] is { } time ? EventRoutes.TimeOf(time, key, user) : null);
        request.Response.Headers.Location = $"/api/v1/sent-events/{receipts[0].Id}";
        return answer.WriteAsync(
            StatusCodes.Status201Created, "event",
            [new("status", "success"), new("eventType", sent.Kind.AutoSysName()), new("count", events.Count)]);
    }

    /// <summary>A job's status is read as a number, so a client may well send one back.</summary>
    private static string? StatusWord(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? ((JobStatus)number).AutoSysName() : text;

    /// <summary>The checks that all ways in share speak of <c>sendevent</c>'s flags.</summary>
    private static string InFieldNames(string message) =>
        new[] { ("-J", Job), ("-s", "jobStatus"), ("-A", "alarm"), ("-C", "comment"), ("-q", "priority"), ("-k", "signal") }
            .Aggregate(message, (text, each) => text.Replace($"({each.Item1})", $"({each.Item2})", StringComparison.Ordinal));

    /// <summary>Null if the body names no job.</summary>
    private static List<string>? JobsOf(AewsRequest request, BodyFields body)
    {
        switch (body[Job], body[Group], body[Application])
        {
            case (null, null, null):
                return null;
            case ({ } job, null, null):
                return JobLists.Exists(request, job) ? [job] : throw JobLists.Undefined(job);
            case (null, var group, var application) when group is null || application is null:
                var selection = new JobSelection(
                    NamePattern.All, group is null ? null : new(group), application is null ? null : new(application));
                return request.User.Session.Query(selection.Names) is [_, ..] jobs ? jobs : throw ApiException.Missing(
                    $"no job has the {(group is null ? "application" : "group")} {MessageText.Quote(group ?? application!)}");
            default:
                throw ApiException.Invalid($"give only one of {Job}, {Group} and {Application}");
        }
    }
}
