using NodaTime;
using Npgsql;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.Maintenance;

/// <summary>The schema of an instance's AutoSys views and functions, and the two roles that may use it.</summary>
internal static class ViewSchema
{
    private const string Prefix = "autosys_";

    public static string Of(Database database) => Prefix + database.Instance.ToLowerInvariant();

    /// <summary>
    /// Lets a plain psql find the views, unless it finds another instance's already. They go last in the search path of this
    /// user in this database, so every name that meant something before means the same.
    /// </summary>
    public static void AddToSearchPath(Database database)
    {
        using var connection = database.ConnectUnpooled(_ => { });
        new Sql(connection).Execute($"""
            do $$ begin
                if not exists (select from pg_views
                               where schemaname = any(current_schemas(false)) and viewname = 'ujo_eventvu') then
                    perform set_config('search_path', current_setting('search_path') || ', {Of(database)}', false);
                    execute format('alter role session_user in database %I set search_path from current', current_database());
                end if;
            exception when insufficient_privilege then null;
            end $$
            """);
    }

    /// <summary>Also shows the views in the schema <c>aedbadmin</c>. Returns why that cannot be, or null.</summary>
    public static string? PublishAedbadmin(Sql sql) => sql.Single("select publish_aedbadmin()", row => row.GetStringOrNull(0));

    /// <summary>Gives the columns of <c>ujo_job</c> the names that they have under the instance's release.</summary>
    public static void FollowRelease(Sql sql) => sql.Execute("call follow_release()");

    /// <summary>Stores the values of <c>ujo_alamode</c> that only a scheduler knows.</summary>
    public static void SaveSchedulerFacts(Sql sql, string autoUserFolder)
    {
        var (zone, now) = (Zones.OfInstance(sql), InstanceRow.Read(sql).Now);
        var current = zone.GetZoneInterval(now);
        Instant? change = current.HasEnd ? current.End : null;
        sql.Execute(
            """
            insert into scheduler_facts values (true, $1, $2, $3::timestamptz, $4) on conflict (only_row)
            do update set autouser = $1, utc_offset = $2, offset_changes_at = $3::timestamptz, next_utc_offset = $4
            """,
            autoUserFolder, current.WallOffset.Seconds, change, zone.GetUtcOffset(change ?? now).Seconds);
    }

    /// <summary>
    /// Opens a connection on which unqualified names find the views. The login and the database are the instance's unless given.
    /// </summary>
    public static NpgsqlConnection Connect(
        Database database, string? user = null, string? password = null, string? name = null) =>
        database.ConnectUnpooled(settings =>
        {
            settings.SearchPath = $"{Sql.Quote(Of(database))},public";
            settings.Database = name ?? settings.Database;
            if (user is null) return;
            if (user != settings.Username || password is not null) settings.Password = password;
            settings.Username = user;
        });

    /// <summary>
    /// Drops the views' schema, its place in the search path, and its roles. A role stays if another database uses it or this
    /// user may not drop it.
    /// </summary>
    public static void Drop(Database database) => database.Use(sql => sql.Execute($"""
        drop schema if exists {Sql.Quote(Of(database))} cascade;
        do $$
        declare
            path text := (select substr(setting, length('search_path=') + 1) from pg_db_role_setting, unnest(setconfig) as setting
                          where setrole = (select oid from pg_roles where rolname = session_user)
                            and setting like 'search\_path=%'
                            and setdatabase = (select oid from pg_database where datname = current_database()));
            rest text := regexp_replace(path, ', {Of(database)}(?=,|$)', '');
        begin
            if rest <> path then
                perform set_config('search_path', rest, true);
                execute format('alter role session_user in database %I set search_path from current', current_database());
            end if;
            if obj_description(to_regnamespace('aedbadmin'), 'pg_namespace')
                = 'AutoSys''s views of the instance {database.Instance.ToUpperInvariant()}' then
                drop schema aedbadmin cascade;
            end if;
            begin
                drop role if exists {Of(database)}_reader, {Of(database)}_sender;
            exception when insufficient_privilege or dependent_objects_still_exist then null;
            end;
        end $$
        """));
}
