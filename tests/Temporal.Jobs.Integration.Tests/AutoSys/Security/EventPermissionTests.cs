using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client.Requests;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Scheduler.Services;
using static Temporal.Jobs.Integration.Tests.AutoSys.Security.LoginFixture;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Security;

public sealed class EventPermissionTests(LoginFixture fixture) : IClassFixture<LoginFixture>
{
    [Fact]
    public async Task A_signal_has_the_worlds_rights_whoever_it_claims_to_be_until_the_site_grants_more()
    {
        await fixture.LoadAsync(Job("closed") + Job("open", "permission: wx,mx"));
        var owner = $"{Environment.UserName}@far";
        var claim = new { @event = "STARTJOB", job = "closed", user = owner, sender = owner, door = "Administrator" };
        AccessEntry[] granted = [new(AccessKind.Application, Identity.Parse(owner)!)];

        await fixture.Live.SignalAsync("closed", claim);
        await fixture.Live.SignalAsync("open", new { @event = "STARTJOB", job = "open" });

        await fixture.RefusesAsync("closed");
        await fixture.Live.ReachesAsync("open", JobStatus.Success);
        Assert.Equal(["application"], fixture.RefusedOn("closed"));

        await fixture.Administrator.ChangeAsync(new AccessChange([], granted));
        await fixture.Live.SignalAsync("closed", claim);
        await fixture.Live.ReachesAsync("closed", JobStatus.Success);
        await fixture.Administrator.ChangeAsync(new AccessChange(granted, []));
    }

    [Fact]
    public async Task Neither_a_signal_nor_a_logins_notification_stops_the_scheduler()
    {
        await fixture.LoadAsync(Job("afterwards"));

        await fixture.Live.SignalAsync("any", new { @event = "STOP_DEMON" });
        await Eventually.TrueAsync(() => fixture.Live.Count("sent_event where error like 'STOP_DEMON was refused%'") == 1);
        fixture.AsLogin.Use(
            sql => sql.Execute("select pg_notify($1, $2)", fixture.AsLogin.WorkChannel, SignalDispatcher.StopMessage));
        fixture.Live.Send(EventKind.StartJob, "afterwards");

        await fixture.Live.ReachesAsync("afterwards", JobStatus.Success);
        Assert.False(fixture.Scheduler.Finished.IsCompleted);
    }

    [Fact]
    public async Task A_future_event_is_judged_when_it_comes_due()
    {
        await fixture.LoadAsync(Job("revoked", "permission: wx,mx"));
        var receipt =
            fixture.Jane.Send([("revoked", new(EventKind.StartJob) { Job = "revoked" })], Instant.FromUtc(2090, 1, 1, 0, 0));
        await fixture.LoadAsync("update_job: revoked\npermission: gx");

        fixture.Seed($"update sent_event set due_at = now(), deliver_at = now() where id = {receipt[0].Id}");

        await fixture.RefusesAsync("revoked");
    }

    [Fact]
    public async Task A_jobs_commands_have_its_owners_rights_and_not_the_administrators()
    {
        var tjobs = $"env DOTNET_ROOT={ThisProgram.DotnetRoot} {ThisProgram.Executable}";
        var sends = $"{tjobs} sendevent -E JOB_ON_HOLD -J sibling && ! {tjobs} sendevent -E JOB_ON_HOLD -J alien";
        await fixture.LoadAsync(
            LiveInstance.Command("caller", command: sends) + LiveInstance.Box("sibling")
                + LiveInstance.Box("alien", "owner: bob"),
            Session.CurrentUser);

        fixture.Live.Send(EventKind.StartJob, "caller");

        await fixture.Live.ReachesAsync("caller", JobStatus.Success);
        await fixture.Live.ReachesAsync("sibling", JobStatus.OnHold);
        Assert.Single(fixture.RefusedOn("alien"));
        Assert.Equal(1, fixture.Live.Count("sent_event where door = 'Job'"));
    }
}
