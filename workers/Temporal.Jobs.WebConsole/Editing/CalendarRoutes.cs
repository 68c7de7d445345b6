using System.ComponentModel;
using Microsoft.AspNetCore.Http.HttpResults;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Editing;

internal enum CalendarKind { Standard, Extended, Cycle }

/// <summary><see cref="Text"/> is what <c>autocal_asc</c> exports.</summary>
internal sealed record CalendarRow(string Name, CalendarKind Kind, string Text)
{
    public static CalendarRow Of(CalendarDefinition calendar)
    {
        using var text = new StringWriter();
        CalendarFile.Write(text, [calendar]);
        var kind = calendar switch
        {
            Cycle => CalendarKind.Cycle,
            ExtendedCalendar => CalendarKind.Extended,
            _ => CalendarKind.Standard,
        };
        return new(calendar.Name, kind, $"{text.ToString().TrimEnd()}\n");
    }
}

internal sealed record CalendarQuestion(string Text, DateOnly From, DateOnly To);

/// <summary>There is no <see cref="Calendar"/> if the text has an error.</summary>
internal sealed record CalendarPreview(CalendarRow? Calendar, IReadOnlyList<DateOnly> Days, IReadOnlyList<FindingRow> Findings);

internal sealed record CalendarChange(
    string Text,
    [property: Description("The text that it must have now, or \"\" if it must be new. By default it is replaced as it is.")]
    string? Previous = null);

internal sealed record CalendarSaved(
    CalendarRow Calendar,
    IReadOnlyList<string> Warnings,
    [property: Description("An extended calendar's first dates from today on.")] IReadOnlyList<DateOnly> NextDates);

/// <summary>Routes for calendars and cycles. A name may hold a slash, so it is never part of a route's path.</summary>
internal static class CalendarRoutes
{
    private const int MaxDays = 3660;
    private const string NotOne = "write exactly one calendar, extended_calendar or cycle";

    public static void Map(RouteGroupBuilder calendars)
    {
        calendars.MapGet("", List).Named("listCalendars", "Calendars and cycles.");
        calendars.MapPost("/preview", Preview).Named("previewCalendar", "The days that a definition gives. It saves nothing.");
        calendars.MapPost("", SaveAsync).Named("saveCalendar", "Add or replace a calendar or a cycle.");
        calendars.MapDelete("", DeleteAsync).Named("deleteCalendar", "Delete a calendar or a cycle that nothing uses.");
    }

    private static List<CalendarRow> List(User user) => user.Session.Read(sql =>
        Catalog.Calendars(sql, NamePattern.All).Concat(Catalog.Cycles(sql, NamePattern.All)).Select(CalendarRow.Of).ToList());

    private static CalendarPreview Preview(User user, CalendarQuestion question)
    {
        if (question.To.DayNumber - question.From.DayNumber is < 0 or >= MaxDays)
            throw ApiException.Invalid($"from and to span 1 to {MaxDays} days");
        var document = CalendarFile.ReadInput(question.Text, "editor");
        var findings = document.Problems.Select(FindingRow.Of).ToList();
        if (findings.Any(each => each.Severity == Severity.Error)) return new(null, [], findings);
        if (document.Definitions is not [var calendar])
            return new(null, [], [FindingRow.At(null, Severity.Error, "missing-calendar", NotOne)]);
        return user.Inspect((processor, _) =>
        {
            List<string> missing = [];
            var days = CalendarDays.Of(calendar, processor.Estate, missing)
                ?.Between(LocalDate.FromDateOnly(question.From), LocalDate.FromDateOnly(question.To));
            findings.AddRange(missing.Select(name =>
                FindingRow.At(null, Severity.Warning, "undefined-calendar", $"it has no dates until {name} is defined")));
            return new CalendarPreview(CalendarRow.Of(calendar), [.. (days ?? []).Select(day => day.ToDateOnly())], findings);
        });
    }

    private static async Task<CalendarSaved> SaveAsync(User user, CalendarChange body)
    {
        var document = CalendarFile.ReadInput(body.Text, "editor");
        JilRoutes.StopAtError(document.Problems);
        if (document.Definitions is not [var calendar]) throw ApiException.Invalid(NotOne);
        var answer = await user.Session.PlanAndApplyAsync((processor, _) =>
        {
            var now = Stored(processor.Estate, calendar.Name, calendar is Cycle) is { } old ? CalendarRow.Of(old).Text : "";
            return body.Previous is null || body.Previous == now
                ? new() { SavedCalendars = [calendar] }
                : throw ApiException.Conflict(
                    $"nothing was saved: {calendar.Name} {(body.Previous == "" ? "exists already" : "has changed meanwhile")}");
        });
        var next = calendar is not ExtendedCalendar extended ? [] : user.Inspect(
            (processor, _) => CalendarDates.Next(extended, processor.Now.InZone(processor.Zone).Date, processor.Estate));
        return new(
            CalendarRow.Of(calendar),
            [.. document.Problems.Select(problem => problem.Message), .. answer.Warnings],
            next.ConvertAll(day => day.ToDateOnly()));
    }

    private static async Task<NoContent> DeleteAsync(User user, string name, bool? cycle)
    {
        await user.Session.PlanAndApplyAsync((processor, _) => new()
        {
            DeletedCalendars =
            [
                Stored(processor.Estate, name, cycle == true)
                    ?? throw ApiException.Missing($"{MessageText.Quote(name)} is not defined"),
            ],
        });
        return TypedResults.NoContent();
    }

    private static CalendarDefinition? Stored(Estate estate, string name, bool isCycle) =>
        isCycle ? estate.Cycles[name] : estate.Calendars[name];
}
