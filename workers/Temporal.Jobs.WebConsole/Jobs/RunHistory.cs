using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.ConsoleQueries;

namespace Temporal.Jobs.WebConsole.Jobs;

internal sealed record RunRow(long Run, Uri? TemporalUrl, IReadOnlyList<TryRow> Tries);

/// <summary><see cref="Jobs"/> is the job and its descendants. <see cref="JobsLeftOut"/> counts those that did not fit.</summary>
internal sealed record RunHistory(IReadOnlyList<TreeRow> Jobs, int JobsLeftOut, IReadOnlyList<RunRow> Runs)
{
    /// <summary>A member that was forced while its box was idle has a run of its own, which is listed too.</summary>
    public static RunHistory Of(Sql sql, Job job, long before, int limit, TemporalLinks links)
    {
        var tree = RunHistoryQueries.Tree(sql, job.Id);
        var tries = RunHistoryQueries.Tries(sql, [.. tree.Select(each => each.Id)], before, limit);
        var runs = tries.GroupBy(each => each.Run, each => each.Try, (run, all) => new RunRow(run, links.ToRun(run), [.. all]));
        return new(tree.ConvertAll(each => each.Row), tree[0].Total - tree.Count, [.. runs]);
    }
}
