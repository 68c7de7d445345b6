using System.CommandLine;
using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class ChkAutoUpCommand : CliCommand
{
    private const int NoAnswer = 80, BadSetUp = 99;
    private static readonly TimeSpan TemporalTimeout = TimeSpan.FromSeconds(10);

    private readonly Caller _caller;
    private readonly Option<bool> _quiet;
    private readonly Option<string> _components;
    private readonly FormatOption _format;

    public ChkAutoUpCommand(Caller? caller = null)
        : base(
            "chk_auto_up",
            "Say whether the database and the schedulers are up. Exit code: 0 no database, 1 no scheduler, 11 the primary, "
            + "21 only a shadow, 31 both.",
            "chk_auto_up", "chk_auto_up -Q; [ $? -ge 11 ] || eventor -q")
    {
        _caller = caller ?? Caller.OfProcess();
        _quiet = this.Switch("-Q", "Print nothing, and only set the exit code.");
        _components = this.Text(
            "-r", "digits", "What to check, as a sum: 1 the database, 10 the schedulers, 100 Temporal; 11 by default.");
        _format = this.With(new FormatOption());
        SetAction(Run);
    }

    /// <summary>The usual code, 1, would read as "no scheduler". Release 4.5 has no other, but it has no -r either.</summary>
    public override int UsageExitCode(IReadOnlyList<string> arguments) =>
        arguments.Contains("-r") || _caller.Release().Has(ReleaseDifference.ExitCodes) ? BadSetUp : 1;

    public override void Check(ParseResult parsed) => Asked(parsed);

    /// <summary>Temporal takes the place of AutoSys's application server, between the schedulers and the agents.</summary>
    private static string? WhyTemporalIsDown()
    {
        try
        {
            using var timeout = new CancellationTokenSource(TemporalTimeout);
            var options = TemporalConnector.Locate(InstanceHome.FromEnvironment());
            TemporalConnector.ConnectAsync(options, Logger.None, timeout.Token).GetAwaiter().GetResult();
            return null;
        }
        catch (Exception fault) when (fault is CommandException or OperationCanceledException or UnauthorizedAccessException)
        {
            return fault is OperationCanceledException ? "Temporal does not answer" : fault.Message;
        }
    }

    private Components Asked(ParseResult parsed) => (parsed.GetValue(_components) ?? "11").PadLeft(3, '0') switch
    {
        [var temporal, var schedulers, var database] digits when digits != "000" && digits.All("01".Contains) =>
            new(database == '1', schedulers == '1', temporal == '1'),
        _ => throw new CommandException("-r takes 1, 10, 11, 100, 101, 110 or 111", BadSetUp),
    };

    private State ReadState()
    {
        try
        {
            return _caller.Use(null, session => session.Query(sql =>
            {
                var limit = TimeSpan.FromSeconds(InstanceRow.Read(sql).Settings.WatchdogLimitSeconds);
                var (release, schedulers) = (Caller.ReleaseOf(sql), SchedulerLocks.Read(sql));
                var isStuck = release.Has(ReleaseDifference.ExitCodes) && !schedulers.IsEmpty && OverdueWork.Exists(sql, limit);
                return new State(release, session.Database.Address, schedulers, isStuck, null);
            }));
        }
        catch (Exception fault)
            when (fault is CommandException or IOException or UnauthorizedAccessException
                || DatabaseFailures.IsDatabaseError(fault))
        {
            return new(ConfiguredRelease(), null, new(false, 0), false, ErrorText.Describe(fault))
            {
                IsMisconfigured = fault is IOException or UnauthorizedAccessException
                    || fault.Message.StartsWith(ConnectionText.Mistake("").Message, StringComparison.Ordinal),
            };
        }

        // A config file or an AUTOSERV that cannot be read does not name a later release.
        static AutoSysRelease ConfiguredRelease()
        {
            try
            {
                return ReleaseSetting.Configured();
            }
            catch (Exception fault) when (fault is CommandException or IOException)
            {
                return default;
            }
        }
    }

    private int Run(ParseResult parsed)
    {
        var (asked, state) = (Asked(parsed), ReadState());
        var (primary, shadows) = state.Schedulers;
        var temporalFault = asked.Temporal ? WhyTemporalIsDown() : null;
        var code = state.IsMisconfigured && (parsed.Has(_components) || state.Release.Has(ReleaseDifference.ExitCodes)) ? BadSetUp
            : (asked.Database && state.Fault is null ? 1 : 0) + (asked.Temporal && temporalFault is null ? 100 : 0)
                + (!asked.Schedulers ? 0 : state.IsStuck ? NoAnswer : (primary ? 10 : 0) + (shadows > 0 ? 20 : 0));
        if (parsed.Has(_quiet)) return code;
        if (_format.IsJson(parsed))
        {
            var fault = state.Fault ?? temporalFault;
            var json = new { Code = code, Database = state.Address, Primary = primary, Shadows = shadows, Error = fault };
            JsonReport.WriteOne(_caller.Output, json);
            return code;
        }

        if (asked.Database || (asked.Schedulers && state.Fault is not null)) WriteDatabase(state);
        if (asked.Schedulers && state.Fault is null) WriteSchedulers(state);
        if (asked.Temporal)
        {
            _caller.Output.WriteLine(temporalFault is null
                ? "Application Server (Temporal) is RUNNING."
                : $"No Application Server is running: {temporalFault}");
        }

        return code;
    }

    private void WriteDatabase(State state)
    {
        var hasNumbers = state.Release.Has(ReleaseDifference.MessageNumbers);
        if (state.Address is not { } address)
        {
            _caller.Output.WriteLine(hasNumbers ? Messages.NotConnected(state.Fault!) : $"No Event Server is up: {state.Fault}");
            return;
        }

        // Scripts take the text between the first colon and a full stop, so these lines leave out the host and port.
        var name = address[(address.LastIndexOf('/') + 1)..];
        if (hasNumbers) _caller.Output.WriteLine($"{Messages.Connecting(name)}\n{Messages.Connected(name)}");
        _caller.Output.WriteLine($"Connected with Event Server: {address}");
    }

    private void WriteSchedulers(State state)
    {
        var (output, (primary, shadows)) = (_caller.Output, state.Schedulers);
        var noun = state.Release.Has(ReleaseDifference.MessageNumbers) ? "Scheduler" : "Event Processor";
        if (state.IsStuck)
        {
            output.WriteLine($"The {noun} is not responding: work is overdue; see 'tjobs status'.");
            return;
        }

        output.WriteLine(primary ? $"Primary {noun} is RUNNING." : $"No {(shadows > 0 ? "Primary " : "")}{noun} is running.");
        if (shadows > 0) output.WriteLine($"Shadow {noun} is RUNNING{(shadows > 1 ? $" ({shadows} of them)" : "")}.");
    }

    private sealed record Components(bool Database, bool Schedulers, bool Temporal);

    /// <summary><see cref="Address"/> is null, and <see cref="Fault"/> says why, if the database cannot be read.</summary>
    private sealed record State(
        AutoSysRelease Release, string? Address, RunningSchedulers Schedulers, bool IsStuck, string? Fault)
    {
        public bool IsMisconfigured { get; init; }
    }
}
