using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>What the reports of one <c>autorep</c> share. The settings are read only if a report asks for them.</summary>
internal sealed class ReportContext(Sql sql, Caller caller)
{
    private AutoSysRelease? _release;

    public Sql Sql => sql;
    public Caller Caller => caller;
    public bool AsJil { get; init; }
    public bool AsJson { get; init; }
    public bool WithDetail { get; init; }
    public bool IsNarrow { get; init; }

    public ReportSettings Settings => field ??= ReportSettings.Read(sql);

    public Table Table => new(caller.Output, AsJson) { IsNarrow = IsNarrow };

    public DefinitionReport Definitions => new(caller, AsJson);

    public bool HasLaterLayouts => Has(ReleaseDifference.ReportLayouts);

    public bool Has(ReleaseDifference difference) => (_release ??= Caller.ReleaseOf(sql)).Has(difference);

    /// <summary>Finding nothing is an error, unless ALL was asked for or, in later releases, a pattern.</summary>
    public List<T> Found<T>(string noun, NamePattern names, List<T> found, Func<string, NumberedMessage> invalid) =>
        found.Count > 0 || names.IsAll || (names.IsPattern && Has(ReleaseDifference.ExitCodes))
            ? found
            : throw new CommandException($"no {noun} matches {MessageText.Quote(names.Text)}") { Numbered = invalid(names.Text) };
}
