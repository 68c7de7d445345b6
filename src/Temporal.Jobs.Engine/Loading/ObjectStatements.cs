using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>The subcommands on globs, user-defined job types and connection profiles.</summary>
internal sealed class ObjectStatements(RuleContext context, LoadOptions options)
{
    private const string InUse = "still-in-use", ProfileType = "connectionprofile_type";

    private readonly Dictionary<string, StatementResult> _deletedGlobs = [];

    public static bool Takes(JilStatement statement) =>
        Definition.KindOf(statement) is DefinitionKind.Glob or DefinitionKind.JobType or DefinitionKind.ConnectionProfile;

    public void Apply(StatementResult result)
    {
        var (statement, kind) = (result.Statement, Definition.KindOf(result.Statement));
        var (verb, name) = (statement.Subcommand.Split('_')[0], statement.Name);
        var old = Definition.ObjectIn(context.Estate, kind, name);

        // A glob that only a job has written is no definition, so an insert may replace it.
        if (verb == "insert" && old is not null && !(kind == DefinitionKind.Glob && !context.Estate.Globs[name]!.IsDefined))
            InsertAgain(result, kind, old);
        else if (verb != "insert" && old is null)
            result.Add(options.UndefinedSeverity, $"undefined-{CodeOf(kind)}", $"the {NounOf(kind)} {name} is not defined");
        else if (verb == "delete")
            Delete(result, kind);
        else
            Save(result, kind, verb == "insert" ? AttributeSet.Empty : old!);
    }

    /// <summary>Warns of jobs that need what is not defined. Call it once the whole input is applied.</summary>
    public void Warn(IEnumerable<StatementResult> results)
    {
        foreach (var (name, result) in _deletedGlobs.Where(deleted => context.Estate.Globs[deleted.Key] is null))
        {
            foreach (var job in UsersOf(DefinitionKind.Glob, name))
                result.Warn(InUse, $"{job.Name} needs the glob {name}, which is deleted");
        }

        foreach (var result in results.Where(result => result is { IsRefused: false, IsRepeat: false }))
        {
            if (result.Statement.Subcommand is not ("insert_job" or "update_job")
                || context.Jobs[result.Statement.Name] is not { } job)
                continue;

            // A glob that a job reads is often written by an earlier job, so only its absence at the start is a fault.
            foreach (var (kind, name, attribute) in Definition.ObjectsUsedBy(job.Saved))
            {
                if (attribute == "std_in_file" || Definition.ObjectIn(context.Estate, kind, name) is not null) continue;
                result.Warn($"undefined-{CodeOf(kind)}", $"the {NounOf(kind)} {name} is not defined{Effect(kind)}", attribute);
            }
        }
    }

    private static string Effect(DefinitionKind kind) => kind switch
    {
        DefinitionKind.JobType => ": starting the job fails until it is",
        DefinitionKind.Glob => ": mail has the usual text until it is",
        _ => "",
    };

    private static string NounOf(DefinitionKind kind) =>
        kind == DefinitionKind.Glob ? "glob" : kind == DefinitionKind.JobType ? "job type" : "connection profile";

    private static string CodeOf(DefinitionKind kind) => NounOf(kind).Replace(' ', '-');

    private static AttributeSet Merged(AttributeSet old, JilStatement statement) => old.Merge(
        AttributeSet.Of(statement.Pairs.Where(pair => pair.Name != "force")).Values,
        Subcommand.Find(statement.Subcommand)!.Attributes);

    /// <summary>Exports that were joined may repeat a definition, which is allowed only offline.</summary>
    private void InsertAgain(StatementResult result, DefinitionKind kind, AttributeSet old)
    {
        var (statement, code) = (result.Statement, $"duplicate-{CodeOf(kind)}");
        var again = new Definition(kind, statement.Name, Merged(AttributeSet.Empty, statement));
        result.IsRepeat = options.Offline && again.ChangesFrom(again with { Attributes = old }).Count == 0;
        if (result.IsRepeat)
            result.Warn(code, $"the {NounOf(kind)} {statement.Name} is defined twice alike; it is read once");
        else
            result.Refuse(code, $"the {NounOf(kind)} {statement.Name} exists already; update_{again.Noun} changes it");
    }

    private void Save(StatementResult result, DefinitionKind kind, AttributeSet old)
    {
        var attributes = Merged(old, result.Statement);
        if (old[ProfileType] is { } type && !type.Equals(attributes[ProfileType], StringComparison.OrdinalIgnoreCase))
            result.Refuse("conflicting-attributes", $"the type of {result.Statement.Name} cannot change", ProfileType);
        else
            Store(kind, result.Statement.Name, attributes);
    }

    private void Delete(StatementResult result, DefinitionKind kind)
    {
        var name = result.Statement.Name;
        if (kind == DefinitionKind.Glob)
        {
            _deletedGlobs[name] = result;
        }
        else if (UsersOf(kind, name).ToList() is [var first, .. var others])
        {
            var use = $"the {NounOf(kind)} {name} is used by {first.Name}{(others.Count > 0 ? $" and {others.Count} more" : "")}";
            if (!JobReader.IsOn(AttributeSet.Of(result.Statement.Pairs)["force"]))
            {
                result.Refuse(InUse, kind == DefinitionKind.JobType ? use : $"{use}; force: y deletes it all the same");
                return;
            }

            result.Warn(InUse, use);
        }

        Store(kind, name, null);
    }

    private IEnumerable<Job> UsersOf(DefinitionKind kind, string name) =>
        context.Jobs.All().Where(job => Definition.ObjectsUsedBy(job.Saved).Any(use => (use.Kind, use.Name) == (kind, name)));

    private void Store(DefinitionKind kind, string name, AttributeSet? attributes)
    {
        if (kind != DefinitionKind.Glob)
        {
            (kind == DefinitionKind.JobType ? context.Estate.JobTypes : context.Estate.ConnectionProfiles)[name] = attributes;
            return;
        }

        context.Estate.GlobsRedefined = true;
        context.Estate.Globs[name] = attributes is null ? null : new(
            attributes[BlobText.Type]?.ToLowerInvariant() ?? Glob.Generic, BlobText.ContentOf(attributes[BlobText.Input] ?? ""));
    }
}
