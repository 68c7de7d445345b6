using System.Security.Claims;
using System.Xml.Linq;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Serilog;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.ConsoleQueries;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.SignIn;

/// <summary>
/// Signs in by OpenID Connect's code flow with PKCE. It ends in a one-time link, so that all sessions begin the same way.
/// </summary>
internal sealed class Oidc(OidcOptions options, Credentials credentials, ILogger log)
{
    private const string Scheme = "oidc";

    public static void AddTo(IServiceCollection services, OidcOptions options, Database database, ILogger log)
    {
        services.AddDataProtection().SetApplicationName("tjobs");
        services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new StoredKeys(database));
        var oidc = new Oidc(options, new(database), log);

        // A default scheme that does not exist keeps ASP.NET Core from running the only real one on every request.
        services.AddAuthentication(all => all.DefaultAuthenticateScheme = all.DefaultSignInScheme = "none")
            .AddOpenIdConnect(Scheme, oidc.Configure);
        services.AddTransient<OpenIdConnectHandler>(
            provider => ActivatorUtilities.CreateInstance<UserInfoHandler>(provider, (Func<ClaimsPrincipal, bool>)oidc.Admits));
    }

    public static async Task Begin(HttpContext context, ConsoleOptions options, ILogger log)
    {
        if (options.Oidc is null) throw ApiException.Missing("this console has no OidcIssuer");
        try
        {
            await context.ChallengeAsync(Scheme, new() { RedirectUri = "/" });
        }
        catch (InvalidOperationException failure)
        {
            log.Warning("The OpenID provider cannot be used: {Cause:l}", failure.GetBaseException().Message);
            context.Response.Redirect(FailurePage("provider"));
        }
    }

    /// <summary>The URL carries only a code. If it carried the message, anybody could make the console show any text.</summary>
    private static string FailurePage(string cause) => $"/#/?failed={cause}";

    private void Configure(OpenIdConnectOptions client)
    {
        client.Authority = options.Issuer.AbsoluteUri;
        client.RequireHttpsMetadata = !options.Issuer.IsLoopback;
        (client.ClientId, client.ClientSecret) = (options.ClientId, options.ClientSecret);
        (client.ResponseType, client.ResponseMode) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query);
        client.CallbackPath = "/api/v1/sign-in/oidc/callback";
        client.RemoteSignOutPath = client.SignedOutCallbackPath = PathString.Empty;
        client.MapInboundClaims = false;
        client.GetClaimsFromUserInfoEndpoint = true;
        client.Events.OnUserInformationReceived = UserInfoHandler.AddClaims;
        client.DisableTelemetry = true;
        foreach (var scope in options.Scopes) client.Scope.Add(scope);
        foreach (var cookie in (CookieBuilder[])[client.NonceCookie, client.CorrelationCookie])
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        client.Events.OnTicketReceived = ticket => Redirect(ticket, PageFor(ticket.Principal!));
        client.Events.OnRemoteFailure = failure =>
        {
            log.Warning("A sign-in through OpenID Connect failed: {Cause:l}", failure.Failure?.Message);
            return Redirect(failure, FailurePage("provider"));
        };
    }

    private static Task Redirect(HandleRequestContext<RemoteAuthenticationOptions> context, string page)
    {
        context.Response.Redirect(page);
        context.HandleResponse();
        return Task.CompletedTask;
    }

    private bool Admits(ClaimsPrincipal account) => WhyRefused(account) is null;

    private string? WhyRefused(ClaimsPrincipal account) =>
        Identity.Parse(account.FindFirstValue(options.UserClaim)) is not { } who || who.ValidationError() is not null
            ? $"its claim {options.UserClaim} is no user's name"
            : options.UserClaim == "email" && !IsVerified(account) ? "its mail address is not verified"
            : options.Allowed?.Any(each => account.HasClaim(each.Claim, each.Value)) == false ? "it has no claim in OidcAllow"
            : null;

    private string PageFor(ClaimsPrincipal account)
    {
        var name = account.FindFirstValue(options.UserClaim);
        var (who, fault) = (Identity.Parse(name), WhyRefused(account));
        if (fault is null)
            return credentials.NewLink(new($"{who! with { Host = who.Host ?? options.Host }}", SenderKind.Console), "", "");
        log.Warning("The account {Account} may not use the console: {Fault:l}", name ?? account.FindFirstValue("sub"), fault);
        return FailurePage("account");
    }

    private static bool IsVerified(ClaimsPrincipal account) =>
        bool.TryParse(account.FindFirstValue("email_verified"), out var isVerified) && isVerified;

    private sealed class StoredKeys(Database database) : IXmlRepository
    {
        public IReadOnlyCollection<XElement> GetAllElements() =>
            database.Use(DataProtectionKeys.All).ConvertAll(XElement.Parse);

        public void StoreElement(XElement element, string friendlyName) =>
            database.Use(sql => DataProtectionKeys.Add(sql, element.ToString()));
    }
}
