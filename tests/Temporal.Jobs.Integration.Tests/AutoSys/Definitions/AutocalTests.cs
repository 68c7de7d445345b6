using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Definitions;

public sealed class AutocalTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>
{
    private readonly TestInstance _cli = fixture.Cli;

    private const string Holidays = "calendar: hols\n12/25/2076 00:00\n\n";
    private const string Halves = "cycle: halves\nstart_date: 01/01/2076\nend_date: 06/30/2076\n\n";
    private const string MonthEnd = "extended_calendar: month_end\nworkday: mo,tu,we,th,fr\nnon_workday:\nholiday:\n"
        + "holcal: hols\ncyccal:\nadjust: 0\ncondition: EOMWORK\n\n";

    [Fact]
    public async Task What_is_imported_is_exported_by_kind_and_stays_while_another_calendar_uses_it()
    {
        _cli.WriteFile("in.txt", MonthEnd + Holidays + Halves);

        Assert.Equal("Imported 2 calendars and 1 cycle.\n", await _cli.DoAsync("autocal_asc -I in.txt"));
        Assert.Equal(
            Holidays + Halves + MonthEnd, await _cli.DoAsync("autocal_asc -s hols -e ALL -c h% -E out.txt; cat out.txt"));
        Assert.InRange((await _cli.DoAsync(@"printf 'month_end\nP\n' | autocal_asc")).Split(" 00:00\n").Length - 1, 11, 13);
        await _cli.FailsAsync("autocal_asc --delete -s hols", "month_end uses it");
        await _cli.DoAsync("autocal_asc --delete -s hols -e month_end");
        (await _cli.TryAsync("autocal_asc -s hols")).FailedInOneLine();
    }

    [Fact]
    public async Task The_dialogue_adds_deletes_and_prints_dates_and_a_job_follows_them()
    {
        await _cli.LoadAsync("insert_job: payday job_type: b date_conditions: 1 run_calendar: pay");

        var printed = await _cli.DoAsync(
            @"printf 'pay\nA\n01/15/79\n02/15/2079 09:30\n03/15/80\n\npay\nd\n01/15/2079\n\npay\nP\n' | autocal_asc");

        Assert.Equal("calendar: pay\n03/15/1980 00:00\n02/15/2079 09:30\n\n", printed);
        Assert.Contains("02/15/2079 09:30:00    0  UP", await _cli.DoAsync("autorep -J payday -d"), StringComparison.Ordinal);
        await _cli.FailsAsync("autocal_asc --delete -s pay", "payday uses it");
    }

    [Fact]
    public async Task A_calendar_outlives_its_last_date() => Assert.Equal(
        "calendar: once\n\n",
        await _cli.DoAsync(@"printf 'once\nA\n01/01/2079\n\n\nonce\nD\n01/01/2079\n' | autocal_asc; autocal_asc -s once"));

    [Fact]
    public async Task A_bad_date_is_refused_with_its_line_and_the_good_ones_are_kept()
    {
        var result = await _cli.TryAsync(@"printf 'mixed\nA\n02/30/2079\n03/01/2079\n' | autocal_asc");

        Assert.StartsWith("<stdin>:3: error: '02/30/2079' does not exist", result.FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal("calendar: mixed\n03/01/2079 00:00\n\n", await _cli.DoAsync("autocal_asc -s mixed"));
    }
}
