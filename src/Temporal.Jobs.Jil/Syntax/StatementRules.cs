using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>
/// Checks which attributes a statement may and must have, as far as that is possible without the stored definition.
/// </summary>
internal static class StatementRules
{
    public static void Check(Subcommand subcommand, JilStatement statement, ProblemList problems)
    {
        var isLaterType = statement.Subcommand is "insert_job" or "update_job" && CheckJobType(statement, problems);
        foreach (var pair in statement.Pairs)
        {
            if (subcommand.Attributes.Find(pair.Name) is { } attribute)
                CheckKnown(subcommand, attribute, pair, isLaterType, problems);
            else if (!isLaterType)
                CheckUnknown(subcommand, statement, pair, problems);
        }

        if (ValueOf(statement, BlobText.Input) != "" && ValueOf(statement, BlobText.File) != "")
        {
            problems.Error(
                statement.PositionOf(BlobText.Input, BlobText.File), "conflicting-attributes",
                $"{statement.Name} cannot have both {BlobText.Input} and {BlobText.File}");
        }

        if (MissingFrom(statement) is { } missing)
            problems.Error(statement.Position, "missing-attribute", $"{statement.Subcommand} needs {missing}");
    }

    /// <summary>
    /// Returns whether the job's type is an unsupported one of a later AutoSys release, which has attributes of its own.
    /// </summary>
    private static bool CheckJobType(JilStatement statement, ProblemList problems)
    {
        if (statement.Pairs.LastOrDefault(pair => pair.Name == "job_type") is not { } type
            || JobTypeTable.Of(type.Value) != JobType.Unsupported)
        {
            return false;
        }

        // New types keep coming, and each brings attributes that we do not know; a misspelt type does not.
        var hint = MessageText.Suggestion(type.Value, JobTypeTable.Runnable);
        if (JobTypeTable.IsKnownLater(type.Value)
            || (hint.Length == 0 && statement.Pairs.Any(pair => JobAttributes.Table.Find(pair.Name) is null)))
        {
            problems.Warning(
                type.Position,
                AttributeInfo.NotActedOn,
                $"job type {MessageText.Quote(type.Value)} is kept and exported but cannot run: "
                + "starting the job raises an alarm");
            return true;
        }

        problems.Error(type.Position, "invalid-value", $"job_type: {MessageText.Quote(type.Value)} is not a job type{hint}");
        return false;
    }

    private static void CheckKnown(
        Subcommand subcommand, AttributeInfo attribute, JilPair pair, bool isLaterType, ProblemList problems)
    {
        if (!subcommand.Takes(attribute))
            problems.Error(pair.Position, "misplaced-attribute", $"{subcommand.Name} does not take {pair.Name}");
        else if (attribute.IsOnlyKept && !isLaterType && !attribute.IsHarmless(pair.Value))
            WarnOnlyKept(pair, problems);
    }

    private static void CheckUnknown(Subcommand subcommand, JilStatement statement, JilPair pair, ProblemList problems)
    {
        if (statement.Subcommand is "insert_xinst" or "update_xinst")
        {
            WarnOnlyKept(pair, problems);
        }
        else if (statement.Subcommand is "insert_connectionprofile" or "update_connectionprofile"
            && JobTypeTable.IsLaterAttribute(pair.Name))
        {
            // These say how to reach a server, and are for job types that cannot run. Such a job has its own warning.
        }
        else if (statement is { Subcommand: "override_job", Pairs: [{ Name: Subcommand.DeleteOverride }, ..] }
            && pair.Name == Subcommand.DeleteOverride)
        {
            if (statement.Pairs.Count > 1)
                problems.Error(statement.Pairs[1].Position, "misplaced-attribute", "deleting an override takes no attributes");
        }
        else if (statement.Subcommand == "update_job" && JobTypeTable.IsLaterAttribute(pair.Name))
        {
            // The job's type is unknown here. If it is a type that can run, validating the whole job refuses this attribute.
            WarnOnlyKept(pair, problems);
        }
        else
        {
            var hint = MessageText.Suggestion(pair.Name, subcommand.Attributes.Names);
            problems.Error(pair.Position, "unknown-attribute", $"unknown attribute {MessageText.Quote(pair.Name)}{hint}");
        }
    }

    private static void WarnOnlyKept(JilPair pair, ProblemList problems) =>
        problems.Warning(pair.Position, AttributeInfo.NotActedOn, $"{pair.Name} is kept and exported but not acted on");

    private static string ValueOf(JilStatement statement, string name) =>
        statement.Pairs.LastOrDefault(pair => pair.Name == name)?.Value ?? "";

    private static string? MissingFrom(JilStatement statement)
    {
        string ValueOf(string name) => StatementRules.ValueOf(statement, name);
        return statement.Subcommand switch
        {
            "rename_job" when ValueOf("new_name") is "" => "new_name",
            "override_job" when statement.Pairs.Count == 0 => "an attribute to override, or 'delete' after the name",
            "insert_monbro" when ValueOf("mode") is "" => "a mode: m for a monitor or b for a report",
            "insert_monbro" when ValueOf("job_filter") is ['b' or 'B' or 'j' or 'J', ..] && ValueOf("job_name") is "" =>
                "job_name with this job_filter",
            "insert_blob" or "insert_glob" when ValueOf(BlobText.Input) + ValueOf(BlobText.File) is "" =>
                $"{BlobText.Input} or {BlobText.File}",
            "insert_connectionprofile" when ValueOf("connectionprofile_type") is "" => "connectionprofile_type",
            _ => null,
        };
    }
}
