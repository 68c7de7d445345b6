using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>JIL and calendar files, loaded together into an empty estate in memory.</summary>
internal sealed class OfflineEstate
{
    private readonly IReadOnlyList<InputFile> _jilFiles, _calendarFiles;

    public OfflineEstate(IReadOnlyList<InputFile> jilFiles, IReadOnlyList<InputFile> calendarFiles, Processor processor)
    {
        var calendars = calendarFiles.Select(file => file.AsCalendars()).ToList();
        var documents = jilFiles.Select(file => file.AsJil()).ToList();
        var maps = jilFiles.Select(file => file.Map).OfType<NameMap>().Distinct().ToList();
        var calendar = Merged(calendars);
        (_jilFiles, _calendarFiles) = (jilFiles, calendarFiles);
        Processor = processor;
        Calendars = calendar.Definitions;
        processor.SaveCalendars(Calendars);
        Results = processor.Load([.. documents.SelectMany(document => document.Statements)], new() { Offline = true });

        Files = [.. calendarFiles, .. jilFiles, .. maps.Select(map => map.File)];
        var fileOrder = Files.Select(file => file.Name).Distinct().Index().ToDictionary(file => file.Item, file => file.Index);
        Problems =
        [
            .. calendar.Problems.Concat(calendar.WithoutDates(processor.Now.InZone(processor.Zone).Date, processor.Estate))
                .Concat(documents.SelectMany(document => document.Problems))
                .Concat(Results.SelectMany(result => result.Problems))
                .Concat(maps.SelectMany(map => map.Warnings()))
                .OrderBy(problem => (fileOrder[problem.Position.File], problem.Position.Line, problem.Position.Column)),
        ];
    }

    public Processor Processor { get; }

    /// <summary>Every file that a problem can refer to.</summary>
    public IReadOnlyList<InputFile> Files { get; }

    public IReadOnlyList<CalendarDefinition> Calendars { get; }

    /// <summary>The result of each statement, in the order written.</summary>
    public IReadOnlyList<StatementResult> Results { get; }

    /// <summary>The problems of reading and of loading, by file and line. A name that is not defined is only a warning.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    /// <summary>In the order defined.</summary>
    public IReadOnlyList<Job> Jobs => Processor.Estate.Jobs.All();

    /// <summary>Throws only if a file cannot be read at all.</summary>
    public static OfflineEstate Load(
        IEnumerable<string> jilPaths, IEnumerable<string>? calendarPaths, Instant now, EngineSettings? settings = null)
    {
        var instance = EnvironmentVariables.Name ?? InstanceName.Default;
        return new(
            [.. jilPaths.Select(InputFile.Read)],
            [.. (calendarPaths ?? []).Select(InputFile.Read)],
            new(new(new EstateSource()), settings ?? new(), instance, now));
    }

    /// <summary>
    /// For a command that runs the jobs: prints the problems to stderr, and stops at an error. Here a missing box is an error,
    /// since its members would run by themselves, and an undefined machine is no problem.
    /// </summary>
    public void RequireRunnable() => ProblemReport.StopOnErrors(Problems
        .Where(problem => problem.Code != "undefined-machine")
        .Select(problem => problem.Code == "undefined-box" ? problem with { Severity = Severity.Error } : problem));

    /// <summary>The same files, loaded afresh under another release.</summary>
    public OfflineEstate Under(AutoSysRelease release, Instant now) => new(
        _jilFiles, _calendarFiles,
        new(new(new EstateSource()), Processor.Settings with { Release = release }, Processor.Instance, now));

    public static DateTimeZone ZoneNamed(string name) => TimeZones.Find(name)
        ?? throw new CommandException($"the time zone {MessageText.Quote(name)} is no city, alias, IANA name or POSIX string");

    /// <summary>Merges calendar files. A name that two files define is treated like a duplicate within one file.</summary>
    private static CalendarDocument Merged(List<CalendarDocument> documents)
    {
        var problems = documents.SelectMany(document => document.Problems).ToList();
        OrderedDictionary<(bool IsCycle, string Name), (CalendarDefinition Definition, SourcePosition Position)> firsts = [];
        foreach (var (definition, position) in documents.SelectMany(document => document.Definitions.Zip(document.Positions)))
        {
            var key = (definition is Cycle, definition.Name);
            if (firsts.TryGetValue(key, out var first))
                problems.Add(CalendarFile.Duplicate(key.Name, position, first.Position, first.Definition == definition));
            else
                firsts[key] = (definition, position);
        }
        return new(
            [.. firsts.Values.Select(each => each.Definition)], [.. firsts.Values.Select(each => each.Position)], problems);
    }
}
