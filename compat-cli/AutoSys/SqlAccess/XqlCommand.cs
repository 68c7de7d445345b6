using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.AutoSys.SqlAccess;

internal sealed class XqlCommand : CliCommand
{
    private const int DefaultIdleMinutes = 15;
    private const int MaxIdleMinutes = 30_000;

    private readonly Caller _caller;
    private readonly Option<string> _user, _password, _database, _text, _file, _delimiter;
    private readonly Option<bool> _longListing;
    private readonly Option<int?> _idle;
    private readonly FormatOption _format;

    public XqlCommand(Caller caller)
        : base(
            "xql", "Run SQL on the instance's AutoSys views.", "xql -c \"select job_name, status from jobst\"",
            "xql -f report.sql -d %")
    {
        _caller = caller;
        _user = this.Text(
            "-U", "user", "The database user. Where autosys or sa is none, it stands for the user in TJOBS_DATABASE.");
        _password = this.Text("-P", "password", "That user's password.");
        var server = this.Text("-S", "instance", "Another instance. AUTOSYSDB and $DSQUERY stand for this one.");
        _database = this.Text(
            "-D", "database", "Another database of the server. autosys, AutoSysDb and $DSDB stand for this one.");
        _text = this.Text("-c", "sql", "Run these statements.");
        _file = this.Text("-f", "file", "Run this file's statements.");
        _delimiter = this.Text("-d", "delimiter", "What goes between fields; | by default.");
        _longListing = this.Switch("-l", "Print each field on a line of its own, with its name.");
        _idle = this.Number(
            "-T", "minutes", $"Leave an idle prompt after this long; {DefaultIdleMinutes} by default, 0 never.",
            most: MaxIdleMinutes);
        _format = this.With(new FormatOption());
        SetAction(parsed => parsed.Has(_text) && parsed.Has(_file)
            ? throw new CommandException("give either statements (-c) or a file (-f)")
            : caller.Use(
                NullIfDefault(parsed.GetValue(server), "DSQUERY", "AUTOSYSDB"), session => Run(session.Database, parsed)));
    }

    /// <summary>Returns null for the names by which scripts mean the default Sybase server or database.</summary>
    private static string? NullIfDefault(string? given, string variable, params string[] defaults) =>
        defaults.Append(Environment.GetEnvironmentVariable(variable)).Contains(given, StringComparer.OrdinalIgnoreCase)
            ? null
            : given;

    private int Run(Database instance, ParseResult parsed)
    {
        using var connection = Connect(instance, parsed);
        var source = parsed.GetValue(_file) ?? (Console.IsInputRedirected ? "-" : null);
        var script = parsed.GetValue(_text) ?? (source is null ? null : InputFile.Read(source).Text);
        var layout = _format.IsJson(parsed) ? XqlLayout.Json
            : script is null ? XqlLayout.Table
            : parsed.GetValue(_longListing) ? XqlLayout.Long
            : XqlLayout.Delimited;
        var runner = new XqlRunner(connection, _caller, layout, parsed.GetValue(_delimiter) ?? "|");

        var prompt = $"xql>>[{instance.Instance}][{connection.DatabaseName}]";
        if (script is not null) runner.Run(script);
        else new XqlPrompt(runner, _caller, prompt).Run(parsed.GetValue(_idle) ?? DefaultIdleMinutes);
        return 0;
    }

    private AdHocSession Connect(Database instance, ParseResult parsed)
    {
        // Only AutoSys's two stock logins stand in for the instance's own: a mistyped name must not gain its rights.
        var login = parsed.GetValue(_user);
        if (login is "autosys" or "sa" && !instance.Use(sql => LoginRoles.Exists(sql, login))) login = null;

        var connection = new AdHocSession(ViewSchema.Connect(
            instance, login, parsed.GetValue(_password),
            NullIfDefault(parsed.GetValue(_database), "DSDB", "autosys", "AutoSysDb")));
        if (connection.HasViewsOf(instance)) return connection;
        using (connection)
            throw new CommandException($"the database {connection.DatabaseName} holds no instance {instance.Instance}");
    }
}
