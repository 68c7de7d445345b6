using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Lifecycle;

/// <summary>The launcher in a small checkout, with a stand-in for dotnet that counts its builds.</summary>
public sealed class LauncherTests
{
    private const string Dotnet = """
        echo build >>builds
        echo "compiler says $(cat src/code)"
        [ "$(cat src/code)" != broken ] || exit 1
        case "$(cat src/code) $*" in offline*PublishReadyToRun*) echo "error NU1101: Unable to find package"; exit 1 ;; esac
        printf '#!/bin/sh\necho "%s: $*"\n' "$(cat src/code)" >artifacts/publish/tjobs/release/tjobs
        chmod +x artifacts/publish/tjobs/release/tjobs
        """;

    [Fact]
    public async Task Parallel_calls_build_once_and_keep_stdout_for_the_program()
    {
        await using var shell = new TestInstance();

        var result = await InCheckoutAsync(shell, """for call in 1 2 3 4; do "a checkout/tjobs" env & done; wait""");

        Assert.Equal(new(0, string.Concat(Enumerable.Repeat("first: env\n", 4)), "tjobs: building...\n"), result);
        Assert.Single(File.ReadAllLines(Path.Combine(shell.Folder, "a checkout", "builds")));
    }

    [Fact]
    public async Task A_changed_source_is_built_and_a_link_passes_on_its_name()
    {
        await using var shell = new TestInstance();

        var result = await InCheckoutAsync(shell, """
            ln -s "a checkout/tjobs" autorep
            ./autorep -J ALL
            echo second >"a checkout/src/code"; touch -d tomorrow "a checkout/src/code"
            ./autorep -J ALL
            """);

        Assert.Equal("first: autorep -J ALL\nsecond: autorep -J ALL\n", result.Succeeded());
    }

    [Fact]
    public async Task A_failed_build_shows_the_compilers_words_and_runs_nothing()
    {
        await using var shell = new TestInstance();

        var result = await InCheckoutAsync(shell, """echo broken >"a checkout/src/code"; "a checkout/tjobs" env""");

        Assert.Equal(new(1, "", "tjobs: building...\ncompiler says broken\ntjobs: the build failed\n"), result);
    }

    [Fact]
    public async Task A_feed_without_the_precompiler_still_gives_a_program()
    {
        await using var shell = new TestInstance();

        var result = await InCheckoutAsync(shell, """echo offline >"a checkout/src/code"; "a checkout/tjobs" env""");

        Assert.Equal("offline: env\n", result.Succeeded());
        Assert.Contains("commands will start more slowly", result.Stderr, StringComparison.Ordinal);
    }

    private static async Task<CommandResult> InCheckoutAsync(TestInstance shell, string script)
    {
        // The tests run in artifacts/bin/PROJECT/CONFIGURATION.
        shell.Variables["LAUNCHER"] = Path.GetFullPath("../../../../tjobs", AppContext.BaseDirectory);
        await shell.StandInForAsync("dotnet", Dotnet);
        return await shell.ShellAsync($"""
            set -e
            mkdir "a checkout"
            (cd "a checkout"; mkdir src workers compat-cli; touch Directory.Build.props; echo first >src/code; cp "$LAUNCHER" .)
            {script}
            """);
    }
}
