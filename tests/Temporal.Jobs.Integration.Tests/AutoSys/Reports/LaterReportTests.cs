using Temporal.Jobs.Integration.Tests.Upgrades;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Reports;

/// <summary>The reports under release 12. Each test defines only names that the others do not ask for.</summary>
public sealed class LaterReportTests(LaterRecordedEstate estate) : IClassFixture<LaterRecordedEstate>
{
    [Theory]
    [InlineData("autorep -J no_such_job", "CAUAJM_E_50027 Invalid Job Name: no_such_job")]
    [InlineData("autorep -Q absent", "CAUAJM_E_50027 Invalid Job Name: absent")]
    [InlineData("autorep -M absent", "CAUAJM_E_50111 Invalid Machine Name: absent")]
    [InlineData("autorep -V absent", "CAUAJM_E_50113 Invalid Resource Name: absent")]
    [InlineData("autorep -G absent", "CAUAJM_E_50005 Invalid Global Variable Name: absent")]
    [InlineData("autorep -X ABC", "CAUAJM_E_50411 Invalid External Instance Name: ABC")]
    [InlineData("autorep -B absent", "CAUAJM_E_50088 Invalid Group Name: absent")]
    [InlineData("autorep -z absent", "CAUAJM_E_50088 Invalid Glob Name: absent")]
    [InlineData("autorep -J nightly -B books", "CAUAJM_E_50002 Cannot specify both -J and -B options.")]
    [InlineData("autorep -M pool -p", "CAUAJM_E_50114 This option is applicable only for real machines.")]
    [InlineData("autostatus -J he_d", "CAUAJM_E_50004 Invalid job/box name: he_d")]
    [InlineData("autostatus -G absent", "CAUAJM_E_50005 Invalid Global Variable Name: absent")]
    [InlineData(
        "autorep -j twice -w -r -2",
        "CAUAJM_E_10323 Failed to retrieve details for job <twice>. The run number specified is invalid.")]
    public void A_missing_name_is_a_numbered_error_on_stderr(string line, string message) =>
        Assert.Equal(new(1, "", $"{message}\n"), estate.Run(line));

    [Theory]
    [InlineData("-J absent%")]
    [InlineData("-J absent? -r -1")]
    [InlineData("-B absent*")]
    [InlineData("-M absent%")]
    [InlineData("-G absent%")]
    [InlineData("-V absent%")]
    [InlineData("-Q absent%")]
    public void A_pattern_may_match_nothing(string flags) => Assert.Empty(estate.Rows($"autorep {flags}"));

    [Theory]
    [InlineData("-J nightly -L", "-J nightly")]
    [InlineData("-L -J nightly", "-J nightly")]
    [InlineData("-j twice -w -d 7", "-J twice -d")]
    [InlineData("-j -q night%", "-J night% -q")]
    [InlineData("-J All -L0", "-J ALL -L0")]
    [InlineData("-G all -q", "-G ALL")]
    [InlineData("-usr ann -pw hunter2 -J held -pwx=hunter2 -saml abc", "-J held")]
    public void Scripts_spellings_mean_the_same(string written, string plain) =>
        Assert.Equal(new(0, estate.Run($"autorep {plain}").Succeeded(), ""), estate.Run($"autorep {written}"));

    [Theory]
    [InlineData("autorep -J held -pwhunter2")]
    [InlineData("autorep -J -pw hunter2")]
    [InlineData("autorep -J held -L -pw hunter2 -Z")]
    [InlineData("sendevent -E COMMENT -C text -pwhunter2")]
    public void No_error_repeats_a_password(string line) => Assert.DoesNotContain("unter2", estate.Run(line).FailedInOneLine());

    [Fact]
    public void Every_command_has_a_version_and_help()
    {
        Assert.StartsWith("Temporal.Jobs ", estate.Run("monbro -x").Succeeded());
        Assert.Equal(estate.Run("autoflags -x"), estate.Run("sendevent -x"));
        Assert.Contains("Examples:", estate.Run("autorep -?").Succeeded());
    }

    [Fact]
    public void No_exec_stands_beside_the_status()
    {
        Assert.Equal(["skipped ----- ----- IN/NE 0/0"], estate.Rows("autorep -J skipped"));
        Assert.Equal("INACTIVE/ON_NOEXEC\n", estate.Run("autostatus -J skipped").Succeeded());
    }

    [Fact]
    public void Autostatus_prints_a_line_for_each_match()
    {
        Assert.Equal("QUE_WAIT\nRESWAIT\n", estate.Run("autostatus -J waits_for_%").Succeeded());
        Assert.Equal(new(0, "", ""), estate.Run("autostatus -J absent%"));
    }

