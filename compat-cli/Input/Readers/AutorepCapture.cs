using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input.Readers;

/// <summary>
/// Reads what <c>autorep -J</c>, with or without <c>-d</c>, and <c>autorep -G ALL</c> printed. Columns are found by pattern,
/// since their widths differ between releases, and mail and editors shift them.
/// </summary>
internal sealed partial class AutorepCapture(string file, string[] lines, RecordedTimes times, SkippedLines skipped)
{
    private const string Time = RecordedTimes.Pattern;
    private const int NarrowName = 28;

    private static readonly Dictionary<string, JobStatus> Abbreviations = Enum.GetValues<JobStatus>()
        .Select(status => KeyValuePair.Create(ReportLayout.Abbreviation(status), status))
        .Append(KeyValuePair.Create("WA", JobStatus.Running))
        .ToDictionary();

    private readonly List<(JobRow JobLine, List<RecordedLine> Lines)> _rows = [];
    private readonly List<RecordedGlobal> _globals = [];
    private DateTimeZone? _jobZone;
    private bool _hasHeader;
    private bool _inGlobals;
    private bool _isAlarm;
    private bool _takesComment;

    /// <summary>If set, it is told of each damaged line, and the rest is read.</summary>
    public Action<string>? OnMistake { get; init; }

    public static JobStatus? StatusAbbreviated(string letters) =>
        Abbreviations.TryGetValue(letters, out var status) ? status : null;

    public void ReadInto(Recording recording)
    {
        for (var at = 0; at < lines.Length; at++)
        {
            try
            {
                Read(Colours().Replace(lines[at], "").TrimEnd(), at);
            }
            catch (FormatException mistake)
            {
                if (OnMistake is null) throw HistoryFiles.Mistake(file, at + 1, mistake.Message);
                OnMistake($"{MessageText.Quote(lines[at].Trim())}: {mistake.Message}");
            }
        }
        if (!_hasHeader && _rows.Count == 0)
            throw new CommandException($"{file} is no report of autorep, and no CSV of job_runs or eventvu with a header row");

        recording.Globals.AddRange(_globals);
        var capture = new OrderedDictionary<string, JobRow>();
        foreach (var row in _rows.Select(each => Completed(each.JobLine, each.Lines)))
        {
            // A new report begins where a job appears again with another row. Headers do not tell, as AutoSys repeats them.
            if (capture.TryGetValue(row.Job, out var known) && known with { Lines = row.Lines } != row)
            {
                recording.Captures.Add([.. capture.Values]);
                capture.Clear();
            }
            if (!capture.TryGetValue(row.Job, out known) || known.Lines.Count <= row.Lines.Count) capture[row.Job] = row;
        }
        if (capture.Count > 0) recording.Captures.Add([.. capture.Values]);
    }

    /// <summary>Adds the detail lines to a row, and gives its exit code to the last try, since a report has no other.</summary>
    private static JobRow Completed(JobRow row, List<RecordedLine> detail)
    {
        var last = detail.FindLastIndex(line => line.Status?.HasEnded() == true);
        if (last >= 0 && row.Status == detail[last].Status) detail[last] = detail[last] with { ExitCode = row.ExitCode };
        return row with { Lines = detail };
    }

