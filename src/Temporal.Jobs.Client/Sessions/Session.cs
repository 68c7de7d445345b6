using NodaTime;
using Temporal.Jobs.Client.Requests;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client.Sessions;

/// <summary><see cref="UndefinedJobs"/> are the jobs that the statement's conditions name and that are not defined.</summary>
internal sealed record LoadedStatement(StatementResult Result, IReadOnlyList<string> UndefinedJobs);

/// <summary>An event to send. By default it is due at once, and has its kind's priority.</summary>
internal sealed record OutgoingEvent(string Key, SentEvent Event, Instant? At, int? Priority);

/// <summary>
/// One user's access to an instance. <see cref="JobsClient"/>, the commands and the console all work through it.
/// </summary>
internal sealed class Session(Database database, string user)
{
    /// <summary>SET_GLOBAL has the highest priority, so that it is applied before the starts that may read the global.</summary>
    private const int GlobalPriority = 1;

    private Sender? _sender;

    /// <summary>Whoever runs this process, as <c>user@host</c>.</summary>
    public static string CurrentUser => $"{Environment.UserName}@{Environment.MachineName}";

    public Database Database => database;

    /// <summary>See <see cref="LoadOptions.NewJobStatus"/>.</summary>
    public JobStatus? NewJobStatus { get; set; }

    /// <summary>
    /// Set when the owner's credentials are used on another's behalf: by a scheduler for a job, or by a console for its user.
    /// </summary>
    public SenderKind? ImpersonatedVia { get; init; }

    /// <summary>How long a login waits for a scheduler to take its request.</summary>
    public TimeSpan RequestTimeout { get; init; } = RequestQueue.Timeout;

    public Sender Sender => _sender ??= ImpersonatedVia is { } kind
        ? new(user, kind)
        : database.Use(LoginFunctions.SenderOf) ?? new(user, SenderKind.Administrator);

    /// <summary>Runs one query.</summary>
    public T Query<T>(Func<Sql, T> query) => database.Use(query);

    /// <summary>Runs several queries on one snapshot.</summary>
    public T Read<T>(Func<Sql, T> queries) => database.Read(queries);

    /// <summary>Stores all of the events or none. One whose key was sent before is not stored again.</summary>
    public List<Receipt> Send(IReadOnlyList<(string Key, SentEvent Event)> events, Instant? at = null, int? priority = null) =>
        Send(events.Select(each => new OutgoingEvent(each.Key, each.Event, at, priority)).ToList());

    public List<Receipt> Send(List<OutgoingEvent> events)
    {
        var sender = Sender;
        return database.Use(sql =>
        {
            var submissions = events.ConvertAll(each => new Submission(each.Key, sender.Name, each.Event)
            {
                Door = sender.Door,
                At = each.At is { } time ? Instant.Max(time, NodaConstants.UnixEpoch) : null,
                Priority =
                    each.Priority ?? (each.Event.Kind == EventKind.SetGlobal ? GlobalPriority : Submission.DefaultPriority),
            });
            CheckFirst(sql, submissions);
            using var transaction = events.Count > 1 ? sql.Connection.BeginTransaction() : null;
            var receipts = submissions.ConvertAll(submission => Submit(sql, submission));
            transaction?.Commit();
            return receipts;
        });
    }

    /// <summary>
    /// Cancels the future events that match every field set in one of <paramref name="like"/>, and returns their number.
    /// </summary>
    public int Cancel(IReadOnlyList<SentEvent> like, Instant? at)
    {
        // Fail here if the instance does not exist. A change would create it, even under a mistyped name.
        Query(History.LastPosition);
        return ChangeAsync(new Cancellation(like, at)).GetAwaiter().GetResult().Count;
    }

    public async Task<List<LoadedStatement>> LoadAsync(
        IReadOnlyList<JilStatement> statements, bool verifyReferences, CancellationToken cancel = default)
    {
        var change = new DefinitionChange
        {
            Statements = statements,
            VerifyReferences = verifyReferences,
            NewJobStatus = NewJobStatus,
        };
        var answer = await ChangeAsync(change, cancel).ConfigureAwait(false);
        return [.. statements.Zip(answer.Outcomes, (statement, outcome) =>
        {
            var result = new StatementResult(statement);
            result.Add(outcome.Problems);
            return new LoadedStatement(result, outcome.UndefinedJobs);
        })];
    }

    /// <summary>Says what <see cref="LoadAsync"/> would refuse, but for lack of permission. It saves and locks nothing.</summary>
    public List<LoadedStatement> CheckSyntax(IReadOnlyList<JilStatement> statements) => Ledger.Inspect(
        database,
        (processor, _) => processor.Load(statements, new() { User = user, VerifyReferences = false })
            .Select(result => new LoadedStatement(result, [])).ToList());

    /// <summary>Plans a change from the current definitions and applies it. No other change can come in between.</summary>
    public Task<RequestResult> PlanAndApplyAsync(Func<Processor, Sql, DefinitionChange> plan) => Sender.Door == SenderKind.Login
        ? ChangeAsync(Ledger.Inspect(
            database, (processor, sql, instance) => plan(processor, sql) with { PlannedAt = instance.CatalogRevision }))
        : CheckedAsync(new ChangeRequestHandler(database).CarryOutAsync(
            Sender, change => plan(change.Processor, change.Sql), null, default));

