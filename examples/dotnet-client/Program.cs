// Defines a job that follows the one named, starts that one and waits for it: eval "$(tjobs env)"; dotnet run nightly
using Example;
using Temporal.Jobs.Client;

var (database, instance) = (Environment.GetEnvironmentVariable("TJOBS_DATABASE"), Environment.GetEnvironmentVariable("AUTOSERV"));
if (args is not [var job] || database is null)
{
    Console.Error.WriteLine("Give a job's name, and set TJOBS_DATABASE.");
    return 2;
}

using var jobs = await JobsClient.ConnectAsync(database, instance ?? "ACE");
return await new FollowUp(jobs, Console.Out).RunAsync(job) ? 0 : 1;
