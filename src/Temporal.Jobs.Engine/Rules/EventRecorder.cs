using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Writes the history, and orders the mail that a job's notification attributes ask for.</summary>
internal sealed class EventRecorder(RuleContext context)
{
    public LedgerEvent Line(EventKind kind, Job? job, Instant? at = null) => new(kind, at ?? context.Now)
    {
        JobId = job?.Id,
        Job = job?.Name,
        Run = job?.State.Run ?? 0,
        Try = job?.State.Try ?? 0,
    };

    public void Status(Job job, JobStatus status, string? text = null, Instant? at = null, bool passing = false) =>
        context.Estate.Events.Add(Line(EventKind.ChangeStatus, job, at) with
        {
            Status = status,
            ExitCode = status.HasEnded() ? job.State.ExitCode : null,
            Machine = status.HasEnded() || status.CountsAsRunning() ? job.State.Machine : null,
            Text = text,
            IsPassing = passing,
        });

    public void Comment(Job? job, string text) => context.Estate.Events.Add(Line(EventKind.Comment, job) with { Text = text });

    public void Alarm(Job? job, Alarm alarm, string? text, bool mails = true)
    {
        context.Estate.Events.Add(Line(EventKind.Alarm, job) with { Alarm = alarm, Machine = job?.State.Machine, Text = text });
        if (job is not null && mails) MailAlarm(job, alarm, text);
    }

    public void MailAlarm(Job job, Alarm alarm, string? text)
    {
        if (job.Definition.Notification is { } rule && rule.AlarmTypes.Any(type =>
            type.Equals("ALL", StringComparison.OrdinalIgnoreCase) || Codes.Parse<Alarm>(type) == alarm))
        {
            Mail(job, rule.OnAlarm, alarm, text);
        }
    }

    public void MailEnd(Job job, string? text)
    {
        if (job.Definition.Notification is not { } rule) return;
        var to = job.Status switch
        {
            JobStatus.Success => rule.OnSuccess,
            JobStatus.Failure => rule.OnFailure,
            _ => rule.OnTerminated,
        };
        Mail(job, to, alarm: null, text);
    }

    public void Order(Job job, WorkOrder order) =>
        context.Estate.Orders.Add(new(WorkflowKey.OfJob(context.Jobs.RootOf(job).Name), order));

    private void Mail(Job job, IReadOnlyList<string> to, Alarm? alarm, string? text)
    {
        if (to.Count == 0 || context.Settings.Rehearse) return;
        var what = alarm is { } raised ? $"alarm {raised.AutoSysName()}" : job.Status.AutoSysName();
        string?[] lines =
        [
            job.Definition.Notification!.Message,
            $"Job: {job.Name}",
            $"Instance: {context.Instance}",
            $"Status: {job.Status.AutoSysName()}",
            $"Run: {job.State.Run}/{job.State.Try}",
            job.State.Machine is { } machine ? $"Machine: {machine}" : null,
            job.State.ExitCode is { } code ? $"Exit code: {code}" : null,
            $"Time: {context.Now}",
            text,
        ];
        var mail = new MailOrder(
            job.Name, to, $"{context.Instance}: {job.Name} {what}", string.Join('\n', lines.OfType<string>()));
        Order(job, new MailTemplate(context, job, alarm, text).Apply(mail));
    }
}
