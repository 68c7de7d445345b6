using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Store.Reports;

/// <summary>Lists user-defined job types and connection profiles.</summary>
internal static class ObjectQueries
{
    public static List<(string Name, AttributeSet Attributes)> JobTypes(Sql sql, NamePattern names) =>
        In(sql, "user_job_type", names);

    public static List<(string Name, AttributeSet Attributes)> ConnectionProfiles(Sql sql, NamePattern names) =>
        In(sql, "connection_profile", names);

    /// <summary>All of both, and the globs that JIL defined.</summary>
    public static List<Definition> Definitions(Sql sql) =>
    [
        .. JobTypes(sql, NamePattern.All).Select(each => new Definition(DefinitionKind.JobType, each.Name, each.Attributes)),
        .. ConnectionProfiles(sql, NamePattern.All)
            .Select(each => new Definition(DefinitionKind.ConnectionProfile, each.Name, each.Attributes)),
        .. sql.Query(
            $"select name, {BlobQueries.GlobColumns} from global_blob where is_defined",
            row => new Definition(DefinitionKind.Glob, row.GetString(0), BlobQueries.GlobIn(row, 1).Attributes())),
    ];

    private static List<(string, AttributeSet)> In(Sql sql, string table, NamePattern names) =>
        Catalog.Named(sql, table, "attributes", names, row => (row.GetString(0), StoredEstate.Attributes(row, 1)));
}
