using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Cli.AutoSys.Cron;

internal sealed class Cron2jilCommand : CliCommand
{
    private readonly Option<string> _crontab, _folder, _include, _machine, _prefix;
    private readonly Option<bool> _system, _force;

    public Cron2jilCommand()
        : base(
            "cron2jil", "Translate a crontab into JIL and calendar files.",
            "cron2jil -f daily", "crontab -l | cron2jil -f - -d jobs -m etl1 -p AUTO", "cron2jil -f /etc/crontab --system")
    {
        _crontab = this.Text("-f", "crontab", "The crontab; - is standard input.");
        _crontab.Required = true;
        _folder = this.Text("-d", "folder", "Where the .jil and .cal files go; the current folder by default.");
        _include = this.Text("-i", "file", "JIL to put in every file, such as default attributes.");
        _machine = this.Text("-m", "machine", "The jobs' machine; localhost by default.");
        _prefix = this.Text("-p", "prefix", "Text to put before each job's name.");
        _system = this.Switch("--system", "Each entry names a user before its command, as in /etc/crontab.");
        _force = this.Switch("--force", "Replace files that exist.");
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var translation = new Translation(parsed.GetValue(_prefix) ?? "", parsed.GetValue(_machine));
        if (translation.Prefix is { Length: > 0 } start && !Values.IsName(start))
            throw new CommandException(
                $"-p {MessageText.Quote(start)} cannot begin a job's name, which has letters, digits and _ . - # @");

        var file = InputFile.Read(parsed.GetRequiredValue(_crontab));
        var table = new Crontab(file.Text, file.Name, parsed.GetValue(_system));
        List<Problem> problems = [];
        if (parsed.GetValue(_include) is { } path) translation = translation.Including(InputFile.Read(path).Text, path, problems);
        var jobs = table.Entries.ConvertAll(translation.Translate);
        problems.AddRange(table.Problems.Concat(jobs.SelectMany(job => job.Problems)).OrderBy(problem => problem.Position.Line));
        ProblemReport.StopOnErrors(problems);
        if (jobs.Count == 0) throw new CommandException($"{file.Name} has no entries");

        Write(jobs, parsed.GetValue(_folder) ?? "", parsed.GetValue(_force));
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
