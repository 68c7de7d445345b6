using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Store.Alarms;

/// <summary>
/// The JSON that the webhook gets. Receivers rely on the names. <see cref="Text"/> is a line for chat services.
/// </summary>
internal sealed record WebhookMessage(
    string Id, string Instance, long? Number, Instant Time, string Alarm, string? Job, long? Run, string? Machine, string? Detail,
    string Text)
{
    // The job's attributes of the same names, for a receiver that opens tickets.
    public bool? ServiceDesk { get; init; }
    public string? SvcdeskDesc { get; init; }
    public long? SvcdeskPri { get; init; }
    public long? SvcdeskImp { get; init; }
    public long? SvcdeskSev { get; init; }
    public IReadOnlyList<string>? SvcdeskAttr { get; init; }

    public WebhookMessage WithTicketFields(AttributeSet? job) => job is null ? this : this with
    {
        ServiceDesk = Values.Toggle(job["service_desk"]),
        SvcdeskDesc = job["svcdesk_desc"],
        SvcdeskPri = Values.Integer(job["svcdesk_pri"]),
        SvcdeskImp = Values.Integer(job["svcdesk_imp"]),
        SvcdeskSev = Values.Integer(job["svcdesk_sev"]),
        SvcdeskAttr = job["svcdesk_attr"] is null ? null : [.. job.All("svcdesk_attr")],
    };

    /// <summary>
    /// <paramref name="position"/> is null for an alarm that is not in the history. Keys are reused after a database restore, so
    /// the time of storing is part of the id.
    /// </summary>
    public static WebhookMessage Of(string instance, string key, Instant storedAt, long? position, LedgerEvent line)
    {
        var name = line.Alarm?.AutoSysName() ?? EventKind.Alarm.AutoSysName();
        return new(
            string.Create(CultureInfo.InvariantCulture, $"{instance}-{key}-{storedAt.ToUnixTimeMilliseconds()}"),
            instance, position, line.At, name, line.Job, line.Job is null ? null : line.Run, line.Machine, line.Text,
            $"{instance}: {name} {line.Job}".TrimEnd());
    }
}
