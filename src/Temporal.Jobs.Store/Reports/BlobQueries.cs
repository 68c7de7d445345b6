using Npgsql;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Reports;

/// <summary>One version of a job's blob. Each kind counts its versions from 1.</summary>
internal sealed record JobBlob(BlobKind Kind, int Number, byte[] Content);

/// <summary>Reads globs and the blobs of jobs.</summary>
internal static class BlobQueries
{
    public const string GlobColumns = "type, content, is_defined";

    /// <summary>Leaves out the content, which <see cref="Glob"/> gives one glob at a time.</summary>
    public static List<(string Name, string Type)> Globs(Sql sql, NamePattern names) =>
        Catalog.Named(sql, "global_blob", "type", names, row => (row.GetString(0), row.GetString(1)));

    public static Glob? Glob(Sql sql, string name) => new StoredEstate(() => sql).Glob(name);

    /// <summary>
    /// Oldest first. Output may hold secrets, as a log may: the caller checks the right to it, and a login cannot read it.
    /// </summary>
    public static List<JobBlob> OfJob(Sql sql, string job, bool withOutput) => sql.Query(
        $"""
        select b.kind, b.number, b.content from {(withOutput ? "job_blob" : "job_input_blob")} b join job j on j.id = b.job_id
        where j.name = $1 order by b.kind, b.number
        """,
        row => new JobBlob(Enum.Parse<BlobKind>(row.GetString(0), ignoreCase: true), row.GetInt32(1), (byte[])row[2]),
        job);

    public static Glob GlobIn(NpgsqlDataReader row, int column) =>
        new(row.GetString(column), (byte[])row[column + 1]) { IsDefined = row.GetBoolean(column + 2) };
}
