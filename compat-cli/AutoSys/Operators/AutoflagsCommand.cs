using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class AutoflagsCommand : CliCommand
{
    public AutoflagsCommand()
        : base("autoflags", "Print the version, the kind of database and the host.", "autoflags -a")
    {
        var version = Version.Parse(Release.Current.Version);
        var all = this.Switch("-a", "All but -x, on one line; the default.");
        (Option<bool> Flag, string Name, string Value)[] facts =
        [
            (this.Switch("-i", "The tape id, which has no meaning here and is 0."), "tape_id", "0"),
            (this.Switch("-o", "The operating system."), "os", "Linux"),
            (this.Switch("-d", "The kind of database: PGS, for PostgreSQL."), "database", "PGS"),
            (this.Switch("-v", "The version."), "version", version.ToString(2)),
            (this.Switch("-r", "The release."), "release", $"{version.Build}"),
            (this.Switch("-h", "The host's id."), "host_id", HostId()),
            (this.Switch("-n", "The host's name."), "host_name", Environment.MachineName),
        ];
        var full =
            (Flag: this.Switch("-x", "The product and its whole version."), Name: "product", Value: $"Temporal.Jobs {version}");
        var format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            var asked = facts.Append(full).Where(fact => parsed.Has(fact.Flag) || (parsed.Has(all) && fact != full)).ToArray();
            var shown = asked.Length > 0 ? asked : facts;
            if (format.IsJson(parsed))
                JsonReport.WriteOne(Console.Out, shown.ToDictionary(fact => fact.Name, fact => fact.Value));
            else Console.WriteLine(string.Join(' ', shown.Select(fact => fact.Value)));
        });
    }

    /// <summary>Not the C library's <c>gethostid</c>, which would look the host up on the network.</summary>
    private static string HostId() => (PrivateFile.ReadOrNull("/etc/machine-id") ?? "").Trim().PadRight(8, '0')[..8];
}
