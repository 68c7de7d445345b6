using System.CommandLine;
using System.Globalization;
using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal sealed class AutoaggrCommand : CliCommand
{
    private const int MaxPeriods = 200_000;

    private readonly Caller _caller;
    private readonly (Option<bool> Flag, PeriodUnit Unit)[] _units;
    private readonly (Option<bool> Flag, Figure[] Figures)[] _groups;
    private readonly Option<string> _from, _to, _file;
    private readonly Option<bool> _csv;
    private readonly FormatOption _format;

    public AutoaggrCommand(Caller caller)
        : base(
            "autoaggr", "Report statistics of jobs, alarms and the scheduler by hour, day, week or month.",
            "autoaggr -d -J", "autoaggr -h -c -o all.csv -F \"09/26/2030 00:00\" -T \"10/03/2030 00:00\"")
    {
        _caller = caller;
        _units =
        [
            (this.Switch("-h", "By hour. This is the default."), PeriodUnit.Hour), (this.Switch("-d", "By day."), PeriodUnit.Day),
            (this.Switch("-w", "By week, from Sunday."), PeriodUnit.Week), (this.Switch("-m", "By month."), PeriodUnit.Month),
        ];
        _groups =
        [
            (this.Switch("-J", "Jobs' changes of status. Without -J, -A or -S, all three."), StatisticsFigures.Jobs),
            (this.Switch("-A", "Alarms, and how soon they were answered."), StatisticsFigures.Alarms),
            (this.Switch("-S", "The scheduler's runs, events and delays."), StatisticsFigures.Scheduler),
        ];
        _from = this.Text("-F", "time", "From the period that holds this time; by default from the first event.");
        _to = this.Text("-T", "time", "Up to this time; by default now.");
        _file = this.Text("-o", "file", "Write the report to this file.");
        _csv = this.Switch("-c", "Write comma-separated values.");
        _format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(instance: null, session =>
        {
            Check(parsed);
            return session.Read(sql => Run(sql, parsed));
        }));
    }

    public override void Check(ParseResult parsed)
    {
        if (Array.FindAll(_units, each => parsed.Has(each.Flag)) is [var one, var other, ..])
            throw new CommandException("give only one of -h, -d, -w and -m")
            {
                Numbered = Messages.Exclusive(one.Flag.Name, other.Flag.Name),
            };
        if (parsed.Has(_csv) && _format.IsJson(parsed)) throw new CommandException("give either -c or --format json");
        if (parsed.GetValue(_file) is "") throw new CommandException("-o needs a file's name");
    }

    private static Instant? ReadTime(string? text, ReportSettings settings)
    {
        try
        {
            // A date alone is its midnight.
            return text is null ? null : settings.ReadTime(text.Contains(':', StringComparison.Ordinal) ? text : $"{text} 00:00");
        }
        catch (FormatException mistake)
        {
            throw new CommandException(mistake.Message) { Numbered = Messages.InvalidTime(text!) };
        }
    }

    private int Run(Sql sql, ParseResult parsed)
    {
        var settings = ReportSettings.Read(sql);
        var period = new StatisticsPeriod(Array.Find(_units, each => parsed.Has(each.Flag)).Unit, settings.Zone);
        var (from, to) = (ReadTime(parsed.GetValue(_from), settings), ReadTime(parsed.GetValue(_to), settings));
        if (to < from) throw new CommandException("-T is before -F") { Numbered = Messages.ToBeforeFrom };
        var periods = Periods(sql, period, from, to is null || to > settings.Now ? settings.Now : to.Value);
        Figure[] figures =
        [
            .. _groups.Where(group => parsed.Has(group.Flag) || !Array.Exists(_groups, each => parsed.Has(each.Flag)))
                .SelectMany(group => group.Figures),
        ];

        var path = parsed.GetValue(_file);
        try
        {
            using var file = path is null ? null : new StreamWriter(path);
            Write(file ?? _caller.Output, periods, figures, settings, parsed);
            return 0;
        }
        catch (Exception error) when (path is not null && Files.IsFailure(error))
        {
            throw new CommandException($"cannot write {Printable.Line(path)}: {error.Message}");
        }
    }

    /// <summary>Whole periods, with or without events. One that begins exactly at <paramref name="to"/> is left out.</summary>
    private static List<PeriodSums> Periods(Sql sql, StatisticsPeriod period, Instant? from, Instant to)
    {
        var first = from is { } given ? period.StartOf(Instant.Max(given, NodaConstants.UnixEpoch)) : (Instant?)null;
        var end = period.EndOf(to == from ? to : Instant.Max(to, NodaConstants.UnixEpoch) - Duration.Epsilon);
        var sums = EventStatistics.Between(sql, first, end).ToLookup(each => period.StartOf(each.QuarterHour));
        var periods = new List<PeriodSums>();
        for (var start = first ?? sums.FirstOrDefault()?.Key ?? end; start < end; start = period.EndOf(start))
        {
            if (periods.Count == MaxPeriods)
                throw new CommandException($"that is more than {MaxPeriods} rows; give a later -F or a longer period");
            periods.Add(new(start, [.. sums[start]]));
        }

        return periods;
    }

    private void Write(TextWriter output, List<PeriodSums> periods, Figure[] figures, ReportSettings settings, ParseResult parsed)
    {
        Column<PeriodSums>[] columns =
        [
            new("TIME", 19, row => settings.Time(row.Start)),
            .. figures.Select(figure => new Column<PeriodSums>(
                figure.Title, 0, row => figure.Of(row.Sums).ToString("0.###", CultureInfo.InvariantCulture))),
        ];
        if (_format.IsJson(parsed))
        {
            JsonReport.WriteAll(output, periods.Select(row => figures
                .Select(figure => (figure.Title.ToLowerInvariant().Replace(' ', '_'), (object)figure.Of(row.Sums)))
                .Prepend(("time", InstantPattern.General.Format(row.Start))).ToDictionary()));
        }
        else if (parsed.Has(_csv))
        {
            output.WriteLine(string.Join(',', columns.Select(column => column.Title)));
            foreach (var row in periods) output.WriteLine(string.Join(',', columns.Select(column => column.Value(row))));
        }
        else
        {
            new Table(output, asJson: false).Write(periods, '_', columns);
        }
    }

    private sealed record PeriodSums(Instant Start, List<EventSums> Sums);
}
