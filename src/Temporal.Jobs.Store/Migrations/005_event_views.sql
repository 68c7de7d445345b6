-- AutoSys's tables of events, alarms and tracked changes.

create index on event (job_name) where job_name is not null;
create index on event (sent_id) where sent_id is not null;
create index on event (position) where kind = 106;
create index on sent_event (((payload->>'job') collate "C")) where state <> 2;

-- A sent event is known by its id before and after it is processed; any other event by its position.
create function eoid(sent_id bigint, event_position bigint) returns text language sql immutable parallel safe
return autoserv() || case when sent_id is null then 'e' else 's' end || lpad(coalesce(sent_id, event_position)::text, 12, '0');

-- A payload that the scheduler could not read must not break the view that shows it as failed.
create function payload_code(payload jsonb, name text) returns integer language sql immutable parallel safe
return coalesce(substring(payload->>name from '^[0-9]{1,4}$')::integer, 0);

-- The first part has no join and no filter, which lets PostgreSQL use its indexes also when the view is joined to another.
create view ujo_event as
select eoid(sent_id, position) as eoid, job_id as joid, job_name, (select box_name from job where id = e.job_id) as box_name,
    autoserv() as autoserv, kind::integer as event, coalesce(status, 0)::integer as status, coalesce(alarm, 0)::integer as alarm,
    epoch(at) as event_time_gmt, run as run_num, try as ntry, coalesce(exit_code, -656) as exit_code, machine, text,
    case when sent_id is null then 2 else coalesce((select state from sent_event where id = e.sent_id), 2) end as que_status,
    epoch(processed_at) as stamp, position as evt_num
from event e
union all
select eoid(s.id, null), j.id, (payload->>'job') collate "C", j.box_name,
    autoserv(), payload_code(payload, 'kind'), payload_code(payload, 'status'), payload_code(payload, 'alarm'),
    epoch(due_at), 0::bigint, 0, -656, null::text,
    coalesce(error, (payload->>'global') || '=' || (payload->>'value'), payload->>'comment'), state::integer, epoch(sent_at),
    0::bigint
from sent_event s left join job j on j.name = payload->>'job'
where state <> 2 and (state <> 3 or (select position from event where sent_id = s.id limit 1) is null)
union all
select autoserv() || 't' || j.id::text || '.' || epoch(next_start)::text, j.id, j.name, j.box_name, autoserv(), 107, 0, 0,
    epoch(next_start), 0::bigint, 0, -656, null::text, null::text, 0, epoch(j.saved_at), 0::bigint
from job_state s join job j on j.id = s.job_id
where next_start is not null;

create view ujo_eventvu as
select eoid, joid, job_name, box_name, autoserv, event, e.word as eventtxt, status, s.word as statustxt, alarm,
    a.word as alarmtxt,
    event_time_gmt, run_num, ntry, exit_code, machine, text, que_status, stamp, evt_num
from ujo_event
left join code e on (e.field, e.number) = ('event', event)
left join code s on (s.field, s.number) = ('status', status)
left join code a on (a.field, a.number) = ('alarm', alarm);

create view ujo_event0 as select * from ujo_event where evt_num = 0 and que_status = 0;

create view ujo_event2 as select * from ujo_event where false;

create view ujo_proc_event as select * from ujo_event where que_status <> 0;

create view ujo_proc_eventvu as select * from ujo_eventvu where que_status <> 0;

create view ujo_last_eoid_counter as select last_position as counter from instance;

create view ujo_intcodes as select field as fld, number as code, word as text from code;

create view ujo_alarm as
select eoid(sent_id, position) as eoid, alarm::integer, epoch(e.at) as alarm_time, job_name, job_id as joid, position as evt_num,
    coalesce(r.state, 43)::integer as state, r.by_user as the_user, epoch(coalesce(r.at, e.at)) as state_time,
    text as event_comment, r.response
from event e left join alarm_response r using (position)
where kind = 106;

create view ujo_msg_ack as
select eoid, the_user as who, alarm_time as timein, state_time as timeack, response as comm
from ujo_alarm where the_user is not null;

create view ujo_audit_info as select id as audit_info_num, entity, epoch(at) as time, type from audit;

create view ujo_audit_msg as
select id as audit_info_num, place as seq_no, line->>'name' as attribute, line->>'value' as value,
    case when line->>'is_edit' = 'true' then 'Y' else 'N' end as is_edit
from audit, jsonb_array_elements(lines) with ordinality as lines (line, place);
