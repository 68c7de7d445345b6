using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Cli.AutoSys.Cron;

/// <summary>The text of an entry's <c>.jil</c> file, and of its <c>.cal</c> file if it needs one.</summary>
internal sealed record TranslatedEntry(string Name, string Jil, string? Calendar, IReadOnlyList<Problem> Problems);

/// <summary>Turns crontab entries into jobs.</summary>
internal sealed record Translation(string Prefix = "", string? Machine = null)
{
    /// <summary>The include file: first the attributes that precede any subcommand, and then its own statements.</summary>
    private IReadOnlyList<JilStatement> Included { get; init; } = [];

    public Translation Including(string text, string fileName, List<Problem> problems)
    {
        // The line put in front gives bare attributes a statement to belong to.
        var document = JilReader.Read($"update_job: defaults\n{text}", fileName);
        problems.AddRange(document.Problems.Select(
            problem => problem with { Position = problem.Position with { Line = Math.Max(1, problem.Position.Line - 1) } }));
        return this with { Included = [.. document.Statements.Select(each => each.IsRefused ? each with { Pairs = [] } : each)] };
    }

    public TranslatedEntry Translate(CronEntry entry)
    {
        var (stem, suffix) = (Prefix + entry.Command.Program, $"_{entry.Position.Line}");
        var name = stem[..Math.Min(stem.Length, JilLimits.NameLength - suffix.Length)] + suffix;

        using var jil = new StringWriter();
        jil.Write($"# {Printable.Line($"{entry.Position.File}, line {entry.Position.Line}: {entry.Line}")}");
        JilWriter.WriteJob(jil, name, AttributeSet.Empty.Merge(Attributes(entry, name), JobAttributes.Table), depth: 0);
        foreach (var statement in Included.Skip(1).Where(statement => !statement.IsRefused))
            JilWriter.Write(jil, statement.Subcommand, statement.Name, AttributeSet.Of(statement.Pairs));

        var calendar = entry.Schedule.CalendarRule is { } rule
            ? $"extended_calendar: {name}\nworkday: all\ncondition: {rule}\n"
            : null;
        var refusals = Refusals(jil.ToString()).Concat(CalendarFile.Read(calendar ?? "", "").Problems);
        return new(name, jil.ToString(), calendar, [.. refusals.Select(each => each with { Position = entry.Position })]);
    }

    /// <summary>What <c>jil</c> would refuse, such as an included attribute that the schedule excludes.</summary>
    private static IEnumerable<Problem> Refusals(string jil)
    {
        var document = JilReader.Read(jil, "");
        var results = new Processor(new(new EstateSource()), new(), "", NodaConstants.UnixEpoch)
            .Load(document.Statements, new() { Offline = true });
        return document.Problems.Concat(results.SelectMany(result => result.Problems))
            .Where(each => each.Severity == Severity.Error);
    }

    /// <summary>The job's attributes. Of two with the same name, the later wins.</summary>
    private List<AttributeValue> Attributes(CronEntry entry, string name)
    {
        var recipients =
            entry.Environment.GetValueOrDefault("MAILTO", "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        AttributeValue[] optional =
        [
            new("machine", Machine ?? ""),
            new("owner", entry.User ?? ""),
            new("description", Printable.Line(entry.Comment ?? "")),
            new("timezone", entry.Environment.GetValueOrDefault("CRON_TZ", "")),
            new("send_notification", recipients.Length > 0 ? "F" : ""),
            .. recipients.Select(address => new AttributeValue("notification_emailaddress", address)),
        ];
        return
        [
            new("machine", "localhost"),
            .. Included.Take(1).SelectMany(defaults => AttributeSet.Of(defaults.Pairs).Values),
            .. optional.Where(attribute => attribute.Value.Length > 0),
            .. entry.Command.Attributes(entry.Environment),
            .. entry.Schedule.Attributes(calendar: name),
        ];
    }
}
