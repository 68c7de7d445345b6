using System.Runtime.InteropServices;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>The small shell that is a job's parent. It outlives the agent, and records the job's pid and end.</summary>
internal static class Supervisor
{
    private const string SystemPath = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    // Arguments: the listener or nothing, then the words that switch to the owner. It runs from a file, because under -c
    // bash makes no remark on a child that dies of a signal.
    // The job runs in the foreground, since a shell makes its background children ignore SIGINT. So it records itself,
    // before it becomes the owner, and then looks for a kill; a killer records the kill, then looks for the job.
    private const string Script = """
        cd "${0%/*}" && exec 2>>remarks || exit
        listener=$1; shift
        trap : HUP INT QUIT TERM USR1 USR2
        export AUTO_JOB_PID=$$
        [ -z "$listener" ] || AUTO_JOB_PID=$("$@" /bin/sh -c "$listener" 3>&- 4<lifeline 5>>heartbeat 2>/dev/null)
        job() {
          read -r stat </proc/self/stat && printf '\nstarted %s\n' "$stat" >>journal || exit
          while read -r kind rest; do [ "$kind" != kill ] || exit; done <journal
          exec setsid "$@" /bin/sh -s <job.sh >>stdout 2>>stderr 9>>notes 3>&-
        }
        (job "$@")
        code=$?
        true 2>/dev/null >ended
        printf '\nexit %s\n' $code >>journal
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

    public static void Prepare(Claim draft, Account owner, string script, bool hasHeartbeat)
    {
        Files.Append(draft.JournalFile, Journal.Line(Journal.OwnerLine, new TryOwner(owner.Name, owner.User)));
        Files.Create(draft.SupervisorFile, Script);
        Files.Create(draft.ScriptFile, script);
        Files.Create(draft.NotesFile);
        Files.Create(draft.RemarksFile);

        // These are the owner's, or the job could neither beat nor open /dev/stderr.
        string[] logs = [draft.StdOutFile, draft.StdErrFile];
        foreach (var file in Listens(owner, hasHeartbeat) ? [.. logs, draft.HeartbeatFile] : logs)
        {
            Files.Create(file);
            if (!owner.IsSelf)
                Libc.Check(Libc.chown(file, owner.User, owner.Group), file);
        }
    }

    public static void Start(Claim claim, Account owner, bool hasHeartbeat, SafeHandle lifeline)
    {
        string[] asOwner = owner.IsSelf
            ? []
            : ["setpriv", $"--reuid={owner.User}", $"--regid={owner.Group}", $"--groups={string.Join(',', owner.Groups())}"];
        var listener = Listens(owner, hasHeartbeat) ? Listener : "";
        var pid = Spawn.Detached(["/bin/sh", claim.SupervisorFile, listener, .. asOwner], [$"PATH={SystemPath}"], lifeline);
        _ = ReapAsync(claim, pid);
    }

    private static bool Listens(Account owner, bool hasHeartbeat) => hasHeartbeat || !owner.IsSelf;

    private static async Task ReapAsync(Claim claim, int pid)
    {
        await claim.Lifeline.ReleasedAsync(CancellationToken.None);
        Spawn.Reap(pid);
    }
}
