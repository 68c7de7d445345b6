using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Lifecycle;

public sealed class CompletionTests
{
    [Theory]
    [InlineData("./tjobs simu", "simulate")]
    [InlineData("tjobs --v", "--version")]
    [InlineData("tjobs up --det", "--detach")]
    [InlineData("tjobs up --in-b", "")]
    [InlineData("tjobs keys un", "unpin")]
    [InlineData("tjobs alarms ", "ack close list")]
    [InlineData("tjobs autorep -J a --format ", "json text")]
    [InlineData("/usr/bin/sendevent -E JOB_ON_", "JOB_ON_HOLD JOB_ON_ICE JOB_ON_NOEXEC")]
    [InlineData("sendevent -J -", "")]
    [InlineData("tjobs check ", "")]
    [InlineData("tjobs nonsense -", "")]
    public void The_last_word_is_completed(string line, string words) =>
        Assert.Equal(words, string.Join(' ', CompletionCommand.Suggest(CommandTable.All, line.Split(' '))));

    [Fact]
    public async Task Bash_completes_a_linked_command()
    {
        await using var tjobs = new TestInstance();
        tjobs.WriteFile("typing", """
            source <(tjobs completion bash)
            complete -p sendevent
            COMP_WORDS=(sendevent -J job -E FORCE) COMP_CWORD=4
            _tjobs sendevent FORCE -E
            echo "${COMPREPLY[@]}"
            """);

        var output = await tjobs.ShellAsync("""PATH=${TJOBS%/*}:$PATH bash typing""");

        Assert.Equal("complete -o default -F _tjobs sendevent\nFORCE_STARTJOB\n", output.Succeeded());
    }
}
