using System.CommandLine;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Scheduler.Operations;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Operations;

internal sealed class ChkAutoUpCommand : CliCommand
{
    private readonly Option<bool> quiet;
    private readonly FormatOption format;

    public ChkAutoUpCommand()
        : base(
            "chk_auto_up",
            "Say whether the database and the schedulers are up. Exit code: 0 no database, 1 no scheduler, 11 the primary, "
                + "21 only a shadow, 31 both.",
            "chk_auto_up", "chk_auto_up -Q; [ $? -ge 11 ] || eventor -q")
    {
        quiet = this.Switch("-Q", "Print nothing, and only set the exit code.");
        format = this.With(new FormatOption());
        SetAction(Run);
    }

    private static (string? Address, Attendance Schedulers, string? Fault) Look()
    {
        try
        {
            using var database = Site.OpenDatabase();
            database.Use(InstanceRow.Read);
            return (database.Address, database.Use(Presence.Read), null);
        }
        catch (Exception fault)
            when (fault is CommandException or IOException or UnauthorizedAccessException || Faults.IsOfDatabase(fault))
        {
            return (null, new(false, 0), Failure.Describe(fault));
        }
    }

    private int Run(ParseResult parsed)
    {
        var (address, (primary, shadows), fault) = Look();
        var code = (fault is null ? 1 : 0) + (primary ? 10 : 0) + (shadows > 0 ? 20 : 0);
        if (parsed.Has(quiet)) return code;
        if (format.IsJson(parsed))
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
