using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Cli.AutoSys.Security;

internal sealed class AutoeacTestCommand : CliCommand
{
    public AutoeacTestCommand(Caller caller)
        : base(
            "autoeac_test", "Ask whether a user may do something; the exit code is 1 if not.",
            "autoeac_test JOB nightly X", "autoeac_test JOB nightly W jane@taurus", "autoeac_test CONTROL STOP_DEMON X")
    {
        var words = new Argument<string[]>("QUESTION")
        {
            Description = "STAT; or JOB, MACHINE, CALENDAR, GLOBAL_VAR, OWNER, LIST or CONTROL, a name, one of X W R C D U, "
                + "and a user if not yourself.",
            Arity = new(1, 4),
        };
        Add(words);
        var application = this.Switch("--application", "Ask for a Temporal signal.");
        var format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(null, session =>
        {
            var given = parsed.GetRequiredValue(words);
            if (given is [var only] && only.Equals("STAT", StringComparison.OrdinalIgnoreCase))
                return Stat(session, caller, format.IsJson(parsed));

            var (check, user) = Read(given);
            Sender sender = parsed.Has(application) ? new("", SenderKind.Signal)
                : user is null || user == caller.User ? session.Sender
                : new(user, SenderKind.Job);
            var refusal = Ledger.Inspect(session.Database, (processor, sql) =>
                check.WhyRefused(new(AccessTable.Read(sql), sender, processor.Estate.Jobs), processor.Estate.Jobs));
            if (format.IsJson(parsed))
                JsonReport.WriteOne(caller.Output, new { Passed = refusal is null, Reason = refusal });
            else
                caller.Output.WriteLine(
                    refusal is null ? "Security check passed!" : $"Security check failed!\n{Printable.Line(refusal)}");
            return refusal is null ? 0 : 1;
        }));
    }

    private static int Stat(Session session, Caller caller, bool asJson)
    {
        var named = session.Query(AccessTable.Read).NamesSuperusers;
        var superusers = named ? "Superusers are named" : "No superuser is named";
        if (asJson) JsonReport.WriteOne(caller.Output, new { Etrust = false, SuperusersNamed = named });
        else caller.Output.WriteLine($"Native security is in force, not eTrust. {superusers}.");
        return 0;
    }

    /// <summary>OWNER, LIST and CONTROL have one operation each, so its letter may be left out.</summary>
    private static (AccessCheck Check, string? User) Read(string[] words)
    {
        var kind = words[0].ToUpperInvariant();
        return words switch
        {
            [_, var name, [var letter], .. var user] when "XWRCDU".Contains(char.ToUpperInvariant(letter)) =>
                (new(kind, name, char.ToUpperInvariant(letter)), user.FirstOrDefault()),
            [_, var name, .. { Length: < 2 } user] when kind is "OWNER" or "LIST" or "CONTROL" =>
                (new(kind, name, 'X'), user.FirstOrDefault()),
            _ => throw new CommandException("give a kind of resource, its name, and one of X, W, R, C, D and U"),
        };
    }

    private sealed record AccessCheck(string Kind, string Name, char Operation)
    {
        public string? WhyRefused(Policy policy, JobIndex jobs) => (Kind, Operation) switch
        {
            ("JOB" or "MACHINE" or "CALENDAR", 'R') or ("MACHINE" or "CALENDAR", 'X') or ("GLOBAL_VAR" or "LIST", _) => null,
            ("JOB", 'C') => policy.WhyCannotOwn(null),
            ("JOB", _) when jobs[Name] is null => throw JobsException.UndefinedJob(Name),
            ("JOB", 'X') => policy.WhyCannotExecute(jobs[Name]!),
            ("JOB", 'D') => policy.WhyCannotApply(new("delete_box", Name, default, [])),
            ("JOB", _) => policy.WhyCannotEdit(jobs[Name]!),
            ("MACHINE", _) => policy.WhyCannotDefine("change machines"),
            ("CALENDAR", _) => policy.WhyCannotDefine("change calendars"),
            ("OWNER", _) => policy.WhyCannotOwn(Name),
            ("CONTROL", _) => Name.ToUpperInvariant() switch
            {
                "EPLOG" => null,
                "STOP_DEMON" => policy.WhyCannotSend(new(EventKind.StopDemon)),
                "SECADM" or "WEBADM" => policy.WhyCannotSecure(),
                _ => throw new CommandException("the controls are EPLOG, SECADM, STOP_DEMON and WEBADM"),
            },
            _ => throw new CommandException($"there is no kind of resource {MessageText.Quote(Kind)}; see 'autoeac_test --help'"),
        };
    }
}