    [Fact]
    public void Narrow_columns_cut_names_and_keep_the_seconds()
    {
        var lines = estate.Run("autorep -J nightly_inner -n").Succeeded().Split('\n');

        Assert.Equal("Job Name                     Last Start           Last End             ST/Ex Run/Ntry Pri/Xit", lines[1]);
        Assert.Matches(@"^ nightly_inner_with_a_name_t \S{10} \S{8}  \S{10} \S{8}  SU    1/1      0$", lines[4]);
    }

    [Fact]
    public void A_blank_group_is_none() => Assert.Equal(
        ["broken"], estate.Rows("autorep -B \" \" -I ledger").Select(row => row.Split(' ')[0]));

    [Fact]
    public void A_job_that_is_named_all_comes_first_but_never_for_ALL()
    {
        estate.Jil(CommandHarness.Job("aLL", "group: all")).Succeeded();

        Assert.Single(estate.Rows("autorep -J aLL"));
        Assert.Single(estate.Rows("autorep -B all"));
        Assert.Equal("INACTIVE\n", estate.Run("autostatus -J aLL").Succeeded());
        Assert.InRange(estate.Rows("autorep -J ALL").Length, 16, int.MaxValue);
    }

    [Fact]
    public void Globals_machines_and_instances_have_the_later_tables()
    {
        estate.Jil("insert_machine: vacant\ntype: v\n").Succeeded();

        Assert.Matches(@"^\nGlobal Name +Value +Last Changed\n_[_ ]+\nOpen +yes +\d\d/", estate.Run("autorep -G Open").Stdout);
        Assert.Equal(["localhost 10 8 1.50 Unix Online"], estate.Rows("autorep -M localhost"));
        Assert.EndsWith(" Empty", Assert.Single(estate.Rows("autorep -M vacant")));
        Assert.Equal(["PRD a prd.example 9000"], estate.Rows("autorep -X ALL"));
        Assert.Contains("insert_xinst: PRD", estate.Run("autorep -X ALL -q").Stdout);
    }

    [Fact]
    public void A_resource_has_a_row_for_each_machine_and_lists_who_uses_it()
    {
        estate.Jil("""
            insert_resource: slots  res_type: R  amount: 2  machine: localhost
            insert_resource: slots  res_type: R  amount: 7  machine: faraway
            """).Succeeded();

        Assert.Equal(["slots V faraway 7 7", "slots V localhost 2 2"], estate.Rows("autorep -V slots"));
        Assert.Equal(
            [
                "licences V --- 3 1", "/**** Current Resource Usage ****/",
                "ResName JobName Run/Ntry Status Machine Amount in Use", "licences hog 5/1 RUNNING localhost 2",
            ],
            estate.Rows("autorep -V licences -d"));
        Assert.DoesNotContain("hog", estate.Run("autorep -V licences -d -M faraway").Succeeded());
    }

    [Fact]
    public void Queued_jobs_show_what_they_wait_for()
    {
        const string ForLicences = "0 waits_for_licences RW 0 ---- ---- ---- licences 2/1";

        Assert.Equal([ForLicences, "7 waits_for_load QU 5 localhost ONLN 8/10 ---- ----"], estate.Rows("autorep -Q ALL -n"));
        Assert.Equal([ForLicences], estate.Rows("autorep -Q waits_for_licences"));
        Assert.Empty(estate.Rows("autorep -Q held"));
    }

    [Fact]
    public void An_export_has_short_or_long_conditions_and_reads_back_to_the_same()
    {
        var (brief, full) = (estate.Run("autorep -J after -q").Succeeded(), estate.Run("autorep -J after -q -w").Succeeded());

        Assert.Contains(
            """
            date_conditions: 0
            condition: s(nightly) & (e(broken) > 4 | v(Open) = "no") & d(absent,12.00) & s(feed^PRD)
            alarm_if_fail: 1
            """,
            brief);
        Assert.Contains("""condition: success(nightly) and (exitcode(broken) > 4 or value(Open) = "no") and done(""", full);
        estate.Jil(full.Replace("after", "copy")).Succeeded();
        Assert.Equal(brief.Replace("after", "copy"), estate.Run("autorep -J copy -q").Stdout);
        Assert.Matches(@"alarm_if_fail: n\n(?s:.*)condition: s\(held\)\n$", estate.Run("autorep -J twice -q").Stdout);
        Assert.Contains("CURRENTLY IN EFFECT", estate.Run("autorep -J twice -o 0").Stdout);
    }

