using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Writes a job's mail from the glob that its <c>notification_template</c> names.</summary>
internal sealed partial class MailTemplate(RuleContext context, Job job, Alarm? alarm, string? details)
{
    /// <summary>Even if JSON escapes every character, the order then fits in a payload.</summary>
    private const int MaxLength = 100_000;

    /// <summary>A template that cannot be used must not cost the mail, so that keeps its usual text and says why.</summary>
    public MailOrder Apply(MailOrder usual)
    {
        if (job.Definition.Notification?.Template is not { } name) return usual;
        if (context.Estate.Globs[name] is not { } glob) return Without(usual, $"the glob {name} does not exist");
        var parts = Parts().Match(TextFile.Decode(glob.Content)).Groups;
        var isHtml = Html().IsMatch(parts["body"].Value);
        var subject = parts["subject"].Success ? Fill(parts["subject"].Value, isHtml: false) : usual.Subject;
        var body = Fill(parts["body"].Value, isHtml);
        return subject.Length + body.Length > MaxLength
            ? Without(usual, $"it gives over {MaxLength} characters")
            : usual with { Subject = subject.ReplaceLineEndings(" ").Trim(), Body = body, IsHtml = isHtml };
    }

    private MailOrder Without(MailOrder usual, string cause)
    {
        var note = $"The mail has the usual text in place of its notification_template, as {cause}.";
        context.Recorder.Comment(job, note);
        return usual with { Body = $"{usual.Body}\n{note}" };
    }

    /// <summary>Values are not searched for further placeholders. Past the limit they are dropped, to bound memory.</summary>
    private string Fill(string text, bool isHtml)
    {
        var added = 0;
        return Placeholder().Replace(text, match =>
        {
            var value = added > MaxLength ? ""
                : match.Groups["global"] is { Success: true } global ? context.Estate.Globals[global.Value]?.Value
                : ValueOf(match.Groups["name"].Value.TrimStart('_').ToLowerInvariant());
            added += value?.Length ?? 0;
            return value is null ? match.Value : isHtml ? WebUtility.HtmlEncode(value) : value;
        });
    }

    /// <summary>Null for a name that means nothing.</summary>
    private string? ValueOf(string name) => name switch
    {
        "job_name" or "auto_job_name" => job.Name,
        "instance" or "autoserv" => context.Instance,
        "status" => job.Status.AutoSysName(),
        "alarm" => alarm?.AutoSysName() ?? "",
        "exit_code" => job.State.ExitCode?.ToString(CultureInfo.InvariantCulture) ?? "",
        "run_num" => job.State.Run.ToString(CultureInfo.InvariantCulture),
        "ntry" => job.State.Try.ToString(CultureInfo.InvariantCulture),
        "run_machine" => job.State.Machine ?? "",
        "time" => TimeOf(context.Now),
        "last_start" => TimeOf(job.State.LastStart),
        "last_end" => TimeOf(job.State.LastEnd),
        "text" => details ?? "",
        _ => JobAttributes.Table.Find(name) is null ? null : string.Join(", ", job.Definition.Attributes.All(name)),
    };

    private string TimeOf(Instant? time) => time?.InZone(context.Timers.ZoneNamed(context.Settings.TimeZone))
        .ToString("uuuu-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? "";

    [GeneratedRegex(@"\A(?:\s*Subject:(?<subject>[^\n]*)\n*)?(?<body>.*)", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Parts();

    [GeneratedRegex(@"\A\s*<(?:!doctype\s+)?html\b", RegexOptions.IgnoreCase)]
    private static partial Regex Html();

    [GeneratedRegex(@"\$\$(?:(?<global>\w+)|\{(?<global>[\w.#@-]+)\})|\$(?:(?<name>\w+)|\{(?<name>\w+)\})")]
    private static partial Regex Placeholder();
}
