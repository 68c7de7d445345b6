using System.Globalization;
using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Model;

/// <summary>Reads <c>sendevent</c>'s flags. A mistake is a <see cref="FormatException"/> whose message is fit to show.</summary>
internal static class SentEventText
{
    /// <summary>The values of -E -J -s -A -C -G -k -q -N. As in AutoSys, a flag that the event does not use is ignored.</summary>
    public static SentEvent Read(
        string? kind, string? job = null, string? status = null, string? alarm = null, string? comment = null,
        string? global = null, string? signals = null, string? queuePriority = null, string? machine = null)
    {
        var sent = ReadUnchecked(kind, job, status, alarm, comment, global, signals, queuePriority, machine);
        return sent.ValidationError() is { } error ? throw new FormatException(error) : sent;
    }

    /// <summary>Allows missing arguments, as when the flags describe events to cancel.</summary>
    public static SentEvent ReadUnchecked(
        string? kind, string? job, string? status, string? alarm, string? comment, string? global, string? signals,
        string? queuePriority, string? machine)
    {
        var code = Code<EventKind>(kind ?? throw new FormatException("an event (-E) is needed"), "event");

        // AutoSys lists these two among the statuses of CHANGE_STATUS. Here a hold or ice is always set by its own event.
        code = (code, Codes.Parse<JobStatus>(status ?? "")) switch
        {
            (EventKind.ChangeStatus, JobStatus.OnHold) => EventKind.OnHold,
            (EventKind.ChangeStatus, JobStatus.OnIce) => EventKind.OnIce,
            _ => code,
        };
        var nameAndValue = Used(EventArguments.Global, global)?.Split('=', 2, StringSplitOptions.TrimEntries);
        return new(code)
        {
            Job = string.IsNullOrEmpty(job) ? null : job,
            Comment = comment,
            Status = Used(EventArguments.Status, status) is { } word ? Code<JobStatus>(word, "status") : null,
            Alarm = Used(EventArguments.Alarm, alarm) is { } name ? Code<Alarm>(name, "alarm") : null,
            Global = nameAndValue?[0],
            Value = nameAndValue?.ElementAtOrDefault(1),
            Signals = Used(EventArguments.Signals, signals) is { } list ? Signals(list) : [],
            QueuePriority =
                Used(EventArguments.QueuePriority, queuePriority) is { } number ? Number(number, "a queue priority (-q)") : null,
            Machine = Used(EventArguments.Machine, machine),
        };

        string? Used(EventArguments argument, string? text) => EventTable.Find(code)?.Uses(argument) == true ? text : null;
    }

    /// <summary>
    /// Reads the value of -T. A time that a clock change skips moves forward; one that it repeats is the earlier.
    /// </summary>
    public static Instant ReadTime(string text, DateTimeZone zone, Instant now, DateFormat? dates = null)
    {
        var written = string.Join(' ', text.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var iso = written.Replace(' ', 'T');
        foreach (var pattern in (string[])["uuuu-MM-dd'T'HH:mm:ss;FFFFFFFFFo<G>", "uuuu-MM-dd'T'HH:mmo<G>"])
        {
            if (OffsetDateTimePattern.CreateWithInvariantCulture(pattern).Parse(iso) is { Success: true } absolute)
                return InRange(absolute.Value.Year, absolute.Value.ToInstant);
        }

        dates ??= DateFormat.Default;
        var (date, clock) = written.Split(' ', 'T') switch
        {
            [var only] => (now.InZone(zone).Date, only),
            [var day, var rest] => (dates.Read(day) ?? IsoDate(day), rest),
            _ => ((LocalDate?)null, ""),
        };
        foreach (var pattern in (string[])["H:mm", "H:mm:ss"])
        {
            if (date is { } known && LocalTimePattern.CreateWithInvariantCulture(pattern).Parse(clock) is { Success: true } time)
                return InRange(known.Year, () => known.At(time.Value).InZoneLeniently(zone).ToInstant());
        }

        throw new FormatException(
            $"{MessageText.Quote(text)} is not a time: write \"{dates} hh:mm\", hh:mm for today, or ISO 8601");

        static LocalDate? IsoDate(string day) => LocalDatePattern.Iso.Parse(day) is { Success: true } iso ? iso.Value : null;

        Instant InRange(int year, Func<Instant> time) => year is >= 1 and <= SentEvent.LastYear
            ? time()
            : throw new FormatException($"{MessageText.Quote(text)} is not in the years 1 to {SentEvent.LastYear}");
    }

    private static T Code<T>(string word, string noun) where T : struct, Enum =>
        Codes.Parse<T>(word) ?? throw new FormatException(
            $"there is no {noun} {MessageText.Quote(word)}"
                + MessageText.Suggestion(word, Enum.GetValues<T>().Select(code => code.AutoSysName())));

    private static int[] Signals(string list) =>
        [.. list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(signal => Number(signal, "a signal (-k)"))];

    private static int Number(string text, string what) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new FormatException($"{what} is a whole number, not {MessageText.Quote(text)}");
}
