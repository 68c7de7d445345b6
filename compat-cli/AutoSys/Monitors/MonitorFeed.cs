using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

/// <summary>An event, and the monitors or reports that track it.</summary>
internal sealed record TrackedEvent(RecordedEvent Event, IReadOnlyList<MonitorDefinition> By);

/// <summary>The events that monitors track, each once and in order, without end. It waits through database outages.</summary>
internal sealed class MonitorFeed(
    Database database, IReadOnlyList<MonitorDefinition> monitors, TimeSpan interval, TextWriter notes)
{
    private const int PositionsPerRead = 1000;

    public IEnumerable<TrackedEvent> After(long cursor)
    {
        while (true)
        {
            using var listener = Caller.RetryWhileUnreachable(0, () => new Listener(database, database.HistoryChannel));
            while (Next(listener, cursor) is var (events, last))
            {
                foreach (var tracked in events) yield return tracked;
                cursor = last;
            }
        }
    }

    /// <summary>Null if the connection broke.</summary>
    private (List<TrackedEvent> Events, long Last)? Next(Listener listener, long cursor)
    {
        try
        {
            long last;
            while ((last = Math.Min(History.LastPosition(listener.Sql), cursor + PositionsPerRead)) == cursor)
                listener.WaitAsync(interval, CancellationToken.None).GetAwaiter().GetResult();
            if (last < cursor)
                notes.WriteLine("monbro: the history is shorter than it was, as after a restore; following from its end");

            var events =
                from monitor in monitors
                from recorded in MonitorQueries.Between(listener.Sql, monitor, cursor, last)
                group monitor by recorded into same
                orderby same.Key.Position
                select new TrackedEvent(same.Key, [.. same]);
            return ([.. events], last);
        }
        catch (Exception fault)
            when (DatabaseFailures.IsTransient(fault) || listener.Sql.Connection.State != System.Data.ConnectionState.Open)
        {
            notes.WriteLine($"monbro: {ErrorText.Describe(fault)}; reconnecting, and no event will be missed");
            return null;
        }
    }
}
