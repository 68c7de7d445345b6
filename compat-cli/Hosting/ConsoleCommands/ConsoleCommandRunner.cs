using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Jil;
using Temporal.Jobs.WebConsole.Aews;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>Runs commands inside the console for one of its users, on the console's own instance and no other.</summary>
internal sealed class ConsoleCommandRunner : ICommandRunner
{
    public string? WhyRefused(IReadOnlyList<string> arguments)
    {
        if (ReadOnlyCommands.Find(arguments[0]) is not { } command) return ReadOnlyCommands.NotOffered(arguments[0]);
        try
        {
            return command.WhyRefused(
                CommandRunner.Parse(command.Create(new("", TextWriter.Null, TextWriter.Null)), [.. arguments.Skip(1)]));
        }
        catch (CommandException)
        {
            return null;
        }
    }

    public int Run(IReadOnlyList<string> arguments, Session session, TextWriter output, TextWriter errors) =>
        Reported(arguments[0], errors, () =>
        {
            var command = ReadOnlyCommands.Find(arguments[0])
                ?? throw new CommandException(ReadOnlyCommands.NotOffered(arguments[0]));
            var parsed = CommandRunner.Parse(command.Create(CallerOf(session, output, errors)), [.. arguments.Skip(1)]);
            return command.WhyRefused(parsed) is { } refusal
                ? throw new CommandException(refusal)
                : CommandRunner.Invoke(parsed, output);
        });

    public int LoadJil(byte[] jil, Session session, TextWriter output, TextWriter errors) => Reported("jil", errors, () =>
    {
        var (caller, document) = (CallerOf(session, output, errors), JilReader.Read(jil, "<body>"));
        if (document is { Statements: [], Problems: [] }) throw new CommandException("the body has no JIL statement");
        return caller.Use(null, own =>
        {
            var load = new JilLoad(own, caller, quiet: false, verifyReferences: true);
            return load.Finish(load.Apply([document]));
        });
    });

    private static Caller CallerOf(Session session, TextWriter output, TextWriter errors) =>
        new(session.Sender.Name, output, errors) { Database = session.Database, ImpersonatedVia = session.Sender.Door };

    /// <summary>Other failures are the console's to answer, since their text may hold the database's address.</summary>
    private static int Reported(string name, TextWriter errors, Func<int> work)
    {
        try
        {
            return work();
        }
        catch (CommandException failure)
        {
            return ErrorText.Report(name, failure, errors);
        }
    }
}
