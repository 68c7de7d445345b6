using System.Collections.Frozen;
using NodaTime.TimeZones;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Cities and Windows names, which people spell with or without blanks and punctuation.</summary>
internal static class PlaceNames
{
    private const string WindowsSuffix = " Standard Time";

    private static readonly string[] Regions =
        ["Africa", "America", "Antarctica", "Arctic", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific"];

    /// <summary>Business centres, and places in the Windows list, that no IANA zone is named after.</summary>
    private static readonly (string Zone, string Places)[] OtherPlaces =
    [
        ("Africa/Johannesburg", "CapeTown Pretoria"),
        ("America/Anchorage", "Alaska"),
        ("America/Chicago", "Austin Dallas Houston KansasCity Memphis Milwaukee Minneapolis Nashville NewOrleans Omaha StLouis"),
        ("America/Denver", "Albuquerque SaltLakeCity"),
        ("America/Edmonton", "Calgary"),
        ("America/Guayaquil", "Quito"),
        ("America/Los_Angeles", "LasVegas Portland Sacramento SanDiego SanFrancisco SanJose Seattle"),
        ("America/Mexico_City", "Guadalajara"),
        ("America/New_York", "Atlanta Baltimore Boston Charlotte Cleveland Miami Philadelphia Pittsburgh Tampa Washington"),
        ("America/Phoenix", "Arizona"),
        ("America/Regina", "Saskatchewan"),
        ("America/Sao_Paulo", "Brasilia RioDeJaneiro"),
        ("America/St_Johns", "Newfoundland"),
        ("America/Toronto", "Ottawa Quebec"),
        ("Asia/Bangkok", "Hanoi"),
        ("Asia/Dubai", "AbuDhabi"),
        ("Asia/Karachi", "Islamabad"),
        ("Asia/Kolkata", "Bangalore Bengaluru Bombay Chennai Delhi Hyderabad Madras Mumbai NewDelhi Pune"),
        ("Asia/Qatar", "Doha"),
        ("Asia/Shanghai", "Beijing Guangzhou Peking Shenzhen"),
        ("Asia/Tokyo", "Osaka Sapporo"),
        ("Europe/Berlin", "Frankfurt Hamburg Munich"),
        ("Europe/London", "Edinburgh Glasgow Manchester"),
        ("Europe/Madrid", "Barcelona"),
        ("Europe/Moscow", "StPetersburg"),
        ("Europe/Rome", "Milan"),
        ("Europe/Zurich", "Basel Bern Geneva"),
        ("Pacific/Auckland", "Wellington"),
        ("Pacific/Guadalcanal", "SolomonIs"),
        ("Pacific/Honolulu", "Hawaii"),
        ("Pacific/Majuro", "MarshallIs"),
        ("Pacific/Noumea", "NewCaledonia"),
    ];

    private static readonly FrozenDictionary<string, TimeZoneEntry> ByKey = Cities().Concat(WindowsNames())
        .DistinctBy(entry => Key(entry.Name), StringComparer.OrdinalIgnoreCase)
        .ToFrozenDictionary(entry => Key(entry.Name), StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<TimeZoneEntry> Entries => ByKey.Values;

    public static string? ZoneOf(string name) => ByKey.GetValueOrDefault(Key(name))?.Zone;

    private static string Key(string name) => string.Concat(name.Split([' ', '_', '-', '.']));

    private static IEnumerable<TimeZoneEntry> Cities() => TzdbDateTimeZoneSource.Default.CanonicalIdMap
        .Select(id => (Id: id.Key, Parts: id.Key.Split('/'), IsAlias: id.Key != id.Value))
        .Where(zone => zone.Parts.Length > 1 && Regions.Contains(zone.Parts[0]))
        .Where(zone => zone.Parts[^1] is not ("North" or "South" or "West"))
        .OrderBy(zone => zone.IsAlias)
        .ThenBy(zone => zone.Id, StringComparer.Ordinal)
        .Select(zone => new TimeZoneEntry(Key(zone.Parts[^1]), TimeZoneKind.City, zone.Id))
        .Concat(OtherPlaces.SelectMany(
            row => row.Places.Split(' '), (row, place) => new TimeZoneEntry(place, TimeZoneKind.City, row.Zone)));

    private static IEnumerable<TimeZoneEntry> WindowsNames() =>
        from mapping in TzdbDateTimeZoneSource.Default.WindowsMapping.PrimaryMapping
        where mapping.Key.EndsWith(WindowsSuffix, StringComparison.Ordinal)
        from name in new[] { mapping.Key, mapping.Key[..^WindowsSuffix.Length] + "Time" }
        select new TimeZoneEntry(Key(name), TimeZoneKind.Alias, mapping.Value);
}
