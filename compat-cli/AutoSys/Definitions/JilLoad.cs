using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>Applies JIL. It reports each statement as AutoSys does, and each problem as a compiler does.</summary>
internal sealed class JilLoad(Session session, Caller caller, bool quiet, bool verifyReferences)
{
    private static readonly string Rule = new('_', 56);

    public NameMap? Map { get; init; }

    /// <summary>Returns whether there was no error.</summary>
    public bool Apply(IReadOnlyList<JilDocument> documents)
    {
        var statements = documents.SelectMany(document => (Map?.Apply(document) ?? document).Statements).ToList();
        var loaded = statements.Count == 0 ? [] : session.LoadAsync(statements, verifyReferences).GetAwaiter().GetResult();
        if (!quiet && loaded.Count > 0)
        {
            caller.Output.WriteLine(Rule);
            loaded.ForEach(Report);
            caller.Output.Flush();
        }

        var result = new LoadResult(documents.SelectMany(document => document.Problems), loaded);
        foreach (var problem in result.Problems.Where(problem => !quiet || problem.Severity == Severity.Error))
            caller.Errors.WriteLine(Printable.Line(problem.ToString()));
        return result.Succeeded;
    }

    /// <summary>
    /// Warns of problems with the name map. Call it after all input, since a line of the map may match only the last statement.
    /// </summary>
    public void WarnOfMap()
    {
        foreach (var problem in quiet ? [] : Map?.Warnings() ?? []) caller.Errors.WriteLine(Printable.Line(problem.ToString()));
    }

    private static string Heading(string subcommand)
    {
        var (verb, noun) = subcommand.Split('_', 2) is [var first, var second] ? (first, second) : (subcommand, "");
        var action = verb switch
        {
            "delete" => "Deleting",
            "override" => "Overriding",
            "rename" => "Renaming",
            _ => "Insert/Updating",
        };
        return noun switch
        {
            "xinst" => $"{action} External Instance",
            "monbro" => $"{action} Monitor/Report",
            [var initial, .. var rest] => $"{action} {char.ToUpperInvariant(initial)}{rest}",
            _ => action,
        };
    }

    private void Report(LoadedStatement loaded)
    {
        var (output, statement) = (caller.Output, loaded.Result.Statement);
        output.WriteLine($"{Heading(statement.Subcommand)}: {Printable.Line(statement.Name)}");
        if (loaded.UndefinedJobs.Count > 0)
        {
            output.WriteLine("*** WARNING: The Following Jobs are referenced in the ***");
            output.WriteLine("Conditions for this Job, YET are not defined!");
            foreach (var (index, job) in loaded.UndefinedJobs.Index()) output.WriteLine($"{index + 1}) {Printable.Line(job)}");
        }
        output.WriteLine(loaded.Result.IsRefused ? "Database Change WAS NOT Successful." : "Database Change WAS Successful!");
        output.WriteLine(Rule);
    }
}
