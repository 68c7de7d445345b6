using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Scenarios;

internal sealed partial record ScenarioFile(Instant From, Instant To, string Jil, string Calendars, string Script, string Expect)
{
    public static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Scenarios");

    public AutoSysRelease Release { get; init; }

    public static ScenarioFile Read(string file)
    {
        var parts = SectionHeader().Split(File.ReadAllText(Path.Combine(Folder, file)));
        var sections = parts.Skip(1).Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
        var span =
            Span().Matches(parts[0]).ToDictionary(line => line.Groups[1].Value, line => Simulated.Utc(line.Groups[2].Value));
        var calendars = sections.GetValueOrDefault("calendars", "");
        return new(span["from"], span["to"], sections["jil"], calendars, sections["script"], sections["expect"])
        {
            Release = ReleaseLine().Match(parts[0]) is { Success: true } named
                ? Releases.Parse(named.Groups[1].Value)!.Value
                : default,
        };
    }

    public List<LedgerEvent> Run() => [.. new Simulated(Jil, From, Calendars, Release).Run(Script, To)];

    [GeneratedRegex(@"^--- (\w+)\n", RegexOptions.Multiline)]
    private static partial Regex SectionHeader();

    [GeneratedRegex("^release (.*)$", RegexOptions.Multiline)]
    private static partial Regex ReleaseLine();

    [GeneratedRegex("^(from|to) (.*)$", RegexOptions.Multiline)]
    private static partial Regex Span();
}
