using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>
/// The subcommands on a job's blobs. The newest input is also the job's <c>blob_input</c>, so that an export is complete.
/// </summary>
internal sealed class BlobStatements(RuleContext context, LoadOptions options)
{
    public static bool Takes(JilStatement statement) => statement.Subcommand is "insert_blob" or "delete_blob";

    /// <summary>
    /// Refuses a <c>blob_file</c> that the sender's program has not replaced by its content. Files are never read here.
    /// </summary>
    public bool HasItsContent(StatementResult result)
    {
        if (options.Offline || context.Settings.Rehearse || !BlobFiles.NamesFile(result.Statement)) return true;
        result.Refuse(
            BlobFiles.Code, "blob_file was not read; give jil or apply a file that it can read, or use blob_input",
            BlobText.File);
        return false;
    }

    public void Apply(StatementResult result)
    {
        var (statement, given) = (result.Statement, AttributeSet.Of(result.Statement.Pairs));
        var type = given[BlobText.Type]?.ToLowerInvariant() ?? "";
        var isOutput = type.StartsWith("out", StringComparison.Ordinal);
        if (context.Jobs[statement.Name] is not { } job)
        {
            result.Add(options.UndefinedSeverity, "undefined-job", $"the job {statement.Name} is not defined");
        }
        else if (statement.Subcommand == "delete_blob")
        {
            BlobKind[] kinds = isOutput ? [BlobKind.Out, BlobKind.Err] : type == "" ? Enum.GetValues<BlobKind>() : [BlobKind.In];
            context.Estate.JobBlobs.AddRange(kinds.Select(kind => new JobBlobChange(job.Id, kind, null)));
            if (!isOutput) SetInput(job, "", "");
        }
        else if (isOutput)
        {
            result.Refuse("invalid-value", "only a run of the job makes an output blob", BlobText.Type);
        }
        else
        {
            SetInput(job, given[BlobText.Input] ?? "", given[BlobText.File] ?? "");
            Record(result);
        }
    }

    /// <summary>Adds a version if the statement, which has been applied, gave its job an input.</summary>
    public void Record(StatementResult result)
    {
        if (result.IsRefused || result.Statement.Pairs.LastOrDefault(pair => pair.Name == BlobText.Input) is not { } input
            || context.Jobs[result.Statement.Name] is not { } job)
            return;
        context.Estate.JobBlobs.Add(new(job.Id, BlobKind.In, input.Value == "" ? null : BlobText.ContentOf(input.Value)));
        if (input.Value != "") SetInput(job, input.Value, "");
    }

    private void SetInput(Job job, string input, string file)
    {
        var attributes = job.Saved.Attributes.With([new(BlobText.Input, input, default), new(BlobText.File, file, default)]);
        if (attributes != job.Saved.Attributes) context.Jobs.Redefine(job, JobReader.Read(job.Name, attributes), job.State);
    }
}