    private static T Number<T>(Match match, string name) where T : IParsable<T> =>
        T.TryParse(match.Groups[name].Value, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new FormatException($"{MessageText.Quote(match.Groups[name].Value)} is too large a number");

    private void Read(string line, int at)
    {
        var text = line.Trim();
        if (text.Length == 0)
        {
            _inGlobals &= _globals.Count == 0 || at + 1 < lines.Length && Global().IsMatch(lines[at + 1].Trim());
        }
        else if (Header().Match(text) is { Success: true } header)
        {
            (_hasHeader, _inGlobals) = (true, header.Groups["globals"].Success);
        }
        else if (RuleLine().IsMatch(text) || (at > 0 && ZoneLine().IsMatch(text) && JobLine().IsMatch(lines[at - 1].Trim())))
        {
            return;
        }
        else if (JobLine().Match(text) is { Success: true } row)
        {
            ReadRow(row, line, at);
        }
        else if (_inGlobals && Global().Match(text) is { Success: true } global)
        {
            var setAt =
                times.Read($"{global.Groups["date"].Value.Replace(" ", "", StringComparison.Ordinal)} {global.Groups["time"]}");
            _globals.Add(new(global.Groups["name"].Value, global.Groups["value"].Value.Trim(), setAt));
        }
        else if (Detail().Match(text) is { Success: true } detail)
        {
            ReadDetail(detail, at);
        }
        else if (text.Contains("*** ALARM ***", StringComparison.Ordinal))
        {
            _isAlarm = true;
        }
        else if (text is ['<', .. var comment, '>'] && _rows.Count > 0)
        {
            if (_takesComment) _rows[^1].Lines[^1] = _rows[^1].Lines[^1] with { Text = comment };
            _takesComment = false;
        }
        else if (Damaged().IsMatch(text))
        {
            throw new FormatException(
                $"{MessageText.Quote(Spaces().Replace(text, " "))} is not a whole line of a report; was it cut or wrapped?");
        }
        else
        {
            _inGlobals = false;
            skipped.Add("text that is no part of a report", at + 1);
        }
    }

    private void ReadRow(Match row, string line, int at)
    {
        var word = row.Groups["extra"].Value == "NE" ? "NE" : row.Groups["status"].Value;
        var status = StatusAbbreviated(word) ?? throw new FormatException($"there is no status {MessageText.Quote(word)}");
        _jobZone = at + 1 < lines.Length && ZoneLine().Match(lines[at + 1].Trim()) is { Success: true } zone
            ? TimeZones.Find(zone.Groups[1].Value) ?? throw new FormatException($"the job's time zone {zone.Value} is not known")
            : null;

        var isCoarse = row.Groups["start"].Value.Count(':') == 1;
        var name = row.Groups["name"].Value;
        if (isCoarse && line.Length - line.TrimStart().Length + name.Length == NarrowName && line[NarrowName + 1] != ' ')
            skipped.Add("what a name may have beyond its column (autorep -w keeps it)", at + 1);
        var exitCode = row.Groups["exit"].Success && status != JobStatus.QueueWait ? Number<int>(row, "exit") : (int?)null;
        _rows.Add((new(name, status, Number<long>(row, "run"), Number<int>(row, "try"))
        {
            LastStart = Cell("start"),
            LastEnd = Cell("end"),
            ExitCode = exitCode == ExitCodes.None
                ? null
                : exitCode ?? (isCoarse && status == JobStatus.Success ? 0 : null),
            IsCoarse = isCoarse,
            StatusBesideMode = row.Groups["extra"].Value == "NE" ? StatusAbbreviated(row.Groups["status"].Value) : null,
        }, []));
        (_inGlobals, _isAlarm, _takesComment) = (false, false, false);

        Instant? Cell(string column) => row.Groups[column].Success ? times.Read(row.Groups[column].Value, _jobZone) : null;
    }

    private void ReadDetail(Match detail, int at)
    {
        if (_rows is not [.., var (row, detailLines)])
            throw new FormatException("this event has no job above it; the report's start is cut off");
        var (word, isEvent, isAlarm) = (detail.Groups["word"].Value, detail.Groups["event"].Success, _isAlarm);
        (_isAlarm, _takesComment) = (false, false);
        var state = detail.Groups["state"].Value;
        if (state is not ("PD" or "PG" or "UP" or "US" or "ER"))
            throw new FormatException($"there is no event state {MessageText.Quote(state)}");

        // Unprocessed, unsent and failed events had no effect, and a CHANGE_STATUS shows again as the status that it set.
        if (isAlarm || state is not ("PD" or "PG") || (isEvent && word == EventKind.ChangeStatus.AutoSysName())) return;
        var kind = isEvent ? Codes.Parse<EventKind>(word) : EventKind.ChangeStatus;
        var status = isEvent ? null : Codes.Parse<JobStatus>(word);
        if (kind is null || (!isEvent && status is null))
        {
            if (!isEvent && !CsvHistory.IsLaterStatus(word))
                throw new FormatException($"there is no status {MessageText.Quote(word)}");
            skipped.Add($"{word}, which is not replayed", at + 1);
            return;
        }
        detailLines.Add(new(row.Job, times.Read(detail.Groups["time"].Value, _jobZone), kind.Value)
        {
            Status = status,
            Run = row.Run,
            Try = Number<int>(detail, "try"),
        });
        _takesComment = true;
    }

    [GeneratedRegex(
        @"^(?:Job\s+Name\s+Last\s+Start|Status/\[Event\]\s|(?<globals>Global\s+Name\s+Value))", RegexOptions.IgnoreCase)]
    private static partial Regex Header();

    [GeneratedRegex(@"^[-_=\s]+$")]
    private static partial Regex RuleLine();

    [GeneratedRegex($@"^(?<name>\S+)\s+(?:(?<start>{Time})|-{{3,}})\s+(?:(?<end>{Time})|-{{3,}})\s*"
        + @"(?<status>[A-Z]{2})(?:/(?<extra>\w+))?\s+(?<run>[0-9]+)/(?<try>[0-9]+)(?:\s+(?<exit>-?[0-9]+))?$")]
    private static partial Regex JobLine();

    [GeneratedRegex(@"^\((\S+)\)$")]
    private static partial Regex ZoneLine();

    [GeneratedRegex(@"^(?:(?<event>\[)(?<word>[A-Z_]+)\]|(?<word>[A-Z_]+))"
        + $@"\s+(?<time>{Time})\s+(?<try>[0-9]+)\s+(?<state>[A-Z]{{2}})(?:\s|$)")]
    private static partial Regex Detail();

    // A value that fills its column runs into the date, but the date's fixed width still separates them.
    [GeneratedRegex(@"^(?<name>[^\s:]+)\s(?<value>.*?)(?<date>[0-9]{2}[-/.][0-9]{2}\s?[-/.][0-9]{4}|[0-9]{4}-[0-9]{2}-[0-9]{2})"
        + @"\s+(?<time>[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?)$")]
    private static partial Regex Global();

    // Part of a line: a name and the start of a time, or the tail of a job's row, an event's or a global's.
    [GeneratedRegex(
        @"^[^\s:$#>]+\s+(?:[0-9]{1,4}[-/.][0-9]{1,2}[-/.]|-----\s+-)|(?:^|\s)[A-Z]{2}\s+[0-9]+/[0-9]+(?:\s+-?[0-9]+)?$"
        + @"|[0-9]\s+PD\s|^\[?(?:STARTING|RUNNING|SUCCESS|FAILURE|TERMINATED)\b")]
    private static partial Regex Damaged();

    [GeneratedRegex(@"\e\[[0-9;?]*[A-Za-z]")]
    private static partial Regex Colours();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
