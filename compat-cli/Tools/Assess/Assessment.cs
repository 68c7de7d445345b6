using System.Text.Json.Serialization;
using NodaTime;
using Temporal.Jobs.Cli.Tools.Assess.Scripts;
using Temporal.Jobs.Engine.Bridge;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>What it takes to move an estate. <c>--format json</c> prints this as it is.</summary>
internal sealed record Assessment(
    IReadOnlyList<string> Sources,
    Instant AsOf,
    Inventory Inventory,
    IReadOnlyList<AssessedJob> Jobs,
    IReadOnlyList<Decision> Decisions,
    IReadOnlyList<OwnerNeed> Owners,
    IReadOnlyList<AgentNeed> Agents,
    IReadOnlyList<AssessedGroup> Groups,
    IReadOnlyList<Wave> Waves)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScriptReport? Scripts { get; init; }
}

internal sealed record Inventory(
    int Jobs, int RunUnchanged, IReadOnlyDictionary<string, int> Types, IReadOnlyDictionary<string, int> Features);

/// <summary>
/// A job in the assessment. It runs unchanged if <see cref="Decisions"/>, the codes of the decisions that it needs, is empty.
/// </summary>
internal sealed record AssessedJob(
    string Name, string Type, string? Box, string? Machine, string? Description, string? Command,
    IReadOnlyList<string> Decisions);

/// <summary>One kind of thing that someone must decide before the move, with each case of it.</summary>
internal sealed record Decision(string Code, string Title, string Advice, bool IsError, IReadOnlyList<DecisionCase> Cases);

internal sealed record DecisionCase(string? Job, string Detail, string? Place = null);

/// <summary>An account that jobs run as. The name is null for jobs that give none.</summary>
internal sealed record OwnerNeed(string? Name, int Jobs, string? Decision);

/// <summary>An agent to install, and the machine names and accounts of its jobs.</summary>
internal sealed record AgentNeed(string Name, int Jobs, IReadOnlyList<string> Machines, IReadOnlyList<string> Accounts)
{
    /// <summary>The command that starts an agent for all of these jobs.</summary>
    public string Command => $"tjobs agent --machine {Name}{(Accounts.Contains(Assessor.Root) ? " --allow-root" : "")}";
}

internal sealed record AssessedGroup(IReadOnlyList<string> Jobs, IReadOnlyList<string> TiedBy, IReadOnlyList<string> Machines);
