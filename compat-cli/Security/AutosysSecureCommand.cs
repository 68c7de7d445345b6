using System.CommandLine;
using System.Text.Json;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Engine.Access;

namespace Temporal.Jobs.Cli.Security;

internal sealed class AutosysSecureCommand : CliCommand
{
    private readonly Caller caller;
    private readonly Option<bool> add, change, delete, list, quiet, edit, exec, application;
    private readonly Option<string> user, password, host, login, group;
    private readonly FormatOption format;

    public AutosysSecureCommand(Caller caller)
        : base(
            "autosys_secure", "Name the superusers, logins, groups and the application identity; without flags, in a menu.",
            "autosys_secure -a -u autosys@taurus -editu -execu", "autosys_secure -a -u jane@taurus -login jane",
            "autosys_secure -l")
    {
        this.caller = caller;
        add = this.Switch("-a", "Add.");
        change = this.Switch("-c", "Change a superuser's host, a login's password, or the application identity.");
        delete = this.Switch("-d", "Delete.");
        list = this.Switch("-l", "List all that is set.");
        user = this.Text("-u", "user[@host]", "The user; with no host, on every machine.");
        edit = this.Switch("-editu", "As an edit superuser.");
        exec = this.Switch("-execu", "As an exec superuser.");
        login = this.Text("-login", "name", "As the user for whom this database login acts.");
        group = this.Text("-group", "name", "As a member of this group, for gx and ge.");
        application = this.Switch("-application", "As the user for whom Temporal signals act.");
        host = this.Text("-host", "host", "With -c, a superuser's new host; NULL for every machine.");
        password = this.Text("-p", "password", "A login's password; without it, one is made and shown once.");
        this.Text("-o", "password", "Has no meaning here: it is for Windows passwords.");
        quiet = this.Switch("-q", "Print nothing; the exit code tells.");
        format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            try
            {
                var output = parsed.Has(quiet) ? TextWriter.Null : caller.Output;
                return caller.Use(null, session => Run(new(session, output), parsed));
            }
            catch (Exception) when (parsed.Has(quiet))
            {
                return 1;
            }
        });
    }

    private int Run(AccessKeeper keeper, ParseResult parsed)
    {
        var actions = new[] { add, change, delete, list }.Count(parsed.Has);
        if (actions == 0 && !Options.Any(parsed.Has)) return new SecurityMenu(keeper, caller, Console.In).Run() ? 0 : 1;
        if (actions != 1) throw new CommandException("give one of -a, -c, -d and -l, or no flag for the menu");

        if (!parsed.Has(list))
            Change(keeper, parsed);
        else if (format.IsJson(parsed))
            JsonReport.WriteAll(caller.Output, keeper.Rules.Entries.Select(entry => new
            {
                Kind = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{entry.Kind}"),
                User = $"{entry.Who}",
                Name = entry.Name is "" ? null : entry.Name,
            }));
        else
            keeper.List();
        return 0;
    }

    private void Change(AccessKeeper keeper, ParseResult parsed)
    {
        switch (new[] { parsed.Has(edit) || parsed.Has(exec), parsed.Has(login), parsed.Has(group), parsed.Has(application) }
            .Count(isGiven => isGiven))
        {
            case 0: throw new CommandException($"{AccessKeeper.NoWindows}; see -editu, -execu, -login, -group and -application");
            case > 1: throw new CommandException("-login, -group and -application each go alone, and not with -editu or -execu");
        }

        if (parsed.GetValue(login) is { } name)
        {
            ChangeLogin(keeper, parsed, name);
        }
        else if (parsed.Has(application))
        {
            keeper.Replace([AccessKind.Application], parsed.Has(delete) ? [] : [new(AccessKind.Application, Who(parsed))]);
        }
        else
        {
            var entries = Entries(parsed).ToList();
            if (parsed.Has(add)) keeper.Change([], entries);
            else keeper.Change(entries, parsed.Has(delete) ? [] : entries.ConvertAll(entry => Moved(entry, parsed)));
        }
    }

    private void ChangeLogin(AccessKeeper keeper, ParseResult parsed, string name)
    {
        if (parsed.Has(quiet) && !parsed.Has(delete) && !parsed.Has(password))
            throw new CommandException("a password that is made here must be shown");
        if (parsed.Has(change) && parsed.Has(user))
            throw new CommandException("-c changes a login's password; for another user, delete the login and add it again");

        if (parsed.Has(add)) keeper.AddLogin(name, Who(parsed), parsed.GetValue(password));
        else if (parsed.Has(change)) keeper.SetPassword(name, parsed.GetValue(password));
        else keeper.RemoveLogin(name);
    }

    private Identity Who(ParseResult parsed) => AccessKeeper.User(parsed.GetValue(user));

    private IEnumerable<AccessEntry> Entries(ParseResult parsed)
    {
        if (parsed.Has(edit)) yield return new(AccessKind.EditSuperuser, Who(parsed));
        if (parsed.Has(exec)) yield return new(AccessKind.ExecSuperuser, Who(parsed));
        if (parsed.GetValue(group) is { } name) yield return new(AccessKind.Group, Who(parsed), name);
    }

    private AccessEntry Moved(AccessEntry entry, ParseResult parsed) => parsed.GetValue(host) is { } machine
        ? entry with { Who = entry.Who with { Host = machine == "NULL" ? null : machine } }
        : throw new CommandException("-c needs the superuser's new host (-host)");
}
