using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client.Sessions;

/// <summary>Changes the instance's time zone table. A refusal throws, which undoes the whole change.</summary>
internal sealed class ZoneChanges(LedgerChange change)
{
    private const int MaxNameLength = 50;

    private readonly Estate _estate = change.Processor.Estate;

    public void Save(TimeZoneEntry entry)
    {
        var (name, key) = (entry.Name, entry.Name.ToLowerInvariant());
        if (entry.Kind == TimeZoneKind.Zone && PosixZone.Parse(name) is null)
            throw new JobsException($"{MessageText.Quote(name)} is not a POSIX time zone, such as EST5EDT or IST-5:30");
        if (entry.Kind != TimeZoneKind.Zone && (name.Length is 0 or > MaxNameLength || !name.All(IsNameLetter)))
            throw new JobsException($"an entry's name has 1 to {MaxNameLength} letters, digits and the signs / - _");
        if (!LeadsThrough(name, key))
            throw new JobsException($"{name} is a standard zone name, which needs no entry and takes none");

        _estate.ZoneEntries[key] = entry.Zone;
        if (TimeZones.Find(name, Entry) is null)
            throw new JobsException($"{MessageText.Quote(entry.Zone)} is no zone, alias or city that is known here");
        foreach (var (zone, jobs) in UsersOf(key))
        {
            if (TimeZones.Find(zone, Entry) is null)
                throw new JobsException($"{zone}, which jobs use, would take over five lookups");
            change.Processor.Reschedule(jobs.Select(job => _estate.Jobs[job]!));
        }
        change.Save();
        Zones.Describe(change.Writes, entry);
    }

    public void Delete(string name)
    {
        var key = name.ToLowerInvariant();
        if (_estate.ZoneEntries[key] is null)
            throw new JobsException(
                $"{MessageText.Quote(name)} is not an entry that was added here, and built-in ones cannot be deleted");
        if (UsersOf(key).SelectMany(users => users.Jobs).FirstOrDefault() is { } job)
            throw new JobsException($"{name} is not deleted, as the job {job} uses it");
        if (Zones.Entries(change.Sql).Find(entry => !Is(entry.Name, key) && Is(entry.Zone, key)) is { } dependent)
            throw new JobsException($"{name} is not deleted, as the entry {dependent.Name} stands for it");
        _estate.ZoneEntries[key] = null;
    }

    private static bool IsNameLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '-' or '_';

    private static bool Is(string name, string key) => name.Equals(key, StringComparison.OrdinalIgnoreCase);

    private string? Entry(string name) => _estate.ZoneEntries[name.ToLowerInvariant()];

    private List<(string Zone, IEnumerable<string> Jobs)> UsersOf(string key) =>
    [
        .. Zones.JobsByZone(change.Sql)
            .Select(jobs => (Zone: jobs.Key ?? change.Row.Settings.TimeZone, Jobs: jobs.AsEnumerable()))
            .Where(users => LeadsThrough(users.Zone, key)),
    ];

    /// <summary>Whether looking the zone up consults that entry.</summary>
    private bool LeadsThrough(string zone, string key)
    {
        var consulted = false;
        TimeZones.Find(zone, name =>
        {
            consulted |= Is(name, key);
            return Entry(name);
        });
        return consulted;
    }
}
