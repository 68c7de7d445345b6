using System.Globalization;

namespace Temporal.Jobs.Engine.Tests.Properties;

/// <summary><see cref="Exits"/> has one code for each try, and the last repeats.</summary>
internal sealed record RandomJob(string Name, string? Box, bool IsBox, int Seconds, int[] Exits, List<string> Attributes);

/// <summary>An estate and what its operators send, made from a seed. It needs no library, so other tests can link it.</summary>
internal sealed class RandomEstate
{
    public const int MaxLoad = 10;
    public const int Units = 2;

    private readonly Random _random;

    private RandomEstate(int seed) => _random = new(seed);

    public List<RandomJob> Jobs { get; } = [];

    /// <summary>The arguments of <c>sendevent</c>, each with its second from the beginning.</summary>
    public List<(int Second, string Arguments)> Events { get; } = [];

    /// <summary>Each job runs at most once and the outcome does not depend on timing, so a live run must agree.</summary>
    public static RandomEstate Orderly(int seed, int size)
    {
        var estate = new RandomEstate(seed);
        estate.AddJobs(size, machine: () => "localhost");
        foreach (var (index, job) in estate.Jobs.Index())
        {
            var earlier = estate.Jobs.Take(index).Where(other => other.Box == job.Box).ToArray();
            if (earlier.Length > 0 && estate.Chance(60))
                job.Attributes.Add($"condition: {estate.Pick("s", "d", "d", "f")}({estate.Pick(earlier).Name})");
            else if (job.Box is null)
                estate.Events.Add((0, $"-E STARTJOB -J {job.Name}"));
        }
        return estate;
    }

    /// <summary>Every feature, over two hours. Only <paramref name="forceful"/> operators override the rules.</summary>
    public static RandomEstate Unruly(int seed, int size, bool forceful)
    {
        var estate = new RandomEstate(seed);
        estate.AddJobs(size, machine: () => estate.Pick("localhost", "m2", "pool", "localhost, m2"));
        estate.Jobs.ForEach(estate.AddFeatures);
        estate.AddRivals();
        for (var count = 0; count < size * 4; count++)
            estate.Events.Add((estate._random.Next(240) * 30, estate.AnyEvent(forceful)));
        return estate;
    }

    public string Jil() => $"""
        insert_machine: localhost max_load: {MaxLoad}
        insert_machine: m2 max_load: {MaxLoad}
        insert_machine: pool type: v machine: localhost machine: m2
        insert_resource: db res_type: R amount: {Units}
        {string.Join('\n', Jobs.Select(DepthOf).Distinct().Select(at => $"insert_resource: level{at} res_type: R amount: 2"))}

        {string.Join('\n', Jobs.Select(job => $"insert_job: {job.Name}\n{string.Join('\n', job.Attributes)}\n"))}
        """;

    public string Script(DateTime from) => string.Join('\n', Jobs
        .Where(job => !job.IsBox)
        .Select(job => $"job {job.Name} takes {job.Seconds}s exits {string.Join(',', job.Exits)}")
        .Concat(Events.Select(sent =>
            $"at {from.AddSeconds(sent.Second).ToString("s", CultureInfo.InvariantCulture)} sendevent {sent.Arguments}")));

    public override string ToString() => $"{Jil()}\n{Script(new(2026, 3, 2))}";

    /// <summary>Boxes share a resource only with others of their depth, or one would wait for the box around it.</summary>
    private int DepthOf(RandomJob job) => job.Box is null ? 0 : 1 + DepthOf(Jobs.Single(box => box.Name == job.Box));

    private bool Chance(int percent) => _random.Next(100) < percent;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private string AnyName() => Pick([.. Jobs]).Name;

