using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class ChkAutoUpCommand : CliCommand
{
    private readonly Option<bool> _quiet;
    private readonly FormatOption _format;

    public ChkAutoUpCommand()
        : base(
            "chk_auto_up",
            "Say whether the database and the schedulers are up. Exit code: 0 no database, 1 no scheduler, 11 the primary, "
                + "21 only a shadow, 31 both.",
            "chk_auto_up", "chk_auto_up -Q; [ $? -ge 11 ] || eventor -q")
    {
        _quiet = this.Switch("-Q", "Print nothing, and only set the exit code.");
        _format = this.With(new FormatOption());
        SetAction(Run);
    }

    private static (string? Address, RunningSchedulers Schedulers, string? Fault) ReadState()
    {
        try
        {
            using var database = InstanceConnections.OpenDatabase();
            database.Use(InstanceRow.Read);
            return (database.Address, database.Use(SchedulerLocks.Read), null);
        }
        catch (Exception fault)
            when (fault is CommandException or IOException or UnauthorizedAccessException
                || DatabaseFailures.IsDatabaseError(fault))
        {
            return (null, new(false, 0), ErrorText.Describe(fault));
        }
    }

    private int Run(ParseResult parsed)
    {
        var (address, (primary, shadows), fault) = ReadState();
        var code = (fault is null ? 1 : 0) + (primary ? 10 : 0) + (shadows > 0 ? 20 : 0);
        if (parsed.Has(_quiet)) return code;
        if (_format.IsJson(parsed))
        {
            JsonReport.WriteOne(
                Console.Out, new { Code = code, Database = address, Primary = primary, Shadows = shadows, Error = fault });
        }
        else if (fault is not null)
        {
            Console.WriteLine($"No Event Server is up: {fault}");
        }
        else
        {
            Console.WriteLine($"Connected with Event Server: {address}");
            Console.WriteLine(primary
                ? "Primary Event Processor is RUNNING."
                : $"No {(shadows > 0 ? "Primary " : "")}Event Processor is running.");
            if (shadows > 0)
                Console.WriteLine($"Shadow Event Processor is RUNNING{(shadows > 1 ? $" ({shadows} of them)" : "")}.");
        }
        return code;
    }
}
