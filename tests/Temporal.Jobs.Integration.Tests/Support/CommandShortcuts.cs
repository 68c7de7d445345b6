using System.Text.Json;
using Temporal.Jobs.Cli.Hosting;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>Short ways to run the built program and check how it ended.</summary>
internal static class CommandShortcuts
{
    /// <summary>Runs a command line whose arguments hold no spaces.</summary>
    public static Task<CommandResult> RunLineAsync(this TestInstance cli, string line) => cli.RunAsync(line.Split(' '));

    /// <summary>Asserts that a command succeeds, and returns its stdout.</summary>
    public static async Task<string> OutputAsync(this TestInstance cli, params string[] arguments) =>
        (await cli.RunAsync(arguments)).Succeeded();

    public static async Task<JsonElement[]> JsonAsync(this TestInstance cli, params string[] arguments) =>
        JsonSerializer.Deserialize<JsonElement[]>(await cli.OutputAsync([.. arguments, "--format", "json"]))!;

    /// <summary>Runs a shell script in which AutoSys's commands have their plain names.</summary>
    public static Task<CommandResult> TryAsync(this TestInstance cli, string script) => cli.ShellAsync(
        string.Concat(CommandLinks.Names.Select(name => $"{name}() {{ \"$TJOBS\" {name} \"$@\"; }}; ")) + $"set -e; {script}");

    /// <summary>Asserts that such a script succeeds, and returns its stdout.</summary>
    public static async Task<string> DoAsync(this TestInstance cli, string script) => (await cli.TryAsync(script)).Succeeded();

    /// <summary>Asserts that such a script fails with one line that names the cause.</summary>
    public static async Task FailsAsync(this TestInstance cli, string script, string cause) =>
        Assert.Contains(cause, (await cli.TryAsync(script)).FailedInOneLine(), StringComparison.Ordinal);

    /// <summary>Repeats such a script until its stdout matches, and returns that.</summary>
    public static async Task<string> ShowsAsync(this TestInstance cli, string script, string pattern)
    {
        var output = "";
        await Eventually.PassesAsync(async () => Assert.Matches(pattern, output = await cli.DoAsync(script)));
        return output;
    }

    public static async Task LoadAsync(this TestInstance cli, string jil) => (await cli.PipeAsync(jil, "jil", "-q")).Succeeded();

    public static Task ReachesAsync(this TestInstance cli, string job, string status) =>
        Eventually.EqualAsync(status + "\n", async () => (await cli.RunAsync("autostatus", "-J", job)).Stdout);
}
