using System.Security.Cryptography;
using Google.Protobuf;
using Temporalio.Api.Common.V1;
using Temporalio.Converters;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>Encrypts what Temporal stores, with AES-256-GCM. The first key encrypts, and any of them decrypts.</summary>
internal sealed class PayloadCipher(IReadOnlyList<byte[]> keys) : IPayloadCodec
{
    public const string SettingKey = "PayloadKeyFile";

    private const string EncodingField = "encoding";
    private const int KeyBytes = 32, NonceBytes = 12, TagBytes = 16;

    private static readonly ByteString Encrypted = ByteString.CopyFromUtf8("binary/encrypted");

    /// <summary>Null unless the home's settings name a key file.</summary>
    public static PayloadCipher? Of(InstanceHome home) =>
        SettingsFile.Read(home.ConfigFile).Find(SettingKey) is { } setting
            ? new(ReadKeys(setting, Path.Combine(home.Folder, setting.Value)))
            : null;

    public Task<IReadOnlyCollection<Payload>> EncodeAsync(IReadOnlyCollection<Payload> payloads) =>
        Task.FromResult<IReadOnlyCollection<Payload>>([.. payloads.Select(Encrypt)]);

    /// <summary>
    /// A payload that no key decrypts is passed on unchanged: throwing would let one bad signal stop its workflow for good.
    /// </summary>
    public Task<IReadOnlyCollection<Payload>> DecodeAsync(IReadOnlyCollection<Payload> payloads) =>
        Task.FromResult<IReadOnlyCollection<Payload>>([.. payloads.Select(payload => Decrypt(payload) ?? payload)]);

    private static byte[][] ReadKeys(Setting setting, string path)
    {
        if (!File.Exists(path)) throw setting.Mistake($"names {path}, which is not a file");
        if (File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead))
            throw setting.Mistake($"names {path}, which every user can read; give it mode 0600");
        var lines = File.ReadAllText(path).Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return lines.Length > 0 && lines.All(line => line.Length == 2 * KeyBytes && line.All(char.IsAsciiHexDigit))
            ? Array.ConvertAll(lines, Convert.FromHexString)
            : throw setting.Mistake($"names {path}, where each line must be a key from 'openssl rand -hex {KeyBytes}'");
    }

    private Payload Encrypt(Payload payload)
    {
        var plain = payload.ToByteArray();
        var (nonce, text, tag) = (RandomNumberGenerator.GetBytes(NonceBytes), new byte[plain.Length], new byte[TagBytes]);
        using var cipher = new AesGcm(keys[0], TagBytes);
        cipher.Encrypt(nonce, plain, text, tag);
        return new() { Metadata = { [EncodingField] = Encrypted }, Data = ByteString.CopyFrom([.. nonce, .. text, .. tag]) };
    }

    private Payload? Decrypt(Payload payload)
    {
        var data = payload.Data.Span;
        if (!payload.Metadata.TryGetValue(EncodingField, out var encoding) || encoding != Encrypted
            || data.Length < NonceBytes + TagBytes)
            return null;
        var plain = new byte[data.Length - NonceBytes - TagBytes];
        foreach (var key in keys)
        {
            try
            {
                using var cipher = new AesGcm(key, TagBytes);
                cipher.Decrypt(data[..NonceBytes], data[NonceBytes..^TagBytes], data[^TagBytes..], plain);
                return Payload.Parser.ParseFrom(plain);
            }
            catch (AuthenticationTagMismatchException)
            {
                // It may have been encrypted with an older key.
            }
        }
        return null;
    }
}
