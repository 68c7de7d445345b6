using System.Globalization;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>Reads a script for a loaded estate. Bad input never throws: each bad line gives a problem.</summary>
internal sealed class ScriptReader
{
    private readonly Processor _processor;
    private readonly IReadOnlySet<string> _jobNames;
    private readonly Dictionary<string, ScriptedJob> _jobs = [];
    private readonly List<(SendEventLine Line, SourcePosition Position)> _sent = [];
    private readonly List<Problem> _problems = [];

    private ScriptReader(Processor processor, IReadOnlySet<string> jobNames) => (_processor, _jobNames) = (processor, jobNames);

    /// <summary><paramref name="jobNames"/> are the jobs that it may name. Its times are in the processor's zone.</summary>
    public static Script Read(string text, string fileName, Processor processor, IReadOnlySet<string> jobNames)
    {
        var reader = new ScriptReader(processor, jobNames);
        foreach (var (index, line) in TextFile.Normalize(text).Split('\n').Index())
            reader.ReadLine(line, new(fileName, index + 1, line.Length - line.TrimStart().Length + 1));
        var events = reader.EventsInOrder();
        return new(reader._jobs, events, [.. reader._problems.OrderBy(problem => problem.Position.Line)]);
    }

    private static bool Is(string word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    private static int[] ExitCodesIn(string list) => [.. list.Split(',', StringSplitOptions.TrimEntries).Select(code =>
        int.TryParse(code, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new FormatException($"exits takes whole numbers with commas between them, not {MessageText.Quote(list)}"))];

    private void ReadLine(string line, SourcePosition position)
    {
        try
        {
            if (ScriptWords.Split(line) is not [var keyword, .. var rest]) return;
            if (Is(keyword, "job")) ReadJob(rest, position);
            else if (Is(keyword, "at")) ReadEvent(rest, position);
            else throw new FormatException($"a line begins with 'job' or 'at', not {MessageText.Quote(keyword)}");
        }
        catch (FormatException mistake)
        {
            _problems.Add(new(Severity.Error, position, "bad-script-line", mistake.Message));
        }
    }

    private void ReadJob(List<string> words, SourcePosition position)
    {
        if (words is not [var name, _, ..])
            throw new FormatException("write: job NAME takes DURATION exits CODES, or either half");
        RequireJob(name);
        var job = _jobs.GetValueOrDefault(name) ?? new(null, null);
        for (var at = 1; at < words.Count;)
        {
            var keyword = words[at++];
            var value = words.Skip(at).TakeWhile(word => !Is(word, "takes") && !Is(word, "exits")).ToList();
            at += value.Count;
            if (Is(keyword, "takes") && job.Takes is null)
                job = job with { Takes = SimulationTime.ReadDuration(string.Join(' ', value)) };
            else if (Is(keyword, "exits") && job.Exits is null)
                job = job with { Exits = ExitCodesIn(string.Join(' ', value)) };
            else if (Is(keyword, "takes") || Is(keyword, "exits"))
                throw new FormatException($"'{keyword}' is given twice for {name}");
            else
                throw new FormatException($"expected 'takes' or 'exits', not {MessageText.Quote(keyword)}");
        }
        _jobs[name] = job;
        if (_processor.Estate.Jobs[name] is { IsBox: true })
            Warn(position, $"{name} is a box: its members decide how long it takes and how it ends");
    }

    private void ReadEvent(List<string> words, SourcePosition position)
    {
        var command = words.FindIndex(word => Is(word, "sendevent"));
        if (command < 1) throw new FormatException("write: at YYYY-MM-DD hh:mm sendevent -E EVENT ...");
        var sentAt = SimulationTime.Read(string.Join(' ', words[..command]), _processor.Zone);
        var line = new SendEventLine(words[(command + 1)..], sentAt, _processor.Zone);
        if (line.Instance is { } instance && !Is(instance, _processor.Instance))
            throw new FormatException($"-S names {MessageText.Quote(instance)}, but only {_processor.Instance} is simulated");
        if (line.Event.Job is { } job) RequireJob(job);
        _sent.Add((line, position));
    }

    private void RequireJob(string name)
    {
        if (!_jobNames.Contains(name))
            throw new FormatException(
                $"the job {MessageText.Quote(name)} is not defined{MessageText.Suggestion(name, _jobNames)}");
    }

    private List<TimedEvent> EventsInOrder()
    {
        List<(SendEventLine Line, SourcePosition Position)> kept = [];
        foreach (var (line, position) in _sent.OrderBy(sent => sent.Line.SentAt))
        {
            if (!line.Cancels)
                kept.Add((line, position));
            else if (kept.RemoveAll(earlier => line.Withdraws(earlier.Line)) == 0)
                Warn(position, "-u finds no waiting event to cancel");
        }
        var isEarly = kept.ToLookup(sent => sent.Line.DueAt < _processor.Now);
        foreach (var (_, position) in isEarly[true]) Warn(position, "the event is before the simulation begins, and is not sent");
        return [.. isEarly[false].Select(sent => new TimedEvent(sent.Line.DueAt, sent.Line.Event)).OrderBy(timed => timed.At)];
    }

    private void Warn(SourcePosition position, string message) =>
        _problems.Add(new(Severity.Warning, position, "no-effect", message));
}
