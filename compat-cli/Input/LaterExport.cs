using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>Recognises JIL that AutoSys 11.3 or later exported, since it also loads under the rules of 4.5.</summary>
internal static class LaterExport
{
    /// <summary>Exports have these on every job, even at their defaults.</summary>
    private static readonly string[] AlwaysExported = ["owner", "date_conditions", "alarm_if_fail"];

    /// <summary>The line to print on stderr, or null if the release suits the statements.</summary>
    public static string? Hint(IEnumerable<JilStatement> statements, AutoSysRelease release) =>
        release == AutoSysRelease.R4 && statements.Any(IsLater)
            ? "note: this JIL looks like an export of AutoSys 11.3 or later, whose rules differ from the default, 4.5; "
                + $"set {Releases.SettingKey}=12 (or 11.3, or 24) in config, or give --release to an offline command"
            : null;

    /// <summary>Release 4.5 writes a job's type as one letter, and has no <c>alarm_if_terminated</c>.</summary>
    private static bool IsLater(JilStatement statement) => statement.Subcommand is "insert_job" or "update_job"
        && (Has(statement, "alarm_if_terminated")
            || (statement.Pairs.Any(pair => pair is { Name: "job_type", Value.Length: > 1 })
                && Array.TrueForAll(AlwaysExported, name => Has(statement, name))));

    private static bool Has(JilStatement statement, string attribute) => statement.Pairs.Any(pair => pair.Name == attribute);
}
