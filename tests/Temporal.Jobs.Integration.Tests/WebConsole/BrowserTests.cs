using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Microsoft.Playwright.Assertions;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class BrowserTests(RunningConsoleFixture fixture, Chromium browser)
    : IClassFixture<RunningConsoleFixture>, IClassFixture<Chromium>, IAsyncLifetime
{
    private IPage _page = null!;

    private ILocator Main => _page.GetByRole(AriaRole.Main);

    private ILocator Dialog => _page.GetByRole(AriaRole.Dialog);

    public async Task InitializeAsync()
    {
        browser.Faults.Clear();
        _page = await browser.NewPageAsync(fixture.Url);
    }

    public async Task DisposeAsync()
    {
        await _page.CloseAsync();
        Assert.Empty(browser.Faults);
    }

    [FactWithProgram(Chromium.Program)]
    public async Task An_operator_finds_the_failure_reads_its_log_fixes_it_forces_it_sees_the_box_finish_and_closes_the_alarm()
    {
        await fixture.Live.LoadAsync(
            Box("payroll") + Command("extract", "box_name: payroll")
            + Command("calculate", "box_name: payroll\ncondition: s(extract)", "cat rates.tx && MARK")
            + Command("pay", "box_name: payroll\ncondition: s(calculate)", "AWAIT bank && MARK"));
        fixture.Live.Open("rates.txt");
        await _page.GotoAsync(fixture.Link("admin", "jobs"));
        fixture.Live.Send(EventKind.StartJob, "payroll");

        await Button(Main, "FAILURE 1").ClickAsync();
        await Link("calculate").ClickAsync();
        await Link("Log").ClickAsync();
        await Expect(Card("Errors")).ToContainTextAsync("rates.tx: No such file");

        await Link("Edit").ClickAsync();
        var jil = _page.GetByRole(AriaRole.Textbox, new() { Name = "JIL" });
        await jil.FillAsync((await jil.InputValueAsync()).Replace("rates.tx", "rates.txt", StringComparison.Ordinal));
        await Expect(Card("Changes")).ToContainTextAsync("+ command: cat rates.txt");
        await Button(Main, "Save…").ClickAsync();
        await Expect(Dialog).ToContainTextAsync("- command: cat rates.tx ");
        await Button(Dialog, "Save").ClickAsync();

        await Button(Main, "Force start").ClickAsync();
        await Dialog.GetByLabel("Comment", new() { Exact = true }).FillAsync("Mended the file's name");
        await Button(Dialog, "Send").ClickAsync();
        await Expect(Dialog).ToHaveCountAsync(0);
        await Link("payroll").First.ClickAsync();
        await Expect(Link("pay, RUNNING, after calculate")).ToBeVisibleAsync();
        fixture.Live.Open("bank");
        await Expect(_page.Locator("h1 + .status")).ToHaveTextAsync("SUCCESS");
        await Link("Runs").ClickAsync();
        await Expect(Main.GetByLabel(new Regex(@"^calculate, run \d+: SUCCESS"))).ToBeVisibleAsync();
        await Link("Timeline").ClickAsync();
        await Expect(Main.Locator(".span")).ToHaveCountAsync(5);

        await _page.GetByRole(AriaRole.Link, new() { Name = "Alarms" }).ClickAsync();
        var alarm = Main.GetByRole(AriaRole.Row).Filter(new() { HasText = "calculate" });
        await Button(alarm, "Close").ClickAsync();
        await Dialog.GetByLabel("Response").FillAsync("Rerun");
        await Button(Dialog, "Close").ClickAsync();
        await Expect(alarm).ToHaveCountAsync(0);

        Assert.Equal(["extract", "calculate", "pay"], fixture.Live.Marks);
        Assert.Equal(
            ["admin Rerun"], (await fixture.Admin.ReadAsync("alarms?job=calculate&state=CLOSED")).Each("by", "response"));
        Assert.Contains(
            "admin Mended the file's name", (await fixture.Admin.ReadAsync("events?job=calculate")).Each("sender", "text"));
    }

    [FactWithProgram(Chromium.Program)]
    public async Task Markup_in_definitions_logs_alarms_and_globals_stays_text()
    {
        const string Markup = "<img src=x onerror=alert(1)><b>bold";
        await fixture.Live.LoadAsync(Command(
            "marked", $"description: \"{Markup}\"\napplication: \"{Markup}\"\ncondition: v(MARKED) = \"{Markup}\"",
            $"echo '{Markup}'"));
        fixture.Live.Send(new SentEvent(EventKind.SetGlobal) { Global = "MARKED", Value = Markup });
        fixture.Live.Send(new SentEvent(EventKind.Alarm) { Job = "marked", Alarm = Alarm.Chase, Comment = Markup });
        await fixture.Live.ReachesAsync("marked", JobStatus.Success);
        await _page.GotoAsync(fixture.Link("admin"));

        (string Page, string Part)[] places =
        [
            ("", "[aria-label=Alarms]"), ("jobs", "table"), ("jobs/marked", "[aria-label=Definition]"), ("events", "table"),
            ("jobs/marked/log", "[aria-label=Output]"), ("alarms", "table"), ("jobs/marked/graph", ".graph"),
            ("globals", "table"),
            ($"jobs/{Uri.EscapeDataString(Markup)}", "[role=alert]"),
        ];
        foreach (var (page, part) in places)
        {
            await GoAsync(page);
            await Expect(Main.Locator(part)).ToContainTextAsync(Markup);
            await Expect(Main.Locator("img, b")).ToHaveCountAsync(0);
        }

        // The Content Security Policy is the second line of defence.
        var refusal = await Assert.ThrowsAsync<PlaywrightException>(() => _page.EvaluateAsync("document.body.innerHTML = '<b>'"));
        Assert.Contains("TrustedHTML", refusal.Message, StringComparison.Ordinal);
    }

    [FactWithProgram(Chromium.Program)]
    public async Task The_keyboard_alone_finds_a_member_and_holds_it()
    {
        await fixture.Live.LoadAsync(Box("keys_box") + Command("member", "box_name: keys_box"));
        await _page.GotoAsync(fixture.Link("operator", "jobs"));
        await Expect(Link("keys_box")).ToBeVisibleAsync();

        await PressAsync("/", "k", "e", "y", "s");
        await Expect(Main.GetByRole(AriaRole.Row)).ToHaveCountAsync(2);
        await PressAsync("ArrowDown", "ArrowRight");
        await Expect(Link("member")).ToBeVisibleAsync();
        await PressAsync("ArrowDown");

        // The focus outlives a change of the row that has it.
        fixture.Live.Send(new SentEvent(EventKind.ChangeStatus) { Job = "member", Status = JobStatus.Success });
        await Expect(Main.GetByRole(AriaRole.Row).Last).ToContainTextAsync("SUCCESS");
        await Expect(Link("member")).ToBeFocusedAsync();
        await PressAsync("Tab", "Enter", "Shift+Tab", "ArrowDown", "ArrowDown", "ArrowDown", "Tab", "Enter");
        await Expect(Main.GetByRole(AriaRole.Row).Last).ToContainTextAsync("ON_HOLD");
        await Expect(Button(Main, "Send an event to member")).ToBeFocusedAsync();
    }

    [FactWithProgram(Chromium.Program)]
    public async Task A_day_is_added_to_a_calendar_in_its_month_and_a_refusal_is_shown()
    {
        await _page.GotoAsync(fixture.Link("operator", "calendars"));
        var day = Main.Locator(".month button").First;
        await day.ClickAsync();
        await Expect(day).ToHaveAttributeAsync("aria-pressed", "true");
        await Button(Main, "Save…").ClickAsync();
        await Button(Dialog, "Save").ClickAsync();
        await Expect(Dialog).ToContainTextAsync("only the edit superuser may");

        fixture.Live.Execute("update console_credential set who = 'admin' where kind = 'Session'");
        await Button(Dialog, "Save").ClickAsync();
        await Expect(Link("new_calendar standard")).ToBeVisibleAsync();
        Assert.Matches(
            @"^calendar: new_calendar\n\d\d/01/\d{4} 00:00$", (await fixture.Admin.ReadAsync("calendars")).Each("text").Single());
    }

    [FactWithProgram(Chromium.Program)]
    public async Task A_spent_link_and_an_ended_session_lead_to_the_sign_in_page()
    {
        var link = fixture.Link("leaver", "machines");
        await _page.GotoAsync(link);
        await Expect(_page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToHaveTextAsync("Machines");
        Assert.DoesNotContain("code=", _page.Url, StringComparison.Ordinal);

        fixture.Credentials.SignOut("leaver", "test");
        await Expect(Main).ToContainTextAsync("tjobs console link");
        await _page.GotoAsync(link);
        await Expect(Main).ToContainTextAsync("This link has been used");
    }

    [FactWithProgram(Chromium.Program)]
    public async Task The_migration_page_leads_from_an_application_to_its_differences_and_to_the_side_of_its_job()
    {
        await fixture.Live.LoadAsync(Command("ledger", "application: BOOKS") + Command("rota", "application: HR"));
        fixture.Live.Execute("""
            update job_state set side = 1, state = state || '{"side": 1}'
            from job where id = job_id and name in ('ledger', 'rota');
            insert into shadow_day values ('BOOKS', '2026-03-01', 7), ('BOOKS', '2026-03-02', 5);
            insert into shadow_difference (application, day, at, job_name, kind, cause)
            values ('BOOKS', '2026-03-02', now(), 'ledger', 'extra', 'Its condition is false.'),
                   ('HR', '2026-03-02', now(), 'rota', 'late', 'It started five minutes late.')
            """);
        await _page.GotoAsync(fixture.Link("operator", "migration"));

        await Expect(Card("Applications").GetByRole(AriaRole.Row).Nth(1).GetByRole(AriaRole.Cell))
            .ToHaveTextAsync(["BOOKS", "1", "0", "0", "2", "12", "1"]);
        await Button(Main, "Differences of BOOKS").ClickAsync();
        await Expect(Card("Differences of BOOKS").Locator("tbody tr")).ToContainTextAsync("Its condition is false.");
        await Link("ledger").ClickAsync();
        await Expect(Main.Locator(".facts")).ToContainTextAsync("in AutoSys");
    }

    private static ILocator Button(ILocator within, string name) =>
        within.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private ILocator Link(string name) => Main.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    private ILocator Card(string title) => Main.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    /// <summary>Returns once the previous page is gone.</summary>
    private async Task GoAsync(string page)
    {
        var before = await Main.Locator(".page").ElementHandleAsync();
        await _page.EvaluateAsync(
            "page => { history.replaceState(null, '', '#/' + page); dispatchEvent(new Event('hashchange')); }", page);
        await before.WaitForElementStateAsync(ElementState.Hidden);
    }

    private async Task PressAsync(params string[] keys)
    {
        foreach (var key in keys) await _page.Keyboard.PressAsync(key);
    }
}
