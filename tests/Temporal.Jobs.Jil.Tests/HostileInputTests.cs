using System.Text;
using CsCheck;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class HostileInputTests
{
    private const string Estate = """
        /* ---- a ---- */
        insert_job: a   job_type: CMD
        command: echo "x: y" 'z' /* why */
        machine: m1, m2 n_retrys: 2 # twice
        condition: (s(b,1.30) | e(c^PRD) >= 4) &
          v(X) = "y"
        date_conditions: 1 days_of_week: mo,tu start_times: "10:00,
          11:00" run_window: "09:00-12:00" must_start_times: +5
        envvars: A=1, B="2" resources: (db, QUANTITY=1, FREE=A) chk_files: /tmp 5M
        fail_codes: 1-9 auto_delete: 5 avg_runtime: 1.5 send_notification: F notification_emailaddress: a@b
        insert_job: w job_type: FT watch_file: C\:\in\* watch_file_type: EXIST watch_no_change: 1
        override_job: a delete
        insert_machine: v type: v machine: m1 max_load: 5 factor: .5
        exit
        """;

    private static readonly Gen<(int At, int Removed, string Inserted)> Mutation = Gen.Select(
        Gen.Int[0, Estate.Length],
        Gen.Int[0, 6],
        Gen.OneOf(
            Gen.OneOf("", "\"", "\n", " ", "(", ")", ":", "\\", ",", "-", "#", " /*", "*/", "99999999999", "\u201C", "json\""),
            Gen.Char.Select(letter => letter.ToString()),
            Gen.Int[0, Estate.Length - 20].Select(start => Estate.Substring(start, 20))));

    [Fact]
    public void No_mutation_crashes_the_reader_and_every_accepted_job_exports_unchanged() =>
        Seeded.Check(Mutation.Array[1, 4], 3000, mutations =>
        {
            var text = mutations.Aggregate(Estate, (before, change) => string.Concat(
                before.AsSpan(0, Math.Min(change.At, before.Length)),
                change.Inserted,
                before.AsSpan(Math.Min(change.At + change.Removed, before.Length))));

            var document = JilReader.Read(Encoding.UTF8.GetBytes(text), "test.jil");

            Assert.All(document.Problems, problem => Assert.True(problem.Position is { Line: > 0, Column: > 0 }));
            foreach (var statement in document.Statements.Where(read => read is { Subcommand: "insert_job", IsRefused: false }))
            {
                var job = JobReader.Read(statement.Name, AttributeSet.Empty.With(statement.Pairs));
                JobReader.Validate(job, statement);
                var written = Written(writer => JilWriter.WriteJob(writer, job.Name, job.Attributes, depth: 0));
                var again = Assert.Single(Read(written).Statements);
                Assert.Equal((job.Name, job.Attributes), (again.Name, AttributeSet.Empty.With(again.Pairs)));
            }
        });

    [Fact]
    public void Random_bytes_give_no_statement() => Seeded.Check(Gen.Byte.Array[20, 200], 500, bytes =>
        Assert.Empty(JilReader.Read(bytes, "test.jil").Statements));

    [Theory]
    [InlineData(JilLimits.ConditionDepth - 1, null)]
    [InlineData(JilLimits.ConditionDepth, "limit")]
    [InlineData(100_000, "limit")]
    public void A_condition_nests_only_to_the_limit(int groups, string? code) => Assert.Equal(
        code, Read($"{Head}condition: {new string('(', groups)}s(b){new string(')', groups)}").Problems.SingleOrDefault()?.Code);

    [Fact]
    public void A_long_condition_costs_no_stack() =>
        Assert.Equal(20_000, Job("condition: " + string.Join(" & ", Enumerable.Repeat("s(b)", 20_000))).Condition!.Atoms.Count());

    [Fact]
    public void Ten_times_the_jobs_take_ten_times_the_memory()
    {
        static long Allocated(int jobs)
        {
            var text = string.Concat(Enumerable.Repeat(Head + "condition: s(b) & s(c)\ndescription: \"d\"\n", jobs));
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(jobs, Read(text).Statements.Count);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var few = Allocated(300);

        Assert.InRange(Allocated(3000), 0, few * 11);
    }

    [Fact]
    public void A_value_past_the_limit_is_refused() =>
        Assert.Equal("limit", Assert.Single(Read($"{Head}command: {new string('x', JilLimits.ValueLength + 1)}").Problems).Code);

    [Fact]
    public void An_endless_statement_is_cut_off_and_not_half_applied()
    {
        var pairs = string.Concat(Enumerable.Repeat("owner: x\n", JilLimits.WordsInStatement / 2));

        var document = Read($"delete_job: b\n{Head}{pairs}");

        Assert.Equal("limit", Assert.Single(document.Problems).Code);
        Assert.Equal("b", Assert.Single(document.Statements).Name);
    }

    [Fact]
    public void Reading_stops_after_too_many_errors()
    {
        var document = Read(string.Concat(Enumerable.Repeat("delete_job:\n", JilLimits.Errors + 5)));

        Assert.Equal((JilLimits.Errors + 1, "limit"), (document.Problems.Count, document.Problems[^1].Code));
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_unread() =>
        Assert.Equal("limit", Assert.Single(JilReader.Read(new byte[JilLimits.FileSize + 1], "test.jil").Problems).Code);
}
