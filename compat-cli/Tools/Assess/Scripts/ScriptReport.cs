using System.Text.Json.Serialization;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

[JsonConverter(typeof(JsonStringEnumConverter<UseKind>))]
internal enum UseKind
{
    [JsonStringEnumMemberName("command")] Command,
    [JsonStringEnumMemberName("table")] Table,
    [JsonStringEnumMemberName("route")] Route,
}

/// <summary>Whether something works here, the most urgent first.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Verdict>))]
internal enum Verdict
{
    [JsonStringEnumMemberName("fails")] Fails,
    [JsonStringEnumMemberName("unknown")] Unknown,
    [JsonStringEnumMemberName("works")] Works,
}

internal sealed record Judgement(Verdict Verdict, string? Reason = null)
{
    public static Judgement Works { get; } = new(Verdict.Works);

    public static Judgement Fails(string reason) => new(Verdict.Fails, reason);

    public static Judgement Unknown(string reason) => new(Verdict.Unknown, reason);
}

/// <summary>A use of AutoSys. <see cref="Name"/> is the command, table or route, and <see cref="Text"/> how it is used.</summary>
internal sealed record ScriptUse(string File, int Line, UseKind Kind, string Name, string Text, Verdict Verdict, string? Reason)
{
    /// <summary>The job whose command it is, if it stands in JIL.</summary>
    public string? Job { get; init; }

    /// <summary>A table's columns, as far as the query shows them.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];
}

internal sealed record UnreadFile(string File, string Reason);

/// <summary>What a site's scripts use of AutoSys. <c>--format json</c> prints this as it is.</summary>
internal sealed record ScriptReport(
    IReadOnlyList<string> Sources, int FilesRead, IReadOnlyList<ScriptUse> Uses, IReadOnlyList<UnreadFile> NotRead);
