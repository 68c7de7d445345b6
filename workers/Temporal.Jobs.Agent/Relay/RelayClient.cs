using System.Net.Sockets;

namespace Temporal.Jobs.Agent.Relay;

/// <summary>A job's end of the agent's socket.</summary>
internal static class RelayClient
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>Makes the same call until an agent has answered it.</summary>
    public static async Task<CommandReply> CallAsync(string socketName, CommandCall call, CancellationToken cancel)
    {
        if (RelayProtocol.AgentUserIn(socketName) is not { } agentUser)
            return CommandReply.Refusal(call.Arguments, $"{RelayProtocol.SocketVariable} does not name an agent's socket");

        // JSON spends up to six bytes on a letter.
        if (call.Arguments.Sum(argument => argument.Length + 1) > RelayProtocol.MaxCallLength / 8)
            return CommandReply.Refusal(call.Arguments, "the arguments are too long");
        while (true)
        {
            try
            {
                using var socket = RelayProtocol.NewSocket();
                await socket.ConnectAsync(RelayProtocol.Address(socketName), cancel);
                if (RelayProtocol.PeerOf(socket).User == agentUser)
                {
                    await using var stream = new NetworkStream(socket);
                    await RelayProtocol.WriteAsync(stream, call, cancel);
                    return await RelayProtocol.ReadAsync<CommandReply>(stream, Array.MaxLength, cancel);
                }
            }
            catch (Exception error) when (error is SocketException or IOException)
            {
                // The agent is away, or went while it had the call.
            }

            await Task.Delay(Pause, cancel);
        }
    }
}
