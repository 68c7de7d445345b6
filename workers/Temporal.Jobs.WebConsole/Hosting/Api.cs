using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using NodaTime;
using NodaTime.Serialization.SystemTextJson;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Aews;
using Temporal.Jobs.WebConsole.Editing;
using Temporal.Jobs.WebConsole.Jobs;
using Temporal.Jobs.WebConsole.Operations;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Hosting;

/// <summary>The routes, their JSON, and the OpenAPI description that is made from both.</summary>
internal static class Api
{
    private const string TokenScheme = "token";

    public static void AddTo(IServiceCollection services) => services
        .AddRouting()
        .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(http => Configure(http.SerializerOptions))
        .AddOpenApi(Describe);

    public static void Map(IEndpointRouteBuilder routes)
    {
        var probes = routes.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        probes.MapGet("/healthz", () => "ok\n");
        probes.MapGet("/readyz", Readiness);

        var api = routes.MapGroup("/api/v1").ProducesProblem(StatusCodes.Status400BadRequest);
        api.MapOpenApi("/openapi.json");
        SessionRoutes.Map(api.MapGroup("").WithTags("Signing in"));
        InstanceRoutes.Map(api.MapGroup("").WithTags("Instance"));
        JobRoutes.Map(api.MapGroup("/jobs").WithTags("Jobs"));
        LogRoutes.Map(api.MapGroup("/jobs/{name}/log").WithTags("Jobs"));
        EventRoutes.Map(api.MapGroup("").WithTags("Events"));
        AlarmRoutes.Map(api.MapGroup("/alarms").WithTags("Alarms"));
        MachineRoutes.Map(api.MapGroup("").WithTags("Machines"));
        CalendarRoutes.Map(api.MapGroup("/calendars").WithTags("Calendars"));
        JilRoutes.Map(api.MapGroup("").WithTags("Definitions"));
        MigrationRoutes.Map(api.MapGroup("/migration").WithTags("Migration"));
        AewsRoutes.Map(routes);
    }

    /// <summary>The name is the operation's id in the description.</summary>
    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    private static IResult Readiness(Database database)
    {
        try
        {
            database.Use(History.LastPosition);
            return Results.Text("ok\n");
        }
        catch (Exception error) when (Client.Sessions.DatabaseFailures.IsDatabaseError(error))
        {
            return Results.Text("not ready\n", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }

    private static void Configure(JsonSerializerOptions json)
    {
        json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        json.NumberHandling = JsonNumberHandling.Strict;
        json.RespectNullableAnnotations = json.RespectRequiredConstructorParameters = true;

        // A mistyped "at" would otherwise start a job now.
        json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;

        // An explanation nests two levels for each job in its chain of reasons.
        json.MaxDepth = 512;
        json.Converters.Add(NodaConverters.InstantConverter);
        json.Converters.Add(new SingleWordEnumConverter());
    }

    private static void Describe(OpenApiOptions description)
    {
        description.CreateSchemaReferenceId =
            type => IsInstant(type.Type) ? null : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        description.AddSchemaTransformer((schema, context, _) =>
        {
            var type = context.JsonTypeInfo.Type;
            if (IsInstant(type))
                (schema.Type, schema.Format) =
                    (JsonSchemaType.String | (type == typeof(Instant) ? 0 : JsonSchemaType.Null), "date-time");
            return Task.CompletedTask;
        });
        description.AddSchemaTransformer(SingleWordEnumConverter.DescribeAsync);
        description.AddOperationTransformer((operation, context, _) =>
        {
            if (!context.Description.ActionDescriptor.EndpointMetadata.OfType<IAllowAnonymous>().Any())
                operation.Security = [new() { [new(TokenScheme, context.Document)] = [] }];
            return Task.CompletedTask;
        });
        description.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "Temporal.Jobs", Version = "1" };
            document.AddComponent(TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            return Task.CompletedTask;
        });

        static bool IsInstant(Type type) => type == typeof(Instant) || type == typeof(Instant?);
    }
}
