using System.Collections.Immutable;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

internal sealed record Reply(int Status, string Text, HttpResponseHeaders Headers)
{
    /// <summary>Asserts success.</summary>
    public JsonNode Json
    {
        get
        {
            Assert.True(Status is >= 200 and < 300, $"{Status}: {Text}");
            return JsonNode.Parse(Text)!;
        }
    }

    /// <summary>Every cookie that it sets, as a request would send them.</summary>
    public string Cookies => string.Join("; ", Headers.GetValues("Set-Cookie").Select(cookie => cookie.Split(';')[0]));

    public void Fails(int status, string cause)
    {
        Assert.True(Status == status, $"{Status}: {Text}");
        Assert.Contains(cause, $"{JsonNode.Parse(Text)!["detail"]}", StringComparison.Ordinal);
    }
}

/// <summary>Sends only the headers that it is given, and follows no redirect. Relative paths are under /api/v1.</summary>
internal sealed record ApiClient(Uri Url)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false });

    private ImmutableDictionary<string, string> Headers { get; init; } = ImmutableDictionary<string, string>.Empty;

    public ApiClient With(string header, string value) => this with { Headers = Headers.SetItem(header, value) };

    public Task<Reply> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public async Task<JsonNode> ReadAsync(string path) => (await GetAsync(path)).Json;

    public Task<Reply> PostAsync(string path, object body) => SendAsync(HttpMethod.Post, path, JsonContent.Create(body));

    public Task<Reply> DeleteAsync(string path) => SendAsync(HttpMethod.Delete, path);

    /// <summary>Does with a link what the page does.</summary>
    public async Task<ApiClient> SignInAsync(string link)
    {
        var reply = await RedeemAsync(link);
        return With("X-CSRF-Token", $"{reply.Json["csrf_token"]}").With("Cookie", reply.Cookies);
    }

    public Task<Reply> RedeemAsync(string link) => PostAsync("session", new { code = link.Split("code=")[1] });

    public async Task<Reply> SendAsync(HttpMethod method, string path, HttpContent? body = null)
    {
        using var request = new HttpRequestMessage(method, new Uri(new Uri(Url, "/api/v1/"), path)) { Content = body };
        foreach (var (name, value) in Headers) request.Headers.Add(name, value);
        using var response = await Http.SendAsync(request);
        return new((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response.Headers);
    }
}

internal static class JsonLists
{
    /// <summary>Each item of a list, as its fields' values with blanks between.</summary>
    public static string[] Each(this JsonNode? list, params string[] fields) =>
        [.. list!.AsArray().Select(item => string.Join(' ', fields.Select(field => item![field])).TrimEnd())];
}
