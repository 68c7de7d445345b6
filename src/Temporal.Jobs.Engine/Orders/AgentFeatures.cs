using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Orders;

/// <summary>
/// What agents have learnt since release 0.1.0. An order that depends on such a feature is kept from an older agent. One that
/// most likely runs the same without it is not, so that upgrading the scheduler first stops no such job.
/// </summary>
internal static partial class AgentFeatures
{
    // These travel in orders, and are shown in messages.
    private const string Shell = "shell", Blobs = "blobs", ProfileChain = "the chain of profiles";
    private const string Continuous = "continuous", SizeTest = "the size test", FileOwner = "a file's owner or group";

    public static IReadOnlyList<string> All { get; } = [Shell, Blobs, ProfileChain, Continuous, SizeTest, FileOwner];

    public static List<string> NeededBy(StartOrder order) => Those(
        (Shell, HasOtherShell(order) && (HasForeignProfile(order) || !IsPortable(order.Command ?? ""))),
        (Blobs, order.Input is not null || order.Output is not null),
        (ProfileChain, order is { ChainsProfiles: true, Profile: not null } && order.Environment.Any(IsJobsOwn)),
        (Continuous, order.Watch is { Continuous: true }),
        (SizeTest, order.Watch?.SizeTest is not null),
        (FileOwner, (order.Watch?.FileOwner ?? order.Watch?.FileGroup) is not null));

    /// <summary>What an agent of release 0.1.0 leaves out of an order that it can read. Null if nothing.</summary>
    public static string? IgnoredByFirstRelease(StartOrder order)
    {
        string?[] texts = [order.Command, order.Profile, order.StdIn, order.StdOut, order.StdErr, order.Watch?.Path];
        var ignored = Those(
            ($"used {Shells.Standard} in place of {order.Shell}", HasOtherShell(order)),
            ("did not read /etc/auto.profile before the job's profile", order is { ChainsProfiles: true, Profile: not null }),
            ("did not set AUTOSYS, AUTOUSER or AUTOROOT", texts.Any(text => FolderVariable().IsMatch(text ?? ""))),
            ("would not have ended at once for a file that was there", order.Watch is { EndsAtOnce: true }));
        return ignored.Count == 0 ? null : string.Join(", and ", ignored);
    }

    private static List<string> Those(params (string Text, bool Applies)[] all) =>
        [.. all.Where(each => each.Applies).Select(each => each.Text)];

    private static bool HasOtherShell(StartOrder order) =>
        order.Shell is { } shell && Shells.FamilyOf(shell) != ShellFamily.Posix;

    /// <summary>Most profiles for bash and ksh only set variables, and /bin/sh reads those alike.</summary>
    private static bool HasForeignProfile(StartOrder order) =>
        order.Profile is not null && Shells.FamilyOf(order.Shell!) == ShellFamily.CShell;

    /// <summary>No profile is expected to change the variables of SetJobAttributeEnvironmentals.</summary>
    private static bool IsJobsOwn(EnvironmentVariable variable) => !variable.Name.StartsWith("__", StringComparison.Ordinal);

    /// <summary>Whether the command only calls programs, in words that every shell reads alike.</summary>
    private static bool IsPortable(string command) => PlainWords().IsMatch(command) && !OfOneShell().IsMatch(command);

    [GeneratedRegex(
        """\A(?:[\w \t./:=,@%+*?'"<>;&|`()~-]|\$\$?(?:\w+|\{[\w.#@-]+\})|\$[(?])*\z""", RegexOptions.NonBacktracking)]
    private static partial Regex PlainWords();

    [GeneratedRegex(
        """
        (?: \A | [;&|`(] | \b(?:if|then|elif|else|do|while|until)\s ) \s*
            (?: \. | eval | print | whence | integer | set | setenv | unsetenv | foreach | time | read | trap | coproc | builtin
              | alias | ulimit | limit | enable | caller | compgen | autoload | source | function | declare | typeset | let
              | shopt | pushd | popd | mapfile | readarray | select | disown | echo \s+ -n?en? ) (?:\s|\z)
        | \$\{? (?: 0 | SHELL | SECONDS | HOSTNAME | HOSTTYPE | OSTYPE | MACHTYPE | E?UID | GROUPS | SHLVL | LINENO | status
              | RANDOM | PIPESTATUS | (?:BASH|KSH|ZSH|EPOCH)\w* | t?c?shell | tcsh | version | user | home | cwd ) \b
        | [*?+@=<>(]\( | == | \+= | <<< | &> | \|& | >&\s*[^\s0-9-] | \$\(< | /dev/(?:tcp|udp)/ | %q
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.NonBacktracking)]
    private static partial Regex OfOneShell();

    [GeneratedRegex(@"(?<!\$)\$\{?AUTO(?:SYS|USER|ROOT)\b")]
    private static partial Regex FolderVariable();
}
