using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client.Requests;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Scheduler.Services;
using static Temporal.Jobs.Integration.Tests.AutoSys.Security.GuardedSite;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Security;

public sealed class EventPermissionTests(GuardedSite site) : IClassFixture<GuardedSite>
{
    [Fact]
    public async Task A_signal_has_the_worlds_rights_whoever_it_claims_to_be_until_the_site_grants_more()
    {
        await site.LoadAsync(Job("closed") + Job("open", "permission: wx,mx"));
        var owner = $"{Environment.UserName}@far";
        var claim = new { @event = "STARTJOB", job = "closed", user = owner, sender = owner, door = "Administrator" };
        AccessEntry[] granted = [new(AccessKind.Application, Identity.Parse(owner)!)];

        await site.Live.SignalAsync("closed", claim);
        await site.Live.SignalAsync("open", new { @event = "STARTJOB", job = "open" });

        await site.RefusesAsync("closed");
        await site.Live.ReachesAsync("open", JobStatus.Success);
        Assert.Equal(["application"], site.RefusedOn("closed"));

        await site.Administrator.ChangeAsync(new AccessChange([], granted));
        await site.Live.SignalAsync("closed", claim);
        await site.Live.ReachesAsync("closed", JobStatus.Success);
        await site.Administrator.ChangeAsync(new AccessChange(granted, []));
    }

    [Fact]
    public async Task Neither_a_signal_nor_a_logins_notification_stops_the_scheduler()
    {
        await site.LoadAsync(Job("afterwards"));

        await site.Live.SignalAsync("any", new { @event = "STOP_DEMON" });
        await Eventually.TrueAsync(() => site.Live.Count("sent_event where error like 'STOP_DEMON was refused%'") == 1);
        site.AsLogin.Use(sql => sql.Execute("select pg_notify($1, $2)", site.AsLogin.WorkChannel, SignalDispatcher.StopMessage));
        site.Live.Send(EventKind.StartJob, "afterwards");

        await site.Live.ReachesAsync("afterwards", JobStatus.Success);
        Assert.False(site.Scheduler.Finished.IsCompleted);
    }

    [Fact]
    public async Task A_future_event_is_judged_when_it_comes_due()
    {
        await site.LoadAsync(Job("revoked", "permission: wx,mx"));
        var receipt =
            site.Jane.Send([("revoked", new(EventKind.StartJob) { Job = "revoked" })], Instant.FromUtc(2090, 1, 1, 0, 0));
        await site.LoadAsync("update_job: revoked\npermission: gx");

        site.Seed($"update sent_event set due_at = now(), deliver_at = now() where id = {receipt[0].Id}");

        await site.RefusesAsync("revoked");
    }

    [Fact]
    public async Task A_jobs_commands_have_its_owners_rights_and_not_the_administrators()
    {
        var tjobs = $"env DOTNET_ROOT={ThisProgram.DotnetRoot} {ThisProgram.Executable}";
        var sends = $"{tjobs} sendevent -E JOB_ON_HOLD -J sibling && ! {tjobs} sendevent -E JOB_ON_HOLD -J alien";
        await site.LoadAsync(
            LiveInstance.Command("caller", command: sends) + LiveInstance.Box("sibling")
                + LiveInstance.Box("alien", "owner: bob"),
            Session.CurrentUser);

        site.Live.Send(EventKind.StartJob, "caller");

        await site.Live.ReachesAsync("caller", JobStatus.Success);
        await site.Live.ReachesAsync("sibling", JobStatus.OnHold);
        Assert.Single(site.RefusedOn("alien"));
        Assert.Equal(1, site.Live.Count("sent_event where door = 'Job'"));
    }
}
