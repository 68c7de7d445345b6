using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Engine.Simulation;

namespace Temporal.Jobs.Cli.Offline;

internal sealed class SimulateCommand : CliCommand
{
    private readonly Argument<string[]> _files = InputFile.JilArgument();
    private readonly Option<string> _from = TimeOption("--from", "When the files are loaded: YYYY-MM-DD hh:mm.");
    private readonly Option<string> _to = TimeOption("--to", "The last moment that is simulated.");
    private readonly Option<string> _zone = new("--timezone")
    {
        Description = "The zone of jobs that name none, and of times without an offset.",
        HelpName = "ZONE",
        DefaultValueFactory = _ => "UTC",
    };
    private readonly Option<string[]> _calendars = InputFile.CalendarsOption();
    private readonly Option<string> _script =
        new("--script") { Description = "How long jobs take, how they exit, and what operators send.", HelpName = "FILE" };
    private readonly FormatOption _format = new();

    public SimulateCommand()
        : base(
            "simulate",
            "Show what JIL files would run and when, on a virtual clock. Nothing is executed.",
            "tjobs simulate jobs.jil --from 2026-03-02 --to 2026-03-09 --timezone Europe/London",
            "tjobs simulate jobs.jil --from '2026-03-02 18:00' --to '2026-03-03 06:00' --script outage.txt --format json")
    {
        Add(_files);
        foreach (var option in (Option[])[_from, _to, _zone, _calendars, _script, _format]) Add(option);
        SetAction(Run);
    }

    private static Option<string> TimeOption(string name, string description) =>
        new(name) { Description = description, HelpName = "TIME", Required = true };

    private static Instant TimeOf(Option<string> option, ParseResult parsed, DateTimeZone zone)
    {
        try
        {
            return SimulationTime.Read(parsed.GetRequiredValue(option), zone);
        }
        catch (FormatException mistake)
        {
            throw new CommandException($"{option.Name}: {mistake.Message}");
        }
    }

    private static Script ReadScript(InputFile file, OfflineEstate estate)
    {
        // A job that the files insert and then delete is no typing error.
        var inserted = estate.Results.Select(result => result.Statement).Where(statement => statement.Subcommand == "insert_job");
        var names = estate.Jobs.Select(job => job.Name).Concat(inserted.Select(statement => statement.Name)).ToHashSet();
        var script = ScriptReader.Read(file.Text, file.Name, estate.Processor, names);
        ProblemReport.StopOnErrors(script.Problems);
        return script;
    }

    private void Run(ParseResult parsed)
    {
        var zoneName = parsed.GetRequiredValue(_zone);
        var zone = OfflineEstate.ZoneNamed(zoneName);
        var (from, to) = (TimeOf(_from, parsed, zone), TimeOf(_to, parsed, zone));
        if (to < from) throw new CommandException("--to is before --from");

        var (files, calendars) = (parsed.GetRequiredValue(_files), parsed.GetValue(_calendars) ?? []);
        InputFile.RequireOneReaderOfStdin([.. files, .. calendars, parsed.GetValue(_script)]);
        var estate = OfflineEstate.Load(files, calendars, from, new() { TimeZone = zoneName });
        estate.RequireRunnable();
        var script = parsed.GetValue(_script) is { } path ? ReadScript(InputFile.Read(path), estate) : Script.Empty;
        try
        {
            var history = new Simulator(estate.Processor, script.NewPlanner()).Run(script.Events, to);
            if (_format.IsJson(parsed)) Timeline.WriteJsonLines(history, Console.Out);
            else Timeline.WriteText(history, estate, Console.Out);
        }
        catch (SimulationException failure)
        {
            throw new CommandException(failure.Message);
        }
    }
}
