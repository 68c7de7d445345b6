using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

/// <summary>The report of <c>job_depends -c</c>: why a job waits, and what waits for it.</summary>
internal sealed class ConditionReport(Processor processor, ReportSettings settings, int nameWidth)
{
    public void Write(TextWriter output, IEnumerable<Job> jobs, bool asJson)
    {
        var rows = jobs.Select(RowOf);
        if (asJson)
        {
            JsonReport.WriteAll(output, rows);
            return;
        }

        var table = new Table(output, asJson: false);
        foreach (var row in rows)
        {
            output.WriteLine(TreeReport.Rule);
            table.Write(
                [row],
                '-',
                new Column<Row>("Job Name", Math.Max(24, nameWidth), job => job.Job),
                new(settings.Has(ReleaseDifference.ReportLayouts) ? "Status/Exec. Mode" : "Status", 10, job => job.Status),
                new("Date Cond?", 16, DateCell),
                new("Start Cond?", 0, job => job.Condition is null ? "No" : "Yes"),
                new("Dependent Jobs?", 0, job => job.Dependents.Count == 0 ? "No" : "Yes"));
            if (row.Condition is not null)
            {
                output.WriteLine($"\nCondition: {Printable.Line(row.Condition)}");
                table.Write(
                    row.Atoms,
                    '-',
                    new("Atomic Condition", Math.Max(52, nameWidth), atom => atom.Atom),
                    new("Current Status", 23, atom => atom.Current ?? "UNDEFINED"),
                    new("T/F", 0, atom => atom.Holds ? "T" : "F"));
            }
            if (row.Dependents.Count > 0)
                table.Write(
                    row.Dependents, '-', new("Dependent Job Name", Math.Max(52, nameWidth), job => job.Job),
                    new("Condition", 27, job => job.Condition));
        }
        output.WriteLine(TreeReport.Rule);
    }

    /// <summary>The long form, such as <c>SUCCESS(extract)</c>.</summary>
    private static string LongForm(Atom atom) => atom switch
    {
        StatusAtom status => status.Test.ToString().ToUpperInvariant(),
        ExitCodeAtom => "EXITCODE",
        _ => "VALUE",
    } + ConditionText.Format(atom)[1..];

    private string StatusOf(Job job) => job.State.NoExec && settings.Has(ReleaseDifference.NoExecBesideStatus)
        ? $"{job.Status.AutoSysName()}/{JobStatus.OnNoExec.AutoSysName()}"
        : job.ShownStatus.AutoSysName();

    private string DateCell(Row row) => !row.DateConditions ? "No"
        : row.StartTimeMet ? "Met"
        : row.NextStart is { } next ? settings.Time(next, "HH:mm")
        : "Yes";

    private Row RowOf(Job job)
    {
        var condition = job.Definition.Condition;
        return new(
            job.Name,
            StatusOf(job),
            job.Definition.Dates is not null,
            job.State.StartPending,
            job.NextStart,
            condition is null ? null : ConditionText.Format(condition),
            condition is null || processor.Holds(condition, job),
            [.. (condition?.Atoms ?? []).Select(atom => new AtomRow(LongForm(atom), Current(atom), processor.Holds(atom, job)))],
            [.. Dependents(job)]);
    }

    private string? Current(Atom atom)
    {
        if (atom is not JobAtom named) return processor.Estate.Globals[((GlobalAtom)atom).Name]?.Value;
        var job = IsLocal(named) ? processor.Estate.Jobs[named.Job] : null;
        var facts = job is not null
            ? JobFacts.Of(job.State)
            : IsLocal(named) ? null : processor.Estate.ExternalJobs[DependencyKey.Of(atom)];
        var status = job is not null ? StatusOf(job) : facts?.Status.AutoSysName();
        return atom is ExitCodeAtom && facts is { ExitCode: { } code } && facts.Status.HasEnded() ? $"{status} ({code})" : status;
    }

    private bool IsLocal(JobAtom atom) => atom.Instance?.Equals(processor.Instance, StringComparison.OrdinalIgnoreCase) ?? true;

    private IEnumerable<DependentRow> Dependents(Job job) =>
        from dependent in new[] { null, processor.Instance }
            .SelectMany(instance => processor.Estate.Jobs.DependantsOf(DependencyKey.Job(job.Name, instance))).Distinct()
        let definition = dependent.Definition
        from part in new (string Label, Condition? Condition)[]
        {
            ("", definition.Condition), ("box_success: ", definition.BoxSuccess), ("box_failure: ", definition.BoxFailure),
        }
        from atom in (part.Condition?.Atoms ?? []).OfType<JobAtom>()
        where atom.Job == job.Name && IsLocal(atom)
        select new DependentRow(dependent.Name, part.Label + LongForm(atom));

    private sealed record Row(
        string Job, string Status, bool DateConditions, bool StartTimeMet, Instant? NextStart, string? Condition, bool Holds,
        List<AtomRow> Atoms, List<DependentRow> Dependents);

    private sealed record AtomRow(string Atom, string? Current, bool Holds);

    private sealed record DependentRow(string Job, string Condition);
}
