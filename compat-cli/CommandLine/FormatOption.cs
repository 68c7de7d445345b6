using System.CommandLine;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>The <c>--format</c> option that reports share.</summary>
internal sealed class FormatOption : Option<string>
{
    public FormatOption()
        : base("--format")
    {
        Description = "The form of the output.";
        DefaultValueFactory = _ => "text";
        this.AcceptOnlyFromAmong("text", "json");
    }

    public bool IsJson(ParseResult parsed) => parsed.GetValue(this) == "json";
}
