using System.Text.Json;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows;

/// <summary>Shows a run in Temporal: its search attributes, its current details, and the answer to the state query.</summary>
internal sealed class RunDisplay
{
    private const int MaxRows = 200;

    /// <summary>Temporal allows a search attribute 2 KiB.</summary>
    private const int JobListBytes = 1900;

    private readonly OrderedDictionary<string, string> _members = [];
    private RunViewUpdate? _latest;
    private (long? Run, string? Status)? _indexed;

    public ViewCursor? Cursor => _latest?.Cursor;

    public RunState State => new(
        _latest?.Job, _latest?.Run, _latest?.Status, [.. _members.Select(member => new MemberState(member.Key, member.Value))]);

    public void Show(RunViewUpdate? update)
    {
        if (update is null) return;
        _latest = update;
        if (update.IsWhole) _members.Clear();
        foreach (var (job, status) in update.Members) _members[job] = status;
        Workflow.CurrentDetails = Details(update);
        if (update.IsSearchable && _indexed != (update.Run, update.Status)) Index(update);
    }

    private void Index(RunViewUpdate update)
    {
        var bytes = 0;
        var jobs = _members.Keys.Prepend(update.Job)
            .TakeWhile(job => (bytes += JsonSerializer.Serialize(job).Length + 1) < JobListBytes).ToList();
        List<SearchAttributeUpdate> updates = _indexed is null
            ? [SearchKeys.Instance.ValueSet(update.Instance), SearchKeys.Job.ValueSet(jobs)]
            : [];
        if (_indexed is null && update.IsBox) updates.Add(SearchKeys.Box.ValueSet(update.Job));
        if (update is { Run: { } run, Status: { } status })
            updates.AddRange(SearchKeys.Run.ValueSet(run), SearchKeys.Status.ValueSet(status));
        if (updates.Count > 0) Workflow.UpsertTypedSearchAttributes([.. updates]);
        _indexed = (update.Run, update.Status);
    }

    private string Details(RunViewUpdate update)
    {
        var heading = update.Run is null
            ? $"`{update.Job}` has no run in progress."
            : $"`{update.Job}` run {update.Run}: **{update.Status}**";
        if (_members.Count == 0) return heading;

        // In a large box, the members that are done or have yet to start would bury the ones that need a look.
        var shown = _members.Where(member => _members.Count <= MaxRows || member.Value is not ("SUCCESS" or "ACTIVATED"))
            .Take(MaxRows);
        var counts = _members.CountBy(member => member.Value).Select(count => $"{count.Value} {count.Key}");
        return $"{heading}\n\n{string.Join(", ", counts)}\n\n| job | status |\n|---|---|\n"
            + string.Concat(shown.Select(member => $"| `{member.Key}` | {member.Value} |\n"));
    }
}
