using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Tools.Migration;

/// <summary>A release under whose rules a history has fewer differences, and those that it explains.</summary>
internal sealed record OtherRelease(AutoSysRelease Release, IReadOnlyList<VerifyFinding> Explained, int Remaining)
{
    /// <summary>Replays the history once more, under the rules on the other side of 11.3. Null if that is no better.</summary>
    public static OtherRelease? Find(
        VerifyResult result, OfflineEstate estate, Recording initial, RecordedHistory history, VerifyOptions options)
    {
        if (result.Findings.Count == 0) return null;
        var release = estate.Processor.Settings.Release == AutoSysRelease.R4 ? AutoSysRelease.R12 : AutoSysRelease.R4;
        var processor = estate.Under(release, Verifier.LoadTime(history, options)).Processor;
        new StateImport(processor, initial).Apply(leavesComments: false);

        var remaining = Verifier.Verify(processor, history, options).Findings;
        return remaining.Count < result.Findings.Count
            ? new(release, [.. result.Findings.ExceptBy(remaining.Select(Identity), Identity)], remaining.Count)
            : null;
    }

    private static (string, VerifyFindingKind, NodaTime.Instant) Identity(VerifyFinding finding) =>
        (finding.Job, finding.Kind, finding.At);
}
