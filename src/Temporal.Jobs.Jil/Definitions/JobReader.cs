using NodaTime;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Jil.JobTypes.Box;
using Temporal.Jobs.Jil.JobTypes.Command;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>Reads the attributes that all jobs share into a <see cref="JobDefinition"/>. The job's type reads the rest.</summary>
internal static class JobReader
{
    private static readonly JobTypeInfo[] ReadForUnsupported = [new BoxType(), new CommandType()];

    /// <summary>The attributes must have passed <see cref="JilReader"/>. Those of other job types are ignored.</summary>
    public static JobDefinition Read(string name, AttributeSet attributes)
    {
        var type = JobTypeTable.Find(attributes["job_type"]);
        var job = new AttributeSet(
            [.. attributes.Values.Where(value => JobAttributes.Table.Find(value.Name)?.AppliesTo(type) == true)]);
        var chooser = Values.Chooser(job["machine"]);
        var alarmIfFail = Values.Toggle(job["alarm_if_fail"]) ?? true;
        var definition = new JobDefinition
        {
            Name = name,
            Attributes = attributes,
            Type = type?.Kind ?? JobType.Unsupported,
            BoxName = job["box_name"],
            Owner = job["owner"],
            Description = job["description"],
            Group = job["group"],
            Application = job["application"],
            InitialStatus = job["status"]?.ToUpperInvariant(),
            Condition = ConditionOf(job["condition"]),
            BoxTerminator = IsOn(job["box_terminator"]),
            JobTerminator = IsOn(job["job_terminator"]),
            AutoHold = IsOn(job["auto_hold"]),
            AutoDelete = Values.Integer(job["auto_delete"]) is >= 0 and var hours ? Duration.FromHours((int)hours) : null,
            Dates = IsOn(job["date_conditions"]) ? DatesOf(job) : null,
            TimeZone = job["timezone"],
            Machines = chooser is null ? [.. Items(job["machine"], machine => machine.ToLowerInvariant()).Distinct()] : [],
            MachineChooser = chooser,
            JobLoad = Number(job["job_load"]),
            Priority = Number(job["priority"]),
            Resources = [.. job.All("resources").SelectMany(text => ListValues.Resources(text) ?? [])],
            Shell = job["shell"]?.Trim() is { Length: > 0 } shell ? shell : null,
            Profile = job["profile"],
            Environment = [.. job.All("envvars").SelectMany(text => ListValues.Variables(text) ?? [])],
            SpaceChecks = [.. job.All("chk_files").SelectMany(text => ListValues.SpaceChecks(text) ?? [])],
            Retries = Number(job["n_retrys"]),
            TermRunTime = Minutes(job["term_run_time"]),
            MaxRunAlarm = Minutes(job["max_run_alarm"]),
            MinRunAlarm = Minutes(job["min_run_alarm"]),
            AverageRunTime = Minutes(job["avg_runtime"]),
            AlarmIfFail = alarmIfFail,
            AlarmIfTerminated = Values.Toggle(job["alarm_if_terminated"]) ?? alarmIfFail,
            Notification = NotificationOf(job),
        };

        // A job that cannot run is still checked, assessed and simulated, with whichever of these attributes it has.
        return type?.Read(definition, job) ?? ReadForUnsupported.Aggregate(definition, (read, other) => other.Read(read, job));
    }

    /// <summary>Checks the job as a whole, after <paramref name="source"/> has been applied to it.</summary>
    public static IReadOnlyList<Problem> Validate(JobDefinition job, JilStatement source) => new JobRules(job, source).Check();

    public static bool IsOn(string? text) => Values.Toggle(text) == true;

    public static int Number(string? text) => (int)(Values.Integer(text) ?? 0);

    public static Duration? Minutes(string? text) =>
        Values.Fraction(text) is > 0 and var minutes ? Duration.FromMinutes(minutes) : null;

    private static Condition? ConditionOf(string? text) => text is null ? null : ConditionReader.Read(text);

    public static T[] Items<T>(string? text, Func<string, T> read) =>
        text is null ? [] : [.. ListValues.Items(text).Select(item => read(item.Text))];

    private static DateConditions DatesOf(AttributeSet job) => new()
    {
        DaysOfWeek = [.. Items(job["days_of_week"], item => Values.Days(item)!).SelectMany(days => days).Distinct().Order()],
        StartTimes = Items(job["start_times"], item => Values.Time(item)!.Value),
        StartMinutes = [.. Items(job["start_mins"], Number).Distinct().Order()],
        RunCalendar = job["run_calendar"],
        ExcludeCalendar = job["exclude_calendar"],
        RunWindow = Values.Window(job["run_window"]),
        MustStart = Items(job["must_start_times"], item => Values.Deadline(item)!),
        MustComplete = Items(job["must_complete_times"], item => Values.Deadline(item)!),
    };

    private static NotificationRule? NotificationOf(AttributeSet job)
    {
        var send = job["send_notification"]?.ToUpperInvariant();
        if (send is null || Values.Toggle(send) == false)
            return null;
        return new NotificationRule
        {
            OnSuccess = Recipients("success", everyone: IsOn(send)),
            OnFailure = Recipients("failure", everyone: IsOn(send) || send == "F"),
            OnTerminated = Recipients("terminated", everyone: IsOn(send)),
            OnAlarm = Recipients("alarm", everyone: true),
            AlarmTypes = Items(job["notification_alarm_types"] ?? (send == "A" ? "ALL" : null), type => type.ToUpperInvariant()),
            Message = job["notification_msg"],
            Template = job["notification_template"],
        };

        string[] Recipients(string outcome, bool everyone) =>
        [
            .. (everyone ? job.All("notification_emailaddress") : [])
                .Concat(job.All($"notification_emailaddress_on_{outcome}"))
                .SelectMany(line => line.Split([',', ';', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
                .Distinct(),
        ];
    }
}
