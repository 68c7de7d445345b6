using Moq;
using Temporal.Jobs.Client;
using Temporal.Jobs.Jil;

namespace Example.Tests;

public sealed class FollowUpTests
{
    private readonly Mock<IJobsClient> _jobs = new(MockBehavior.Strict);

    [Theory]
    [InlineData(Status.Success, true)]
    [InlineData(Status.Failure, false)]
    public async Task It_starts_the_job_and_reports_how_that_run_ended(Status status, bool succeeds)
    {
        var receipt = new Receipt(7);
        LoadGives(new LoadResult(1, []));
        _jobs.Setup(jobs => jobs.SendAsync(
                It.Is<EventRequest>(sent => sent.Type == EventType.StartJob && sent.Job == "pay"), default))
            .ReturnsAsync(receipt);
        _jobs.Setup(jobs => jobs.WaitAsync(receipt, default)).ReturnsAsync(new JobRun("pay", status));
        using var output = new StringWriter();

        Assert.Equal(succeeds, await new FollowUp(_jobs.Object, output).RunAsync("pay"));
        Assert.Equal($"pay ended in {status}", output.ToString().Trim());
    }

    [Fact]
    public async Task It_starts_nothing_if_its_definition_is_refused()
    {
        LoadGives(new LoadResult(0, [new Problem(Severity.Error, new("jil", 1, 1), "exists", "after_pay exists already")]));
        using var output = new StringWriter();

        Assert.False(await new FollowUp(_jobs.Object, output).RunAsync("pay"));
        Assert.Contains("after_pay exists already", output.ToString());
        _jobs.Verify(jobs => jobs.SendAsync(It.IsAny<EventRequest>(), default), Times.Never);
    }

    private void LoadGives(LoadResult result) =>
        _jobs.Setup(jobs => jobs.LoadAsync(It.Is<string>(jil => jil.Contains("s(pay)")), "jil", default)).ReturnsAsync(result);
}
