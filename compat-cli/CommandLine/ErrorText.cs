using System.ComponentModel;
using System.Data.Common;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Formats an exception as the one line that a user sees.</summary>
internal static class ErrorText
{
    /// <summary>Prints the failure to stderr, and returns the exit code.</summary>
    public static int Report(string command, Exception failure, TextWriter? errors = null)
    {
        errors ??= Console.Error;
        var numbered = failure is CommandException { ShowsNumber: true } error ? error.Numbered : null;
        if (numbered is not null) errors.WriteLine(Printable.Line(numbered.ToString()));
        if (numbered is not { IsVague: false }) errors.WriteLine($"{command}: {Describe(failure)}");
        if (errors == Console.Error && Environment.GetEnvironmentVariable("TJOBS_DEBUG") is { Length: > 0 })
            errors.WriteLine(failure);

        return failure switch
        {
            CommandException known => known.ExitCode,
            OperationCanceledException => 130,
            _ => 1,
        };
    }

    public static string Describe(Exception failure)
    {
        var text = failure switch
        {
            AggregateException { InnerException: { } inner } => Describe(inner),
            CommandException or StoreException or IOException or UnauthorizedAccessException or Win32Exception => failure.Message,
            AgentException => Printable.Line(failure.Message),
            SimulationException => failure.Message,
            OperationCanceledException => "interrupted",
            OutOfMemoryException => "there is not enough memory; split the input, or allow more",
            DbException { InnerException: { } cause } => $"the database: {failure.Message} ({cause.Message})",
            DbException => $"the database: {failure.Message}",
            RpcException => $"Temporal: {failure.Message}",
            _ => $"{failure.Message} ({failure.GetType().Name}; set TJOBS_DEBUG=1 for details)",
        };
        return string.Join(' ', text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
    }
}
