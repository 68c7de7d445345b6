using System.CommandLine;
using System.Globalization;
using NodaTime;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Cli.Hosting.Run;

internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string[]> _files = InputFile.JilArgument();
    private readonly Option<string[]> _start, _calendars, _global, _globals;
    private readonly Option<bool> _local, _rehearse;
    private readonly ReleaseOption _release = new();

    public RunCommand()
        : base(
            "run", "Run JIL once on a throwaway instance, and report how it went.",
            "tjobs run examples/nightly.jil", "tjobs run export.jil --rehearse --start month_end")
    {
        Add(_files);
        _start = this.With(new Option<string[]>("--start")
        {
            HelpName = "JOB",
            Description = "A job to start; may be repeated. By default, every top-level job without a condition.",
        });
        _local = this.Switch("--local", "Run every machine's and owner's jobs here, as this user.");
        _rehearse = this.Switch("--rehearse", "Execute nothing: each job succeeds at once. Implies --local.");
        _calendars = this.With(InputFile.CalendarsOption());
        _global = this.With(new Option<string[]>("--global")
        {
            HelpName = "NAME=VALUE",
            Description = "A global to set before anything starts; may be repeated. It wins over --globals.",
        });
        _globals = this.With(new Option<string[]>("--globals")
        {
            HelpName = "FILE",
            Description = "Globals to set, as autorep -G ALL prints them. May be repeated.",
        });
        Add(_release);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    /// <summary>
    /// The events that begin the run. A job named with <c>--start</c> is forced if its box, condition or hold would stop it.
    /// Without that flag, a job whose condition the given globals meet starts too, as it would when they were set.
    /// </summary>
    private static List<SentEvent> Starts(OfflineEstate estate, string[] names)
    {
        var processor = estate.Processor;
        var jobs = names.Length == 0
            ? estate.Jobs.Where(job => IsFree(job)
                && job.Definition.Condition?.Atoms.Any(atom => atom is GlobalAtom global && IsSet(global.Name)) != false)
            : names.Distinct().Select(name => processor.Estate.Jobs[name] ?? throw new CommandException(
                $"--start: the files define no job {MessageText.Quote(name)}"
                    + MessageText.Suggestion(name, estate.Jobs.Select(job => job.Name))));
        return [.. jobs.Select(
            job => new SentEvent(IsFree(job) ? EventKind.StartJob : EventKind.ForceStartJob) { Job = job.Name })];

        bool IsSet(string global) => processor.Estate.Globals[global] is not null;

        bool IsFree(Job job) => job.Saved.BoxName is null && !job.Status.IsSetAside()
            && (job.Definition.Condition is not { } condition || processor.Holds(condition, job));
    }

    /// <summary>Only warnings, and no events: the progress lines show those.</summary>
    private static Logger OpenLog() => new LoggerConfiguration()
        .MinimumLevel.Warning()
        .Filter.ByExcluding(entry => entry.MessageTemplate.Text.StartsWith("EVENT:", StringComparison.Ordinal))
        .WriteTo.Console(
            outputTemplate: "{Message:lj}{NewLine}",
            formatProvider: CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();

    private void SetGlobals(ParseResult parsed, Processor processor)
    {
        var files = HistoryFiles.Read(parsed.GetValue(_globals) ?? [], processor.Zone, dayFirst: false, Console.Error);
        foreach (var global in files.Globals) processor.Estate.Globals[global.Name] = new(global.Value, global.SetAt);
        foreach (var given in parsed.GetValue(_global) ?? [])
        {
            if (given.Split('=', 2) is not [var name, var value])
                throw new CommandException($"--global takes NAME=VALUE, not {MessageText.Quote(given)}");
            if (new SentEvent(EventKind.SetGlobal) { Global = name, Value = value }.ValidationError() is { } error)
                throw new CommandException($"--global: {error}");
            processor.Estate.Globals[name] = value == SentEvent.DeleteGlobal ? null : new(value, processor.Now);
        }
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var release = _release.Value(parsed);
        var estate = OfflineEstate.Load(
            parsed.GetRequiredValue(_files), parsed.GetValue(_calendars), SystemClock.Instance.GetCurrentInstant(),
            new() { Release = release });
        estate.RequireRunnable();
        if (estate.Jobs.Count == 0) throw new CommandException("the files define no job");
        SetGlobals(parsed, estate.Processor);
        var starts = Starts(estate, parsed.GetValue(_start) ?? []);

        using var stop = new StopSignal();
        await using var log = OpenLog();
        var options = new ThrowawayOptions(parsed.Has(_local), parsed.Has(_rehearse)) { Release = release };
        await using var instance = await EmbeddedInstance.StartThrowawayAsync(options, log, stop.Token);
        var caller = Caller.OfProcess();
        var run = new ThrowawayRun(new Session(instance.Database, caller.User), caller);
        await run.LoadAsync(estate, stop.Token);
        return await run.RunAsync(starts, stop.Token) ? 0 : 1;
    }
}
