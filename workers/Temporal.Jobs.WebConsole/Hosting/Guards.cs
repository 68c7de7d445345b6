namespace Temporal.Jobs.WebConsole.Hosting;

/// <summary>Sets the security headers, and refuses requests that other web sites make through a user's browser.</summary>
internal sealed class Guards(ConsoleOptions options)
{
    /// <summary>With Trusted Types required and no policy allowed, no script can turn text into markup.</summary>
    private const string ContentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    private readonly HashSet<string> _hosts = new(
        ["localhost", "127.0.0.1", "::1", $"{options.Address}", options.Url?.IdnHost ?? "localhost", .. options.Hosts],
        StringComparer.OrdinalIgnoreCase);

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Health checks call a container by an address that is not known beforehand.
        if (request.Path.Value is "/healthz" or "/readyz") return next(context);

        // This prevents DNS rebinding, in which an attacker points a name at this address to share the console's origin.
        if (!_hosts.Contains(request.Host.Host.Trim('[', ']')))
            throw new ApiException(
                StatusCodes.Status421MisdirectedRequest,
                "the console does not answer to this name; 'asrcs_config -a -m NAME' adds one");

        // A proxy may have terminated TLS.
        if (options.Url is { } url && url.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase))
            request.Scheme = url.Scheme;
        if (request.Headers.Origin is [var origin, ..]
            && !$"{request.Scheme}://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase))
            throw ApiException.Forbidden("this request comes from another site; behind a proxy, set ConsoleUrl");
        return next(context);
    }
}
