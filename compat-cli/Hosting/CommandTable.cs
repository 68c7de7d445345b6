using Temporal.Jobs.Cli.AutoSys.Cron;
using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.AutoSys.Dependencies;
using Temporal.Jobs.Cli.AutoSys.Maintenance;
using Temporal.Jobs.Cli.AutoSys.Monitors;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.AutoSys.Security;
using Temporal.Jobs.Cli.AutoSys.SqlAccess;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
using Temporal.Jobs.Cli.Hosting.Lifecycle;
using Temporal.Jobs.Cli.Hosting.Run;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Tools.Assess;
using Temporal.Jobs.Cli.Tools.Bridge;
using Temporal.Jobs.Cli.Tools.Check;
using Temporal.Jobs.Cli.Tools.Gitops;
using Temporal.Jobs.Cli.Tools.Graph;
using Temporal.Jobs.Cli.Tools.Health;
using Temporal.Jobs.Cli.Tools.Migration;
using Temporal.Jobs.Cli.Tools.Simulate;

namespace Temporal.Jobs.Cli.Hosting;

/// <summary>Every command of the program.</summary>
internal static class CommandTable
{
    /// <summary>
    /// Factories, so that a run creates only the command that it uses, and loads only that command's libraries.
    /// </summary>
    public static IReadOnlyList<CommandEntry> All { get; } =
    [
        // Offline tools.
        new("check", () => new CheckCommand(Caller.OfProcess())),
        new("assess", () => new AssessCommand(Caller.OfProcess(), All!, new ConsoleCommandRunner())),
        new("graph", () => new GraphCommand(Caller.OfProcess())),
        new("fmt", () => new FmtCommand(Caller.OfProcess())),
        new("diff", () => new DiffCommand(Caller.OfProcess())),
        new("apply", () => new ApplyCommand(Caller.OfProcess())),
        new("parse", () => new ParseCommand()),
        new("simulate", () => new SimulateCommand()),

        // Migrating.
        new("verify", () => new VerifyCommand(Caller.OfProcess())),
        new("import-state", () => new ImportStateCommand(Caller.OfProcess())),
        new("bridge", () => new BridgeCommand(Caller.OfProcess())),
        new("shadow", () => new ShadowCommand(Caller.OfProcess())),
        new("cutover", () => new CutoverCommand(Caller.OfProcess())),
        new("why", () => new WhyCommand(Caller.OfProcess())),

        // AutoSys's commands, which also run through links of their own names.
        new("autocal_asc", () => new AutocalCommand(Caller.OfProcess()), AutoSys: true),
        new("autorep", () => RelayedCommands.ForProcess("autorep"), AutoSys: true),
        new("autostatus", () => RelayedCommands.ForProcess("autostatus"), AutoSys: true),
        new("autoeac_test", () => new AutoeacTestCommand(Caller.OfProcess()), AutoSys: true),
        new("autosys_secure", () => new AutosysSecureCommand(Caller.OfProcess()), AutoSys: true),
        new("autotimezone", () => new AutotimezoneCommand(Caller.OfProcess()), AutoSys: true),
        new("cron2jil", () => new Cron2jilCommand(), AutoSys: true),
        new("jil", () => new JilCommand(Caller.OfProcess()), AutoSys: true),
        new("job_depends", () => new JobDependsCommand(Caller.OfProcess()), AutoSys: true),
        new("forecast", () => new ForecastCommand(Caller.OfProcess()), AutoSys: true),
        new("monbro", () => new MonbroCommand(Caller.OfProcess()), AutoSys: true),
        new("record_sounds", () => new RecordSoundsCommand(Caller.OfProcess()), AutoSys: true),
        new("sendevent", () => RelayedCommands.ForProcess("sendevent"), AutoSys: true),
        new("autotrack", () => new AutotrackCommand(Caller.OfProcess()), AutoSys: true),
        new("archive_events", () => new ArchiveEventsCommand(Caller.OfProcess()), AutoSys: true),
        new("archive_jobs", () => new ArchiveJobsCommand(Caller.OfProcess()), AutoSys: true),
        new("autoaggr", () => new AutoaggrCommand(Caller.OfProcess()), AutoSys: true),
        new("DBMaint", () => new DbMaintCommand(Caller.OfProcess()), AutoSys: true),
        new("job_delete", () => new JobDeleteCommand(Caller.OfProcess()), AutoSys: true),
        new("dbstatistics", () => new DbstatisticsCommand(Caller.OfProcess()), AutoSys: true),
        new("chk_cond", () => new ChkCondCommand(Caller.OfProcess()), AutoSys: true),
        new("xql", () => new XqlCommand(Caller.OfProcess()), AutoSys: true),

        // The operators' commands, and those that the C header runs.
        new("as_info", () => new AsInfoCommand(Caller.OfProcess()), AutoSys: true),
        new("time0", () => new Time0Command(Caller.OfProcess()), AutoSys: true),
        new("autoflags", () => new AutoflagsCommand(), AutoSys: true),
        new("autoheartbeat", () => new AutoheartbeatCommand(), AutoSys: true),
        new("autoping", () => new AutopingCommand(), AutoSys: true),
        new("autosyslog", () => new AutosyslogCommand(), AutoSys: true),
        new("chase", () => new ChaseCommand(), AutoSys: true),
        new("chk_auto_up", () => new ChkAutoUpCommand(), AutoSys: true),
        new("clean_files", () => new CleanFilesCommand(), AutoSys: true),
        new("eventor", () => new EventorCommand(), AutoSys: true),
        new("api-events", () => new ApiEventsCommand()),

        // The web console, and AutoSys's names for its pages and its server.
        new("console", () => new ConsoleCommand(Caller.OfProcess())),
        new("autosc", () => new OpenPageCommand("autosc", "", "the overview", Caller.OfProcess()), AutoSys: true),
        new("autocons", () => new OpenPageCommand("autocons", "jobs", "the jobs", Caller.OfProcess()), AutoSys: true),
        new("autocal", () => new OpenPageCommand("autocal", "calendars", "the calendars", Caller.OfProcess()), AutoSys: true),
        new("start_rcs", () => new StartRcsCommand(), AutoSys: true),
        new("stop_rcs", () => new StopRcsCommand(), AutoSys: true),
        new("asrcs_config", () => new AsrcsConfigCommand(Caller.OfProcess()), AutoSys: true),

        // Running an instance.
        new("run", () => new RunCommand()),
        new("up", () => new UpCommand()),
        new("down", () => new DownCommand()),
        new("status", () => new StatusCommand(Caller.OfProcess())),
        new("env", () => new EnvCommand()),
        new("keys", () => new KeysCommand()),
        new("alarms", () => new AlarmsCommand(Caller.OfProcess())),
        new("links", () => new LinksCommand()),
        new("completion", () => new CompletionCommand(All!, CommandLinks.Names)),
        new("scheduler", () => new SchedulerCommand()),
        new("agent", () => new AgentCommand()),
    ];
}
