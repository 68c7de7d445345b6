using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Security;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>The subcommands of <c>console</c>. Acting for another user needs the right to change the access rules.</summary>
internal sealed class CredentialCommands(Caller caller)
{
    private const int MaxDays = 36_500;

    public static CommandException NotTheOwner => new("the console and its sign-ins need the database owner's credentials");

    public IEnumerable<Command> All() =>
        [Link(), SignOut(), new Command("token", "Add, list and revoke the tokens of scripts.") { Add(), List(), Revoke() }];

    public string NewLink(string page, string? user = null)
    {
        var home = InstanceHome.FromEnvironment();
        var url = ConsoleRecord.Read(home)?.Url ?? ConsoleSettings.Read(home).Url?.AbsoluteUri ?? throw new CommandException(
            $"no console is running in {home.Folder}; run start_rcs or tjobs up, or set ConsoleUrl");
        return Use((session, credentials) =>
            credentials.NewLink(SenderFor(session, user), url, page, user is null ? null : caller.User));
    }

    private static Option<string> UserOption(Command command) =>
        command.Text("--user", "user@host", "Who it acts as, under the access policy; you by default.");

    private static Sender SenderFor(Session session, string? user)
    {
        if (user is null) return session.Sender;
        var who = AccessEditor.User(user);
        if (who.ValidationError() is { } error) throw new CommandException(error);
        RequireAccessRight(session);
        return new($"{who}", SenderKind.Console);
    }

    private static void RequireAccessRight(Session session)
    {
        using var connection = session.Database.Connect();
        if (AccessTable.PolicyOf(new(connection), session.Sender).WhyCannotSecure() is not { } refusal) return;
        AccessTable.RecordRefusal(new(connection), session.Sender, null, refusal);
        throw new CommandException(refusal);
    }

    private T Use<T>(Func<Session, Credentials, T> work) => caller.Use(null, session =>
        session.Sender.Door == SenderKind.Administrator ? work(session, new(session.Database)) : throw NotTheOwner);

    private Command Link()
    {
        var command =
            new Command("link", $"Print a link that signs one browser in, within {Credentials.LinkLifetime.Minutes} minutes.");
        var user = UserOption(command);
        command.SetAction(parsed => caller.Output.WriteLine(NewLink("", parsed.GetValue(user))));
        return command;
    }

    private Command SignOut()
    {
        var user = new Argument<string>("USER");
        var command = new Command("sign-out", "End a user's browser sessions and unused links.") { user };
        command.SetAction(parsed => Use((session, credentials) =>
        {
            var name = parsed.GetRequiredValue(user);
            if (name != caller.User) RequireAccessRight(session);
            return credentials.SignOut(name, caller.User) > 0
                ? 0
                : throw new CommandException($"{MessageText.Quote(name)} is not signed in");
        }));
        return command;
    }

    private Command Add()
    {
        var name = new Argument<string>("NAME");
        var command = new Command("add", "Make a token, and print it once.") { name };
        var user = UserOption(command);
        var days = command.Number("--days", "N", "How long it lasts; for ever by default.", least: 1, most: MaxDays);
        command.SetAction(parsed => caller.Output.WriteLine(Use((session, credentials) =>
        {
            var given = parsed.GetRequiredValue(name);
            if (!Identity.IsName(given)) throw new CommandException($"a token's name has {Identity.NameRule}");
            var life = parsed.GetValue(days) is { } count ? TimeSpan.FromDays(count) : (TimeSpan?)null;
            return credentials.AddToken(given, SenderFor(session, parsed.GetValue(user)), life, caller.User)
                ?? throw new CommandException($"there is a token {given} already; revoke it, or choose another name");
        })));
        return command;
    }

    private Command List()
    {
        var command = new Command("list", "List the tokens.");
        var format = command.With(new FormatOption());
        command.SetAction(parsed =>
        {
            var (tokens, zone) = Use((session, credentials) => (credentials.Tokens(), session.Query(Zones.OfInstance)));
            new Table(caller.Output, format.IsJson(parsed)).Write(
                tokens,
                '_',
                new("Name", 20, token => token.Name),
                new("User", 20, token => token.User),
                new("Created", 19, token => Time(token.CreatedAt)),
                new("Expires", 19, token => Time(token.ExpiresAt)),
                new("Last Used", 19, token => Time(token.UsedAt)));

            string Time(Instant? time) => time is { } known ? ReportLayout.Time(known, zone) : "-----";
        });
        return command;
    }

    private Command Revoke()
    {
        var name = new Argument<string>("NAME");
        var command = new Command("revoke", "Make a token useless, on every console at once.") { name };
        command.SetAction(parsed => Use((session, credentials) =>
        {
            var given = parsed.GetRequiredValue(name);
            if (credentials.Tokens().Any(token => token.Name == given && token.User != caller.User)) RequireAccessRight(session);
            return credentials.RevokeToken(given, caller.User)
                ? 0
                : throw new CommandException($"there is no token {MessageText.Quote(given)}");
        }));
        return command;
    }
}
