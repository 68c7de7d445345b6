using System.Net;
using Temporal.Jobs.WebConsole.Aews;

namespace Temporal.Jobs.WebConsole;

internal sealed record ConsoleOptions
{
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 picks any free port.</summary>
    public int Port { get; init; }

    /// <summary>Where browsers reach it, if that is not where it listens.</summary>
    public Uri? Url { get; init; }

    /// <summary>The host names that requests may use, besides the loopback names and that of <see cref="Url"/>.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    /// <summary>The folders from which logs may be read. It is called at each read, so that a change needs no restart.</summary>
    public Func<IReadOnlyList<string>> LogFolders { get; init; } = () => [];

    public CertificateFiles? Certificate { get; init; }

    public OidcOptions? Oidc { get; init; }

    /// <summary>The page of the instance's namespace in the Temporal UI.</summary>
    public Uri? TemporalUi { get; init; }

    /// <summary>Without it, the AEWS routes that answer with a command's output give 501.</summary>
    public ICommandRunner? Commands { get; init; }
}

/// <summary>The paths of a certificate chain and its key, both in PEM format.</summary>
internal sealed record CertificateFiles(string Chain, string Key);

/// <summary>An account needs one of the <see cref="Allowed"/> claims; null lets every account of the provider in.</summary>
internal sealed record OidcOptions(Uri Issuer, string ClientId, IReadOnlyList<(string Claim, string Value)>? Allowed)
{
    public string? ClientSecret { get; init; }

    public IReadOnlyList<string> Scopes { get; init; } = [];

    public string UserClaim { get; init; } = "preferred_username";

    /// <summary>The host of users whose claim names none.</summary>
    public string? Host { get; init; }

    /// <summary>Keeps the secret out of logs.</summary>
    public override string ToString() => Issuer.ToString();
}