    public async Task<T> ImportStateAsync<T>(Func<Processor, T> import)
    {
        if (Sender.Door == SenderKind.Login) throw new JobsException("importing state needs the database owner's credentials");
        var result = default(T);
        await ChangeAsync(new StateChange(processor => result = import(processor))).ConfigureAwait(false);
        return result!;
    }

    /// <summary>Saves calendars, and returns any warnings.</summary>
    public async Task<IReadOnlyList<string>> SaveCalendarsAsync(IReadOnlyList<CalendarDefinition> definitions) =>
        (await ChangeAsync(new DefinitionChange { SavedCalendars = definitions }).ConfigureAwait(false)).Warnings;

    public Task ChangeDatesAsync(string calendar, IReadOnlyList<LocalDateTime> dates, bool remove) =>
        ChangeAsync(new DatesChange(calendar, [.. dates.Select(date => date.ToDateTimeUnspecified())], remove));

    public Task DeleteCalendarsAsync(IReadOnlyList<CalendarDefinition> definitions) =>
        ChangeAsync(new DefinitionChange { DeletedCalendars = definitions });

    public Task SaveZoneAsync(TimeZoneEntry entry) => ChangeAsync(new TimeZoneEntryChange(entry.Name, entry));

    public Task DeleteZoneAsync(string name) => ChangeAsync(new TimeZoneEntryChange(name, null));

    public Task SetTrackingAsync(int level) => ChangeAsync(new TrackingChange(level));

    public Task<RequestResult> ChangeAsync(ChangeRequest request, CancellationToken cancel = default) => CheckedAsync(
        Sender.Door == SenderKind.Login
            ? AskSchedulerAsync(request, cancel)
            : new ChangeRequestHandler(database).CarryOutAsync(Sender, _ => request, null, cancel));

    private static async Task<RequestResult> CheckedAsync(Task<RequestResult> pending)
    {
        var answer = await pending.ConfigureAwait(false);
        return answer.Error is { } error ? throw new JobsException(error) { IsRefusal = answer.Refusals.Count > 0 } : answer;
    }

    private async Task<RequestResult> AskSchedulerAsync(ChangeRequest request, CancellationToken cancel) =>
        await LoginFunctions.AskAsync(database, Json.Write(request), RequestTimeout, cancel).ConfigureAwait(false) is { } answer
            ? Json.Read<RequestResult>(answer)
            : throw new JobsException("nothing was changed: a login's change needs a scheduler, and none took it in time");

    /// <summary>Gives the sender an early error. The check that counts is the scheduler's, when each event comes due.</summary>
    private void CheckFirst(Sql sql, IEnumerable<Submission> submissions)
    {
        var policy = AccessTable.PolicyToSend(sql, Sender);
        foreach (var submission in submissions)
        {
            var (key, _, sent) = submission;
            if (submission.ValidationError() is { } fault) throw new JobsException(fault);
            if (policy.WhyCannotSend(sent) is not { } refusal || SentEvents.Known(sql, null, key).SentId is not null) continue;
            if (Sender.Door == SenderKind.Login) LoginFunctions.RecordRefusal(sql, sent.Job, refusal);
            else AccessTable.RecordRefusal(sql, Sender, sent.Job, refusal);
            throw new JobsException(refusal)
            {
                IsRefusal = true,
                Numbered = sent.Job is null ? null : Messages.NoPermission(Sender.Name, sent.Job),
            };
        }
    }

    private Receipt Submit(Sql sql, Submission submission)
    {
        // A known key skips the checks, since the event that was sent with it may have deleted the job.
        var sent = submission.Event;
        var (jobId, id) = SentEvents.Known(sql, sent.Job, submission.Key);
        if (id is null && sent.Job is not null && jobId is null) throw JobsException.UndefinedJob(sent.Job);
        if (id is null && jobId is { } job
            && AutoSysJobs.WhyCannotSend(sent.Kind, sent.Job!, BridgeTable.SideOf(sql, job)) is { } elsewhere)
            throw new JobsException(elsewhere);
        if (id is null && EventTable.Find(sent.Kind)!.Uses(EventArguments.Machine)
            && MachineQueries.WhyNotReal(sql, sent.Machine!) is { } mistake)
        {
            var isDefined = Catalog.Machines(sql, new(sent.Machine!))
                .Exists(machine => machine.Name.Equals(sent.Machine, StringComparison.OrdinalIgnoreCase));
            throw new JobsException(mistake)
            {
                Numbered = isDefined ? Messages.VirtualMachine(sent.Machine!) : Messages.NoSuchMachine(sent.Machine!),
            };
        }
        id ??= submission.Door == SenderKind.Login
            ? LoginFunctions.Send(sql, submission)
            : Inbox.Add(sql, submission, database.WorkChannel);
        id ??= SentEvents.Known(sql, null, submission.Key).SentId;
        return new(id!.Value, sent.Kind is EventKind.StartJob or EventKind.ForceStartJob ? jobId : null);
    }
}
