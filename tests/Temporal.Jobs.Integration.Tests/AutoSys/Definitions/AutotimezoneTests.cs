using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Definitions;

public sealed class AutotimezoneTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>
{
    private readonly TestInstance _cli = fixture.Cli;

    [Fact]
    public async Task A_city_is_added_found_in_any_case_and_deleted()
    {
        var found =
            await _cli.DoAsync("autotimezone -c San-Jose US/Pacific -t IST-5:30; autotimezone -q san-j%; autotimezone -q ist-%");

        Assert.Matches(@"(?s)\nSan-Jose +City +US/Pacific\n.*\nIST-5:30 +Zone +IST-5:30\n", found);
        Assert.DoesNotContain(
            "San-Jose", await _cli.DoAsync("autotimezone -d San-Jose; autotimezone -l"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_pattern_lists_the_built_in_entries_that_match()
    {
        var rows = (await _cli.DoAsync("autotimezone -q d%")).Split('\n', StringSplitOptions.RemoveEmptyEntries)[2..];

        Assert.All(rows, row => Assert.StartsWith("D", row, StringComparison.Ordinal));
        Assert.Contains(
            rows, row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["Denver", "City", "America/Denver"]);
    }

    [Fact]
    public async Task Changing_an_entry_moves_the_starts_of_jobs_that_reach_it_and_they_keep_it_from_deletion()
    {
        await _cli.DoAsync("autotimezone -a plant Asia/Tokyo; autotimezone -a works plant");
        await _cli.LoadAsync(
            "insert_job: shift job_type: b date_conditions: 1 days_of_week: all start_times: \"12:00\" timezone: Works");
        Assert.Contains(" 03:00:00 ", await _cli.DoAsync("autorep -J shift -d"), StringComparison.Ordinal);

        Assert.Contains(
            " 06:30:00 ", await _cli.DoAsync("autotimezone -a plant Mumbai; autorep -J shift -d"), StringComparison.Ordinal);
        await _cli.FailsAsync("autotimezone -d plant", "shift uses it");
    }

    [Theory]
    [InlineData("-a lost Atlantis", "'Atlantis' is no zone")]
    [InlineData("-a US/Mountain MST", "standard zone name")]
    [InlineData("-t nonsense", "not a POSIX time zone")]
    [InlineData("-d London", "built-in")]
    public async Task A_change_that_could_not_work_is_refused(string flags, string cause) =>
        await _cli.FailsAsync($"autotimezone {flags}", cause);
}
