using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

internal sealed class CalendarProblems(string fileName)
{
    private readonly List<Problem> problems = [];

    public int Errors { get; private set; }

    public void Error((int Line, int Column) at, string code, string message)
    {
        Errors++;
        Add(Severity.Error, at, code, message);
    }

    public void Warn((int Line, int Column) at, string code, string message) => Add(Severity.Warning, at, code, message);

    public IReadOnlyList<Problem> InOrder() => [.. problems.OrderBy(problem => (problem.Position.Line, problem.Position.Column))];

    private void Add(Severity severity, (int Line, int Column) at, string code, string message) =>
        problems.Add(new Problem(severity, new SourcePosition(fileName, at.Line, at.Column), code, message));
}
