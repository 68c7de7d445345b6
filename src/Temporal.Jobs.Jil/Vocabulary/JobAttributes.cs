using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Vocabulary.AttributeTraits;
using static Temporal.Jobs.Jil.Vocabulary.ValueKinds;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>Every attribute of a job, in the order of <c>autorep -q</c>.</summary>
internal static class JobAttributes
{
    private static readonly JobType[] Boxes = [JobType.Box];
    private static readonly JobType[] Commands = [JobType.Command];
    private static readonly JobType[] FileWatchers = [JobType.FileWatcher];
    private static readonly JobType[] FileTriggers = [JobType.FileTrigger];
    private static readonly JobType[] Watchers = [.. FileWatchers, .. FileTriggers];
    private static readonly JobType[] OnMachines = [.. Commands, .. Watchers];

    public static AttributeTable Table { get; } = new(
        new("job_type", Name),
        new("box_name", Name),
        new("command", Command, Overridable) { Types = Commands },
        new("machine", Machines, Overridable | IdleElsewhere) { Types = OnMachines },
        new("owner", Label),
        new("permission", Permissions),
        new("date_conditions", Toggle, Overridable),
        new("days_of_week", Days, Overridable),
        new("run_calendar", Name, Overridable),
        new("exclude_calendar", Name, Overridable),
        new("start_times", Times, Overridable | Quoted),
        new("start_mins", MinutesOfHour, Overridable),
        new("run_window", Window, Overridable | Quoted),
        new("must_start_times", Deadlines, Quoted),
        new("must_complete_times", Deadlines, Quoted),
        new("condition", Condition, Overridable),
        new("box_success", Condition) { Types = Boxes },
        new("box_failure", Condition) { Types = Boxes },
        new("description", Prose, Quoted),
        new("n_retrys", Number(0, 20), Overridable),
        new("term_run_time", Minutes, Overridable),
        new("box_terminator", Toggle),
        new("job_terminator", Toggle),
        new("std_in_file", ValueKinds.Path, Overridable | Quoted | IdleElsewhere) { Types = Commands },
        new("std_out_file", ValueKinds.Path, Overridable | Quoted | IdleElsewhere) { Types = Commands },
        new("std_err_file", ValueKinds.Path, Overridable | Quoted | IdleElsewhere) { Types = Commands },
        new("min_run_alarm", Minutes, Overridable),
        new("max_run_alarm", Minutes, Overridable),
        new("alarm_if_fail", Toggle),
        new("max_exit_success", Number(int.MinValue, int.MaxValue)) { Types = Commands },
        new("chk_files", SpaceChecks) { Types = OnMachines },
        new("profile", ValueKinds.Path, Overridable | Quoted | IdleElsewhere) { Types = OnMachines },
        new("heartbeat_interval", Minutes) { Types = Commands },
        new("job_load", Count) { Types = OnMachines },
        new("priority", Count),
        new("auto_delete", Number(-1, Values.MaxPeriod)),
        new("auto_hold", Toggle, Overridable),
        new("alarm_if_terminated", Toggle),
        new("timezone", Label),
        new("avg_runtime", Fraction),
        new("status", OneOf("INACTIVE", "ON_HOLD", "ON_ICE", "ON_NOEXEC", "SUCCESS", "FAILURE", "TERMINATED")),
        new("group", Label),
        new("application", Label),
        new("sub_application", Label, OnlyKept),
        new("resources", Resources) { Types = OnMachines },
        new("send_notification", OneOf("0", "1", "n", "y", "no", "yes", "F", "A")),
        new("notification_template", Text, Quoted | OnlyKept),
        new("notification_id", Text, OnlyKept),
        new("notification_msg", Prose, Quoted),
        new("notification_alarm_types", AlarmTypes),
        new("service_desk", Toggle, OnlyKept),
        new("svcdesk_desc", Prose, Quoted | OnlyKept),
        new("svcdesk_pri", Count, OnlyKept),
        new("svcdesk_imp", Count, OnlyKept),
        new("svcdesk_sev", Count, OnlyKept),
        new("svcdesk_attr", Text, AddsUp | OnlyKept),
        new("success_codes", ExitCodes) { Types = Commands },
        new("fail_codes", ExitCodes) { Types = Commands },
        new("envvars", Variables, AddsUp) { Types = OnMachines },
        new("shell", ValueKinds.Path, Quoted | OnlyKept) { Defaults = ["/bin/sh"] },
        new("ulimit", Text, AddsUp) { Types = Commands },
        new("elevated", Toggle, OnlyKept),
        new("interactive", Toggle, OnlyKept),
        new("job_class", Label, OnlyKept),
        new("machine_method", Label, OnlyKept),
        new("connection_profile", Label, OnlyKept),
        new("blob_input", Text, OnlyKept),
        new("blob_file", ValueKinds.Path, Quoted | OnlyKept),
        new("notification_emailaddress", Label, AddsUp),
        new("notification_emailaddress_on_success", Label, AddsUp),
        new("notification_emailaddress_on_failure", Label, AddsUp),
        new("notification_emailaddress_on_terminated", Label, AddsUp),
        new("notification_emailaddress_on_alarm", Label, AddsUp),
        new("watch_file", ValueKinds.Path, Overridable | Quoted) { Types = Watchers },
        new("watch_file_min_size", Number(0, long.MaxValue), Overridable) { Types = Watchers },
        new("watch_interval", Number(0, Values.MaxPeriod), Overridable) { Types = FileWatchers },
        new("watch_file_recursive", Toggle) { Types = FileTriggers },
        new("watch_file_type", OneOf("CREATE", "UPDATE", "DELETE", "EXPAND", "SHRINK", "EXIST", "NOTEXIST", "GENERATE"))
        {
            Types = FileTriggers,
        },
        new("watch_no_change", Minutes) { Types = FileTriggers },
        new("watch_file_change_type", Label, OnlyKept),
        new("watch_file_change_value", Label, OnlyKept),
        new("watch_file_owner", Label, OnlyKept),
        new("watch_file_groupname", Label, OnlyKept),
        new("watch_file_win_user", Label, OnlyKept),
        new("continuous", Toggle, OnlyKept));
}
