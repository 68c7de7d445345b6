using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The flags of <c>autorep</c>, and which of them go together.</summary>
internal sealed class AutorepFlags(Command command)
{
    public const int DefaultTries = 3;
    public const string DefaultFolder = "/tmp";

    public JobFlags Jobs { get; } = new(command, "A job, ALL, or a pattern in which % is any text and _ any letter.");
    public Option<string> Machine { get; } = command.Text("-M", "machine", "Machines, by name, ALL or pattern.", "-m");
    public Option<string> Global { get; } = command.Text("-G", "global", "Globals, by name, ALL or pattern.");
    public Option<string> Resource { get; } = command.Text("-V", "resource", "Resources, by name, ALL or pattern.");
    public Option<string> External { get; } = command.Text("-X", "instance", "External instances, by name, ALL or pattern.");
    public Option<string> Queue { get; } = command.Text("-Q", "job", "ALL queued jobs, or those in the same queues as this one.");
    public Option<string> JobType { get; } = command.Text("-Y", "type", "User-defined job types, by name or ALL.");
    public Option<string> Profile { get; } = command.Text("-C", "profile", "Connection profiles, by name, ALL or pattern.");
    public Option<string> Glob { get; } = command.Text("-z", "glob", "Globs to save to files, by name, ALL or pattern.");
    public Option<bool> Summary { get; } = command.Switch("-s", "A line for each; the default.");
    public Option<bool> Detail { get; } =
        command.Switch("-d", "Also a job's events, or the jobs of a machine, resource or type.");
    public Option<bool> Query { get; } = command.Switch("-q", "The definitions, as JIL.");
    public Option<bool> Agents { get; } = command.Switch("-p", "With -M, each agent's system, release and job types.");
    public Option<int?> Override { get; } = command.Number("-o", "number", "A job's override; 0 is the latest.");
    public Option<int?> Run { get; } =
        command.Number("-r", "run", "A run's number, or -1 for the run before the latest.", least: -int.MaxValue, aliases: "-R");
    public Option<int?> Levels { get; } =
        command.Number("-L", "levels", "How many levels of members to list; 0 is none, and no number is all.", aliases: "-l");
    public Option<bool> JobZones { get; } = command.Switch("-t", "Times in each job's own time zone.");
    public Option<bool> Wide { get; } =
        command.Switch("-w", "Whole names in the 4.5 layout; with -q in later releases, conditions in long form.");
    public Option<bool> Narrow { get; } = command.Switch("-n", "Narrow columns, with names cut.");
    public Option<string> GlobType { get; } = command.Text("-type", "generic|emailtemplate", "With -z, only globs of this type.");
    public Option<bool> AsText { get; } = command.Switch("-a", "With -z, save them as text.");
    public Option<string> Folder { get; } =
        command.Text("-f", "folder", $"Where -z saves globs ({DefaultFolder} by default), and -J -q the jobs' blobs.");
    public Option<int?> Tries { get; } =
        command.Number("-N", "tries", $"How often to try to reach the database; {DefaultTries} by default.");
    public Option<string> Address { get; } = command.Address();
    public FormatOption Format { get; } = command.With(new FormatOption());

    public bool IsOnJobs(ParseResult parsed) => parsed.Has(Jobs.Name) || Jobs.Filters(parsed);

    /// <summary>Null if the report saves no file.</summary>
    public string? SavesTo(ParseResult parsed) =>
        parsed.GetValue(Folder) ?? (parsed.Has(Glob) && !parsed.Has(Query) ? DefaultFolder : null);

    /// <summary>Scripts write <c>-L</c> without a number, <c>-d</c> with one, and <c>-j -q NAME</c>.</summary>
    public IEnumerable<string> Normalize(IReadOnlyList<string> arguments)
    {
        for (var at = 0; at < arguments.Count; at++)
        {
            var (word, next) = (arguments[at], arguments.ElementAtOrDefault(at + 1));
            var flag = command.FindFlag(word);
            if (flag == Levels && next is null or ['-', not (>= '0' and <= '9'), ..]) continue;
            yield return word;
            if (flag == Detail && next is { Length: > 0 } && next.All(char.IsAsciiDigit)) at++;
            if (flag is not { Arity.MinimumNumberOfValues: > 0 } || next is null) continue;

            var value = at + 1;
            while (flag == Jobs.Name && value < arguments.Count && command.FindFlag(arguments[value]) is Option<bool>) value++;
            if (value == arguments.Count || arguments[value].StartsWith('-')) value = at + 1;
            yield return arguments[value];
            for (var skipped = at + 1; skipped < value; skipped++) yield return arguments[skipped];
            at = value;
        }
    }

    public void Check(ParseResult parsed)
    {
        // With -V and -d, a machine only narrows the jobs that use the resource.
        var narrows = parsed.Has(Resource) && parsed.Has(Detail) && parsed.Has(Machine);
        var subjects = new[] { Machine, Global, Resource, External, Queue, JobType, Profile, Glob }.Count(parsed.Has);
        if (subjects + (IsOnJobs(parsed) ? 1 : 0) - (narrows ? 1 : 0) != 1)
            throw new CommandException("say what to report on with one of -J, -M, -G, -V and -X, as in 'autorep -J ALL'");
        if (new Option[] { Summary, Detail, Query, Override }.Count(parsed.Has) > 1)
            throw new CommandException("give only one of -s, -d, -q and -o");
        Only(IsOnJobs(parsed), "a report on jobs (-J)", Override, Run, Levels);
        Only(!parsed.Has(Query) && !parsed.Has(Override), "-s and -d", Run);
        Only(parsed.Has(Machine) && !parsed.Has(Query) && !narrows, "-M, and not with -q", Agents);
        Only(parsed.Has(Glob), "-z", GlobType, AsText);
        Only(parsed.Has(Glob) != parsed.Has(Query) && (parsed.Has(Glob) || IsOnJobs(parsed)), "-z, or with -J and -q", Folder);
        if (parsed.Has(Queue) && parsed.Has(Query)) throw new CommandException("queues have no JIL, so -q does not go with -Q");
        if (parsed.GetValue(GlobType)?.ToLowerInvariant() is not (null or "generic" or "emailtemplate"))
            throw new CommandException("-type takes generic or emailtemplate");

        void Only(bool isAllowed, string with, params Option[] flags)
        {
            if (!isAllowed && flags.FirstOrDefault(parsed.Has) is { } stray)
                throw new CommandException($"{stray.Name} goes only with {with}");
        }
    }
}
