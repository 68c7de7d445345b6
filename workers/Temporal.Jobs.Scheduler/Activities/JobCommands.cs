using System.IO.Compression;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Activities;

/// <summary>
/// Runs a job's command and returns its exit code. It throws only if the same command should be run again later.
/// </summary>
internal delegate int RunJobCommand(JobCommand command, Database database, TextWriter output, TextWriter errors);

/// <summary>The activity that runs the commands, such as <c>sendevent</c>, that agents relay from inside jobs.</summary>
internal sealed class JobCommands(Database database, RunJobCommand? run)
{
    private const int MaxErrorsLength = 16 << 10;

    /// <summary>A command blocks, so it gets a thread of its own and takes none from the steps.</summary>
    [Activity(Names.CommandActivity)]
    public async Task<CommandPage> RunAsync(Signed? message)
    {
        var context = ActivityExecutionContext.HasCurrent ? ActivityExecutionContext.Current : null;
        var period = JobCommandWorkflow.HeartbeatTimeout / 3;
        await using var heartbeat = new Timer(_ => context?.Heartbeat(), null, period, period);
        return await Task.Factory.StartNew(
            () => Dispatch(message), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private CommandPage Dispatch(Signed? message) => message?.Verify<JobCommand>() switch
    {
        { Content.Arguments: [] } => CheckDatabase(),
        { Content: { Page: 0, Arguments: not null } } verified => Run(AsOwner(verified)),
        { Content.Page: > 0 } verified => new(0, "", 0, StoredPage(AsOwner(verified))),
        _ => throw Refusal("no agent has signed it"),
    };

    private static ApplicationFailureException Refusal(string cause) => new(cause, nonRetryable: true);

    /// <summary>
    /// Checks that the command comes from the agent of an open try, and makes it run as the job's owner. The try's start order
    /// stays in the ledger while it is open. The command's key must begin with the try's id.
    /// </summary>
    private JobCommand AsOwner(Verified<JobCommand> verified)
    {
        var command = verified.Content;
        var start = command is { TryId: { } id, Key: { } key } && key.StartsWith($"{id}/", StringComparison.Ordinal)
            && !key.Contains('\0')
                ? database.Use(sql => WorkOrders.StartOf(sql, id))
                : null;
        if (start is null || start.Ticket.Store != verified.Signer) throw Refusal("it is not from the agent of a running try");
        return start.Owner is { Length: > 0 } owner
            ? command with { User = owner.Contains('@') ? owner : $"{owner}@{start.Ticket.Machine}" }
            : command;
    }

    private CommandPage CheckDatabase()
    {
        try
        {
            database.Use(InstanceRow.Read);
            return new(0, "", 1, []);
        }
        catch (Exception error) when (DatabaseFailures.IsDatabaseError(error))
        {
            return new(1, error.Message, 1, []);
        }
    }

    private CommandPage Run(JobCommand command)
    {
        using var packed = new MemoryStream();
        using var errors = new StringWriter();
        int exitCode;
        using (var output = new StreamWriter(new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true)))
            exitCode = (run ?? throw Refusal("this scheduler runs no commands"))(command, database, output, errors);

        var pages = packed.ToArray().Chunk(AgentRequest.PageBytes).ToList();
        if (pages.Count > 1) database.Use(sql => CommandOutput.Save(sql, command.Key, pages));
        var errorText = errors.ToString();
        return new(exitCode, errorText[..Math.Min(errorText.Length, MaxErrorsLength)], pages.Count, pages.FirstOrDefault() ?? []);
    }

    private byte[] StoredPage(JobCommand command) => database.Use(sql => CommandOutput.Page(sql, command.Key, command.Page))
        ?? throw Refusal("the rest of its output is no longer kept");
}
