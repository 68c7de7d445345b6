using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Npgsql;
using Serilog;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.WebConsole.Aews;
using Temporalio.Exceptions;

namespace Temporal.Jobs.WebConsole.Hosting;

/// <summary>Answers every failure in one line: as an RFC 9457 problem, or under /AEWS in the form that was asked for.</summary>
internal sealed class Problems(ILogger log)
{
    public async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest and var status })
                await AnswerAsync(context, status, null);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Describe(error);
            if (status == StatusCodes.Status401Unauthorized)
                context.Response.Headers.WWWAuthenticate = AewsPath.Of(context.Request) is null ? "Bearer" : AewsSignIn.Challenge;
            if (status == StatusCodes.Status500InternalServerError)
                log.Error(error, "The console failed at {Method:l} {Path:l}", context.Request.Method, context.Request.Path.Value);
            await AnswerAsync(context, status, detail.ReplaceLineEndings(" "));
        }
    }

    private static Task AnswerAsync(HttpContext context, int status, string? detail) => AewsPath.Of(context.Request) is { } path
        ? AewsWriter.WriteErrorAsync(context, path, status, detail ?? ReasonPhrases.GetReasonPhrase(status))
        : Results.Problem(detail, statusCode: status).ExecuteAsync(context);

    private static (int Status, string Detail) Describe(Exception error) => error switch
    {
        ApiException known => (known.Status, error.Message),
        BadHttpRequestException { InnerException: JsonException json } =>
            (StatusCodes.Status400BadRequest, $"the body is not the JSON that this route takes: {json.Message}"),
        BadHttpRequestException bad => (bad.StatusCode, error.Message),
        JobsException { IsRefusal: true } => (StatusCodes.Status403Forbidden, error.Message),

        // This can happen before sign-in, so the message must not reveal the database's address.
        _ when DatabaseFailures.IsTransient(error) || error is StoreException { InnerException: not null } =>
            (StatusCodes.Status503ServiceUnavailable, "the database cannot be reached"),
        JobsException or StoreException or FormatException => (StatusCodes.Status400BadRequest, error.Message),
        PostgresException { SqlState: PostgresErrorCodes.CharacterNotInRepertoire } =>
            (StatusCodes.Status400BadRequest, "text cannot hold a NUL"),
        RpcException => (StatusCodes.Status502BadGateway, $"Temporal: {error.Message}"),
        AgentException => (StatusCodes.Status502BadGateway, error.Message),
        _ => (StatusCodes.Status500InternalServerError, "the console failed; its log says why"),
    };
}
