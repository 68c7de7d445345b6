using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class EnvCommand : CliCommand
{
    public EnvCommand()
        : base("env", "Print export lines for the running instance.", "eval \"$(tjobs env)\"; psql \"$TJOBS_DATABASE\"") =>
        SetAction(_ =>
        {
            var home = InstanceHome.FromEnvironment();
            var running = InstanceRecord.Read(home) ?? throw InstanceLocator.NotRunning(home);
            Export("TJOBS_HOME", home.Folder);
            Export("AUTOSERV", running.Name);
            Export("TJOBS_DATABASE", DatabaseUrl.From(running.Database));
            Export("TEMPORAL_ADDRESS", running.TemporalAddress);
            Export("TEMPORAL_NAMESPACE", running.TemporalNamespace ?? "default");
            Export(TrustedKeys.Variable, TrustedKeys.Text(TrustedKeys.From(running.Database, running.Name)!));
            foreach (var (name, folder) in new AutoSysFolders(home).Variables) Export(name, folder);
        });

    private static void Export(string name, string value) => Console.WriteLine($"export {name}={Quote(value)}");

    private static string Quote(string value) =>
        value.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-.,/:@%".Contains(letter, StringComparison.Ordinal))
            ? value
            : ShellText.Quote(value);
}
