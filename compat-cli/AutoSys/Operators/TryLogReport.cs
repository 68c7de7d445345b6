using System.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>Prints the logs of one try.</summary>
internal sealed class TryLogReport(AgentRequests agents, LoggedTry logged, CancellationToken cancel)
{
    private const int EndBytes = 64 << 10;

    public async Task WriteWholeAsync(IEnumerable<LogKind> kinds)
    {
        await using var output = Console.OpenStandardOutput();
        foreach (var kind in kinds)
        {
            await foreach (var page in agents.ReadLogAsync(logged.Agent, new(logged.Id, kind), cancel))
            {
                if (Console.IsOutputRedirected) await output.WriteAsync(page.Bytes, cancel);
                else Console.Write(PrintableWithTabs(Encoding.UTF8.GetString(page.Bytes)));
            }
        }
    }

    /// <summary>Prints the end of each log. One that cannot be read is only noted, unless none can.</summary>
    public async Task WriteEndsAsync(IEnumerable<LogKind> kinds, bool asJson)
    {
        var sections = await Task.WhenAll(kinds.Select(EndOfAsync));
        if (sections.All(section => section.Error is not null)) throw new AgentException(sections[0].Error!);
        if (asJson)
        {
            JsonReport.WriteOne(Console.Out, new { logged.Job, logged.Run, logged.Try, logged.Machine, Logs = sections });
            return;
        }

        Console.WriteLine($"Job {logged.Job}, run {logged.Run}/{logged.Try}, on {logged.Machine}");
        foreach (var (kind, file, skipped, text, error) in sections)
        {
            var cut = skipped > 0 ? $" (less its first {skipped} bytes; -t gives all that is kept)" : "";
            Console.WriteLine($"\n---- {Title(kind)}{(file is null ? "" : $": {Printable.Line(file)}")}{cut}");
            if (PrintableWithTabs(text ?? $"({error})").TrimEnd('\n') is { Length: > 0 } lines) Console.WriteLine(lines);
        }
    }

    private static string PrintableWithTabs(string text) => string.Join('\t', text.Split('\t').Select(Printable.Lines));

    private static string Title(LogKind kind) => kind switch
    {
        LogKind.Agent => "Agent's log",
        LogKind.ProfileOutput => "Profile's output",
        LogKind.ProfileErrors => "Profile's errors",
        _ => kind.ToString(),
    };

    private async Task<Section> EndOfAsync(LogKind kind)
    {
        try
        {
            var page = (await agents.AskAsync(logged.Agent, new ReadLog(logged.Id, kind, -EndBytes), cancel)).Page!;
            return new(kind, page.File, page.Offset, Encoding.UTF8.GetString(page.Bytes), null);
        }
        catch (AgentException fault)
        {
            return new(kind, null, 0, null, fault.Message);
        }
    }

    private sealed record Section(LogKind Kind, string? File, long SkippedBytes, string? Text, string? Error);
}
