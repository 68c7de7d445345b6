using System.CommandLine;
using Temporal.Jobs.Cli.Offline;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Cli.Cron;

internal sealed class Cron2jilCommand : CliCommand
{
    private readonly Option<string> crontab, folder, include, machine, prefix;
    private readonly Option<bool> system, force;

    public Cron2jilCommand()
        : base(
            "cron2jil", "Translate a crontab into JIL and calendar files.",
            "cron2jil -f daily", "crontab -l | cron2jil -f - -d jobs -m etl1 -p AUTO", "cron2jil -f /etc/crontab --system")
    {
        crontab = this.Text("-f", "crontab", "The crontab; - is standard input.");
        crontab.Required = true;
        folder = this.Text("-d", "folder", "Where the .jil and .cal files go; the current folder by default.");
        include = this.Text("-i", "file", "JIL to put in every file, such as default attributes.");
        machine = this.Text("-m", "machine", "The jobs' machine; localhost by default.");
        prefix = this.Text("-p", "prefix", "Text to put before each job's name.");
        system = this.Switch("--system", "Each entry names a user before its command, as in /etc/crontab.");
        force = this.Switch("--force", "Replace files that exist.");
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var translation = new Translation(parsed.GetValue(prefix) ?? "", parsed.GetValue(machine));
        if (translation.Prefix is { Length: > 0 } start && !Values.IsName(start))
            throw new CommandException(
                $"-p {Wording.Quote(start)} cannot begin a job's name, which has letters, digits and _ . - # @");

        var file = InputFile.Read(parsed.GetRequiredValue(crontab));
        var table = new Crontab(file.Text, file.Name, parsed.GetValue(system));
        List<Problem> problems = [];
        if (parsed.GetValue(include) is { } path) translation = translation.Including(InputFile.Read(path).Text, path, problems);
        var jobs = table.Entries.ConvertAll(translation.Translate);
        problems.AddRange(table.Problems.Concat(jobs.SelectMany(job => job.Problems)).OrderBy(problem => problem.Position.Line));
        ProblemReport.StopOnErrors(problems);
        if (jobs.Count == 0) throw new CommandException($"{file.Name} has no entries");

        Write(jobs, parsed.GetValue(folder) ?? "", parsed.GetValue(force));
        return 0;
    }

    private static void Write(List<TranslatedEntry> jobs, string folder, bool replace)
    {
        var files = jobs
            .SelectMany(job => new[] { (Name: $"{job.Name}.cal", Text: job.Calendar), (Name: $"{job.Name}.jil", Text: job.Jil) })
            .Where(file => file.Text is not null)
            .Select(file => (Path: Path.Combine(folder, file.Name), file.Text))
            .ToList();
        if (!replace && files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } taken)
            throw new CommandException($"{taken} exists, so nothing was written; choose another -d or -p, or give --force");

        if (folder.Length > 0) Directory.CreateDirectory(folder);
        foreach (var (path, text) in files)
        {
            File.WriteAllText(path, text);
            Console.WriteLine(path);
        }
    }
}
