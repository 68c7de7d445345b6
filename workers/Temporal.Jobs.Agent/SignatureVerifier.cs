using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Agent;

/// <summary>Lets through only what the instance signed for one of this agent's machines.</summary>
internal sealed class SignatureVerifier(AgentOptions options)
{
    public const string NotSigned = Names.NotSignedRefusal;
    public const string OtherKey = "it is signed with another key than this agent holds; see 'tjobs keys'";
    public const string NotOurs = "it is for another instance or machine";

    private readonly HashSet<string> _trusted = [.. options.InstanceKeys.Select(key => PublicKey.IdOf(key.Public))];

    public T? Verify<T>(Signed? message) where T : class, ISignable =>
        message?.Verify<T>() is { } verified && _trusted.Contains(verified.Signer) ? verified.Content : null;

    public bool IsOurs(string instance, string? machine) =>
        instance == options.Instance && options.Machines.Contains(machine, StringComparer.OrdinalIgnoreCase);

    /// <summary>A refusal fails the activity and leaves no claim, so it says nothing of the try that the order names.</summary>
    public (OrderMessage Message, T Order) VerifyOrder<T>(Signed? signed) where T : WorkOrder
    {
        var message = Verify<OrderMessage>(signed) ?? throw Refusal(WhyUntrusted(signed));
        var machine = message.Ticket?.Machine ?? (message.Order as ProbeOrder)?.Machine;
        return message.Order is T order && IsOurs(message.Instance, machine) ? (message, order) : throw Refusal(NotOurs);
    }

    /// <summary>The scheduler takes <see cref="NotSigned"/> for a typed order as a sign that the agent cannot read it.</summary>
    private static string WhyUntrusted(Signed? signed) =>
        signed?.Verify<OrderMessage>()?.Content.Order is TypedStartOrder ? OtherKey : NotSigned;

    private static ApplicationFailureException Refusal(string cause) => new(cause, Names.RefusalType, nonRetryable: true);
}
