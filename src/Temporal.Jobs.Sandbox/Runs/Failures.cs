using Temporalio.Api.Failure.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>The failures that the server itself reports.</summary>
internal static class Failures
{
    public static Failure OfServer(string message, bool nonRetryable = false) =>
        new() { Message = message, ServerFailureInfo = new() { NonRetryable = nonRetryable } };

    public static Failure OfTimeout(TimeoutType type) =>
        new() { Message = $"activity {type} timeout", Source = "Server", TimeoutFailureInfo = new() { TimeoutType = type } };
}
