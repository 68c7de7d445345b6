using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>The result of loading one statement. It leaves out the problems that the JIL reader has reported already.</summary>
internal sealed class StatementResult(JilStatement statement)
{
    private List<Problem>? _problems;

    public JilStatement Statement => statement;

    public IReadOnlyList<Problem> Problems => _problems ?? [];

    /// <summary>An insert that repeats an earlier one word for word, and was skipped. That is allowed only offline.</summary>
    public bool IsRepeat { get; set; }

    public bool IsRefused => statement.IsRefused || Problems.Any(problem => problem.Severity == Severity.Error);

    public void Add(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems) (_problems ??= []).Add(problem);
    }

    /// <summary>The problem is placed at <paramref name="attribute"/> if the statement has it.</summary>
    public void Add(Severity severity, string code, string message, string? attribute = null) =>
        Add([new(severity, attribute is null ? statement.Position : statement.PositionOf(attribute), code, message)]);

    public void Refuse(string code, string message, string? attribute = null) => Add(Severity.Error, code, message, attribute);

    public void Warn(string code, string message, string? attribute = null) => Add(Severity.Warning, code, message, attribute);
}
