using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class SentEventTextTests
{
    private static readonly DateTimeZone Denver = DateTimeZoneProviders.Tzdb["America/Denver"];
    private static readonly Instant Now = Instant.FromUtc(2026, 3, 3, 2, 0);

    [Theory]
    [InlineData("11/09/1997 02:30", "1997-11-09T09:30:00Z")]
    [InlineData("1/2/79  9:05", "2079-01-02T16:05:00Z")]
    [InlineData("01/02/80 09:05:07", "1980-01-02T16:05:07Z")]
    [InlineData("23:00", "2026-03-03T06:00:00Z")]
    [InlineData("2026-07-01 12:00", "2026-07-01T18:00:00Z")]
    [InlineData("2026-07-01T12:00:00+02:00", "2026-07-01T10:00:00Z")]
    [InlineData("03/08/2026 02:30", "2026-03-08T09:30:00Z")]
    public void A_time_is_read_in_the_given_zone_unless_it_names_its_own(string text, string expected) =>
        Assert.Equal(expected, SentEventText.ReadTime(text, Denver, Now).ToString());

    [Theory]
    [InlineData("25/12/2026 10:00")]
    [InlineData("12/25/2026")]
    [InlineData("12/25/2026 24:30")]
    [InlineData("")]
    public void What_is_no_time_is_refused(string text) =>
        Assert.Throws<FormatException>(() => SentEventText.ReadTime(text, Denver, Now));

    [Fact]
    public void Flags_are_read_in_any_case_and_those_that_the_event_does_not_use_are_ignored()
    {
        Assert.Equal([2, -9], SentEventText.Read("killjob", "a", signals: "2, -9").Signals);
        Assert.Equal("b=c", SentEventText.Read("Set_Global", global: "a= b=c ").Value);
        Assert.Null(SentEventText.Read("STARTJOB", "a", status: "SUCCESS").Status);
    }
}
