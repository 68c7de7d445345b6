using NodaTime;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client.Sessions;

/// <summary><see cref="UndefinedJobs"/> are those that its conditions name in vain.</summary>
internal sealed record LoadedStatement(StatementResult Result, IReadOnlyList<string> UndefinedJobs);

/// <summary>All that one user does to an instance, whether through <see cref="JobsClient"/> or a command, passes here.</summary>
internal sealed class Session(Database database, string user)
{
    /// <summary>A global goes ahead of the starts that may read it.</summary>
    private const int GlobalPriority = 1;

    /// <summary>Whoever runs this process, as <c>user@host</c>.</summary>
    public static string CurrentUser => $"{Environment.UserName}@{Environment.MachineName}";

    public Database Database => database;

    /// <summary>See <see cref="LoadOptions.NewJobStatus"/>.</summary>
    public JobStatus? NewJobStatus { get; set; }

    /// <summary>For one query.</summary>
    public T Ask<T>(Func<Sql, T> query) => database.Use(query);

    /// <summary>For several queries that must agree.</summary>
    public T Read<T>(Func<Sql, T> queries) => database.Read(queries);

    /// <summary>Stores all of the events or none. One whose key was sent before is not stored again.</summary>
    public List<Receipt> Send(IReadOnlyList<(string Key, SentEvent Event)> events, Instant? at = null, int? priority = null) =>
        database.Use(sql =>
        {
            using var transaction = events.Count > 1 ? sql.Connection.BeginTransaction() : null;
            var receipts = new List<Receipt>();
            foreach (var (key, sent) in events)
            {
                var usual = sent.Kind == EventKind.SetGlobal ? GlobalPriority : Submission.DefaultPriority;
                receipts.Add(Submit(sql, new(key, user, sent) { At = at, Priority = priority ?? usual }));
            }
            transaction?.Commit();
            return receipts;
        });

    /// <summary>Cancels the future events that have all that one of <paramref name="like"/> has, and counts them.</summary>
    public int Cancel(IReadOnlyList<SentEvent> like, Instant? at) => database.Use(sql =>
    {
        using var transaction = sql.Connection.BeginTransaction();
        var cancelled = 0;
        foreach (var sent in like)
        {
            var count = SentEvents.Cancel(sql, sent, at, database.NewsChannel);
            if (count > 0)
                AuditLog.Record(
                    sql, user, AuditType.SentEvent, sent.Job, new("event", sent.Kind.Word()), new("cancelled", $"{count}"));
            cancelled += count;
        }
        transaction.Commit();
        return cancelled;
    });

    public Task<List<LoadedStatement>> LoadAsync(
        IReadOnlyList<JilStatement> statements, bool verifyReferences, CancellationToken cancel = default) =>
        ChangeAsync(change => Load(change, statements, verifyReferences), cancel);

    /// <summary>Loads as one part of a larger <see cref="ChangeAsync{T}"/>.</summary>
    public List<LoadedStatement> Load(LedgerChange change, IReadOnlyList<JilStatement> statements, bool verifyReferences)
    {
        // A process whose user id has no name, as in many containers, cannot be an owner.
        var options = new LoadOptions
        {
            User = user.StartsWith('@') ? null : user,
            VerifyReferences = verifyReferences,
            NewJobStatus = NewJobStatus,
        };
        var jobs = change.Processor.Estate.Jobs;
        return change.Audit.Note(change.Processor.Load(statements, options))
            .Select(result => new LoadedStatement(result, Undefined(result))).ToList();

        string[] Undefined(StatementResult result) =>
            !result.IsRefused && result.Problems.Any(problem => problem.Code == "undefined-job")
                && jobs[result.Statement.Name] is { } job
                ? [.. job.Subjects().Where(subject => !subject.Contains(':') && jobs[subject] is null)]
                : [];
    }

    /// <summary>Returns warnings.</summary>
    public Task<List<string>> SaveCalendarsAsync(IReadOnlyList<CalendarDefinition> definitions) =>
        ChangeAsync(change => new CalendarChanges(change).Save(definitions));

    public Task ChangeDatesAsync(string calendar, IReadOnlyList<LocalDateTime> dates, bool remove) =>
        ChangeAsync(change => new CalendarChanges(change).ChangeDates(calendar, dates, remove));

    public Task DeleteCalendarsAsync(IReadOnlyList<CalendarDefinition> definitions) =>
        ChangeAsync(change => new CalendarChanges(change).Delete(definitions));

    public Task SaveZoneAsync(TimeZoneEntry entry) => ChangeAsync(change => new ZoneChanges(change).Save(entry));

    public Task DeleteZoneAsync(string name) => ChangeAsync(change => new ZoneChanges(change).Delete(name));

    public Task SetTrackingAsync(int level) => ChangeAsync(change => AuditLog.SetLevel(change, user, level));

    private Receipt Submit(Sql sql, Submission submission)
    {
        var sent = submission.Event;
        if (sent.Fault() is { } fault) throw new JobsException(fault);

        // The key comes first: the event that it stands for may since have deleted the job.
        var (jobId, id) = SentEvents.Known(sql, sent.Job, submission.Key);
        if (id is null && sent.Job is not null && jobId is null) throw JobsException.UndefinedJob(sent.Job);
        id ??= Inbox.Add(sql, submission, database.WorkChannel) ?? SentEvents.Known(sql, null, submission.Key).SentId;
        return new(id!.Value, sent.Kind is EventKind.StartJob or EventKind.ForceStartJob ? jobId : null);
    }

    /// <summary>One transaction, which an exception from <paramref name="work"/> undoes.</summary>
    public async Task<T> ChangeAsync<T>(Func<LedgerChange, T> work, CancellationToken cancel = default)
    {
        using var ledger = new Ledger(database) { User = user };
        return await ledger.ChangeAsync(work, cancel).ConfigureAwait(false);
    }

    private async Task ChangeAsync(Action<LedgerChange> work)
    {
        using var ledger = new Ledger(database) { User = user };
        await ledger.ChangeAsync(work).ConfigureAwait(false);
    }
}
