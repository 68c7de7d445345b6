using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>
/// The answers to a dialogue of <c>autocal_asc</c>: typed at a terminal, which gets prompts, or piped by a script.
/// </summary>
internal sealed class CalendarAnswers(Caller caller, TextReader input, bool prompts, CalendarDateFormat format)
{
    private int _lineNumber;

    public bool AllAccepted { get; private set; } = true;

    public bool HasEnded { get; private set; }

    public bool Prompts => prompts;

    public CalendarDateFormat Format => format;

    public void Show(string line)
    {
        if (prompts) caller.Output.WriteLine(line);
    }

    /// <summary>Null for an empty answer, and at the end of the input.</summary>
    public string? Ask(string prompt)
    {
        if (prompts) caller.Output.Write(prompt);
        caller.Output.Flush();
        _lineNumber++;
        var line = input.ReadLine();
        HasEnded = line is null;
        return line?.Trim() is { Length: > 0 } answer ? answer : null;
    }

    /// <summary>The dates up to an empty line. A bad one is refused, and the others are kept.</summary>
    public List<LocalDateTime> AskDates()
    {
        var dates = new List<LocalDateTime>();
        while (Ask($"Date ({format.Name.Replace("YYYY", "[YY]YY", StringComparison.Ordinal)} [HH:MM]): ") is { } date)
        {
            if (CalendarDateText.LooksLikeDate(date, format))
                dates.AddRange(Read<StandardCalendar>("calendar", "a", date)?.Dates ?? []);
            else
                Refuse($"{MessageText.Quote(date)} is not a date: write {format} or {format} HH:MM");
        }
        return dates;
    }

    /// <summary>
    /// Checks answers with the calendar file reader, so that what is typed here can be exported and read again. Null if they are
    /// refused.
    /// </summary>
    public T? Read<T>(string header, string name, params IEnumerable<string> lines) where T : CalendarDefinition
    {
        var document = CalendarFile.ReadInput($"{header}: {name}\n{string.Join('\n', lines)}\n", "", format);
        if (document.Definitions is [T definition] && definition.Name == name)
        {
            foreach (var warning in document.Problems) caller.Errors.WriteLine(Printable.Line($"warning: {warning.Message}"));
            return definition;
        }
        Refuse(document.Problems.FirstOrDefault(problem => problem.Severity == Severity.Error)?.Message
            ?? $"{MessageText.Quote(name)} is not a calendar's name");
        return null;
    }

    public void Refuse(string cause)
    {
        AllAccepted = false;
        caller.Errors.WriteLine(Printable.Line(prompts ? cause : $"<stdin>:{_lineNumber}: error: {cause}"));
    }
}
