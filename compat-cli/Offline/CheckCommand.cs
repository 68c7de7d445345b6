using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Cli.Offline;

internal sealed class CheckCommand : CliCommand
{
    private readonly Argument<string[]> _files = InputFile.JilArgument();
    private readonly Option<string[]> _calendars = InputFile.CalendarsOption();
    private readonly FormatOption _format = new();

    public CheckCommand()
        : base(
            "check",
            "Find the errors in JIL files, without an instance.",
            "tjobs check examples/nightly.jil",
            "tjobs check jobs/*.jil --calendars calendars.txt --format json")
    {
        Add(_files);
        Add(_calendars);
        Add(_format);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var now = SystemClock.Instance.GetCurrentInstant();
        var estate = OfflineEstate.Load(parsed.GetRequiredValue(_files), parsed.GetValue(_calendars), now);
        if (_format.IsJson(parsed)) JsonOutput.Write(json => ProblemReport.WriteJson(json, estate.Jobs.Count, estate.Problems));
        else ProblemReport.WriteText(estate.Jobs.Count, estate.Problems);
        return ProblemReport.Errors(estate.Problems) > 0 ? 1 : 0;
    }
}
