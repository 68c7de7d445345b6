using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>
/// Collects the differences between the engine and a history. It merges a missing and an extra start into one early or late
/// start, and groups each difference under its root cause.
/// </summary>
internal sealed class Differences(JobIndex jobs)
{
    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, Entry> _unpaired = [];
    private readonly List<(string Job, long Sequence, Instant At)> _agreed = [];
    private long _sequence;

    /// <summary>A sequence number, to break ties between equal times.</summary>
    public long NextSequence() => ++_sequence;

    /// <summary>The jobs on whose state the start or the end of <paramref name="job"/> depends.</summary>
    public IEnumerable<Job> Upstream(Job job)
    {
        var named = (job.Definition.Condition?.Atoms ?? []).OfType<JobAtom>().Select(atom => jobs[atom.Job]).OfType<Job>();
        return jobs.BoxOf(job) is { } box ? named.Append(box) : named;
    }

    public void Agree(string job, Instant at)
    {
        _unpaired.Remove(job);
        _agreed.Add((job, NextSequence(), at));
    }

    /// <summary><paramref name="isUnseen"/> marks a difference that may only be a run that the history has lost.</summary>
    public void Add(VerifyFinding finding, long sequence, bool isUnseen = false)
    {
        var before = _unpaired.GetValueOrDefault(finding.Job);
        if (before?.Finding.Kind == VerifyFindingKind.Missing && finding.Kind == VerifyFindingKind.Extra)
        {
            Join(before.Finding with { Kind = VerifyFindingKind.Late, Recorded = finding.Recorded }, before.IsUnseen && isUnseen);
        }
        else if (before?.Finding is { Kind: VerifyFindingKind.Extra or VerifyFindingKind.Early }
            && finding.Kind == VerifyFindingKind.Missing && !isUnseen)
        {
            Join(before.Finding with { Kind = VerifyFindingKind.Early, Expected = finding.Expected }, unseen: false);
        }
        else
        {
            _entries.Add(new(sequence) { Finding = finding, IsUnseen = isUnseen });
            if (finding.Kind != VerifyFindingKind.Outcome) _unpaired[finding.Job] = _entries[^1];
        }

        void Join(VerifyFinding joined, bool unseen)
        {
            (before.Finding, before.IsUnseen) = (joined, unseen);
            _unpaired.Remove(finding.Job);
        }
    }

    public VerifyResult Between(Instant from, Instant to)
    {
        var inside = _entries.Where(entry => (entry.Finding.Recorded ?? entry.Finding.At) >= from && entry.Finding.At <= to)
            .OrderBy(entry => entry.Sequence).ToLookup(entry => entry.IsUnseen);
        return new(from, to, Roots(inside[false]))
        {
            Agreed = _agreed.Count(start => start.At >= from && start.At <= to),
            NotJudged = [.. inside[true].Select(entry => entry.Finding.Job)],
        };
    }

    private List<VerifyFinding> Roots(IEnumerable<Entry> entries)
    {
        var agreed = _agreed.ToLookup(start => start.Job, start => start.Sequence);
        var latest = new Dictionary<string, (Entry Own, Entry Root)>();
        var roots = new OrderedDictionary<Entry, List<VerifyFinding>>();
        foreach (var entry in entries)
        {
            // A difference explains later ones until its job has run as expected again, but only one of a kind for each job.
            var root = PossibleCauses(entry.Finding).Where(latest.ContainsKey).Select(name => latest[name])
                .Where(cause => !agreed[cause.Own.Finding.Job]
                    .Any(sequence => sequence > cause.Own.Sequence && sequence < entry.Sequence))
                .Select(cause => cause.Root)
                .FirstOrDefault(cause => !roots[cause].Prepend(cause.Finding).Any(known => IsAlike(known, entry.Finding)));
            if (root is null) roots[entry] = [];
            else roots[root].Add(entry.Finding);

            // A late start explains nothing, since what follows it is measured from its actual time.
            if (entry.Finding.Kind != VerifyFindingKind.Late) latest[entry.Finding.Job] = (entry, root ?? entry);
        }
        return [.. roots.Select(root => root.Key.Finding with { Consequences = root.Value })];
    }

    private static bool IsAlike(VerifyFinding one, VerifyFinding other) => one.Job == other.Job && one.Kind == other.Kind;

    private IEnumerable<string> PossibleCauses(VerifyFinding finding)
    {
        if (jobs[finding.Job] is not { } job) return [];
        var box = jobs.BoxOf(job);
        var sources = finding.Kind == VerifyFindingKind.Outcome ? [job] : Upstream(job).ToList();
        return sources.SelectMany(source => source == box ? [source] : jobs.DescendantsOf(source).Prepend(source))
            .Select(source => source.Name);
    }

    private sealed class Entry(long sequence)
    {
        public long Sequence => sequence;
        public required VerifyFinding Finding { get; set; }
        public bool IsUnseen { get; set; }
    }
}
