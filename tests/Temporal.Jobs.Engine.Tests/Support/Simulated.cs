using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Support;

/// <summary>Texts that are free of errors, loaded and ready to simulate in UTC.</summary>
internal sealed class Simulated
{
    public Simulated(string jil, Instant from, string calendars = "", AutoSysRelease release = default)
    {
        Processor = new(new(new EstateSource()), new() { Release = release }, "ACE", from);
        var (document, calendarFile) = (JilReader.Read(jil, "jil"), CalendarFile.Read(calendars, "calendars"));
        Processor.SaveCalendars(calendarFile.Definitions);
        var results = Processor.Load(document.Statements, new() { Offline = true });
        AssertNoErrors([.. document.Problems, .. calendarFile.Problems, .. results.SelectMany(result => result.Problems)]);
    }

    public Processor Processor { get; }

    public static Instant Utc(string text) => SimulationTime.Read(text, DateTimeZone.Utc);

    public Script Read(string script) =>
        ScriptReader.Read(script, "script", Processor, Processor.Estate.Jobs.All().Select(job => job.Name).ToHashSet());

    public IEnumerable<LedgerEvent> Run(string script, Instant until)
    {
        var read = Read(script);
        AssertNoErrors(read.Problems);
        return new Simulator(Processor, read.NewPlanner()).Run(read.Events, until);
    }

    private static void AssertNoErrors(IEnumerable<Problem> problems) =>
        Assert.DoesNotContain(problems, problem => problem.Severity == Severity.Error);
}
