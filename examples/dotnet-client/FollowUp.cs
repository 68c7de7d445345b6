using Temporal.Jobs.Client;

namespace Example;

/// <summary>The application's own logic. It takes the interface, so its test needs no instance.</summary>
public sealed class FollowUp(IJobsClient jobs, TextWriter output)
{
    /// <summary>Defines a job that follows the one named, starts that one, and returns whether it succeeded.</summary>
    public async Task<bool> RunAsync(string job)
    {
        var jil = $"insert_job: after_{job}  machine: localhost  command: echo done  condition: s({job})";
        var loaded = await jobs.LoadAsync(jil);
        foreach (var problem in loaded.Problems) output.WriteLine(problem);
        if (!loaded.Succeeded) return false;

        var run = await jobs.WaitAsync(await jobs.SendAsync(new EventRequest(EventType.StartJob, job)));
        output.WriteLine($"{run.Job} ended in {run.Status}");
        return run.Status == Status.Success;
    }
}
