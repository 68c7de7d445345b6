using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Store.Writing;

/// <summary>Stores changed definitions.</summary>
internal static class CatalogWriter
{
    private const int LargeLoad = 2000;

    /// <summary>Returns whether any changed, in which case other processes must read them anew.</summary>
    public static bool Write(Batch batch, Estate estate, Instant now)
    {
        var jobs = estate.Jobs;
        batch.AddForKeys("delete from job where id = any($1)", jobs.Removed.Select(job => job.Id));
        batch.Insert(
            "job",
            jobs.Redefined.Select(job => new
            {
                job.Id,
                job.Name,
                job.Saved.BoxName,
                Attributes = job.Saved.Attributes.Values,
                Subjects = job.DependencyKeys(),
                SavedAt = now,
            }),
            "id");
        AtomWriter.Write(batch, jobs.Redefined);
        BlobWriter.Write(batch, estate, now);
        batch.Insert("job_override", estate.Overrides.Select(record => new
        {
            record.JobId,
            record.Override.Number,
            Attributes = record.Override.Changes.Values,
            record.SetBy,
            record.SetAt,
        }));
        foreach (var (from, to) in jobs.Renames)
        {
            batch.Add(
                """
                update sent_event set payload = jsonb_set(payload, '{job}', to_jsonb($2::text))
                where state = 0 and payload->>'job' = $1
                """,
                from, to);
        }

        return (jobs.Removed.Count > 0 || jobs.Redefined.Count > 0 || estate.GlobsRedefined)
            | batch.Store("user_job_type", estate.JobTypes, (name, type) => new { name, Attributes = type.Values })
            | batch.Store(
                "connection_profile", estate.ConnectionProfiles, (name, profile) => new { name, Attributes = profile.Values })
            | batch.Store("machine", estate.Machines, (name, machine) => new { name, Attributes = machine.Attributes.Values })
            | batch.Store("monitor", estate.Monitors, (name, monitor) => new { name, Attributes = monitor.Values })
            | batch.Store(
                "external_instance", estate.ExternalInstances, (name, instance) => new { name, Attributes = instance.Values })
            | batch.Store("zone_entry", estate.ZoneEntries, (name, zone) => new { name, zone })
            | batch.Store("calendar", estate.Calendars, (name, calendar) => new { name, Definition = TextOf(calendar) })
            | batch.Store("cycle", estate.Cycles, (name, cycle) => new { name, Definition = TextOf(cycle) });
    }

    /// <summary>
    /// Updates the planner's statistics, or plans made for small tables would be used until autovacuum runs. Call it after the
    /// states are written.
    /// </summary>
    public static void AnalyzeAfterLargeLoad(Batch batch, Estate estate)
    {
        if (estate.Jobs.Redefined.Count < LargeLoad) return;
        batch.Add("""
            analyze (skip_locked) job (id, name, box_name, version), job_atom (job_id),
                job_state (job_id, tree, waiting, next_due, revision, status, override_number)
            """);
    }

    private static string TextOf(CalendarDefinition definition)
    {
        using var text = new StringWriter();
        CalendarFile.Write(text, [definition]);
        return text.ToString();
    }
}
