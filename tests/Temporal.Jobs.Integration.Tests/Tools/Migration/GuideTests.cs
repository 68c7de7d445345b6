using System.Text.RegularExpressions;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Tools.Migration;

public sealed partial class GuideTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Migration");

    [Fact]
    public async Task The_commands_of_the_migration_guide_run_and_print_what_it_shows()
    {
        await using var tjobs = new TestInstance();
        await tjobs.UseSharedPostgresAsync();
        foreach (var sample in Directory.GetFiles(Path.Combine(Folder, "samples")))
            File.Copy(sample, Path.Combine(tjobs.Folder, Path.GetFileName(sample)));
        var blocks = Block().Matches(await File.ReadAllTextAsync(Path.Combine(Folder, "migrating.md")))
            .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);

        var output = "";
        foreach (var commands in blocks["sh"])
            output += (await tjobs.ShellAsync($"set -e; tjobs() {{ \"$TJOBS\" \"$@\"; }}\n{commands}")).Succeeded();

        Assert.NotEmpty(blocks["text"]);
        Assert.All(blocks["text"], shown => Assert.Contains(shown, output, StringComparison.Ordinal));
    }

    [Fact]
    public async Task In_a_gantt_chart_the_text_of_jobs_stays_text_and_past_runs_give_the_durations()
    {
        await using var tjobs = new TestInstance();
        tjobs.WriteFile("runs.csv", "job_name,startime,endtime,status\na,1772445600,1772446020,4\n");
        const string Jil = "insert_job: a\nmachine: m\ncommand: x\ndate_conditions: 1\nstart_times: \"02:00\"\n"
            + "description: <script>alert(\"x\")</script>\n";

        var timeline = await tjobs.PipeAsync(
            Jil, "simulate", "-", "--from", "2026-03-02", "--to", "2026-03-03", "--history", "runs.csv", "--gantt", "chart.html");

        Assert.Contains("Critical path, 7m:", timeline.Succeeded(), StringComparison.Ordinal);
        var page = await File.ReadAllTextAsync(Path.Combine(tjobs.Folder, "chart.html"));
        Assert.Contains("&lt;script&gt;alert(&quot;x&quot;)", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
