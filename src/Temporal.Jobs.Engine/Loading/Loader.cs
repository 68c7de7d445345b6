using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>Applies JIL statements in order, except that a member waits for a box that is inserted further on.</summary>
internal sealed class Loader(RuleContext context, LoadOptions options)
{
    /// <summary>From this many statements on, reading all jobs at once is cheaper than reading each by name.</summary>
    private const int ManyStatements = 2000;

    private readonly JobStatements _jobs = new(context, options);
    private readonly CatalogStatements _catalog = new(context, options);
    private readonly BlobStatements _blobs = new(context, options);
    private readonly ObjectStatements _objects = new(context, options);
    private readonly RepeatedInserts? _repeats = options.Offline ? new(context.Estate) : null;
    private readonly Dictionary<string, List<StatementResult>> _waitingForBox = [];
    private readonly Dictionary<string, string> _awaitedBoxOf = [];
    private Dictionary<string, int> _insertsToCome = [];

    public IReadOnlyList<StatementResult> Load(IReadOnlyList<JilStatement> statements)
    {
        if (statements.Count >= ManyStatements) context.Jobs.All();
        var results = statements.Select(statement => new StatementResult(statement)).ToList();
        var accepted = results.FindAll(result => !result.IsRefused);
        _insertsToCome = accepted.Where(IsInsert).CountBy(result => result.Statement.Name).ToDictionary();
        var refusedInserts = results.Where(result => result.IsRefused && IsInsert(result));
        _jobs.RefusedInserts.UnionWith(refusedInserts.Select(result => result.Statement.Name));
        foreach (var result in accepted) ApplyWhenReady(result);

        foreach (var result in _waitingForBox.Values.SelectMany(waiting => waiting))
            result.Refuse("box-cycle", $"{result.Statement.Name} is in a circle of boxes that contain one another", "box_name");
        new ReferenceCheck(context, options).Warn(results);
        new DependantCheck(context, options).Warn(_jobs.Deleted, _catalog.Changed);
        _objects.Warn(results);
        return results;
    }

    public static bool IsOnJob(JilStatement statement) =>
        statement.Subcommand.EndsWith("_job", StringComparison.Ordinal) || statement.Subcommand == "delete_box"
        || BlobStatements.Takes(statement);

    private static bool IsInsert(StatementResult result) => result.Statement.Subcommand == "insert_job";

    private void Apply(StatementResult result)
    {
        var statement = result.Statement;
        if (ObjectStatements.Takes(statement))
        {
            if (MayApply(result)) _objects.Apply(result);
        }
        else if (BlobStatements.Takes(statement))
        {
            if (MayApply(result)) _blobs.Apply(result);
        }
        else if (_repeats?.Skips(result) != true && MayApply(result))
        {
            if (!IsOnJob(statement))
            {
                _catalog.Apply(result);
                return;
            }

            _jobs.Apply(result);
            _blobs.Record(result);
        }
    }

    private bool MayApply(StatementResult result)
    {
        if (options.Policy?.WhyCannotApply(result.Statement) is { } refusal) result.Refuse(Policy.Code, refusal);
        else if (_blobs.HasItsContent(result)) return true;
        if (IsInsert(result)) _jobs.RefusedInserts.Add(result.Statement.Name);
        return false;
    }

    private void ApplyWhenReady(StatementResult first)
    {
        var ready = new Queue<StatementResult>([first]);
        while (ready.TryDequeue(out var result))
        {
            var statement = result.Statement;
            if (!IsOnJob(statement))
            {
                Apply(result);
            }
            else if (AwaitedBox(statement) is { } box)
            {
                _awaitedBoxOf[statement.Name] = box;
                (_waitingForBox.TryGetValue(box, out var waiting) ? waiting : _waitingForBox[box] = []).Add(result);
            }
            else
            {
                Apply(result);
                if (!IsInsert(result)) continue;
                _insertsToCome[statement.Name]--;
                if (!_waitingForBox.Remove(statement.Name, out var released)) continue;
                foreach (var next in released)
                {
                    _awaitedBoxOf.Remove(next.Statement.Name);
                    ready.Enqueue(next);
                }
            }
        }
    }

    /// <summary>Later statements on a waiting job wait with it, so that they keep their order.</summary>
    private string? AwaitedBox(JilStatement statement) =>
        _awaitedBoxOf.GetValueOrDefault(statement.Name)
        ?? (statement.Pairs.LastOrDefault(pair => pair.Name == "box_name")?.Value is { Length: > 0 } box
            && _insertsToCome.GetValueOrDefault(box) > 0 && context.Jobs[box] is null ? box : null);
}
