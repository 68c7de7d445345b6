using System.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Syntax;

namespace Temporal.Jobs.Cli.Tools.Gitops;

internal sealed class FmtCommand : CliCommand
{
    public FmtCommand(Caller caller)
        : base(
            "fmt",
            "Lay JIL files out in one way, keeping their comments and their meaning.",
            "tjobs fmt --write jobs/*.jil",
            "tjobs fmt --check jobs/*.jil")
    {
        var files = InputFile.JilArgument();
        Add(files);
        var check = this.Switch("--check", "Only name the files that would change, and exit 1 if there is one.");
        var write = this.Switch("--write", "Replace the files instead of printing them.");
        SetAction(parsed =>
        {
            var (paths, checks, writes) = (parsed.GetRequiredValue(files), parsed.GetValue(check), parsed.GetValue(write));
            if (checks && writes) throw new CommandException("give --check or --write, not both");
            if (writes && paths.Contains("-")) throw new CommandException("--write cannot replace standard input");

            // Every file is formatted before any is written.
            var results = paths.Select(InputFile.Read).Select(file => (File: file, Text: Format(file, caller))).ToList();
            if (!checks && !writes)
            {
                caller.WriteExact(string.Join('\n', results.Select(result => result.Text)));
                return 0;
            }
            results.RemoveAll(result => result.File.Bytes.Span.SequenceEqual(Encoding.UTF8.GetBytes(result.Text)));
            foreach (var (file, text) in results)
            {
                if (writes) Replace(file.Name, text);
                caller.Output.WriteLine(Printable.Line(file.Name));
            }
            return checks && results.Count > 0 ? 1 : 0;
        });
    }

    private static string Format(InputFile file, Caller caller)
    {
        // Mixed encoding is an error, since saving would make garbled letters permanent. An unknown time zone is not, since the
        // site's own zones are unknown here.
        var problems = new EstateFiles([file], [], InstanceContext.Offline(default)).Estate.Problems
            .Select(problem => problem.Code == "mixed-encoding" ? problem with { Severity = Severity.Error } : problem);
        ProblemReport.StopOnErrors(
            problems.Where(problem =>
                problem is { Severity: Severity.Error, Code: not "unknown-time-zone" } || ProblemReport.IsAboutInput(problem)),
            caller.Errors);
        return JilFormatter.Format(file.Text)
            ?? throw new CommandException($"{file.Name} is left as it is: laying it out would change how it is read");
    }

    /// <summary>Replaces the file atomically. Its mode stays, and a symbolic link stays a link.</summary>
    private static void Replace(string path, string text)
    {
        var target = new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
        var draft = Path.Combine(Path.GetDirectoryName(target)!, $".tjobs-fmt-{Guid.NewGuid():N}");
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew))
            {
                File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                file.Write(Encoding.UTF8.GetBytes(text));
                file.Flush(flushToDisk: true);
            }
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
