using System.Security.Cryptography;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.WebConsole;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class OidcTests : IClassFixture<OidcTests.Fixture>
{
    private readonly Fixture _fixture;

    public OidcTests(Fixture fixture)
    {
        _fixture = fixture;
        fixture.Provider.Claims = new() { ["preferred_username"] = "jane", ["groups"] = new[] { "staff", "ops" } };
        fixture.Provider.OtherKey = null;
        fixture.Provider.UserInfo = new() { ["sub"] = "1" };
    }

    [Fact]
    public async Task An_account_becomes_the_user_that_its_claim_names_even_if_another_console_finishes_the_sign_in()
    {
        var second = await _fixture.ServeAsync(new() { Oidc = _fixture.Options });
        var jane = await new ApiClient(_fixture.Console).SignInAsync(await LandingPageAsync(_fixture.Console, second));

        Assert.Equal("jane@taurus", $"{(await jane.ReadAsync("instance"))["user"]}");
        (await jane.PostAsync("sent-events", new { @event = "STOP_DEMON" })).Fails(403, "only the exec superuser");
    }

    [Theory]
    [InlineData("groups", "staff", "account")]
    [InlineData("preferred_username", "jane doe", "account")]
    [InlineData("aud", "another client", "provider")]
    [InlineData("iss", "http://other.test", "provider")]
    [InlineData("nonce", "of another sign-in", "provider")]
    [InlineData("exp", 1_000_000_000, "provider")]
    public async Task A_token_with_a_wrong_claim_signs_nobody_in(string claim, object value, string cause)
    {
        _fixture.Provider.Claims[claim] = value;
        Assert.Equal($"/#/?failed={cause}", await LandingPageAsync(_fixture.Console));
    }

    [Fact]
    public async Task Claims_that_the_token_lacks_come_from_UserInfo_if_it_is_about_the_same_subject()
    {
        (_fixture.Provider.UserInfo, _fixture.Provider.Claims) = (new(_fixture.Provider.Claims) { ["sub"] = "1" }, []);
        var jane = await new ApiClient(_fixture.Console).SignInAsync(await LandingPageAsync(_fixture.Console));
        Assert.Equal("jane@taurus", $"{(await jane.ReadAsync("instance"))["user"]}");

        _fixture.Provider.UserInfo["sub"] = "2";
        Assert.Equal("/#/?failed=provider", await LandingPageAsync(_fixture.Console));
    }

    [Fact]
    public async Task A_token_that_has_all_claims_needs_no_UserInfo()
    {
        _fixture.Provider.UserInfo = null;
        Assert.DoesNotContain("failed", await LandingPageAsync(_fixture.Console));
    }

    [Fact]
    public async Task UserInfo_verifies_only_its_own_mail_address()
    {
        var console = await _fixture.ServeAsync(new() { Oidc = _fixture.Options with { UserClaim = "email" } });
        _fixture.Provider.Claims["email"] = "boss@corp.test";
        _fixture.Provider.UserInfo!["email_verified"] = true;
        Assert.Equal("/#/?failed=account", await LandingPageAsync(console));

        _fixture.Provider.UserInfo["email"] = "jane@corp.test";
        var jane = await new ApiClient(console).SignInAsync(await LandingPageAsync(console));
        Assert.Equal("jane@corp.test", $"{(await jane.ReadAsync("instance"))["user"]}");
    }

    [Fact]
    public async Task A_token_that_another_key_signed_signs_nobody_in()
    {
        using var key = _fixture.Provider.OtherKey = RSA.Create(2048);
        Assert.Equal("/#/?failed=provider", await LandingPageAsync(_fixture.Console));
    }

    [Fact]
    public async Task Only_the_browser_that_began_a_sign_in_can_finish_it() =>
        Assert.Equal("/#/?failed=provider", await LandingPageAsync(_fixture.Console, keepsCookies: false));

    [Fact]
    public async Task A_mail_address_counts_only_once_it_is_verified()
    {
        var console = await _fixture.ServeAsync(new() { Oidc = _fixture.Options with { UserClaim = "email" } });
        _fixture.Provider.Claims["email"] = "jane@corp.test";
        Assert.Equal("/#/?failed=account", await LandingPageAsync(console));

        _fixture.Provider.Claims["email_verified"] = true;
        var jane = await new ApiClient(console).SignInAsync(await LandingPageAsync(console));
        Assert.Equal("jane@corp.test", $"{(await jane.ReadAsync("instance"))["user"]}");
    }

    [Fact]
    public async Task A_provider_that_is_down_leads_back_to_the_sign_in_page()
    {
        using var closed = new ClosedPort();
        var console = await _fixture.ServeAsync(
            new() { Oidc = _fixture.Options with { Issuer = new($"http://{closed.Address}") } });

        Assert.Equal("/#/?failed=provider", $"{(await new ApiClient(console).GetAsync("sign-in/oidc")).Headers.Location}");
    }

    private static async Task<string> LandingPageAsync(Uri begin, Uri? finish = null, bool keepsCookies = true)
    {
        var begun = await new ApiClient(begin).GetAsync("sign-in/oidc");
        var callback = (await new ApiClient(begin).GetAsync(begun.Headers.Location!.AbsoluteUri)).Headers.Location!;
        var browser = new ApiClient(finish ?? begin).With("Cookie", keepsCookies ? begun.Cookies : "none=1");
        return $"{(await browser.GetAsync(callback.PathAndQuery)).Headers.Location}";
    }

    /// <summary>A console that signs users in through a mock OpenID provider.</summary>
    public sealed class Fixture : ConsoleFixture
    {
        internal MockProvider Provider { get; private set; } = null!;

        internal OidcOptions Options { get; private set; } = null!;

        internal Uri Console { get; private set; } = null!;

        public override async Task InitializeAsync()
        {
            await base.InitializeAsync();
            Provider = await MockProvider.StartAsync();
            Options = new(new(Provider.Issuer), MockProvider.Client, [("groups", "ops")])
            {
                ClientSecret = MockProvider.Secret,
                Host = "taurus",
            };
            Console = await ServeAsync(new() { Oidc = Options });
        }

        public override async Task DisposeAsync()
        {
            await Provider.DisposeAsync();
            await base.DisposeAsync();
        }
    }
}
