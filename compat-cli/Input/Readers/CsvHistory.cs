using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input.Readers;

/// <summary>
/// Reads an export of <c>job_runs</c> or <c>eventvu</c>. Codes may be numbers or words, and times epoch seconds or text.
/// </summary>
internal sealed partial class CsvHistory(CsvTable table, RecordedTimes times, SkippedLines skipped)
{
    private const long EarliestEpoch = 100_000_000, LatestEpoch = 9_999_999_999;

    /// <summary>How AutoSys's tables say "no time", besides 0.</summary>
    private const long Never = 999_999_999;

    private readonly int? _run = table.Column("run_num");
    private readonly int? _try = table.Column("ntry");
    private readonly int? _exitCode = table.Column("exit_code");

    /// <summary>Whether this is a status of a later AutoSys release, or an internal one. Neither affects any start.</summary>
    public static bool IsLaterStatus(string word) => word.StartsWith("REFRESH_", StringComparison.OrdinalIgnoreCase)
        || word.ToUpperInvariant() is "WAIT_REPLY" or "SUSPENDED" or "BYPASS" or "0" or "13" or "17";

    public void ReadInto(Recording recording)
    {
        var job = table.Column("job_name", "jobname", "job") ?? throw HistoryFiles.Mistake(table.File, table.HeaderLine,
            "there is no column job_name; export it too: select j.job_name, r.* from job_runs r join job j on j.joid = r.joid");
        if (table.Column("event", "eventtxt") is { } kind) ReadEvents(recording, job, kind);
        else ReadRuns(recording, job);
    }

    private static string? Cell(string[] row, int? column) =>
        column is { } at && row[at] is not ("" or "NULL" or "null" or "(null)" or @"\N") ? row[at] : null;

    private static long? WholeNumber(string text)
    {
        var digits = string.Concat(Digits().Match(text).Groups[1].Value.Where(letter => letter == '-' || char.IsDigit(letter)));
        return long.TryParse(digits, out var number) ? number : null;
    }

    private static int? Number(string[] row, int? column, string name) => Cell(row, column) is not { } text ? null
        : WholeNumber(text) is >= int.MinValue and <= int.MaxValue and var number ? (int)number
        : throw new FormatException($"{name} is a whole number, not {MessageText.Quote(text)}");

    private static T? Code<T>(string text) where T : struct, Enum => WholeNumber(text) is { } number
        ? Enum.GetValues<T>().Cast<T?>().FirstOrDefault(code => Convert.ToInt64(code, CultureInfo.InvariantCulture) == number)
        : Codes.Parse<T>(text);

    private static JobStatus StatusOf(string? text) => text is null ? throw new FormatException("the status is empty")
        : Code<JobStatus>(text) ?? AutorepCapture.StatusAbbreviated(text)
            ?? throw new FormatException($"there is no status {MessageText.Quote(text)}");

    private int Required(params string[] names) => table.Column(names)
        ?? throw HistoryFiles.Mistake(table.File, table.HeaderLine, $"there is no column {names[0]}");

    private Instant? TimeOf(string? text) => text is null ? null : WholeNumber(text) switch
    {
        null => times.Read(text),
        0 or Never => null,
        >= EarliestEpoch and <= LatestEpoch and var seconds => Instant.FromUnixTimeSeconds(seconds),
        _ => throw new FormatException($"{MessageText.Quote(text)} is not a time in seconds since 1970"),
    };

    private int? ExitCodeOf(string[] row) => Number(row, _exitCode, "exit_code") is { } code and not ExitCodes.None ? code : null;

    private void ReadRuns(Recording recording, int job)
    {
        var (starts, ends) = (Required("startime", "starttime", "start_time"), Required("endtime", "end_time"));
        var statuses = Required("status", "statustxt");
        table.ForEachRow((row, line) =>
        {
            var name = Cell(row, job) ?? throw new FormatException("job_name is empty");
            var (start, end) = (TimeOf(Cell(row, starts)), TimeOf(Cell(row, ends)));
            var status =
                Cell(row, statuses) is { } word && IsLaterStatus(word) ? JobStatus.Running : StatusOf(Cell(row, statuses));
            if (end < start) throw new FormatException("endtime is before startime");
            if (status.HasEnded() && end is null)
                throw new FormatException($"the status is {status.AutoSysName()}, but there is no endtime");
            if ((start ?? end) is not { } began)
            {
                skipped.Add("runs that have not started", line);
                return;
            }
            var hasEnded = end is not null && !status.CountsAsRunning();
            recording.Tries.Add(new(name, Number(row, _run, "run_num") ?? 0, Number(row, _try, "ntry") ?? 0, began)
            {
                RunningAt = start,
                End = hasEnded ? end : null,
                Status = hasEnded ? status : null,
                ExitCode = hasEnded ? ExitCodeOf(row) : null,
            });
        });
    }

    private void ReadEvents(Recording recording, int job, int kinds)
    {
        var (moments, statuses) = (Required("event_time_gmt", "event_time"), Required("status", "statustxt"));
        var (queue, order, texts) = (table.Column("que_status"), table.Column("evt_num"), table.Column("text"));
        var (globals, values) = (table.Column("global_name"), table.Column("global_value"));
        var lines = new List<(long Order, RecordedLine Line)>();
        table.ForEachRow((row, line) =>
        {
            // Unprocessed, failed and cancelled events had no effect.
            if (Number(row, queue, "que_status") is not (null or 1 or 2)) return;
            var word = Cell(row, kinds) ?? throw new FormatException("the event is empty");
            var kind = Code<EventKind>(word);
            var hasStatus = kind is EventKind.ChangeStatus or EventKind.ExternalDependency;
            if (kind is null || (hasStatus && Cell(row, statuses) is { } other && IsLaterStatus(other)))
            {
                skipped.Add(
                    $"{(kind is null ? $"the event {word}" : $"the status {row[statuses]}")}, which is not replayed", line);
                return;
            }
            var text = Cell(row, globals) is { } global ? $"{global}={Cell(row, values)}" : Cell(row, texts);
            if (kind == EventKind.SetGlobal && text?.Contains('=') != true)
                throw new FormatException(
                    "SET_GLOBAL needs name=value in the column text, or the columns global_name and global_value");
            if (hasStatus && Cell(row, job) is null) throw new FormatException("job_name is empty");

            var at = TimeOf(Cell(row, moments)) ?? throw new FormatException("event_time_gmt is empty");
            lines.Add((Cell(row, order) is { } place ? WholeNumber(place) ?? 0 : 0, new(Cell(row, job), at, kind.Value)
            {
                Status = hasStatus ? StatusOf(Cell(row, statuses)) : null,
                Run = Number(row, _run, "run_num") ?? 0,
                Try = Number(row, _try, "ntry") ?? 0,
                ExitCode = ExitCodeOf(row),
                Text = text,
                IsFromEventLog = true,
            }));
        });
        recording.Lines.AddRange(lines.OrderBy(each => each.Order).Select(each => each.Line));
    }

    // Spreadsheets group digits and add empty decimals.
    [GeneratedRegex(@"^\+?(-?(?:[0-9]{1,3}(?:[,.'\s][0-9]{3})+|[0-9]+))(?:[.,]0+)?$")]
    private static partial Regex Digits();
}
