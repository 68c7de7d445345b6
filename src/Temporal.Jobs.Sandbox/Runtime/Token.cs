using System.Globalization;

namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>A task or page token: a run id and two numbers. Run ids are random, so no token is valid after a restart.</summary>
internal readonly record struct Token(string RunId, long First, long Second)
{
    public static Token Parse(ByteString bytes) =>
        bytes.ToStringUtf8().Split('/') is [var runId, var first, var second]
        && long.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var one)
        && long.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out var other)
            ? new(runId, one, other)
            : throw Errors.Invalid("The token is not valid.");

    public ByteString ToWire() => ByteString.CopyFromUtf8(FormattableString.Invariant($"{RunId}/{First}/{Second}"));
}
