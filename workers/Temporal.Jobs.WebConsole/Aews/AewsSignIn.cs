using System.Net.Http.Headers;
using System.Text;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>How clients of AutoSys's web services send a console token.</summary>
internal static class AewsSignIn
{
    public const string Challenge = "Basic realm=\"AEWS\", charset=\"UTF-8\"";

    /// <summary>The token alone says who the user is, so the name that HTTP Basic sends with it is ignored.</summary>
    public static string? TokenOf(HttpRequest request)
    {
        // A browser repeats a Basic password by itself, even for another site's image or link, which carries no Origin.
        if (request.Headers["Sec-Fetch-Site"] is [not ("same-origin" or "none"), ..])
            throw ApiException.Forbidden("this request comes from another site");
        if (request.Headers.Authorization is not [var given] || !AuthenticationHeaderValue.TryParse(given, out var header))
            return request.Headers["X-AUTH-TOKEN"] is [var token] ? token : null;
        if (header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)) return header.Parameter;
        var bytes = new byte[given.Length];
        return header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header.Parameter ?? "", bytes, out var length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [_, var password]
                ? password.Trim()
                : null;
    }
}
