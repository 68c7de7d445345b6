using System.Text;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>The globals that a job's attributes refer to, with the values that they have as a try starts.</summary>
internal sealed class JobGlobals
{
    /// <summary>A made-up global whose value is <c>$$</c>. It keeps the agent from finding references inside a value.</summary>
    private const string DollarsGlobal = "@tjobs.dollars";

    private readonly SortedDictionary<string, string> _values = new(StringComparer.Ordinal);
    private readonly List<Use> _uses = [];

    public JobGlobals(JobDefinition job, Func<string, string?> valueOf)
    {
        (string Attribute, string? Text)[] texts =
        [
            ("command", job.Command), ("profile", job.Profile), ("std_in_file", job.StdIn), ("std_out_file", job.StdOut),
            ("std_err_file", job.StdErr), ("watch_file", job.Watch?.Path),
            .. job.TypeAttributes.Select(attribute => (attribute.Name, attribute.Value)),
            .. job.Environment.Select(variable => ("envvars", variable.Value)),
            .. job.SpaceChecks.Select(check => ("chk_files", check.Path)),
        ];
        foreach (var (attribute, text) in texts)
        {
            foreach (var reference in GlobalReferences.In(attribute, text ?? "").Where(reference => reference.Name.Length > 0))
            {
                _uses.Add(new(attribute, text!, reference));
                if (valueOf(reference.Name) is { } value) _values[reference.Name] = value;
            }
        }
    }

    /// <summary>Such as "DIR (in command)". Null if every global is set.</summary>
    public string? Unset => Describe(use => !_values.ContainsKey(use.Reference.Name));

    /// <summary>The globals whose values would mean something else if the shell parsed them. Null if there is none.</summary>
    public string? WithShellSyntax => Describe(use =>
        _values.TryGetValue(use.Reference.Name, out var value) && value.AsSpan().ContainsAny(SyntaxAt(use)));

    /// <summary>The agent passes each value to the shell as data.</summary>
    public StartOrder AttachTo(StartOrder order) => order with { Globals = _values };

    /// <summary>Puts the values into the command and the paths as text, which works with an agent of any release.</summary>
    public StartOrder SubstituteIn(StartOrder order) => AttachTo(order with
    {
        Command = Substitute(order.Command),
        Profile = Substitute(order.Profile),
        StdIn = Substitute(order.StdIn),
        StdOut = Substitute(order.StdOut),
        StdErr = Substitute(order.StdErr),
        Watch = order.Watch is { } watch ? watch with { Path = Substitute(watch.Path)! } : null,
        SpaceChecks = [.. order.SpaceChecks.Select(check => check with { Path = Substitute(check.Path)! })],
    });

    private static IEnumerable<GlobalReference> Named(string text) =>
        GlobalReferences.In(text).Where(reference => reference.Name.Length > 0);

    private static string Replace(string text, Func<GlobalReference, string> replacement)
    {
        var (result, at) = (new StringBuilder(), 0);
        foreach (var reference in Named(text))
        {
            result.Append(text.AsSpan(at..reference.Index)).Append(replacement(reference));
            at = reference.Index + reference.Length;
        }
        return result.Append(text.AsSpan(at)).ToString();
    }

    /// <summary>The characters that the shell would act on at the place of a reference.</summary>
    private static string SyntaxAt(Use use) => use.Attribute switch
    {
        "profile" or "std_in_file" or "std_out_file" or "std_err_file" or "watch_file" or "chk_files" => "$`",
        "command" => OpenQuote(use.Text.AsSpan(..use.Reference.Index)) switch
        {
            '\'' => "'",
            '"' => "\"$`",
            _ => "'\"$`\\|&;<>()\n",
        },
        _ => "",
    };

    private static char? OpenQuote(ReadOnlySpan<char> text)
    {
        char? open = null;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] == open) open = null;
            else if (text[at] == '\\' && open != '\'') at++;
            else if (text[at] is '\'' or '"') open ??= text[at];
        }
        return open;
    }

    private string? Substitute(string? text)
    {
        if (text is null) return null;
        var filled = Replace(text, reference => _values.GetValueOrDefault(reference.Name, ""));

        // To the agent a blank path means that there is none, which would hide the mistake.
        if (string.IsNullOrWhiteSpace(filled)) return text;
        return Replace(filled, accidental =>
        {
            _values[DollarsGlobal] = "$$";
            return $"$${{{DollarsGlobal}}}{filled.AsSpan(accidental.Index + 2, accidental.Length - 2)}";
        });
    }

    private string? Describe(Func<Use, bool> which)
    {
        var globals = _uses.Where(which).GroupBy(use => use.Reference.Name, use => use.Attribute, StringComparer.Ordinal)
            .Select(global => $"{global.Key} (in {string.Join(", ", global.Distinct())})");
        return string.Join(", ", globals) is { Length: > 0 } list ? list : null;
    }

    private sealed record Use(string Attribute, string Text, GlobalReference Reference);
}
