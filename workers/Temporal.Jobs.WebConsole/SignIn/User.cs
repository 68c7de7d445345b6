using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.WebConsole.Aews;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.SignIn;

/// <summary>The user who made the request, with a session on the instance.</summary>
internal sealed class User(Database database, Sender sender)
{
    public const string ProofHeader = "X-CSRF-Token";

    private const string Bearer = "Bearer ";

    public Sender Sender => sender;

    public Session Session { get; } = new(database, sender.Name) { ImpersonatedVia = sender.Door };

    /// <summary>Lets a route take the user as a parameter.</summary>
    public static ValueTask<User?> BindAsync(HttpContext context) => new(context.Features.Get<User>());

    /// <summary>Every route needs a user unless it says otherwise.</summary>
    public static Task RequireAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint() is not { } route || route.Metadata.GetMetadata<IAllowAnonymous>() is not null)
            return next(context);
        var credentials = context.RequestServices.GetRequiredService<Credentials>();
        var sender = AewsPath.Of(context.Request) is null
            ? SenderOf(context.Request, credentials) ?? throw Unknown("sign in, or send")
            : (AewsSignIn.TokenOf(context.Request) is { } token ? credentials.OfToken(token) : null)
                ?? throw Unknown("as the password, send");
        context.Features.Set(new User(context.RequestServices.GetRequiredService<Database>(), sender));
        return next(context);
    }

    /// <summary>Browsers keep one set of cookies for all of a host's ports, and so for all of its instances.</summary>
    public static string CookieName(HttpRequest request) => $"tjobs-{request.Host.Port ?? 0}";

    public static BrowserSession? SessionOf(HttpRequest request) =>
        request.Cookies[CookieName(request)] is { } cookie && request.Headers[ProofHeader] is [{ } proof]
            ? new(cookie, proof)
            : null;

    public T Inspect<T>(Func<Processor, Sql, T> work) => Ledger.Inspect(database, work);

    public T Inspect<T>(Func<Processor, Sql, InstanceRow, T> work) => Ledger.Inspect(database, work);

    public Policy PolicyIn(Processor processor, Sql sql) => new(AccessTable.Read(sql), sender, processor.Estate.Jobs);

    /// <summary>
    /// Checks a permission that <see cref="Session"/> does not check itself. A refusal is audited, as for a command.
    /// </summary>
    public void Require(string? job, Func<Policy, Processor, string?> whyRefused)
    {
        if (Inspect((processor, sql) => whyRefused(PolicyIn(processor, sql), processor)) is not { } refusal) return;
        RecordRefusal(job, refusal);
        throw ApiException.Forbidden(refusal);
    }

    public void RecordRefusal(string? job, string refusal)
    {
        using var connection = database.Connect();
        AccessTable.RecordRefusal(new(connection), sender, job, refusal);
    }

    private static Sender? SenderOf(HttpRequest request, Credentials credentials) =>
        request.Headers.Authorization is [{ } given] && given.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? credentials.OfToken(given[Bearer.Length..].Trim())
            : SessionOf(request) is { } session ? credentials.OfSession(session) : null;

    private static ApiException Unknown(string advice) =>
        new(StatusCodes.Status401Unauthorized, $"{advice} a token from 'tjobs console token add'");
}
