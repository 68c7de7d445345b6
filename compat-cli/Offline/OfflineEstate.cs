using NodaTime;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Offline;

/// <summary>JIL and calendar files, loaded together into an empty estate in memory.</summary>
internal sealed class OfflineEstate
{
    public OfflineEstate(IReadOnlyList<InputFile> jilFiles, IReadOnlyList<InputFile> calendarFiles, Processor processor)
    {
        var calendars = calendarFiles.Select(file => CalendarFile.Read(file.Text, file.Name)).ToList();
        var documents = jilFiles.Select(file => file.AsJil()).ToList();
        Processor = processor;
        Calendars = [.. calendars.SelectMany(document => document.Definitions)];
        processor.SaveCalendars(Calendars);
        Results = processor.Load([.. documents.SelectMany(document => document.Statements)], new() { Offline = true });

        var fileOrder = calendarFiles.Concat(jilFiles).Select(file => file.Name).Distinct().Index()
            .ToDictionary(file => file.Item, file => file.Index);
        Problems =
        [
            .. calendars.SelectMany(document => document.Problems)
                .Concat(documents.SelectMany(document => document.Problems))
                .Concat(Results.SelectMany(result => result.Problems))
                .OrderBy(problem => (fileOrder[problem.Position.File], problem.Position.Line, problem.Position.Column)),
        ];
    }

    public Processor Processor { get; }

    public IReadOnlyList<CalendarDefinition> Calendars { get; }

    /// <summary>Every statement, in the order written, with what loading made of it.</summary>
    public IReadOnlyList<StatementResult> Results { get; }

    /// <summary>Those of reading and of loading, by file and line. What the files merely lack is a warning.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    /// <summary>In the order defined.</summary>
    public IReadOnlyList<Job> Jobs => Processor.Estate.Jobs.All();

    /// <summary>Throws only if a file cannot be read at all.</summary>
    public static OfflineEstate Load(
        IEnumerable<string> jilPaths, IEnumerable<string>? calendarPaths, Instant now, EngineSettings? settings = null)
    {
        var instance = Variables.Name ?? InstanceName.Default;
        return new(
            [.. jilPaths.Select(InputFile.Read)],
            [.. (calendarPaths ?? []).Select(InputFile.Read)],
            new(new(new EstateSource()), settings ?? new(), instance, now));
    }

    /// <summary>
    /// For a command that runs the jobs: prints the problems to stderr, and stops at an error. Here a missing box is one, as
    /// its members would run by themselves, and an undefined machine is no problem.
    /// </summary>
    public void RequireRunnable() => ProblemReport.StopOnErrors(Problems
        .Where(problem => problem.Code != "undefined-machine")
        .Select(problem => problem.Code == "undefined-box" ? problem with { Severity = Severity.Error } : problem));

    public static DateTimeZone ZoneNamed(string name) => TimeZones.Find(name)
        ?? throw new CommandException($"the time zone {Wording.Quote(name)} is no city, alias, IANA name or POSIX string");
}
