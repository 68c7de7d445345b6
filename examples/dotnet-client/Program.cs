// Defines a job that follows the one named, starts that one and waits for it: eval "$(tjobs env)"; dotnet run nightly
using Temporal.Jobs.Client;

var (database, instance) = (Environment.GetEnvironmentVariable("TJOBS_DATABASE"), Environment.GetEnvironmentVariable("AUTOSERV"));
if (args is not [var job] || database is null)
{
    Console.Error.WriteLine("Give a job's name, and set TJOBS_DATABASE.");
    return 2;
}

using var jobs = await JobsClient.ConnectAsync(database, instance ?? "ACE");
var loaded = await jobs.LoadAsync($"insert_job: after_{job}  machine: localhost  command: echo done  condition: s({job})");
foreach (var problem in loaded.Problems) Console.Error.WriteLine(problem);

var run = await jobs.WaitAsync(await jobs.SendAsync(new EventRequest(EventType.StartJob, job)));
Console.WriteLine($"{run.Job} ended in {run.Status}");
return loaded.Succeeded && run.Status == Status.Success ? 0 : 1;
