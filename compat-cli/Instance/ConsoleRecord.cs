namespace Temporal.Jobs.Cli.Instance;

/// <summary>The process in which a home's console is ready, and where browsers reach it.</summary>
internal sealed record ConsoleRecord(ProcessId Process, string Url)
{
    private const string FileName = "console";

    /// <summary>Null also when the process that wrote it has died.</summary>
    public static ConsoleRecord? Read(InstanceHome home) =>
        PrivateFile.ReadOrNull(home.RunFile(FileName))?.Split('\n') is [var owner, var url]
        && ProcessId.Parse(owner) is { IsAlive: true } process
            ? new(process, url)
            : null;

    public static void Write(InstanceHome home, Uri url) =>
        PrivateFile.Write(home.RunFile(FileName), $"{ProcessId.Current}\n{url}");

    public static void Delete(InstanceHome home) => File.Delete(home.RunFile(FileName));
}
