using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>
/// Bash syntax in commands and profiles, of jobs that name no other shell. <paramref name="readProfile"/> gives the text at a
/// path, or null. A profile is reported once.
/// </summary>
internal sealed class ShellLints(Func<string, string?>? readProfile)
{
    private const string Code = "bash-syntax";
    private const string Consequence = "jobs run under /bin/sh, and where that is dash it fails or means something else";

    private readonly HashSet<string> _profilesSeen = [];

    public IEnumerable<Lint> Check(Job job)
    {
        if (job.Saved.Type is JobType.Box or JobType.Unsupported) yield break;
        if (job.Saved.Shell is { } shell && Shells.FamilyOf(shell) is ShellFamily.Extended or ShellFamily.CShell) yield break;
        if (job.Saved.Command is { } command && BashSyntax.FirstIn(command) is var (construct, _))
            yield return new(job, "command", Code, $"the command of {job.Name} uses bash syntax ({construct}): {Consequence}");

        // A profile that asks which shell reads it keeps its bash syntax from the others.
        if (job.Saved.Profile is { } path && _profilesSeen.Add(path) && readProfile?.Invoke(path) is { } profile
            && !AsksForBash(profile) && BashSyntax.FirstIn(profile) is var (inProfile, line))
        {
            yield return new(job, "profile", Code,
                $"the profile {path}, as this host has it, uses bash syntax ({inProfile}) on line {line}: {Consequence}");
        }
    }

    private static bool AsksForBash(string profile) => Array.Exists(
        ["BASH_VERSION", "$BASH\"", "${BASH-", "${BASH:-"], sign => profile.Contains(sign, StringComparison.Ordinal));
}
