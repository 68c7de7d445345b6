using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Agent.Shell.JobScript;
using static Temporal.Jobs.Agent.Shell.ShellText;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>The part of a job's script that reads its profiles. Their output and errors go to descriptors 7 and 8.</summary>
internal sealed class ProfileScript(JobScript script, StartOrder order, string defaultProfile)
{
    // The profile writes to pipes of its own. It may use any descriptor, so the shell itself saves the command's streams and the
    // notes, and restores them at the closing brace. If the profile sent a stream elsewhere with exec, that is carried past the
    // brace on 7 or 8. It may also have asked for every variable to be exported.
    private const string Before = """
        _tjobs_file=$_tjobs_path
        {
          exec >&7 2>&8 7>&- 8>&-
        """;

    private const string After = $$"""
          set +a
          _tjobs_path=$({{InChild}} command -p readlink /proc/$$/fd/1 /proc/$$/fd/2) || :
          case $_tjobs_path in */pipe-stdout-profile?*) _tjobs_out=1;;
            */pipe-stderr-profile?*) _tjobs_out=2;; *) _tjobs_out=7; exec 7>&1; esac
          case $_tjobs_path in */pipe-stdout-profile) _tjobs_err=1;;
            */pipe-stderr-profile) _tjobs_err=2;; *) _tjobs_err=8; exec 8>&2; esac
        """;

    private const string Restore = """
        case $_tjobs_err in 1) exec 2>&1 >&"$_tjobs_out";; *) exec >&"$_tjobs_out" 2>&"$_tjobs_err"; esac
        [ "$_tjobs_out" != 7 ] || exec 7>&-
        [ "$_tjobs_err" != 8 ] || exec 8>&-
        unset _tjobs_path _tjobs_file
        """;

    // A C shell reads the profile in a process of its own, whose environment, folder and umask this shell then takes over. It
    // runs a copy with one more command, since tcsh goes on after an error in a file that it sources. It closes all further
    // descriptors, so that command opens the pipe by name.
    private const string SourceInCShell = """
        _tjobs_state=$(
          exec 6>&1 >&7 2>&8 3<&- 5>&- 7>&- 8>&- 9>&-
          read -r _tjobs_pid _tjobs_rest </proc/self/stat
          export _tjobs_pid _tjobs_save='{ export -p; echo "umask $(umask)"; } >/proc/$_tjobs_pid/fd/6'
          _tjobs_copy=$(command -p mktemp) || exit
          { command -p cat "$_tjobs_path" && printf '\n\n%s\n' 'exec /bin/sh -c $_tjobs_save:q'; } >"$_tjobs_copy" &&
            (exec 6>&- SHELL -f "$_tjobs_copy")
          command -p rm -f "$_tjobs_copy"
        )
        [ -n "$_tjobs_state" ] || exit
        unset $(command -p env -0 | command -p cut -z -d= -f1 | command -p tr '\0' ' ')
        eval "$_tjobs_state"
        cd "$PWD"
        unset _tjobs_path _tjobs_pid _tjobs_save _tjobs_state OLDPWD
        exec 7>&- 8>&-
        """;

    private bool HasOwn => !string.IsNullOrWhiteSpace(order.Profile);

    public IEnumerable<string> Lines()
    {
        var done = Note(ClaimRecords.ProfileDone, "''");
        if (!HasOwn)
            return [.. Default(alsoKept: ""), done, .. script.JobVariables()];
        if (!order.ChainsProfiles)
            return [.. Own(), done, .. script.JobVariables()];

        // The pipes are needed a second time.
        return
        [
            "exec 5>&7 6>&8", .. Default(alsoKept: " 5>&- 6>&-"), "exec 7>&5 8>&6 5>&- 6>&-",
            .. script.JobVariables(), .. Own(), done,
        ];
    }

    /// <summary>The machine's profile serves all jobs, so a C shell's job has it read by /bin/sh.</summary>
    private IEnumerable<string> Default(string alsoKept) =>
    [
        $"_tjobs_path={Quote(defaultProfile)}",
        "if [ -e \"$_tjobs_path\" ]; then", NoteStart(), .. Sourcing(alsoKept), "else exec 7>&- 8>&-; fi",
    ];

    private IEnumerable<string> Own() =>
    [
        .. script.Resolve(ClaimRecords.SetUp, "profile", order.Profile!),
        Note(ClaimRecords.SetUp, "\"The profile $_tjobs_path is missing or can't be read\""),
        "[ -r \"$_tjobs_path\" ] && [ ! -d \"$_tjobs_path\" ] || exit",
        NoteStart(),
        .. script.Shell.Family == ShellFamily.CShell
            ? [SourceInCShell.Replace("SHELL", Quote(script.Shell.Program), StringComparison.Ordinal)]
            : Sourcing(alsoKept: ""),
    ];

    private static string NoteStart() => Note(ClaimRecords.SetUp, "\"The profile $_tjobs_path failed or exited\"");

    private string[] Sourcing(string alsoKept)
    {
        var shell = script.Shell.OfScript;
        var check = $"{Quote(shell)} {(Shells.NameOf(shell) == "bash" ? "-O extglob " : "")}-n \"$_tjobs_file\" >/dev/null 2>&1";
        return
        [
            Before,
            ". \"$_tjobs_file\"",

            // At a syntax error dash ends. The others only leave the file, with a status that any command may have.
            script.Shell.Family == ShellFamily.Extended ? $"case $? in 0) ;; *) {check} || exit 2; esac" : "",
            After,
            $"}} >/dev/null 2>&1 9>&-{(order.Input is null ? "" : " 3<&-")}{alsoKept}",
            Restore,
        ];
    }
}
