using System.CommandLine;
using System.Globalization;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Maintenance;

internal sealed class ArchiveEventsCommand : CliCommand
{
    private const int UsualBatch = 500;
    private const int LargestBatch = 100_000;
    private const int UsualTimeout = 300;
    private const int LongestTimeout = 86_400;

    private readonly Caller caller;
    private readonly Option<int?> events, runs, audit, batch, timeout;
    private readonly Option<bool> keep;
    private readonly Option<string> folder;
    private readonly FormatOption format;

    public ArchiveEventsCommand(Caller caller)
        : base(
            "archive_events", "Remove old history, and optionally copy it to files first.", "archive_events -A -n 30 -j 30 -l 90")
    {
        this.caller = caller;
        events = this.Days("-n", "events and alarms");
        runs = this.Days("-j", "job runs");
        audit = this.Days("-l", "autotrack's entries", "-1");
        keep = this.Switch("-A", "Copy the rows to a file before they are deleted.");
        folder = this.Text(
            "-d", "directory", "Where the files go; implies -A. By default archive in $AUTOUSER, or else in the home.");
        batch = this.Number("-B", "rows", $"How many rows one transaction removes; {UsualBatch} by default.", 1, LargestBatch);
        timeout = this.Number("-t", "seconds", $"How long one statement may take; {UsualTimeout} by default.", 1, LongestTimeout);
        var (address, instance) = (this.Address(), this.Instance());
        format = this.With(new FormatOption());
        SetAction(parsed => parsed.Has(events) || parsed.Has(runs) || parsed.Has(audit)
            ? caller.Use(parsed.GetValue(instance), session => Run(session, parsed), parsed.GetValue(address))
            : throw new CommandException("give the days to keep of events (-n), job runs (-j) or autotrack's entries (-l)"));
    }

    private static string UsualFolder() => Path.Combine(
        Environment.GetEnvironmentVariable("AUTOUSER") is { Length: > 0 } site ? site : InstanceHome.FromEnvironment().Folder,
        "archive");

    private int Run(Session session, ParseResult parsed)
    {
        if (parsed.GetValue(folder) is "") throw new CommandException("-d needs a directory's name");
        var target = parsed.GetValue(folder) ?? (parsed.GetValue(keep) ? UsualFolder() : null);
        var today = session.Ask(sql => InstanceRow.Read(sql).Now.InZone(Zones.OfInstance(sql)))
            .ToString("MM.dd.uuuu", CultureInfo.InvariantCulture);
        var archive = new Archive(
            session.Database, parsed.GetValue(batch) ?? UsualBatch, parsed.GetValue(timeout) ?? UsualTimeout);
        (string Name, Option<int?> Days, Func<int, KeepRows?, long> Remove)[] parts =
            [("events", events, archive.Events), ("job_runs", runs, archive.JobRuns), ("audit", audit, archive.Audit)];

        var done = new List<object>();
        foreach (var (name, flag, remove) in parts)
        {
            if (parsed.GetValue(flag) is not { } days) continue;
            using var file = target is null
                ? null
                : new ArchiveFile(target, $"archive_{name}.{session.Database.Instance}.{today}");
            var removed = remove(days, file is null ? null : file.Write);
            done.Add(new { Table = name, Removed = removed, File = file?.Path });
            if (!format.IsJson(parsed))
                caller.Output.WriteLine($"{name}: {removed} removed{(file?.Path is { } path ? $", and kept in {path}" : "")}");
        }
        if (format.IsJson(parsed)) JsonReport.WriteAll(caller.Output, done);
        return 0;
    }
}
