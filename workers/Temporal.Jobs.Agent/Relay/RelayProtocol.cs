using System.Buffers.Binary;
using System.Globalization;
using System.Net.Sockets;
using System.Text.Json;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Relay;

/// <summary>A job's command. <see cref="TryId"/> only selects the claim to check; the kernel identifies the caller.</summary>
internal sealed record CommandCall(string? Instance, string TryId, Guid Key, IReadOnlyList<string> Arguments, bool IsTerminal);

/// <summary><see cref="Output"/> is gzipped, or empty.</summary>
internal sealed record CommandReply(int ExitCode, string Errors, byte[] Output)
{
    public static CommandReply Refusal(IReadOnlyList<string> arguments, string cause) =>
        new(1, arguments is [var command, ..] ? $"{command}: {cause}\n" : $"{cause}\n", []);
}

/// <summary>
/// How jobs and their agent talk: one call and one reply, each a length and JSON. The socket has a name in Linux's abstract
/// namespace, so it needs no short path, and no folder that every owner can enter.
/// </summary>
internal static class RelayProtocol
{
    public const string SocketVariable = "TJOBS_AGENT", TryVariable = "TJOBS_TRY";
    public const int MaxCallLength = 256 << 10;

    private const int SocketLevel = 1, PeerCredentials = 17;

    private static readonly JsonSerializerOptions Strict = new()
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>
    /// The same after a restart. Anybody may take a free name, so it tells the job which user must be behind it.
    /// </summary>
    public static string NameFor(string claimFolder) => $"tjobs-{Libc.geteuid()}-{Files.ShortName(claimFolder)}";

    public static uint? AgentUserIn(string name) =>
        name.Split('-') is ["tjobs", var user, { Length: 24 }] && uint.TryParse(user, CultureInfo.InvariantCulture, out var id)
            ? id
            : null;

    public static UnixDomainSocketEndPoint Address(string name) => new($"\0{name}");

    public static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    public static (int Pid, uint User) PeerOf(Socket socket)
    {
        Span<byte> credentials = stackalloc byte[12];
        socket.GetRawSocketOption(SocketLevel, PeerCredentials, credentials);
        return (BitConverter.ToInt32(credentials), BitConverter.ToUInt32(credentials[4..]));
    }

    public static async Task WriteAsync<T>(Stream stream, T message, CancellationToken cancel)
    {
        var (length, body) = (new byte[sizeof(int)], JsonSerializer.SerializeToUtf8Bytes(message));
        BinaryPrimitives.WriteInt32BigEndian(length, body.Length);
        await stream.WriteAsync(length, cancel);
        await stream.WriteAsync(body, cancel);
    }

    public static async Task<T> ReadAsync<T>(Stream stream, int maxLength, CancellationToken cancel)
    {
        var header = new byte[sizeof(int)];
        await stream.ReadExactlyAsync(header, cancel);
        var length = BinaryPrimitives.ReadUInt32BigEndian(header);
        var body = length <= maxLength ? new byte[length] : throw new JsonException("The message is too long");
        await stream.ReadExactlyAsync(body, cancel);
        return JsonSerializer.Deserialize<T>(body, Strict) ?? throw new JsonException("The message is empty");
    }
}
