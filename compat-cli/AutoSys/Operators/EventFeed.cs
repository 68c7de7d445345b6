using System.Runtime.InteropServices;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>
/// Prints each event after a position, once and in order, until it is stopped or its reader has gone. It waits through database
/// outages.
/// </summary>
internal static class EventFeed
{
    private const int EventsPerRead = 1000;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>Polls stdout, since .NET ignores writes to a closed pipe, and an idle instance writes nothing anyway.</summary>
    private static bool ReaderHasGone
    {
        get
        {
            var output = new PollDescriptor { Descriptor = 1 };
            return Poll(ref output, 1, 0) > 0;
        }
    }

    public static async Task FollowAsync(
        Database database, long position, Func<Sql, RecordedEvent, string> line, CancellationToken stop)
    {
        for (var warned = false; !ReaderHasGone; await Task.Delay(Pause, stop))
        {
            try
            {
                using var listener = new Listener(database, database.HistoryChannel);
                for (warned = false; !ReaderHasGone; stop.ThrowIfCancellationRequested())
                {
                    var page = History.After(listener.Sql, position, EventsPerRead);
                    foreach (var recorded in page)
                    {
                        Console.WriteLine(line(listener.Sql, recorded));
                        position = recorded.Position;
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
