namespace Temporal.Jobs.Store.Calendars;

/// <summary>The extended calendars for which release 0.1.0 may have worked out the stored start times.</summary>
internal static class CalendarsToReview
{
    public static List<(string Name, bool IsReported)> Read(Sql sql) => sql.Query(
        "select name, is_reported from calendar_to_review order by name", row => (row.GetString(0), row.GetBoolean(1)));

    public static void MarkReported(Sql sql) => sql.Execute("update calendar_to_review set is_reported = true");

    public static void Clear(Sql sql) => sql.Execute("delete from calendar_to_review");
}
