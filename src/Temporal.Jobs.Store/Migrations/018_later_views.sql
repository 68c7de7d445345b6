-- The tables and columns of AutoSys 11.3 and later. A view is replaced and never dropped, and its new columns go last, so that
-- users' own views and grants stay.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

-- With the name in the path, the planner makes the path once, and no row has to build an object of variables.
create or replace function jil_text(attributes jsonb, name text) returns text language sql stable parallel safe
return jsonb_path_query_first(attributes, ('strict $[*] ? (@.name == "' || name || '").value')::jsonpath, '{}', true) #>> '{}';

-- For an attribute that can be given several times.
create function jil_list(attributes jsonb, name text) returns text language sql stable parallel safe
return (select string_agg(pair->>'value', ',') from jsonb_array_elements(attributes) as pair where pair->>'name' = name);

create function jil_has(attributes jsonb, name text) returns boolean language sql stable parallel safe
return jil_text(attributes, name) is not null;

create function jil_has_service_desk(attributes jsonb) returns boolean language sql stable parallel safe
return attributes @? '$[*] ? (@.name == "service_desk" || @.name starts with "svcdesk_")';

-- In an override, the text NULL unsets an attribute.
create function overridden(attributes jsonb, changes jsonb) returns jsonb language sql immutable parallel safe
return (select coalesce(jsonb_agg(pair), '[]') from (
    select pair from jsonb_array_elements(changes) as pair where upper(pair->>'value') not in ('NULL', '')
    union all
    select pair from jsonb_array_elements(attributes) as pair
    where not changes @> jsonb_build_array(jsonb_build_object('name', pair->'name'))) as pairs);

-- Each job with the attributes of its run in progress, or else of its next run. Old versions have no rows in ujo_job, so every
-- view, history included, shows the job's present version: a join on it then loses nothing.
create view effective_job as
select j.id as joid, j.version as job_ver, s.override_number as over_num, j.attributes as saved,
    case when o.attributes is null then j.attributes else overridden(j.attributes, o.attributes) end as a
from job j left join job_state s on s.job_id = j.id
left join job_override o on (o.job_id, o.number) = (j.id, s.override_number);

-- Jobs.

create or replace view ujo_job as
select j.id as joid, j.name as job_name,
    case jil_text(a, 'job_type') when 'BOX' then 98 when 'CMD' then 99 when 'FW' then 102 when 'FT' then 102
        when 'I5' then 220 else 0 end as job_type,
    coalesce(box.id, 0) as box_joid, j.box_name,
    jil_text(a, 'owner') as owner, jil_text(a, 'permission') as permission,
    jil_text(a, 'machine') as machine, jil_text(a, 'machine') as mach_name, jil_text(a, 'command') as command,
    jil_text(a, 'condition') as condition, jil_text(a, 'box_success') as box_success, jil_text(a, 'box_failure') as box_failure,
    jil_flag(a, 'date_conditions') as date_conditions, jil_text(a, 'days_of_week') as days_of_week,
    jil_text(a, 'run_calendar') as run_calendar, jil_text(a, 'exclude_calendar') as exclude_calendar,
    jil_text(a, 'start_times') as start_times, jil_text(a, 'start_mins') as start_mins, jil_text(a, 'run_window') as run_window,
    jil_text(a, 'timezone') as timezone, jil_text(a, 'description') as description,
    coalesce(jil_number(a, 'n_retrys'), 0) as n_retrys, coalesce(jil_number(a, 'term_run_time'), 0) as term_run_time,
    jil_flag(a, 'box_terminator') as box_terminator, jil_flag(a, 'job_terminator') as job_terminator,
    jil_text(a, 'std_in_file') as std_in_file, jil_text(a, 'std_out_file') as std_out_file,
    jil_text(a, 'std_err_file') as std_err_file,
    jil_text(a, 'watch_file') as watch_file, coalesce(jil_number(a, 'watch_file_min_size'), 0) as watch_file_min_size,
    coalesce(jil_number(a, 'watch_interval'), 0) as watch_interval,
    coalesce(jil_number(a, 'min_run_alarm'), 0) as min_run_alarm, coalesce(jil_number(a, 'max_run_alarm'), 0) as max_run_alarm,
    jil_flag(a, 'alarm_if_fail', 1) as alarm_if_fail, jil_text(a, 'chk_files') as chk_files, jil_text(a, 'profile') as profile,
    coalesce(jil_number(a, 'heartbeat_interval'), 0) as heartbeat_interval,
    coalesce(jil_number(a, 'job_load'), 0) as job_load, coalesce(jil_number(a, 'priority'), 0) as priority,
    coalesce(jil_number(a, 'auto_delete'), -1) as auto_delete, jil_flag(a, 'auto_hold') as auto_hold,
    coalesce(jil_number(a, 'max_exit_success'), 0) as max_exit_success,
    jil_text(a, 'group') as as_group, jil_text(a, 'application') as as_applic,
    j.version as job_ver, 1 as is_currver, 1 as is_active,
    s.override_number as over_num, (s.state->>'override_count')::integer as over_seed, 1 as wf_joid, 0 as numero,
    coalesce(j.created_at, j.saved_at) as create_stamp, j.created_by as create_userid,
    coalesce(j.updated_at, j.saved_at) as update_stamp, j.updated_by as update_userid,
    jil_text(a, 'alert') as alert, jil_text(a, 'destination_file') as destination_file, null::text as external_app,
    jil_text(a, 'job_class') as job_class, null::text as job_qualifier, jil_text(a, 'sub_application') as sub_application,
    null::text as tag,
    case upper(jil_text(a, 'send_notification')) when 'F' then 2 when 'A' then 3 else jil_flag(a, 'send_notification') end
        as send_notification,
    jil_flag(a, 'service_desk') as service_desk,
    (jil_has(a, 'blob_input') or jil_has(a, 'blob_file'))::integer as has_blob,
    jil_has(a, 'box_failure')::integer as has_box_failure, jil_has(a, 'box_success')::integer as has_box_success,
    jil_has(a, 'condition')::integer as has_condition,
    (j.id in (select job_id from job_atom where mode = 1 and type = 'n'))::integer as has_nr_cond,
    (a @? '$[*] ? (@.name starts with "notification_"
                   || @.name == "send_notification" && !(@.value like_regex "^[0n]" flag "i"))')::integer as has_notification,
    (s.override_number > 0)::integer as has_override, jil_has(a, 'resources')::integer as has_resource,
    jil_has_service_desk(a)::integer as has_service_desk
