using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Lifecycle;

public sealed class ShellTests
{
    [Fact]
    public void Every_command_has_its_name_in_the_table_and_an_example() => Assert.All(CommandTable.All, entry =>
    {
        var command = Assert.IsAssignableFrom<CliCommand>(entry.Create());
        Assert.Equal(entry.Name, command.Name);
        Assert.NotEmpty(command.Examples);
    });

    [Fact]
    public async Task Help_ends_with_the_example_even_when_an_argument_is_missing()
    {
        await using var tjobs = new TestInstance();

        Assert.EndsWith("Example:\n  tjobs links ~/.local/bin\n", (await tjobs.RunAsync("links", "--help")).Succeeded());
    }

    [Theory]
    [InlineData("nonsense", "there is no command 'nonsense'")]
    [InlineData("up --detatch", "there is no option '--detatch'")]
    [InlineData("links --force", "there is no option '--force'")]
    [InlineData("links a b", "'b' was not expected")]
    [InlineData("links /dev/null/bin", "/dev/null")]
    [InlineData("agent --machine", "--machine")]
    [InlineData("agent --machine a,b", "'a,b' is not a machine's name")]
    [InlineData("env", "no instance is running; run tjobs up")]
    [InlineData("scheduler", "no instance is running; run tjobs up")]
    public async Task A_mistake_is_told_in_one_line(string commandLine, string cause)
    {
        await using var tjobs = new TestInstance();

        var result = await tjobs.RunAsync(commandLine.Split(' '));

        Assert.Contains(cause, result.FailedInOneLine());
        Assert.Empty(result.Stdout);
    }

    [Fact]
    public async Task An_instance_name_cannot_lead_out_of_its_folder()
    {
        await using var tjobs = new TestInstance { Variables = { ["AUTOSERV"] = "../PRD" } };

        Assert.Contains("AUTOSERV: '../PRD' is not an instance name", (await tjobs.RunAsync("up")).FailedInOneLine());
    }

    [Fact]
    public async Task A_word_that_starts_with_an_at_sign_is_a_value()
    {
        await using var tjobs = new TestInstance();

        (await tjobs.RunAsync("links", "@bin")).Succeeded();

        Assert.True(File.Exists(Path.Combine(tjobs.Folder, "@bin", "tjobs")));
    }

    [Fact]
    public async Task A_closed_pipe_is_quiet_and_a_full_disk_is_not()
    {
        await using var tjobs = new TestInstance();

        var closed = await tjobs.ShellAsync("""mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; "$TJOBS" --help >&4""");
        var full = await tjobs.ShellAsync(""" "$TJOBS" --help >/dev/full""");

        Assert.Equal(new(0, "", ""), closed);
        Assert.Contains("No space left", full.FailedInOneLine());
    }

    [Fact]
    public async Task Each_link_runs_the_command_of_its_name()
    {
        await using var tjobs = new TestInstance();
        (await tjobs.RunAsync("links", "bin")).Succeeded();
        (await tjobs.RunAsync("links", "bin")).Succeeded();

        foreach (var name in CommandLinks.Names.Take(3))
            Assert.Matches($"Usage:\n  (tjobs )?{name} ", (await tjobs.ShellAsync($"PATH=$PWD/bin {name} --help")).Succeeded());
    }

    [Fact]
    public async Task Links_replace_no_other_program()
    {
        await using var tjobs = new TestInstance();
        var other = tjobs.WriteFile(CommandLinks.Names[^1], "the real one");

        Assert.Contains($"{other} exists", (await tjobs.RunAsync("links", ".")).FailedInOneLine());
        Assert.Equal("the real one", File.ReadAllText(Assert.Single(Directory.GetFiles(tjobs.Folder))));
    }
}
