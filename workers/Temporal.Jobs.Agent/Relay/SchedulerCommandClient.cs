using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Agent.Relay;

/// <summary>Has a scheduler run a command, and waits through outages for as long as the caller does.</summary>
internal sealed class SchedulerCommandClient(ITemporalClient client, string instance, ClaimStore store)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public async Task<CommandReply> RunAsync(JobCommand command, CancellationToken cancel)
    {
        try
        {
            var first = await FetchAsync(command, cancel);
            using var output = new MemoryStream();
            output.Write(first.Output);
            for (var page = 1; page < first.Pages; page++)
                output.Write((await FetchAsync(command with { Page = page }, cancel)).Output);
            return new(first.ExitCode, first.Errors, output.ToArray());
        }
        catch (WorkflowFailedException failure)
        {
            return CommandReply.Refusal(
                command.Arguments, $"no scheduler finished the command: {failure.GetBaseException().Message}");
        }
    }

    private async Task<CommandPage> FetchAsync(JobCommand command, CancellationToken cancel)
    {
        var rpc = new RpcOptions { CancellationToken = cancel };
        var options = new WorkflowOptions(
            Names.WorkflowId(instance, $"command/{command.Key}/{command.Page}"), Names.SchedulerQueue(instance))
        {
            IdConflictPolicy = WorkflowIdConflictPolicy.UseExisting,
            StaticSummary = $"{(command.Arguments is [var name, ..] ? name : "autoping -D")} for {command.User}",
            Rpc = rpc,
        };
        var signed = store.ReadKey().Sign(command);
        while (true)
        {
            try
            {
                var run = await client.StartWorkflowAsync((JobCommandWorkflow workflow) => workflow.RunAsync(signed), options);
                return await run.GetResultAsync(rpcOptions: rpc);
            }
            catch (RpcException)
            {
                await Task.Delay(Pause, cancel);
            }
        }
    }
}
