using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Tools.Gitops;

/// <summary>Prints a plan for <c>diff</c> and <c>apply</c>.</summary>
internal static class PlanReport
{
    public static void WriteText(TextWriter output, Plan plan, bool isApplied)
    {
        foreach (var change in plan.Changes)
        {
            Line($"{(change.Old is null ? '+' : change.New is null ? '-' : '~')} {change.Target.Noun} {change.Target.Name}");
            foreach (var (name, from, to) in change.Attributes)
            {
                // For a list, show only the values removed and added, unless only their order changes.
                var isReordered = from.ToHashSet().SetEquals(to);
                foreach (var value in isReordered ? from : from.Except(to)) Lines('-', name, value);
                foreach (var value in isReordered ? to : to.Except(from)) Lines('+', name, value);
            }
        }

        var actions = plan.Changes.ToLookup(change => change.Action);
        var (add, update, delete) = (actions["add"].Count(), actions["change"].Count(), actions["delete"].Count());
        Line(plan.Changes.Count == 0 ? $"No changes; {plan.Unchanged} unchanged."
            : isApplied ? $"Applied: {add} added, {update} changed, {delete} deleted; {plan.Unchanged} unchanged."
            : $"{add} to add, {update} to change, {delete} to delete; {plan.Unchanged} unchanged.");
        if (plan.Kept.Count > 0) Line($"{plan.Kept.Count} not in the files and kept; --prune deletes those that nothing uses.");

        // Only a blob is written over several lines.
        void Lines(char sign, string name, string value)
        {
            foreach (var line in name == "blob_input" ? $"{name}: {value}".Split('\n') : [$"{name}: {value}"])
                Line($"    {sign} {line}");
        }

        void Line(string text) => output.WriteLine(Printable.Line(text));
    }

    public static void WriteJson(TextWriter output, Plan plan) => JsonReport.WriteOne(output, new
    {
        Changes = plan.Changes.Select(change =>
            new { change.Action, Kind = change.Target.Noun, change.Target.Name, change.Attributes }),
        plan.Unchanged,
        Kept = plan.Kept.Select(kept => new { Kind = kept.Noun, kept.Name }),
    });
}
