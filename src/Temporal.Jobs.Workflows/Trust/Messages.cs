using System.Text.Json.Serialization;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Workflows.Trust;

/// <summary>An order as its instance signs it.</summary>
internal sealed record OrderMessage(string Instance, long Id, WorkOrder Order) : ISignable
{
    public static string Purpose => "order";

    [JsonIgnore]
    public TryTicket? Ticket => (Order as StartOrder)?.Ticket ?? (Order as SignalOrder)?.Ticket;
}

/// <summary>The answer to one order. It names the try too, since a restored database gives out order ids again.</summary>
internal sealed record ReplyMessage(long OrderId, string? TryId) : ISignable
{
    public static string Purpose => "reply";

    public TryOutcome? Outcome { get; init; }
    public MachineReading? Reading { get; init; }
    public string? Answer { get; init; }

    /// <summary>False from an agent of release 0.1.0, which has none of the <see cref="AgentFeatures"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool KnowsFeatures { get; init; }

    /// <summary>From an agent that the order did not name: <see cref="AgentKey.PassFor"/> by each key it holds.</summary>
    public IReadOnlyList<string>? Passes { get; init; }
}

internal sealed record ProgressMessage(TryProgress Progress) : ISignable
{
    public static string Purpose => "progress";
}
