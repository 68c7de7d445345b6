using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store;

/// <summary>One transaction under the instance lock. Whatever the processor changes is stored when it commits.</summary>
internal sealed class LedgerChange(Database database, Sql sql, Estate estate, InstanceRow row, string user)
{
    private bool _settingsChanged;

    public Sql Sql => sql;

    public InstanceRow Row { get; private set; } = row;

    public Processor Processor { get; private set; } = new(estate, row.Settings, database.Instance, row.Now)
    {
        IsSchedulerDown = () => SchedulerLocks.Read(sql).IsEmpty,
    };

    /// <summary>Writes that go out with the next save, in the same round trip.</summary>
    public Batch Writes { get; } = new(sql);

    public ChangeAudit Audit { get; } = new(sql, estate, user, row.Now);

    /// <summary>The workflows whose steps are making this change, and which therefore need no waking.</summary>
    public IReadOnlyList<WorkflowKey> SteppingWorkflows { get; set; } = [];

    public void ChangeSettings(EngineSettings settings)
    {
        var oldZone = Row.Settings.TimeZone;
        var isFirst = !InstanceRow.HasSettings(sql);
        Row = Row with { Settings = settings };
        Processor = new(estate, settings, database.Instance, Row.Now);
        _settingsChanged = true;
        if (settings.TimeZone == oldZone) return;

        // Before the first scheduler, the zone was only a placeholder.
        if (isFirst) Processor.Reschedule(estate.Jobs.All());
        else Processor.ChangeZoneFrom(oldZone);
    }

    public void NotifySchedulers(string message = "") => Writes.Add("select pg_notify($1, $2)", database.WorkChannel, message);

    /// <summary>Writes the changes so far, for queries in this transaction to see.</summary>
    public void Save()
    {
        Audit.Write(Writes);
        var catalogChanged = CatalogWriter.Write(Writes, estate, Row.Now);
        var stateChanged = StateWriter.Write(Writes, estate, Row.Revision + 1);
        CatalogWriter.AnalyzeAfterLargeLoad(Writes, estate);
        HistoryWriter.Write(Writes, estate, Row.LastPosition, Row.Now);
        WorkOrders.Write(Writes, estate);
        BridgeOutbox.Write(Writes, estate, database.BridgeChannel);
        if (WorkflowTable.WakeAffected(Writes, estate, SteppingWorkflows, Row.Now)) NotifySchedulers();
        if (catalogChanged || estate.Events.Count > 0) Writes.Add("select pg_notify($1, '')", database.HistoryChannel);
        if (catalogChanged) Writes.Add("select pg_notify($1, '')", database.CatalogChannel);

        if (catalogChanged || stateChanged || _settingsChanged || estate.Events.Count > 0)
        {
            Row = Row with
            {
                Revision = Row.Revision + 1,
                CatalogRevision = Row.CatalogRevision + (catalogChanged ? 1 : 0),
                LastPosition = Row.LastPosition + estate.Events.Count,
            };
            Writes.Add(
                """
                update instance set revision = $1, catalog_revision = $2, last_position = $3,
                                    last_job_id = $4, last_run = $5, last_turn = $6
                """,
                Row.Revision, Row.CatalogRevision, Row.LastPosition, estate.LastJobId, estate.LastRun, estate.LastSequence);
        }
        if (_settingsChanged) Writes.Add("update instance set settings = $1::jsonb", Json.Write(Row.Settings));
        _settingsChanged = false;
        Writes.Send();
        estate.AcceptChanges();
    }
}
