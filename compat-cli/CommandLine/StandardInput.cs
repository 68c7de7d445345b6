namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Hands out standard input once: a second reader would find it empty, and take that for the file's content.</summary>
internal static class StandardInput
{
    private static int _opened;

    public static Stream Open() => Interlocked.Increment(ref _opened) == 1
        ? Console.OpenStandardInput()
        : throw new CommandException("standard input (-) can be read only once");
}
