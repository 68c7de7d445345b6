using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.ConsoleQueries;

/// <summary>Finds the jobs that may pass a <see cref="Filter"/>. A test that SQL does not make here counts as passed.</summary>
internal sealed class JobSearch
{
    private readonly List<object?> _values = [];
    private readonly bool _hidesNoExec;
    private readonly string _condition;

    /// <summary>With <paramref name="hidesNoExec"/>, a job on no-exec may pass any test of its status.</summary>
    public JobSearch(Filter filter, bool hidesNoExec)
    {
        _hidesNoExec = hidesNoExec;
        _condition = ConditionOf(filter);
    }

    /// <summary>Whether every test was made, so that the jobs found need no second look.</summary>
    public bool IsExact { get; private set; } = true;

    /// <summary>In order of name. A null <paramref name="limit"/> is none.</summary>
    public List<long> Ids(Sql sql, int offset, int? limit)
    {
        // A cached plan that was made for another filter can be a hundred times slower.
        sql.Execute("set local plan_cache_mode = force_custom_plan");
        return sql.Query(
            $"""
            select j.id from job j left join job_state s on s.job_id = j.id where {_condition}
            order by j.name offset {offset} limit {(limit is null ? "all" : $"{limit}")}
            """,
            row => row.GetInt64(0), [.. _values]);
    }

    private static string? ColumnOf(string field) => field switch
    {
        "name" => "j.name",
        "boxName" => "coalesce(j.box_name, '')",
        "status" => "s.status::text",
        "jobType" => JobSelection.Attribute("job_type"),
        "machine" or "owner" or "group" or "application" or "description" => $"coalesce({JobSelection.Attribute(field)}, '')",
        _ => null,
    };

    private string ConditionOf(Filter filter)
    {
        switch (filter)
        {
            case AllOf all:
                return $"({string.Join(" and ", all.Parts.Select(ConditionOf).Prepend("true"))})";
            case AnyOf any:
                return $"({string.Join(" or ", any.Parts.Select(ConditionOf).Prepend("false"))})";
            case FieldTest { Operator: FilterOperator.Equal or FilterOperator.NotEqual } test
                when ColumnOf(test.Field) is { } column:
                _values.Add(string.Concat(test.Value.Select(letter => letter switch
                {
                    '*' => "%",
                    '%' or '_' or '\\' => $"\\{letter}",
                    _ => $"{letter}",
                })));
                var condition = $"{column} {(test.Operator == FilterOperator.Equal ? "like" : "not like")} ${_values.Count}";
                if (test.Field != "status" || !_hidesNoExec) return condition;
                IsExact = false;
                return $"({condition} or s.status = {(int)JobStatus.OnNoExec})";
            default:
                IsExact = false;
                return "true";
        }
    }
}
