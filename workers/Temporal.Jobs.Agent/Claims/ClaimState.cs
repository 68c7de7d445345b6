using System.Collections.Immutable;
using System.Text.Json;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>The first line of a claim's state file.</summary>
internal sealed record ClaimHeader(string Job, DateTimeOffset IssuedAt, DateTimeOffset ClaimedAt, string Boot, bool IsWatcher);

/// <summary>The user that a try runs as.</summary>
internal sealed record TryOwner(string Name, uint User)
{
    public Account? Find() => (User == Libc.geteuid() ? Account.Self() : Account.Find(Name)) is { } found && found.User == User
        ? found
        : null;
}

/// <summary>What a watcher found at its first poll. <see cref="Path"/> has its variables filled in.</summary>
internal sealed record WatchBaseline(string Path, IReadOnlyDictionary<string, FileFacts> Files);

/// <summary>
/// What is known of a try. Agents and the supervisor append lines to one file, and the order of the lines decides every
/// race: start against kill, kill against exit, one outcome against another. Claims outlive upgrades: only add to the format.
/// </summary>
internal sealed record ClaimState
{
    public const string HeaderLine = "claimed", KillLine = "kill", SignalLine = "signal", OutcomeLine = "outcome";
    public const string BaselineLine = "baseline", LockLine = "locked", ReportedLine = "told", OwnerLine = "owner";
    public const string ZeroIsFailureLine = "zero-is-failure", OutputLine = "blobs";

    /// <summary>Null if a power cut lost the file's content.</summary>
    public ClaimHeader? Header { get; private init; }

    /// <summary>Null for a try that was never meant to have a process.</summary>
    public TryOwner? Owner { get; private init; }

    /// <summary>Null until the job's shell exists, and for ever if a kill came first.</summary>
    public ProcessStatus? Shell { get; private init; }

    /// <summary>For a command, only a kill that came before its exit counts.</summary>
    public bool Killed { get; private init; }
    public ImmutableHashSet<int> Signals { get; private init; } = [];
    public int? ExitCode { get; private init; }
    public DateTimeOffset? EndedAt { get; init; }
    public WatchBaseline? Baseline { get; private init; }
    public string? LockedFile { get; private init; }
    public ImmutableHashSet<string> ReportedAlarms { get; private init; } = [];
    public TryOutcome? Outcome { get; private init; }

    /// <summary>As in <see cref="StartOrder.ZeroIsFailure"/>.</summary>
    public bool ZeroIsFailure { get; private init; }

    /// <summary>From the order, since the answer to a kill may have to carry the output too.</summary>
    public OutputBlobs? Output { get; private init; }

    /// <summary>The logs that miss some output, because the disk was full or no process could be started to copy it.</summary>
    public ImmutableHashSet<string> IncompleteLogs { get; private init; } = [];

    public bool IsWatcher => Header is { IsWatcher: true };

    public bool IsOfThisBoot => Header?.Boot == ProcessStatus.BootId;

    public JobProcess? Process =>
        Shell is { } shell && IsOfThisBoot ? new(shell.Pid, shell.Started, EndedAt - Header?.ClaimedAt) : null;

    /// <summary>The line begins with a line break, in case a full disk cut the one before it short.</summary>
    public static string Line<T>(string kind, T value) => $"\n{kind} {JsonSerializer.Serialize(value)}\n";

    public static ClaimState Parse(string text) =>
        text.Split('\n').SkipLast(1).Select(line => line.Split(' ', 2)).Where(parts => parts.Length == 2)
            .Aggregate(new ClaimState(), (state, parts) => state.With(parts[0], parts[1]));

    /// <summary>An outcome with this try's pid and times.</summary>
    public TryOutcome Ending(OutcomeKind kind, int? exitCode, string? message, DateTimeOffset? endedAt) => new(kind)
    {
        ExitCode = exitCode,
        Message = message,
        Pid = IsWatcher ? null : Shell?.Pid,
        StartedAt = Shell is null ? null : Header?.ClaimedAt,

        // A file's time lags by up to a tick of the kernel's clock.
        EndedAt = endedAt < Header?.ClaimedAt ? Header.ClaimedAt : endedAt,
    };

    private ClaimState With(string kind, string value)
    {
        try
        {
            return kind switch
            {
                HeaderLine => this with { Header = JsonSerializer.Deserialize<ClaimHeader>(value) },
                OwnerLine => this with { Owner = JsonSerializer.Deserialize<TryOwner>(value) },
                "started" when !Killed => this with { Shell = ProcessStatus.Parse(value) },
                KillLine when ExitCode is null || IsWatcher => this with { Killed = true },
                SignalLine => this with { Signals = Signals.Add(JsonSerializer.Deserialize<int>(value)) },
                "exit" => this with { ExitCode = JsonSerializer.Deserialize<int>(value) },
                BaselineLine => this with { Baseline = Baseline ?? JsonSerializer.Deserialize<WatchBaseline>(value) },
                LockLine => this with { LockedFile = JsonSerializer.Deserialize<string>(value) },
                ReportedLine =>
                    this with { ReportedAlarms = ReportedAlarms.Add(JsonSerializer.Deserialize<string>(value) ?? "") },
                OutcomeLine => this with { Outcome = Outcome ?? JsonSerializer.Deserialize<TryOutcome>(value) },
                ZeroIsFailureLine => this with { ZeroIsFailure = true },
                OutputLine => this with { Output = JsonSerializer.Deserialize<OutputBlobs>(value) },
                "lost" => this with { IncompleteLogs = IncompleteLogs.Add(value) },
                _ => this,
            };
        }
        catch (JsonException)
        {
            return this;
        }
    }
}
