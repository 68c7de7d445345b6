using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Services;

namespace Temporal.Jobs.Scheduler;

internal sealed record SchedulerOptions
{
    public EngineSettings Engine { get; init; } = new();

    /// <summary>False if the engine's time zone is only this machine's, and so must not replace the instance's.</summary>
    public bool SetsTimeZone { get; init; } = true;

    /// <summary>Null if the site has none; mail that a job asks for then raises an alarm.</summary>
    public SmtpOptions? Smtp { get; init; }

    /// <summary>Where alarms are posted, if anywhere.</summary>
    public WebhookOptions? Webhook { get; init; }

    /// <summary>
    /// The databases of other instances, by name. One that is not listed is looked for in this instance's database.
    /// </summary>
    public IReadOnlyDictionary<string, string> Instances { get; init; } = new Dictionary<string, string>();

    /// <summary>How often to look for workflows that were lost, and for timers that will soon be due.</summary>
    public TimeSpan SweepInterval { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Runs the commands that agents pass on for their jobs.</summary>
    public Scheduler.Activities.RunJobCommand? RunJobCommand { get; init; }
}
