using System.CommandLine;
using System.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.AutoSys.Events;

/// <summary>One event as it was asked for. <see cref="Line"/> is its line in a file of events, if it came from one.</summary>
internal sealed record AskedEvent(SendeventFlags Flags, ParseResult Parsed, SentEvent Event, int? Line = null);

/// <summary>Reads the file of <c>sendevent -F</c>: a command line for each event, with or without the command's name.</summary>
internal static class EventFile
{
    private const int ShownMistakes = 10;

    /// <summary>Any mistake refuses the whole file, so that sending it again makes no event count twice.</summary>
    public static List<AskedEvent> Read(string text)
    {
        var (events, mistakes) = (new List<AskedEvent>(), new List<string>());
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            try
            {
                if (Words(line) is [_, ..] words) events.Add(Read(words) with { Line = index + 1 });
            }
            catch (CommandException mistake)
            {
                mistakes.Add($"line {index + 1}: {mistake.Message}");
            }
        }

        if (mistakes.Count == 0) return events.Count > 0 ? events : throw new CommandException("the file has no event");
        var more = mistakes.Count > ShownMistakes ? $"; and {mistakes.Count - ShownMistakes} more" : "";
        throw Refusal(string.Join("; ", mistakes.Take(ShownMistakes)) + more);
    }

    public static CommandException Refusal(string cause) =>
        new($"no event was sent: {Printable.Line(cause)}") { Numbered = Messages.InvalidEvents };

    private static AskedEvent Read(List<string> words)
    {
        var command = new Command("sendevent");
        var flags = new SendeventFlags(command);
        var parsed = CommandRunner.Parse(command, Path.GetFileName(words[0]) == command.Name ? words[1..] : words);
        return CommandRunner.IsInformation(parsed) || parsed.Has(flags.Cancel)
            ? throw new CommandException("a line of a file can only send an event")
            : new(flags, parsed, flags.Read(parsed));
    }

    /// <summary>Quotes, backslashes and comments work as in a shell. Nothing is expanded.</summary>
    private static List<string> Words(string line)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        char? quote = null;
        for (var at = 0; at < line.Length && (word is not null || line[at] != '#'); at++)
        {
            var letter = line[at];
            if (quote is null && char.IsWhiteSpace(letter))
            {
                if (word is not null) words.Add(word.ToString());
                word = null;
                continue;
            }

            word ??= new();
            if (letter == quote) quote = null;
            else if (quote is null && letter is '"' or '\'') quote = letter;
            else if (letter == '\\' && at + 1 < line.Length && (quote is null || (quote == '"' && line[at + 1] is '"' or '\\')))
                word.Append(line[++at]);
            else word.Append(letter);
        }

        if (quote is not null) throw new CommandException("a quote never closes");
        return word is null ? words : [.. words, word.ToString()];
    }
}
