using System.Text.RegularExpressions;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.ConsoleQueries;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>Reads a filter in FIQL, where <c>;</c> is and, <c>,</c> is or, and the first binds more tightly.</summary>
internal sealed partial class FiqlReader(string text, Func<FieldTest, Filter> resolve)
{
    private const int MaxDepth = 20;

    private int _at;

    public Filter Read()
    {
        var filter = ReadAny(0);
        return _at == text.Length ? filter : throw Mistake("; or ,");
    }

    private AnyOf ReadAny(int depth) => new(ReadList(',', () => new AllOf(ReadList(';', () => ReadOne(depth)))));

    private List<Filter> ReadList(char separator, Func<Filter> read)
    {
        List<Filter> parts = [read()];
        while (Take(separator)) parts.Add(read());
        return parts;
    }

    private Filter ReadOne(int depth)
    {
        if (Take('('))
        {
            var inner = depth < MaxDepth ? ReadAny(depth + 1) : throw ApiException.Invalid("the filter is nested too deeply");
            return Take(')') ? inner : throw Mistake(")");
        }
        if (Test().Match(text, _at) is not { Success: true } test) throw Mistake("a test such as name==pay*");
        _at += test.Length;
        var comparison = test.Groups["operator"].Value switch
        {
            "==" => FilterOperator.Equal,
            "!=" => FilterOperator.NotEqual,
            "=lt=" => FilterOperator.Less,
            "=le=" => FilterOperator.LessOrEqual,
            "=gt=" => FilterOperator.Greater,
            _ => FilterOperator.GreaterOrEqual,
        };
        return resolve(new(test.Groups["field"].Value, comparison, test.Groups["value"].Value));
    }

    private bool Take(char sign)
    {
        if (_at == text.Length || text[_at] != sign) return false;
        _at++;
        return true;
    }

    private ApiException Mistake(string expected) => ApiException.Invalid(
        $"the filter needs {expected} {(_at == text.Length ? "at its end" : $"at {MessageText.Quote(text[_at..])}")}");

    [GeneratedRegex(
        """\G *(?<field>\w+)(?<operator>==|!=|=[lg][te]=)(?:"(?<value>[^"]*)"|'(?<value>[^']*)'|(?!=)(?<value>[^;,()]*))""")]
    private static partial Regex Test();
}
