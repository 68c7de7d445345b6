using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>The flags of a script's <c>sendevent</c>, sent at <c>sentAt</c>.</summary>
internal sealed class SendEventLine
{
    private const string FlagsWithValue = "EJsACGkqPTMSN";
    private const int LowestPriority = 1000;

    private readonly Dictionary<char, string> _values = [];
    private readonly Instant? _timeGiven;

    public SendEventLine(IReadOnlyList<string> words, Instant sentAt, DateTimeZone zone)
    {
        for (var at = 0; at < words.Count; at++)
        {
            var word = words[at];
            var flag = word is ['-', var letter, ..] ? (letter is 'j' or 'n' ? char.ToUpperInvariant(letter) : letter) : ' ';
            if (word == "-u") Cancels = true;
            else if (!FlagsWithValue.Contains(flag, StringComparison.Ordinal))
                throw new FormatException($"sendevent does not take {MessageText.Quote(word)}");
            else if (word.Length == 2 && at + 1 == words.Count) throw new FormatException($"{word} needs a value");
            else if (!_values.TryAdd(flag, word.Length > 2 ? word[2..] : words[++at]))
                throw new FormatException($"-{flag} is given twice");
        }

        // A script is one sender, whose events keep their order whatever their priority.
        if (this['P'] is { } text && !IsPriority(text))
            throw new FormatException($"-P is a number from 1 to {LowestPriority}, not {MessageText.Quote(text)}");
        _timeGiven = this['T'] is { } time ? SentEventText.ReadTime(time, zone, sentAt) : null;
        SentAt = sentAt;
        Event = Cancels ? ReadPattern() : ReadEvent();
    }

    public Instant SentAt { get; }

    public Instant DueAt => _timeGiven > SentAt ? _timeGiven.Value : SentAt;

    /// <summary>With <see cref="Cancels"/>, a pattern for the events to cancel, which may lack arguments.</summary>
    public SentEvent Event { get; }

    public bool Cancels { get; }

    public string? Instance => this['S'];

    private string? this[char flag] => _values.GetValueOrDefault(flag);

    /// <summary>Whether this <c>-u</c> matches an earlier line's event, and is sent before that is due.</summary>
    public bool Withdraws(SendEventLine earlier) =>
        earlier.DueAt > SentAt
        && earlier.Event.Kind == Event.Kind
        && (_timeGiven is null || earlier.DueAt == _timeGiven)
        && (this['J'] is null || this['J'] == earlier['J'])
        && "sAN".All(flag => this[flag]?.Equals(earlier[flag], StringComparison.OrdinalIgnoreCase) != false)
        && (this['G'] is not { } global || global.Split('=')[0].Trim() == earlier.Event.Global);

    private static bool IsPriority(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number is >= 1 and <= LowestPriority;

    private SentEvent ReadEvent() =>
        SentEventText.Read(this['E'], this['J'], this['s'], this['A'], this['C'], this['G'], this['k'], this['q'], this['N']);

    private SentEvent ReadPattern() =>
        Codes.Parse<EventKind>(this['E'] ?? "") is { } kind ? new(kind) { Job = this['J'] } : ReadEvent();
}
