using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>AutoSys's menus, whose numbers scripts rely on.</summary>
internal sealed class RcsMenu(RcsSettings settings, Caller caller, TextReader input)
{
    public void Run()
    {
        caller.Output.WriteLine("AutoSys/RCS Configuration Utility");
        Menu(
            "Exit asrcs_config",
            Submenu(
                "RCS Port Number",
                ("Change RCS Port Number", ChangePort),
                ("Show RCS Port Number", () => caller.Output.WriteLine($"RCS Port Number: {settings.Port}"))),
            ListMenu(ConsoleSettings.HostsKey, "Host/IP", "Hosts/IPs"),
            ListMenu(ConsoleSettings.FoldersKey, "Directory", "Directories"));
    }

    private (string, Action) Submenu(string title, params (string, Action)[] choices) =>
        ($"Administer {title}", () => Menu($"Exit from \"Administer {title}\" menu", choices));

    private (string, Action) ListMenu(string key, string one, string many)
    {
        return Submenu(
            $"Valid {many}",
            ($"Create a Valid {one}", () => Change("Add", "added to", settings.Add)),
            ($"Delete a Valid {one}", () => Change("Delete", "deleted from", settings.Remove)),
            ($"Show all Valid {many}", () => Array.ForEach(settings.List(key), caller.Output.WriteLine)));

        void Change(string verb, string done, Action<string, string> change)
        {
            if (Read($"{one} to {verb} (or hit enter to cancel): ") is not { Length: > 0 } entry) return;
            change(key, entry);
            settings.Save();
            caller.Output.WriteLine($"*** {entry} {done} Valid {many}.");
        }
    }

    private void ChangePort()
    {
        if (Read("New RCS Port Number (or hit enter to cancel): ") is not { Length: > 0 } port
            || Read("Are you sure you wish to take this action? [y/n]: ") is not ("y" or "Y"))
            return;
        settings.SetPort(port);
        settings.Save();
        caller.Output.WriteLine("*** RCS Port number modified.");
    }

    private void Menu(string exit, params (string Title, Action Act)[] choices)
    {
        while (true)
        {
            caller.Output.WriteLine("\nPlease select from the following options:");
            foreach (var (at, title) in choices.Select(choice => choice.Title).Append(exit).Index())
                caller.Output.WriteLine($"[{at + 1}] {title}.");
            if (Read("> ") is not { } choice || choice == $"{choices.Length + 1}") return;
            try
            {
                if (int.TryParse(choice, out var number) && number >= 1 && number <= choices.Length) choices[number - 1].Act();
                else if (choice != "") throw new CommandException($"{MessageText.Quote(choice)} is not in the menu");
            }
            catch (CommandException mistake) when (!Console.IsInputRedirected)
            {
                // Go on only at a terminal: a script's later lines would be taken for answers to other questions.
                caller.Errors.WriteLine($"asrcs_config: {Printable.Line(mistake.Message)}");
            }
        }
    }

    private string? Read(string prompt) => caller.Prompt(prompt, input);
}
