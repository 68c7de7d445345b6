using NodaTime.Text;
using Temporal.Jobs.Cli.CommandLine;
using static Temporal.Jobs.Cli.Input.ProblemReport;
using static Temporal.Jobs.Cli.Tools.Assess.PageWriter;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>An assessment as an HTML page.</summary>
internal sealed class AssessmentPage(TextWriter page, Assessment assessment)
{
    private readonly PageWriter _writer = new(page);
    private readonly Dictionary<string, AssessedJob> _jobs = assessment.Jobs.ToDictionary(job => job.Name);

    public void Write() => HtmlPage.Write(page, "Migration assessment", Style, () =>
    {
        var day = LocalDatePattern.Iso.Format(assessment.AsOf.InUtc().Date);
        page.WriteLine(Tag("p", $"{Some(assessment.Sources)}, as of {day}", "muted"));
        WriteSummary();
        WriteInventory();
        WriteDecisions();
        if (assessment.Scripts is { } scripts) new ScriptsSection(page, scripts).Write();
        WriteAgents();
        WriteWaves();
        WriteGroups();
        _writer.Section(
            "unchanged", "Runs unchanged", "Nothing in these definitions needs a decision. "
                + (assessment.Scripts is null ? "Their scripts were not looked at." : "Their scripts are judged above."));
        var unchanged = assessment.Jobs.Where(job => job.Decisions.Count == 0).ToList();
        _writer.Fold(Tag("b", Counted(unchanged.Count, "job")), isOpen: false, () =>
            page.WriteLine(Tag("p", string.Join(", ", unchanged.Select(job => job.Name)))));
    });

    private void WriteSummary()
    {
        var (jobs, unchanged) = (assessment.Inventory.Jobs, assessment.Inventory.RunUnchanged);
        (string Section, int Number, string Label, string? Style)[] cards =
        [
            ("inventory", jobs, "jobs", null),
            ("unchanged", unchanged, "run unchanged", "good"),
            ("decisions", jobs - unchanged, "need a decision", jobs > unchanged ? "warn" : null),
            ("agents", assessment.Agents.Count, "agents to install", null),
            ("groups", assessment.Groups.Count, "separate groups", null),
        ];
        page.Write("<nav>");
        foreach (var card in cards)
            page.Write($"<a href=\"#{card.Section}\">{Tag("b", $"{card.Number:N0}", card.Style)}{card.Label}</a>");
        page.WriteLine("</nav>");
        if (assessment.Decisions.Where(decision => decision.IsError).Sum(decision => decision.Cases.Count) is > 0 and var errors)
            page.WriteLine(Tag("p", $"The files have {Counted(errors, "error")}. What was refused is not counted.", "bad"));
    }

    private void WriteInventory()
    {
        _writer.Section("inventory", "Inventory", null);
        page.WriteLine("<div class=\"columns\">");
        _writer.Table(["Type", "#Jobs"], assessment.Inventory.Types.Select(type => Cell(type.Key) + Cell(type.Value)));
        _writer.Table(["Kind", "#Jobs"], assessment.Inventory.Features.Select(kind => Cell(kind.Key) + Cell(kind.Value)));
        page.WriteLine("</div>");
    }

    private void WriteDecisions()
    {
        _writer.Section("decisions", "Needs a decision", assessment.Decisions.Count == 0 ? "No job does." : null);
        foreach (var decision in assessment.Decisions)
        {
            var count = Counted(decision.Cases.Count, decision.IsError ? "error" : "case");
            var summary = Tag("b", decision.Title, decision.IsError ? "bad" : null)
                + Tag("span", $"{count} · {decision.Code}", "muted");
            _writer.Fold(summary, decision.Cases.Count <= ShortList, () =>
            {
                page.WriteLine(Tag("p", $"What to do: {decision.Advice}."));
                _writer.Table(["Job", "Finding", ""], decision.Cases.Select(each =>
                    CodeCell(each.Job) + Cell(each.Detail) + Cell(Path.GetFileName(each.Place), "muted")));
            });
        }
        page.WriteLine(Tag("h3", "Owners"));
        _writer.Table(["Account", "#Jobs", "What to do"], assessment.Owners.Select(owner =>
            CodeCell(owner.Name ?? "(none)") + Cell(owner.Jobs)
            + (owner.Decision is null ? Cell("Make sure that it exists where its jobs run.") : Cell(owner.Decision, "warn"))));
    }

    private void WriteAgents()
    {
        _writer.Section("agents", "Agents to install",
            "On each, run its command as root, or as the account if it has only one. "
            + "An agent needs a route to Temporal, and no open port.");
        _writer.Table(["Name", "#Jobs", "Named in JIL as", "Accounts", "Command"], assessment.Agents.Select(agent =>
            CodeCell(agent.Name) + Cell(agent.Jobs) + Cell(Some(agent.Machines)) + Cell(string.Join(", ", agent.Accounts))
            + CodeCell(agent.Command)));
    }

    private void WriteWaves()
    {
        _writer.Section("waves", "Waves, with a bridge",
            "An order in which few dependencies cross between AutoSys and here. Crossing counts them after each wave.");
        _writer.Table(["#Wave", "Command", "#Jobs", "#Crossing", "Note"], assessment.Waves.Select((wave, at) =>
            Cell(at + 1) + CodeCell(wave.Command) + Cell(wave.Jobs) + Cell(wave.Crossing)
            + Cell(AssessmentText.NoteOn(wave), wave.Unmovable.Count > 0 ? "warn" : null)));
    }

    private void WriteGroups()
    {
        _writer.Section("groups", "Groups that can move without a bridge",
            "No two groups share a condition, a box, a global, a resource or a machine's load limit. "
            + "Files and databases that their scripts share do not show in JIL.");
        if (assessment.Groups.Where(group => group.Jobs.Count == 1).Select(group => group.Jobs[0]).ToList() is [_, ..] single)
            WriteGroup("Single jobs", "each a group of its own", single);
        foreach (var group in assessment.Groups.Where(group => group.Jobs.Count > 1))
        {
            var machines = group.Machines.Count > 0 ? $" · on {Some(group.Machines)}" : "";
            WriteGroup(group.Jobs[0], $"tied by {Some(group.TiedBy)}{machines}", group.Jobs);
        }
    }

    private void WriteGroup(string title, string note, IReadOnlyList<string> names)
    {
        var jobs = names.Select(name => _jobs[name]).ToList();
        var undecided = jobs.Count(job => job.Decisions.Count > 0);
        var state = undecided == 0 ? Tag("span", "ready", "good") : Tag("span", $"{undecided} to decide", "warn");
        var summary = Tag("b", title) + Tag("span", $"{Counted(jobs.Count, "job")} · {note}", "muted") + state;
        _writer.Fold(summary, isOpen: false, () => _writer.Table(
            ["Job", "Type", "Machine", "Description", "Runs", "To decide"],
            jobs.Select(job => CodeCell(job.Name) + Cell(job.Type) + Cell(job.Machine) + Cell(job.Description)
                + CodeCell(job.Command) + Cell(string.Join(", ", job.Decisions), "warn"))));
    }
}
