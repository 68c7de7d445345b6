using NodaTime;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.Calendars;

/// <summary>Keeps a year of each extended calendar's dates, from today on, for SQL reports.</summary>
internal static class CalendarDayTable
{
    private const string Extended = "starts_with(definition, 'extended_calendar:')";

    /// <summary>Lists again the dates of the saved calendars, and of all that rest on those calendars or cycles.</summary>
    public static void Follow(LedgerChange change, IReadOnlyList<CalendarDefinition> saved)
    {
        change.Save();
        var all = change.Sql.Query($"select definition from calendar where {Extended}", row => StoredEstate.CalendarIn(row, 0))
            .Cast<ExtendedCalendar>().ToList();
        var cycles = saved.OfType<Cycle>().Select(cycle => cycle.Name).ToHashSet<string?>();
        var names = saved.Where(each => each is not Cycle).Concat(all.Where(calendar => cycles.Contains(calendar.CycleName)))
            .Select(calendar => calendar.Name).ToHashSet();
        var byHolidays = all.ToLookup(calendar => calendar.HolidayCalendar, calendar => calendar.Name);
        var unvisited = new Queue<string>(names);
        while (unvisited.TryDequeue(out var name))
        {
            foreach (var dependent in byHolidays[name].Where(names.Add)) unvisited.Enqueue(dependent);
        }
        Write(change, [.. names]);
    }

    public static bool IsBehind(Sql sql) =>
        Behind(sql, InstanceRow.Read(sql).Now.InZone(Zones.OfInstance(sql)).Date, 1).Count > 0;

    /// <summary>Moves the year on to today, for at most <paramref name="limit"/> calendars.</summary>
    public static void CatchUp(LedgerChange change, int limit) => Write(change, [.. Behind(change.Sql, Today(change), limit)]);

    private static LocalDate Today(LedgerChange change) => change.Row.Now.InZone(change.Processor.Zone).Date;

    private static List<string> Behind(Sql sql, LocalDate today, int limit) => sql.Query(
        $"select name from calendar where days_from is distinct from $1 and {Extended} order by name limit $2",
        row => row.GetString(0), today.ToDateOnly(), limit);

    private static void Write(LedgerChange change, string[] names)
    {
        if (names.Length == 0) return;
        var (estate, today) = (change.Processor.Estate, Today(change));
        change.Writes.Add("delete from calendar_day where name = any($1)", [names]);
        change.Writes.Add("update calendar set days_from = $2 where name = any($1)", names, today.ToDateOnly());
        foreach (var calendar in names.Select(estate.Calendar).OfType<ExtendedCalendar>())
        {
            var days = CalendarDates.Between(calendar, today, CalendarDates.EndOfYearFrom(today), estate);
            change.Writes.Add(
                "insert into calendar_day select $1, unnest($2::date[])",
                calendar.Name, days.Select(day => day.Date.ToDateOnly()).ToArray());
        }
    }
}
