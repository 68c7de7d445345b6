using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tools.Gitops;

/// <summary>Files read as the definitions that should exist. They must load by themselves, without an error.</summary>
internal sealed class DesiredState
{
    private readonly Dictionary<(DefinitionKind, string), JilStatement> _sources = [];

    public DesiredState(EstateFiles files, Caller caller)
    {
        files.RequireNoErrors(caller);
        Files = files;
        Definitions = DefinitionSet.Loaded(files.Estate);
        var statements = files.Estate.Results.Select(result => result.Statement).ToList();
        foreach (var statement in statements)
        {
            if (statement.Subcommand.StartsWith("insert_", StringComparison.Ordinal) && statement.Subcommand != "insert_blob")
                _sources[Definition.KeyOf(statement)] = statement;
            else if (statement.Subcommand == "rename_job")
                _sources[(DefinitionKind.Job, statement.Pairs[^1].Value)] = statement;
        }
        ProblemReport.StopOnErrors(statements.Select(Objection).OfType<Problem>(), caller.Errors);
    }

    public EstateFiles Files { get; }

    public DefinitionSet Definitions { get; }

    public JilStatement? SourceOf(Definition definition) => _sources.GetValueOrDefault(definition.Key);

    /// <summary>
    /// An error for a statement that defines nothing, which would otherwise be dropped silently,
    /// or whose content is not known.
    /// </summary>
    private Problem? Objection(JilStatement statement) =>
        statement.Subcommand == "override_job" || !_sources.ContainsKey(Definition.KeyOf(statement))
            ? new(Severity.Error, statement.Position, "not-a-definition",
                $"'{statement.Subcommand}: {statement.Name}' is an order to an instance, not a definition; load it with jil")
            : BlobFiles.NamesFile(statement)
            ? new(Severity.Error, statement.PositionOf("blob_file"), BlobFiles.Code,
                $"the blob_file of {statement.Name} is missing, empty, too large or not readable")
            : null;
}
