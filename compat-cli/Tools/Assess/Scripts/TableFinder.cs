using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>Finds the tables of AutoSys's database that a script uses, and judges them by <see cref="ViewColumns"/>.</summary>
internal static partial class TableFinder
{
    private const string Prefix = "ujo_";

    /// <summary>Release 4.5's names, such as <c>job</c>, are ordinary words, and count only in a file with such a sign.</summary>
    public static bool MayBeIn(string text) => SignOfAutoSys().IsMatch(text);

    public static IEnumerable<ScriptUse> Find(ScriptText script)
    {
        var (uses, readTo) = (new List<ScriptUse>(), 0);
        var claimed = new HashSet<int>();
        foreach (Match start in StatementStart().Matches(script.Code))
        {
            if (start.Index < readTo) continue;
            (var text, readTo) = StatementAt(script, start.Index);
            var statement = new SqlStatement(text);
            var places = Name().Matches(script.Code[start.Index..readTo]).Where(name => name.Groups["after"].Success).ToList();
            foreach (var table in statement.Tables.Where(table => IsAutoSys(table.Name)))
            {
                var place = places.Find(each => each.Groups["name"].Value.Equals(table.Name, StringComparison.OrdinalIgnoreCase));
                if (place is not null) places.Remove(place);
                var offset = start.Index + (place?.Groups["name"].Index ?? 0);
                claimed.Add(offset);
                uses.Add(Use(script, offset, table, statement));
            }
        }

        // Parts of a query that is put together in steps, the mappings of an ORM, and stored procedures.
        foreach (Match match in Name().Matches(script.Code))
        {
            var (name, offset) = (match.Groups["name"].Value.ToLowerInvariant(), match.Groups["name"].Index);
            var after = match.Groups["after"].Value.ToLowerInvariant();
            var schema = match.Groups["schema"].Value.ToLowerInvariant();
            var hasPrefix = name.StartsWith(Prefix, StringComparison.Ordinal);
            if (claimed.Contains(offset)) continue;
            if (after is "exec" or "execute" or "call" || (hasPrefix && ViewColumns.IsFunction(name)))
            {
                if (hasPrefix || (ViewColumns.IsFunction(name) && !IsShellsExec(script, offset + name.Length)))
                    uses.Add(script.Use(offset, UseKind.Table, name, name, JudgeProcedure(name, after)));
            }
            else if (name.Length > Prefix.Length && hasPrefix
                && (after is not ("" or ",") || schema.Length > 0 || match.Groups["quoted"].Success))
            {
                uses.Add(Use(script, offset, new(schema.TrimEnd('.'), name, null, after is "update" or "into"), null));
            }
        }
        return uses;
    }

    private static bool IsShellsExec(ScriptText script, int end) => script.After(end).TrimStart() is [] or ['-' or '$' or '%', ..]
        or ['"', '$', ..];

    private static bool IsAutoSys(string name) =>
        (name.StartsWith(Prefix, StringComparison.Ordinal) && !ViewColumns.IsFunction(name)) || ViewColumns.Of(name) is not null;

    private static (string Text, int End) StatementAt(ScriptText script, int start)
    {
        if (script.QuoteAt(start) is { Closer: not ("`" or ")") } quote && script.Language != ScriptLanguage.Sql)
        {
            var expression = new StringExpression(script, start) { FollowsAppends = true };
            var text = expression.Read(quote);
            if (StatementEnd().Match(text) is not { Success: true } inner) return (text, expression.Position);

            // A string may hold several statements. Offsets in it are no greater than those in the file.
            return (text[..inner.Index], Math.Min(expression.Position, start + inner.Index));
        }
        var rest = script.Code[start..Math.Min(script.Code.Length, start + (5 * ScriptText.Reach))];
        var length = StatementEnd().Match(rest) is { Success: true } end ? end.Index : rest.Length;
        return (rest[..length], start + length);
    }

    private static Judgement JudgeProcedure(string name, string verb) =>
        !ViewColumns.IsFunction(name) ? Judgement.Fails("there is no such procedure")
        : verb is "exec" or "execute" or "call"
            ? Judgement.Unknown($"xql can exec it; other clients need select * from {name}(...)")
        : Judgement.Works;

