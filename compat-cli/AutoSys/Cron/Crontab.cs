using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Cron;

/// <summary>A line that runs something, with the variables set above it and the comment directly above it.</summary>
internal sealed record CronEntry(SourcePosition Position, string Line, CronSchedule Schedule, CronCommand Command)
{
    public required IReadOnlyDictionary<string, string> Environment { get; init; }

    public string? User { get; init; }

    public string? Comment { get; init; }
}

/// <summary>Reads a crontab as Vixie cron and its descendants do.</summary>
internal sealed partial class Crontab
{
    private const int TimeFields = 5;

    private readonly bool _hasUsers;
    private ImmutableDictionary<string, string> _environment = [];

    /// <summary><paramref name="hasUsers"/> is for system crontabs, which name a user before each command.</summary>
    public Crontab(string text, string fileName, bool hasUsers)
    {
        _hasUsers = hasUsers;
        List<string> comment = [];
        foreach (var (index, written) in text.Split('\n').Index())
        {
            var (line, position) = (written.Trim(), new SourcePosition(fileName, index + 1, 1));
            if (line.Contains('\0', StringComparison.Ordinal))
            {
                Problems.Add(new(Severity.Error, position, "not-text", "a zero byte: this is not a text file"));
                return;
            }
            if (line.StartsWith('#'))
            {
                comment.Add(line.TrimStart('#').Trim());
                continue;
            }
            if (line.Length > 0) Read(line, position, string.Join(' ', comment).Trim());
            comment.Clear();
        }
    }

    public List<CronEntry> Entries { get; } = [];

    public List<Problem> Problems { get; } = [];

    [GeneratedRegex("""\A(["']?)(?<name>[A-Za-z_][A-Za-z0-9_]*)\1\s*=\s*(?<value>.*)\z""")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    private void Read(string line, SourcePosition position, string comment)
    {
        try
        {
            if (Assignment().Match(line) is { Success: true, Groups: var parts })
                Set(parts["name"].Value, parts["value"].Value, position);
            else Entries.Add(Entry(line, position) with { Comment = comment.Length > 0 ? comment : null });
        }
        catch (FormatException mistake)
        {
            Problems.Add(new(Severity.Error, position, "invalid-entry", mistake.Message));
        }
    }

    private void Set(string name, string written, SourcePosition position)
    {
        var value = written switch
        {
            ['"' or '\'', .. var quoted, var last] when last == written[0] => quoted,
            ['"' or '\'', ..] => throw new FormatException($"the value of {name} starts with a quote and does not end with it"),
            _ => written,
        };
        if (name == "CRON_TZ" && value.Length > 0 && TimeZones.Find(value) is null)
            throw new FormatException($"CRON_TZ {MessageText.Quote(value)} is not a time zone, such as Europe/London");
        var difference = value.Length == 0 ? null : name switch
        {
            "MAILTO" => "MAILTO gets a mail when a job fails, and not the job's output",
            "TZ" => "TZ reaches the commands but does not move their start times; CRON_TZ does",
            "RANDOM_DELAY" => "RANDOM_DELAY has no effect: the jobs start on the minute",
            _ => null,
        };
        if (difference is not null) Warn(position, "differs-from-cron", difference);

        // Cron lets no crontab change LOGNAME.
        if (name != "LOGNAME") _environment = _environment.SetItem(name, value);
    }

    private CronEntry Entry(string line, SourcePosition position)
    {
        var times = line[0] == '@' ? 1 : TimeFields;
        var count = times + (_hasUsers ? 2 : 1);
        var words = Blanks().Split(line, count);
        if (words.Length < count)
            throw new FormatException($"expected five time fields, {(_hasUsers ? "a user " : "")}and a command; or NAME=value");

        var (schedule, command) = (CronSchedule.Read(words[..times]), CronCommand.Read(words[^1]));
        if (command.Text is "" or ['#', ..]) throw new FormatException("the entry has no command");
        if (command.Text[0] is '-' or '*' or '?')
            throw new FormatException(
                $"{MessageText.Quote(command.Text)} is no command; a sixth time field and cron's options are not read");
        if (schedule.NeverFires) Warn(position, "never-starts", "none of these months has such a day, so the job never starts");
        if (command.Input.Count > 0)
            Warn(position, "percent-sign", @"as in cron, the text after % is the command's input; write \% for a percent sign");
        if (!_hasUsers && Blanks().Split(command.Text, 2) is ["root", _])
            Warn(position, "user-column", "root is read as the command; if it is the user, give --system");
        return new(position, line, schedule, command) { Environment = _environment, User = _hasUsers ? words[times] : null };
    }

    private void Warn(SourcePosition position, string code, string message) =>
        Problems.Add(new(Severity.Warning, position, code, message));
}
