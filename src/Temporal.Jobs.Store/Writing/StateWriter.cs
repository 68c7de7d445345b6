using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Writing;

/// <summary>Stores changed states.</summary>
internal static class StateWriter
{
    /// <summary>Returns whether any changed. Other processes find the changed rows by <paramref name="revision"/>.</summary>
    public static bool Write(Batch batch, Estate estate, long revision)
    {
        batch.Insert(
            "job_state",
            estate.Jobs.Changed.Select(job => new
            {
                JobId = job.Id,
                Tree = estate.Jobs.RootOf(job).Name,
                job.State,
                Status = job.ShownStatus,
                Busy = job.IsBusy,
                Waiting = job.State.Attempt?.Wait is not null,
                NextDue = job.NextTimer?.Due,
                job.NextStart,
                job.State.Side,
                BridgeDue = job.RunsHere ? null : job.FirstTimer?.Due,
                job.State.OwedAt,
                Revision = revision,
            }),
            "job_id");

        return (estate.Jobs.Changed.Count > 0 || estate.Tries.Changes.Any())
            | batch.Store("machine_state", estate.MachineStates, (name, state) => new { name, state })
            | batch.Store("global_value", estate.Globals, (name, global) => new { name, global.Value, global.SetAt })
            | batch.Store("external_job", estate.ExternalJobs, (name, facts) => new { name, facts })
            | batch.Store(
                "resource", estate.Resources,
                (name, resource) => new { name, Attributes = resource.Definition.Attributes.Values, resource.Used });
    }
}
