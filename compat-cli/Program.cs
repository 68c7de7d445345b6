using Temporal.Jobs.Cli.ConsoleCommands;
using Temporal.Jobs.Cli.Operations;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Cli;

internal static class Program
{
    /// <summary>Factories, so that a run builds, and loads the libraries of, only the command that it uses.</summary>
    public static IReadOnlyList<CommandEntry> Commands { get; } =
    [
        // Offline tools.
        new("check", () => new Offline.CheckCommand(Caller.OfProcess())),
        new("assess", () => new Assess.AssessCommand(Caller.OfProcess())),
        new("graph", () => new Graph.GraphCommand(Caller.OfProcess())),
        new("fmt", () => new Gitops.FmtCommand(Caller.OfProcess())),
        new("diff", () => new Gitops.DiffCommand(Caller.OfProcess())),
        new("apply", () => new Gitops.ApplyCommand(Caller.OfProcess())),
        new("parse", () => new Offline.ParseCommand()),
        new("simulate", () => new Offline.SimulateCommand()),

        // Migrating.
        new("verify", () => new Migration.VerifyCommand(Caller.OfProcess())),
        new("import-state", () => new Migration.ImportStateCommand(Caller.OfProcess())),
        new("why", () => new Migration.WhyCommand(Caller.OfProcess())),

        // AutoSys's commands, which also run through links of their own names.
        new("autocal_asc", () => new Definitions.AutocalCommand(Caller.OfProcess()), AutoSys: true),
        new("autorep", () => RelayedCommands.ForProcess("autorep"), AutoSys: true),
        new("autostatus", () => RelayedCommands.ForProcess("autostatus"), AutoSys: true),
        new("autoeac_test", () => new Security.AutoeacTestCommand(Caller.OfProcess()), AutoSys: true),
        new("autosys_secure", () => new Security.AutosysSecureCommand(Caller.OfProcess()), AutoSys: true),
        new("autotimezone", () => new Definitions.AutotimezoneCommand(Caller.OfProcess()), AutoSys: true),
        new("cron2jil", () => new Cron.Cron2jilCommand(), AutoSys: true),
        new("jil", () => new Definitions.JilCommand(Caller.OfProcess()), AutoSys: true),
        new("job_depends", () => new Dependencies.JobDependsCommand(Caller.OfProcess()), AutoSys: true),
        new("monbro", () => new Monitors.MonbroCommand(Caller.OfProcess()), AutoSys: true),
        new("record_sounds", () => new Monitors.RecordSoundsCommand(Caller.OfProcess()), AutoSys: true),
        new("sendevent", () => RelayedCommands.ForProcess("sendevent"), AutoSys: true),
        new("autotrack", () => new Maintenance.AutotrackCommand(Caller.OfProcess()), AutoSys: true),
        new("archive_events", () => new Maintenance.ArchiveEventsCommand(Caller.OfProcess()), AutoSys: true),
        new("job_delete", () => new Maintenance.JobDeleteCommand(Caller.OfProcess()), AutoSys: true),
        new("dbstatistics", () => new Maintenance.DbstatisticsCommand(Caller.OfProcess()), AutoSys: true),
        new("chk_cond", () => new SqlAccess.ChkCondCommand(Caller.OfProcess()), AutoSys: true),
        new("xql", () => new SqlAccess.XqlCommand(Caller.OfProcess()), AutoSys: true),

        // Those for operators, and what the C header runs.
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
        new("run", () => new Run.RunCommand()),
        new("up", () => new Lifecycle.UpCommand()),
        new("down", () => new Lifecycle.DownCommand()),
        new("status", () => new Status.StatusCommand(Caller.OfProcess())),
        new("env", () => new Lifecycle.EnvCommand()),
        new("keys", () => new Keys.KeysCommand()),
        new("alarms", () => new Monitors.AlarmsCommand(Caller.OfProcess())),
        new("links", () => new Lifecycle.LinksCommand()),
        new("completion", () => new CompletionCommand()),
        new("scheduler", () => new Lifecycle.SchedulerCommand()),
        new("agent", () => new Lifecycle.AgentCommand()),
    ];

    private static int Main(string[] args) => CommandRunner.Run(Commands, args);
}
