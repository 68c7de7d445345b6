using Npgsql;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Store.Reports;

/// <summary>A job that uses a machine's load units, or waits to.</summary>
internal sealed record MachineJob(string Job, string Machine, string? Pool, JobStatus Status, int Load, int Priority);

/// <summary>The units that one job holds of the resource with this <see cref="ResourceKey"/>.</summary>
internal sealed record ResourceUse(string Key, string Job, JobState State, int Quantity);

/// <summary>Lists globals, machines, calendars and the other objects that are not jobs.</summary>
internal static class Catalog
{
    public static string? GlobalValue(Sql sql, string name) =>
        sql.Single("select value from global_value where name = $1", row => row.GetString(0), name);

    public static List<(string Name, GlobalValue Global)> Globals(Sql sql, NamePattern names) => Named(
        sql, "global_value", "value, set_at", names,
        row => (row.GetString(0), new GlobalValue(row.GetString(1), row.GetInstant(2))));

    /// <summary><paramref name="nameLike"/> is a pattern for SQL's ILIKE.</summary>
    public static List<(string Name, GlobalValue Global)> PageOfGlobals(Sql sql, string nameLike, int offset, int limit) =>
        sql.Query(
            "select name, value, set_at from global_value where name ilike $1 order by name offset $2 limit $3",
            row => (row.GetString(0), new GlobalValue(row.GetString(1), row.GetInstant(2))), nameLike, offset, limit);

    public static List<MachineDefinition> Machines(Sql sql, NamePattern names) => Named(
        sql, "machine", "attributes", names == NamePattern.All ? names : new(names.Text.ToLowerInvariant()),
        row => MachineReader.Read(row.GetString(0), StoredEstate.Attributes(row, 1)));

    /// <summary>A name selects the resource on all its machines: a key is the name, and then perhaps a blank and more.</summary>
    public static List<Resource> Resources(Sql sql, NamePattern names) => Named(
        sql, "resource", "attributes, used", names,
        row => new Resource(ResourceReader.Read(row.GetString(0), StoredEstate.Attributes(row, 1)), row.GetInt32(2)),
        matched: "split_part(name, ' ', 1)");

    /// <summary>Who holds units of resources, in the order of the jobs' definition.</summary>
    public static List<ResourceUse> ResourceUses(Sql sql) =>
    [
        .. from job in sql.Query(
               "select name, state from job join job_state on job_id = id where state->'holdings' <> '[]' order by id",
               row => (Name: row.GetString(0), State: row.GetJson<JobState>(1)))
           from held in job.State.Holdings.GroupBy(each => each.Name, each => each.Quantity)
           select new ResourceUse(held.Key, job.Name, job.State, held.Sum()),
    ];

    public static List<(string Name, AttributeSet Attributes)> ExternalInstances(Sql sql, NamePattern names) => Named(
        sql, "external_instance", "attributes", new(names.Text.ToUpperInvariant()),
        row => (row.GetString(0), StoredEstate.Attributes(row, 1)));

    public static List<CalendarDefinition> Calendars(Sql sql, NamePattern names) =>
        Named(sql, "calendar", "definition", names, row => StoredEstate.CalendarIn(row, 1));

    public static List<CalendarDefinition> Cycles(Sql sql, NamePattern names) =>
        Named(sql, "cycle", "definition", names, row => StoredEstate.CalendarIn(row, 1));

    /// <summary>All the machines, resources, external instances and monitors.</summary>
    public static List<Definition> AttributeDefinitions(Sql sql)
    {
        return
        [
            .. In("machine", DefinitionKind.Machine),
            .. In("resource", DefinitionKind.Resource),
            .. In("external_instance", DefinitionKind.Xinst),
            .. In("monitor", DefinitionKind.Monbro),
        ];

        List<Definition> In(string table, DefinitionKind kind) => sql.Query(
            $"select name, attributes from {table}",
            row => new Definition(kind, row.GetString(0), StoredEstate.Attributes(row, 1)));
    }

    /// <summary>The tries that are on machines, and then the jobs that wait for a machine, in queue order.</summary>
    public static List<MachineJob> MachineJobs(Sql sql)
    {
        var running = sql.Query(
            $"""
            select r.open_try, {JobSelection.Attribute("priority")} from job_run r left join job j on j.id = r.job_id
            where r.open_try is not null and r.machine is not null order by r.run, r.job_id
            """,
            row =>
            {
                var open = row.GetJson<JobTry>(0);
                var priority = int.TryParse(row.GetStringOrNull(1), out var number) ? number : 0;
                return new MachineJob(open.Job, open.Machine!, open.Pool, open.Status, open.Load, priority);
            });
        var waiting =
            from job in new StoredEstate(() => sql).WaitingJobs()
            orderby job.Priority, job.State.Attempt?.Wait?.Turn
            from machine in job.Definition.Machines
            select new MachineJob(job.Name, machine, null, job.Status, job.Definition.JobLoad, job.Priority);
        return [.. running, .. waiting];
    }

    public static List<T> Named<T>(
        Sql sql, string table, string columns, NamePattern names, Func<NpgsqlDataReader, T> read, string matched = "name")
    {
        var (condition, value) = names.In(sql, table, matched);
        return sql.Query($"select name, {columns} from {table} where {condition} order by name", read, value);
    }
}
