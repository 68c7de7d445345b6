using System.Text.RegularExpressions;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Integration.Tests.Tools.Bridge;

namespace Temporal.Jobs.Integration.Tests.Tools.Migration;

public sealed partial class GuideTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Migration");

    [LongFact]
    public async Task The_commands_of_the_guide_with_files_run_and_print_what_it_shows()
    {
        await using var tjobs = new TestInstance();
        await tjobs.UseSharedPostgresAsync();
        CopySamples(tjobs);

        await FollowAsync("migrating-with-files.md", commands => RunAsync(tjobs, commands));
    }

    [LongFact]
    public async Task The_commands_of_the_guide_with_a_bridge_run_and_print_what_it_shows()
    {
        await using var sides = new ProcessSides();
        CopySamples(sides.Cli);
        sides.Cli.WriteFile("names.map", $"machine batch01 m1\nowner autosys@batch01 {Environment.UserName}\n");

        // No job may be about to start, whenever the test runs.
        var jil = await File.ReadAllTextAsync(Path.Combine(sides.Cli.Folder, "estate.jil"));
        await sides.CreateAsync(StartTime().Replace(jil, $"\"{(DateTime.UtcNow.Hour + 6) % 24}:00\""));

        await FollowAsync("migrating.md", async commands =>
        {
            if (commands.Contains("--retire", StringComparison.Ordinal)) await sides.StopBridgeAsync();
            if (!commands.Contains("--autosys ", StringComparison.Ordinal)) return await RunAsync(sides.Cli, commands);
            await sides.StartBridgeAsync(
                [.. commands.Trim().Split(' ')[1..].Select(word => word[0] == '"' ? sides.Folder : word)]);
            return "";
        });

        Assert.Equal((6, 0), (sides.Here.Count("job"), sides.Here.Count("job_state where side <> 0")));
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

    private static void CopySamples(TestInstance tjobs)
    {
        foreach (var sample in Directory.GetFiles(Path.Combine(Folder, "samples")))
            File.Copy(sample, Path.Combine(tjobs.Folder, Path.GetFileName(sample)));
    }

    private static async Task<string> RunAsync(TestInstance tjobs, string commands) =>
        (await tjobs.ShellAsync($"set -e; tjobs() {{ \"$TJOBS\" \"$@\"; }}\n{commands}")).Succeeded();

    private static async Task FollowAsync(string page, Func<string, Task<string>> run)
    {
        var blocks = Block().Matches(await File.ReadAllTextAsync(Path.Combine(Folder, page)))
            .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);

        var output = "";
        foreach (var commands in blocks["sh"]) output += await run(commands);

        Assert.NotEmpty(blocks["text"]);
        Assert.All(blocks["text"], shown => Assert.Contains(shown, output, StringComparison.Ordinal));
    }

    [GeneratedRegex(@"""\d\d:00""")]
    private static partial Regex StartTime();

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
