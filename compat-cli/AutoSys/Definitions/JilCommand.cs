using System.CommandLine;
using System.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

internal sealed class JilCommand : CliCommand
{
    public JilCommand(Caller caller)
        : base(
            "jil", "Add, change and delete jobs, machines and other definitions.",
            "jil < nightly.jil", "jil -q first.jil second.jil")
    {
        var files = new Argument<string[]>("FILE") { Description = "Files of JIL; standard input by default." };
        Add(files);
        var quiet = this.Switch("-q", "Print only errors.");
        var verify = this.Text(
            "-V", "none|job|session|batch|syntax",
            "Whether to warn of conditions on undefined jobs; all but none look last. syntax checks, and saves nothing.");
        verify.AcceptOnlyFromAmong("none", "job", "session", "batch", "syntax");
        var instance = this.Instance();
        var (cutOver, map) = (new CutOverOptions(this), NameMap.Option(this));
        SetAction(parsed => caller.Use(parsed.GetValue(instance), session =>
        {
            // A load creates a missing instance, so check first that -S is not a typing error.
            if (parsed.Has(instance)) session.Query(History.LastPosition);

            session.NewJobStatus = cutOver.NewJobStatus(parsed);
            var load = new JilLoad(session, caller, parsed.Has(quiet), parsed.GetValue(verify) != "none")
            {
                Map = NameMap.Read(parsed.GetValue(map)),
                OnlyChecks = parsed.GetValue(verify) == "syntax",
            };
            var succeeded = parsed.GetValue(files) is [_, ..] paths ? load.Apply(Read(paths))
                : Console.IsInputRedirected ? load.Apply(Read("-"))
                : RunDialogue(load, caller.Output);
            load.WarnOfMap();
            return load.Finish(succeeded);
        }));
    }

    private static JilDocument[] Read(params string[] paths) => Array.ConvertAll(paths, path => InputFile.Read(path).AsJil());

    /// <summary>As in AutoSys, a statement is applied when the next one begins, or at <c>exit</c>.</summary>
    private static bool RunDialogue(JilLoad load, TextWriter output)
    {
        // Not Console.ReadLine: the terminal's own line editing is enough, and .NET's would draw the line again.
        using var input = new StreamReader(Console.OpenStandardInput());
        var pending = new StringBuilder();
        var succeeded = true;
        for (var number = 1; ; number++)
        {
            output.Write($"jil>>{number}> ");
            output.Flush();
            var line = input.ReadLine();
            var isLast = line is null || (line.Trim().TrimEnd(';').Equals("exit", StringComparison.OrdinalIgnoreCase)
                && !Read(pending.ToString()).Problems.Any(problem => problem.Code == "unclosed-blob"));
            if (line is null) output.WriteLine();

            // A check saves nothing, so it takes all statements together: a later one may need an earlier one.
            if (isLast || (!load.OnlyChecks && BeginsStatement(line!, number)))
            {
                succeeded &= load.Apply([BlobFiles.Read(Read(pending.ToString()))]);
                pending.Clear().Append('\n', number - 1);
            }
            if (isLast) return succeeded;
            pending.Append(line).Append('\n');
        }

        static JilDocument Read(string text) => JilReader.Read(text, "<stdin>");

        bool BeginsStatement(string line, int number) => Read($"{pending}{line}\n").Statements.Any(
            statement => statement.Position.Line == number
                && statement.Position.Column == line.Length - line.TrimStart().Length + 1);
    }
}
