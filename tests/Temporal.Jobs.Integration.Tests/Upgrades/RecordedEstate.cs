using System.CommandLine;
using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.AutoSys.Dependencies;
using Temporal.Jobs.Cli.AutoSys.Events;
using Temporal.Jobs.Cli.AutoSys.Maintenance;
using Temporal.Jobs.Cli.AutoSys.Monitors;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.AutoSys.Security;
using Temporal.Jobs.Cli.AutoSys.SqlAccess;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using static System.CommandLine.Parsing.CommandLineParser;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>
/// The instance that release 0.1.0 left in <c>Output/dump.sql</c>. No worker runs, so its statuses and times stay as they are.
/// Commands run in this process. In their arguments and output, FILES is the recording's folder and HERE the test's own.
/// </summary>
public class RecordedEstate : IAsyncLifetime
{
    internal static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Upgrades", "Output");

    internal LiveInstance Live { get; private set; } = null!;

    public virtual async Task InitializeAsync()
    {
        Live = await LiveInstance.CreateAsync();
        await Dumps.RestoreAsync(Live, new Placeholders(Live).Fill(File.ReadAllText(Path.Combine(Folder, "dump.sql"))));
        Migrator.Run(Live.Database);
    }

    public async Task DisposeAsync() => await Live.DisposeAsync();

    internal Task ConfigureAsync(Func<EngineSettings, EngineSettings> change) =>
        Live.Ledger.ChangeAsync(ledger => ledger.ChangeSettings(change(ledger.Row.Settings)));

    /// <summary>Only double quotes group words.</summary>
    internal CommandResult Run(string line) => Run(SplitCommandLine(line));

    internal CommandResult Run(IEnumerable<string> arguments)
    {
        (string Word, string Here)[] places =
            [("FILES", Path.Combine(Folder, "files")), ("HERE", Live.Folder), ("DATABASE", Live.Database.Address)];
        var words = arguments
            .Select(word => places.Aggregate(word, (text, place) => text.Replace(place.Word, place.Here))).ToArray();
        using StringWriter output = new(), errors = new();
        int exitCode;
        try
        {
            var caller = new Caller("ann@desk", output, errors) { Database = Live.Database, SaveFile = SavedFiles.Write };
            exitCode = CommandRunner.Invoke(CommandRunner.ParseWithExitCode(Create(words[0], caller), words[1..]), output);
        }
        catch (CommandException failure)
        {
            exitCode = ErrorText.Report(words[0], failure, errors);
        }

        return new(exitCode, Hidden(output), Hidden(errors));

        string Hidden(StringWriter text) => places.Aggregate($"{text}", (all, place) => all.Replace(place.Here, place.Word));
    }

    /// <summary>Runs <c>jil</c> on this text.</summary>
    internal CommandResult Jil(string text, string flags = "")
    {
        File.WriteAllText(Live.PathOf("test.jil"), text);
        return Run($"jil {flags} HERE/test.jil");
    }

    /// <summary>The rows of a report that succeeds, without its titles and with one space between columns.</summary>
    internal string[] Rows(string line) => ReportText.Lines(Run(line).Succeeded())[1..];

    private static Command Create(string name, Caller caller) => name switch
    {
        "autocal_asc" => new AutocalCommand(caller),
        "autoflags" => new AutoflagsCommand(caller),
        "autorep" => new AutorepCommand(caller),
        "autostatus" => new AutostatusCommand(caller),
        "autosys_secure" => new AutosysSecureCommand(caller),
        "autotimezone" => new AutotimezoneCommand(caller),
        "autotrack" => new AutotrackCommand(caller),
        "chk_auto_up" => new ChkAutoUpCommand(caller),
        "chk_cond" => new ChkCondCommand(caller),
        "jil" => new JilCommand(caller),
        "job_delete" => new JobDeleteCommand(caller),
        "job_depends" => new JobDependsCommand(caller),
        "monbro" => new MonbroCommand(caller),
        "sendevent" => new SendeventCommand(caller),
        "time0" => new Time0Command(caller),
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, null),
    };
}

/// <summary>The same instance, set to behave as release 12.</summary>
public sealed class LaterRecordedEstate : RecordedEstate
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await ConfigureAsync(settings => settings with { Release = AutoSysRelease.R12 });
    }
}
