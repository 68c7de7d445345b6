using NodaTime;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Store.Reports;

/// <summary><see cref="Since"/> is when it went Offline or stopped answering, and null if its agent has never answered.</summary>
internal sealed record MachineSummary(string Name, string Agent, MachineStatus Status, Instant? Since)
{
    public bool IsVirtual { get; init; }

    /// <summary>Whether it has a definition, or is a member of a virtual machine.</summary>
    public bool IsDefined { get; init; }

    /// <summary>Whether its agent has ever answered a scheduler.</summary>
    public bool HasAnswered { get; init; }
}

/// <summary>Reads the statuses of machines.</summary>
internal static class MachineQueries
{
    /// <summary>
    /// Every machine that is defined or that a scheduler has dealt with. It takes three queries, however many there are.
    /// </summary>
    public static List<MachineSummary> Summaries(Sql sql)
    {
        var source = new AllMachines(sql);
        var processor = ProcessorOver(sql, source);
        var defined = source.Definitions.Values
            .SelectMany(machine => machine.Members.Select(member => member.Name).Prepend(machine.Name)).ToHashSet();

        // An agent named by a machine's node_name is that machine, so it is not listed again.
        var others = source.States
            .Where(each => (each.Value.ReadAt ?? each.Value.SilentSince ?? each.Value.OfflineSince) is not null)
            .Select(each => each.Key).Except(defined.Select(processor.AgentOf));
        return [.. defined.Union(others).Order(StringComparer.Ordinal).Select(name =>
        {
            var (agent, status) = (processor.AgentOf(name), processor.StatusOfMachine(name));
            var state = source.MachineState(agent);
            var since = status switch
            {
                MachineStatus.Offline => source.MachineState(name)?.OfflineSince,
                MachineStatus.Missing => state?.MissingSince ?? state?.SilentSince,
                _ => null,
            };
            return new MachineSummary(name, agent, status, since)
            {
                IsVirtual = source.Machine(name)?.Members.Count > 0,
                IsDefined = defined.Contains(name),
                HasAnswered = state?.Store is not null,
            };
        })];
    }

    /// <summary>The names of the machines that have a definition or a stored state.</summary>
    public static List<string> Names(Sql sql) =>
        sql.Query("select name from machine union select name from machine_state", row => row.GetString(0));

    /// <summary>Why MACH_OFFLINE and MACH_ONLINE cannot name this machine, or null if they can.</summary>
    public static string? WhyNotReal(Sql sql, string machine) =>
        ProcessorOver(sql, new StoredEstate(() => sql)).WhyNotRealMachine(machine);

    /// <summary>Agents that answered once, have left a probe unanswered for this long, and have had no alarm for it.</summary>
    public static List<string> NewlySilentAgents(Sql sql, TimeSpan timeout) => sql.Query(
        """
        select name from machine_state
        where state ? 'store' and not state ? 'missing_since' and (state->>'silent_since')::timestamptz <= now() - $1
          and exists (select from work_order where lane = 'machine/' || name and try_id is null and taken_at <= now() - $1)
        """,
        row => row.GetString(0), timeout);

    /// <summary>Which of these machines some job's <c>machine</c> attribute names.</summary>
    public static HashSet<string> NamedByJobs(Sql sql, string[] machines) => machines.Length == 0 ? [] :
    [
        .. sql.Query(
            $"""
            select distinct named from job, regexp_split_to_table(lower({JobSelection.Attribute("machine")}), '[, ]+') as named
            where named = any($1)
            """,
            row => row.GetString(0), [machines]),
    ];

    private static Processor ProcessorOver(Sql sql, EstateSource source)
    {
        var row = InstanceRow.Read(sql);
        return new(new(source), row.Settings, instance: "", row.Now);
    }

    private sealed class AllMachines(Sql sql) : EstateSource
    {
        public Dictionary<string, MachineDefinition> Definitions { get; } =
            Catalog.Machines(sql, NamePattern.All).ToDictionary(machine => machine.Name);

        public Dictionary<string, MachineState> States { get; } = sql
            .Stream("select name, state from machine_state", row => (row.GetString(0), row.GetJson<MachineState>(1)))
            .ToDictionary();

        public override MachineDefinition? Machine(string name) => Definitions.GetValueOrDefault(name);

        public override MachineState? MachineState(string name) => States.GetValueOrDefault(name);
    }
}
