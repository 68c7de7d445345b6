using System.Text.RegularExpressions;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>A problem with what to do about it, and the job whose statement it is in.</summary>
internal sealed record LintFinding(Problem Problem, string Fix, string? Job);

/// <summary>Combines the problems of reading and loading files with the lints of the resulting estate.</summary>
internal static partial class LintFindings
{
    /// <summary>The estate must hold only what <paramref name="results"/> and calendar files gave it.</summary>
    public static List<LintFinding> Of(
        Processor processor, IReadOnlyList<StatementResult> results, IReadOnlyList<Problem> problems,
        Func<string, string?>? readProfile = null)
    {
        var statementsIn = results.Select(result => result.Statement).GroupBy(statement => statement.Position.File)
            .ToDictionary(file => file.Key, file => file.OrderBy(statement => Place(statement.Position)).ToList());
        var nearNames = problems.Select(UndefinedIn).OfType<(string Noun, string Name)>().Distinct()
            .GroupBy(each => each.Noun, each => each.Name)
            .ToDictionary(names => names.Key, names => NearNames.Match([.. names], Defined(processor.Estate, names.Key)));
        var sources = SourcesByJob(results);
        var lints = Linter.Check(processor, readProfile);

        // For these jobs the lint repeats no-next-start and also names the calendar, so only the lint is kept.
        var runOut = lints.Where(lint => lint.Code == "calendar-runs-out").Select(lint => (string?)lint.Job.Name).ToHashSet();
        return
        [
            .. problems.Select(problem => new LintFinding(problem, FixFor(problem), JobAt(problem.Position)))
                .Where(finding => finding.Problem.Code != "no-next-start" || !runOut.Contains(finding.Job)),
            .. lints.Select(lint => new LintFinding(
                new(Severity.Warning, PositionOf(lint), lint.Code, lint.Message), Advice.For(lint.Code).Fix, lint.Job.Name)),
        ];

        string FixFor(Problem problem) =>
            UndefinedIn(problem) is var (noun, name) && nearNames[noun].TryGetValue(name, out var near)
                ? $"if you meant '{near}', write that; otherwise {Advice.For(problem.Code).Fix}"
                : Suggestion().Match(problem.Message) is { Success: true } meant ? $"write {meant.Groups[1]}"
                : Advice.For(problem.Code).Fix;

        string? JobAt(SourcePosition position) =>
            statementsIn.TryGetValue(position.File, out var all) && LastFrom(all, position) is { Name: not "" } at && IsOnJob(at)
                ? at.Name
                : null;

        SourcePosition PositionOf(Lint lint) => sources[lint.Job.Name].SelectMany(statement => statement.Pairs)
            .LastOrDefault(pair => pair.Name == lint.Attribute)?.Position ?? sources[lint.Job.Name][0].Position;
    }

    private static (int, int) Place(SourcePosition position) => (position.Line, position.Column);

    private static bool IsOnJob(JilStatement statement) => statement.Subcommand.EndsWith("_job", StringComparison.Ordinal);

    private static JilStatement? LastFrom(List<JilStatement> statements, SourcePosition position)
    {
        var index = statements.BinarySearch(
            new("", "", position, []), Comparer<JilStatement>.Create((a, b) => Place(a.Position).CompareTo(Place(b.Position))));
        return statements.ElementAtOrDefault(index >= 0 ? index : ~index - 1);
    }

    private static Dictionary<string, List<JilStatement>> SourcesByJob(IReadOnlyList<StatementResult> results)
    {
        var sources = new Dictionary<string, List<JilStatement>>();
        foreach (var statement in results.Where(result => !result.IsRefused && !result.IsRepeat).Select(each => each.Statement))
        {
            var earlier = sources.GetValueOrDefault(statement.Name);
            if (statement.Subcommand == "insert_job") sources[statement.Name] = [statement];
            else if (statement.Subcommand == "update_job") earlier?.Add(statement);
            else if (statement.Subcommand == "rename_job" && earlier is not null) sources[statement.Pairs[^1].Value] = earlier;
        }
        return sources;
    }

    private static (string Noun, string Name)? UndefinedIn(Problem problem) =>
        problem.Code.StartsWith("undefined-", StringComparison.Ordinal)
            && Undefined().Match(problem.Message) is { Success: true } match
            ? (match.Groups["noun"].Value, match.Groups["name"].Value)
            : null;

    private static IEnumerable<string> Defined(Estate estate, string noun) => noun switch
    {
        "machine" => NamesIn(estate.Machines),
        "resource" => NamesIn(estate.Resources),
        "calendar" => NamesIn(estate.Calendars).Concat(NamesIn(estate.Cycles)),
        _ => estate.Jobs.All().Where(job => noun == "job" || job.IsBox).Select(job => job.Name),
    };

    private static IEnumerable<string> NamesIn<T>(TrackedCache<T> cache) where T : class =>
        cache.Changes.Where(change => change.Value is not null).Select(change => change.Name);

    [GeneratedRegex(@"\bthe (?<noun>job|box|machine|resource|calendar) (?<name>[^\s,]+)(?:, which)? is not defined")]
    private static partial Regex Undefined();

    [GeneratedRegex(@"; did you mean ('[^']+')\?\z")]
    private static partial Regex Suggestion();
}
