using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>AutoSys 4.5's dialogue: a calendar's name, A, D or P, and dates up to an empty line. An empty name ends it.</summary>
internal sealed class CalendarPrompt(CalendarStore store, CalendarAnswers answers)
{
    public void Run()
    {
        answers.Show("Utility to Add/Delete or Print entries in Calendar.");
        while (AskName() is { } name)
        {
            try
            {
                // After a script's bad answer, its later lines would be taken for answers to other questions.
                if (!Edit(name) && !answers.Prompts) return;
            }
            catch (JobsException refusal)
            {
                answers.Refuse(refusal.Message);
            }
        }
    }

    private bool Edit(string name)
    {
        if (answers.Read<StandardCalendar>("calendar", name) is null) return false;
        var action = answers.Ask("Add (A) or Delete (D) or Print (P) ? ")?.ToUpperInvariant();
        switch (action)
        {
            case "P" or "PRINT":
                store.PrintDates(
                    store.Find(name, isCycle: false) ?? throw new JobsException($"the calendar {name} is not defined"));
                return true;
            case "A" or "ADD" or "D" or "DELETE":
                store.ChangeDates(name, answers.AskDates(), remove: action[0] == 'D');
                return true;
            default:
                answers.Refuse($"expected A, D or P, not {MessageText.Quote(action ?? "")}");
                return false;
        }
    }

    /// <summary>A spare empty line in a script must not drop the calendars below it.</summary>
    private string? AskName()
    {
        while (true)
        {
            var name = answers.Ask("Calendar Name: ");
            if (name is not null || answers.Prompts || answers.HasEnded) return name;
        }
    }
}
