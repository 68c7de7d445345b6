using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.WebConsole.Editing;

/// <summary>
/// A finding, as <c>check</c> reports it. It has no line if it is about a job that the text affects but does not define.
/// </summary>
internal sealed record FindingRow(Severity Severity, int? Line, int? Column, string Code, string Message, string Fix)
{
    public static FindingRow Of(Problem problem) => At(problem.Position, problem.Severity, problem.Code, problem.Message);

    public static FindingRow At(SourcePosition? position, Severity severity, string code, string message) =>
        new(severity, position?.Line, position?.Column, code, message, Advice.For(code).Fix);
}
