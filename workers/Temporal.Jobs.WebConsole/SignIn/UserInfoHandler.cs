using System.IdentityModel.Tokens.Jwt;
using System.Security.Claims;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace Temporal.Jobs.WebConsole.SignIn;

/// <summary>
/// Asks the provider's UserInfo endpoint when the ID token alone does not admit an account. Many providers give names and groups
/// only there, and some whose tokens hold everything refuse the request.
/// </summary>
internal sealed class UserInfoHandler(
    Func<ClaimsPrincipal, bool> admits, IOptionsMonitor<OpenIdConnectOptions> options, ILoggerFactory logs, UrlEncoder encoder)
    : OpenIdConnectHandler(options, logs, HtmlEncoder.Default, encoder)
{
    private const string Email = "email", EmailVerified = "email_verified";

    /// <summary>The token's claims stay first. The base class then refuses an answer about another subject.</summary>
    public static Task AddClaims(UserInformationReceivedContext received)
    {
        var account = (ClaimsIdentity)received.Principal!.Identity!;
        var answer = received.User.RootElement;

        // An address and the claim that it is verified must come from the same source.
        List<Claim> ownEmail = [.. account.FindAll(claim => claim.Type is Email or EmailVerified)];
        var takesEmail = ownEmail.DistinctBy(claim => claim.Type).Count() < 2 && answer.TryGetProperty(Email, out _);
        if (takesEmail) ownEmail.ForEach(account.RemoveClaim);

        foreach (var claim in answer.EnumerateObject().Where(each => takesEmail || each.Name is not (Email or EmailVerified)))
            account.AddClaims(Values(claim.Value).Select(value => new Claim(claim.Name, value)));
        return Task.CompletedTask;
    }

    protected override Task<HandleRequestResult> GetUserInformationAsync(
        OpenIdConnectMessage message, JwtSecurityToken jwt, ClaimsPrincipal principal, AuthenticationProperties properties) =>
        admits(principal)
            ? Task.FromResult(HandleRequestResult.Success(new(principal, properties, Scheme.Name)))
            : base.GetUserInformationAsync(message, jwt, principal, properties);

    private static IEnumerable<string> Values(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Values),
        JsonValueKind.String => [value.GetString()!],
        JsonValueKind.Null => [],
        _ => [value.GetRawText()],
    };
}
