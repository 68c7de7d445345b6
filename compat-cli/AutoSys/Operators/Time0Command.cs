using System.CommandLine;
using System.Globalization;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>Converts between dates and the seconds since 1970 that AutoSys's tables hold.</summary>
internal sealed class Time0Command : CliCommand
{
    private static readonly long LastSecond = Instant.FromUtc(SentEvent.LastYear, 12, 31, 23, 59, 59).ToUnixTimeSeconds();

    private readonly Caller _caller;
    private readonly Option<string> _seconds, _time, _format;
    private readonly Option<bool> _showsFormat;

    public Time0Command(Caller caller)
        : base(
            "time0", "Convert between dates and the seconds since 1970 that the SQL views hold.",
            "time0", "time0 -A 1121265931", "time0 -T \"07/13/2005 14:45:31\"")
    {
        _caller = caller;
        _seconds = this.Text("-A", "seconds", "Print these seconds as a date and time in the instance's time zone.", "-a");
        _time = this.Text("-T", "time", "Print this date and time as seconds.", "-t");
        _showsFormat = this.Switch("-S", "Print the format of dates and times.");
        _format = this.Text("-O", "format", "Another format, such as \"YYYY-MM-DD hh:mm\".");
        SetAction(parsed =>
        {
            caller.WithMessageNumbers(() => Check(parsed));
            if (parsed.Has(_seconds) || parsed.Has(_time) || parsed.Has(_showsFormat))
                return caller.Use(null, session => session.Query(sql => Convert(sql, parsed)));

            Write(Messages.InternalTime(SystemClock.Instance.GetCurrentInstant().ToUnixTimeSeconds()), caller.Release());
            return 0;
        });
    }

    public override void Check(ParseResult parsed)
    {
        if (parsed.Has(_seconds) && parsed.Has(_time))
            throw new CommandException("give only one of -A and -T") { Numbered = Messages.Exclusive("-A", "-T") };
        Seconds(parsed);
        Format(parsed);
    }

    private Instant? Seconds(ParseResult parsed) => parsed.GetValue(_seconds) is not { } text ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds >= 0 && seconds <= LastSecond
            ? Instant.FromUnixTimeSeconds(seconds)
            : throw new CommandException($"-A takes seconds from 0 to {LastSecond}, not {MessageText.Quote(text)}");

    /// <summary>The time of day is a .NET pattern. A format that gives only a date keeps the usual one.</summary>
    private (DateFormat? Dates, string Clock) Format(ParseResult parsed)
    {
        if (parsed.GetValue(_format) is not { } text) return (null, "HH:mm:ss");
        var parts = text.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return parts is [_] or [_, "HH:MM" or "HH:MM:SS"] && DateFormat.Parse(parts[0]) is { } dates
            ? (dates, parts is [_, "HH:MM"] ? "HH:mm" : "HH:mm:ss")
            : throw new CommandException($"-O takes {DateFormat.Choices}, and then perhaps hh:mm or hh:mm:ss");
    }

    private int Convert(Sql sql, ParseResult parsed)
    {
        var (settings, (dates, clock)) = (ReportSettings.Read(sql), Format(parsed));
        settings = settings with { Dates = dates ?? settings.Dates };
        if (parsed.Has(_showsFormat)) _caller.Output.WriteLine($"{settings.Dates} {clock.ToLowerInvariant()}");
        if (Seconds(parsed) is { } time) Write(Messages.ExternalTime(settings.Time(time, clock)), Caller.ReleaseOf(sql));
        if (parsed.GetValue(_time) is { } text)
        {
            var read = settings.ReadTime(settings.Dates.Read(text.Trim()) is null ? text : $"{text} 00:00");
            Write(Messages.InternalTime(read.ToUnixTimeSeconds()), Caller.ReleaseOf(sql));
        }

        return 0;
    }

    private void Write(NumberedMessage message, AutoSysRelease release) =>
        _caller.Output.WriteLine(message.Shown(release.Has(ReleaseDifference.MessageNumbers)));
}
