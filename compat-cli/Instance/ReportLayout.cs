using System.Globalization;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>
/// The columns of <c>autorep -J</c>: those of AutoSys r11 and later, or the narrow ones of 4.5. Scripts rely on their positions.
/// </summary>
internal sealed record ReportLayout(bool IsNarrow = false)
{
    public const string Key = "ReportLayout";

    private const int FullName = 64;
    private const int ShortName = 28;

    /// <summary>Keeps long names whole in the narrow layout.</summary>
    public bool IsWide { get; init; }

    /// <summary>Cuts names, and narrows the detail lines, in either layout.</summary>
    public bool CutsNames { get; init; }

    public DateFormat Dates { get; init; } = DateFormat.Default;

    private int NameWidth => CutsNames || (IsNarrow && !IsWide) ? ShortName : FullName;

    public static ReportLayout Read(InstanceHome home) => Of(SettingsFile.Read(home.ConfigFile).Find(Key));

    public static ReportLayout Of(Setting? setting) => setting?.Value switch
    {
        null or "11" or "r11" => new(),
        "4.5" => new(IsNarrow: true),
        _ => throw setting.Mistake($"must be r11 or 4.5, not '{setting.Value}'"),
    };

    public static string Time(Instant time, DateTimeZone zone, string pattern = "MM/dd/yyyy HH:mm:ss") =>
        time.InZone(zone).ToDateTimeUnspecified().ToString(pattern, CultureInfo.InvariantCulture);

    public string Header() => IsNarrow
        ? $"\n{Row("Job Name", "Last Start", "Last End", "ST", "Run", "Pri/Xit")}\n{Rule(17, 2, 7)}"
        : $"\n{Row("Job Name", "Last Start", "Last End", "ST/Ex", "Run/Ntry", "Pri/Xit")}\n{Rule(20, 5, 8)}";

    /// <summary>With <paramref name="showsMode"/>, no-exec stands beside the status instead of in its place.</summary>
    public string Row(JobSummary job, DateTimeZone zone, bool showsMode = false)
    {
        var (run, mode) = showsMode && job.BesideNoExec is { } own ? (own, "/NE") : (job.Run, "");
        var name = new string(' ', job.Place.Depth) + Printable.Line(job.Name);
        var last = run.Status == JobStatus.QueueWait ? job.Priority
            : run.ExitCode is ExitCodes.None || (IsNarrow && run.ExitCode == 0) ? null
            : run.ExitCode;
        return Row(
            NameWidth == ShortName && name.Length > ShortName ? name[..ShortName] : name,
            Cell(run.Start), Cell(run.End), Abbreviation(run.Status) + mode, $"{run.Run}/{run.Try}", $"{last}");

        string Cell(Instant? time) =>
            time is not { } known ? "-----" : Dates.Write(known.InZone(zone).LocalDateTime, IsNarrow ? "HH:mm" : "HH:mm:ss");
    }

    public string DetailHeader() => IsNarrow || CutsNames
        ? "\n  Status/[Event]  Time                 Ntry ES  ProcessTime           Machine"
            + "\n  --------------  --------------------- --  --  --------------------- -------"
        : "\n  Status/[Event]                Time                 Ntry ES  ProcessTime           Machine"
            + "\n  ----------------------------  --------------------- --  --  --------------------- -------";

    public string DetailRow(string what, string time, int tryNumber, string state, string? processed, string? machine) =>
        $"  {what.PadRight(IsNarrow || CutsNames ? 15 : 29)} {time,-21}{tryNumber,3}  {state}  {processed,-21} {machine}"
            .TrimEnd();

    public static string Abbreviation(JobStatus status) => status switch
    {
        JobStatus.OnHold => "OH",
        JobStatus.OnIce => "OI",
        JobStatus.OnNoExec => "NE",
        JobStatus.ResourceWait => "RW",
        _ => status.AutoSysName()[..2],
    };

    private string Rule(int time, int status, int run) =>
        string.Join(' ', new[] { NameWidth, time, time, status, run, 7 }.Select(width => new string('_', width)));

    private string Row(string name, string start, string end, string status, string run, string last) => IsNarrow
        ? $"{name.PadRight(NameWidth)} {start,-17} {end,-17} {status,-2} {run,-7} {last}"
        : $"{name.PadRight(NameWidth)} {start,-20} {end,-20} {status,-5} {run,-8} {last}";
}
