using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Writing;

/// <summary>Stores changed globs, and the versions of jobs' blobs. Call it after the jobs are written.</summary>
internal static class BlobWriter
{
    private const int VersionsKept = 20;

    public static void Write(Batch batch, Estate estate, Instant now)
    {
        estate.GlobsAreStored = true;
        foreach (var (name, glob) in estate.Globs.Changes)
        {
            batch.Add("delete from global_blob where name = $1", name);
            if (glob is not null)
                batch.Add(
                    "insert into global_blob values ($1, $2, $3, $4, $5)", name, glob.Type, glob.Content, glob.IsDefined, now);
        }

        foreach (var change in estate.JobBlobs)
        {
            var kind = change.Kind.ToString().ToLowerInvariant();
            if (change.Content is not null)
            {
                // The job may have been deleted since, in the same transaction.
                batch.Add(
                    """
                    insert into job_blob
                    select id, $2, coalesce((select max(number) from job_blob where job_id = $1 and kind = $2), 0) + 1,
                           $3, nullif($4, 0), $5
                    from job where id = $1
                    """,
                    change.JobId, kind, change.Content, change.Run ?? 0, now);
            }

            batch.Add(
                """
                delete from job_blob where job_id = $1 and kind = $2
                    and number <= (select max(number) from job_blob where job_id = $1 and kind = $2) - $3
                """,
                change.JobId, kind, change.Content is null ? 0 : VersionsKept);
        }
    }
}
