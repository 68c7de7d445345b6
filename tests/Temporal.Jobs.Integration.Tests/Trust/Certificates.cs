using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Integration.Tests.Trust;

/// <summary>An authority with a certificate for a loopback server and one for a client, as NAME.crt and NAME.key.</summary>
internal static class Certificates
{
    public static void WriteTo(string folder)
    {
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var own = new CertificateRequest($"CN=authority {Guid.NewGuid():N}", authorityKey, HashAlgorithmName.SHA256);
        own.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = own.CreateSelfSigned(from, until.AddDays(1));
        PrivateFile.Write(Path.Combine(folder, "ca.crt"), authority.ExportCertificatePem());

        foreach (var (serial, name) in ((string[])["server", "client"]).Index())
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
            var names = new SubjectAlternativeNameBuilder();
            names.AddIpAddress(System.Net.IPAddress.Loopback);
            request.CertificateExtensions.Add(names.Build());
            using var certificate = request.Create(authority, from, until, [(byte)(serial + 1)]);
            PrivateFile.Write(Path.Combine(folder, $"{name}.crt"), certificate.ExportCertificatePem());
            PrivateFile.Write(Path.Combine(folder, $"{name}.key"), key.ExportPkcs8PrivateKeyPem());
        }
    }
}
