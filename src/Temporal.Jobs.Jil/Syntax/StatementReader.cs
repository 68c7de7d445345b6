using System.Buffers;
using Temporal.Jobs.Jil.Generated;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>Turns a parsed statement into pairs, and checks its name and each value by itself.</summary>
internal sealed class StatementReader(SourceText source, ProblemList problems)
{
    // What a word processor puts in place of blanks, quotes and hyphens, and what a decoder puts in place of bad bytes.
    private static readonly SearchValues<char> Lookalikes =
        SearchValues.Create("\u00A0\u200B\u202F\u2018\u2019\u201C\u201D\u2013\u2014\uFFFD");

    // Machines, owners, boxes and toggles recur all through a large file: each is checked once, and kept once.
    private readonly Dictionary<string, (string Text, ValueKind Kind)> _accepted = [];

    public JilStatement Read(JilParser.StatementContext context)
    {
        var errors = problems.Errors;
        var written = SourceText.KeyIn(source.Of(context.subcommand));
        var position = source.PositionOf(context.subcommand);
        if (Subcommand.Find(written) is not { } subcommand)
            return Unknown(written.ToString().ToLowerInvariant(), position, context);

        var pairs = new List<JilPair>(context._pairs.Count);
        var name = ReadName(subcommand, context.name, position, pairs);
        foreach (var pair in context._pairs)
        {
            if (ReadPair(subcommand, pair) is { } read)
                pairs.Add(read);
        }

        var statement = new JilStatement(subcommand.Name, name, position, pairs);
        StatementRules.Check(subcommand, statement, problems);
        return problems.Errors > errors ? statement with { IsRefused = true } : statement;
    }

    private JilStatement Unknown(string written, SourcePosition position, JilParser.StatementContext context)
    {
        var hint = MessageText.Suggestion(written, Subcommand.Names);
        problems.Error(position, "unknown-subcommand", $"unknown subcommand {MessageText.Quote(written)}{hint}");
        var name = WrittenValue.Read(written, ValueKinds.Name, context.name, source, problems);
        return new JilStatement(written, name?.Text ?? "", position, []) { IsRefused = true };
    }

    private string ReadName(Subcommand subcommand, JilParser.ValueContext context, SourcePosition position, List<JilPair> pairs)
    {
        if (WrittenValue.Read(subcommand.Name, subcommand.Target, context, source, problems) is not { } value)
            return "";
        if (subcommand.Name == "override_job"
            && value.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var job, var word]
            && word.Equals(Subcommand.DeleteOverride, StringComparison.OrdinalIgnoreCase)
            && subcommand.Target.Check(job) is null)
        {
            pairs.Add(new JilPair(Subcommand.DeleteOverride, "", value.PositionOf(value.Text.Length - word.Length)));
            return job;
        }

        if (value.Text.Length == 0)
            problems.Error(position, "missing-name", $"{subcommand.Name}: the name is missing");
        else
            Check(subcommand.Name, subcommand.Target, value, subcommand.Attributes);
        return value.Text;
    }

    private JilPair? ReadPair(Subcommand subcommand, JilParser.PairContext context)
    {
        var key = SourceText.KeyIn(source.Of(context.key));
        var attribute = subcommand.Attributes.Find(key);
        var name = attribute?.Name ?? key.ToString().ToLowerInvariant();
        var kind = attribute?.Kind ?? ValueKinds.Text;
        if (WrittenValue.Read(name, kind, context.content, source, problems) is not { } value)
            return null;
        var (text, position) = (value.Text, source.PositionOf(context.key));
        var recurs = kind.Layout is Layout.Word or Layout.List;
        if (recurs && _accepted.TryGetValue(text, out var known) && ReferenceEquals(known.Kind, kind))
            return new JilPair(name, known.Text, position);
        if (text.Length > 0 && !(subcommand.Name == "override_job" && Values.IsNull(text))
            && Check(name, kind, value, subcommand.Attributes) && recurs)
        {
            _accepted[text] = (text, kind);
        }

        return new JilPair(name, text, position);
    }

    /// <summary>Returns true if the value caused no error or warning.</summary>
    private bool Check(string name, ValueKind kind, WrittenValue value, AttributeTable attributes)
    {
        var text = value.Text;
        if (text.Length > JilLimits.ValueLength)
        {
            problems.Error(value.PositionOf(0), "limit", $"{name}: the value has over {JilLimits.ValueLength:N0} characters");
        }
        else if (text.Contains('\0', StringComparison.Ordinal))
        {
            problems.Error(value.PositionOf(0), "invalid-value", $"{name}: the value holds a zero character");
        }
        else if (kind.Check(text) is { } fault)
        {
            var hint = Values.KeyWithin(text) is { } key ? MessageText.Suggestion(key, attributes.Names) : "";
            problems.Error(value.PositionOf(fault.Offset), fault.Code, $"{name}: {fault.Message}{hint}");
        }
        else if (kind.Layout is Layout.Command or Layout.Path && text.AsSpan().IndexOfAny(Lookalikes) is >= 0 and var index)
        {
            problems.Warning(
                value.PositionOf(index),
                "lookalike-character",
                $"{name}: {Describe(text[index])} (U+{(int)text[index]:X4}) is kept as written; the shell gives it no meaning");
        }
        else
        {
            return true;
        }

        return false;
    }

    private static string Describe(char lookalike) => lookalike switch
    {
        '\u2013' or '\u2014' => "a typographic dash",
        >= '\u2018' and <= '\u201D' => "a typographic quote",
        '\uFFFD' => "a character that the file's encoding lacks",
        _ => "a non-breaking space",
    };
}
