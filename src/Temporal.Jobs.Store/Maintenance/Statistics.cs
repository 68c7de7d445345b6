namespace Temporal.Jobs.Store.Maintenance;

/// <summary><see cref="Rows"/> is PostgreSQL's estimate; <see cref="Bytes"/> includes the indexes.</summary>
internal sealed record TableSize(string Name, long Rows, long Bytes);

/// <summary>The work of <c>dbstatistics</c>.</summary>
internal static class Statistics
{
    public static void Analyze(Database database) => database.Use(usual =>
    {
        var sql = new Sql(usual.Connection) { TimeoutSeconds = 0 };
        return sql.Execute($"analyze {string.Join(", ", Tables(sql).Select(table => Sql.Quote(table.Name)))}");
    });

    /// <summary>Returns how many jobs have runs to average.</summary>
    public static int UpdateAverages(Database database) => database.Use(usual =>
    {
        var sql = new Sql(usual.Connection) { TimeoutSeconds = 0 };
        using var transaction = sql.Connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
        sql.Execute("lock job_average in exclusive mode; delete from job_average");
        var jobs = sql.Execute("""
            insert into job_average
            select job_id, round(avg(date_part('epoch', ended_at - started_at))), count(*) from job_run
            where started_at <= ended_at and job_id in (select id from job) group by job_id
            """);
        transaction.Commit();
        return jobs;
    });

    /// <summary>The instance's tables, largest first.</summary>
    public static List<TableSize> Tables(Sql sql) => sql.Query(
        """
        select relname::text, greatest(reltuples, 0)::bigint, pg_total_relation_size(c.oid)
        from pg_class c join pg_namespace n on n.oid = relnamespace
        where nspname = current_schema and relkind = 'r' order by 3 desc, 1
        """,
        row => new TableSize(row.GetString(0), row.GetInt64(1), row.GetInt64(2)));

    public static long DatabaseBytes(Sql sql) =>
        sql.Single("select pg_database_size(current_database())", row => row.GetInt64(0));
}
