using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Temporal.Jobs.Workflows.Trust;

/// <summary>A kind of message. Its purpose is signed with it, so that one kind cannot pass for another.</summary>
internal interface ISignable
{
    static abstract string Purpose { get; }
}

/// <summary>
/// <see cref="Signer"/> is the id of the key that signed. The caller must still check that this key is trusted.
/// </summary>
internal sealed record Verified<T>(string Signer, T Content);

/// <summary>A message that stays readable in Temporal's UI. Anybody may have written any part of it.</summary>
internal sealed record Signed(JsonElement? Body, string? Key, string? Signature)
{
    /// <summary>Null unless the signature holds. The content is parsed from the very bytes that were checked.</summary>
    public Verified<T>? Verify<T>() where T : ISignable
    {
        if (Body is not { } body || Key is null || Signature is null) return null;
        try
        {
            var bytes = BytesOf(body);
            return PublicKey.Verifies(Key, WithPurpose<T>(bytes), Convert.FromHexString(Signature))
                && JsonSerializer.Deserialize<T>(bytes) is { } content
                    ? new(PublicKey.IdOf(Key), content)
                    : null;
        }
        catch (Exception error) when (error
            is CryptographicException or FormatException or JsonException or NotSupportedException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Re-serializes, since transport may change whitespace and escaping.</summary>
    public static byte[] BytesOf(JsonElement body) => JsonSerializer.SerializeToUtf8Bytes(body);

    public static byte[] WithPurpose<T>(byte[] bytes) where T : ISignable =>
        [.. Encoding.UTF8.GetBytes($"tjobs {T.Purpose}\n"), .. bytes];
}
