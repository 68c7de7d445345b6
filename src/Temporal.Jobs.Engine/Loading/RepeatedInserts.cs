using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>
/// Finds an insert that repeats an earlier one word for word. Exports that were joined have them, as when one lists a box and
/// another its members.
/// </summary>
internal sealed class RepeatedInserts(Estate estate)
{
    private readonly Dictionary<(string Noun, string Name), StatementResult> _firsts = [];

    /// <summary>
    /// Whether the statement is a repeat, which then gets its warning. Must be called for every statement, in order.
    /// </summary>
    public bool Skips(StatementResult result)
    {
        var statement = result.Statement;
        var (noun, name, exists) = TargetOf(statement);
        if (!statement.Subcommand.StartsWith("insert_", StringComparison.Ordinal))
        {
            // The definition may no longer be what its insert said.
            _firsts.Remove((noun, name));
            return false;
        }
        if (!exists)
        {
            _firsts[(noun, name)] = result;
            return false;
        }
        if (_firsts.GetValueOrDefault((noun, name)) is not { IsRefused: false, Statement: var first }
            || AttributeSet.Of(first.Pairs) != AttributeSet.Of(statement.Pairs))
            return false;

        result.IsRepeat = true;
        var place = $"{first.Position.File}:{first.Position.Line}";
        result.Warn($"duplicate-{noun}", $"the {noun} {statement.Name} is also at {place}, word for word; it is read once");
        return true;
    }

    private (string Noun, string Name, bool Exists) TargetOf(JilStatement statement) => statement.Subcommand.Split('_')[1] switch
    {
        "machine" when statement.Name.ToLowerInvariant() is var name => ("machine", name, estate.Machines[name] is not null),
        "xinst" when statement.Name.ToUpperInvariant() is var name =>
            ("instance", name, estate.ExternalInstances[name] is not null),
        "resource" when ResourceKey.Of(statement) is var key => ("resource", key, estate.Resources[key] is not null),
        "monbro" => ("monitor", statement.Name, estate.Monitors[statement.Name] is not null),
        _ => ("job", statement.Name, estate.Jobs[statement.Name] is not null),
    };
}
