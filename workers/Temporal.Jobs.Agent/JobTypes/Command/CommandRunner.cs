using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes.Command;

namespace Temporal.Jobs.Agent.JobTypes.Command;

/// <summary>Runs a command job: opens its standard files, sets its limits, and has the shell evaluate the command.</summary>
internal sealed class CommandRunner : JobRunner
{
    public override string TypeName => CommandType.TypeName;

    public override bool HasWork(StartOrder order) => !string.IsNullOrWhiteSpace(order.Command);

    public override IEnumerable<string> ScriptLines(StartOrder order, JobScript script)
    {
        var limits = LimitCommands.For(order.Limits ?? [], script.Shell.OfScript).ToList();
        return
        [
            // Limits are only tried here, in a subshell: once set, a low one could keep the shell from finishing its set-up.
            .. limits.SelectMany(limit => new[]
            {
                JobScript.Note(ClaimRecords.SetUp, ShellText.Quote($"Cannot set ulimit {limit.Description}")),
                $"({limit.Command}) || exit",
            }),
            .. order.Input is null ? [] : new[] { "exec 0<&3 3<&-" },
            .. script.Redirect(ClaimRecords.StdIn, "std_in_file", order.StdIn?.TrimStart('<'), "0<"),
            .. script.Redirect(ClaimRecords.StdOut, "std_out_file", order.StdOut, "1>>"),

            // The same text names the same file, even if it contains the current time.
            .. !string.IsNullOrWhiteSpace(order.StdErr) && order.StdErr == order.StdOut
                ? ["exec 2>&1", JobScript.NoteFile(ClaimRecords.StdErr)]
                : script.Redirect(ClaimRecords.StdErr, "std_err_file", order.StdErr, "2>>"),
            .. order.Output?.AreMerged() == true ? ["exec 2>&1"] : Array.Empty<string>(),
            JobScript.EndSetUp,
            .. limits.Select(limit => $"{limit.Command} || exit {ExitCodes.NotFound}"),
            Call(order.Command ?? "", order.Globals, script),
        ];
    }

    private static string Call(string command, IReadOnlyDictionary<string, string> globals, JobScript script)
    {
        var shell = script.Shell;
        if (shell.Family == ShellFamily.CShell)
            return CShellText.Call(shell.Program, command, globals);
        if (shell.Family == ShellFamily.Extended)
            ArithmeticGlobals.Check(command, globals);
        var text = shell.Family == ShellFamily.Interpreter ? $"{ShellText.Quote(shell.Program)} {command}" : command;
        return $"eval {ShellText.Quote(ShellText.Command(text, script.VariableOf))}";
    }
}
