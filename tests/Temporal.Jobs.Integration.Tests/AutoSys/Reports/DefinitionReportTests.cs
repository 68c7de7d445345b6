using System.Text.Json;
using Temporal.Jobs.Cli.AutoSys.Events;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Reports;

public sealed class DefinitionReportTests(DefinitionReportTests.Estate fixture) : IClassFixture<DefinitionReportTests.Estate>
{
    private const string LongName = "a_name_that_is_too_long_for_the_narrow_layout";

    private readonly TestInstance _cli = fixture.Cli;

    [Theory]
    [InlineData("-J Box3 -s -L 2", "Box3, Box2,  Box1")]
    [InlineData("-J Box3 -L0", "Box3")]
    [InlineData("-J ALL -L 0", $"Box3,mon_box,monXbox,{LongName}")]
    [InlineData("-j Box%", "Box3, Box2,  Box1,   leaf")]
    [InlineData("-J Box% -L 0", "Box3,Box2,Box1")]
    [InlineData("-J mon_box", "mon_box")]
    [InlineData("-J mon_bo_", "mon_box,monXbox")]
    [InlineData("-B ops -w", "leaf")]
    public async Task Jobs_are_chosen_by_name_pattern_level_and_group(string flags, string expected) => Assert.Equal(
        expected,
        string.Join(',', (await _cli.DoAsync($"autorep {flags}")).Split('\n')[3..^1].Select(row => row[..64].TrimEnd())));

    [Fact]
    public async Task An_export_loads_into_an_empty_instance_and_exports_the_same()
    {
        const string Export = "autorep -M ALL -q; autorep -V ALL -q; autorep -X ALL -q; autorep -J ALL -q";
        var first = await _cli.DoAsync($"({Export}) > dump_file; cat dump_file");

        var second = await _cli.DoAsync($"export AUTOSERV=COPY; jil -q < dump_file; {Export}");

        Assert.Equal(first, second);
        Assert.All(["insert_machine: london", "insert_resource: licences", "insert_xinst: PRD", "override_job: leaf"],
            statement => Assert.Contains(statement, first, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Machines_and_resources_are_listed_with_their_limits()
    {
        Assert.Matches(
            @"\nberlin +90 +0 +0.90 +NT +Missing\nlondon +100 +0 +1.00 +Unix +Missing\nv_france .*\n"
                + @"v_france.paris +75 +0 +1.00 +Unix +Missing\n$",
            await _cli.DoAsync("autorep -M ALL"));
        using var json = JsonDocument.Parse(await _cli.DoAsync("autorep -V licences --format json"));
        Assert.Equal(3, json.RootElement[0].GetProperty("available").GetInt32());
    }

    [Fact]
    public async Task The_narrow_layout_cuts_a_long_name_unless_it_is_asked_not_to()
    {
        const string Narrow =
            "mkdir -p narrow; echo ReportLayout=4.5 > narrow/config; export TJOBS_HOME=narrow; autorep -J a_name%";

        Assert.Equal(
            [
                "",
                "Job Name                     Last Start        Last End          ST Run     Pri/Xit",
                "____________________________ _________________ _________________ __ _______ _______",
                "a_name_that_is_too_long_for_ -----             -----             IN 0/0     ",
                "",
            ],
            (await _cli.DoAsync(Narrow)).Split('\n'));
        Assert.Contains(LongName, await _cli.DoAsync($"{Narrow} -w"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Another_database_is_named_by_its_url() => Assert.Contains(
        "mon_box", await _cli.DoAsync("url=$TJOBS_DATABASE; unset TJOBS_DATABASE; autorep -J mon_box -D \"$url\""),
        StringComparison.Ordinal);

    [Fact]
    public async Task The_commands_can_run_for_someone_else_and_only_on_the_database_given()
    {
        using var database = Database.Open(fixture.Live.Server.Url, _cli.Name);
        using var output = new StringWriter();
        var caller = new Caller("ann@far", output, TextWriter.Null) { Database = database };

        new AutostatusCommand(caller).Parse("-J leaf").Invoke();
        new SendeventCommand(caller).Parse("-E COMMENT -C hello").Invoke();

        Assert.Equal("INACTIVE\n", output.ToString());
        Assert.Equal("ann@far", await fixture.Live.Server.ScalarAsync($"select sender from {database.Schema}.sent_event"));
        Assert.Throws<CommandException>(
            () => new AutostatusCommand(caller).Parse("-J leaf -S PRD").Invoke(new() { EnableDefaultExceptionHandler = false }));
    }

    [Theory]
    [InlineData("autorep", "say what to report on")]
    [InlineData("autorep -J nobody", "no job matches -J 'nobody'")]
    [InlineData("autorep -M nowhere", "no machine matches")]
    [InlineData("autorep -J ALL -q -r 1", "-r goes only with")]
    [InlineData("autorep -J mon_box -o 0", "no override")]
    [InlineData("autorep -J ALL -D AUTOSYSDB:autosys", "no meaning here")]
    [InlineData("autostatus", "either a job")]
    public async Task A_mistake_is_one_line(string command, string cause) =>
        await _cli.FailsAsync(command, cause);

    public sealed class Estate : InstanceFixture
    {
        public override async Task InitializeAsync()
        {
            await base.InitializeAsync();
            await Cli.LoadAsync($"""
                insert_job: Box3 job_type: b
                insert_job: mon_box job_type: b
                insert_job: Box2 job_type: b box_name: Box3
                insert_job: Box1 job_type: b box_name: Box2
                insert_job: leaf box_name: Box1 machine: london group: ops
                command: echo "a: b" | tr a\: b > /dev/null
                override_job: leaf n_retrys: 2
                insert_job: monXbox job_type: b
                insert_job: {LongName} job_type: b
                insert_machine: london max_load: 100
                insert_machine: berlin type: n max_load: 90 factor: 0.9
                insert_machine: v_france machine: paris max_load: 75
                insert_resource: licences res_type: R amount: 3
                insert_xinst: PRD xtype: a xmachine: far
                """);
        }
    }
}
