using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The reports that are JIL: <c>autorep -q</c> and <c>-o</c>.</summary>
internal sealed class DefinitionReport(Caller caller, bool asJson)
{
    /// <summary>An override that waits for its run is part of the export, so that a restored instance does the same.</summary>
    public void WriteJobs(IEnumerable<JobExport> jobs) => Write(
        jobs,
        job => new
        {
            Subcommand = "insert_job",
            job.Name,
            Attributes = JsonReport.Of(job.Attributes),
            Override = job.NextOverride is { } next ? JsonReport.Of(next.Changes) : null,
        },
        (text, job) =>
        {
            JilWriter.WriteJob(text, job.Name, job.Attributes, job.Place.Depth);
            if (job.NextOverride is { } next) JilWriter.WriteOverride(text, job.Name, next.Changes);
        });

    public void WriteOthers(string subcommand, IEnumerable<(string Name, AttributeSet Attributes)> definitions) => Write(
        definitions,
        each => new { Subcommand = subcommand, each.Name, Attributes = JsonReport.Of(each.Attributes) },
        (text, each) => JilWriter.Write(text, subcommand, each.Name, each.Attributes));

    public void WriteOverrides(IEnumerable<OverrideReport> overrides, ReportSettings settings) => Write(
        overrides,
        each => new
        {
            each.Job,
            each.Override.Number,
            each.SetBy,
            each.SetAt,
            each.Run,
            each.Start,
            Attributes = JsonReport.Of(each.Override.Changes),
        },
        (text, each) =>
        {
            using var statement = new StringWriter();
            JilWriter.WriteOverride(statement, each.Job, each.Override.Changes);
            var lines = statement.ToString().Split('\n')
                .SkipWhile(line => !line.StartsWith("override_job", StringComparison.Ordinal)).ToList();
            text.Write($"\n/* -------------------- over -------------------- */\n\n{lines[0]}\n");
            var when = settings.Time(each.SetAt);
            text.Write($"/* Over-Ride #{each.Override.Number} Set by User: {Printable.Line(each.SetBy)} on [{when}] */\n");
            if (each.Run is { } run)
            {
                var start = each.Start is { } time ? settings.Time(time, withYear: false) : "-----";
                text.Write($"/* Was RUN on run_num={run}, Started on: {start} */\n");
            }
            else if (each.IsWaiting && settings.Has(ReleaseDifference.ReportLayouts))
            {
                text.Write("/* Over-Ride CURRENTLY IN EFFECT.*/\n");
            }
            text.Write(string.Join('\n', lines.Skip(1)));
        });

    private void Write<T>(IEnumerable<T> items, Func<T, object> json, Action<TextWriter, T> jil)
    {
        if (asJson)
        {
            JsonReport.WriteAll(caller.Output, items.Select(json));
            return;
        }
        using var text = new StringWriter();
        foreach (var item in items)
        {
            jil(text, item);
            caller.WriteExact(text.ToString());
            text.GetStringBuilder().Clear();
        }
    }
}
