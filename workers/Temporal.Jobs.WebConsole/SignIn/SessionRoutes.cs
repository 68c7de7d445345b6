using Microsoft.AspNetCore.Http.HttpResults;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.SignIn;

internal sealed record SignInRequest(string Code);

internal sealed record SignedIn(string CsrfToken);

internal sealed record SignInWays(bool Oidc);

internal static class SessionRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/sign-in", (ConsoleOptions options) => new SignInWays(options.Oidc is not null)).AllowAnonymous()
            .Named("getSignInWays", "Whether this console signs in through OpenID Connect.");
        api.MapGet("/sign-in/oidc", Oidc.Begin).AllowAnonymous().ExcludeFromDescription();
        api.MapPost("/session", Begin).AllowAnonymous().Named("signIn", "Spend a link's code on a browser session.");
        api.MapDelete("/session", End).Named("signOut", "End this browser session.");
    }

    private static SignedIn Begin(SignInRequest request, Credentials credentials, HttpContext context)
    {
        var session = credentials.Redeem(request.Code)
            ?? throw new ApiException(StatusCodes.Status401Unauthorized, "this link has been used, or is too old");
        context.Response.Cookies.Append(User.CookieName(context.Request), session.Cookie, CookieFor(context.Request));
        return new(session.Proof);
    }

    private static NoContent End(Credentials credentials, HttpContext context)
    {
        if (User.SessionOf(context.Request) is { } session) credentials.End(session);
        context.Response.Cookies.Delete(User.CookieName(context.Request), new() { Path = CookieFor(context.Request).Path });
        return TypedResults.NoContent();
    }

    private static CookieOptions CookieFor(HttpRequest request) => new()
    {
        Path = "/api",
        HttpOnly = true,
        SameSite = SameSiteMode.Strict,
        Secure = request.IsHttps,
        MaxAge = Credentials.SessionLifetime,
    };
}
