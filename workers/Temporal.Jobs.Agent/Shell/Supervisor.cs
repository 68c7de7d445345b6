using System.Runtime.InteropServices;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>The small shell that is a job's parent. It outlives the agent, and records the job's pid and end.</summary>
internal sealed class Supervisor(StartOrder order, AgentOptions options, Account owner, JobScript script)
{
    public const string SystemPath = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    // Arguments: the listener or nothing, the size of a log, the limit on open files or nothing, the job's shell, and then the
    // command that switches to the owner. A job that reads a blob gets it on descriptor 3.
    // It runs from a file, because under -c bash prints no message for a child that dies of a signal.
    // The job runs in the foreground, since a shell makes its background children ignore SIGINT. So it records itself,
    // before it becomes the owner, and then looks for a kill; a killer records the kill, then looks for the job.
    // Each log's writer waits for the job to open its pipe. So the job does that first, and if the job cannot be forked the
    // writers are killed. After the job's end the supervisor stays only to reap them.
    private const string Script = LogWriter.Function + """

        cd "${0%/*}" && exec 2>>remarks || exit
        listener=$1 max_bytes=$2 open_files=$3 shell=$4; shift 4
        trap : HUP INT QUIT TERM USR1 USR2
        umask 077
        export AUTO_JOB_PID=$$
        [ -z "$listener" ] || AUTO_JOB_PID=$("$@" /bin/sh -c "$listener" 3>&- 4<lifeline 5>>heartbeat 2>/dev/null)
        writers=
        trap 'kill -KILL $writers 2>/dev/null' EXIT
        for pipe in pipe-*; do
          (exec 3>&- 2>/dev/null 4<>log-writers <"$pipe"; write_log "${pipe#pipe-}" "$max_bytes") &
          writers="$writers $!"
        done
        job() {
          exec >pipe-stdout 4>pipe-stderr
          [ ! -p pipe-stdout-profile ] || exec 7>pipe-stdout-profile 8>pipe-stderr-profile
          read -r stat </proc/self/stat && printf '\nstarted %s\n' "$stat" >>journal || exit
          while read -r kind rest; do [ "$kind" != kill ] || exit; done <journal
          [ -z "$open_files" ] || ulimit -S -n "$open_files" || exit
          if [ -e input ]; then exec 3<input; else exec 3>&-; fi
          exec setsid "$@" "$shell" -s <job.sh 2>&4 9>>notes 4>&-
        }
        (job "$@")
        code=$?
        trap - EXIT
        true 2>/dev/null >ended
        printf '\nexit %s\n' $code >>journal
        exec 3>&- 2>/dev/null
        wait
        """;

    // Turns SIGUSR2 into a touch of the heartbeat file, until the lifeline ends. The supervisor can't: its traps wait for the
    // job's end, and another user may not signal it. It gives its pid only once its trap is set.
    private const string Listener = """
        (
          trap 'beat=1; echo >&5' USR2
          read -r pid rest </proc/self/stat; echo $pid; exec >&-
          while beat=; read -r rest <&4 || [ -n "$beat" ]; do :; done
        ) &
        """;

    private readonly string _jobScript = script.Write();

    private bool Listens => order.HeartbeatSeconds > 0 || !owner.IsSelf;

    public void Prepare(Claim draft)
    {
        Files.Append(draft.StateFile, ClaimState.Line(ClaimState.OwnerLine, new TryOwner(owner.Name, owner.User)));
        if (order.ZeroIsFailure)
            Files.Append(draft.StateFile, ClaimState.Line(ClaimState.ZeroIsFailureLine, true));
        draft.Blobs.Prepare(order, owner);
        Files.Create(draft.SupervisorFile, Script);
        Files.Create(draft.ScriptFile, _jobScript);
        Files.Create(draft.NotesFile);
        Files.Create(draft.RemarksFile);
        draft.LogPipes.Create(script.HasProfile ? draft.LogFiles : [draft.StdOutFile, draft.StdErrFile], owner);
        if (!Listens)
            return;

        // It is the owner's, or the job could not beat.
        Files.Create(draft.HeartbeatFile);
        if (!owner.IsSelf)
            Libc.Check(Libc.chown(draft.HeartbeatFile, owner.User, owner.Group), draft.HeartbeatFile);
    }

    public void Start(Claim claim, SafeHandle lifeline)
    {
        string[] asOwner = owner.IsSelf
            ? []
            : ["setpriv", $"--reuid={owner.User}", $"--regid={owner.Group}", $"--groups={string.Join(',', owner.Groups())}"];
        var maxBytes = (long)Math.Max(1, order.MaxOutputMegabytes ?? new EngineSettings().MaxOutputMegabytes) << 20;
        string[] arguments = [Listens ? Listener : "", $"{maxBytes}", $"{options.OpenFiles}", script.Shell.OfScript, .. asOwner];
        var pid = Spawn.Detached(["/bin/sh", claim.SupervisorFile, .. arguments], [$"PATH={SystemPath}"], lifeline);
        _ = ReapAsync(claim, pid);
    }

    private static async Task ReapAsync(Claim claim, int pid)
    {
        await claim.Lifeline.ReleasedAsync(CancellationToken.None);
        await claim.LogPipes.Writers.ReleasedAsync(CancellationToken.None);

        // The supervisor may still be waiting for a writer if the claim was removed meanwhile.
        await Polling.UntilAsync(() => Spawn.TryReap(pid), TimeSpan.MaxValue, CancellationToken.None);
    }
}
