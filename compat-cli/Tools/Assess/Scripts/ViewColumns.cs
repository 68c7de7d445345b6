namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>
/// The SQL views and their columns, for <c>assess</c>, which has no database to ask. <c>ViewColumnsTests</c> holds the list
/// equal to the real views, and prints the new list when they differ.
/// </summary>
internal static class ViewColumns
{
    public const string Schema = "aedbadmin";

    public const string Functions = "chk_cond sendevent";

    /// <summary>Functions of a view's row, which read as a column only after the view's name or alias.</summary>
    public const string QualifiedColumns = "job_runs.machine";

    /// <summary>Each is also there with the prefix <c>ujo_</c>.</summary>
    public const string Views = """
        alamode: int_val str_val type
        alarm: alarm alarm_time eoid event_comment evt_num job_name joid len response state state_time the_user
        audit_info: audit_info_num entity time type
        audit_msg: attribute audit_info_num is_edit seq_no value value1 value2
        avg_job_runs: avg_runtime joid num_runs
        calendar: cal_id day name
        command_job: chk_files command elevated envvars heartbeat_interval interactive is_script job_ver joid over_num shell
          std_err_file std_in_file std_out_file ulimit userid
        cred: cred_domain cred_type cred_value domain_name keyfile owner passphrase principal
        event: alarm autoserv box_joid box_name eoid event event_time_gmt evt_num exit_code global_name global_value jc_pid
          job_name job_ver joid mach_name machine ntry over_num pid priority proc_evt_num que_priority que_status
          que_status_proc que_status_stamp run_num stamp status text wf_joid wf_name
        event0: alarm autoserv box_joid box_name eoid event event_time_gmt evt_num exit_code global_name global_value jc_pid
          job_name job_ver joid mach_name machine ntry over_num pid priority proc_evt_num que_priority que_status
          que_status_proc que_status_stamp run_num stamp status text wf_joid wf_name
        event2: alarm autoserv box_joid box_name eoid event event_time_gmt evt_num exit_code global_name global_value jc_pid
          job_name job_ver joid mach_name machine ntry over_num pid priority proc_evt_num que_priority que_status
          que_status_proc que_status_stamp run_num stamp status text wf_joid wf_name
        eventvu: alarm alarmtxt autoserv box_name eoid event event_time_gmt eventtxt evt_num exit_code global_name
          global_value job_name job_ver joid machine ntry over_num que_status que_status_stamp run_num stamp status statustxt
          text wf_joid
        ext_job: autoserv exit_code job_name last_end status status_time
        file_watch_job: change_type change_value file_name file_owner file_size job_ver joid nochange_poll over_num poll
          recursive unc_password unc_userid user_group watch_type
        glob: glo_name value value_set_time
        ha_process: ha_designator_id ha_status_id hostname pid time_stamp
        intcodes: code fld text
        job: alarm_if_fail alert as_applic as_group auto_delete auto_hold box_failure box_joid box_name box_success
          box_terminator chk_files command condition create_stamp create_userid date_conditions days_of_week description
          destination_file exclude_calendar external_app has_blob has_box_failure has_box_success has_condition has_notification
          has_nr_cond has_override has_resource has_service_desk heartbeat_interval is_active is_currver job_class job_load
          job_name job_qualifier job_terminator job_type job_ver joid mach_name machine max_exit_success max_run_alarm
          min_run_alarm n_retrys numero over_num over_seed owner permission priority profile run_calendar run_window
          send_notification service_desk start_mins start_times std_err_file std_in_file std_out_file sub_application tag
          term_run_time timezone update_stamp update_userid watch_file watch_file_min_size watch_interval wf_joid
        job2: as_applic as_group attributes fail_codes joid must_complete_times must_start_times resources success_codes
          timezone
        job_cond: cond_job_autoserv cond_job_name cond_mode indx job_ver joid lookback_secs operator over_num test_glovalue
          type value
        job_delete: job_name joid owner stamp
        job_resource_dep: amount free job_ver joid over_num roid
        job_runs: endtime esp_lstatus esp_status evt_num execution_mode exit_code has_extended_info job_ver joid ntry over_num
          reply_message reply_response run_machine run_num runtime startime status std_err_file std_out_file svcdesk_handle
          svcdesk_status try_id wf_joid
        job_status: appl_ntry entryno evt_num exit_code has_extended_info jc_pid jno job_ver jobset joid last_end
          last_heartbeat last_scheduled_start last_start mvsautoserv mvsflag mvsjobname mvsnode mvsprimary next_priority
          next_start next_start_stamp ntry over_num pid qual que_name run_machine run_num run_priority run_window_end status
          status_time time_ok wf_joid
        job_tree: depth joid lineage parent_joid
        jobblob: data job_ver joid over_num sequence type
        jobst: alarm_if_fail appl_ntry as_applic as_group auto_delete auto_hold box_failure box_joid box_name box_success
          box_terminator chk_files command condition date_conditions days_of_week description exclude_calendar exit_code
          has_blob has_condition has_notification has_override has_service_desk heartbeat_interval is_active is_currver jc_pid
          job_load job_name job_terminator job_type job_ver joid last_end last_heartbeat last_start mach_name machine
          max_exit_success max_run_alarm min_run_alarm n_retrys next_priority next_start ntry numero over_num owner permission
          pid priority profile que_name run_calendar run_machine run_num run_priority run_window start_mins start_times status
          status_time std_err_file std_in_file std_out_file term_run_time time_ok timezone watch_file watch_file_min_size
          watch_interval wf_joid
        last_eoid_counter: counter
        machine: administrator agent_name character_code description factor heartbeat_attempts heartbeat_freq mach_name
          mach_status max_load name node_name opsys parent_name port prepjobid provision que_name type
        meta_enumerations: enum_name enumeration str_value
        monbro: after_time alarm alarm_verif all_events all_status currun failure job_filter job_name mon_mode name restart
          running sound starting success terminate
        msg_ack: comm eoid timeack timein who
        next_oid: field oid
        next_run_num: run_num
        overjob: auto_hold command condition date_conditions days_of_week exclude_calendar joid machine max_run_alarm
          min_run_alarm n_retrys over_num owner profile run_calendar run_num run_window stamp start_mins start_times
          std_err_file std_in_file std_out_file term_run_time watch_file watch_file_min_size watch_interval
        proc_event: alarm autoserv box_joid box_name eoid event event_time_gmt evt_num exit_code global_name global_value
          jc_pid job_name job_ver joid mach_name machine ntry orig_evt_num over_num pid priority proc_evt_num que_priority
          que_status que_status_proc que_status_stamp run_num stamp status text wf_joid wf_name
        proc_eventvu: alarm alarmtxt autoserv box_name eoid event event_time_gmt eventtxt evt_num exit_code global_name
          global_value job_name job_ver joid machine ntry over_num que_status que_status_stamp run_num stamp status statustxt
          text wf_joid
        restart: job_name joid ntry run_num status_time
        sched_info: alarm_if_fail alert auto_delete auto_hold continuous continuous_alert date_conditions days_of_week envvars
          exclude_calendar exec_time fail_codes job_load job_ver joid max_run_alarm min_run_alarm mode_type must_complete
          must_start over_num priority run_calendar run_window start_mins start_times success_codes term_run_time timezone
        service_desk: attribute description impact job_ver joid over_num priority severity
        timezones: name type zone
        virt_resource: amount_defined amount_in_use description mach_name roid type
        virt_resource_lookup: global_ind res_name roid
        wait_que: job_load job_name joid machine priority status_time
        workflow: create_time create_userid delete_time delete_userid description domain generation has_condition is_active
          is_currver joid mach_name owner permission run_name run_num state tag wf_name wf_ver
        """;

    private static readonly Dictionary<string, HashSet<string>> ByName = Views.Replace("\n  ", " ", StringComparison.Ordinal)
        .Split('\n').Select(line => line.Split(": ")).ToDictionary(parts => parts[0], parts => parts[1].Split(' ').ToHashSet());

    /// <summary>Null if there is no such view.</summary>
    public static IReadOnlySet<string>? Of(string view) => ByName.GetValueOrDefault(WithoutPrefix(view));

    public static bool HasQualified(string view, string column) =>
        QualifiedColumns.Split(' ').Contains($"{WithoutPrefix(view)}.{column}");

    public static bool IsFunction(string name) => Functions.Split(' ').Contains(WithoutPrefix(name));

    private static string WithoutPrefix(string name) => name.StartsWith("ujo_", StringComparison.Ordinal) ? name[4..] : name;
}
