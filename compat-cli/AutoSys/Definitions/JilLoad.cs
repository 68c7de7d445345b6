using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>Applies JIL. It reports each statement as AutoSys does, and each problem as a compiler does.</summary>
internal sealed class JilLoad(Session session, Caller caller, bool quiet, bool verifyReferences)
{
    private AutoSysRelease? _release;
    private bool _hasHinted;

    public NameMap? Map { get; init; }

    /// <summary>Nothing is saved.</summary>
    public bool OnlyChecks { get; init; }

    /// <summary>Read after the first statements, since a load may be what creates the instance.</summary>
    private AutoSysRelease Release => _release ??= ReadRelease();

    private bool HasNumbers => Release.Has(ReleaseDifference.MessageNumbers);

    /// <summary>Returns whether there was no error.</summary>
    public bool Apply(IReadOnlyList<JilDocument> documents)
    {
        var mapped = documents.Select(document => Map?.Apply(document) ?? document).ToList();
        var statements = mapped.SelectMany(document => document.Statements).ToList();
        var loaded = statements.Count == 0 ? []
            : OnlyChecks ? session.CheckSyntax(statements)
            : session.LoadAsync(statements, verifyReferences).GetAwaiter().GetResult();
        var result = new LoadResult(documents.SelectMany(document => document.Problems), loaded);
        if (loaded.Count > 0 && (!quiet || (!result.Succeeded && HasNumbers))) Report(loaded, mapped);

        foreach (var problem in result.Problems.Where(problem => !quiet || problem.Severity == Severity.Error))
            caller.Errors.WriteLine(Printable.Line(problem.ToString()));
        if (!quiet && !_hasHinted && loaded.Count > 0 && LaterExport.Hint(statements, Release) is { } hint)
        {
            caller.Errors.WriteLine(hint);
            _hasHinted = true;
        }

        return result.Succeeded;
    }

    /// <summary>Returns the exit code, which later releases also print as their last line.</summary>
    public int Finish(bool succeeded)
    {
        var exitCode = succeeded ? 0 : 1;
        if (!(quiet && succeeded) && HasNumbers) (quiet ? caller.Errors : caller.Output).WriteLine(Messages.ExitCode(exitCode));
        return exitCode;
    }

    /// <summary>
    /// Warns of problems with the name map. Call it after all input, since a line of the map may match only the last statement.
    /// </summary>
    public void WarnOfMap()
    {
        foreach (var problem in quiet ? [] : Map?.Warnings() ?? []) caller.Errors.WriteLine(Printable.Line(problem.ToString()));
    }

    /// <summary>The changes may be saved already, so a failure to read the release must not hide their report.</summary>
    private AutoSysRelease ReadRelease()
    {
        try
        {
            return session.Query(Caller.ReleaseOf);
        }
        catch (Exception failure) when (DatabaseFailures.IsDatabaseError(failure))
        {
            return ReleaseSetting.Configured();
        }
    }

    /// <summary>When quiet, only the refused statements are reported, and as errors.</summary>
    private void Report(List<LoadedStatement> loaded, List<JilDocument> documents)
    {
        var output = quiet ? caller.Errors : caller.Output;
        var report = new JilReport(output, HasNumbers, OnlyChecks)
        {
            NextStarts = !HasNumbers || quiet || OnlyChecks ? null : session.Query(sql =>
                (JobQueries.NextStarts(sql, [.. loaded.Select(each => each.Result.Statement.Name)]), ReportSettings.Read(sql))),
        };
        report.Begin();
        foreach (var (statement, ofReading) in loaded.Zip(documents.SelectMany(JilCauses.ByStatement)))
        {
            if (!quiet || statement.Result.IsRefused) report.Write(statement, ofReading);
        }

        output.Flush();
    }
}
