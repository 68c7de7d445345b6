using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>What jobs of later releases ask of a whole instance.</summary>
public sealed class LaterJobTests(TjobsUpFixture fixture) : IClassFixture<TjobsUpFixture>
{
    private TestInstance Cli => fixture.Cli;

    [Fact]
    public async Task A_job_has_its_shell_and_its_blob_and_finds_the_commands_and_the_log_folder()
    {
        var profile = Cli.WriteFile("profile", "if [[ -d / ]]; then export SITE=prod; fi\n");
        await Cli.LoadAsync($"""
            insert_job: feed machine: localhost shell: /bin/bash profile: {Path.Combine(Cli.Folder, profile)}
            command: [[ -n $BASH_VERSION ]] && echo $SITE && cat && $AUTOSYS/bin/autostatus -J idle
            std_out_file: $AUTOUSER/out/$AUTO_JOB_NAME.out
            std_in_file: $$blobt
            blob_input: <auto_blobt>alpha
            beta: two
            </auto_blobt>
            insert_job: idle job_type: b
            """);

        await Cli.DoAsync("sendevent -E STARTJOB -J feed");
        await Cli.ReachesAsync("feed", "SUCCESS");

        Assert.Equal(
            "prod\nalpha\nbeta: two\nINACTIVE\n",
            await Cli.DoAsync("""eval "$($TJOBS env)"; test -x "$AUTOROOT/autosys/bin/jil"; cat "$AUTOUSER/out/feed.out" """));
    }

    [Fact]
    public async Task The_largest_glob_passes_from_a_file_through_two_jobs_and_apply_then_finds_no_change()
    {
        // In plain Base64 these bytes are all '+', which JSON escapes.
        byte[] pattern = [0xFB, 0xEF, 0xBE];
        byte[] content = [.. Enumerable.Range(0, BlobText.MaxBytes).Select(index => pattern[index % pattern.Length])];
        await File.WriteAllBytesAsync(Path.Combine(Cli.Folder, "sent"), content);
        Cli.WriteFile("copy.jil", $"""
            insert_job: copy job_type: 7 machine: localhost std_in_file: $$glob.first std_out_file: $$glob.second
            insert_job: save job_type: 7 machine: localhost condition: s(copy) std_in_file: $$glob.second
            command: >{Cli.Folder}/saved
            insert_glob: first blob_file: sent
            insert_job_type: 7 command: cat
            insert_connectionprofile: lake connectionprofile_type: HADOOP
            hadoop_edgenode: edge
            """);

        await Cli.DoAsync("$TJOBS apply copy.jil; sendevent -E STARTJOB -J copy");
        await Cli.ReachesAsync("save", "SUCCESS");

        Assert.Equal(content, await File.ReadAllBytesAsync(Path.Combine(Cli.Folder, "saved")));
        Assert.StartsWith("No changes; 5 unchanged.", await Cli.DoAsync("$TJOBS diff copy.jil --prune-only second"));
    }

    [Fact]
    public async Task A_script_finds_the_instance_by_sourcing_its_environment_file()
    {
        await Cli.LoadAsync("insert_job: found job_type: b");
        var script = $". {Cli.Home.AutoUserFolder}/autosys.sh.{Environment.MachineName}; autostatus -J found";
        Assert.Equal("INACTIVE\n", await Cli.DoAsync($"env -i PATH=/usr/bin:/bin sh -c '{script}'"));
    }

    [Fact]
    public async Task A_continuous_triggers_hits_show_in_its_history()
    {
        await Cli.LoadAsync($"insert_job: watch job_type: FT machine: localhost continuous: y watch_file: {Cli.Folder}/*.csv");

        await Cli.DoAsync("sendevent -E STARTJOB -J watch; touch a.csv b.csv");

        await Cli.ShowsAsync("autorep -J watch -d", @"(?s) RU .*ALERT.*a\.csv was created.*ALERT.*b\.csv was created");
    }
}
