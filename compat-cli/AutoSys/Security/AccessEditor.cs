using System.Security.Cryptography;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client.Requests;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Cli.AutoSys.Security;

/// <summary>The changes that the flags and the menu of <c>autosys_secure</c> share. Each prints what it did.</summary>
internal sealed class AccessEditor(Session session, TextWriter output)
{
    public const string NoWindows = "Windows passwords have no meaning here, and nothing was stored: agents run on Linux";

    private const int MinPasswordLength = 6, MaxPasswordLength = 100;

    public AccessRules Rules => session.Query(AccessTable.Read);

    public Sender Sender => session.Sender;

    public static Identity User(string? text) =>
        Identity.Parse(text?.Trim()) ?? throw new CommandException("a user is needed, as user or user@host");

    public void List()
    {
        var rules = Rules;
        if (!rules.NamesSuperusers)
            output.WriteLine("No superuser is named, so whoever has the database owner's credentials has every right.");
        foreach (var entry in rules.Entries) output.WriteLine(entry);
    }

    public void Change(IReadOnlyList<AccessEntry> removed, IReadOnlyList<AccessEntry> added, string? password = null)
    {
        if (removed.Count + added.Count == 0) return;
        Make(new AccessChange(removed, added) { Verifier = password is null ? null : VerifierOf(password) });
        foreach (var entry in removed) output.WriteLine($"Removed the {entry}.");
        foreach (var entry in added) output.WriteLine($"Added the {entry}.");
    }

    /// <summary>Makes <paramref name="wanted"/> the only entries of those kinds.</summary>
    public void Replace(IReadOnlyList<AccessKind> kinds, IReadOnlyList<AccessEntry> wanted)
    {
        var old = kinds.SelectMany(Rules.Of).ToList();
        Change([.. old.Except(wanted)], [.. wanted.Except(old)]);
    }

    /// <summary>A database user that exists already keeps its own password or other authentication.</summary>
    public void AddLogin(string name, Identity who, string? password)
    {
        AccessEntry[] login = [new(AccessKind.Login, who, name)];
        if (!session.Query(sql => LoginRoles.Exists(sql, name))) WithPassword(password, chosen => Change([], login, chosen));
        else if (password is null) Change([], login);
        else throw new CommandException($"the database user {name} exists already, and keeps its password: give none");
    }

    public void RemoveLogin(string name) =>
        Change([Rules.LoginNamed(name) ?? throw new CommandException($"there is no login {name}")], []);

    public void SetPassword(string login, string? password) => WithPassword(password, chosen =>
    {
        Make(new PasswordChange(login, VerifierOf(chosen)));
        output.WriteLine($"Changed the password of the login {login}.");
    });

    private static string VerifierOf(string password) =>
        password.Length is >= MinPasswordLength and <= MaxPasswordLength && password.All(letter => letter is > ' ' and <= '~')
            ? LoginRoles.VerifierOf(password)
            : throw new CommandException(
                $"a password has {MinPasswordLength} to {MaxPasswordLength} ASCII letters, digits and signs, and no space");

    private void Make(ChangeRequest request) => session.ChangeAsync(request).GetAwaiter().GetResult();

    private void WithPassword(string? given, Action<string> use)
    {
        var password = given ?? RandomNumberGenerator.GetHexString(32, lowercase: true);
        use(password);
        if (given is null) output.WriteLine($"Its password, which is not shown again: {password}");
    }
}
