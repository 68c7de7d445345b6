using System.Runtime.InteropServices;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed record PrintedEvent(long Position, List<string> Lines);

/// <summary>
/// Prints each event after a position, once and in order, until it is stopped or its reader has gone. It waits through database
/// outages.
/// </summary>
internal static class EventFeed
{
    public const int EventsPerRead = 1000;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>Polls stdout, since .NET ignores writes to a closed pipe, and an idle instance writes nothing anyway.</summary>
    public static bool ReaderHasGone
    {
        get
        {
            var output = new PollDescriptor { Descriptor = 1 };
            return Poll(ref output, 1, 0) > 0;
        }
    }

    public static Task FollowAsync(
        Database database, long position, Func<Sql, RecordedEvent, string> line, CancellationToken stop) => FollowAsync(
        database, position,
        (sql, after) =>
            History.After(sql, after, EventsPerRead).Select(each => new PrintedEvent(each.Position, [line(sql, each)])),
        stop);

    /// <summary><paramref name="read"/> gives at most <see cref="EventsPerRead"/> events after a position.</summary>
    public static async Task FollowAsync(
        Database database, long position, Func<Sql, long, IEnumerable<PrintedEvent>> read, CancellationToken stop)
    {
        for (var warned = false; !ReaderHasGone; await Task.Delay(Pause, stop))
        {
            try
            {
                using var listener = new Listener(database, database.HistoryChannel);
                for (warned = false; !ReaderHasGone; stop.ThrowIfCancellationRequested())
                {
                    var page = read(listener.Sql, position).ToList();
                    foreach (var printed in page)
                    {
                        printed.Lines.ForEach(Console.WriteLine);
                        position = printed.Position;
                    }
                    await Console.Out.FlushAsync(stop);
                    if (page.Count < EventsPerRead) await listener.WaitAsync(Pause, stop);
                }
                return;
            }
            catch (Exception fault) when (DatabaseFailures.IsTransient(fault))
            {
                if (!warned) await Console.Error.WriteLineAsync($"Waiting for the database: {ErrorText.Describe(fault)}");
                warned = true;
            }
        }
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollDescriptor descriptors, nuint count, int milliseconds);

    /// <summary>A <c>pollfd</c> that asks for nothing, and so reports only errors and hang-ups.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 8)]
    private struct PollDescriptor
    {
        public int Descriptor;
    }
}
