using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

/// <summary>Reads the values of <c>-F</c> and <c>-T</c>. A date alone is the whole of its day.</summary>
internal sealed class PeriodText(ReportSettings settings)
{
    public Instant Start(string text) => Read(text, "FROM", "00:00");

    public Instant End(string text) => Read(text, "TO", "23:59:59");

    /// <summary>A start, or a start and an end with a hyphen between. A date may hold hyphens too, so each is tried.</summary>
    public (Instant From, Instant? To) Range(string text)
    {
        if (TryRead(text, "00:00") is { } single) return (single, null);
        for (var at = text.IndexOf('-'); at >= 0; at = text.IndexOf('-', at + 1))
        {
            // An end without a date is on the day of the start.
            if (TryRead(text[..at], "00:00") is { } from
                && new PeriodText(settings with { Now = from }).TryRead(text[(at + 1)..], "23:59:59") is { } to)
                return (from, to);
        }
        return (Start(text), null);
    }

    private Instant Read(string text, string which, string clock)
    {
        try
        {
            return TryRead(text, clock) ?? settings.ReadTime(text);
        }
        catch (FormatException mistake)
        {
            throw new CommandException(mistake.Message) { Numbered = Messages.InvalidDate(which, settings.Dates) };
        }
    }

    private Instant? TryRead(string text, string clock)
    {
        try
        {
            return string.IsNullOrWhiteSpace(text) ? null : settings.ReadTime(text.Contains(':') ? text : $"{text} {clock}");
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
