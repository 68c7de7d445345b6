using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

internal sealed class AsrcsConfigCommand : CliCommand
{
    public AsrcsConfigCommand(Caller caller)
        : base(
            "asrcs_config",
            "Set the web console's port, its names, and the folders from which it reads logs. Without flags, a menu.",
            "asrcs_config -p 4444", "asrcs_config -a -m jobs.example.com -d /var/log/payroll")
    {
        var port = this.Text("-p", "port", "The port, from the console's next start.");
        var (add, remove) = (this.Switch("-a", "Add what -m and -d name."), this.Switch("-r", "Remove what -m and -d name."));
        (Option<string> Flag, string Key)[] lists =
        [
            (this.Text("-m", "host", "A name or address that the console answers to, from its next start."),
                ConsoleSettings.HostsKey),
            (this.Text("-d", "directory", "A folder on the agents' machines in and below which logs may be read."),
                ConsoleSettings.FoldersKey),
        ];
        SetAction(parsed =>
        {
            var settings = new RcsSettings(InstanceHome.FromEnvironment());
            var named = Array.FindAll(lists, list => parsed.Has(list.Flag));
            if (new[] { add, remove }.Count(parsed.Has) != Math.Min(named.Length, 1))
                throw new CommandException("-m and -d go with either -a or -r");
            if (named.Length == 0 && !parsed.Has(port))
            {
                new RcsMenu(settings, caller, Console.In).Run();
                return;
            }

            if (parsed.GetValue(port) is { } number) settings.SetPort(number);
            foreach (var (flag, key) in named)
            {
                if (parsed.Has(add)) settings.Add(key, parsed.GetRequiredValue(flag));
                else settings.Remove(key, parsed.GetRequiredValue(flag));
            }
            settings.Save();
            if (parsed.Has(port) || parsed.Has(lists[0].Flag))
                caller.Errors.WriteLine("asrcs_config: the port and the hosts count from the next start: stop_rcs; start_rcs");
        });
    }
}
