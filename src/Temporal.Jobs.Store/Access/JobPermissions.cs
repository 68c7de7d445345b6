using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes;
using static Temporal.Jobs.Store.Reports.JobSelection;

namespace Temporal.Jobs.Store.Access;

/// <summary>
/// Loads only those attributes of jobs that decide who may send them an event. Loading whole jobs would start the serializer and
/// the parsers, which sendevent otherwise does not need.
/// </summary>
internal sealed class JobPermissions(Sql sql) : EstateSource
{
    public override Job? Job(string name) => Jobs("name", name).FirstOrDefault();

    public override IEnumerable<Job> MembersOf(string box) => Jobs("box_name", box);

    private List<Job> Jobs(string column, string value) => sql.Query(
        $"""
        select id, name, box_name, {Attribute("job_type")}, {Attribute("owner")}, {Attribute("permission")}
        from job where {column} = $1
        """,
        row => new Job(
            row.GetInt64(0),
            new JobDefinition
            {
                Name = row.GetString(1),
                BoxName = row.GetStringOrNull(2),
                Type = JobTypeTable.Of(row.GetStringOrNull(3)),
                Owner = row.GetStringOrNull(4),
                Attributes = row.IsDBNull(5) ? AttributeSet.Empty : new([new("permission", row.GetString(5))]),
            },
            new()),
        value);
}
