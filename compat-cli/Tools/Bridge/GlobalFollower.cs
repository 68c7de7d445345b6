using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>Works out which of AutoSys's globals have changed, other than by the values that the bridge sent there.</summary>
internal sealed class GlobalFollower(BridgeState state)
{
    /// <summary>Reports have whole seconds.</summary>
    private static readonly Duration Rounding = Duration.FromSeconds(1);

    /// <summary>Call inside the change that applies the result.</summary>
    public List<ReportedGlobal> Changes(LedgerChange change, List<RecordedGlobal> reported)
    {
        var now = reported.Where(global => global.Name != AutoSysReports.MarkGlobal).DistinctBy(global => global.Name)
            .ToDictionary(global => global.Name);
        var unsent = BridgeOutbox.GlobalNames(change.Sql).ToHashSet();
        var changes = new List<ReportedGlobal>();
        foreach (var name in now.Keys.Union(state.Globals.All.Keys).ToList())
        {
            var shown = now.GetValueOrDefault(name);
            if (!HasChanged(name, shown, out var isEcho)) continue;

            // A value that is on its way to AutoSys is newer, and will replace the one there.
            var here = change.Processor.Estate.Globals[name];
            var isKnown = isEcho && (state.Globals[name]?.Sent.Count > 0 || IsSame(here?.Value, shown?.Value));
            if (unsent.Contains(name) || isKnown || (here is null && shown is null)) continue;
            if (new SentEvent(EventKind.SetGlobal) { Global = name, Value = shown?.Value ?? "" }.ValidationError() is { } error)
                state.AlarmOnce(
                    change, $"global {name}", Alarm.ExternalDependencyError, null, $"AutoSys's {name} is not copied: {error}.");
            else
                changes.Add(new(shown?.SetAt ?? change.Row.Now, name, shown?.Value, Triggers: state.LookedAt is not null));
        }

        return changes;
    }

    /// <summary>A report has no control characters and no blanks around a value.</summary>
    public static bool IsSame(string? value, string? shown) =>
        (value is null or SentEvent.DeleteGlobal ? null : Printable.Line(value).Trim()) == shown;

    private bool HasChanged(string name, RecordedGlobal? shown, out bool isEcho)
    {
        var seen = state.Globals[name] ?? new(null, NodaConstants.UnixEpoch);
        var first = seen.Sent.ToList().FindIndex(sent => IsSame(sent.Value, shown?.Value));
        var hasChanged = shown is null ? seen.Value is not null : (shown.Value, shown.SetAt) != (seen.Value, seen.SetAt);
        isEcho = hasChanged && first >= 0;
        if (hasChanged && shown is null && !isEcho && !seen.IsMissing)
        {
            state.Globals[name] = seen with { IsMissing = true };
            return false;
        }

        // Sending a global its present value again within the second leaves no trace to wait for.
        var sent = seen.Sent.Skip(isEcho ? first + 1 : 0)
            .Where(
                each => each.At > (shown?.SetAt ?? NodaConstants.UnixEpoch) + Rounding
                    || (!hasChanged && !IsSame(each.Value, shown?.Value)))
            .ToList();
        if (hasChanged || seen.IsMissing || sent.Count != seen.Sent.Count)
            state.Globals[name] =
                shown is null && sent.Count == 0 ? null : new(shown?.Value, shown?.SetAt ?? seen.SetAt) { Sent = sent };
        return hasChanged;
    }
}
