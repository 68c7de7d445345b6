using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Store.Writing;

/// <summary>Stores events and tries.</summary>
internal static class HistoryWriter
{
    public static void Write(Batch batch, Estate estate, long lastPosition, Instant now)
    {
        batch.Insert("event", estate.Events.Select((line, index) => new
        {
            Position = lastPosition + 1 + index,
            line.At,
            ProcessedAt = now,
            line.Kind,
            line.JobId,
            JobName = line.Job,
            line.Run,
            line.Try,
            line.Status,
            line.Alarm,
            line.ExitCode,
            line.Machine,
            line.Text,
            line.SentId,
            Passing = line.IsPassing,
        }));

        foreach (var line in estate.Events.Where(line => line.DeclinedId is not null))
            batch.Add("update sent_event set declined = $2 where id = $1", line.DeclinedId, line.Text);

        batch.AddForKeys(
            "delete from job_run where id = any($1)",
            estate.Tries.Changes.Where(change => change.Value is null).Select(change => change.Name));
        batch.Insert(
            "job_run",
            estate.Tries.Changes.Select(change => change.Value).OfType<JobTry>().Select(run => new
            {
                run.Id,
                run.JobId,
                JobName = run.Job,
                run.Run,
                Try = run.Number,
                run.Status,
                run.Machine,
                run.StartedAt,
                run.EndedAt,
                run.ExitCode,
                run.Pid,
                run.OverrideNumber,
                OpenTry = run.EndedAt is null ? run : null,
            }),
            "id");
        WriteOutputFiles(batch, estate);

        foreach (var line in estate.Events.Where(line => line is { Kind: EventKind.Aggregate, SentId: not null }))
            EventStatistics.DeleteIfAsked(batch, line.SentId!.Value);
    }

    /// <summary>Only a try's order says where its output goes, and only the step that starts it has that.</summary>
    private static void WriteOutputFiles(Batch batch, Estate estate)
    {
        var starts = estate.Orders.Select(each => each.Order).OfType<StartOrder>()
            .Where(order => (order.StdOut ?? order.StdErr) is not null).ToArray();
        if (starts.Length == 0) return;
        batch.Add(
            """
            update job_run set std_out_file = file.output, std_err_file = file.errors
            from unnest($1::text[], $2::text[], $3::text[]) as file (id, output, errors) where job_run.id = file.id
            """,
            Each(order => order.Ticket.Id), Each(order => order.StdOut), Each(order => order.StdErr));

        string?[] Each(Func<StartOrder, string?> part) =>
            Array.ConvertAll(starts, order => part(order) is { } text ? Json.Storable(text) : null);
    }
}
