using System.Diagnostics;
using System.Globalization;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.AutoSys.SqlAccess;

/// <summary>The interactive <c>xql</c>: gathers lines until a statement ends, and goes on after a mistake.</summary>
internal sealed class XqlPrompt(XqlRunner runner, Caller caller, string prompt)
{
    private const string Help = """
        End a statement with ; or with go on a line of its own.
          history          list the statements so far
          redo [N]         put the last statement, or number N, in the buffer; go runs it
          vi, emacs, edit  edit the buffer, or the last statement; edit uses $EDITOR
          reset            empty the buffer
          exit             leave; so does Ctrl+D
        """;

    private readonly List<string> _history = [];
    private string _buffer = "";

    public void Run(int idleMinutes)
    {
        while (true)
        {
            caller.Output.Write($"{prompt} {_buffer.Count(letter => letter == '\n') + 1}> ");
            caller.Output.Flush();
            var typed = Task.Run(Console.ReadLine);
            if (!typed.Wait(idleMinutes == 0 ? Timeout.InfiniteTimeSpan : TimeSpan.FromMinutes(idleMinutes)))
                throw new CommandException($"nothing was typed within the limit of {idleMinutes} min (-T)");
            if (typed.Result is not { } line || line.Trim(' ', ';').ToLowerInvariant() is "exit" or "quit") return;
            try
            {
                Take(line);
            }
            catch (Exception mistake) when (mistake is CommandException or FormatException)
            {
                caller.Errors.WriteLine($"xql: {mistake.Message}");
            }
        }
    }

    private static string Edited(string editor, string text)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, text);
            using var process = Process.Start("/bin/sh", ["-c", $"{editor} \"$0\"", path]);
            process.WaitForExit();
            return process.ExitCode == 0
                ? File.ReadAllText(path)
                : throw new CommandException($"{editor} failed; the buffer is as it was");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private void Take(string line)
    {
        switch (line.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            case [] when _buffer.Length == 0:
                break;
            case ["help"]:
                caller.Output.WriteLine(Help);
                break;
            case ["history"]:
                foreach (var (index, statement) in _history.Index()) caller.Output.WriteLine($"{index + 1}: {statement}");
                break;
            case ["reset"]:
                _buffer = "";
                break;
            case ["redo", .. { Length: <= 1 } which]:
                var number = which is [var given]
                    ? (int.TryParse(given, CultureInfo.InvariantCulture, out var read) ? read : 0)
                    : _history.Count;
                Recall(_history.ElementAtOrDefault(number - 1)
                    ?? throw new CommandException("the history has no such statement"));
                break;
            case [("vi" or "emacs" or "edit") and var word]:
                var editor = word != "edit"
                    ? word
                    : Environment.GetEnvironmentVariable("EDITOR") is { Length: > 0 } chosen ? chosen : "vi";
                Recall(Edited(editor, _buffer.Length > 0 ? _buffer : _history.LastOrDefault() ?? ""));
                break;
            default:
                _buffer += line + "\n";
                if (XqlScript.IsComplete(_buffer)) Send();
                break;
        }
    }

    private void Recall(string text)
    {
        _buffer = text.TrimEnd() + "\n";
        caller.Output.Write(_buffer);
    }

    private void Send()
    {
        (var script, _buffer) = (_buffer, "");
        _history.AddRange(XqlScript.Statements(script));
        runner.Run(script);
    }
}
