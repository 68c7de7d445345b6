using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Cron;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tests.AutoSys.Cron;

/// <summary>A crontab's last entry, translated, and read back from its text as an instance would read it.</summary>
internal sealed class Translated
{
    private readonly Processor _processor = new(new(new EstateSource()), new(), "ACE", Instant.FromUtc(2026, 1, 1, 0, 0));

    public Translated(string crontab, bool hasUsers = false)
    {
        var table = new Crontab(crontab, "crontab", hasUsers);
        Assert.DoesNotContain(table.Problems, problem => problem.Severity == Severity.Error);
        var entry = new Translation().Translate(table.Entries[^1]);
        var (jil, calendars) = (JilReader.Read(entry.Jil, "jil"), CalendarFile.Read(entry.Calendar ?? "", "cal"));
        Assert.Empty(entry.Problems.Concat(jil.Problems).Concat(calendars.Problems));
        _processor.SaveCalendars(calendars.Definitions);
        Assert.False(Assert.Single(_processor.Load(jil.Statements, new() { Offline = true })).IsRefused);
        Job = _processor.Estate.Jobs[entry.Name]!;
    }

    public Job Job { get; }

    public IEnumerable<Instant> StartsAfter(Instant time)
    {
        var timetable = _processor.TimetableOf(Job)!;
        while (timetable.NextStartAfter(time) is { } next) yield return time = next;
    }
}
