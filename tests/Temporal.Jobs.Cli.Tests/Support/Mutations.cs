using System.Text;

namespace Temporal.Jobs.Cli.Tests.Support;

/// <summary>The same small corruptions of a valid text on every run.</summary>
internal static class Mutations
{
    private static readonly string[] Awkward =
    [
        "", "\"", "'", "\n", " ", "\t", "\0", "(", ")", "{", "[", "<", ":", "\\", ",", "-", "+", "#", "/", "*", "=", "%", ".",
        "0", "00", "9999", "-1", "2147483648", "99999999999999999999", "null", "\u201C", "\u0663", "\u0130", "\uD83D\uDE00",
    ];

    /// <summary>Fails with the text that made <paramref name="read"/> throw, or that it never returned from.</summary>
    public static async Task TryAsync(string valid, Action<string> read, int count = 3000)
    {
        var (random, text) = (new Random(1), valid);
        try
        {
            await Task.Run(() =>
            {
                read(valid);
                for (var n = 0; n < count; n++) read(text = Mutate(valid, random));
            }).WaitAsync(TimeSpan.FromMinutes(2));
        }
        catch (Exception error)
        {
            Assert.Fail($"{text}\n\n{error}");
        }
    }

    private static string Mutate(string text, Random random)
    {
        for (var left = random.Next(1, 4); left > 0; left--)
        {
            var (at, from) = (random.Next(text.Length + 1), random.Next(text.Length + 1));
            var inserted = random.Next(4) switch
            {
                0 => text[from..Math.Min(text.Length, from + 20)],
                1 => $"{random.Next(100)}",
                _ => Awkward[random.Next(Awkward.Length)],
            };
            text = string.Concat(text.AsSpan(0, at), inserted, text.AsSpan(Math.Min(text.Length, at + random.Next(5))));
        }

        // Every reader gets its text from a decoder, which never leaves half of a surrogate pair.
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));
    }
}
