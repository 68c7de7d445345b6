using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.Tools.Check;

internal sealed class ParseCommand : CliCommand
{
    public ParseCommand()
        : base("parse", "Print the statements of JIL files as JSON.", "tjobs parse examples/nightly.jil | jq '.[].name'")
    {
        var files = InputFile.JilArgument();
        Add(files);
        Add(new Option<string>("--format") { Hidden = true }.AcceptOnlyFromAmong("json"));
        SetAction(parsed =>
        {
            var documents = parsed.GetRequiredValue(files).Select(path => InputFile.Read(path).AsWrittenJil()).ToList();
            var accepted = documents.SelectMany(document => document.Statements).Where(statement => !statement.IsRefused);
            JsonOutput.Write(json => StatementJson.Write(json, accepted));
            ProblemReport.StopOnErrors(documents.SelectMany(document => document.Problems));
        });
    }
}
