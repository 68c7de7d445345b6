using System.Text;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class SavedFileTests
{
    private const string Text = Head + "description: \"Fermé à 5 €\"\n";

    public static TheoryData<int, bool, string> Encodings => new()
    {
        { 65001, false, "\n" }, { 65001, true, "\r\n" }, { 65001, false, "\r" }, { 65001, false, " \r\r\n" },
        { 1200, true, "\r\n" }, { 1200, false, "\r\n" }, { 1201, true, "\n" }, { 1201, false, "\n" },
        { 12000, true, "\n" }, { 1252, false, "\r\n" },
    };

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Every_encoding_and_line_end_gives_the_same_pairs_at_the_same_places(int codePage, bool mark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var bytes = encoding.GetBytes((mark ? "\uFEFF" : "") + Text.Replace("\n", lineEnd, StringComparison.Ordinal));

        var document = JilReader.Read(bytes, "test.jil");

        Assert.Empty(document.Problems);
        Assert.Equal(Accepted(Text).Pairs, Assert.Single(document.Statements).Pairs);
    }

    [Fact]
    public void A_stray_byte_that_garbles_utf8_gives_a_warning()
    {
        var warning = Assert.Single(JilReader.Read([.. Encoding.UTF8.GetBytes(Text + "# "), 0xE9], "test.jil").Problems);

        Assert.Equal(("mixed-encoding", new SourcePosition("test.jil", 4, 19)), (warning.Code, warning.Position));
    }

    [Theory]
    [InlineData("[ops@sched ~]$ autorep -J ALL -q\n\n")]
    [InlineData("C:\\Users\\ops>autorep -J a -q\n")]
    [InlineData("Last login: Mon Mar  2 10:00\nWarning: it's \"private\n=========\n")]
    [InlineData("$ autorep -J 'pay*' -q > /* \n")]
    public void A_prompt_or_banner_is_skipped_with_a_warning(string above)
    {
        var document = Read(above + Text);

        Assert.Equal("skipped-text", Assert.Single(document.Problems).Code);
        Assert.Equal(Accepted(Text).Show(), Assert.Single(document.Statements).Show());
    }

    [Theory]
    [InlineData("insert_jbo: b", "unknown-subcommand")]
    [InlineData("nsert_job: b", "unknown-subcommand")]
    [InlineData("delete_job b", "stray-text")]
    [InlineData("delete job: b", "stray-text")]
    [InlineData("-- delete_job: b", "stray-text")]
    [InlineData("command: y", "stray-attribute")]
    [InlineData("max_load: 5", "stray-attribute")]
    public void Jil_above_the_first_statement_is_an_error(string above, string code)
    {
        var document = Read($"{above}\n{Text}");

        var error = Assert.Single(document.Errors());
        Assert.Equal((code, 1), (error.Code, error.Position.Line));
        Assert.Equal("a", Assert.Single(document.Statements, statement => !statement.IsRefused).Name);
    }

    [Theory]
    [InlineData("")]
    [InlineData("# nothing\n/* yet */\n")]
    [InlineData(Head + "exit")]
    [InlineData(Head + "EXIT; \n\n/* done */\n")]
    [InlineData(Head + "\uFEFF" + Head + "\u001A")]
    public void A_file_may_be_empty_joined_or_end_in_exit(string text) => Assert.Empty(Read(text).Problems);

    [Theory]
    [InlineData("Job Name   Last Start\n", "no-statement")]
    [InlineData("/* never closed\n" + Head, "unclosed-comment")]
    [InlineData("exit\n" + Head, "text-after-exit")]
    [InlineData("PK\u0003\u0004\0\0", "not-text")]
    public void A_file_that_gives_no_statement_says_why(string text, string code)
    {
        var document = Read(text);

        Assert.Equal(code, Assert.Single(document.Errors()).Code);
        Assert.Empty(document.Statements);
    }

    [Theory]
    [InlineData("command: sleep\u00A05", "non-breaking space")]
    [InlineData("command: echo \u201Chi\u201D", "typographic quote")]
    [InlineData("command: ls \u2013l", "typographic dash")]
    [InlineData("/* --- b ---\ninsert_job: b\n/* --- c --- */", "'*/' missing")]
    public void What_may_not_mean_what_it_shows_gives_a_warning(string lines, string cause)
    {
        var warning = Assert.Single(Read(Head + lines).Problems);

        Assert.Equal(Severity.Warning, warning.Severity);
        Assert.Contains(cause, warning.Message, StringComparison.Ordinal);
    }
}
