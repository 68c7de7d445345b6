using NodaTime;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Engine.Tests.Bridge;

/// <summary>An estate whose jobs run in AutoSys, to which a test gives the rows of each look.</summary>
internal sealed class Shadowed
{
    private readonly Dictionary<string, SeenJob> _seen = [];

    /// <summary>In both texts, as in <see cref="ProcessorHarness"/>, <c>job: a</c> is short for a command on m1.</summary>
    public Shadowed(string autoSysJil, string ownJil = "")
    {
        Engine = new(autoSysJil);
        foreach (var root in Jobs.All().Where(job => job.Saved.BoxName is null))
            Engine.Processor.SetSide(root, Side.AutoSys, "Copied.");
        Engine.Load(ownJil);
    }

    public ProcessorHarness Engine { get; }
    public List<ShadowFinding> Findings { get; } = [];
    public IEnumerable<string> Differences =>
        Findings.Where(each => each.Kind is not null).Select(each => $"{each.Kind} {each.Job}");

    private JobIndex Jobs => Engine.Processor.Estate.Jobs;

    /// <summary>Each row is <c>job status run [start [end [exit code]]]</c>.</summary>
    public void Look(string time, params string[] rows) => Look(ProcessorHarness.At(time), rows.Select(Row));

    public void Look(Instant now, IEnumerable<JobRow> rows)
    {
        Engine.Processor.Now = now;
        var changes = new List<ReportedChange>();
        foreach (var row in rows)
        {
            (_seen[row.Job], var own) = _seen.GetValueOrDefault(row.Job, new()).After(row, now);
            changes.AddRange(own);
        }

        var judge = new ShadowJudge(Engine.Processor, Duration.FromSeconds(30));
        new ReportReplay(Engine.Processor, judge).Apply(changes, [.. Jobs.All().Where(job => !job.RunsHere)], now);
        foreach (var job in Jobs.All()
            .Where(job => job.State is { Side: Side.AutoSys, OwedAt: { } at } && now - at > Duration.FromMinutes(1)))
            judge.GiveUp(job);
        Findings.AddRange(judge.Findings);
        Engine.AnswerProbes();
    }

    private static JobRow Row(string text)
    {
        var words = text.Split(' ');
        return new(words[0], Codes.Parse<JobStatus>(words[1])!.Value, long.Parse(words[2], null), 1)
        {
            LastStart = words.Length > 3 ? ProcessorHarness.At(words[3]) : null,
            LastEnd = words.Length > 4 ? ProcessorHarness.At(words[4]) : null,
            ExitCode = words.Length > 5 ? int.Parse(words[5], null) : null,
        };
    }
}
