using System.Text.RegularExpressions;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Relay;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Agent.Shell.ShellText;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>The job's own definition keeps it from running.</summary>
internal sealed class JobSetUpException(string message) : Exception(message);

/// <summary>
/// Writes the script that the owner's shell runs: environment, profile, space checks, files, and then the command or, for a
/// watcher, the path to watch. Text from the definition goes through <c>eval</c>, so that a mistake in it fails its own step.
/// </summary>
internal sealed partial class JobScript(StartOrder order, AgentOptions options, Account owner, Claim claim)
{
    // The profile writes to pipes of its own. It may use any descriptor, so the shell itself saves the command's streams and the
    // notes, and restores them at the closing brace. If the profile sent a stream elsewhere with exec, that is carried past the
    // brace on 7 or 8. It may also have asked for every variable to be exported.
    private const string SourceProfile = """
        {
          exec >&7 2>&8 7>&- 8>&-
          . "$_tjobs_path"
          set +a
          _tjobs_path=$(command -p readlink /proc/$$/fd/1 /proc/$$/fd/2) || :
          case $_tjobs_path in */pipe-stdout-profile?*) _tjobs_out=1;;
            */pipe-stderr-profile?*) _tjobs_out=2;; *) _tjobs_out=7; exec 7>&1; esac
          case $_tjobs_path in */pipe-stdout-profile) _tjobs_err=1;;
            */pipe-stderr-profile) _tjobs_err=2;; *) _tjobs_err=8; exec 8>&2; esac
        } >/dev/null 2>&1 9>&-
        case $_tjobs_err in 1) exec 2>&1 >&"$_tjobs_out";; *) exec >&"$_tjobs_out" 2>&"$_tjobs_err"; esac
        [ "$_tjobs_out" != 7 ] || exec 7>&-
        [ "$_tjobs_err" != 8 ] || exec 8>&-
        unset _tjobs_path
        """;

    private readonly Dictionary<string, string> _globalVariables = new(StringComparer.Ordinal);

    /// <summary>If so, the script expects the pipes for the profile's output and errors on descriptors 7 and 8.</summary>
    public bool HasProfile { get; } = !string.IsNullOrWhiteSpace(order.Profile) || System.IO.Path.Exists(options.DefaultProfile);

    private IEnumerable<(string Description, string Command)> Limits => LimitCommands.For(order.Limits ?? []);

    public string Write()
    {
        // The profile sees envvars, and can't undo them.
        string[] steps =
        [
            .. Surroundings(), .. JobVariables(), .. Profile(), .. JobVariables(), .. order.SpaceChecks.SelectMany(CheckSpace),
            .. order.Watch is { } watch ? ResolveWatch(watch) : RunCommand(),
        ];
        var globals = _globalVariables.Select(pair => $"{pair.Value}={Quote(order.Globals.GetValueOrDefault(pair.Key, ""))}");

        // The script comes on standard input, so it is one block that the shell reads whole.
        return string.Join('\n', ["{", "exec </dev/null", .. globals, .. steps, "exit", "}", ""]);
    }

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex VariableName();

    [GeneratedRegex(@"^\s*[-+]?[0-9]*\s*\z")]
    private static partial Regex WholeNumber();

    [GeneratedRegex("""^\s*(?<mode>>{0,2})\s*(?:"(?<path>[^"]*)"|(?<path>.*?))\s*\z""", RegexOptions.Singleline)]
    private static partial Regex Redirection();

    private static string Note(string kind, string word) => $"printf '{kind} %s\\0' {word} >&9 || exit";

    private static string NoteFile(string stream)
    {
        var (kind, descriptor) = stream == ClaimRecords.StdOut ? (ClaimRecords.OutputFile, 1) : (ClaimRecords.ErrorFile, 2);
        string[] steps =
        [
            $"_tjobs_stat=$(command -p stat -L -c '%s %i %f' /proc/$$/fd/{descriptor}) || :",
            Note(kind, "\"${_tjobs_stat#* } $_tjobs_path\""),
            .. stream == ClaimRecords.StdErr ? [Note(ClaimRecords.ErrorFileSize, "\"${_tjobs_stat%% *}\"")] : Array.Empty<string>(),
        ];
        return string.Join('\n', steps);
    }

    private static string Export(string name, string word) => VariableName().IsMatch(name)
        ? $"export {name}={word}"
        : throw new JobSetUpException($"'{name}' is no name for an environment variable");

    private IEnumerable<string> Surroundings()
    {
        Dictionary<string, string> variables = new(StringComparer.Ordinal)
        {
            ["HOME"] = owner.Home,
            ["USER"] = owner.Name,
            ["LOGNAME"] = owner.Name,
            ["SHELL"] = "/bin/sh",
            ["AUTOSERV"] = options.Instance,
            ["AUTO_JOB_NAME"] = order.Ticket.Job,
            ["AUTORUN"] = $"{order.Ticket.Run}-{order.Ticket.Try}",
            ["TJOBS_HEARTBEAT"] = order.HeartbeatSeconds > 0 ? claim.HeartbeatFile : "/dev/null",
            [RelayProtocol.SocketVariable] = RelayProtocol.NameFor(options.Folder),
            [RelayProtocol.TryVariable] = order.Ticket.Id,
        };
        return
        [
            .. options.JobEnvironment.Concat(variables).Select(pair => Export(pair.Key, Quote(pair.Value))),
            Export("AUTOPID", "$$"),
            "umask 022; cd \"$HOME\" 2>/dev/null || cd /; unset OLDPWD",
        ];
    }

