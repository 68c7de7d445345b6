using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>AutoSys 4.5's dialogue: a calendar's name, A, D or P, and dates up to an empty line. An empty name ends it.</summary>
internal sealed class CalendarPrompt(Session session, Caller caller, TextReader input, bool prompts)
{
    private int _lineNumber;
    private bool _succeeded = true;

    /// <summary>Returns whether every answer was accepted.</summary>
    public bool Run()
    {
        if (prompts) caller.Output.WriteLine("Utility to Add/Delete or Print entries in Calendar.");
        while (AskName() is { } name)
        {
            try
            {
                // After a script's bad answer, its later lines would be taken for answers to other questions.
                if (!Edit(name) && !prompts) return false;
            }
            catch (JobsException refusal)
            {
                Refuse(refusal.Message);
            }
        }
        return _succeeded;
    }

    private bool Edit(string name)
    {
        if (ReadCalendar(name, "") is null) return false;
        var action = Ask("Add (A) or Delete (D) or Print (P) ? ")?.ToUpperInvariant();
        if (action is "P" or "PRINT")
        {
            Print(name);
            return true;
        }
        if (action is not ("A" or "ADD" or "D" or "DELETE"))
        {
            Refuse($"expected A, D or P, not {MessageText.Quote(action ?? "")}");
            return false;
        }

        var dates = new List<LocalDateTime>();
        while (Ask("Date (MM/DD/[YY]YY [HH:MM]): ") is { } date)
        {
            if (CalendarDateText.LooksLikeDate(date, DateFormat.Default)) dates.AddRange(ReadCalendar(name, date)?.Dates ?? []);
            else Refuse($"{MessageText.Quote(date)} is not a date: write MM/DD/YYYY or MM/DD/YYYY HH:MM");
        }
        if (dates.Count > 0) session.ChangeDatesAsync(name, dates, remove: action[0] == 'D').GetAwaiter().GetResult();
        return true;
    }

    /// <summary>
    /// Validates the name and date with the calendar file reader, so that what is typed here can be exported and read again.
    /// </summary>
    private StandardCalendar? ReadCalendar(string name, string date)
    {
        var document = CalendarFile.Read($"calendar: {name}\n{date}\n", "");
        if (document.Definitions is [StandardCalendar calendar] && calendar.Name == name) return calendar;
        Refuse(document.Problems.FirstOrDefault(problem => problem.Severity == Severity.Error)?.Message
            ?? $"{MessageText.Quote(name)} is not a calendar's name");
        return null;
    }

    /// <summary>An extended calendar has no last date, so its next twelve months are printed.</summary>
    private void Print(string name) => caller.WriteExact(Ledger.Inspect(session.Database, (processor, sql) =>
    {
        var calendar = processor.Estate.Calendars[name] ?? throw new JobsException($"the calendar {name} is not defined");
        var today = processor.Now.InZone(Zones.OfInstance(sql)).Date;
        using var text = new StringWriter();
        CalendarFile.Write(text, [calendar as StandardCalendar
            ?? new(name, [.. CalendarDates.Between(calendar, today, today.PlusYears(1).PlusDays(-1), processor.Estate)])]);
        return text.ToString();
    }));

    /// <summary>A spare empty line in a script must not drop the calendars below it.</summary>
    private string? AskName()
    {
        while (true)
        {
            var name = Ask("Calendar Name: ");
            if (name is not null || prompts || input.Peek() < 0) return name;
        }
    }

    /// <summary>Null for an empty answer, and at the end of the input.</summary>
    private string? Ask(string prompt)
    {
        if (prompts) caller.Output.Write(prompt);
        caller.Output.Flush();
        _lineNumber++;
        return input.ReadLine()?.Trim() is { Length: > 0 } answer ? answer : null;
    }

    private void Refuse(string cause)
    {
        _succeeded = false;
        caller.Errors.WriteLine(Printable.Line(prompts ? cause : $"<stdin>:{_lineNumber}: error: {cause}"));
    }
}
