using Temporal.Jobs.Agent.JobTypes.FileWatcher;

namespace Temporal.Jobs.Agent.Tests;

public sealed class AnswerPacerTests
{
    [Fact]
    public void Two_hundred_watchers_answer_at_once_and_the_rest_at_a_hundred_a_second()
    {
        var pacer = new AnswerPacer();

        var waits = Enumerable.Range(0, 300).Select(_ => pacer.ReserveSlot(0).TotalMilliseconds).ToList();

        Assert.Equal((0, 10, 1000), (waits[199], waits[200], waits[299]));
        Assert.Equal(TimeSpan.Zero, pacer.ReserveSlot(2000));
    }
}
