using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Temporal.Jobs.Workflows.Trust;

/// <summary>The public half of a key, as text: a P-256 SubjectPublicKeyInfo in URL-safe Base64.</summary>
internal static class PublicKey
{
    private const int Length = 122;

    public static string IdOf(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..32];

    public static bool IsValid(string text)
    {
        try
        {
            using var key = Import(text);
            return true;
        }
        catch (Exception error) when (error is CryptographicException or FormatException)
        {
            return false;
        }
    }

    public static ECDsa Import(string text)
    {
        // The length leaves no room for a curve of the sender's own making.
        var bytes = text.Length == Length ? Base64Url.DecodeFromChars(text) : throw new FormatException("It is no P-256 key.");
        var key = ECDsa.Create();
        key.ImportSubjectPublicKeyInfo(bytes, out _);
        return key;
    }
}
