using NodaTime;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Audit;

/// <summary>Records who made one transaction's changes to definitions, as part of that transaction.</summary>
internal sealed class ChangeAudit(Sql sql, Estate estate, string user, Instant now)
{
    private const int WholeDefinitions = 2;

    private readonly Lazy<int> _level = new(() => AuditLog.Level(sql));
    private readonly List<AuditEntry> _entries = [];
    private readonly HashSet<string> _deletedByName = [];

    /// <summary>Records the statements that took effect, and returns the same results.</summary>
    public IReadOnlyList<StatementResult> Record(IReadOnlyList<StatementResult> results)
    {
        if (_level.Value > 0)
            _entries.AddRange(results.Where(result => !result.IsRefused).Select(result => EntryOf(result.Statement)));
        return results;
    }

    /// <summary>
    /// Adds the entries to the batch. Calendar changes and deletions are read from the estate, which shows them whatever caused
    /// them.
    /// </summary>
    public void Write(Batch batch)
    {
        NoteCalendars("calendar", estate.Calendars);
        NoteCalendars("cycle", estate.Cycles);
        if (estate.Jobs.Removed.Count > 0) WriteDeletions(batch);

        // The job table's defaults and its trigger read this, to say who created or last changed each job.
        if (estate.Jobs.Redefined.Count > 0) batch.Add("select set_config('tjobs.user', $1, true)", user);
        AuditLog.Add(batch, _entries);
        _entries.Clear();
        _deletedByName.Clear();
    }

    private static AuditType TypeOf(string subcommand) => subcommand switch
    {
        "override_job" => AuditType.Override,
        _ => subcommand[(subcommand.IndexOf('_', StringComparison.Ordinal) + 1)..] switch
        {
            "job" or "box" or "blob" => AuditType.Job,
            "monbro" => AuditType.Monitor,
            _ => AuditType.Machine,
        },
    };

    /// <summary>Reporting users read these lines, so an agent's or a manager's key is left out.</summary>
    private static AuditLine LineOf(AttributeValue attribute, bool isEdit = false) => new(
        attribute.Name,
        attribute.Name.Contains("key_to_", StringComparison.Ordinal) ? "(not kept)"
        : attribute.Name == "blob_input" ? $"({BlobText.ContentOf(attribute.Value).Length} bytes)"
        : attribute.Value,
        isEdit);

    private AuditEntry EntryOf(JilStatement statement)
    {
        var type = TypeOf(statement.Subcommand);
        if (statement.Subcommand is "delete_job" or "delete_box") _deletedByName.Add(statement.Name);
        var job = type is AuditType.Job or AuditType.Override ? statement.Name : null;
        return new(now, user, type, job, [new(statement.Subcommand, statement.Name), .. Detail(statement)]);
    }

    private IEnumerable<AuditLine> Detail(JilStatement statement)
    {
        var given = AttributeSet.Of(statement.Pairs).Values;
        if (_level.Value < WholeDefinitions)
            return statement.Subcommand.StartsWith("insert_", StringComparison.Ordinal)
                ? []
                : given.Select(attribute => LineOf(attribute));

        var whole = statement.Subcommand is "update_job" or "override_job"
            ? estate.Jobs[statement.Name]?.Saved.Attributes.Values
            : null;
        return (whole ?? []).ExceptBy(given.Select(attribute => attribute.Name), attribute => attribute.Name)
            .Select(attribute => LineOf(attribute))
            .Concat(given.Select(attribute => LineOf(attribute, isEdit: true)));
    }

    private void NoteCalendars<T>(string noun, TrackedCache<T> shelf) where T : class
    {
        foreach (var (name, value) in shelf.Changes.Where(_ => _level.Value > 0))
            _entries.Add(new(now, user, AuditType.Calendar, null, [new($"{(value is null ? "delete" : "save")}_{noun}", name)]));
    }

    private void WriteDeletions(Batch batch)
    {
        var senders = SendersOfDeletions();
        var deletions = new List<(Job Job, string User)>();

        // A box is removed after its members, whose deletion is attributed to the user who deleted the box.
        var userByName = new Dictionary<string, string>();
        foreach (var job in Enumerable.Reverse(estate.Jobs.Removed))
        {
            var deleter = senders.GetValueOrDefault(job.Id) ?? userByName.GetValueOrDefault(job.Saved.BoxName ?? "") ?? user;
            deletions.Add((job, userByName[job.Name] = deleter));
        }

        batch.Insert(
            "job_deletion",
            deletions.Select(each => new { JobId = each.Job.Id, JobName = each.Job.Name, At = now, ByUser = each.User }));
        _entries.AddRange(deletions
            .Where(each => _level.Value > 0 && !_deletedByName.Contains(each.Job.Name))
            .Select(each => new AuditEntry(now, each.User, AuditType.Job, each.Job.Name, [new("delete_job", each.Job.Name)])));
    }

    private Dictionary<long, string> SendersOfDeletions()
    {
        var lines = estate.Events.FindAll(line => line is { Kind: EventKind.DeleteJob, JobId: not null, SentId: not null });
        return sql.Query(
                "select job_id, sender from unnest($1, $2) as line (job_id, id) join sent_event using (id)",
                row => (Job: row.GetInt64(0), Sender: row.GetString(1)),
                lines.Select(line => line.JobId!.Value).ToArray(), lines.Select(line => line.SentId!.Value).ToArray())
            .DistinctBy(each => each.Job).ToDictionary();
    }
}
