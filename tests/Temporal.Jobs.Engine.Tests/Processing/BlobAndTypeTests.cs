using System.Text;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class BlobAndTypeTests
{
    private const string Typed = "insert_job: a; job_type: 3; machine: m1";

    [Theory]
    [InlineData("job: a; std_in_file: $$blobt; blob_input: one", "one")]
    [InlineData("job: a; std_in_file: $$blob; blob_input: one; insert_blob: a; blob_input: two", "two")]
    [InlineData("job: a; std_in_file: $$globt.g; insert_glob: g; blob_input: json\"a\\r\\n\"", "a\n")]
    [InlineData("job: a; std_in_file: $$glob.g; insert_glob: g; blob_input: json\"a\\r\\n\"", "a\r\n")]
    public void A_blob_travels_in_the_order_and_is_no_global(string jil, string content)
    {
        var order = Assert.Single(Started(jil, new() { FailOnUnsetGlobal = true }).Orders<TypedStartOrder>());
        Assert.Equal((null, Content(content)), (order.StdIn, order.Input));
    }

    [Theory]
    [InlineData("job: a; std_in_file: $$blobt", "has none")]
    [InlineData("job: a; std_in_file: $$blobt; blob_input: x; delete_blob: a", "has none")]
    [InlineData("job: a; std_in_file: $$globt.g", "the glob g")]
    [InlineData(Typed, "type 3 is not defined")]
    [InlineData("insert_job_type: 3; " + Typed, "has a command")]
    [InlineData("insert_job: a; job_type: FT; machine: m1; watch_file: /f; watch_file_change_value: 1MB", "whole number")]
    public void A_job_that_lacks_something_fails_without_running(string jil, string cause)
    {
        var harness = Started(jil);
        Assert.Equal((0, JobStatus.Failure), (harness.StartsOf("a"), harness["a"].Status));
        Assert.Contains(cause, harness.Events.Single(line => line.Alarm == Alarm.StartJobFail).Text);
    }

    [Theory]
    [InlineData("$$glob.g", "new")]
    [InlineData(">>$$globt.g", "oldnew")]
    public void A_dependant_reads_the_glob_that_its_predecessor_wrote(string file, string content)
    {
        var harness = Started(
            $"insert_glob: g; blob_input: old; job: a; std_out_file: {file}; job: b; condition: s(a); std_in_file: $$glob.g");
        harness.Report("a", new(OutcomeKind.Exited) { ExitCode = 0, Output = new(Content("new"), null, null) });
        Assert.Equal(Content(content), harness.Orders<StartOrder>()[1].Input);
    }

    [Theory]
    [InlineData(BlobText.MaxBytes, null)]
    [InlineData(1, "it is lost")]
    public void Output_that_cannot_be_stored_fails_the_job_without_a_retry(int size, string? error)
    {
        var harness = Started("insert_glob: g; blob_input: old; job: a; std_out_file: >>$$glob.g; n_retrys: 3");
        harness.Report("a", new(OutcomeKind.Exited) { ExitCode = 0, Output = new(BlobContent.Of(new byte[size]), null, error) });

        Assert.Equal(JobStatus.Failure, harness["a"].Status);
        Assert.Contains("not stored", harness.Events.Single(line => line.Alarm == Alarm.JobFailure).Text);
        Assert.Equal("old"u8.ToArray(), harness.Processor.Estate.Globs["g"]!.Content);
    }

    [Fact]
    public void A_user_defined_type_gives_the_program_and_its_job_the_arguments()
    {
        var harness = new ProcessorHarness($"insert_job_type: 3; command: /bin/load $$DB; {Typed}; command: PAY");
        harness.Send("SET_GLOBAL", global: "DB=prod");
        harness.Send("STARTJOB", "a");

        var order = Assert.IsType<StartOrder>(Assert.Single(harness.Orders<StartOrder>()));
        Assert.Equal(("/bin/load $$DB PAY", "prod"), (order.Command, order.Globals["DB"]));
    }

    [Theory]
    [InlineData("delete_job_type: 3", "still-in-use")]
    [InlineData("delete_job: a; delete_job_type: 3", null)]
    [InlineData("insert_job_type: 3", "duplicate-job-type")]
    [InlineData("delete_connectionprofile: p", "still-in-use")]
    [InlineData("delete_connectionprofile: p; force: y", null)]
    [InlineData("update_connectionprofile: p; connectionprofile_type: OTHER", "conflicting-attributes")]
    [InlineData("delete_glob: none", "undefined-glob")]
    [InlineData("insert_blob: none; blob_input: x", "undefined-job")]
    [InlineData("insert_blob: a; blob_file: /etc/hostname", "unread-blob-file")]
    public void A_statement_that_would_break_something_is_refused(string jil, string? code)
    {
        var harness = new ProcessorHarness(
            $"insert_job_type: 3; insert_connectionprofile: p; connectionprofile_type: HADOOP; {Typed}; connectionprofile: p");
        var problems = harness.Load(jil).SelectMany(result => result.Problems);
        Assert.Equal(code, problems.SingleOrDefault(problem => problem.Severity == Severity.Error)?.Code);
    }

    [Theory]
    [InlineData("insert_blob: mine\nblob_input: x", true)]
    [InlineData("update_job: mine\nstd_in_file: $$glob.g\nstd_out_file: $$blob", true)]
    [InlineData("insert_blob: his\nblob_input: x", false)]
    [InlineData("delete_blob: his", false)]
    [InlineData("override_job: mine\nstd_err_file: $$glob.g", false)]
    [InlineData("insert_glob: g\nblob_input: x", false)]
    [InlineData("insert_job_type: 3", false)]
    [InlineData("delete_connectionprofile: p", false)]
    public void Only_the_edit_superuser_changes_what_other_owners_jobs_use(string jil, bool isAllowed)
    {
        var jobs = new ProcessorHarness("job: mine; owner: jane; job: his; owner: bob").Processor.Estate.Jobs;
        var policy = new Policy(new([new(AccessKind.EditSuperuser, new("editor"))]), new("jane@here", SenderKind.Job), jobs);
        Assert.Equal(isAllowed, policy.WhyCannotApply(JilReader.Read(jil, "").Statements[0]) is null);
    }

    private static BlobContent Content(string text) => BlobContent.Of(Encoding.UTF8.GetBytes(text));

    private static ProcessorHarness Started(string jil, EngineSettings? settings = null)
    {
        var harness = new ProcessorHarness(jil, settings);
        harness.Send("STARTJOB", "a");
        return harness;
    }
}
