using System.CommandLine;
using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal sealed class ArchiveJobsCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Option<int?> _days;
    private readonly Option<bool> _keep;
    private readonly Option<string> _folder;
    private readonly FormatOption _format;

    public ArchiveJobsCommand(Caller caller)
        : base(
            "archive_jobs", "Remove the old definitions of changed and deleted jobs that no history uses.",
            "archive_jobs -j 7 -A")
    {
        _caller = caller;
        _days = this.Days("-j", "replaced and deleted definitions");
        _keep = this.Switch("-A", "Copy them to a file of JIL before they are deleted.");
        _folder = this.Text(
            "-d", "directory", "Where the file goes; implies -A. By default archive in $AUTOUSER, or else in the home.");
        var instance = this.Instance();
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            Check(parsed);
            return caller.Use(parsed.GetValue(instance), session => Run(session, parsed));
        });
    }

    public override void Check(ParseResult parsed)
    {
        if (!parsed.Has(_days)) throw new CommandException("give the days to keep of old definitions (-j)");
        if (parsed.GetValue(_folder) is "") throw new CommandException("-d needs a directory's name");
    }

    private static string Jil(IReadOnlyList<JobVersion> versions)
    {
        using var text = new StringWriter();
        foreach (var version in versions)
        {
            JilWriter.WriteJob(text, version.Name, version.Attributes, depth: 0);
            var by = version.SavedBy is { } user ? $" by {Printable.Line(user).Replace('*', '?')}" : "";
            var fate = version.IsDeleted ? "deleted" : "replaced";
            text.Write($"/* Saved {Time(version.SavedAt)}{by}, {fate} {Time(version.EndedAt)}. */\n");
        }

        return text.ToString();

        static string Time(Instant time) => InstantPattern.General.Format(time);
    }

    private int Run(Session session, ParseResult parsed)
    {
        var target = parsed.GetValue(_folder) ?? (parsed.GetValue(_keep) ? ArchiveFolder.Default() : null);
        using var file = target is null ? null : new ArchiveFile(target, $"archive_jobs.{ArchiveFolder.Suffix(session)}");
        var removed = new Archive(session.Database, ArchiveEventsCommand.DefaultBatch, ArchiveEventsCommand.DefaultTimeout)
            .JobVersions(parsed.GetValue(_days)!.Value, file is null ? null : versions => file.WriteText(Jil(versions)));
        if (_format.IsJson(parsed)) JsonReport.WriteOne(_caller.Output, new { Removed = removed, File = file?.Path });
        else _caller.Output.WriteLine($"jobs: {removed} removed{(file?.Path is { } path ? $", and kept in {path}" : "")}");
        return 0;
    }
}
