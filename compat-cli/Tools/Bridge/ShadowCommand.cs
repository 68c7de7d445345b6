using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Tools.Bridge;

internal sealed class ShadowCommand : CliCommand
{
    private const int DefaultLimit = 50;

    public ShadowCommand(Caller caller)
        : base(
            "shadow",
            "Show for each application what has moved, and where AutoSys's starts differed from ours. Exits 1 if any did.",
            "tjobs shadow", "tjobs shadow -I PAYROLL --format json")
    {
        var application = this.Text("-I", "APPLICATION", "Only this application.");
        var limit = this.Number("--limit", "COUNT", $"How many of the latest differences to list; {DefaultLimit} by default.");
        var format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(null, session => session.Read(sql =>
        {
            var name = parsed.GetValue(application);
            var progress = ShadowQueries.Progress(sql).FindAll(each => name is null || each.Application == name);
            if (progress.Count == 0)
            {
                throw new CommandException(name is null
                    ? "no bridge has copied any job; 'tjobs bridge --autosys DIR' starts one"
                    : $"the bridge knows no application {MessageText.Quote(name)}");
            }

            var differences = ShadowQueries.Differences(sql, name, parsed.GetValue(limit) ?? DefaultLimit);
            if (format.IsJson(parsed))
                JsonReport.WriteOne(caller.Output, new { Applications = progress, Differences = differences });
            else WriteText(caller.Output, progress, differences, Zones.OfInstance(sql));
            return progress.Exists(each => each.Differences > 0) ? 1 : 0;
        })));
    }

    private static void WriteText(
        TextWriter output, List<ApplicationProgress> progress, List<ShadowDifference> differences, DateTimeZone zone)
    {
        new Table(output, asJson: false).Write(
            progress,
            '_',
            new("Application", 24, row => row.Application is "" ? "(none)" : row.Application),
            new("In AutoSys", 0, row => row.InAutoSys),
            new("Moving", 0, row => row.Moving),
            new("Moved", 0, row => row.Moved),
            new("Days", 0, row => row.Days),
            new("As expected", 0, row => row.Agreed),
            new("Differences", 0, row => row.Differences));
        foreach (var each in differences)
        {
            output.WriteLine();
            output.WriteLine(Printable.Line($"{each.Kind,-8} {each.Job}  at {each.At.ToText(zone)}"));
            output.WriteLine(Printable.Line($"         {each.Cause}"));
        }
    }
}
