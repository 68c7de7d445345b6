using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Security;

/// <summary>AutoSys 4.5's menu, whose numbers scripts rely on, with this product's choices after it.</summary>
internal sealed class SecurityMenu(AccessEditor editor, Caller caller, TextReader input)
{
    private const string Choices = """

        Please select an action to perform:
        [1] Change AutoSys EDIT and EXEC superusers.
        [2] Change AutoSys database password.
        [3] Change AutoSys remote authentication method.
        [4] Create AutoSys User@Host or Domain password.
        [5] Change AutoSys User@Host or Domain password.
        [6] Delete AutoSys User@Host or Domain password.
        [7] Exit autosys_secure.
        [8] Enable or administer eTrust security.
        [9] Add a login.
        [10] Delete a login.
        [11] Change the application identity.
        [12] List all that is set.
        """;

    /// <summary>Returns whether every choice was carried out.</summary>
    public bool Run()
    {
        caller.Output.WriteLine("AutoSys Security Utility.");
        var succeeded = true;
        while (true)
        {
            caller.Output.WriteLine(Choices);
            var choice = Read("> ");
            if (choice is null or "7") return succeeded;
            try
            {
                if (choice != "") Act(choice);
            }
            catch (Exception refusal) when (refusal is CommandException or JobsException)
            {
                caller.Errors.WriteLine($"autosys_secure: {Printable.Line(refusal.Message)}");

                // A script's later lines would be taken for answers to other questions.
                if (Console.IsInputRedirected) return false;
                succeeded = false;
            }
        }
    }

    private void Act(string choice)
    {
        switch (choice)
        {
            case "1":
                var (edit, exec) = (AccessKind.EditSuperuser, AccessKind.ExecSuperuser);
                editor.Replace([edit, exec], [.. AskUsers("EDIT superusers", edit), .. AskUsers("EXEC superusers", exec)]);
                break;
            case "2" when editor.Sender is { Door: SenderKind.Login, Name: var login }:
                editor.SetPassword(login, AskPassword());
                break;
            case "2":
                throw new CommandException(
                    "the database owner's password is not changed here: use psql's \\password, and give it to each scheduler");
            case "3":
                throw new CommandException("remote authentication has no meaning here: agents take no connections");
            case "4" or "5" or "6":
                throw new CommandException(AccessEditor.NoWindows);
            case "8":
                throw new CommandException("eTrust has no meaning here: owners, permissions and superusers are the only policy");
            case "9":
                editor.AddLogin(Ask("Login: "), AccessEditor.User(Ask("It acts as (user or user@host): ")), AskPassword());
                break;
            case "10":
                editor.RemoveLogin(Ask("Login: "));
                break;
            case "11":
                editor.Replace([AccessKind.Application], AskUsers("Application identity", AccessKind.Application));
                break;
            case "12":
                editor.List();
                break;
            default:
                throw new CommandException($"{MessageText.Quote(choice)} is not in the menu");
        }
    }

    private List<AccessEntry> AskUsers(string what, AccessKind kind)
    {
        var current = editor.Rules.Of(kind).ToList();
        var shown = current.Count == 0 ? "NULL" : string.Join(", ", current.Select(entry => entry.Who));
        return Ask($"{what} [{shown}]: ") switch
        {
            "" => current,
            "NULL" => [],
            var users => [.. users.Split(',').Select(user => new AccessEntry(kind, AccessEditor.User(user)))],
        };
    }

    private string? AskPassword()
    {
        const string Prompt = "Password (none, to have one made): ";
        var password = Console.IsInputRedirected ? Ask(Prompt) : AskWithoutEcho(Prompt);
        return password is "" ? null : password;
    }

    private string AskWithoutEcho(string prompt)
    {
        caller.Output.Write(prompt);
        caller.Output.Flush();
        var typed = "";
        for (var key = Console.ReadKey(intercept: true); key.Key != ConsoleKey.Enter; key = Console.ReadKey(intercept: true))
            typed = key.Key == ConsoleKey.Backspace ? typed[..Math.Max(0, typed.Length - 1)] : typed + key.KeyChar;
        caller.Output.WriteLine();
        return typed;
    }

    private string Ask(string prompt) => Read(prompt) ?? throw new CommandException("the input ended, and nothing was changed");

    private string? Read(string prompt) => caller.Prompt(prompt, input);
}
