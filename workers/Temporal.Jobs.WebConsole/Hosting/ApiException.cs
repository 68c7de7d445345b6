using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.WebConsole.Hosting;

/// <summary>Ends a request with an HTTP status and a one-line message.</summary>
internal sealed class ApiException(int status, string message) : Exception(message)
{
    public int Status => status;

    public static ApiException Invalid(string message) => new(StatusCodes.Status400BadRequest, message);

    public static ApiException Forbidden(string message) => new(StatusCodes.Status403Forbidden, message);

    public static ApiException Missing(string message) => new(StatusCodes.Status404NotFound, message);

    public static ApiException Conflict(string message) => new(StatusCodes.Status409Conflict, message);
}

/// <summary>Parses a request's parameters, and throws an <see cref="ApiException"/> for a bad one.</summary>
internal static class RequestValues
{
    private const int DefaultLimit = 100, MaxLimit = 1000;

    public static int Limit(int? limit, int defaultLimit = DefaultLimit) => limit is null or (> 0 and <= MaxLimit)
        ? limit ?? defaultLimit
        : throw ApiException.Invalid($"limit is from 1 to {MaxLimit}");

    public static int Offset(int? offset) => offset is not < 0 ? offset ?? 0 : throw ApiException.Invalid("offset is 0 or more");

    /// <summary>Parses a comma-separated list of enum names. Returns null if it is empty.</summary>
    public static T[]? Words<T>(string? list, string noun) where T : struct, Enum => string.IsNullOrEmpty(list)
        ? null
        : Array.ConvertAll(
            list.Split(','),
            word => Codes.Parse<T>(word) ?? throw ApiException.Invalid($"there is no {noun} {MessageText.Quote(word)}"));

    public static Job Job(Processor processor, string name) =>
        processor.Estate.Jobs[name] ?? throw ApiException.Missing($"the job {MessageText.Quote(name)} is not defined");

    /// <summary>A LIKE pattern for names that contain the text. Text with * or % in it must match the whole name.</summary>
    public static string Search(string? text) =>
        text is null ? "%" : text.AsSpan().ContainsAny('*', '%') ? Pattern(text) : $"%{Pattern(text)}%";

    /// <summary>A LIKE pattern for a whole value, in which * and % match any text.</summary>
    public static string Pattern(string text) => text
        .Replace(@"\", @"\\", StringComparison.Ordinal).Replace("_", @"\_", StringComparison.Ordinal).Replace('*', '%');
}
