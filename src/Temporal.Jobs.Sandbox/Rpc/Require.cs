using System.Text;
using Temporalio.Api.TaskQueue.V1;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>Checks on the fields of a request.</summary>
internal static class Require
{
    public static string Name(string? value, string field) =>
        string.IsNullOrEmpty(value) ? throw Errors.Invalid($"{field} is not set on request.")
        : Encoding.UTF8.GetByteCount(value) > Limits.IdBytes ? throw Errors.Invalid($"{field} length exceeds limit.")
        : value;

    public static string Queue(TaskQueue? queue) => Name(queue?.Name, "TaskQueue");

    public static T? WithinSize<T>(T? payload)
        where T : class, IMessage => Limits.IsOversize(payload) ? throw Errors.Invalid("Blob data size exceeds limit.") : payload;
}
