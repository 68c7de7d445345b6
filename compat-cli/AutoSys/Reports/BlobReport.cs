using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>Saves globs and jobs' blobs to files, for <c>autorep -z</c> and <c>-f</c>.</summary>
internal sealed class BlobReport(ReportContext context, string? folder, Sender? sender)
{
    private Policy? _policy;
    private Estate? _estate;

    public void WriteGlobs(NamePattern names, string? type, bool asText)
    {
        var ofType = BlobQueries.Globs(context.Sql, names)
            .FindAll(glob => type?.Equals(glob.Type, StringComparison.OrdinalIgnoreCase) != false);
        var globs = context.Found("glob", names, ofType, name => Messages.InvalidName("Glob", name))
            .Select(glob => (glob.Name, Glob: BlobQueries.Glob(context.Sql, glob.Name)!));
        if (context.AsJil)
        {
            context.Definitions.WriteOthers("insert_glob", globs.Select(each => (each.Name, each.Glob.Attributes())));
            return;
        }

        context.Table.Write(
            [
                .. globs.Select(each => new Row(each.Name, asText
                    ? Save($"{each.Name}.txt", BlobText.WithUnixLineEnds(each.Glob.Content))
                    : Save(each.Name is "." or ".." ? $"_{each.Name}" : each.Name, each.Glob.Content))),
            ],
            '_',
            new Column<Row>("Glob Name", 28, row => row.Glob) { IsName = true },
            new("File Name", 50, row => row.File));
    }

    /// <summary>Saves every version. In the job that it returns, <c>blob_file</c> names the current input.</summary>
    public JobExport SaveBlobsOf(JobExport job)
    {
        var (input, attributes) = (job.Attributes[BlobText.Input], job.Attributes);
        foreach (var blob in BlobQueries.OfJob(context.Sql, job.Name, MayReadOutput(job.Name)))
        {
            var kind = blob.Kind == BlobKind.In ? "" : $"{blob.Kind}_".ToLowerInvariant();
            var path = Save($"{job.Name}_{kind}{blob.Number}.txt", blob.Content);
            if (blob.Kind == BlobKind.In && input is not null && blob.Content.AsSpan().SequenceEqual(BlobText.ContentOf(input)))
            {
                attributes = new(
                    [.. job.Attributes.Values.Select(value => value.Name == BlobText.Input ? new(BlobText.File, path) : value)]);
            }
        }

        return job with { Attributes = attributes };
    }

    /// <summary>Output is guarded as a job's log is, and a login's database role cannot read it at all.</summary>
    private bool MayReadOutput(string job)
    {
        if (sender!.Door == SenderKind.Login) return false;
        if (sender.Door == SenderKind.Administrator) return true;
        _policy ??= AccessTable.PolicyOf(context.Sql, sender);
        _estate ??= new(new StoredEstate(() => context.Sql));
        return _policy.WhyCannotReadLog(_estate.Jobs[job]!) is null;
    }

    private string Save(string name, byte[] content)
    {
        var path = Path.Combine(folder!, name);
        context.Caller.SaveFile!(path, content);
        return path;
    }

    private sealed record Row(string Glob, string File);
}
