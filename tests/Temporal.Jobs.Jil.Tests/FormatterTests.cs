using CsCheck;
using Temporal.Jobs.Jil.Syntax;

namespace Temporal.Jobs.Jil.Tests;

public sealed class FormatterTests
{
    private static readonly Gen<string> Pair = Gen.OneOf(
        "job_type: c", "JOB_TYPE:CMD", "command: rm /tmp/*", "command:/*/bin/x */", "command: echo  \"owner: me\" # text",
        "command: ls /*/log/*/", "description:owner: x", "description: \"a: b\"", "permission:", "machine:m1,\n  m2",
        "condition: s(a) /* note */ &\n\n  # note\n  s(b)", "condition:\n s(a)", "n_retrys :2#two", "box_name: #b", "group:#g",
        "start_times: \"10:00,\n 11:00\"", "std_out_file:C\\:\\x", "envvars: A=1", "description: caf\u00E9\u00A0");

    private static readonly Gen<string> Gap = Gen.OneOf(
        "\n", "\n", "\r\n", "  \n\t", "\n\n\n", " ", "   ", " /* note */\n", " /* note */ ", "\n# note\n",
        "\n  /* note\n end */\n\n",
        " # note \n", "\n/* note */ /* note */ # note\n", "\n\n#note: x\n\n/* note */ ");

    private static readonly Gen<string> Statement = Gen.Select(
        Gen.OneOf("insert_job: a", "Update_Job:b", "  insert_job :  \"c\""),
        Gen.Select(Gap, Pair, string.Concat).Array[0, 5],
        Gap,
        (head, pairs, gap) => head + string.Concat(pairs) + gap);

    private static readonly Gen<string> Files = Gen.Select(
        Gen.OneOf("", "", "\n\n/* note */\n", "$ autorep -q\nDate: today # note\n"),
        Statement.Array[1, 3],
        Gen.OneOf("", "", "\nexit\n# note", "\nEXIT;"),
        (head, statements, tail) => head + string.Concat(statements) + tail);

    [Fact]
    public void Each_pair_gets_a_line_and_each_statement_a_blank_line_above_its_comments() => Assert.Equal(
        """
        /* nightly */

        insert_job: b   job_type: BOX
        owner: ops  # for now
        #owner: bob

        insert_job: a
        command: echo  hi  /* two blanks */
        machine: m1

        # gone
        delete_job: c

        """,
        JilFormatter.Format(
            "\n\n /* nightly */ \r\n\r\n\r\nINSERT_JOB:b\n  Job_Type : BOX owner: ops # for now\n#owner: bob\n\n\n"
            + " insert_job: a command:   echo  hi /* two blanks */ machine: m1  \n# gone\ndelete_job: c"));

    [Fact]
    public void Formatting_keeps_the_meaning_and_every_comment_and_a_second_pass_changes_nothing()
    {
        var formattedFiles = 0;
        Seeded.Check(Files, 900, text =>
        {
            var formatted = JilFormatter.Format(text);
            Assert.Equal(Samples.Read(text).Errors().Any(), formatted is null);
            if (formatted is null)
                return;
            formattedFiles++;
            Assert.Equal(Meaning(text), Meaning(formatted));
            Assert.Equal(WithoutLayout(text), WithoutLayout(formatted));
            Assert.Equal(formatted, JilFormatter.Format(formatted));
        });
        Assert.InRange(formattedFiles, 300, 900);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("\n# only this", "# only this\n")]
    [InlineData("insert_job: a\ncomand: x", null)]
    public void A_file_without_statements_is_kept_and_one_with_errors_refused(string text, string? formatted) =>
        Assert.Equal(formatted, JilFormatter.Format(text));

    private static IEnumerable<string> Meaning(string text) =>
        Samples.Read(text).Statements.Select(statement => $"{statement.Subcommand} {statement.Name} {statement.Show()}");

    private static string WithoutLayout(string text) =>
        string.Concat(text.ToLowerInvariant().Where(letter => !char.IsWhiteSpace(letter)));
}
