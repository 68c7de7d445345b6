using System.Text.Json;
using System.Text.Json.Serialization;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Client.Requests;

/// <summary>Saves calendars, applies statements and deletes calendars, in that order.</summary>
internal sealed record DefinitionChange : ChangeRequest
{
    [JsonConverter(typeof(CalendarText))]
    public IReadOnlyList<CalendarDefinition> SavedCalendars { get; init; } = [];

    public IReadOnlyList<JilStatement> Statements { get; init; } = [];

    [JsonConverter(typeof(CalendarText))]
    public IReadOnlyList<CalendarDefinition> DeletedCalendars { get; init; } = [];

    public bool VerifyReferences { get; init; } = true;

    public JobStatus? NewJobStatus { get; init; }

    /// <summary>Whether one refused statement undoes all.</summary>
    public bool IsAllOrNothing { get; init; }

    /// <summary>If set, the change is refused unless the definitions are still at this revision.</summary>
    public long? PlannedAt { get; init; }

    /// <summary>Checks each statement again, since the engine expects only those that the JIL reader has accepted.</summary>
    public override void Validate()
    {
        if (NewJobStatus is not (null or JobStatus.OnHold or JobStatus.OnIce))
            throw new JobsException("new jobs can only be put on hold or on ice");
        if (Statements.FirstOrDefault(statement => !statement.IsRefused && !ReadsBack(statement)) is { } invalid)
            throw new JobsException(
                $"the statement on {MessageText.Quote(invalid.Name)} is not valid JIL, and nothing was changed");
    }

    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        if (PlannedAt is { } planned && planned != change.Row.CatalogRevision)
            throw new JobsException("the definitions changed meanwhile, so nothing was applied; try again");
        if (SavedCalendars.Count + DeletedCalendars.Count > 0) Require(policy.WhyCannotDefine("change calendars"));

        var calendars = new CalendarChanges(change);
        var warnings = SavedCalendars.Count > 0 ? calendars.Save(SavedCalendars) : [];
        var options = new LoadOptions
        {
            User = policy.Who?.ToString(),
            Policy = policy,
            VerifyReferences = VerifyReferences,
            NewJobStatus = NewJobStatus,
        };
        var results = change.Audit.Record(change.Processor.Load(Statements, options));
        var answer = new RequestResult
        {
            Warnings = warnings,
            Outcomes = [.. results.Select(result => new StatementOutcome(result.Problems, UndefinedJobs(change, result)))],
            Refusals =
            [
                .. from result in results
                   from problem in result.Problems
                   where problem.Code == Policy.Code
                   select new Refusal(Loader.IsOnJob(result.Statement) ? result.Statement.Name : null, problem.Message),
            ],
        };
        if (IsAllOrNothing && results.Any(result => result.IsRefused)) throw new RolledBackException(answer);
        if (DeletedCalendars.Count == 0) return answer;

        // Deleting queries the tables for calendars that still refer to these, so the changes so far must be saved.
        change.Save();
        calendars.Delete(DeletedCalendars);
        return answer;
    }

    private static string[] UndefinedJobs(LedgerChange change, StatementResult result)
    {
        var jobs = change.Processor.Estate.Jobs;
        return !result.IsRefused && result.Problems.Any(problem => problem.Code == "undefined-job")
            && jobs[result.Statement.Name] is { } job
            ? [.. job.DependencyKeys().Where(key => !key.Contains(':') && jobs[key] is null)]
            : [];
    }

    private static bool ReadsBack(JilStatement statement)
    {
        if (Subcommand.Find(statement.Subcommand)?.Name != statement.Subcommand) return false;
        var endsOverride = statement is { Subcommand: "override_job", Pairs: [{ Name: Subcommand.DeleteOverride }] };
        var given = endsOverride ? new([new("n_retrys", "0")]) : AttributeSet.Of(statement.Pairs);
        using var text = new StringWriter();
        JilWriter.Write(text, statement.Subcommand, statement.Name, given);
        return JilReader.Read(text.ToString(), "").Statements is [{ IsRefused: false } read]
            && read.Name == statement.Name && AttributeSet.Of(read.Pairs) == given;
    }

    private sealed class CalendarText : JsonConverter<IReadOnlyList<CalendarDefinition>>
    {
        public override IReadOnlyList<CalendarDefinition> Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            CalendarFile.Read(reader.GetString() ?? "", "").Definitions;

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<CalendarDefinition> value, JsonSerializerOptions options)
        {
            using var text = new StringWriter();
            CalendarFile.Write(text, value);
            writer.WriteStringValue(text.ToString());
        }
    }
}
