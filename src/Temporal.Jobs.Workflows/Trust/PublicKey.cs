using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace Temporal.Jobs.Workflows.Trust;

/// <summary>The public half of a key, as text: a P-256 SubjectPublicKeyInfo in URL-safe Base64.</summary>
internal static class PublicKey
{
    private const int Length = 122;

    /// <summary>Anybody can send messages under new keys, so only so many are kept.</summary>
    private const int MaxKept = 5000;

    /// <summary>Importing a key costs OpenSSL several times what checking a signature does.</summary>
    private static readonly ConcurrentDictionary<string, ECDsa> Imported = new(StringComparer.Ordinal);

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

    public static bool Verifies(string text, byte[] data, byte[] signature)
    {
        if (!Imported.TryGetValue(text, out var key))
        {
            if (Imported.Count >= MaxKept) Imported.Clear();
            key = Imported[text] = Import(text);
        }
        lock (key) return key.VerifyData(data, signature, HashAlgorithmName.SHA256);
    }

    private static ECDsa Import(string text)
    {
        // The fixed length rules out a key with custom curve parameters.
        var bytes = text.Length == Length ? Base64Url.DecodeFromChars(text) : throw new FormatException("It is no P-256 key.");
        var key = ECDsa.Create();
        key.ImportSubjectPublicKeyInfo(bytes, out _);
        return key;
    }
}
