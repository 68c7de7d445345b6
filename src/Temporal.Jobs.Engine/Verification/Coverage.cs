using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>
/// The periods in which a history is sure to show all that a job did. A report of <c>autorep</c> holds only the last run, so it
/// covers a job from that run's start until the report was made; an earlier run may have been overwritten.
/// </summary>
internal sealed class Coverage
{
    private readonly Dictionary<string, List<(Instant From, Instant To)>> _spans = [];
    private readonly (Instant From, Instant To)? _logged;

    public Coverage(Recording recording)
    {
        var logged = recording.Lines.Select(line => line.At).Concat(recording.Tries.Select(each => each.Start)).ToList();
        if (logged.Count > 0) _logged = (logged.Min(), logged.Max());

        foreach (var rows in recording.Captures)
        {
            var made = rows.SelectMany(row => row.Times).DefaultIfEmpty(Instant.MinValue).Max();

            // Members share their box's run number, and run once in its run.
            var runStarts = rows.Where(row => row.Run > 0 && !HidesTries(row)).GroupBy(row => row.Run)
                .ToDictionary(run => run.Key, run => run.Min(StartOf));
            foreach (var row in rows)
            {
                var hasRun = row.Run > 0 && row.Status != JobStatus.Activated;
                var from = StartOf(row) is not { } own ? (hasRun ? made : Instant.MinValue)
                    : HidesTries(row) ? own
                    : runStarts.GetValueOrDefault(row.Run) ?? own;
                Add(row.Job, from, made);
            }
        }

        // A report does not say when it was made, so the latest report on a job covers it to the end.
        foreach (var spans in _spans.Values) spans.Add((spans.Max().From, Instant.MaxValue));
    }

    public bool HasGaps => _spans.Count > 0;

    public bool Covers(string job, Instant time) =>
        !_spans.TryGetValue(job, out var spans)
        || (_logged is var (from, to) && from <= time && time <= to)
        || spans.Exists(span => span.From <= time && time <= span.To);

    private static bool HidesTries(JobRow row) => row is { Try: > 1, Lines: [] };

    private static Instant? StartOf(JobRow row) =>
        row.Lines.Where(line => line.Status is JobStatus.Starting or JobStatus.Running).Min(line => (Instant?)line.At)
        ?? row.LastStart;

    private void Add(string job, Instant from, Instant to) =>
        (_spans.TryGetValue(job, out var spans) ? spans : _spans[job] = []).Add((from, to));
}
