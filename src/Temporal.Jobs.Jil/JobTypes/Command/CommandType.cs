using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;
using static Temporal.Jobs.Jil.Definitions.JobReader;
using static Temporal.Jobs.Jil.Vocabulary.AttributeTraits;

namespace Temporal.Jobs.Jil.JobTypes.Command;

/// <summary>A job that runs a shell command.</summary>
internal sealed class CommandType : JobTypeInfo
{
    public const string TypeName = "CMD";

    public override string Name => TypeName;
    public override IReadOnlyList<string> Aliases { get; } = ["C", "COMMAND"];
    public override JobType Kind => JobType.Command;
    public override IReadOnlyList<string> Required { get; } = ["command", "machine"];

    public override IReadOnlyList<AttributeInfo> Attributes =>
    [
        new("command", ValueKinds.Command, Overridable) { After = "box_name" },
        new("std_in_file", ValueKinds.Path, Overridable | Quoted | IdleElsewhere) { After = "job_terminator" },
        new("std_out_file", ValueKinds.Path, Overridable | Quoted | IdleElsewhere),
        new("std_err_file", ValueKinds.Path, Overridable | Quoted | IdleElsewhere),
        new("max_exit_success", ValueKinds.Number(int.MinValue, int.MaxValue)) { After = "alarm_if_fail" },
        new("heartbeat_interval", ValueKinds.Minutes) { After = "profile" },
        new("success_codes", ValueKinds.ExitCodes) { After = "svcdesk_attr" },
        new("fail_codes", ValueKinds.ExitCodes),
        new("ulimit", ValueKinds.Text, AddsUp) { After = "shell" },
    ];

    public override JobDefinition Read(JobDefinition job, AttributeSet attributes)
    {
        var limits = attributes.All("ulimit").Where(text => Values.Toggle(text) != false);
        return job with
        {
            Command = attributes["command"],
            StdIn = attributes["std_in_file"],
            StdOut = attributes["std_out_file"],
            StdErr = attributes["std_err_file"],
            Limits = [.. limits.SelectMany(text => ProcessLimit.ReadList(text) ?? [])],
            LimitsError = limits.Select(ProcessLimit.ErrorIn).FirstOrDefault(error => error is not null),
            MaxExitSuccess = Number(attributes["max_exit_success"]),
            SuccessCodes = Items(attributes["success_codes"], item => Values.ExitCodes(item)!),
            FailCodes = Items(attributes["fail_codes"], item => Values.ExitCodes(item)!),
            HeartbeatInterval = Minutes(attributes["heartbeat_interval"]),
        };
    }

    public override void Check(JobDefinition job, JilStatement source, ProblemList problems)
    {
        if (job.LimitsError is { } error)
            problems.Warning(source.PositionOf("ulimit"), "invalid-value", $"{job.Name} will fail: {error}");
        if (job.Attributes[BlobText.Input] is not null && BlobReference.In(job.StdIn) is not { Glob: null })
        {
            problems.Warning(
                source.PositionOf(BlobText.Input), AttributeInfo.NotActedOn,
                $"the blob of {job.Name} is kept but not acted on until std_in_file is $$blobt or $$blob");
        }
    }
}
