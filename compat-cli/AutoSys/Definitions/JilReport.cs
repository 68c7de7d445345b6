using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>AutoSys's report on each statement, in the words of 4.5 or with the numbers of later releases.</summary>
internal sealed class JilReport(TextWriter output, bool hasNumbers, bool onlyChecks)
{
    private static readonly string Rule = new('_', 56);

    /// <summary>The jobs' next start times, which only the numbered report shows.</summary>
    public (Dictionary<string, Instant> Times, ReportSettings Settings)? NextStarts { get; init; }

    public void Begin() => output.WriteLine(Rule);

    /// <summary><paramref name="ofReading"/> are the statement's problems that the JIL reader found.</summary>
    public void Write(LoadedStatement loaded, IEnumerable<Problem> ofReading)
    {
        var (statement, isRefused) = (loaded.Result.Statement, loaded.Result.IsRefused);
        var (action, noun) = Heading(statement.Subcommand);
        if (hasNumbers) WriteLine(Messages.Applying($"{action} {noun.ToLowerInvariant()}".TrimEnd(), statement.Name));
        else WriteLine($"{$"{action} {noun}".TrimEnd()}: {statement.Name}");
        if (loaded.UndefinedJobs.Count > 0)
        {
            output.WriteLine("*** WARNING: The Following Jobs are referenced in the ***");
            output.WriteLine("Conditions for this Job, YET are not defined!");
            foreach (var (index, job) in loaded.UndefinedJobs.Index()) WriteLine($"{index + 1}) {job}");
        }

        if (!isRefused && statement.Subcommand is "insert_job" or "update_job" or "override_job"
            && NextStarts is var (times, settings) && times.TryGetValue(statement.Name, out var next))
            WriteLine(Messages.Scheduled(statement.Name, settings.Time(next)));

        foreach (var problem in hasNumbers ? ofReading.Concat(loaded.Result.Problems) : [])
        {
            if (JilCauses.Of(problem, statement, noun) is { } cause) WriteLine(cause);
            else if (problem.Severity == Severity.Error) WriteLine(problem.Message);
        }

        WriteLine((onlyChecks, isRefused) switch
        {
            (true, true) => Messages.SyntaxFailed.Shown(hasNumbers),
            (true, false) => "JIL syntax check passed; nothing was saved.",
            (false, true) => hasNumbers ? $"{Messages.NotChanged}" : "Database Change WAS NOT Successful.",
            (false, false) => Messages.Changed.Shown(hasNumbers),
        });
        output.WriteLine(Rule);
    }

    private (string Action, string Noun) Heading(string subcommand)
    {
        var (verb, noun) = subcommand.Split('_', 2) is [var first, var second] ? (first, second) : (subcommand, "");
        var action = verb switch
        {
            "delete" => "Deleting",
            "override" => "Overriding",
            "rename" => "Renaming",
            _ => hasNumbers ? "Inserting/Updating" : "Insert/Updating",
        };
        return (action, noun switch
        {
            "xinst" => "External Instance",
            "monbro" => "Monitor/Report",
            "job_type" => "Job Type",
            "connectionprofile" => "Connection Profile",
            [var initial, .. var rest] => $"{char.ToUpperInvariant(initial)}{rest}",
            _ => "",
        });
    }

    private void WriteLine(object line) => output.WriteLine(Printable.Line($"{line}"));
}
