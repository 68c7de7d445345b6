using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json;

namespace Temporal.Jobs.Workflows.Trust;

/// <summary>An instance's or a claim store's key pair: ECDSA on P-256.</summary>
internal sealed class SigningKey
{
    private readonly Lock _lock = new();
    private readonly ECDsa _key;

    private SigningKey(ECDsa key)
    {
        _key = key;
        Public = Base64Url.EncodeToString(key.ExportSubjectPublicKeyInfo());
        Id = PublicKey.IdOf(Public);
    }

    public string Public { get; }

    public string Id { get; }

    public static SigningKey Create() => new(ECDsa.Create(ECCurve.NamedCurves.nistP256));

    public static SigningKey FromPem(string pem)
    {
        var key = ECDsa.Create();
        key.ImportFromPem(pem);
        return new(key);
    }

    public string ToPem() => _key.ExportPkcs8PrivateKeyPem();

    public Signed Sign<T>(T content) where T : ISignable
    {
        var body = JsonSerializer.SerializeToElement(content);
        var bytes = Signed.WithPurpose<T>(Signed.BytesOf(body));
        lock (_lock) return new(body, Public, Convert.ToHexStringLower(_key.SignData(bytes, HashAlgorithmName.SHA256)));
    }
}
