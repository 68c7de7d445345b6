using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal sealed class ArchiveEventsCommand : CliCommand
{
    public const int DefaultBatch = 500;
    public const int DefaultTimeout = 300;
    private const int MaxBatch = 100_000;
    private const int MaxTimeout = 86_400;

    private readonly Caller _caller;
    private readonly Option<int?> _events, _runs, _audit, _machines, _checkpoints, _batch, _timeout;
    private readonly Option<bool> _keep;
    private readonly Option<string> _folder, _delimiter;
    private readonly FormatOption _format;

    public ArchiveEventsCommand(Caller caller)
        : base(
            "archive_events", "Remove old history, and optionally copy it to files first.", "archive_events -A -n 30 -j 30 -l 90")
    {
        _caller = caller;
        _events = this.Days("-n", "events and alarms");
        _runs = this.Days("-j", "job runs");
        _audit = this.Days("-l", "autotrack's entries", "-1");
        _machines = this.Number("-m", "days", "Removes nothing: a deleted machine leaves no row.");
        _checkpoints = this.Number("-r", "days", "Removes nothing: no checkpoints are stored.");
        _delimiter = this.Text("-C", "character", "What goes between the files' fields; a comma by default.");
        _keep = this.Switch("-A", "Copy the rows to a file before they are deleted.");
        _folder = this.Text(
            "-d", "directory", "Where the files go; implies -A. By default archive in $AUTOUSER, or else in the home.");
        _batch = this.Number("-B", "rows", $"How many rows one transaction removes; {DefaultBatch} by default.", 1, MaxBatch);
        _timeout = this.Number("-t", "seconds", $"How long one statement may take; {DefaultTimeout} by default.", 1, MaxTimeout);
        var (address, instance) = (this.Address(), this.Instance());
        _format = this.With(new FormatOption());
        SetAction(parsed => Array.Exists([_events, _runs, _audit, _machines, _checkpoints], parsed.Has)
            ? caller.Use(parsed.GetValue(instance), session => Run(session, parsed), parsed.GetValue(address))
            : throw new CommandException("give the days to keep of events (-n), job runs (-j) or autotrack's entries (-l)"));
    }

    private static char Delimiter(string? given) => given switch
    {
        null => ',',
        [var only and not ('"' or '\r' or '\n')] => only,
        _ => throw new CommandException("-C takes one character, and neither a quote nor a line break"),
    };

    private int Run(Session session, ParseResult parsed)
    {
        if (parsed.GetValue(_folder) is "") throw new CommandException("-d needs a directory's name");
        var target = parsed.GetValue(_folder) ?? (parsed.GetValue(_keep) ? ArchiveFolder.Default() : null);
        var (suffix, delimiter) = (ArchiveFolder.Suffix(session), Delimiter(parsed.GetValue(_delimiter)));
        var archive = new Archive(
            session.Database, parsed.GetValue(_batch) ?? DefaultBatch, parsed.GetValue(_timeout) ?? DefaultTimeout);
        (string Name, Option<int?> Days, Func<int, KeepRows?, long> Remove)[] parts =
        [
            ("events", _events, archive.Events), ("job_runs", _runs, archive.JobRuns), ("audit", _audit, archive.Audit),
            ("machines", _machines, (_, _) => 0), ("checkpoints", _checkpoints, (_, _) => 0),
        ];

        var done = new List<object>();
        foreach (var (name, flag, remove) in parts)
        {
            if (parsed.GetValue(flag) is not { } days) continue;
            using var file = target is null
                ? null
                : new ArchiveFile(target, $"archive_{name}.{suffix}") { Delimiter = delimiter };
            var removed = remove(days, file is null ? null : file.Write);
            done.Add(new { Table = name, Removed = removed, File = file?.Path });
            if (!_format.IsJson(parsed))
                _caller.Output.WriteLine($"{name}: {removed} removed{(file?.Path is { } path ? $", and kept in {path}" : "")}");
        }
        if (_format.IsJson(parsed)) JsonReport.WriteAll(_caller.Output, done);
        return 0;
    }
}
