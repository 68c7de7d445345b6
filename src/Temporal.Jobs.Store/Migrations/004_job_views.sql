-- AutoSys's tables of jobs and other definitions.
-- A view named ujo_X here is private; a later migration publishes it as X and ujo_X.

do $$ begin
    execute format('create function autoserv() returns text language sql immutable parallel safe return %L',
                   upper(substr(current_schema, length('tjobs_') + 1)));
end $$;

create function epoch(t timestamptz) returns bigint language sql stable parallel safe
return coalesce(floor(date_part('epoch', t))::bigint, 0);

-- Columns call these one by one, so that a query pays only for the attributes that it reads.
create function jil_text(attributes jsonb, name text) returns text language sql stable parallel safe
return jsonb_path_query_first(attributes, '$[*] ? (@.name == $name).value', jsonb_build_object('name', name)) #>> '{}';

create function jil_number(attributes jsonb, name text) returns bigint language sql stable parallel safe
return substring(jil_text(attributes, name) from '^[-+]?[0-9]{1,18}$')::bigint;

create function jil_fraction(attributes jsonb, name text) returns numeric language sql stable parallel safe
return substring(jil_text(attributes, name) from '^[+]?[0-9]*[.]?[0-9]+')::numeric;

create function jil_flag(attributes jsonb, name text, usual integer default 0) returns integer language sql stable parallel safe
return coalesce((lower(jil_text(attributes, name)) in ('1', 'y', 'yes', 'true'))::integer, usual);

create view ujo_job as
select j.id as joid, j.name as job_name,
    case jil_text(a, 'job_type') when 'BOX' then 98 when 'CMD' then 99 when 'FW' then 102 when 'FT' then 102 else 0 end
        as job_type,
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
    1 as job_ver, 1 as is_currver, 1 as is_active
from (select *, attributes as a from job) j left join job box on box.name = j.box_name;

create view ujo_job2 as
select id as joid, jil_text(a, 'timezone') as timezone, jil_text(a, 'group') as as_group, jil_text(a, 'application') as as_applic,
    jil_text(a, 'must_start_times') as must_start_times, jil_text(a, 'must_complete_times') as must_complete_times,
    jil_text(a, 'success_codes') as success_codes, jil_text(a, 'fail_codes') as fail_codes, jil_text(a, 'resources') as resources,
    attributes
from (select *, attributes as a from job) j;

