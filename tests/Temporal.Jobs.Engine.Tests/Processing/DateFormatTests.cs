using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class DateFormatTests
{
    [Theory]
    [InlineData("MM/DD/YYYY", "03/04/2031", "3/4/31")]
    [InlineData("dd.mm.yyyy", "04.03.2031", "4.3.31")]
    [InlineData("YYYY-MM-DD", "2031-03-04", "31-3-4")]
    [InlineData("DD/MM/YY", "04/03/31", "04/03/2031")]
    [InlineData("YYYYMMDD", "20310304", "310304")]
    public void A_format_reads_what_it_writes_and_its_shorter_or_longer_form(string text, string written, string other)
    {
        var (format, date) = (DateFormat.Parse(text)!, new LocalDate(2031, 3, 4));

        Assert.Equal(written, format.Write(date));
        Assert.Equal((date, date), (format.Read(written), format.Read(other)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("MM/DD")]
    [InlineData("MM/MM/YYYY")]
    [InlineData("MM/DD-YYYY")]
    [InlineData("MM/DD/YYY")]
    [InlineData("MM/DD/YYYY hh:mm")]
    public void Anything_else_is_no_format(string text) => Assert.Null(DateFormat.Parse(text));

    [Fact]
    public void A_date_that_the_format_cannot_read_is_not_tried_month_first() => Assert.Throws<FormatException>(
        () => SentEventText.ReadTime("12/24/2031 18:00", DateTimeZone.Utc, default, DateFormat.Parse("DD/MM/YYYY")));
}
