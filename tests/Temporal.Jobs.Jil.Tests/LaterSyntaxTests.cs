using System.Text;
using CsCheck;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public sealed class LaterSyntaxTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tjobs-blob-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("blob_input: <auto_blobt>a \"\ninsert_job: b /* c\n# d\\:\nexit\n</auto_blobt>",
        "a \"\ninsert_job: b /* c\n# d\\:\nexit\n")]
    [InlineData("blob_input:\n<AUTO_BLOBT> x </AUTO_BLOBT>  /* note */", " x ")]
    [InlineData("blob_input:<auto_blobt></auto_blobt> n_retrys: 1", "")]
    [InlineData("blob_input: plain", "plain")]
    public void Nothing_in_a_blob_is_parsed(string lines, string content) =>
        Assert.Equal(Encoding.UTF8.GetBytes(content), BlobText.ContentOf(Attributes(Head + lines)["blob_input"]!));

    [Fact]
    public void Any_bytes_come_back_from_an_export()
    {
        var pieces = Gen.OneOf("a", "\n", "\r\n", "\"", "\0", "é", "\uFEFF", "\u001A", " x: ", "\\:", "</auto_blobt>", "/*");
        var texts = pieces.Array[0, 6].Select(parts => Encoding.UTF8.GetBytes(string.Concat(parts)));
        Seeded.Check(Gen.OneOf(texts, Gen.Byte.Array), 300, content =>
        {
            var attributes = new AttributeSet([new("blob_input", BlobText.ValueOf(content))]);
            var export = Written(text => JilWriter.Write(text, "insert_glob", "g", attributes));
            Assert.Equal(content, BlobText.ContentOf(Accepted(export).Pairs[0].Value));
        });
    }

    [Theory]
    [InlineData("insert_glob: g\nblob_input: <auto_blobt>a\ninsert_job: b", "unclosed-blob")]
    [InlineData("insert_glob: g\nblob_input: <auto_blobt>a</auto_blobt> more", "invalid-value")]
    [InlineData("insert_glob: g\nblob_input: <tjobs_base64>?</tjobs_base64>", "invalid-value")]
    [InlineData("insert_glob: g\nblob_input: a\nblob_file: b", "conflicting-attributes")]
    [InlineData("insert_glob: g", "missing-attribute")]
    [InlineData("insert_job_type: 10\ncommand: x", "invalid-value")]
    [InlineData("insert_connectionprofile: p", "missing-attribute")]
    [InlineData("insert_job: a\nwatch_no_change: 5W", "invalid-value")]
    [InlineData("insert_job: a\nwatch_no_change: 9999999D", "invalid-value")]
    public void A_faulty_statement_is_refused(string text, string code) =>
        Assert.Contains(code, Read(text).Errors().Select(problem => problem.Code));

    [Fact]
    public void A_blob_has_a_limit() =>
        Assert.Contains("512 KiB", Read($"insert_glob: g\nblob_input: {new string('é', 300_000)}").Errors().Single().Message);

    [Theory]
    [InlineData(3, true)]
    [InlineData(0, false)]
    [InlineData(BlobText.MaxBytes + 1, false)]
    public void A_blob_file_beside_the_jil_becomes_its_content_or_a_warning(int size, bool isRead)
    {
        File.WriteAllBytes(Path.Join(_folder.FullName, "data"), new byte[size]);

        var document = BlobFiles.Read(JilReader.Read("insert_glob: g\nblob_file: data", Path.Join(_folder.FullName, "a.jil")));

        Assert.Equal(isRead ? "blob_input=<tjobs_base64>AAAA</tjobs_base64>" : "blob_file=data", document.Statements[0].Show());
        Assert.Equal(isRead ? 0 : 1, document.Problems.Count);
    }

    [Theory]
    [InlineData("command: run.sh /* why\nand how */\nowner: me", "command=run.sh|owner=me", 0)]
    [InlineData("std_out_file: /tmp/o /* a\n b */ owner: me", "std_out_file=/tmp/o|owner=me", 0)]
    [InlineData("description: text /*\n*/\nn_retrys: 1 /* a\nb */", "description=text|n_retrys=1", 0)]
    [InlineData("command: run.sh /* off:\nowner: me\n*/", "command=run.sh", 1)]
    [InlineData("command: run.sh /* was\ncommand: old.sh */", "command=run.sh", 1)]
    [InlineData("command: du -s /*\nenvvars: A=x*/", "command=du -s /*|envvars=A=x*/", 0)]
    [InlineData("command: du -s /*\nowner: me\n/* next */", "command=du -s /*|owner=me", 0)]
    [InlineData("command: du -s /*\nowner: me\ninsert_job: b\ncommand: ls -d */", "command=du -s /*|owner=me", 0)]
    public void A_comment_may_start_after_a_value_and_span_lines(string lines, string pairs, int warnings)
    {
        var document = Read($"insert_job: a\n{lines}\n");
        Assert.Equal((pairs, warnings), (document.Statements[0].Show(), document.Problems.Count));
    }

    [Theory]
    [InlineData("30S", 30)]
    [InlineData("5m", 300)]
    [InlineData("2H", 7200)]
    [InlineData("1D", 86400)]
    [InlineData("2", 120)]
    public void The_steady_time_may_have_a_unit(string value, int seconds) =>
        Assert.Equal(seconds, Trigger($"watch_no_change: {value}").Watch!.SteadySeconds);

    [Theory]
    [InlineData("CREATE", "SIZE", 9, null, null)]
    [InlineData("EXPAND", "size", 9, null, null)]
    [InlineData("SHRINK", "SIZE", 0, "Size", null)]
    [InlineData("EXPAND", "PERCENT", 0, "Percent", null)]
    [InlineData("UPDATE", "DELTA", 0, null, "not-acted-on")]
    [InlineData("EXPAND", "MORE", 0, null, "invalid-value")]
    public void A_size_test_counts_where_it_applies(string change, string type, long minimum, string? measure, string? warning)
    {
        var job = Trigger($"watch_file_type: {change}\nwatch_file_change_type: {type}\nwatch_file_change_value: 9");
        Assert.Equal((minimum, measure), (job.Watch!.MinimumSize, job.Watch.SizeTest?.Measure.ToString()));
        Assert.Equal(warning, JobReader.Validate(job, Accepted(Head)).SingleOrDefault()?.Code);
    }

    private static JobDefinition Trigger(string lines) =>
        JobReader.Read("a", Attributes($"insert_job: a job_type: FT\nmachine: m1\nwatch_file: /f\n{lines}"));
}
