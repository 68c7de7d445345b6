using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

/// <summary>The harness begins at 09:00 UTC, which is 18:00 in Tokyo and 04:00 in New York.</summary>
public sealed class ZoneChangeTests
{
    [Fact]
    public void A_start_that_is_due_survives_the_change_and_the_next_is_in_the_new_zone()
    {
        var harness = Daily("10:00");
        var processor = Change(harness, "Asia/Tokyo", at: "10:05");
        while (processor.FireTimerDueBy(processor.Now)) harness.AnswerProbes();

        Assert.Equal(1, harness.StartsOf("pay"));
        Assert.Equal(Simulated.Utc("2026-03-03 01:00"), harness["pay"].NextStart);
        Assert.DoesNotContain(harness.Events, line => line.Kind == EventKind.Alarm);
    }

    [Theory]
    [InlineData("10:00", "Asia/Tokyo", "skips its start time 2026-03-02 10:00:00")]
    [InlineData("08:00", "America/New_York", "brings the start time 2026-03-02 08:00:00 round again")]
    [InlineData("20:00", "Asia/Tokyo", null)]
    public void A_run_that_the_change_skips_or_repeats_is_named(string time, string zone, string? effect)
    {
        var harness = Daily(time);
        Change(harness, zone, at: "09:00");

        Assert.Contains(harness.Events, line => line.Text == $"The instance's time zone has changed from UTC to {zone}.");
        Assert.Equal(
            effect is not null,
            harness.Events.Exists(line => line is { Kind: EventKind.Alarm, Text: { } text } && text.Contains("pay")));
        if (effect is not null) Assert.Contains(effect, Assert.Single(harness.Events, line => line.Job == "pay").Text);
    }

    private static ProcessorHarness Daily(string time) =>
        new($"job: pay; date_conditions: 1; days_of_week: all; start_times: \"{time}\"");

    private static Processor Change(ProcessorHarness harness, string zone, string at)
    {
        harness.Processor.Now = ProcessorHarness.At(at);
        var processor = new Processor(harness.Processor.Estate, new() { TimeZone = zone }, "ACE", ProcessorHarness.At(at));
        processor.ChangeZoneFrom("UTC");
        return processor;
    }
}
