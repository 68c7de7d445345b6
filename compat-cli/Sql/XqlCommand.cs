using System.CommandLine;
using Npgsql;
using Temporal.Jobs.Cli.Offline;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.SqlAccess;

internal sealed class XqlCommand : CliCommand
{
    private const int UsualIdleMinutes = 15;
    private const int MostIdleMinutes = 30_000;

    private readonly Caller caller;
    private readonly Option<string> user, password, database, text, file, delimiter;
    private readonly Option<bool> longListing;
    private readonly Option<int?> idle;
    private readonly FormatOption format;

    public XqlCommand(Caller caller)
        : base(
            "xql", "Run SQL on the instance's AutoSys views.", "xql -c \"select job_name, status from jobst\"",
            "xql -f report.sql -d %")
    {
        this.caller = caller;
        user = this.Text(
            "-U", "user", "The database user. Where autosys or sa is none, it stands for the user in TJOBS_DATABASE.");
        password = this.Text("-P", "password", "That user's password.");
        var server = this.Text("-S", "instance", "Another instance. AUTOSYSDB and $DSQUERY stand for this one.");
        database = this.Text(
            "-D", "database", "Another database of the server. autosys, AutoSysDb and $DSDB stand for this one.");
        text = this.Text("-c", "sql", "Run these statements.");
        file = this.Text("-f", "file", "Run this file's statements.");
        delimiter = this.Text("-d", "delimiter", "What goes between fields; | by default.");
        longListing = this.Switch("-l", "Print each field on a line of its own, with its name.");
        idle = this.Number(
            "-T", "minutes", $"Leave an idle prompt after this long; {UsualIdleMinutes} by default, 0 never.",
            most: MostIdleMinutes);
        format = this.With(new FormatOption());
        SetAction(parsed => parsed.Has(text) && parsed.Has(file)
            ? throw new CommandException("give either statements (-c) or a file (-f)")
            : caller.Use(Unless(parsed.GetValue(server), "DSQUERY", "AUTOSYSDB"), session => Run(session.Database, parsed)));
    }

    /// <summary>Null for the names by which scripts mean the site's own Sybase server or database.</summary>
    private static string? Unless(string? given, string variable, params string[] usual) =>
        usual.Append(Environment.GetEnvironmentVariable(variable)).Contains(given, StringComparer.OrdinalIgnoreCase)
            ? null
            : given;

    private int Run(Database instance, ParseResult parsed)
    {
        using var connection = Connect(instance, parsed);
        var source = parsed.GetValue(file) ?? (Console.IsInputRedirected ? "-" : null);
        var script = parsed.GetValue(text) ?? (source is null ? null : InputFile.Read(source).Text);
        var layout = format.IsJson(parsed) ? XqlLayout.Json
            : script is null ? XqlLayout.Table
            : parsed.GetValue(longListing) ? XqlLayout.Long
            : XqlLayout.Delimited;
        var runner = new XqlRunner(connection, caller, layout, parsed.GetValue(delimiter) ?? "|");

        var prompt = $"xql>>[{instance.Instance}][{connection.Database}]";
        if (script is not null) runner.Run(script);
        else new XqlPrompt(runner, caller, prompt).Run(parsed.GetValue(idle) ?? UsualIdleMinutes);
        return 0;
    }

    private NpgsqlConnection Connect(Database instance, ParseResult parsed)
    {
        // Only AutoSys's two stock logins stand in for the instance's own: a mistyped name must not gain its rights.
        var login = parsed.GetValue(user);
        if (login is "autosys" or "sa"
            && !instance.Use(sql => sql.Single("select true from pg_roles where rolname = $1", _ => true, login)))
        {
            login = null;
        }

        var connection = ViewSchema.Connect(
            instance, login, parsed.GetValue(password), Unless(parsed.GetValue(database), "DSDB", "autosys", "AutoSysDb"));
        if (new Sql(connection).Single("select true from pg_namespace where nspname = $1", _ => true, ViewSchema.Of(instance)))
            return connection;
        using (connection)
            throw new CommandException($"the database {connection.Database} holds no instance {instance.Instance}");
    }
}
