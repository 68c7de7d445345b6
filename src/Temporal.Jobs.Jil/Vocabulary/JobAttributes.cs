using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes;
using static Temporal.Jobs.Jil.Vocabulary.AttributeTraits;
using static Temporal.Jobs.Jil.Vocabulary.ValueKinds;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>The attributes that all job types share, in the order of <c>autorep -q</c>, and with them each type's own.</summary>
internal static class JobAttributes
{
    public static AttributeTable Table { get; } = WithJobTypes(
        new("job_type", Name),
        new("box_name", Name),
        new("machine", Machines, Overridable | IdleElsewhere | NotForBoxes),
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
        new("description", Prose, Quoted),
        new("n_retrys", Number(0, 20), Overridable),
        new("term_run_time", Minutes, Overridable),
        new("box_terminator", Toggle),
        new("job_terminator", Toggle),
        new("min_run_alarm", Minutes, Overridable),
        new("max_run_alarm", Minutes, Overridable),
        new("alarm_if_fail", Toggle),
        new("chk_files", SpaceChecks, NotForBoxes),
        new("profile", ValueKinds.Path, Overridable | Quoted | IdleElsewhere | NotForBoxes),
        new("job_load", Count, NotForBoxes),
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
        new("resources", Resources),
        new("send_notification", OneOf("0", "1", "n", "y", "no", "yes", "F", "A")),
        new("notification_template", Text, Quoted),
        new("notification_id", Text, OnlyKept),
        new("notification_msg", Prose, Quoted),
        new("notification_alarm_types", AlarmTypes),
        new("service_desk", Toggle),
        new("svcdesk_desc", Prose, Quoted),
        new("svcdesk_pri", Count),
        new("svcdesk_imp", Count),
        new("svcdesk_sev", Count),
        new("svcdesk_attr", Text, AddsUp),
        new("envvars", Variables, AddsUp | NotForBoxes),
        new("shell", ValueKinds.Path, Quoted | NotForBoxes) { Defaults = ["/bin/sh"] },
        new("elevated", Toggle, OnlyKept),
        new("interactive", Toggle, OnlyKept),
        new("job_class", Label, OnlyKept),
        new("machine_method", Label, OnlyKept),
        new("connection_profile", Label, OnlyKept),
        new("connectionprofile", Label, OnlyKept),
        new("blob_input", Blob, NotForBoxes),
        new("blob_file", ValueKinds.Path, Quoted | NotForBoxes),
        new("notification_emailaddress", Label, AddsUp),
        new("notification_emailaddress_on_success", Label, AddsUp),
        new("notification_emailaddress_on_failure", Label, AddsUp),
        new("notification_emailaddress_on_terminated", Label, AddsUp),
        new("notification_emailaddress_on_alarm", Label, AddsUp),
        new("watch_file_change_type", Label, ForFileTriggers),
        new("watch_file_change_value", Label, ForFileTriggers),
        new("watch_file_owner", Label, ForFileTriggers),
        new("watch_file_groupname", Label, ForFileTriggers),
        new("watch_file_win_user", Label, OnlyKept),
        new("continuous", Toggle, ForFileTriggers));

    private static AttributeTable WithJobTypes(params AttributeInfo[] shared)
    {
        JobTypeInfo[] onMachines = [.. JobTypeTable.All.Where(type => type.Kind != JobType.Box)];
        JobTypeInfo[] triggers = [.. onMachines.Where(type => type.Kind == JobType.FileTrigger)];
        var rows = shared.Select(row => row with
        {
            Types = row.Has(NotForBoxes) ? onMachines : row.Has(ForFileTriggers) ? triggers : null,
        }).ToList();
        foreach (var type in JobTypeTable.All)
        {
            var previous = rows.Count - 1;
            foreach (var own in type.Attributes)
            {
                var index = rows.FindIndex(row => row.Name == own.Name);
                if (index < 0)
                {
                    index = (own.After is null ? previous : rows.FindIndex(row => row.Name == own.After)) + 1;
                    rows.Insert(index, own with { Types = [type] });
                }
                else if (rows[index].Types is { } others)
                {
                    rows[index] = rows[index] with { Types = [.. others, type] };
                }

                previous = index;
            }
        }

        return new([.. rows]);
    }
}