    private static ScriptUse Use(ScriptText script, int offset, TableReference table, SqlStatement? statement)
    {
        var known = ViewColumns.Of(table.Name);
        List<string> columns = [.. statement?.QualifiedColumns(table) ?? []];
        var qualified = columns.FindAll(column => ViewColumns.HasQualified(table.Name, column));
        if (known is not null && statement is { IsSimple: true })
        {
            // A plain column that no table has is laid to the first, unless it may be in a table that we do not know.
            var all = statement.Tables.Select(each => ViewColumns.Of(each.Name)).ToList();
            columns.AddRange(statement.PlainColumns().Where(column => known.Contains(column)
                || (table == statement.Tables[0] && all.TrueForAll(each => each?.Contains(column) == false))));
        }
        columns = [.. columns.Distinct()];
        var written = table.Schema.Length > 0 ? $"{table.Schema}.{table.Name}" : table.Name;
        var text = columns.Count > 0 ? $"{written} ({string.Join(", ", columns)})" : written;
        var judgement = Judge(table, known, [.. columns.Except(qualified)], statement?.ForeignWord);
        if (judgement.Verdict == Verdict.Fails && script.Language == ScriptLanguage.Prose)
            judgement = Judgement.Unknown($"it may be only text; as a query, {judgement.Reason}");
        return script.Use(offset, UseKind.Table, table.Name, text, judgement) with { Columns = columns };
    }

    private static Judgement Judge(TableReference table, IReadOnlySet<string>? known, List<string> columns, string? foreign)
    {
        if (table.Name.EndsWith('_')) return Judgement.Unknown("its name ends in a variable");
        if (known is null) return Judgement.Fails("there is no such table");
        if (table.IsWritten) return Judgement.Fails("the tables can only be read; use jil or sendevent");
        if (columns.FindAll(column => !known.Contains(column)) is [_, ..] missing)
            return Judgement.Fails($"there is no column {string.Join(", ", missing)}");
        if (table.Schema is not ("" or ViewColumns.Schema) && !ShellWords.HasVariable(table.Schema)
            && !table.Schema.StartsWith('&') && !table.Schema.StartsWith("autosys_", StringComparison.Ordinal))
            return Judgement.Fails($"there is no schema {table.Schema.TrimEnd('.')}; leave it out, or use {ViewColumns.Schema}");
        return foreign is null
            ? Judgement.Works
            : Judgement.Unknown($"the table is here, but the query uses {foreign}, and must run on PostgreSQL");
    }

    [GeneratedRegex(
        @"ujo_|\b(?:joid|jobst|eventvu|proc_event|intcodes|alamode|job_runs|[xz]ql|aedb\w*|autosys\w*|chk_cond|sendevent)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex SignOfAutoSys();

    [GeneratedRegex(
        @"(?<![\w.$>-])(?:select|update\s+\S+\s+(?:\w+\s+)?set|(?:insert|merge)\s+into|delete\s+from|truncate\s+table)[\s""*\\]",
        RegexOptions.IgnoreCase, ScriptText.TimeLimitMilliseconds)]
    private static partial Regex StatementStart();

    // A separator, the end of a string or here-document, or a new statement that nothing joins to this one.
    [GeneratedRegex(
        """
        ; | "{3} | '{3} | ^[ \t]*(?:(?i:go|exit|quit)|/|!|"|_*(?:EO[A-Z]+|END_?\w+|SQL\w*)_*)[ \t]*[)`,]*$
        | (?="[^"\n]*$)(?<=\n[^"\n]*(?:"[^"\n]*"[^"\n]*)*)"
        | ^(?=[ \t]*(?i:select|update|delete|insert)\s)(?<!(?:[(]|(?i:union|all|minus|except|intersect|as))\s*|\A)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline)]
    private static partial Regex StatementEnd();

    [GeneratedRegex(
        """
        (?:(?<after>\b(?:from|join|update|into|table|exec|execute|call)\b|,)[\s"'+.\\]*?|(?<quoted>["'])(?=[\w.]*ujo_\w+["'])
          |(?<![\w$.%])(?=%?[\w.]*ujo_))
        (?<schema>(?:(?:\w+|\[\w+\]|[$&]?\{[^{}\n]*\}|[$&%]\w+)\.\.?)*)\[?(?<name>[a-z]\w*)\b(?!\.\w)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase, ScriptText.TimeLimitMilliseconds)]
    private static partial Regex Name();
}