    [Fact]
    public void Job_types_and_connection_profiles_are_listed_and_exported()
    {
        estate.Jil("""
            insert_job_type: 3  command: /bin/report  description: "Reports"
            insert_job: typed  job_type: 3  machine: localhost
            insert_connectionprofile: lake  connectionprofile_type: HADOOP
            """).Succeeded();

        Assert.Equal(["3 /bin/report Reports", "Job Type Job Name", "3 typed"], estate.Rows("autorep -Y ALL -d"));
        Assert.Equal(["lake HADOOP"], estate.Rows("autorep -C all"));
        Assert.Contains("insert_job_type: 3\ncommand: /bin/report\n", estate.Run("autorep -Y 3 -q").Stdout);
        Assert.Contains("insert_connectionprofile: lake\n", estate.Run("autorep -C lake -q").Stdout);
    }

    [Fact]
    public void Globs_and_blobs_are_saved_to_files_without_following_a_link()
    {
        var (source, other) = (estate.Live.PathOf("source"), estate.Live.PathOf("other"));
        File.WriteAllText(source, "one\r\ntwo\r\n");
        File.WriteAllText(other, "untouched");
        File.CreateSymbolicLink(estate.Live.PathOf("G1"), other);
        estate.Jil($"""
            insert_glob: G1  blob_file: {source}
            insert_job: fed  machine: localhost  command: cat  std_in_file: $$blobt
            blob_input: <auto_blobt>first</auto_blobt>
            insert_blob: fed
            blob_input: <auto_blobt>second</auto_blobt>
            """).Succeeded();

        Assert.Equal(["G1 HERE/G1"], estate.Rows("autorep -z G? -f HERE"));
        Assert.Equal(["G1 HERE/G1.txt"], estate.Rows("autorep -z ALL -type generic -a -f HERE"));
        Assert.Empty(estate.Rows("autorep -z ALL -type emailtemplate -f HERE"));
        Assert.Contains("blob_file: \"HERE/fed_2.txt\"\n", estate.Run("autorep -J fed -q -f HERE").Succeeded());
        Assert.Equal(
            ["one\r\ntwo\r\n", "one\ntwo\n", "first", "second", "untouched"],
            ((string[])["G1", "G1.txt", "fed_1.txt", "fed_2.txt", "other"]).Select(estate.Live.ReadFile));
        Assert.Contains("there is no folder", estate.Run("autorep -z G1 -f HERE/absent").FailedInOneLine());
    }

    [Fact]
    public async Task DateFormat_governs_dates_in_and_out()
    {
        await estate.ConfigureAsync(settings => settings with { DateFormat = "DD.MM.YYYY" });
        try
        {
            estate.Run("sendevent -E STARTJOB -J iced -T \"03.04.2091 18:00\"").Succeeded();

            Assert.Contains("[STARTJOB] 03.04.2091 18:00:00", string.Concat(estate.Rows("autorep -J iced -d")));
            Assert.Contains("\"time\":\"2091-04-04T00:00:00Z\"", estate.Run("autorep -J iced -d --format json").Stdout);
            Assert.Matches(@"^broken \d\d\.\d\d\.\d{4} ", estate.Rows("autorep -J broken")[0]);
            Assert.StartsWith("CAUAJM_E_60003", estate.Run("sendevent -E STARTJOB -J iced -T \"04/03/2091 18:00\"").Stderr);
            Assert.Equal("CAUAJM_I_50097 External Time: 13.07.2005 08:45:31\n", estate.Run("time0 -A 1121265931").Stdout);
        }
        finally
        {
            await estate.ConfigureAsync(settings => settings with { DateFormat = null });
        }
    }

    [Fact]
    public void Time0_converts_both_ways_in_the_instance_s_zone()
    {
        Assert.EndsWith(": 1121265931\n", estate.Run("time0 -T \"07/13/2005 08:45:31\"").Succeeded());
        Assert.EndsWith(": 2005-07-13 08:45\n", estate.Run("time0 -a 1121265931 -O \"YYYY-MM-DD hh:mm\"").Succeeded());
        Assert.Matches(@"^CAUAJM_I_50096 Current AutoTime\(internal\): \d{10}\n$", estate.Run("time0").Succeeded());
        Assert.Contains("-A takes seconds", estate.Run("time0 -A 99999999999999").FailedInOneLine());
    }

    [Fact]
    public void Chk_auto_up_names_the_database_and_adds_only_what_is_asked()
    {
        var name = estate.Live.Database.Address.Split('/')[^1];

        Assert.Contains($"Have Connected successfully with Database: {name}. ", estate.Run("chk_auto_up").Stdout);
        Assert.Equal(
            [1, 0, 1, 99, 99],
            "-r 001,-r 10,-r 11,-r 12,-Z".Split(',').Select(flags => estate.Run($"chk_auto_up -Q {flags}").ExitCode));
    }
}
