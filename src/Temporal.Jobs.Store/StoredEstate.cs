using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store;

/// <summary>Loads the jobs, machines and other objects that the engine asks for from the tables.</summary>
internal sealed class StoredEstate(Func<Sql> current) : EstateSource
{
    public override Job? Job(string name) => Jobs("j.name = $1", name).FirstOrDefault();

    public override IEnumerable<Job> AllJobs() => Jobs("true");

    public override IEnumerable<Job> MembersOf(string box) => Jobs("j.box_name = $1", box);

    public override IEnumerable<Job> DependantsOf(string key) => Jobs("j.subjects @> array[$1]", key);

    public override IEnumerable<Job> WaitingJobs() => Jobs("s.waiting");

    public override IEnumerable<Job> JobsDueBy(Instant time) => Jobs("s.next_due <= $1", time);

    public IEnumerable<Job> JobsChangedAfter(long revision) => Jobs("s.revision > $1", revision);

    public override IEnumerable<string> MovedJobNames() => Bridge.BridgeTable.MovedJobNames(current());

    public override JobTry? Try(string id) => current().Single(
        "select open_try from job_run where id = $1 and open_try is not null", row => row.GetJson<JobTry>(0), id);

    public override MachineDefinition? Machine(string name) =>
        Named("attributes", "machine", name, row => MachineReader.Read(name, Attributes(row, 0)));

    public override MachineState? MachineState(string name) =>
        Named("state", "machine_state", name, row => row.GetJson<MachineState>(0));

    public override Resource? Resource(string name) => Named(
        "attributes, used", "resource", name,
        row => new Resource(ResourceReader.Read(name, Attributes(row, 0)), row.GetInt32(1)));

    public override GlobalValue? Global(string name) =>
        Named("value, set_at", "global_value", name, row => new GlobalValue(row.GetString(0), row.GetInstant(1)));

    public override CalendarDefinition? Calendar(string name) => Named("definition", "calendar", name, row => CalendarIn(row, 0));

    public override Cycle? Cycle(string name) => Named("definition", "cycle", name, row => (Cycle)CalendarIn(row, 0));

    public override JobFacts? ExternalJob(string key) =>
        Named("facts", "external_job", key, row => row.GetJson<JobFacts>(0));

    public override AttributeSet? Monitor(string name) => Named("attributes", "monitor", name, row => Attributes(row, 0));

    public override AttributeSet? ExternalInstance(string name) =>
        Named("attributes", "external_instance", name, row => Attributes(row, 0));

    public override Glob? Glob(string name) =>
        Named(BlobQueries.GlobColumns, "global_blob", name, row => BlobQueries.GlobIn(row, 0));

    public override AttributeSet? JobType(string name) => Named("attributes", "user_job_type", name, row => Attributes(row, 0));

    public override AttributeSet? ConnectionProfile(string name) =>
        Named("attributes", "connection_profile", name, row => Attributes(row, 0));

    public override IEnumerable<string> MachineNames() => current().Query("select name from machine", row => row.GetString(0));

    public override IEnumerable<string> ResourceKeys() => current().Query("select name from resource", row => row.GetString(0));

    public override string? ZoneEntry(string name) => Named("zone", "zone_entry", name, row => row.GetString(0));

    public static AttributeSet Attributes(NpgsqlDataReader row, int column) => new(row.GetJson<AttributeValue[]>(column));

    public static CalendarDefinition CalendarIn(NpgsqlDataReader row, int column) =>
        CalendarFile.Read(row.GetString(column), "the database").Definitions.Single();

    private List<Job> Jobs(string filter, params object?[] parameters) => current().Query(
        $"select j.id, j.name, j.attributes, s.state from job j join job_state s on s.job_id = j.id where {filter}",
        row => new Job(row.GetInt64(0), JobReader.Read(row.GetString(1), Attributes(row, 2)), row.GetJson<JobState>(3)),
        parameters);

    private T? Named<T>(string columns, string table, string name, Func<NpgsqlDataReader, T> read) =>
        current().Single($"select {columns} from {table} where name = $1", read, name);
}
