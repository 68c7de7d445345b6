using Npgsql;

namespace Temporal.Jobs.Store.Reports;

/// <summary>A job's place in a report: <see cref="Depth"/> counts the listed boxes around it.</summary>
internal readonly record struct ListedJob(long Id, int Depth);

/// <summary>The jobs that <c>-J</c>, <c>-B</c> and <c>-I</c> name together.</summary>
internal sealed record JobSelection(NamePattern Name, NamePattern? Group = null, NamePattern? Application = null)
{
    public static JobSelection All { get; } = new(NamePattern.All);

    public bool IsAll => Name.IsAll && Group is null && Application is null;

    /// <summary>Whether finding no job is an answer, and not a mistyped name.</summary>
    public bool IsPattern => Name.IsPattern && IsOpen(Group) && IsOpen(Application);

    /// <summary>SQL for one attribute of the row of <c>job</c> that is in scope.</summary>
    public static string Attribute(string name) =>
        $$"""(jsonb_path_query_first(attributes, '$[*] ? (@.name == "{{name}}").value') #>> '{}')""";

    /// <summary>
    /// The names of the matching jobs, in order of definition. A box that matches does not bring in its members.
    /// </summary>
    public List<string> Names(Sql sql)
    {
        var (condition, values) = Filter(sql);
        return sql.Query($"select name from job where {condition} order by id", row => row.GetString(0), values);
    }

    /// <summary>
    /// Lists each job once, a box before its members. A matching job below the last level is listed at the top level.
    /// </summary>
    public List<ListedJob> Tree(Sql sql, int levels = int.MaxValue)
    {
        var nodes = Nodes(sql);
        var names = nodes.Select(node => node.Name).ToHashSet();
        var members = nodes.ToLookup(node => node.Box is { } box && names.Contains(box) ? box : null);
        var listed = new List<ListedJob>(nodes.Count);
        var tops = new Queue<Node>(members[null]);
        while (tops.TryDequeue(out var top)) List(top, 0);
        return listed;

        void List(Node node, int depth)
        {
            if (depth > levels && node.Matches)
            {
                tops.Enqueue(node);
                return;
            }
            if (depth <= levels) listed.Add(new(node.Id, depth));
            foreach (var member in members[node.Name]) List(member, depth + 1);
        }
    }

    private static bool IsOpen(NamePattern? label) => label is null || label.IsPattern || label.IsBlank;

    /// <summary>The jobs that match, and all that is inside them.</summary>
    private List<Node> Nodes(Sql sql)
    {
        if (IsAll && !Name.IsNameIn(sql, "job"))
            return sql.Query("select id, name, box_name, box_name is null from job order by id", Read);
        var (condition, values) = Filter(sql);
        return sql.Query(
            $"""
            with recursive found as (
                select id, name, box_name, true as matches from job where {condition}
                union
                select j.id, j.name, j.box_name, false from job j join found on j.box_name = found.name)
            select id, name, box_name, bool_or(matches) from found group by id, name, box_name order by id
            """,
            Read, values);

        static Node Read(NpgsqlDataReader row) =>
            new(row.GetInt64(0), row.GetString(1), row.GetStringOrNull(2), row.GetBoolean(3));
    }

    private (string Condition, object?[] Values) Filter(Sql sql)
    {
        var (condition, name) = Name.In(sql, "job");
        List<object?> values = [name];
        foreach (var (attribute, pattern) in new[] { ("group", Group), ("application", Application) })
        {
            if (pattern is null) continue;

            var column = Attribute(attribute);
            if (pattern.IsBlank)
            {
                condition += $" and coalesce({column}, '') = ''";
                continue;
            }

            // An underscore is common in these names. As a wildcard it could send an event to another group's jobs.
            values.Add(pattern.IsAll && pattern.IsNameIn(sql, "job", column) ? pattern.Text : pattern.StrictLike);
            condition += $" and {column} like ${values.Count}";
        }
        return (condition, [.. values]);
    }

    private sealed record Node(long Id, string Name, string? Box, bool Matches);
}
