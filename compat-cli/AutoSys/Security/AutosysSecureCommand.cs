using System.CommandLine;
using System.Text.Json;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Access;

namespace Temporal.Jobs.Cli.AutoSys.Security;

internal sealed class AutosysSecureCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Option<bool> _add, _change, _delete, _list, _quiet, _edit, _exec, _application;
    private readonly Option<string> _user, _password, _host, _login, _group;
    private readonly FormatOption _format;

    public AutosysSecureCommand(Caller caller)
        : base(
            "autosys_secure", "Name the superusers, logins, groups and the application identity; without flags, in a menu.",
            "autosys_secure -a -u autosys@taurus -editu -execu", "autosys_secure -a -u jane@taurus -login jane",
            "autosys_secure -l")
    {
        _caller = caller;
        _add = this.Switch("-a", "Add.");
        _change = this.Switch("-c", "Change a superuser's host, a login's password, or the application identity.");
        _delete = this.Switch("-d", "Delete.");
        _list = this.Switch("-l", "List all that is set.");
        _user = this.Text("-u", "user[@host]", "The user; with no host, on every machine.");
        _edit = this.Switch("-editu", "As an edit superuser.");
        _exec = this.Switch("-execu", "As an exec superuser.");
        _login = this.Text("-login", "name", "As the user for whom this database login acts.");
        _group = this.Text("-group", "name", "As a member of this group, for gx and ge.");
        _application = this.Switch("-application", "As the user for whom Temporal signals act.");
        _host = this.Text("-host", "host", "With -c, a superuser's new host; NULL for every machine.");
        _password = this.Text("-p", "password", "A login's password; without it, one is made and shown once.");
        this.Text("-o", "password", "Has no meaning here: it is for Windows passwords.");
        _quiet = this.Switch("-q", "Print nothing; the exit code tells.");
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            try
            {
                var output = parsed.Has(_quiet) ? TextWriter.Null : caller.Output;
                return caller.Use(null, session => Run(new(session, output), parsed));
            }
            catch (Exception) when (parsed.Has(_quiet))
            {
                return 1;
            }
        });
    }

    private int Run(AccessEditor editor, ParseResult parsed)
    {
        var actions = new[] { _add, _change, _delete, _list }.Count(parsed.Has);
        if (actions == 0 && !Options.Any(parsed.Has)) return new SecurityMenu(editor, _caller, Console.In).Run() ? 0 : 1;
        if (actions != 1) throw new CommandException("give one of -a, -c, -d and -l, or no flag for the menu");

        if (!parsed.Has(_list))
            Change(editor, parsed);
        else if (_format.IsJson(parsed))
            JsonReport.WriteAll(_caller.Output, editor.Rules.Entries.Select(entry => new
            {
                Kind = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{entry.Kind}"),
                User = $"{entry.Who}",
                Name = entry.Name is "" ? null : entry.Name,
            }));
        else
            editor.List();
        return 0;
    }

    private void Change(AccessEditor editor, ParseResult parsed)
    {
        switch (new[] { parsed.Has(_edit) || parsed.Has(_exec), parsed.Has(_login), parsed.Has(_group), parsed.Has(_application) }
            .Count(isGiven => isGiven))
        {
            case 0: throw new CommandException($"{AccessEditor.NoWindows}; see -editu, -execu, -login, -group and -application");
            case > 1: throw new CommandException("-login, -group and -application each go alone, and not with -editu or -execu");
        }

        if (parsed.GetValue(_login) is { } name)
        {
            ChangeLogin(editor, parsed, name);
        }
        else if (parsed.Has(_application))
        {
            editor.Replace([AccessKind.Application], parsed.Has(_delete) ? [] : [new(AccessKind.Application, Who(parsed))]);
        }
        else
        {
            var entries = Entries(parsed).ToList();
            if (parsed.Has(_add)) editor.Change([], entries);
            else editor.Change(entries, parsed.Has(_delete) ? [] : entries.ConvertAll(entry => Moved(entry, parsed)));
        }
    }

    private void ChangeLogin(AccessEditor editor, ParseResult parsed, string name)
    {
        if (parsed.Has(_quiet) && !parsed.Has(_delete) && !parsed.Has(_password))
            throw new CommandException("a password that is made here must be shown");
        if (parsed.Has(_change) && parsed.Has(_user))
            throw new CommandException("-c changes a login's password; for another user, delete the login and add it again");

        if (parsed.Has(_add)) editor.AddLogin(name, Who(parsed), parsed.GetValue(_password));
        else if (parsed.Has(_change)) editor.SetPassword(name, parsed.GetValue(_password));
        else editor.RemoveLogin(name);
    }

    private Identity Who(ParseResult parsed) => AccessEditor.User(parsed.GetValue(_user));

    private IEnumerable<AccessEntry> Entries(ParseResult parsed)
    {
        if (parsed.Has(_edit)) yield return new(AccessKind.EditSuperuser, Who(parsed));
        if (parsed.Has(_exec)) yield return new(AccessKind.ExecSuperuser, Who(parsed));
        if (parsed.GetValue(_group) is { } name) yield return new(AccessKind.Group, Who(parsed), name);
    }

    private AccessEntry Moved(AccessEntry entry, ParseResult parsed) => parsed.GetValue(_host) is { } machine
        ? entry with { Who = entry.Who with { Host = machine == "NULL" ? null : machine } }
        : throw new CommandException("-c needs the superuser's new host (-host)");
}
