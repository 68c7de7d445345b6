using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.Input;

/// <summary>The options with which <c>jil</c> and <c>apply</c> load jobs that AutoSys still runs.</summary>
internal sealed class CutOverOptions(Command command)
{
    private readonly Option<bool> _onHold = command.Switch("--on-hold", "Insert boxes and stand-alone jobs ON_HOLD.");
    private readonly Option<bool> _onIce = command.Switch("--on-ice", "Insert them ON_ICE, which dependants read as success.");

    public JobStatus? NewJobStatus(ParseResult parsed) => (parsed.Has(_onHold), parsed.Has(_onIce)) switch
    {
        (true, true) => throw new CommandException("give --on-hold or --on-ice, not both"),
        (true, _) => JobStatus.OnHold,
        (_, true) => JobStatus.OnIce,
        _ => null,
    };
}
