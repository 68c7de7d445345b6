using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Client;

/// <summary>What became of some JIL. Good statements are applied; a refused one changes nothing.</summary>
public sealed class LoadResult
{
    /// <summary>For an application's tests.</summary>
    /// <param name="applied">How many statements took effect.</param>
    /// <param name="problems">Errors and warnings.</param>
    public LoadResult(int applied, IReadOnlyList<Problem> problems) => (Applied, Problems) = (applied, problems);

    internal LoadResult(IEnumerable<Problem> ofReading, IReadOnlyList<LoadedStatement> statements)
    {
        Applied = statements.Count(statement => !statement.Result.IsRefused);
        Problems =
        [
            .. ofReading.Concat(statements.SelectMany(statement => statement.Result.Problems))
                .GroupBy(problem => problem.Position.File)
                .SelectMany(file => file.OrderBy(problem => (problem.Position.Line, problem.Position.Column))),
        ];
    }

    /// <summary>How many statements took effect.</summary>
    public int Applied { get; }

    /// <summary>Errors and warnings, in the order of the text.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    /// <summary>Whether there was no error.</summary>
    public bool Succeeded => Problems.All(problem => problem.Severity != Severity.Error);
}
