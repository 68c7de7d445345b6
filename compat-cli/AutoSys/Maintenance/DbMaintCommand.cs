using System.CommandLine;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal sealed class DbMaintCommand : CliCommand
{
    private const int DefaultDays = 7;

    public DbMaintCommand(Caller caller)
        : base("DBMaint", "Run dbstatistics, archive_events and archive_jobs, keeping a week of history.", "DBMaint")
    {
        var days = this.Days("--days", "rows");
        SetAction(parsed => Run(caller, $"{parsed.GetValue(days) ?? DefaultDays}"));
    }

    /// <summary>A step runs even if the one before failed, so that one fault does not let the database fill.</summary>
    private static int Run(Caller caller, string days)
    {
        using var report = new StringWriter();
        var failed = RunStep(each => new DbstatisticsCommand(each))
            | RunStep(each => new ArchiveEventsCommand(each), "-A", "-n", days, "-j", days, "-l", days)
            | RunStep(each => new ArchiveJobsCommand(each), "-A", "-j", days);
        Save(report.ToString());
        return failed ? 1 : 0;

        bool RunStep(Func<Caller, Command> create, params string[] arguments)
        {
            using StringWriter output = new(), errors = new();
            var command = create(caller with { Output = output, Errors = errors });
            try
            {
                return CommandRunner.Invoke(CommandRunner.Parse(command, arguments)) != 0;
            }
            catch (Exception failure)
            {
                return ErrorText.Report(command.Name, failure, errors) != 0;
            }
            finally
            {
                caller.Output.Write(output);
                caller.Output.Flush();
                caller.Errors.Write(errors);
                report.Write($"{output}{errors}");
            }
        }
    }

    /// <summary>By a rename, since other users may write in that folder and could leave a link under the name.</summary>
    private static void Save(string report)
    {
        var autoUser = Environment.GetEnvironmentVariable("AUTOUSER") is { Length: > 0 } given
            ? given
            : InstanceHome.FromEnvironment().AutoUserFolder;
        var path = Path.Combine(autoUser, "out", "DBMaint.out");
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using (var file = new StreamWriter(new FileStream(draft, FileMode.CreateNew))) file.Write(report);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            if (File.Exists(draft)) File.Delete(draft);
            throw new CommandException($"cannot write {path}: {error.Message}");
        }
    }
}
