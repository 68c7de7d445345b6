using System.Text;

namespace Temporal.Jobs.Engine.Model;

/// <summary>Checks text before it is stored: PostgreSQL refuses NUL, and UTF-8 cannot encode half of a surrogate pair.</summary>
internal static class StorableText
{
    public static bool IsStorable(string text)
    {
        for (var at = 0; at < text.Length; at++)
        {
            if (char.IsSurrogatePair(text, at)) at++;
            else if (text[at] == '\0' || char.IsSurrogate(text[at])) return false;
        }
        return true;
    }

    /// <summary>Truncates external text, and replaces the characters that cannot be stored.</summary>
    public static string From(string text, int maxLength) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, maxLength)])).Replace('\0', ' ');
}
