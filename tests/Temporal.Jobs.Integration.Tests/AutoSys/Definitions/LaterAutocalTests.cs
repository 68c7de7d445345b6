using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.ReportText;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Definitions;

public sealed class LaterAutocalTests : InstanceFixture
{
    [Fact]
    public async Task An_import_replaces_only_by_force_and_calendars_are_listed_and_deleted_by_their_exact_names()
    {
        await Live.Ledger.ChangeAsync(change => change.ChangeSettings(new() { Release = AutoSysRelease.R12 }));
        Cli.WriteFile("first", "calendar: pay-day\n2079/03/04\nextended_calendar: eve\ncondition: DEC#24\n");
        Cli.WriteFile("second", "calendar: pay-day\ndescription: Wages\n05/06/2079\ncalendar: other\n01/01/2079\n");

        var first = await Cli.TryAsync("autocal_asc -I first -f yyyy/mm/dd");
        Assert.Equal("Imported 2 calendars.\n", first.Succeeded());
        Assert.Matches(@"^The next dates of eve: (\d{4}/12/24(, |\n)){6}$", first.Stderr);

        var second = await Cli.TryAsync("autocal_asc -I second");
        Assert.Equal((1, "Imported 1 calendar.\n"), (second.ExitCode, second.Stdout));
        Assert.StartsWith("CAUAJM_E_10601 Cannot insert calendar pay-day", second.Stderr, StringComparison.Ordinal);
        Assert.Equal("calendar: pay-day\n04.03.2079 00:00\n\n", await Cli.DoAsync("autocal_asc -E - -s pay-day -f DD.MM.YYYY"));

        await Cli.FailsAsync("autocal_asc -D -s pay_day", "CAUAJM_E_50308");
        Assert.Equal(
            ["Imported 2 calendars.", "Deleted 1 calendar.", "Calendar Name Type Description", "pay-day Standard Wages"],
            Lines(await Cli.DoAsync("autocal_asc -I second -F; autocal_asc -D -s other; autocal_asc -ls")));
    }

    [Fact]
    public async Task The_menu_creates_and_changes_each_kind_and_a_script_stops_at_its_first_mistake()
    {
        string[] answers =
        [
            "1", "1", "hols", "12/25/2079", "", "7", "hols", "\"Days off\"", "9",
            "2", "1", "terms", "01/01/2079", "03/31/2079", "04/01/2079", "06/30/2079", "",
            "4", "terms", "01/01/79", "03/31/79", "", "9",
            "3", "1", "start", "", "W", "", "hols", "terms", "", "CYCL#1", "2", "start", "", "-", "", "", "", "2", "",
            "3", "missing", "3", "start", "0",
        ];

        var result = await Cli.PipeAsync(string.Join('\n', answers), "autocal_asc");

        Assert.Equal(1, result.ExitCode);
        Assert.EndsWith("error: the extended calendar 'missing' is not defined\n", result.Stderr, StringComparison.Ordinal);
        Assert.Equal(
            "calendar: hols\ndescription: Days off\n12/25/2079 00:00\n\n"
                + "cycle: terms\nstart_date: 04/01/2079\nend_date: 06/30/2079\n\n"
                + "extended_calendar: start\nworkday: mo,tu,we,th,fr\nnon_workday:\nholiday:\nholcal: hols\ncyccal: terms\n"
                + "adjust: 2\ncondition: CYCL#1\n\n",
            await Cli.DoAsync("autocal_asc -E -"));
    }
}
