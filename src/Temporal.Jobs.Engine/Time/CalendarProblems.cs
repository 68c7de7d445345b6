using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Collects the errors and warnings of one calendar file.</summary>
internal sealed class CalendarProblems(string fileName)
{
    private readonly ProblemList _problems = new();

    public int Errors => _problems.Errors;

    public void Error((int Line, int Column) at, string code, string message) => _problems.Error(InFile(at), code, message);

    public void Warn((int Line, int Column) at, string code, string message) => _problems.Warning(InFile(at), code, message);

    public void Add(Problem problem)
    {
        if (problem.Severity == Severity.Error) _problems.Error(problem.Position, problem.Code, problem.Message);
        else _problems.Warning(problem.Position, problem.Code, problem.Message);
    }

    public IReadOnlyList<Problem> InOrder() => _problems.InFileOrder();

    public SourcePosition InFile((int Line, int Column) at) => new(fileName, at.Line, at.Column);
}
