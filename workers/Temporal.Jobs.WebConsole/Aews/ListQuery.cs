using System.Globalization;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.ConsoleQueries;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>The part of a list that a request's <c>filter</c>, <c>name</c>, <c>index</c> and <c>count</c> select.</summary>
internal sealed class ListQuery<T>
{
    private readonly FieldSet<T> _fields;

    public ListQuery(AewsRequest request, FieldSet<T> fields)
    {
        _fields = fields;
        Filter = new AllOf(
        [
            request.Parameter("filter") is { } text ? fields.ReadFilter(text) : Filter.None,
            request.Parameter("name") is { } name ? new FieldTest("name", FilterOperator.Equal, name) : Filter.None,
        ]);
        (Index, Count) = (Number(request, "index") ?? 0, Number(request, "count"));
    }

    public Filter Filter { get; }

    public int Index { get; }

    public int? Count { get; }

    public IEnumerable<T> Select(IEnumerable<T> rows) =>
        rows.Where(row => _fields.Passes(row, Filter)).Skip(Index).Take(Count ?? int.MaxValue);

    private static int? Number(AewsRequest request, string name) => request.Parameter(name) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw ApiException.Invalid($"{name} is a whole number of 0 or more, not {MessageText.Quote(text)}");
}
