using NodaTime;
using Temporal.Jobs.Jil.Conditions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class ConditionTests
{
    private static Condition ConditionOf(string text) => Job($"condition: {text}").Condition!;

    [Theory]
    [InlineData("SUCCESS(a) AND Failure(b) or done(c)", "s(a) & f(b) | d(c)")]
    [InlineData("terminated ( a )&notrunning(b)", "t(a) & n(b)")]
    [InlineData("((s(a))) | (s(b) & (s(c) | s(d)))", "s(a) | (s(b) & (s(c) | s(d)))")]
    [InlineData("s(s) and s(and) and d(done)", "s(s) & s(and) & d(done)")]
    [InlineData("s(9.a-b#c^PRD)", "s(9.a-b#c^PRD)")]
    [InlineData("exitcode (a) != -1 & E(b,2)>=4", "e(a) != -1 & e(b,02.00) >= 4")]
    [InlineData("e(a)<1|e(a)<=2|e(a)>3", "e(a) < 1 | e(a) <= 2 | e(a) > 3")]
    [InlineData("VALUE(DAY)=Friday & v(X) = \"a owner: (b)\"", "v(DAY) = \"Friday\" & v(X) = \"a owner: (b)\"")]
    [InlineData("v(X) = \u201Cy\u201D | v(X) != \"\"", "v(X) = \"y\" | v(X) != \"\"")]
    [InlineData(@"s(a,12.30) & s(b, 01\:05) & s(c,0) & s(d,9999)", "s(a,12.30) & s(b,01.05) & s(c,0) & s(d)")]
    [InlineData("s(a^PRD,100)", "s(a^PRD,100.00)")]
    public void Every_spelling_has_one_short_form_and_a_long_one_that_read_back(string written, string formatted)
    {
        Assert.Equal(formatted, ConditionText.Format(ConditionOf(written)));
        Assert.Equal(ConditionOf(written).Atoms, ConditionOf(formatted).Atoms);
        Assert.Equal(formatted, ConditionText.Format(ConditionOf(ConditionText.Format(ConditionOf(written), inFull: true))));
    }

    [Fact]
    public void And_does_not_outrank_or()
    {
        var chain = Assert.IsType<Chain>(ConditionOf("s(a) | f(b^PRD,1.30) & e(c) > 2"));

        Assert.Equal(new StatusAtom(StatusTest.Success, "a", null, null), chain.First);
        Assert.Equal(
            [
                new Link(Connective.Or, new StatusAtom(StatusTest.Failure, "b", "PRD", Duration.FromMinutes(90))),
                new Link(Connective.And, new ExitCodeAtom("c", null, null, Comparison.Greater, 2)),
            ],
            chain.Links);
    }

    [Fact]
    public void Renaming_touches_only_that_job_of_this_instance() => Assert.Equal(
        "SUCCESS( new ) AND (e(new,2)=1 | s(s^PRD) | s(S) | s(s.s)) & v(s) = s & d(new^ace,1)",
        ConditionText.RenameJob(
            "SUCCESS( s ) AND (e(s,2)=1 | s(s^PRD) | s(S) | s(s.s)) & v(s) = s & d(s^ace,1)", "s", "new", "ACE"));
}