    private IEnumerable<string> JobVariables()
    {
        foreach (var variable in order.Environment)
            yield return Export(variable.Name, Literal(variable.Value, VariableOf));
        if (((owner.IsSelf ? null : options.CommandsForOthers?.Invoke()) ?? options.CommandsFolder) is { } folder)
            yield return $"case ${{PATH-}} in {Quote(folder)}:*) ;; *) export PATH={Quote(folder)}\"${{PATH:+:$PATH}}\"; esac";
    }

    private IEnumerable<string> Profile()
    {
        if (!HasProfile)
            return [];
        string[] source =
            [Note(ClaimRecords.SetUp, "\"The profile $_tjobs_path failed or exited\""), SourceProfile, Note(ClaimRecords.ProfileDone, "''")];
        if (string.IsNullOrWhiteSpace(order.Profile))
        {
            return
            [
                $"_tjobs_path={Quote(options.DefaultProfile)}",
                "if [ -e \"$_tjobs_path\" ]; then", .. source, $"else exec 7>&- 8>&-; {Note(ClaimRecords.ProfileDone, "''")}; fi",
            ];
        }

        return
        [
            .. Resolve(ClaimRecords.SetUp, "profile", order.Profile),
            Note(ClaimRecords.SetUp, "\"The profile $_tjobs_path is missing or can't be read\""),
            "[ -r \"$_tjobs_path\" ] && [ ! -d \"$_tjobs_path\" ] || exit",
            .. source,
        ];
    }

    private IEnumerable<string> CheckSpace(SpaceCheck check)
    {
        var shortage = Note(ClaimRecords.SpaceShort, $"\"$_tjobs_path has $_tjobs_free KB free, and {check.Kilobytes} KB are needed\"");
        return
        [
            .. Resolve(ClaimRecords.SetUp, "chk_files", check.Path),
            "_tjobs_free=$(( $(command -p stat -f -c '%a * %S' -- \"$_tjobs_path\" || echo 0) / 1024 ))",
            $"[ \"$_tjobs_free\" -ge {check.Kilobytes} ] || {{ {shortage}; {(order.Watch is null ? "exit" : ":")}; }}",
        ];
    }

    private IEnumerable<string> ResolveWatch(FileWatch watch) =>
        [.. Resolve(ClaimRecords.SetUp, "watch_file", watch.Path), Note(ClaimRecords.Ready, "\"$_tjobs_path\"")];

    private IEnumerable<string> RunCommand() =>
    [
        // Limits are only tried here, in a subshell: once set, a low one could keep the shell from finishing its set-up.
        .. Limits.SelectMany(limit => new[]
        {
            Note(ClaimRecords.SetUp, Quote($"Cannot set ulimit {limit.Description}")), $"({limit.Command}) || exit",
        }),
        .. Redirect(ClaimRecords.StdIn, "std_in_file", order.StdIn?.TrimStart('<'), "0<"),
        .. Redirect(ClaimRecords.StdOut, "std_out_file", order.StdOut, "1>>"),

        // The same text is the same file, even if it holds the time.
        .. !string.IsNullOrWhiteSpace(order.StdErr) && order.StdErr == order.StdOut
            ? ["exec 2>&1", NoteFile(ClaimRecords.StdErr)]
            : Redirect(ClaimRecords.StdErr, "std_err_file", order.StdErr, "2>>"),
        Note(ClaimRecords.Ready, "''"),
        "exec 9>&-",
        .. Limits.Select(limit => $"{limit.Command} || exit {ExitCodes.NotFound}"),
        $"eval {Quote(Command(order.Command ?? "", VariableOf))}",
    ];

    private IEnumerable<string> Redirect(string kind, string attribute, string? text, string redirection)
    {
        if (string.IsNullOrWhiteSpace(text))
            return [];
        var parts = Redirection().Match(text).Groups;

        // Emptied first and then appended to, so that output and errors can share a file.
        var empties = parts["mode"].Value == ">" && kind != ClaimRecords.StdIn;
        return
        [
            .. Resolve(kind, attribute, parts["path"].Value),
            Note(kind, $"\"Cannot open {attribute} $_tjobs_path\""),
            "[ ! -d \"$_tjobs_path\" ] || { echo 'Is a directory' >&2; exit; }",
            $"{(empties ? ": >|\"$_tjobs_path\" && " : "")}exec {redirection}\"$_tjobs_path\" || exit",
            .. kind == ClaimRecords.StdIn ? [] : new[] { NoteFile(kind) },
        ];
    }

    /// <summary>Leaves the full path in <c>_tjobs_path</c>.</summary>
    private IEnumerable<string> Resolve(string kind, string attribute, string path) =>
    [
        Note(kind, Quote($"No path comes of {attribute} {path}")),
        $"_tjobs_path=; eval {Quote($"_tjobs_path={ShellText.Path(path, VariableOf)}")}",
        "case $_tjobs_path in '') exit;; /*) ;; *) _tjobs_path=${PWD%/}/$_tjobs_path; esac",
    ];

    private string VariableOf(string global, bool inArithmetic)
    {
        // Where /bin/sh is bash, arithmetic would run the commands in a value.
        if (inArithmetic && !WholeNumber().IsMatch(order.Globals.GetValueOrDefault(global, "")))
            throw new JobSetUpException($"The global {global} is used in arithmetic, and is not a whole number");
        _globalVariables.TryAdd(global, $"_tjobs_global{_globalVariables.Count}");
        return _globalVariables[global];
    }
}
