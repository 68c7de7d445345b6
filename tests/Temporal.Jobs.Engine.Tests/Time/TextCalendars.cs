using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Time;

internal sealed class TextCalendars : ICalendarSource
{
    private readonly IReadOnlyList<CalendarDefinition> _definitions;

    public TextCalendars(string text = "")
    {
        var document = CalendarFile.Read(text, "test.cal");
        Assert.DoesNotContain(document.Problems, problem => problem.Severity == Severity.Error);
        _definitions = document.Definitions;
    }

    public CalendarDefinition? Calendar(string name) =>
        _definitions.FirstOrDefault(definition => definition.Name == name && definition is not Engine.Time.Cycle);

    public Cycle? Cycle(string name) => _definitions.OfType<Cycle>().FirstOrDefault(cycle => cycle.Name == name);
}