from (select *, attributes as a from job) j left join job box on box.name = j.box_name left join job_state s on s.job_id = j.id;

-- The "+ 0" keeps the planner from walking the whole history in order of position.
create or replace view ujo_job_status as
select job_id as joid, status::integer, epoch((state->>'status_at')::timestamptz) as status_time,
    (state->>'run')::bigint as run_num, (state->>'try')::integer as ntry,
    epoch((state->>'last_start')::timestamptz) as last_start, epoch((state->>'last_end')::timestamptz) as last_end,
    epoch(next_start) as next_start, coalesce((state->>'exit_code')::integer, -656) as exit_code,
    state->>'machine' as run_machine,
    coalesce((select max(r.pid) from job_run r
              where r.job_id = s.job_id and r.run = (state->>'run')::bigint and r.try = (state->>'try')::integer), 0) as pid,
    override_number as over_num, j.version as job_ver, 1 as wf_joid,
    coalesce((state #>> '{attempt,failures}')::integer, 0) as appl_ntry,
    coalesce((select max(position + 0) from event e
              where e.job_id = s.job_id and e.run = (state->>'run')::bigint and kind = 101 and sent_id is null), 0) as evt_num,
    coalesce(state #>> '{attempt,later_priority}', state->>'next_priority', '0')::integer as next_priority,
    coalesce((state->>'next_priority')::bigint, jil_number(j.attributes, 'priority'), 0) as run_priority,
    case when status = 12 then jil_text(j.attributes, 'machine') end as que_name,
    (coalesce((state->>'start_pending')::boolean, false) or jil_flag(j.attributes, 'date_conditions') = 0)::integer as time_ok,
    epoch(next_start) as next_start_stamp, 0 as has_extended_info, 0 as jc_pid, 0::bigint as last_heartbeat,
    0::bigint as last_scheduled_start, 0::bigint as run_window_end, null::text as entryno, 0 as jno, null::text as jobset,
    null::text as qual, null::text as mvsautoserv, 0 as mvsflag, null::text as mvsjobname, null::text as mvsnode,
    null::text as mvsprimary
from job_state s left join job j on j.id = s.job_id;

create or replace view ujo_jobst as
select joid, job_name, job_type, box_joid, box_name, owner, permission, machine, mach_name, command, condition, box_success,
    box_failure, date_conditions, days_of_week, run_calendar, exclude_calendar, start_times, start_mins, run_window, timezone,
    description, n_retrys, term_run_time, box_terminator, job_terminator, std_in_file, std_out_file, std_err_file, watch_file,
    watch_file_min_size, watch_interval, min_run_alarm, max_run_alarm, alarm_if_fail, chk_files, profile, heartbeat_interval,
    job_load, priority, auto_delete, auto_hold, max_exit_success, as_group, as_applic, j.job_ver, is_currver, is_active, status,
    status_time, run_num, ntry, last_start, last_end, next_start, exit_code, run_machine, pid, s.over_num, has_notification,
    numero, has_blob, has_override, j.wf_joid, appl_ntry, que_name, run_priority, next_priority, jc_pid, time_ok, last_heartbeat,
    has_condition, has_service_desk
from ujo_job j join ujo_job_status s using (joid);

create or replace view ujo_job_runs as
select job_id as joid, run as run_num, try as ntry, epoch(started_at) as startime, epoch(ended_at) as endtime,
    case when started_at <= ended_at then epoch(ended_at) - epoch(started_at) else 0 end as runtime,
    status::integer, coalesce(exit_code, -656) as exit_code, machine as run_machine, coalesce(override_number, -1) as over_num,
    r.id as try_id, coalesce(j.version, 1) as job_ver, 1 as wf_joid, std_out_file, std_err_file,
    coalesce((select max(position + 0) from event e
              where (e.job_id, e.run, e.try, e.status) = (r.job_id, r.run, r.try, r.status) and sent_id is null), 0) as evt_num,
    (select count(*) > 0 from event e where (e.job_id, e.run, e.try) = (r.job_id, r.run, r.try) and kind = 147)::integer
        as execution_mode,
    0 as has_extended_info, null::text as esp_status, null::text as esp_lstatus, null::text as reply_message,
    null::text as reply_response, null::text as svcdesk_handle, 0 as svcdesk_status
from job_run r left join job j on j.id = r.job_id;

create or replace view ujo_job_cond as
select job_id as joid, mode::integer as cond_mode, place as indx, type, a.name as cond_job_name, instance as cond_job_autoserv,
    operator, exit_code as value, global_value as test_glovalue, look_back as lookback_secs, j.version as job_ver,
    s.override_number as over_num
from job_atom a left join job_state s using (job_id) left join job j on j.id = job_id;

-- A user-defined type is a digit.
create view ujo_command_job as
select joid, job_ver, over_num, jil_text(a, 'command') as command, jil_text(a, 'chk_files') as chk_files,
    jil_list(a, 'envvars') as envvars, coalesce(jil_number(a, 'heartbeat_interval'), 0) as heartbeat_interval,
    jil_flag(a, 'interactive') as interactive, 0 as is_script, jil_text(a, 'shell') as shell,
    jil_text(a, 'std_in_file') as std_in_file, jil_text(a, 'std_out_file') as std_out_file,
    jil_text(a, 'std_err_file') as std_err_file, jil_list(a, 'ulimit') as ulimit, null::text as userid,
    jil_flag(a, 'elevated') as elevated
from effective_job where jil_text(saved, 'job_type') ~ '^(CMD|[0-9])$';

create view ujo_file_watch_job as
select joid, job_ver, over_num, jil_text(a, 'watch_file') as file_name,
    coalesce(jil_number(a, 'watch_file_min_size'), 0) as file_size, coalesce(jil_number(a, 'watch_interval'), 0) as poll,
    jil_text(a, 'watch_file_type') as watch_type, jil_text(a, 'watch_file_change_type') as change_type,
    coalesce(jil_number(a, 'watch_file_change_value'), 0) as change_value, jil_text(a, 'watch_file_owner') as file_owner,
    jil_text(a, 'watch_file_groupname') as user_group, jil_flag(a, 'watch_file_recursive') as recursive,
    jil_text(a, 'watch_no_change') as nochange_poll, jil_text(a, 'watch_file_win_user') as unc_userid, null::text as unc_password
from effective_job where jil_text(saved, 'job_type') in ('FW', 'FT');

create view ujo_sched_info as
select joid, job_ver, over_num, jil_flag(a, 'alarm_if_fail', 1) as alarm_if_fail, jil_text(a, 'alert') as alert,
    coalesce(jil_number(a, 'auto_delete'), -1) as auto_delete, jil_flag(a, 'auto_hold') as auto_hold,
    jil_flag(a, 'continuous') as continuous, null::text as continuous_alert, jil_flag(a, 'date_conditions') as date_conditions,
    jil_text(a, 'days_of_week') as days_of_week, jil_list(a, 'envvars') as envvars,
    jil_text(a, 'exclude_calendar') as exclude_calendar, 0 as exec_time, jil_text(a, 'fail_codes') as fail_codes,
    coalesce(jil_number(a, 'job_load'), 0) as job_load, coalesce(jil_number(a, 'max_run_alarm'), 0) as max_run_alarm,
    coalesce(jil_number(a, 'min_run_alarm'), 0) as min_run_alarm, jil_text(a, 'monitor_mode') as mode_type,
    jil_text(a, 'must_complete_times') as must_complete, jil_text(a, 'must_start_times') as must_start,
    coalesce(jil_number(a, 'priority'), 0) as priority, jil_text(a, 'run_calendar') as run_calendar,
    jil_text(a, 'run_window') as run_window, jil_text(a, 'start_mins') as start_mins, jil_text(a, 'start_times') as start_times,
    jil_text(a, 'success_codes') as success_codes, coalesce(jil_number(a, 'term_run_time'), 0) as term_run_time,
    jil_text(a, 'timezone') as timezone
from effective_job;

create view ujo_service_desk as
select joid, job_ver, over_num, jil_text(saved, 'svcdesk_desc') as description, jil_list(saved, 'svcdesk_attr') as attribute,
    coalesce(jil_number(saved, 'svcdesk_pri'), 0) as priority, coalesce(jil_number(saved, 'svcdesk_imp'), 0) as impact,
    coalesce(jil_number(saved, 'svcdesk_sev'), 0) as severity
from effective_job where jil_has_service_desk(saved);

-- The ids from the top-level box down to that job. A view's functions have its reader's rights, and readers may not read job.
create function ids_down_to(wanted text) returns bigint[]
language plpgsql stable parallel safe security definer cost 10 set search_path from current as $$
declare
    ids bigint[] := '{}';
    job_id bigint;
begin
    while wanted is not null loop
        select id, box_name into job_id, wanted from job where name = wanted;
        exit when job_id is null or job_id = any(ids);
        ids := job_id || ids;
    end loop;
    return ids;
end $$;

-- The planner misjudges a recursive query by millions of rows, and works out all of it for one job.
create view ujo_job_tree as
select j.id as joid, coalesce(box.id, 0) as parent_joid, cardinality(ids) - 1 as depth,
    '/' || array_to_string(ids, '/') || '/' as lineage
from job j left join job box on box.name = j.box_name left join job outer_box on outer_box.name = box.box_name, lateral (
    select case when outer_box.box_name is null then array_remove(array[outer_box.id, box.id, j.id], null)
        else ids_down_to(outer_box.box_name) || array[outer_box.id, box.id, j.id] end as ids) as path;

-- A job's output may hold secrets, so only its input has content here.
create view ujo_jobblob as
select joid, job_ver, over_num, left(kind, 1) as type, number as sequence, case when kind = 'in' then content end as data
from job_blob join effective_job on joid = job_id;

create view ujo_meta_enumerations as
select 'jobtype'::text as enum_name, types.*
from (values (98, 'BOX'), (99, 'CMD'), (102, 'FW'), (220, 'I5')) as types (enumeration, str_value);

-- The one workflow to which wf_joid refers. It has nothing to do with Temporal's.
create view ujo_workflow as
select 1 as joid, autoserv() as wf_name, 1 as wf_ver, 1 as is_active, 1 as is_currver, 0 as generation, 0 as has_condition,
    0::bigint as run_num, null::text as run_name, null::text as state, null::text as description, null::text as domain,
    null::text as mach_name, null::text as owner, null::text as permission, null::text as tag,
    null::timestamptz as create_time, null::text as create_userid, null::timestamptz as delete_time, null::text as delete_userid;

create view ujo_cred as
select null::text as principal, null::text as cred_domain, null::text as domain_name, null::text as owner, 0 as cred_type,
    null::text as cred_value, null::text as keyfile, null::text as passphrase
where false;

-- Resources. One that is tied to a machine has the key "NAME on MACHINE", and shares its roid with the others of that name.

create view ujo_virt_resource_lookup as
select min(id) as roid, split_part(name, ' ', 1) as res_name, bool_or(strpos(name, ' ') = 0)::integer as global_ind
from resource group by 2;

create view ujo_virt_resource as
select roid, jil_text(attributes, 'machine') as mach_name, upper(jil_text(attributes, 'res_type')) as type,
    jil_number(attributes, 'amount') as amount_defined, used as amount_in_use, jil_text(attributes, 'description') as description
from resource join ujo_virt_resource_lookup on res_name = split_part(name, ' ', 1);

-- An amount of 0 is QUANTITY=ALL.
create view ujo_job_resource_dep as
select joid, job_ver, over_num, roid,
    case when request[2] ~* 'quantity\s*=\s*all' then 0
        else coalesce(substring(request[2] from '(?i)quantity\s*=\s*[+]?([0-9]{1,18})')::bigint, 1) end as amount,
    upper(coalesce(substring(request[2] from '(?i)free\s*=\s*([yna])'), 'Y')) as free
from effective_job, regexp_matches(jil_text(saved, 'resources'), '\(\s*([^\s,()]+)([^()]*)\)', 'g') as request
join ujo_virt_resource_lookup on res_name = request[1]
where jil_has(saved, 'resources');

-- Events.

create function payload_number(payload jsonb, name text) returns integer language sql immutable parallel safe
return coalesce(substring(payload->>name from '^[0-9]{1,9}$')::integer, 0);

create or replace view ujo_event as
select eoid(sent_id, position) as eoid, job_id as joid, job_name, (select box_name from job where id = e.job_id) as box_name,
    autoserv() as autoserv, kind::integer as event, coalesce(status, 0)::integer as status, coalesce(alarm, 0)::integer as alarm,
    epoch(at) as event_time_gmt, run as run_num, try as ntry, coalesce(exit_code, -656) as exit_code, machine, text,
    case when sent_id is null then 2 else coalesce((select state from sent_event where id = e.sent_id), 2) end as que_status,
    epoch(processed_at) as stamp, position as evt_num,
    coalesce((select box.id from job j join job box on box.name = j.box_name where j.id = e.job_id), 0) as box_joid,
    case when kind = 125 then split_part(text, '=', 1) end as global_name,
    case when kind = 125 then substr(text, strpos(text, '=') + 1) end as global_value,
    0 as jc_pid, coalesce((select version from job where id = e.job_id), 1) as job_ver, machine as mach_name,
    coalesce((select max(override_number) from job_run r
              where (r.job_id, r.run) = (e.job_id, e.run) and override_number is not null), -1) as over_num,
    coalesce((select max(pid) from job_run r where (r.job_id, r.run, r.try) = (e.job_id, e.run, e.try)), 0) as pid,
    case when sent_id is null then 0 else coalesce((select priority from sent_event where id = e.sent_id), 0) end as priority,
    case when kind <> 120 then 0
        else coalesce((select payload_number(payload, 'queue_priority') from sent_event where id = e.sent_id), 0) end
        as que_priority,
    position as proc_evt_num, 0 as que_status_proc, processed_at as que_status_stamp, 1 as wf_joid, autoserv() as wf_name
from event e
union all
select eoid(s.id, null), j.id, (payload->>'job') collate "C", j.box_name,
    autoserv(), payload_code(payload, 'kind'), payload_code(payload, 'status'), payload_code(payload, 'alarm'),
    epoch(due_at), 0::bigint, 0, -656, null::text,
    coalesce(error, (payload->>'global') || '=' || (payload->>'value'), payload->>'comment'), state::integer, epoch(sent_at),
    0::bigint,
    coalesce((select id from job where name = j.box_name), 0), payload->>'global', payload->>'value', 0, coalesce(j.version, 1),
    payload->>'machine', coalesce((select override_number from job_state where job_id = j.id), -1), 0, priority,
    payload_number(payload, 'queue_priority'), 0::bigint, 0, sent_at, 1, autoserv()
from sent_event s left join job j on j.name = payload->>'job'
where state <> 2 and (state <> 3 or (select position from event where sent_id = s.id limit 1) is null)
union all
select autoserv() || 't' || j.id::text || '.' || epoch(next_start)::text, j.id, j.name, j.box_name, autoserv(), 107, 0, 0,
    epoch(next_start), 0::bigint, 0, -656, null::text, null::text, 0, epoch(j.saved_at), 0::bigint,
    coalesce((select id from job where name = j.box_name), 0), null::text, null::text, 0, j.version, null::text, override_number,
    0, 0, 0, 0::bigint, 0, j.saved_at, 1, autoserv()
from job_state s join job j on j.id = s.job_id
where next_start is not null;

create or replace view ujo_eventvu as
select eoid, joid, job_name, box_name, autoserv, event, e.word as eventtxt, status, s.word as statustxt, alarm,
    a.word as alarmtxt, event_time_gmt, run_num, ntry, exit_code, machine, text, que_status, stamp, evt_num,
    global_name, global_value, job_ver, over_num, que_status_stamp, wf_joid
from ujo_event
left join code e on (e.field, e.number) = ('event', event)
left join code s on (s.field, s.number) = ('status', status)
left join code a on (a.field, a.number) = ('alarm', alarm);

create or replace view ujo_event0 as select * from ujo_event where evt_num = 0 and que_status = 0;

create or replace view ujo_event2 as select * from ujo_event where false;

create or replace view ujo_proc_event as select *, evt_num as orig_evt_num from ujo_event where que_status <> 0;

create or replace view ujo_proc_eventvu as select * from ujo_eventvu where que_status <> 0;

create or replace view ujo_alarm as
select eoid(sent_id, position) as eoid, alarm::integer, epoch(e.at) as alarm_time, job_name, job_id as joid, position as evt_num,
    coalesce(r.state, 43)::integer as state, r.by_user as the_user, epoch(coalesce(r.at, e.at)) as state_time,
    text as event_comment, r.response, coalesce(length(r.response), 0) as len
from event e left join alarm_response r using (position)
where kind = 106;

create or replace view ujo_audit_msg as
select id as audit_info_num, place as seq_no, line->>'name' as attribute, line->>'value' as value,
    case when line->>'is_edit' = 'true' then 'Y' else 'N' end as is_edit,
    left(line->>'value', 255) as value1, substr(line->>'value', 256) as value2
from audit, jsonb_array_elements(lines) with ordinality as lines (line, place);

-- Reports of later releases join on the code alone, so there each code has one row. The codes that never occur here are not in
-- the table, because sendevent would then take them.
create or replace view ujo_intcodes as
select field as fld, number as code, word as text from code
where (field in ('status', 'event', 'alarm') and (number > 0 or field = 'status'))
    or (select coalesce(settings->>'release', '4.5') = '4.5' from instance)
union all
select * from (values
    ('status', 13, 'WAIT_REPLY'), ('event', 103, 'CHK_N_START'), ('event', 114, 'CHK_MAX_ALARM'), ('event', 115, 'HEARTBEAT'),
    ('event', 116, 'CHECK_HEARTBEAT'), ('event', 118, 'CHK_BOX_TERM'), ('event', 121, 'QUE_RECOVERY'),
    ('event', 122, 'CHK_RUN_WINDOW'), ('event', 128, 'RESEND_EXTERNAL_STATUS'), ('event', 129, 'REFRESH_EXTINST'),
    ('event', 132, 'EXT_REREAD'), ('event', 133, 'INVALIDATE_MACH'), ('event', 135, 'CHK_START'), ('event', 136, 'CHK_COMPLETE'),
    ('event', 138, 'CHK_TERM_RUNTIME'), ('event', 141, 'STATE_CHANGE'), ('event', 142, 'MACH_PROVISION'),
    ('alarm', 527, 'OB_SHUTDOWN'), ('alarm', 528, 'ALREADY_RUNNING')) as unused (fld, code, text)
where (select settings->>'release' <> '4.5' from instance)
    and not exists (select from code c where (c.field, c.number) = (unused.fld, unused.code));

-- Calendars, machines and the instance.

create or replace view ujo_calendar as
select name, make_timestamp(d[3]::integer, d[1]::integer, d[2]::integer, 0, 0, 0) + d[4]::time as day, id as cal_id
from calendar, regexp_matches(definition, '^([0-9]+)/([0-9]+)/([0-9]+) ([0-9:]+)$', 'gn') as d
where definition like 'calendar:%'
union all
select name, day::timestamp, id from calendar_day join calendar using (name);

-- As the engine's MachineStatus, best first: 0 online, 1 missing, 2 offline.
create view machine_status as
select known.name, case when own.state ? 'offline_since' then 2 when not coalesce(agent.state ? 'store', false) then 1
    when (agent.state->>'silent_since')::timestamptz
        <= now() - (select (settings->>'agent_patience_seconds')::integer from instance) * interval '1 second' then 1
    else 0 end as rank
from (select name from machine union select name from machine_state) as known
left join machine using (name) left join machine_state own using (name)
left join machine_state agent on agent.name = coalesce(lower(jil_text(machine.attributes, 'node_name')), known.name);

-- A row for each machine, and one for each member of a virtual machine, whose limits follow its name in the attributes.
create or replace view ujo_machine as
with part as (
    select name as owner, attributes, member, a, coalesce(lower(jil_text(a, 'machine')), name) as name
    from machine, lateral (
        select member, jsonb_agg(pair) as a
        from (select pair, count(*) filter (where pair->>'name' = 'machine') over (order by place) as member
              from jsonb_array_elements('[{}]' || attributes) with ordinality as pairs (pair, place)) as numbered
        group by member) as parts
)
select name, name as mach_name, case when member > 0 then owner else '' end as parent_name,
    coalesce(lower(jil_text(a, 'type')),
             case when member = 0 and jil_text(attributes, 'machine') is not null then 'v' else 'r' end) as type,
    jil_number(a, 'max_load') as max_load, jil_fraction(a, 'factor') as factor,
    jil_text(a, 'node_name') as node_name, jil_text(a, 'description') as description,
    jil_text(a, 'administrator') as administrator, jil_text(a, 'agent_name') as agent_name,
    jil_text(a, 'character_code') as character_code, coalesce(jil_number(a, 'heartbeat_attempts'), 0) as heartbeat_attempts,
    coalesce(jil_number(a, 'heartbeat_freq'), 0) as heartbeat_freq,
    case coalesce(case when member = 0 then min(coalesce(rank, 1)) filter (where member > 0) over (partition by owner) end, rank)
        when 0 then 'o' when 2 then 'f' else 'm' end as mach_status,
    jil_text(a, 'opsys') as opsys, coalesce(jil_number(a, 'port'), 0) as port, null::text as prepjobid,
    jil_flag(a, 'provision') as provision, case when member > 0 then owner || '.' || name else name end as que_name
from part left join machine_status using (name);

-- PostgreSQL shows a session's address only to its own user.
create function address_of(backend integer) returns text language sql stable security definer set search_path from current
return (select coalesce(client_hostname, host(client_addr), 'localhost') from pg_stat_activity where pid = backend);

-- A row for each scheduler that is up. The locks are those of SchedulerLocks: 1 the primary's and 2 a shadow's.
create view ujo_ha_process as
select address_of(pid) as hostname, objid::integer as ha_designator_id, 1 as ha_status_id, 0 as pid, epoch(now()) as time_stamp
from pg_locks
where locktype = 'advisory' and granted and objsubid = 2 and objid in (1, 2)
    and classid = (hashtext('tjobs_' || lower(autoserv())) & 2147483647)::oid
    and database = (select oid from pg_database where datname = current_database());

-- Each part is worked out only if the query can want its row.
create or replace view ujo_alamode as
select setting.* from instance, lateral (values
    ('AUTOSERV', null, autoserv()),
    ('AUTOTRACK', tracking::integer, null),
    ('TIMEZONE', null, coalesce(settings->>'time_zone', 'UTC')),
    ('SERVER_TIMEZONE', 0, coalesce(settings->>'time_zone', 'UTC')),
    ('gmt_offset',
     coalesce((select -(case when now() >= offset_changes_at then next_utc_offset else utc_offset end) from scheduler_facts), 0),
     null),
    ('AUTOUSER', 0, (select autouser from scheduler_facts)),
    ('AUTO_REMOTE_DIR', 0, null),
    ('AutoTrack', tracking::integer, null),
    ('VERSION', 0, coalesce(settings->>'release', '4.5')),
    ('DB', 1, null), ('JOB', 0, null), ('EVT', 0, null)) as setting (type, int_val, str_val)
union all
select 'event_demon', count(*)::integer, case when count(*) > 0 then 'RUNNING' else 'STOPPED' end from ujo_ha_process
union all
select 'job_edit_stamp', least(epoch(greatest(
    (select max(coalesce(updated_at, saved_at)) from job), (select max(at) from job_deletion))), 2147483647)::integer, null;

create or replace function ujo_chk_cond(job text default null) returns table (job_name text, missing_job text)
language plpgsql stable set search_path from current as $$
declare
    wanted text := nullif(nullif(btrim(job), ''), 'ALL');
begin
    if wanted is not null and not exists (select from job where name = wanted) then
        if upper(wanted) <> 'ALL' then
            raise invalid_parameter_value using message = format('the job %L is not defined', wanted);
        end if;
        wanted := null;
    end if;
    return query
        select distinct j.name, named collate "C"
        from job j, unnest(j.subjects) as subject, replace(subject, '^' || autoserv() || ':', '') as named
        where (wanted is null or j.name = wanted) and strpos(named, ':') = 0 and not exists (select from job where name = named)
        order by 1, 2;
end $$;

-- Publishing.

-- The views in a schema that pass on a view in another, under its name or without the ujo_. A user's own views are left out.
create function passed_on(from_schema text, to_schema text) returns table (name name, source name)
language sql stable set search_path from current as $$
    select distinct outer_view.relname, inner_view.relname
    from pg_class outer_view join pg_rewrite rule on rule.ev_class = outer_view.oid
    join pg_depend d on (d.classid, d.objid, d.refclassid) = ('pg_rewrite'::regclass, rule.oid, 'pg_class'::regclass)
    join pg_class inner_view on inner_view.oid = d.refobjid
    where outer_view.relnamespace = to_regnamespace(quote_ident(to_schema))
        and inner_view.relnamespace = to_regnamespace(quote_ident(from_schema))
        and inner_view.relname in (outer_view.relname, 'ujo_' || outer_view.relname)
$$;

-- In 11.3 these columns are not in ujo_job, and reports name them without a table when they join it to those that have them.
-- A column that is renamed keeps its place, its grants and the views that use it. The view "job" keeps the plain names.
create procedure name_job_columns(to_schema text, as_later boolean) language plpgsql set search_path from current as $$
declare
    item record;
begin
    for item in
        select attname, format_type(atttypid, null) as type, case when as_later then 'saved_' || moved else moved end as wanted
        from unnest('{command, chk_files, heartbeat_interval, std_in_file, std_out_file, std_err_file, alarm_if_fail, auto_delete,
            auto_hold, date_conditions, days_of_week, exclude_calendar, job_load, max_run_alarm, min_run_alarm, priority,
            run_calendar, run_window, start_mins, start_times, term_run_time, timezone}'::text[]) as moved
        join pg_attribute on attname = case when as_later then moved else 'saved_' || moved end
        where attrelid = to_regclass(format('%I.ujo_job', to_schema))
            and exists (select from passed_on(current_schema, to_schema) where name = 'ujo_job')
    loop
        execute format('alter view %I.ujo_job rename column %I to %I', to_schema, item.attname, item.wanted);
        -- PostgreSQL takes j.command for a call of command(j), so queries that name the table go on working. A backup holds
        -- nothing that depends on aedbadmin.
        if as_later and to_schema <> 'aedbadmin' then
            execute format(
                'create or replace function %1$I.%2$I(job %1$I.ujo_job) returns %3$s language sql immutable parallel safe
                 return (job).%4$I; grant execute on function %1$I.%2$I(%1$I.ujo_job) to public',
                to_schema, item.attname, item.type, item.wanted);
        end if;
    end loop;
end $$;

-- Each scheduler calls this once the release is stored. It gives up rather than keep readers waiting behind a long report.
create procedure follow_release() language plpgsql set search_path from current set lock_timeout = '3s' as $$
declare
    is_later boolean := (select coalesce(settings->>'release', '4.5') <> '4.5' from instance);
begin
    perform pg_advisory_xact_lock(hashtext('tjobs migration'));
    call name_job_columns('autosys_' || lower(autoserv()), is_later);
end $$;

-- Makes or widens one such view, unless a user has taken the name. One that is up to date is not locked.
create procedure pass_on(source text, to_schema text, name text) language plpgsql set search_path from current as $$
declare
    inner_view oid := to_regclass(quote_ident(source));
    outer_view oid := to_regclass(format('%I.%I', to_schema, name));
begin
    if outer_view is null
        or exists (select from pg_rewrite rule join pg_depend d on (d.classid, d.objid) = ('pg_rewrite'::regclass, rule.oid)
                   where rule.ev_class = outer_view and d.refobjid = inner_view)
        and (select relnatts from pg_class where oid = outer_view) < (select relnatts from pg_class where oid = inner_view) then
        if name = 'ujo_job' then
            call name_job_columns(to_schema, false);
        end if;
        -- The second FROM item is what keeps PostgreSQL from making a simple view updatable.
        execute format('create or replace view %I.%I as select v.* from %I v, (select) as read_only', to_schema, name, source);
    end if;
end $$;

create procedure grant_views(to_schema text, role_name text) language plpgsql set search_path from current as $$
declare
    views text := (select string_agg(format('%I.%I', to_schema, name), ', ') from passed_on(current_schema, to_schema));
begin
    if views is not null then
        execute format('grant usage on schema %2$I to %1$I; grant select on %3$s to %1$I', role_name, to_schema, views);
    end if;
end $$;

-- Gives each private ujo_ view its two public names. A migration that adds or widens one calls this again.
create procedure publish_views() language plpgsql set search_path from current as $$
declare
    home text := 'autosys_' || lower(autoserv());
    item record;
begin
    for item in
        select relname, name from pg_class, unnest(array[relname::text, substr(relname, 5)]) as name
        where relnamespace = to_regnamespace(quote_ident(current_schema)) and relkind = 'v' and relname like 'ujo\_%'
    loop
        call pass_on(item.relname, home, item.name);
    end loop;
    for item in
        select rolname from pg_roles
        where rolname = home || '_reader' or rolname in (select name from access where kind = 'Login')
    loop
        call grant_views(home, item.rolname);
    end loop;
end $$;

-- Oracle sites name the schema aedbadmin. A database has one, and its comment says which instance has it.
create function aedbadmin_instance() returns text language sql stable
return substring(obj_description(to_regnamespace('aedbadmin'), 'pg_namespace') from '^AutoSys''s views of the instance (.+)$');

-- Returns why the name cannot be this instance's, or null. Each scheduler calls it as it starts, since a backup leaves it out.
create function publish_aedbadmin() returns text language plpgsql set search_path from current as $$
declare
    home text := 'autosys_' || lower(autoserv());
    existing oid;
    holder text;
    item record;
begin
    perform pg_advisory_xact_lock(hashtext('tjobs migration'));
    existing := to_regnamespace('aedbadmin');
    holder := aedbadmin_instance();
    if holder <> autoserv() and to_regnamespace(quote_ident('autosys_' || lower(holder))) is not null then
        return format('it belongs to the instance %s', holder);
    elsif existing is null then
        create schema aedbadmin;
    elsif not pg_has_role((select nspowner from pg_namespace where oid = existing), 'usage') then
        return 'another database user owns that schema';
    elsif holder is null and exists (select from pg_class where relnamespace = existing and relname like 'ujo\_%') then
        return 'that schema already has ujo_ tables';
    end if;
    if holder is distinct from autoserv() then
        execute format('comment on schema aedbadmin is %L', 'AutoSys''s views of the instance ' || autoserv());
    end if;

    for item in select source from passed_on(current_schema, home) where name = source loop
        call pass_on(item.source, 'aedbadmin', item.source);
    end loop;
    call name_job_columns('aedbadmin', true);
    for item in
        select string_agg(format('aedbadmin.%I', name), ', ') as views,
            case grantee when 0 then 'public' else grantee::regrole::text end as role_name
        from passed_on(current_schema, 'aedbadmin')
        join pg_class on relname = name and relnamespace = to_regnamespace(quote_ident(home)), aclexplode(relacl)
        where privilege_type = 'SELECT' and grantee <> relowner
            and (grantee = 0 or has_schema_privilege(grantee, home, 'usage'))
        group by grantee
    loop
        execute format('grant usage on schema aedbadmin to %1$s; grant select on %2$s to %1$s', item.role_name, item.views);
    end loop;
    return null;
end $$;

create or replace function admit(login text) returns void language plpgsql set search_path from current as $$
begin
    execute format(
        'grant usage on schema %2$I to %1$I;
         grant select on
             access, alarm_response, audit, calendar, code, connection_profile, cycle, event, event_statistics,
             external_instance, external_job, followed_instance, global_blob, global_value, instance, job, job_atom, job_average,
             job_deletion, job_input_blob, job_override, job_run, job_state, machine, machine_state, migration, monitor,
             resource, sent_event, stall, user_job_type, zone_entry to %1$I;
         grant execute on function send_as_login, note_refusal, ask, take_answer to %1$I;
         grant execute on function %3$I.sendevent, %3$I.ujo_sendevent, %3$I.chk_cond, %3$I.ujo_chk_cond to %1$I',
        login, current_schema, 'autosys_' || lower(autoserv()));
    call grant_views('autosys_' || lower(autoserv()), login);
    call grant_views('aedbadmin', login);
end $$;

-- A database user that something else still needs, such as another instance, stays.
create or replace function dismiss(login text, drops boolean) returns void language plpgsql set search_path from current as $$
declare
    views text := (select string_agg(format('aedbadmin.%I', name), ', ') from passed_on(current_schema, 'aedbadmin'));
begin
    if not exists (select from pg_roles where rolname = login) then
        return;
    end if;
    execute format(
        'revoke all on all tables in schema %2$I, %3$I from %1$I;
         revoke all on all functions in schema %2$I, %3$I from %1$I;
         revoke all on schema %2$I, %3$I from %1$I',
        login, current_schema, 'autosys_' || lower(autoserv()));
    if views is not null then
        execute format('revoke all on %2$s from %1$I; revoke all on schema aedbadmin from %1$I', login, views);
    end if;
    begin
        if drops then
            execute format('drop role %I', login);
        end if;
    exception when dependent_objects_still_exist then null;
    end;
end $$;

revoke all on routine name_job_columns, follow_release, pass_on, grant_views, publish_views, publish_aedbadmin from public;

call publish_views();

-- Release 11.0's name for run_machine, as r.machine. A column would make "machine" ambiguous in a join to ujo_job.
do $$ begin
    execute format(
        'create or replace function %1$I.machine(run %1$I.ujo_job_runs) returns text language sql immutable parallel safe
         return (run).run_machine', 'autosys_' || lower(autoserv()));
end $$;

select admit(name) from access where kind = 'Login' and name in (select rolname from pg_roles);
