namespace Temporal.Jobs.Cli.Instance;

/// <summary>Where a running instance's services are. It holds a password, so only the owner can read it.</summary>
internal sealed record InstanceRecord(string Name, string Database, string TemporalAddress, string? TemporalNamespace)
{
    private const string FileName = "instance";

    /// <summary>Null also when the process that wrote it has died.</summary>
    public static InstanceRecord? Read(InstanceHome home) =>
        PrivateFile.ReadOrNull(home.RunFile(FileName))?.Split('\n') is [var owner, var name, var database, var address, var space]
        && ProcessId.Parse(owner) is { IsAlive: true }
            ? new(name, database, address, space.Length > 0 ? space : null)
            : null;

    public static void Delete(InstanceHome home) => File.Delete(home.RunFile(FileName));

    /// <summary>Plain lines, since a JSON reader would slow the start of every command.</summary>
    public void Write(InstanceHome home) => PrivateFile.Write(
        home.RunFile(FileName),
        string.Join('\n', ProcessId.Current, Name, Database.ReplaceLineEndings(" "), TemporalAddress, TemporalNamespace));

    /// <summary>Keeps the password out of logs.</summary>
    public override string ToString() => Name;
}
