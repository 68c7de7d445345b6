using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class AutoflagsCommand : CliCommand
{
    public AutoflagsCommand(Caller? caller = null)
        : base("autoflags", "Print the version, the kind of database and the host.", "autoflags -a")
    {
        var version = Version.Parse(Release.Current.Version);
        var all = this.Switch("-a", "All but -x, on one line; the default. Release 4.5 leaves out -f too.");
        Fact[] facts =
        [
            new(this.Switch("-i", "The tape id, which has no meaning here and is 0."), "tape_id", () => "0"),
            new(this.Switch("-o", "The operating system."), "os", () => "Linux"),
            new(this.Switch("-d", "The kind of database: PGS, for PostgreSQL."), "database", () => "PGS"),
            new(this.Switch("-v", "The version."), "version", () => version.ToString(2)),
            new(this.Switch("-r", "The release."), "release", () => $"{version.Build}"),
            new(this.Switch("-h", "The host's id."), "host_id", HostId),
            new(this.Switch("-n", "The host's name."), "host_name", () => Environment.MachineName),
        ];
        var qualified = new Fact(this.Switch("-f", "The host's fully qualified name."), "qualified_host_name", QualifiedName);
        var full = new Fact(this.Switch("-x", "The product and its whole version."), "product", () => CommonFlags.Version);
        var format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            Fact[] known = [.. facts, qualified, full];
            var wantsAll = parsed.Has(all) || !known.Any(fact => parsed.Has(fact.Flag));
            var shown = known.Where(fact => parsed.Has(fact.Flag) || (wantsAll && fact != full
                && (fact != qualified || ReleaseSetting.Configured().Has(ReleaseDifference.ReportLayouts))));
            var output = caller?.Output ?? Console.Out;
            if (format.IsJson(parsed)) JsonReport.WriteOne(output, shown.ToDictionary(fact => fact.Name, fact => fact.Value()));
            else output.WriteLine(string.Join(' ', shown.Select(fact => fact.Value())));
        });
    }

    /// <summary>As <c>hostname -f</c> finds it. A host that the resolver does not know has only its own name.</summary>
    private static string QualifiedName()
    {
        try
        {
            return Dns.GetHostEntry(Dns.GetHostName()).HostName;
        }
        catch (SocketException)
        {
            return Dns.GetHostName();
        }
    }

    /// <summary>Not the C library's <c>gethostid</c>, which would look the host up on the network.</summary>
    private static string HostId() => (PrivateFile.ReadOrNull("/etc/machine-id") ?? "").Trim().PadRight(8, '0')[..8];

    private sealed record Fact(Option<bool> Flag, string Name, Func<string> Value);
}
