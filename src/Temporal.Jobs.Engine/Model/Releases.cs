using System.Text.Json.Serialization;

namespace Temporal.Jobs.Engine.Model;

/// <summary>The release of AutoSys that an instance behaves as, oldest first. The names are stored.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<AutoSysRelease>))]
internal enum AutoSysRelease
{
    [JsonStringEnumMemberName("4.5")] R4,
    [JsonStringEnumMemberName("11.3")] R11,
    [JsonStringEnumMemberName("12")] R12,
    [JsonStringEnumMemberName("24")] R24,
}

/// <summary>Something that later releases do differently from 4.5. The manual's page on releases has a row for each.</summary>
internal enum ReleaseDifference
{
    /// <summary>A job that leaves a queue has its starting conditions tested again.</summary>
    QueuedJobRetest,

    /// <summary>/etc/auto.profile, <c>envvars</c> and the job's profile all apply, in that order.</summary>
    ProfileChain,

    /// <summary><c>notrunning()</c> of a job that is not defined is true.</summary>
    UndefinedJobNotRunning,

    /// <summary>A waiting job blocks every lower priority, and not only those of later bands.</summary>
    StrictPriority,

    /// <summary>A member that is inserted into a running box joins that run.</summary>
    InsertedMemberJoinsRun,

    /// <summary>TERMINATED raises JOBTERMINATED instead of JOBFAILURE.</summary>
    TerminatedAlarm,

    /// <summary>A file watcher with no minimum size ends at once if its file is already there.</summary>
    WatcherEndsAtOnce,

    /// <summary>CHANGE_STATUS on an iced job is refused.</summary>
    IcedJobKeepsStatus,

    /// <summary>No-exec is shown beside the status instead of in its place.</summary>
    NoExecBesideStatus,

    /// <summary>The commands' messages have the vendor's numbers and wording.</summary>
    MessageNumbers,

    /// <summary>Reports have the later columns and layouts.</summary>
    ReportLayouts,

    /// <summary>The commands have the later exit codes.</summary>
    ExitCodes,

    /// <summary>The SQL views have the later rows and values.</summary>
    SqlValues,

    /// <summary><c>autocal_asc -I</c> replaces a calendar that exists only with <c>-F</c>.</summary>
    ImportKeepsCalendars,

    /// <summary><c>autocal_asc</c> without flags shows a numbered menu at a terminal.</summary>
    CalendarMenu,

    /// <summary>An update cannot set a job's <c>status</c>, or change the type of a job or a machine.</summary>
    UpdateLimits,
}

/// <summary>Which release has which difference. Code asks for a difference, and never compares releases.</summary>
internal static class Releases
{
    public const string SettingKey = "AutoSysRelease";
    public const string Choices = "4.5, 11.3, 12 or 24";

    /// <summary>The first release that has the difference.</summary>
    public static AutoSysRelease Since(ReleaseDifference difference) => difference switch
    {
        ReleaseDifference.QueuedJobRetest => AutoSysRelease.R11,
        ReleaseDifference.ProfileChain => AutoSysRelease.R11,
        ReleaseDifference.UndefinedJobNotRunning => AutoSysRelease.R11,
        ReleaseDifference.StrictPriority => AutoSysRelease.R11,
        ReleaseDifference.InsertedMemberJoinsRun => AutoSysRelease.R11,
        ReleaseDifference.TerminatedAlarm => AutoSysRelease.R11,
        ReleaseDifference.WatcherEndsAtOnce => AutoSysRelease.R11,
        ReleaseDifference.IcedJobKeepsStatus => AutoSysRelease.R11,
        ReleaseDifference.NoExecBesideStatus => AutoSysRelease.R11,
        ReleaseDifference.MessageNumbers => AutoSysRelease.R11,
        ReleaseDifference.ReportLayouts => AutoSysRelease.R11,
        ReleaseDifference.ExitCodes => AutoSysRelease.R11,
        ReleaseDifference.SqlValues => AutoSysRelease.R11,
        ReleaseDifference.ImportKeepsCalendars => AutoSysRelease.R11,
        ReleaseDifference.CalendarMenu => AutoSysRelease.R11,
        ReleaseDifference.UpdateLimits => AutoSysRelease.R11,
        _ => throw new ArgumentOutOfRangeException(nameof(difference)),
    };

    public static bool Has(this AutoSysRelease release, ReleaseDifference difference) => release >= Since(difference);

    /// <summary>Also takes a release as sites name it, such as r11.3.6 or 12.1. Null if it is none of ours.</summary>
    public static AutoSysRelease? Parse(string text)
    {
        var parts = (text.StartsWith('r') || text.StartsWith('R') ? text[1..] : text).Split('.');
        return !Array.TrueForAll(parts, part => part.Length > 0 && part.All(char.IsAsciiDigit)) ? null : parts switch
        {
            ["4", "5", ..] => AutoSysRelease.R4,
            ["11", "3", ..] => AutoSysRelease.R11,
            ["12", ..] => AutoSysRelease.R12,
            ["24", ..] => AutoSysRelease.R24,
            _ => null,
        };
    }
}
