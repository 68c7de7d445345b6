using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>AutoSys's jobs as one <c>autorep -q</c> printed them, before any name is mapped.</summary>
internal sealed class AutoSysExport
{
    private readonly OrderedDictionary<string, AttributeSet> _jobs = [];
    private readonly ILookup<string?, string> _members;

    public AutoSysExport(byte[] text)
    {
        Text = text;
        var document = JilReader.Read(text, "autorep");
        foreach (var statement in document.Statements)
        {
            if (statement.Subcommand == "override_job") Overridden.Add(statement.Name);
            else if (statement.Subcommand == "insert_job") _jobs[statement.Name] = AttributeSet.Empty.With(statement.Pairs);
            if (statement.IsRefused) Unreadable.Add(statement.Name);
        }

        _members = _jobs.ToLookup(job => job.Value["box_name"], job => job.Key);
    }

    public static AutoSysCall Call { get; } = new("autorep", "-J", "ALL", "-q");

    public byte[] Text { get; }
    public IEnumerable<string> TopLevelJobs => _members[null];
    public HashSet<string> Overridden { get; } = [];

    /// <summary>The jobs whose JIL has an error here, so that their copies are missing or out of date.</summary>
    public HashSet<string> Unreadable { get; } = [];

    public AttributeSet? this[string job] => _jobs.GetValueOrDefault(job);

    /// <summary>A job and all inside it, each box before its members. Empty if AutoSys lacks the job.</summary>
    public List<string> Tree(string root)
    {
        var (tree, known) = (this[root] is null ? new List<string>() : [root], new HashSet<string> { root });
        for (var at = 0; at < tree.Count; at++) tree.AddRange(_members[tree[at]].Where(known.Add));
        return tree;
    }
}