    private void AddJobs(int size, Func<string> machine)
    {
        for (var number = 0; number < size; number++)
        {
            var boxes = Jobs.Where(job => job.IsBox).ToArray();
            var box = boxes.Length > 0 && Chance(75) ? Pick(boxes).Name : null;
            var exits = Pick<int[]>([0], [0], [0], [1], [1, 0]);
            var job = new RandomJob($"j{number}", box, Chance(30), Pick(30, 60, 90, 300, 900), exits, []);
            Jobs.Add(job);
            job.Attributes.Add(job.IsBox ? "job_type: BOX" : "job_type: CMD");
            if (box is not null) job.Attributes.Add($"box_name: {box}");
            if (job.IsBox) continue;

            // Live, the command exits as the script says: AUTORUN ends in the try's number.
            job.Attributes.Add($"command: test ${{AUTORUN#*-}} = 1 && exit {exits[0]} || exit {exits[^1]}");
            job.Attributes.Add($"machine: {machine()}");
            if (Chance(25)) job.Attributes.Add("n_retrys: 1");
            if (Chance(50)) job.Attributes.Add($"job_load: {Pick(3, 6, MaxLoad)}\npriority: {Pick(1, 2, 150)}");
            if (Chance(25)) job.Attributes.Add($"resources: (db, QUANTITY={Pick(1, Units)}, FREE=A)");
        }
    }

    private void AddFeatures(RandomJob job)
    {
        (int Percent, string Attribute)[] features =
        [
            (45, $"condition: {AnyCondition()}"),
            (job.Box is null ? 60 : 10, $"date_conditions: 1\nstart_mins: {_random.Next(30)},{30 + _random.Next(30)}"),
            (8, $"date_conditions: 1\nrun_window: \"{Pick("00:40-01:20", "22:00-00:30")}\""),
            (job.IsBox ? 50 : 10, $"term_run_time: {Pick(2, 10)}"),
            (job.IsBox ? 20 : 0, $"box_success: {AnyCondition()}"),
            (job.IsBox ? 20 : 0, $"box_failure: {AnyCondition()}"),
            (job.IsBox ? 20 : 0, "n_retrys: 1"),
            (job.IsBox ? 30 : 0, $"resources: (level{DepthOf(job)}, QUANTITY=ALL, FREE=A)"),
            (job.Box is null ? 0 : 15, "box_terminator: y"),
            (job.Box is null ? 0 : 30, "job_terminator: y"),
            (job.Box is null ? 0 : 5, "auto_hold: y"),
            (2, "auto_delete: 0"),
        ];
        job.Attributes.AddRange(features.Where(feature => Chance(feature.Percent)).Select(feature => feature.Attribute));
        if (Chance(15)) job.Attributes.Add($"override_job: {job.Name}\nn_retrys: 2");
    }

    /// <summary>The first and the last job exclude each other.</summary>
    private void AddRivals()
    {
        foreach (var (job, rival) in new[] { (Jobs[0], Jobs[^1]), (Jobs[^1], Jobs[0]) })
        {
            job.Attributes.RemoveAll(attribute => attribute.StartsWith("condition", StringComparison.Ordinal));
            job.Attributes.Insert(1, $"condition: n({rival.Name})");
        }
    }

    private string AnyCondition() => Chance(70) ? AnyAtom() : $"{AnyAtom()} {Pick("&", "|")} {AnyAtom()}";

    private string AnyAtom() => Chance(10)
        ? Pick("v(GO) = 1", $"e({AnyName()}) = 1")
        : $"{Pick("s", "s", "d", "f", "t", "n")}({AnyName()}{Pick("", "", "", ",0", ",00.10")})";

    private string AnyEvent(bool forceful)
    {
        var kind = forceful && Chance(30)
            ? Pick("FORCE_STARTJOB", $"CHANGE_STATUS -s {Pick("SUCCESS", "FAILURE", "TERMINATED", "INACTIVE", "RUNNING")}",
                $"CHANGE_PRIORITY -q {Pick(0, 5)}", "RELEASE_RESOURCE")
            : Pick("STARTJOB", "STARTJOB", "STARTJOB", "KILLJOB", "KILLJOB", "JOB_ON_HOLD", "JOB_OFF_HOLD", "JOB_OFF_HOLD",
                "JOB_ON_ICE", "JOB_OFF_ICE", "JOB_OFF_ICE", "JOB_ON_NOEXEC", "JOB_OFF_NOEXEC", "JOB_OFF_NOEXEC",
                "CHANGE_PRIORITY -q 7", $"SET_GLOBAL -G GO={Pick(0, 1)}");
        return $"-E {(Chance(1) ? "DELETEJOB" : kind)} -J {AnyName()}";
    }
}
