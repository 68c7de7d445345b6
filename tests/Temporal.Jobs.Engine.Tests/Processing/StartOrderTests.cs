using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class StartOrderTests
{
    private const string Trigger = "insert_job: a; job_type: FT; machine: m1; watch_file: /f";
    private const string Watcher = "insert_job: a; job_type: FW; machine: m1; watch_file: /f";

    private static readonly EngineSettings Later = new() { Release = AutoSysRelease.R12 };

    [Theory]
    [InlineData("job: a; shell: /bin/sh; profile: /p", "read")]
    [InlineData("job: a; shell: /bin/bash; command: cd $HOME && /opt/x.sh \"$$DAY\" >log 2>&1", "remarked")]
    [InlineData("job: a; command: $AUTOSYS/bin/autorep", "remarked")]
    [InlineData("job: a; shell: /bin/bash; profile: /p", "remarked")]
    [InlineData("job: a; shell: /bin/csh; profile: /p", "kept back")]
    [InlineData("job: a; shell: /bin/bash; command: [[ -f x ]]", "kept back")]
    [InlineData("job: a; shell: /bin/bash; command: echo $BASH_VERSION", "kept back")]
    [InlineData("job: a; shell: /bin/bash; command: source env && run", "kept back")]
    [InlineData("job: a; shell: /bin/bash; command: run &>log", "kept back")]
    [InlineData("job: a; shell: /bin/bash; command: echo -e $RANDOM", "kept back")]
    [InlineData("job: a; shell: /bin/ksh; command: print x", "kept back")]
    [InlineData("job: a; shell: /bin/csh; command: setenv A b", "kept back")]
    [InlineData("job: a; std_out_file: $$blobt", "kept back")]
    [InlineData(Trigger + "; continuous: 0; watch_no_change: 5S; watch_file_change_value: 5", "read")]
    [InlineData(Trigger + "; continuous: 1", "kept back")]
    [InlineData(Trigger + "; watch_file_groupname: pay", "kept back")]
    [InlineData(Trigger + "; watch_file_type: SHRINK; watch_file_change_value: 5", "kept back")]
    public void An_agent_of_the_first_release_gets_only_what_it_can_run(string jil, string fate)
    {
        var order = OrderOf(jil, new());
        var ignored = AgentFeatures.IgnoredByFirstRelease(order);
        Assert.Equal(fate, order is TypedStartOrder ? "kept back" : ignored is null ? "read" : "remarked");
    }

    [Fact]
    public void Profiles_are_chained_only_in_later_releases()
    {
        const string Jil = "job: a; profile: /p; envvars: A=1";
        Assert.False(Assert.IsType<StartOrder>(OrderOf(Jil, new())).ChainsProfiles);
        Assert.True(Assert.IsType<TypedStartOrder>(OrderOf(Jil, Later)).ChainsProfiles);
    }

    [Fact]
    public void Only_in_later_releases_does_a_watcher_without_a_minimum_size_end_at_once()
    {
        Assert.True(OrderOf(Watcher, Later).Watch!.EndsAtOnce);
        Assert.False(OrderOf(Watcher + "; watch_file_min_size: 1", Later).Watch!.EndsAtOnce);
        Assert.False(OrderOf(Watcher, new()).Watch!.EndsAtOnce);
    }

    [Fact]
    public void A_setting_puts_attributes_into_the_environment()
    {
        const string Jil = "box: b; job: a; box_name: b; machine: m1,m2; max_exit_success: 4";
        Assert.Empty(OrderOf(Jil, new()).Environment);
        Assert.Equal(
            "__job_name=a __box_name=b __machine=m1,m2 __run_machine=m1 __max_exit_success=4",
            string.Join(' ', OrderOf(Jil, new() { SetJobAttributeEnvironmentals = true }).Environment
                .Select(variable => $"{variable.Name}={variable.Value}")));
    }

    [Fact]
    public void Alerts_are_recorded_once_and_in_order_and_start_nothing()
    {
        var harness = new ProcessorHarness(Trigger + "; continuous: 1; job: b; condition: s(a)");
        harness.Send("STARTJOB", "a");
        harness.Started("a");
        var now = harness.Processor.Now.ToDateTimeOffset();
        foreach (var numbers in new int[][] { [1], [3], [1, 2, 3], [2] })
            harness.Processor.Apply(new TryProgress(harness.TicketOf("a").Id, ProgressKind.Alerts, now) { Alerts = Of(numbers) });
        Assert.Equal((JobStatus.Running, 0), (harness["a"].Status, harness.StartsOf("b")));

        harness.Report("a", new(OutcomeKind.Killed) { Alerts = Of(3, 4) });

        Assert.Equal(["1", "2", "3", "4"], harness.Events.Where(line => line.Kind == EventKind.Alert).Select(line => line.Text));

        List<WatchAlert> Of(params int[] numbers) => [.. numbers.Select(number => new WatchAlert(number, now, $"{number}"))];
    }

    [Theory]
    [InlineData("Subject: ${JOB_NAME} $status\\n$$DAY ${exit_code} ${description} $5 ${odd}", "a FAILURE", "<1> 3 pay $5 ${odd}")]
    [InlineData("<html>$$DAY", "ACE: a FAILURE", "<html>&lt;1&gt;")]
    public void A_template_writes_the_mail(string template, string subject, string body)
    {
        var mail = MailOf($"insert_glob: t; blob_input: json\"{template}\"");
        Assert.Equal((subject, body, body.StartsWith("<html", StringComparison.Ordinal)), (mail.Subject, mail.Body, mail.IsHtml));
    }

    [Fact]
    public void Without_its_template_the_usual_mail_goes_and_says_why() =>
        Assert.Matches("(?s)Exit code: 3.*the glob t does not exist", MailOf("").Body);

    private static MailOrder MailOf(string jil)
    {
        var harness = new ProcessorHarness(
            $"{jil}; job: a; description: pay; send_notification: y; notification_emailaddress: x@y; notification_template: t");
        harness.Send("SET_GLOBAL", global: "DAY=<1>");
        harness.Send("STARTJOB", "a");
        harness.Exit("a", 3);
        return Assert.Single(harness.Orders<MailOrder>());
    }

    private static StartOrder OrderOf(string jil, EngineSettings settings)
    {
        var harness = new ProcessorHarness(jil, settings);
        harness.Send("FORCE_STARTJOB", "a");
        return Assert.Single(harness.Orders<StartOrder>());
    }
}
