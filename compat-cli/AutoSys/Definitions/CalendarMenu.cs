using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>
/// The numbered menu of later releases. The same number does the same kind of thing under each of its three parts.
/// </summary>
internal sealed class CalendarMenu(CalendarStore store, CalendarAnswers answers)
{
    private const string Exit = "0", Back = "9";

    private bool _hasExited;

    public void Run() => Offer(
        "Calendar Utility",
        isTop: true,
        ("Administer standard calendars", Standard),
        ("Administer cycles", Cycles),
        ("Administer extended calendars", Extended));

    private void Standard() => Offer(
        "Standard calendars",
        isTop: false,
        ("Create a calendar", () => store.Save(new StandardCalendar(NewName(isCycle: false), [.. answers.AskDates()]), null)),
        ("Add dates to a calendar", () => ChangeDates(remove: false)),
        ("Delete a calendar", () => store.Delete([Existing<StandardCalendar>()])),
        ("Delete dates from a calendar", () => ChangeDates(remove: true)),
        ("List all calendars", () => store.List(store.All<StandardCalendar>())),
        ("List a calendar's dates", () => store.PrintDates(Existing<StandardCalendar>())),
        ("Change a calendar's description", Describe<StandardCalendar>));

    private void Cycles() => Offer(
        "Cycles",
        isTop: false,
        ("Create a cycle", () => AddPeriods(NewName(isCycle: true), null)),
        ("Add periods to a cycle", () => AddPeriods(null, Existing<Cycle>())),
        ("Delete a cycle", () => store.Delete([Existing<Cycle>()])),
        ("Delete periods from a cycle", () => DeletePeriods(Existing<Cycle>())),
        ("List all cycles", () => store.List(store.All<Cycle>())),
        ("List a cycle's periods", () => store.PrintDates(Existing<Cycle>())),
        ("Change a cycle's description", Describe<Cycle>));

    private void Extended() => Offer(
        "Extended calendars",
        isTop: false,
        ("Create a calendar", () => EditRules(new(NewName(isCycle: false)), isNew: true)),
        ("Change a calendar's rules", () => EditRules(Existing<ExtendedCalendar>(), isNew: false)),
        ("Delete a calendar", () => store.Delete([Existing<ExtendedCalendar>()])),
        ("Regenerate a calendar's dates", () => Regenerate(Existing<ExtendedCalendar>())),
        ("List all calendars", () => store.List(store.All<ExtendedCalendar>())),
        ("List a calendar's dates", () => store.PrintDates(Existing<ExtendedCalendar>())),
        ("Change a calendar's description", Describe<ExtendedCalendar>));

    private void Offer(string title, bool isTop, params (string Label, Action Act)[] choices)
    {
        // After a script's bad answer, its later lines would be taken for answers to other questions.
        while (!_hasExited && !answers.HasEnded && (answers.Prompts || answers.AllAccepted))
        {
            answers.Show($"\n{title}");
            foreach (var (index, choice) in choices.Index()) answers.Show($"[{index + 1}] {choice.Label}");
            if (!isTop) answers.Show($"[{Back}] Back");
            answers.Show($"[{Exit}] Exit");
            switch (answers.Ask("> "))
            {
                case null:
                    break;
                case Exit:
                    _hasExited = true;
                    break;
                case Back when !isTop:
                    return;
                case [>= '1' and var digit] when digit - '1' < choices.Length:
                    Try(choices[digit - '1'].Act);
                    break;
                case var other:
                    answers.Refuse($"expected a number of the menu, not {MessageText.Quote(other)}");
                    break;
            }
        }
    }

    private void Try(Action act)
    {
        try
        {
            act();
        }
        catch (JobsException refusal)
        {
            answers.Refuse(refusal.Message);
        }
    }

    private string AskName() => answers.Ask("Name: ") ?? throw new JobsException("a name is needed");

    private string NewName(bool isCycle)
    {
        var name = AskName();
        if (CalendarFile.Read($"calendar: {name}", "").Definitions is not [var read] || read.Name != name)
            throw new JobsException($"{MessageText.Quote(name)} is not a calendar's name");
        return store.Find(name, isCycle) is null ? name : throw new JobsException($"{name} exists already");
    }

    private T Existing<T>() where T : CalendarDefinition
    {
        var name = AskName();
        var noun = typeof(T) == typeof(Cycle) ? "cycle"
            : typeof(T) == typeof(ExtendedCalendar) ? "extended calendar" : "calendar";
        return store.Find(name, typeof(T) == typeof(Cycle)) as T
            ?? throw new JobsException($"the {noun} {MessageText.Quote(name)} is not defined");
    }

    private void ChangeDates(bool remove) => store.ChangeDates(Existing<StandardCalendar>().Name, answers.AskDates(), remove);

    private void Describe<T>() where T : CalendarDefinition
    {
        CalendarDefinition stored = Existing<T>();
        var text = Required("Description: ");
        store.Save(stored with { Description = text is ['"', .. var inner, '"'] ? inner : text }, stored);
    }

    /// <summary>An empty answer is allowed, but input that has ended must not pass for one.</summary>
    private string? Required(string prompt) =>
        answers.Ask(prompt) ?? (answers.HasEnded ? throw new JobsException("the input ended, and nothing was saved") : null);

    private Cycle? AskPeriods(string name)
    {
        List<string> lines = [];
        while (answers.Ask($"Start date ({answers.Format}): ") is { } start)
            lines.AddRange($"start_date: {start}", $"end_date: {Required($"End date ({answers.Format}): ")}");
        return answers.Read<Cycle>("cycle", name, lines);
    }

    private void AddPeriods(string? newName, Cycle? stored)
    {
        if (AskPeriods(newName ?? stored!.Name) is { } given)
            store.Save(stored is null ? given : stored with { Periods = [.. stored.Periods.Union(given.Periods)] }, stored);
    }

    private void DeletePeriods(Cycle stored)
    {
        if (AskPeriods(stored.Name) is not { } given) return;
        if (given.Periods.Except(stored.Periods).ToList() is [var (start, end), ..])
        {
            throw new JobsException(
                $"{stored.Name} has no period from {answers.Format.Write(start)} to {answers.Format.Write(end)}");
        }
        if (stored.Periods.Where(period => !given.Periods.Contains(period)).ToList() is not { Count: > 0 } left)
            throw new JobsException("a cycle needs at least one period; delete the cycle instead");
        store.Save(stored with { Periods = left }, stored);
    }

    private void EditRules(ExtendedCalendar stored, bool isNew)
    {
        answers.Show("An empty answer keeps the value in brackets, and - clears it. The actions are O, S, N, W and P.");
        var keys = store.TextOf([stored with { Description = null }]).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries)).GroupBy(pair => pair[0], pair => pair[1]);
        var lines = keys.SelectMany(key => Required($"{key.Key} [{string.Join(", ", key)}]: ") switch
        {
            null => key.Select(value => $"{key.Key}: {value}"),
            "-" => [],
            var answer => [$"{key.Key}: {answer}"],
        }).ToList();
        if (answers.Read<ExtendedCalendar>("extended_calendar", stored.Name, lines) is { } edited)
            store.Save(edited with { Description = stored.Description }, isNew ? null : stored);
    }

    /// <summary>
    /// Dates always follow from the rules here, so this only works out start times again and shows the next dates.
    /// </summary>
    private void Regenerate(ExtendedCalendar stored) => store.Save(stored, stored);
}
