using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

/// <summary>An OpenID provider on loopback, which signs in whoever comes with the <see cref="Claims"/> that are set.</summary>
internal sealed class MockProvider : IAsyncDisposable
{
    public const string Client = "tjobs", Secret = "open sesame";

    private readonly RSA _key = RSA.Create(2048);
    private readonly ConcurrentDictionary<string, (string Nonce, string Challenge)> _codes = [];
    private readonly WebApplication _app;

    private MockProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        _app = builder.Build();
        _app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = Issuer,
            authorization_endpoint = $"{Issuer}/authorize",
            token_endpoint = $"{Issuer}/token",
            userinfo_endpoint = $"{Issuer}/userinfo",
            jwks_uri = $"{Issuer}/keys",
        });
        var key = _key.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64Url.EncodeToString(key.Modulus), Base64Url.EncodeToString(key.Exponent));
        _app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", kid = "1", n, e } } });
        _app.MapGet("/authorize", Authorize);
        _app.MapGet("/userinfo", (HttpRequest request) =>
            UserInfo is null || request.Headers.Authorization != "Bearer access" ? Results.Unauthorized() : Results.Ok(UserInfo));
        _app.MapPost("/token", TokenAsync);
    }

    public string Issuer => _app.Urls.Single();

    public Dictionary<string, object> Claims { get; set; } = [];

    /// <summary>What its UserInfo endpoint answers; with null it refuses.</summary>
    public Dictionary<string, object>? UserInfo { get; set; }

    /// <summary>A key to sign with that it does not publish.</summary>
    public RSA? OtherKey { get; set; }

    public static async Task<MockProvider> StartAsync()
    {
        var provider = new MockProvider();
        await provider._app.StartAsync();
        return provider;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _key.Dispose();
    }

    private IResult Authorize(HttpRequest request)
    {
        var (code, query) = (Guid.NewGuid().ToString("N"), request.Query);
        _codes[code] = ($"{query["nonce"]}", $"{query["code_challenge"]}");
        return Results.Redirect($"{query["redirect_uri"]}?code={code}&state={query["state"]}");
    }

    private async Task<IResult> TokenAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var challenge = Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes($"{form["code_verifier"]}")));
        if (!_codes.TryRemove(
            $"{form["code"]}", out var asked) || asked.Challenge != challenge || form["client_secret"] != Secret)
            return Results.BadRequest(new { error = "invalid_grant" });

        Dictionary<string, object> claims = new() { ["iss"] = Issuer, ["aud"] = Client, ["sub"] = "1", ["nonce"] = asked.Nonce };
        foreach (var (name, value) in Claims) claims[name] = value;
        var token = new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Claims = claims,
            SigningCredentials = new(new RsaSecurityKey(OtherKey ?? _key) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
        });
        return Results.Ok(new { id_token = token, access_token = "access", token_type = "Bearer" });
    }
}
