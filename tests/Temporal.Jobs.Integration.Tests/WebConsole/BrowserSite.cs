using System.Collections.Concurrent;
using Microsoft.Playwright;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

/// <summary>A running console, and the <c>chromium</c> on PATH.</summary>
public sealed class BrowserSite : RunningConsoleSite
{
    public const string Browser = "chromium";

    private static readonly string[] KeepToItself =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync",
    ];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Scripts' exceptions, dialogs that they opened, and requests that left the console.</summary>
    internal ConcurrentQueue<string> Faults { get; } = [];

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        if (Programs.OnPath(Browser) is not { } browser) return;
        Assertions.SetDefaultExpectTimeout((float)Eventually.Limit.TotalMilliseconds);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = browser, Args = KeepToItself });
    }

    public override async Task DisposeAsync()
    {
        if (_browser is not null) await _browser.DisposeAsync();
        _playwright?.Dispose();
        await base.DisposeAsync();
    }

    /// <summary>In a profile of its own.</summary>
    internal async Task<IPage> NewPageAsync()
    {
        var page = await _browser!.NewPageAsync();
        page.SetDefaultTimeout((float)Eventually.Limit.TotalMilliseconds);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Dialog += (_, dialog) => Faults.Enqueue(dialog.Message);
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(Url.AbsoluteUri, StringComparison.Ordinal)) Faults.Enqueue(request.Url);
        };
        return page;
    }
}
