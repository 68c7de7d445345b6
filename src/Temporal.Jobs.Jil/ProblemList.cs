namespace Temporal.Jobs.Jil;

/// <summary>Collects the problems of one reading or validation.</summary>
internal sealed class ProblemList
{
    private readonly List<Problem> _problems = [];

    public int Errors { get; private set; }

    public void Error(SourcePosition position, string code, string message)
    {
        Errors++;
        _problems.Add(new Problem(Severity.Error, position, code, message));
    }

    public void Warning(SourcePosition position, string code, string message) =>
        _problems.Add(new Problem(Severity.Warning, position, code, message));

    public IReadOnlyList<Problem> InFileOrder() =>
        _problems.Count == 0 ? [] : [.. _problems.OrderBy(problem => (problem.Position.Line, problem.Position.Column))];
}