create view ujo_job_status as
select job_id as joid, status::integer, epoch((state->>'status_at')::timestamptz) as status_time,
    (state->>'run')::bigint as run_num, (state->>'try')::integer as ntry,
    epoch((state->>'last_start')::timestamptz) as last_start, epoch((state->>'last_end')::timestamptz) as last_end,
    epoch(next_start) as next_start, coalesce((state->>'exit_code')::integer, -656) as exit_code,
    state->>'machine' as run_machine,
    coalesce((select max(r.pid) from job_run r
              where r.job_id = s.job_id and r.run = (state->>'run')::bigint and r.try = (state->>'try')::integer), 0) as pid,
    coalesce(state #>> '{attempt,override,number}', state #>> '{next_override,number}', '-1')::integer as over_num
from job_state s;

create view ujo_jobst as select * from ujo_job join ujo_job_status using (joid);

create view ujo_job_runs as
select job_id as joid, run as run_num, try as ntry, epoch(started_at) as startime, epoch(ended_at) as endtime,
    case when started_at <= ended_at then epoch(ended_at) - epoch(started_at) else 0 end as runtime,
    status::integer, coalesce(exit_code, -656) as exit_code, machine as run_machine, coalesce(override_number, -1) as over_num,
    id as try_id
from job_run;

create view ujo_avg_job_runs as
select j.id as joid, coalesce(a.seconds, round(jil_fraction(j.attributes, 'avg_runtime') * 60)::bigint, 0) as avg_runtime,
    coalesce(a.runs, 0) as num_runs
from job j left join job_average a on a.job_id = j.id;

create view ujo_job_cond as
select job_id as joid, mode::integer as cond_mode, place as indx, type, name as cond_job_name, instance as cond_job_autoserv,
    operator, exit_code as value, global_value as test_glovalue, look_back as lookback_secs, 1 as job_ver
from job_atom;

create view ujo_job_delete as select job_id as joid, job_name, epoch(at) as stamp, by_user as owner from job_deletion;

-- As the override was written: null is "not overridden", and the text NULL is "unset".
create view ujo_overjob as
select job_id as joid, number as over_num, set_by as owner, epoch(set_at) as stamp,
    (select min(run) from job_run r where r.job_id = o.job_id and r.override_number = o.number) as run_num,
    jil_text(a, 'auto_hold') as auto_hold, jil_text(a, 'command') as command, jil_text(a, 'condition') as condition,
    jil_text(a, 'date_conditions') as date_conditions, jil_text(a, 'days_of_week') as days_of_week,
    jil_text(a, 'exclude_calendar') as exclude_calendar, jil_text(a, 'machine') as machine,
    jil_text(a, 'max_run_alarm') as max_run_alarm, jil_text(a, 'min_run_alarm') as min_run_alarm,
    jil_text(a, 'n_retrys') as n_retrys,
    jil_text(a, 'profile') as profile, jil_text(a, 'run_calendar') as run_calendar, jil_text(a, 'run_window') as run_window,
    jil_text(a, 'start_mins') as start_mins, jil_text(a, 'start_times') as start_times,
    jil_text(a, 'std_err_file') as std_err_file,
    jil_text(a, 'std_in_file') as std_in_file, jil_text(a, 'std_out_file') as std_out_file,
    jil_text(a, 'term_run_time') as term_run_time, jil_text(a, 'watch_file') as watch_file,
    jil_text(a, 'watch_file_min_size') as watch_file_min_size, jil_text(a, 'watch_interval') as watch_interval
from (select *, attributes as a from job_override) o;

create view ujo_restart as select joid, job_name, run_num, ntry, status_time from ujo_jobst where status = 10;

create view ujo_wait_que as select joid, job_name, machine, job_load, priority, status_time from ujo_jobst where status = 12;

create view ujo_ext_job as
select substr(name, strpos(name, ':') + 1) as job_name, substr(split_part(name, ':', 1), 2) as autoserv,
    (facts->>'status')::integer as status, epoch((facts->>'status_at')::timestamptz) as status_time,
    epoch((facts->>'last_end')::timestamptz) as last_end, coalesce((facts->>'exit_code')::integer, -656) as exit_code
from external_job;

create view ujo_glob as select name as glo_name, value, epoch(set_at) as value_set_time from global_value;

create view ujo_calendar as
select name, make_timestamp(d[3]::integer, d[1]::integer, d[2]::integer, 0, 0, 0) + d[4]::time as day
from calendar, regexp_matches(definition, '^([0-9]+)/([0-9]+)/([0-9]+) ([0-9:]+)$', 'gn') as d
where definition like 'calendar:%';

-- A row for each machine, and one for each member of a virtual machine, whose limits follow its name in the attributes.
create view ujo_machine as
select coalesce(lower(jil_text(a, 'machine')), name) as name, coalesce(lower(jil_text(a, 'machine')), name) as mach_name,
    case when member > 0 then name else '' end as parent_name,
    coalesce(lower(jil_text(a, 'type')),
             case when member = 0 and jil_text(attributes, 'machine') is not null then 'v' else 'r' end) as type,
    jil_number(a, 'max_load') as max_load, jil_fraction(a, 'factor') as factor,
    jil_text(a, 'node_name') as node_name, jil_text(a, 'description') as description
from machine, lateral (
    select member, jsonb_agg(pair) as a
    from (select pair, count(*) filter (where pair->>'name' = 'machine') over (order by place) as member
          from jsonb_array_elements('[{}]' || attributes) with ordinality as pairs (pair, place)) as numbered
    group by member) as parts;

create view ujo_monbro as
select name, lower(left(jil_text(a, 'mode'), 1)) as mon_mode, jil_flag(a, 'sound') as sound,
    jil_flag(a, 'alarm_verif') as alarm_verif,
    jil_flag(a, 'alarm') as alarm, jil_flag(a, 'all_events') as all_events, jil_flag(a, 'all_status') as all_status,
    jil_flag(a, 'running') as running, jil_flag(a, 'success') as success, jil_flag(a, 'failure') as failure,
    jil_flag(a, 'terminated') as terminate, jil_flag(a, 'starting') as starting, jil_flag(a, 'restart') as restart,
    coalesce(lower(left(jil_text(a, 'job_filter'), 1)), 'a') as job_filter, jil_text(a, 'job_name') as job_name,
    jil_flag(a, 'currun', (jil_text(a, 'after_time') is null)::integer) as currun, jil_text(a, 'after_time') as after_time
from (select name, attributes as a from monitor) m;

create view ujo_timezones as select coalesce(spelling, name) as name, left(kind, 1) as type, zone from zone_entry;

create view ujo_alamode as
select setting.* from instance, lateral (values
    ('AUTOSERV', null, autoserv()),
    ('AUTOTRACK', tracking::integer, null),
    ('TIMEZONE', null, coalesce(settings->>'time_zone', 'UTC'))) as setting (type, int_val, str_val);

create view ujo_next_oid as
select counter.* from instance, lateral (values
    (last_job_id + 1, 'joid'), (last_run + 1, 'run_num'), (last_position + 1, 'evt_num')) as counter (oid, field);

create view ujo_next_run_num as select last_run + 1 as run_num from instance;
