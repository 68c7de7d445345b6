using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Temporalio.Api.ErrorDetails.V1;

namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>The gRPC errors that the SDK tells apart.</summary>
internal static class Errors
{
    public static RpcException NotFound(string message) => Of(StatusCode.NotFound, message);

    public static RpcException Invalid(string message) => Of(StatusCode.InvalidArgument, message);

    public static RpcException NotReady(string message) => Of(StatusCode.FailedPrecondition, message);

    public static RpcException Exhausted(string message) => Of(StatusCode.ResourceExhausted, message);

    public static RpcException Unavailable(string message) => Of(StatusCode.Unavailable, message);

    public static RpcException Unimplemented(string what) => Of(StatusCode.Unimplemented, Unsupported(what));

    public static string Unsupported(string what) => $"The Sandbox does not support {what}.";

    public static RpcException QueryFailed(string message) => Of(StatusCode.InvalidArgument, message, new QueryFailedFailure());

    public static RpcException AlreadyStarted(string message, WorkflowExecutionAlreadyStartedFailure detail) =>
        Of(StatusCode.AlreadyExists, message, detail);

    private static RpcException Of(StatusCode code, string message, IMessage detail)
    {
        var status = new GrpcStatus { Code = (int)code, Message = message, Details = { Any.Pack(detail) } };
        return new(new(code, message), new Metadata { { "grpc-status-details-bin", status.ToByteArray() } });
    }

    private static RpcException Of(StatusCode code, string message) => new(new(code, message));
}
