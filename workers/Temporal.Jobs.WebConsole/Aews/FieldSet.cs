using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.ConsoleQueries;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>The fields by which a list can be filtered.</summary>
internal sealed class FieldSet<T>
{
    private readonly Dictionary<string, Field<T>> _fields;

    /// <summary>A filter may call the field <c>name</c> after the <paramref name="element"/>, as in <c>jobName</c>.</summary>
    public FieldSet(string element, IEnumerable<Field<T>> fields)
    {
        _fields = fields.DistinctBy(field => field.Name).ToDictionary(field => field.Name, StringComparer.OrdinalIgnoreCase);
        _fields[$"{element}Name"] = _fields["name"];
    }

    public Filter ReadFilter(string text) => new FiqlReader(text, Resolve).Read();

    public bool Passes(T row, Filter filter) => filter switch
    {
        AllOf all => all.Parts.All(part => Passes(row, part)),
        AnyOf any => any.Parts.Any(part => Passes(row, part)),
        _ => filter is FieldTest test && _fields[test.Field].Passes(row, test),
    };

    private FieldTest Resolve(FieldTest test) =>
        _fields.TryGetValue(test.Field.Replace("_", "", StringComparison.Ordinal), out var field)
            ? field.Resolve(test.Operator, test.Value)
            : throw ApiException.Invalid(
                $"there is no field {MessageText.Quote(test.Field)} to filter by; there are {string.Join(", ", _fields.Keys)}");
}
