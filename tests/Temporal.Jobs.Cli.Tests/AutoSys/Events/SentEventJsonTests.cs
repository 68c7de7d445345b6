using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Cli.Tests.AutoSys.Events;

public sealed class SentEventJsonTests
{
    [Fact]
    public void The_quick_writer_gives_the_stored_format_of_every_property()
    {
        var bare = new SentEvent(EventKind.StopDemon);
        var full = new SentEvent(EventKind.ChangeStatus)
        {
            Job = "a",
            Status = JobStatus.Failure,
            Alarm = Alarm.Chase,
            Comment = "\"é\" <\\> \ud800 \0",
            QueuePriority = 0,
            Signals = [2, -9],
            Global = "g",
            Value = "",
            Machine = "m1",
            DeletesStatistics = true,
            StopsPrimary = false,
        };

        Assert.All(
            typeof(SentEvent).GetProperties(),
            property => Assert.NotEqual(property.GetValue(bare), property.GetValue(full)));
        Assert.All([bare, full], sent => Assert.Equal(Json.Write(sent), SentEventJson.Write(sent)));
    }
}
