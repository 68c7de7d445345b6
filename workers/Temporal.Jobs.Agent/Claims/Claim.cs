using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>The folder of one try. The supervisor's script knows the same file names.</summary>
internal sealed class Claim(string folder)
{
    public string Folder => folder;
    public string StateFile => Path.Join(folder, "journal");
    public string SupervisorFile => Path.Join(folder, "supervisor.sh");
    public string ScriptFile => Path.Join(folder, "job.sh");
    public string NotesFile => Path.Join(folder, "notes");
    public string RemarksFile => Path.Join(folder, "remarks");
    public string StdOutFile => Path.Join(folder, "stdout");
    public string StdErrFile => Path.Join(folder, "stderr");
    public string ProfileOutputFile => Path.Join(folder, "stdout-profile");
    public string ProfileErrorsFile => Path.Join(folder, "stderr-profile");
    public IReadOnlyList<string> LogFiles => [StdOutFile, StdErrFile, ProfileOutputFile, ProfileErrorsFile];
    public LogPipes LogPipes => new(this);
    public ClaimBlobs Blobs => new(this);
    public string HeartbeatFile => Path.Join(folder, "heartbeat");

    /// <summary>Held for as long as the supervisor waits for the job.</summary>
    public SupervisorLock Lifeline => new(Path.Join(folder, "lifeline"));

    public bool Exists => Directory.Exists(folder);

    /// <summary>True only the first time.</summary>
    public bool TryMarkSignalled(long orderId) => Files.TryCreate(Path.Join(folder, $"signal-{orderId}"));

    /// <summary>
    /// The end time is a file's modification time, since a shell cannot read the clock without starting a program.
    /// </summary>
    public ClaimState Read()
    {
        var state = ClaimState.Parse(Files.ReadOrEmpty(StateFile));
        return state.ExitCode is not null && new FileInfo(Path.Join(folder, "ended")) is { Exists: true } ended
            ? state with { EndedAt = ended.LastWriteTimeUtc }
            : state;
    }

    /// <summary>
    /// False if the disk refuses. That is rare even on a full one, where short lines still fit in the state file's first block.
    /// </summary>
    public bool Record<T>(string kind, T value, bool durably = false)
    {
        try
        {
            Files.Append(StateFile, ClaimState.Line(kind, value));
            if (durably)
                Files.Flush(StateFile);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>Returns the outcome that stands, which is the first that anybody recorded.</summary>
    public TryOutcome Settle(TryOutcome outcome, bool durably = false)
    {
        outcome = outcome with { ProfileErrors = TryErrors.Join(TryErrors.OfProfile(this)) };
        Record(ClaimState.OutcomeLine, outcome, durably);
        return Read().Outcome ?? outcome;
    }
}
