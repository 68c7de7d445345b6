using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Time;

internal sealed class TextCalendars : ICalendarSource
{
    private readonly IReadOnlyList<CalendarDefinition> definitions;

    public TextCalendars(string text = "")
    {
        var document = CalendarFile.Read(text, "test.cal");
        Assert.DoesNotContain(document.Problems, problem => problem.Severity == Severity.Error);
        definitions = document.Definitions;
    }

    public CalendarDefinition? Calendar(string name) =>
        definitions.FirstOrDefault(definition => definition.Name == name && definition is not Engine.Time.Cycle);

    public Cycle? Cycle(string name) => definitions.OfType<Cycle>().FirstOrDefault(cycle => cycle.Name == name);
}
