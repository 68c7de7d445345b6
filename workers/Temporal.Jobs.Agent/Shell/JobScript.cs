using System.Text.RegularExpressions;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.JobTypes;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Relay;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Agent.Shell.ShellText;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>The job cannot run because of its own definition.</summary>
internal sealed class JobSetUpException(string message) : Exception(message);

/// <summary>
/// Writes the script that the owner's shell runs: environment, profile, space checks, and then the lines of the job
/// type's runner. Text from the definition goes through <c>eval</c>, so that a syntax error in it fails only that part.
/// </summary>
internal sealed partial class JobScript(StartOrder order, AgentOptions options, Account owner, Claim claim, JobRunner runner)
{
    /// <summary>
    /// Begins a command substitution that looks at the shell's own streams. Setting a limit makes ksh fork for it, where it would
    /// otherwise redirect its own output.
    /// </summary>
    public const string InChild = "ulimit -S -c 0;";

    private readonly Dictionary<string, string> _globalVariables = new(StringComparer.Ordinal);

    public JobShell Shell { get; } = JobShell.Find(order.Shell ?? options.DefaultShell);

    /// <summary>If so, the script expects the pipes for the profile's output and errors on descriptors 7 and 8.</summary>
    public bool HasProfile { get; } = !string.IsNullOrWhiteSpace(order.Profile) || System.IO.Path.Exists(options.DefaultProfile);

    /// <summary>Records that the set-up is complete. From here on the exit code is the job's own.</summary>
    public static string EndSetUp => $"{Note(ClaimRecords.Ready, "''")}\nexec 9>&-";

    public string Write()
    {
        // A profile sees envvars. It can't undo them, unless it is the job's own and the last of the chain.
        string[] steps =
        [
            .. Surroundings(), .. JobVariables(), .. CommandsFirst(),
            .. HasProfile ? new ProfileScript(this, order, options.DefaultProfile).Lines() : [],
            .. CommandsFirst(), .. order.SpaceChecks.SelectMany(CheckSpace), .. runner.ScriptLines(order, this),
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

    /// <summary>Writes one of the <see cref="ClaimRecords"/>.</summary>
    public static string Note(string kind, string word) => $"printf '{kind} %s\\0' {word} >&9 || exit";

    /// <summary>Records which file a stream is open on.</summary>
    public static string NoteFile(string stream)
    {
        var (kind, descriptor) = stream == ClaimRecords.StdOut ? (ClaimRecords.OutputFile, 1) : (ClaimRecords.ErrorFile, 2);
        string[] steps =
        [
            $"_tjobs_stat=$({InChild} command -p stat -L -c '%s %i %f' /proc/$$/fd/{descriptor}) || :",
            Note(kind, "\"${_tjobs_stat#* } $_tjobs_path\""),
            .. stream == ClaimRecords.StdErr
                ? [Note(ClaimRecords.ErrorFileSize, "\"${_tjobs_stat%% *}\"")]
                : Array.Empty<string>(),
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
            ["SHELL"] = Shell.OfProfile,
            ["AUTOSERV"] = options.Instance,
            ["AUTO_JOB_NAME"] = order.Ticket.Job,
            ["AUTORUN"] = $"{order.Ticket.Run}-{order.Ticket.Try}",
            ["TJOBS_HEARTBEAT"] = order.HeartbeatSeconds > 0 ? claim.HeartbeatFile : "/dev/null",
            [RelayProtocol.SocketVariable] = RelayProtocol.NameFor(options.Folder),
            [RelayProtocol.TryVariable] = order.Ticket.Id,
        };
        return
        [
            .. options.JobEnvironment.Concat(options.FolderVariables(owner)).Concat(variables)
                .Select(pair => Export(pair.Key, Quote(pair.Value))),
            Export("AUTOPID", "$$"),
            "umask 022; cd \"$HOME\" 2>/dev/null || cd /; unset OLDPWD",
        ];
    }

    /// <summary>Exports <c>envvars</c>.</summary>
    public IEnumerable<string> JobVariables() =>
        order.Environment.Select(variable => Export(variable.Name, Word(variable.Value)));

    private IEnumerable<string> CommandsFirst()
    {
        if (((owner.IsSelf ? null : options.CommandsForOthers?.Invoke()) ?? options.CommandsFolder) is { } folder)
            yield return $"case ${{PATH-}} in {Quote(folder)}:*) ;; *) export PATH={Quote(folder)}\"${{PATH:+:$PATH}}\"; esac";
    }

    private IEnumerable<string> CheckSpace(SpaceCheck check)
    {
        var shortage = Note(
            ClaimRecords.SpaceShort, $"\"$_tjobs_path has $_tjobs_free KB free, and {check.Kilobytes} KB are needed\"");
        return
        [
            .. Resolve(ClaimRecords.SetUp, "chk_files", check.Path),
            "_tjobs_free=$(( $(command -p stat -f -c '%a * %S' -- \"$_tjobs_path\" || echo 0) / 1024 ))",
            $"[ \"$_tjobs_free\" -ge {check.Kilobytes} ] || {{ {shortage}; {(runner is WatchingRunner ? ":" : "exit")}; }}",
        ];
    }

    /// <summary>One shell word for an attribute's value. Only globals are expanded in it, and their values stay data.</summary>
    public string Word(string text) => Literal(text, VariableOf);

    /// <summary>Opens a standard stream on the file that an attribute names, if it names one.</summary>
    public IEnumerable<string> Redirect(string kind, string attribute, string? text, string redirection)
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
    public IEnumerable<string> Resolve(string kind, string attribute, string path) =>
    [
        Note(kind, Quote($"No path comes of {attribute} {path}")),
        $"_tjobs_path=; eval {Quote($"_tjobs_path={ShellText.Path(path, VariableOf)}")}",
        "case $_tjobs_path in '') exit;; /*) ;; *) _tjobs_path=${PWD%/}/$_tjobs_path; esac",
    ];

    /// <summary>The shell variable that holds a global's value.</summary>
    public string VariableOf(string global, bool inArithmetic)
    {
        // In bash and ksh, arithmetic would run the commands in a value.
        if (inArithmetic && !WholeNumber().IsMatch(order.Globals.GetValueOrDefault(global, "")))
            throw new JobSetUpException($"The global {global} is used in arithmetic, and is not a whole number");
        _globalVariables.TryAdd(global, $"_tjobs_global{_globalVariables.Count}");
        return _globalVariables[global];
    }
}
