using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Trust;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class KeysCommand : CliCommand
{
    private readonly Argument<string> _machine = new("MACHINE") { Description = "The name that an agent answers to." };
    private readonly Argument<string?> _store = new("STORE")
    {
        Description = "The id that the agent logs at its start. The default is that of the store which last answered.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public KeysCommand()
        : base("keys", "Print the key for the instance's agents, rotate it, or tie machines to their agents.",
            "tjobs keys", "tjobs keys add", "tjobs keys pin payroll1")
    {
        SetAction(_ => Run(ShowKeys));
        Subcommand("add", "Make the next key, and print both for the agents.", (sql, _) =>
            ShowKeysIf(InstanceKeys.AddNext(sql), sql, "there is a next key already; 'tjobs keys switch' puts it to use"));
        Subcommand("switch", "Sign with the next key, and destroy the old one.", (sql, _) =>
            ShowKeysIf(InstanceKeys.SwitchToNext(sql), sql, "there is no next key; 'tjobs keys add' makes one"));
        Subcommand("agents", "List the machines and their claim stores.", (sql, _) => ShowAgents(sql));
        Subcommand("pin", "Let only one claim store answer for a machine.", Pin, _machine, _store);
        Subcommand("unpin", "Let any agent that has the key answer for a machine again.", Unpin, _machine);
    }

    private static void Run(Func<Sql, string> work)
    {
        using var database = InstanceConnections.OpenDatabase();
        InstanceKeys.ForAgents(database);
        Console.Write(Printable.Lines(database.Use(work)));
    }

    private static string ShowKeys(Sql sql) => $"{TrustedKeys.Text(InstanceKeys.ForAgents(sql))}\n";

    private static string ShowKeysIf(bool done, Sql sql, string cause) =>
        done ? ShowKeys(sql) : throw new CommandException(cause);

    private static string ShowAgents(Sql sql) =>
        string.Concat(
            AgentPinTable.All(sql).Select(agent => $"{agent.Machine} {agent.Store}{(agent.IsPinned ? " pinned" : "")}\n"));

    private string Pin(Sql sql, ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_machine).ToLowerInvariant();
        var id = parsed.GetValue(_store) ?? AgentPinTable.All(sql).Find(agent => agent.Machine == name)?.Store
            ?? throw new CommandException($"no agent has answered for {Printable.Line(name)}; give its claim store's id");
        if (id.Length != 32 || !id.All(char.IsAsciiHexDigitLower))
            throw new CommandException($"'{Printable.Line(id)}' is not a claim store's id");
        AgentPinTable.Pin(sql, name, id);
        return $"{name} {id} pinned\n";
    }

    private string Unpin(Sql sql, ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_machine).ToLowerInvariant();
        return AgentPinTable.Unpin(sql, name) ? "" : throw new CommandException($"{Printable.Line(name)} has no pin");
    }

    private void Subcommand(string name, string description, Func<Sql, ParseResult, string> work, params Argument[] arguments)
    {
        var command = new Command(name, description);
        foreach (var argument in arguments) command.Add(argument);
        command.SetAction(parsed => Run(sql => work(sql, parsed)));
        Add(command);
    }
}
