using CsCheck;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class JilWriterTests
{
    private static readonly Gen<string> AwkwardText = Gen.OneOf(
            "\"", "\"", "'", "`", "\\", "\\", ":", " ", " ", "\t", "/*", " /*", "*/", "#", " #", " owner:", " delete_job:",
            "a", "x/", "json\"", "\u201C", "\u201D", "\u00A0", "é", "\n", "\r", "\u001A", "\uFEFF", "exit", "NULL")
        .Array[1, 8].Select(pieces => string.Concat(pieces));

    [Fact]
    public void A_job_is_written_in_the_layout_of_autorep()
    {
        var job = Attributes("insert_job: a description: d start_times: 10:00 machine: m1 command: echo \"a\" box_name: b");

        Assert.Equal(
            "\n\n /* ----------------- a ----------------- */ \n\n insert_job: a   job_type: CMD \n box_name: b\n"
            + " command: echo \"a\"\n machine: m1\n permission: \n start_times: \"10:00\"\n description: \"d\"\n",
            Written(writer => JilWriter.WriteJob(writer, "a", job, depth: 1)));
    }

    [Fact]
    public void Any_text_reads_back_unchanged() => Seeded.Check(AwkwardText.Array[5], 1000, texts =>
    {
        string[] names = ["command", "description", "std_out_file", "sql_command", "sql_command"];
        var job = Attributes("insert_job: a job_type: SQL")
            .With(names.Zip(texts, (name, text) => new JilPair(name, text, default)));

        var written = Written(writer => JilWriter.WriteJob(writer, "a", job, depth: 0));

        var again = Attributes(written + "/* next */\n");
        Assert.Equal(job, again);
        Assert.Equal(texts, names.Distinct().SelectMany(again.All));
    });

    [Fact]
    public void What_ordinary_jil_gave_is_written_as_ordinary_jil()
    {
        var accepted = 0;
        Seeded.Check(AwkwardText, 3000, text =>
        {
            if (text.Contains("json", StringComparison.Ordinal)
                || Read($"{Head}command: {text}\n").Statements is not [{ IsRefused: false } read])
            {
                return;
            }

            var job = AttributeSet.Empty.With(read.Pairs);
            var written = Written(writer => JilWriter.WriteJob(writer, "a", job, depth: 0));

            Assert.DoesNotContain("json\"", written, StringComparison.Ordinal);
            Assert.Equal(job, Attributes(written));
            accepted++;
        });

        // Texts that the reader refuses test nothing, so enough must remain.
        Assert.InRange(accepted, 1000, 3000);
    }

    [Theory]
    [InlineData("insert_machine: v type: v machine: a max_load: 1 machine: b factor: .5")]
    [InlineData("insert_resource: db res_type: R amount: 2 description: \"a: b\"")]
    [InlineData("override_job: #a start_times: NULL condition: v(X) = \"a:b\" & s(a,1\\:30)")]
    [InlineData("insert_monbro: r mode: b after_time: \"10/01/1997 14:00\"")]
    [InlineData("insert_xinst: PRD xmachine: host:7233")]
    public void Other_statements_read_back_unchanged(string text)
    {
        var statement = Accepted(text);

        var again = Accepted(Written(writer =>
            JilWriter.Write(writer, statement.Subcommand, statement.Name, AttributeSet.Of(statement.Pairs))));

        Assert.Equal((statement.Subcommand, statement.Name, statement.Show()), (again.Subcommand, again.Name, again.Show()));
    }
}
