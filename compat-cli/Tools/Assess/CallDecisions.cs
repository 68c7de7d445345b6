using Temporal.Jobs.Cli.Tools.Assess.Scripts;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>The decisions for jobs whose own command uses something of AutoSys that does not work here.</summary>
internal static class CallDecisions
{
    public static Decision[] Of(IEnumerable<ScriptUse> uses, ScriptScanner scanner)
    {
        var failing = uses.Where(use => use.Verdict == Verdict.Fails).ToLookup(
            scanner.IsLacking, use => new DecisionCase(use.Job, $"{use.Text}: {use.Reason}", $"{use.File}:{use.Line}"));
        return
        [
            new("autosys-program", "Jobs that call AutoSys's adapters and other programs",
                "replace each call, since these programs go when AutoSys does", IsError: false, [.. failing[true]]),
            new("autosys-call", "Jobs whose call of AutoSys does not work here", "change the command as the finding says",
                IsError: false, [.. failing[false]]),
        ];
    }
}
