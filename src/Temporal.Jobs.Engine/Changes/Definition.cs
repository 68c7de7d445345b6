using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Engine.Changes;

/// <summary>
/// The kinds of definition, each with its own namespace. A plan adds them in this order, and deletes them in reverse.
/// </summary>
internal enum DefinitionKind { Cycle, Calendar, Machine, Resource, Xinst, JobType, ConnectionProfile, Glob, Job, Monbro }

/// <summary>An attribute's values before and after; one of the lists may be empty.</summary>
internal sealed record AttributeChange(string Name, IReadOnlyList<string> From, IReadOnlyList<string> To);

/// <summary>Any definition, as attributes that can be compared.</summary>
internal sealed record Definition(DefinitionKind Kind, string Name, AttributeSet Attributes)
{
    public JobDefinition? Job { get; private init; }

    public CalendarDefinition? Calendar { get; private init; }

    public (DefinitionKind Kind, string Name) Key => (Kind, Name);

    /// <summary>For a JIL kind, the suffix of its subcommands.</summary>
    public string Noun => Kind == DefinitionKind.JobType ? "job_type" : Kind.ToString().ToLowerInvariant();

    /// <summary>The name in its statements. The key of a resource that is tied to a machine also names the machine.</summary>
    public string JilName => Kind == DefinitionKind.Resource ? ResourceKey.NameIn(Name) : Name;

    public IReadOnlyList<MachineMember> Members =>
        Kind == DefinitionKind.Machine ? MachineReader.Read(Name, Attributes).Members : [];

    public static Definition Of(JobDefinition job) => new(DefinitionKind.Job, job.Name, job.Attributes) { Job = job };

    public static Definition Of(CalendarDefinition calendar)
    {
        using var text = new StringWriter();
        CalendarFile.Write(text, [calendar]);
        var lines = text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line =>
            char.IsAsciiDigit(line[0]) ? new AttributeValue("date", line)
            : line.Split(':', 2) is [var name, var value] ? new(name, value.Trim()) : new(line, ""));
        var kind = calendar is Cycle ? DefinitionKind.Cycle : DefinitionKind.Calendar;
        return new(kind, calendar.Name, new([.. lines])) { Calendar = calendar };
    }

    public static DefinitionKind KindOf(JilStatement statement) => statement.Subcommand.Split('_', 2)[^1] switch
    {
        "machine" => DefinitionKind.Machine,
        "xinst" => DefinitionKind.Xinst,
        "resource" => DefinitionKind.Resource,
        "monbro" => DefinitionKind.Monbro,
        "job_type" => DefinitionKind.JobType,
        "connectionprofile" => DefinitionKind.ConnectionProfile,
        "glob" => DefinitionKind.Glob,
        _ => DefinitionKind.Job,
    };

    public static (DefinitionKind, string) KeyOf(JilStatement statement) => KindOf(statement) switch
    {
        DefinitionKind.Machine => (DefinitionKind.Machine, statement.Name.ToLowerInvariant()),
        DefinitionKind.Xinst => (DefinitionKind.Xinst, statement.Name.ToUpperInvariant()),
        DefinitionKind.Resource => (DefinitionKind.Resource, ResourceKey.Of(statement)),
        var kind => (kind, statement.Name),
    };

    /// <summary>The attributes of a glob, a job type or a connection profile. Null for any other kind.</summary>
    public static AttributeSet? ObjectIn(Estate estate, DefinitionKind kind, string name) => kind switch
    {
        DefinitionKind.Glob => estate.Globs[name]?.Attributes(),
        DefinitionKind.JobType => estate.JobTypes[name],
        DefinitionKind.ConnectionProfile => estate.ConnectionProfiles[name],
        _ => null,
    };

    /// <summary>The globs that a job reads, its user-defined type and its connection profile.</summary>
    public static IEnumerable<(DefinitionKind Kind, string Name, string Attribute)> ObjectsUsedBy(JobDefinition job)
    {
        if (job.UserType is { } type) yield return (DefinitionKind.JobType, type, "job_type");
        if (BlobReference.In(job.StdIn)?.Glob is { } input) yield return (DefinitionKind.Glob, input, "std_in_file");
        if (job.Notification?.Template is { } template) yield return (DefinitionKind.Glob, template, "notification_template");
        if (job.Attributes["connectionprofile"] is { } profile)
            yield return (DefinitionKind.ConnectionProfile, profile, "connectionprofile");
    }

    /// <summary>
    /// This definition as it would be stored over another: a job that names no owner keeps the one it has, and <c>status</c>
    /// counts only when a job is inserted.
    /// </summary>
    public Definition AsStoredOver(Definition? stored)
    {
        if (Job is null || stored is null || Attributes == stored.Attributes) return this;
        JilPair[] lasting =
        [
            new("owner", Attributes["owner"] ?? stored.Attributes["owner"] ?? "", default),
            new("status", stored.Attributes["status"] ?? "", default),
        ];
        return this with { Attributes = Attributes.With(lasting) };
    }

    /// <summary>Empty if the two differ only in spelling, order or defaults.</summary>
    public List<AttributeChange> ChangesFrom(Definition? old)
    {
        var (before, after) = (old?.Comparable() ?? AttributeSet.Empty, Comparable());
        if (before == after) return [];
        var table = Subcommand.Find($"insert_{Noun}")?.Attributes ?? new();
        return
        [
            .. after.Values.Concat(before.Values).Select(value => value.Name).Distinct()
                .Where(name => AttributeMeaning.Of(name, before, table) != AttributeMeaning.Of(name, after, table))
                .Select(name => new AttributeChange(name, Given(before, name), Given(after, name))),
        ];

        static List<string> Given(AttributeSet attributes, string name) => [.. attributes.All(name).Where(value => value != "")];
    }

    /// <summary>
    /// Folds each virtual machine member's limits into its <c>machine</c> line, so that their position no longer matters.
    /// </summary>
    private AttributeSet Comparable()
    {
        if (Members is not [_, ..] members) return Attributes;
        var own = Attributes.Values.TakeWhile(value => value.Name != "machine")
            .Concat(Attributes.Values.Where(value => value.Name is not ("machine" or "max_load" or "factor")));
        var lines = members.Select(member => new AttributeValue("machine", member.Name
            + (member.MaxLoad is { } load ? $"   max_load: {load}" : "")
            + (member.Factor is { } factor ? $"   factor: {factor}" : "")));
        return new([.. own.Distinct(), .. lines]);
    }
}
