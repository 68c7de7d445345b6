using NodaTime;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Reports;

/// <summary>Reads the instance's time zone table, and resolves zone names with it.</summary>
internal static class Zones
{
    /// <summary>The zone in which times are shown and typed.</summary>
    public static DateTimeZone OfInstance(Sql sql) => Named(sql, InstanceRow.Read(sql).Settings.TimeZone);

    /// <summary>UTC needs no zone data, which takes longer to load than a short report takes to print.</summary>
    public static DateTimeZone Named(Sql sql, string name) => name is "UTC" or "Etc/UTC"
        ? DateTimeZone.Utc
        : TimeZones.Find(name, entry => new StoredEstate(() => sql).ZoneEntry(entry.ToLowerInvariant()))
            ?? throw new StoreException($"the time zone {name} is not defined");

    public static List<TimeZoneEntry> Entries(Sql sql) => sql.Query(
        "select coalesce(spelling, name), kind, zone from zone_entry",
        row => new TimeZoneEntry(row.GetString(0), Enum.Parse<TimeZoneKind>(row.GetString(1)), row.GetString(2)));

    /// <summary>The zone that each entry stands for, by the entry's name in lower case.</summary>
    public static Dictionary<string, string> ByEntryName(Sql sql) =>
        sql.Query("select name, zone from zone_entry", row => (row.GetString(0), row.GetString(1))).ToDictionary();

    /// <summary>
    /// Stores an entry's original spelling and kind. Only listings need them, so the engine does not keep them.
    /// </summary>
    public static void Describe(Batch batch, TimeZoneEntry entry) => batch.Add(
        "update zone_entry set spelling = $2, kind = $3 where name = $1", entry.Name.ToLowerInvariant(), entry.Name,
        entry.Kind.ToString());

    /// <summary>Job names by the zone that they name; null is the instance's.</summary>
    public static ILookup<string?, string> JobsByZone(Sql sql) => sql
        .Stream(
            $"select {JobSelection.Attribute("timezone")}, name from job order by id",
            row => (row.GetStringOrNull(0), row.GetString(1)))
        .ToLookup(job => job.Item1, job => job.Item2);
}
