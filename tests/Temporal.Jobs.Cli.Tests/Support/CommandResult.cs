namespace Temporal.Jobs.Cli.Tests.Support;

internal sealed record CommandResult(int ExitCode, string Stdout, string Stderr)
{
    /// <summary>Asserts success, and returns stdout.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}\n{Stderr}\n{Stdout}");
        return Stdout;
    }

    /// <summary>Asserts a failure with one line on stderr, and returns that line.</summary>
    public string FailedInOneLine()
    {
        Assert.NotEqual(0, ExitCode);
        return Assert.Single(Stderr.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}
