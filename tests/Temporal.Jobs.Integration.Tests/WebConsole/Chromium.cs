using System.Collections.Concurrent;
using Microsoft.Playwright;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

/// <summary>The <c>chromium</c> on PATH, which the tests of a class share.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public const string Program = "chromium";

    private static readonly string[] OfflineFlags =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync",
    ];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Scripts' exceptions, dialogs that they opened, and requests that left the console.</summary>
    internal ConcurrentQueue<string> Faults { get; } = [];

    public async Task InitializeAsync()
    {
        if (Programs.OnPath(Program) is not { } browser) return;
        Assertions.SetDefaultExpectTimeout((float)Eventually.Limit.TotalMilliseconds);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = browser, Args = OfflineFlags });
    }

    public async Task DisposeAsync()
    {
        if (_browser is not null) await _browser.DisposeAsync();
        _playwright?.Dispose();
    }

    /// <summary>Opens a page in a new profile. A request to anywhere but the console is a fault.</summary>
    internal async Task<IPage> NewPageAsync(Uri console)
    {
        var page = await _browser!.NewPageAsync();
        page.SetDefaultTimeout((float)Eventually.Limit.TotalMilliseconds);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Dialog += (_, dialog) => Faults.Enqueue(dialog.Message);
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(console.AbsoluteUri, StringComparison.Ordinal)) Faults.Enqueue(request.Url);
        };
        return page;
    }
}
