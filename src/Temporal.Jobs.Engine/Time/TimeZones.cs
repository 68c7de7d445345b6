using System.Collections.Frozen;
using NodaTime;
using NodaTime.TimeZones;

namespace Temporal.Jobs.Engine.Time;

internal enum TimeZoneKind
{
    Zone,
    Alias,
    City,
}

/// <summary>A row of the table that <c>autotimezone</c> lists. <c>Zone</c> is what the name stands for.</summary>
internal sealed record TimeZoneEntry(string Name, TimeZoneKind Kind, string Zone);

/// <summary>Resolves a <c>timezone</c> value: an IANA name, an entry of the site's table, a city or a POSIX TZ string.</summary>
internal static class TimeZones
{
    private const int MaxUserLookups = 5;

    private static readonly FrozenDictionary<string, string> IanaIds =
        TzdbDateTimeZoneSource.Default.GetIds().ToFrozenDictionary(id => id, StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<TimeZoneEntry> BuiltIn => TzdbDateTimeZoneSource.Default.CanonicalIdMap
        .Select(id => new TimeZoneEntry(id.Key, id.Key == id.Value ? TimeZoneKind.Zone : TimeZoneKind.Alias, id.Value))
        .Concat(PlaceNames.Entries.Where(place => !IanaIds.ContainsKey(place.Name)))
        .OrderBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>As in AutoSys, the site's table can redefine a city, but not a name that operating systems know.</summary>
    public static DateTimeZone? Find(string name, Func<string, string?>? userEntry = null)
    {
        for (var lookups = 0; lookups <= MaxUserLookups; lookups++)
        {
            name = name.Trim();
            if (IanaIds.TryGetValue(name, out var id))
                return DateTimeZoneProviders.Tzdb[id];

            // An entry of the kind Zone stands for itself.
            if (userEntry?.Invoke(name) is not { } target || target.Equals(name, StringComparison.OrdinalIgnoreCase))
                return PlaceNames.ZoneOf(name) is { } place ? DateTimeZoneProviders.Tzdb[place] : PosixZone.Parse(name);
            name = target;
        }
        return null;
    }
}
