using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Integration.Tests.Trust;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class GuardTests(ConsoleFixture fixture) : IClassFixture<ConsoleFixture>
{
    private ApiClient Nobody => new(fixture.Url);

    [Fact]
    public async Task Every_route_in_the_description_but_signing_in_needs_a_user()
    {
        var description = await fixture.Admin.ReadAsync("openapi.json");
        List<string> open = [];
        foreach (var (path, methods) in description["paths"]!.AsObject())
        {
            foreach (var (method, operation) in methods!.AsObject())
            {
                var reply = await Nobody.SendAsync(new(method), Regex.Replace(path, "{.*}", "1"), JsonContent.Create(1));
                Assert.Equal(operation!["security"] is not null, reply.Status == 401);
                if (reply.Status != 401) open.Add($"{method} {path}");
            }
        }

        Assert.Equal(["get /api/v1/sign-in", "post /api/v1/session"], open);
        Assert.Equal(401, (await Nobody.GetAsync("openapi.json")).Status);
        var row = description["components"]!["schemas"]!["JobRow"]!["properties"]!;
        Assert.Equal("date-time", $"{row["started_at"]!["format"]}");
    }

    [Fact]
    public async Task A_link_signs_in_once_and_only_while_it_is_fresh()
    {
        var link = fixture.Link("jane@taurus");
        Assert.Equal("jane@taurus", $"{(await (await Nobody.SignInAsync(link)).ReadAsync("instance"))["user"]}");
        (await Nobody.RedeemAsync(link)).Fails(401, "has been used");

        var old = fixture.Link("late");
        Age("late", "16 minutes");
        (await Nobody.RedeemAsync(old)).Fails(401, "too old");
    }

    [Fact]
    public async Task A_session_needs_both_its_cookie_and_its_header()
    {
        var (own, other) = (await Nobody.RedeemAsync(fixture.Link("jane")), await Nobody.RedeemAsync(fixture.Link("joe")));
        var comment = new { @event = "COMMENT", comment = "hello" };
        var withCookie = Nobody.With("Cookie", own.Cookies);

        Assert.Matches("samesite=strict.*httponly", Assert.Single(own.Headers.GetValues("Set-Cookie")));
        Assert.Equal(401, (await withCookie.PostAsync("sent-events", comment)).Status);
        Assert.Equal(401, (await withCookie.GetAsync("jobs")).Status);
        Assert.Equal(401, (await withCookie.With("X-CSRF-Token", $"{other.Json["csrf_token"]}").GetAsync("jobs")).Status);
        Assert.Equal(401, (await Nobody.With("X-CSRF-Token", $"{own.Json["csrf_token"]}").GetAsync("jobs")).Status);
        Assert.Equal(
            202, (await withCookie.With("X-CSRF-Token", $"{own.Json["csrf_token"]}").PostAsync("sent-events", comment)).Status);
    }

    [Fact]
    public async Task A_session_ends_by_signing_out_by_age_or_by_the_administrator()
    {
        ApiClient[] users =
            await Task.WhenAll(((string[])["a", "b", "c@host", "d"]).Select(user => Nobody.SignInAsync(fixture.Link(user))));
        Assert.Equal(204, (await users[0].DeleteAsync("session")).Status);
        Age("b", "17 hours");
        fixture.Credentials.SignOut("c", "test");

        Assert.Equal([401, 401, 401, 200], (await Task.WhenAll(users.Select(user => user.GetAsync("instance"))))
            .Select(each => each.Status));
    }

    [Fact]
    public async Task A_token_is_kept_as_a_hash_and_works_on_every_console_until_it_is_revoked_or_expires()
    {
        var second = new ApiClient(await fixture.ServeAsync(new()));
        var kept = fixture.Credentials.AddToken("kept", new("ci", SenderKind.Console), null, "test")!;
        var brief = fixture.Credentials.AddToken("brief", new("temp", SenderKind.Console), TimeSpan.FromDays(1), "test")!;
        Assert.Equal(
            0, fixture.Live.Count($"console_credential c where c::text || encode(hash, 'escape') like '%{kept[6..]}%'"));
        Assert.Equal((200, 200), (await StatusWith(kept), await StatusWith(brief)));

        fixture.Credentials.RevokeToken("kept", "test");
        Age("temp", "25 hours");
        var codeOfLink = fixture.Link("ci").Split("code=")[1];
        Assert.Equal((401, 401, 401), (await StatusWith(kept), await StatusWith(brief), await StatusWith(codeOfLink)));
        Assert.Equal(1, fixture.Live.Count("audit where lines::text like '%revoked the token kept%'"));

        async Task<int> StatusWith(string token) =>
            (await second.With("Authorization", $"Bearer {token}").GetAsync("jobs")).Status;
    }

    [Fact]
    public async Task Only_known_names_are_answered_except_to_probes()
    {
        var named = fixture.Admin with { Url = await fixture.ServeAsync(new() { Hosts = ["jobs.test"] }) };

        Assert.Equal(200, (await named.With("Host", "JOBS.test:8080").GetAsync("jobs")).Status);
        Assert.Equal(200, (await named.With("Host", "localhost").GetAsync("/")).Status);
        (await named.With("Host", "jobs.test.other.test").GetAsync("jobs")).Fails(421, "asrcs_config");
        (await named.With("Host", "other.test").GetAsync("/")).Fails(421, "asrcs_config");
        Assert.Equal("ok\n", (await Nobody.With("Host", "other.test").GetAsync("/readyz")).Text);
    }

    [Fact]
    public async Task A_request_from_another_origin_is_refused_even_with_a_user()
    {
        var comment = new { @event = "COMMENT", comment = "from elsewhere" };
        foreach (var origin in (string[])["http://other.test", "null", "http://127.0.0.1:1", $"https://{fixture.Url.Authority}"])
            (await fixture.Admin.With("Origin", origin).PostAsync("sent-events", comment)).Fails(403, "another site");

        Assert.Equal(
            202,
            (await fixture.Admin.With("Origin", $"http://{fixture.Url.Authority}").PostAsync("sent-events", comment)).Status);
    }

    [Fact]
    public async Task Behind_a_proxy_that_ends_TLS_the_cookie_is_for_TLS_only()
    {
        var proxied = new ApiClient(await fixture.ServeAsync(new() { Url = new("https://jobs.test") }))
            .With("Host", "jobs.test").With("Origin", "https://jobs.test");

        Assert.Contains("; secure", (await proxied.RedeemAsync(fixture.Link("jane"))).Headers.GetValues("Set-Cookie").Single());
    }

    [Fact]
    public async Task With_a_certificate_it_serves_TLS()
    {
        Certificates.WriteTo(fixture.Live.Folder);
        var (file, key) = (fixture.Live.PathOf("server.crt"), fixture.Live.PathOf("server.key"));
        using var certificate = X509CertificateLoader.LoadCertificateFromFile(file);
        var url = await fixture.ServeAsync(new() { Certificate = new(file, key) });

        using var http = new HttpClient(
            new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, shown, _, _) => certificate.Equals(shown) });
        Assert.Equal(("https", HttpStatusCode.OK), (url.Scheme, (await http.GetAsync(url)).StatusCode));
    }

    [Fact]
    public async Task Without_its_database_it_lives_is_not_ready_and_does_not_say_where_that_is()
    {
        using var closed = new ClosedPort();
        using var database = Database.Open($"postgresql://tjobs@{closed.Address}/secret_name", "ACE");
        var stranded = fixture.Admin with { Url = await fixture.ServeAsync(new(), database) };
        Reply[] replies =
            [await stranded.GetAsync("/healthz"), await stranded.GetAsync("/readyz"), await stranded.GetAsync("jobs")];

        Assert.Equal([200, 503, 503], replies.Select(reply => reply.Status));
        Assert.All(replies, reply => Assert.DoesNotContain("secret_name", reply.Text, StringComparison.Ordinal));
    }

    private void Age(string user, string age) =>
        fixture.Live.Execute($"update console_credential set expires_at = expires_at - interval '{age}' where who = '{user}'");
}
