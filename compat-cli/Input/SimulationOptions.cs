using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Input;

/// <summary>
/// The options of the commands that put files on a virtual clock: <c>simulate</c>, <c>verify</c> and <c>why</c>.
/// </summary>
internal sealed class SimulationOptions(Command command, TextWriter errors)
{
    private readonly Option<string> _zone = command.With(new Option<string>("--timezone")
    {
        Description = "The zone of jobs that name none, and of times without an offset.",
        HelpName = "ZONE",
        DefaultValueFactory = _ => "UTC",
    });
    private readonly Option<string[]> _calendars = command.With(InputFile.CalendarsOption());
    private readonly Option<string[]> _initial =
        command.With(HistoryFiles.Option("--initial", "The state at the start, as autorep -J ALL and autorep -G ALL print it."));
    private readonly Option<bool> _dayFirst = command.With(HistoryFiles.DayFirstOption());

    public ReleaseOption Release { get; } = command.With(new ReleaseOption());

    public IEnumerable<Option> All => [_zone, _calendars, _initial, _dayFirst, Release];

    public static Option<string> ScriptOption(Command command) =>
        command.Text("--script", "FILE", "How long jobs take, how they exit, and what operators send.");

    public static Script ReadScript(string? path, OfflineEstate estate)
    {
        if (path is null) return Script.Empty;
        var file = InputFile.Read(path);

        // The script may also name a job that the files insert and then delete.
        var inserted = estate.Results.Select(result => result.Statement).Where(statement => statement.Subcommand == "insert_job");
        var names = estate.Jobs.Select(job => job.Name).Concat(inserted.Select(statement => statement.Name)).ToHashSet();
        var script = ScriptReader.Read(file.Text, file.Name, estate.Processor, names);
        ProblemReport.StopOnErrors(script.Problems);
        return script;
    }

    public static T Value<T>(Option option, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException mistake)
        {
            throw new CommandException($"{option.Name}: {mistake.Message}");
        }
    }

    public Instant? Time(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Value(option, () => SimulationTime.Read(text, Zone(parsed))) : null;

    public Recording Read(ParseResult parsed, Option<string[]> option) =>
        HistoryFiles.Read(parsed.GetValue(option) ?? [], Zone(parsed), parsed.GetValue(_dayFirst), errors);

    public Recording Initial(ParseResult parsed)
    {
        var initial = Read(parsed, _initial);
        return initial.HasTables ? throw new CommandException("--initial takes reports of autorep, not tables") : initial;
    }

    public OfflineEstate Load(ParseResult parsed, IEnumerable<string> files, Instant now, Recording initial)
    {
        var settings = new EngineSettings { TimeZone = parsed.GetRequiredValue(_zone), Release = Release.Value(parsed) };
        var estate = OfflineEstate.Load(files, parsed.GetValue(_calendars), now, settings);
        estate.RequireRunnable();
        var import = new StateImport(estate.Processor, initial);
        if (import.Objections is [var objection, ..]) throw new CommandException($"--initial: {Printable.Line(objection)}");
        Warn("not defined in the JIL", import.Undefined);
        Warn("in the middle of a run, and taken as INACTIVE", import.Unfinished.ConvertAll(row => row.Job));
        import.Apply(leavesComments: false);
        return estate;

        void Warn(string what, List<string> jobs)
        {
            if (jobs.Count > 0) errors.WriteLine($"--initial: note: {what}: {JobNames.Summarize(jobs)}");
        }
    }

    private DateTimeZone Zone(ParseResult parsed) => OfflineEstate.ZoneNamed(parsed.GetRequiredValue(_zone));
}
