using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Temporal.Jobs.Workflows.Trust;

/// <summary>
/// What an agent holds of an instance's key: the public half, to check orders, and a secret that shows the instance that the
/// agent is one of its own. An agent without the secret counts only where it is pinned.
/// </summary>
internal sealed record AgentKey(string Public, string? Secret = null)
{
    private const int SecretLength = 43;

    public string Text => Secret is null ? Public : $"{Public}.{Secret}";

    /// <summary>The secret follows from the private key, so it is rotated with it and needs no storing.</summary>
    public static AgentKey Of(string publicKey, string privateKey) => new(publicKey, Mac(privateKey, "tjobs agent secret"));

    public static AgentKey? Parse(string text) => text.Split('.') switch
    {
        [var key] when PublicKey.IsValid(key) => new(key),
        [var key, { Length: SecretLength } secret] when PublicKey.IsValid(key) => new(key, secret),
        _ => null,
    };

    /// <summary>
    /// The proof that a claim store belongs to the instance. It needs no encryption, since it is useless without that store's
    /// private key.
    /// </summary>
    public string? PassFor(string store) => Secret is null ? null : Mac(Secret, $"tjobs claim store {store}");

    /// <summary>Keeps the secret out of logs.</summary>
    public override string ToString() => Public;

    private static string Mac(string key, string text) =>
        Base64Url.EncodeToString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), Encoding.UTF8.GetBytes(text)));
}
