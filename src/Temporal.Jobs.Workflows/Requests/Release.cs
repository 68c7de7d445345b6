using System.Globalization;
using System.Text.RegularExpressions;

namespace Temporal.Jobs.Workflows.Requests;

/// <summary>A program's version. Releases of one <see cref="Protocol"/> work together, whatever their numbers.</summary>
internal sealed partial record Release(string Version, int Protocol)
{
    /// <summary>Raise the protocol when an order or a request changes in a way that the other side would get wrong.</summary>
    public static Release Current { get; } = new(typeof(Release).Assembly.GetName().Version!.ToString(3), 1);

    public static Release? InIdentity(string identity) =>
        IdentityPattern().Match(identity) is { Success: true, Groups: var parts }
        ? new(parts[1].Value, int.Parse(parts[2].Value, CultureInfo.InvariantCulture))
        : null;

    /// <summary>The name under which an agent polls, so that Temporal can say which release serves a machine.</summary>
    public string Identity() => $"{Environment.ProcessId}@{Environment.MachineName} tjobs/{Version} protocol/{Protocol}";

    /// <summary>Null if an agent of this release works with this program.</summary>
    public string? Mismatch(string machine) => Protocol == Current.Protocol
        ? null
        : $"the agent for {machine} is {this}, which does not work with {Current}";

    public override string ToString() => $"version {Version} (protocol {Protocol})";

    [GeneratedRegex(@" tjobs/([0-9.]{1,20}) protocol/([0-9]{1,6})\z")]
    private static partial Regex IdentityPattern();
}
