using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>What differs from one run and machine to the next, and the words that stand for it in a recording.</summary>
internal sealed class Placeholders(LiveInstance live, InstanceHome? home = null)
{
    private readonly (string Word, string Here)[] _pairs =
    [
        .. home is null ? [] : new[] { ("/RECORDED_HOME", home.Folder) },
        ("/RECORDED_FOLDER", live.Folder),
        ("RECORDED_INSTANCE", live.Name),
        ("recorded_instance", live.Name.ToLowerInvariant()),
        ("RECORDED_OWNER", $"\"Name\":\"{Account.Self().Name}\",\"User\":{Libc.geteuid()}"),
    ];

    /// <summary>The host and its boot are lost for good.</summary>
    public string Hide(string text) => _pairs
        .Append((Word: "earlier-boot", Here: ProcessStatus.BootId)).Append((Word: "@host", Here: $"@{Environment.MachineName}"))
        .Aggregate(text, (result, pair) => result.Replace(pair.Here, pair.Word, StringComparison.Ordinal));

    public string Fill(string text) =>
        _pairs.Aggregate(text, (result, pair) => result.Replace(pair.Word, pair.Here, StringComparison.Ordinal));
}
