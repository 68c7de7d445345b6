-- The watchdog, the webhook's queue, and the events that take a machine out of service.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

insert into code values
    ('event', 130, 'MACH_OFFLINE'), ('event', 131, 'MACH_ONLINE'), ('alarm', 517, 'APP_SERVER_COMM'), ('alarm', 540, 'KILLJOBFAIL');

-- The events that can be sent, with the arguments that each needs. A test keeps this equal to the engine's EventTable.
create table event_definition (event integer primary key, requires text[] not null);
insert into event_definition values
    (101, '{Job,Status}'), (105, '{Job}'), (106, '{Alarm}'), (107, '{Job}'), (108, '{Job}'), (109, '{}'), (110, '{Job}'),
    (111, '{Job}'), (112, '{Job}'), (113, '{Job}'), (117, '{Comment}'), (119, '{Job}'), (120, '{Job,QueuePriority}'),
    (125, '{Global}'), (126, '{Job,Signals}'), (130, '{Machine}'), (131, '{Machine}'), (137, '{Job}'), (145, '{Job}'),
    (146, '{Job}');

-- Why an event that was processed had no effect. Release 0.1.0 said so only in a comment on the next line of the history.
alter table sent_event add column declined text;
update sent_event s set declined = note.text
from event own join event note on note.position = own.position + 1
where own.sent_id = s.id and note.kind = 117 and note.sent_id is null and note.text like '% did nothing: %';

-- Release 0.1.0 took times at the very end of the calendar, which reports cannot print in every zone.
update sent_event set due_at = '9999-01-01Z', deliver_at = '9999-01-01Z' where state <> 2 and due_at > '9999-01-01Z';

-- Jobs in STARTING, which the watchdog looks at every few seconds.
create index on job_state (job_id) where status = 3;

-- What the watchdog finds late or stuck at present. A row's alarm is raised when the row is added.
create table stall (
    -- Event, Timer, Start, Kill, Workflow, Service, Temporal or Webhook.
    kind text not null,
    -- Tells stalls of one kind apart. It is empty in the row that stands for all that are too many to list.
    subject text collate "C" not null,
    count integer not null,
    since timestamptz not null,
    job_name text collate "C",
    what text not null,
    cause text,
    -- The scheduler that last found it, and when.
    seen_by uuid not null,
    seen_at timestamptz not null,
    primary key (kind, subject)
);

-- How far the watchdog has searched the history for starts that came late.
create table watchdog (only_row boolean primary key default true check (only_row), position bigint not null);
insert into watchdog (position) select last_position from instance;

-- Alarms that were raised without the instance lock, since the lock may be what is stuck. They move to the history once it
-- can be had.
create table pending_alarm (
    id bigint generated always as identity primary key,
    raised_at timestamptz not null default clock_timestamp(),
    -- The line for the history.
    line jsonb not null,
    -- Set if the webhook could not wait for that. The row then stays after the move, so that the alarm is not posted twice.
    posted boolean not null default false,
    position bigint
);

-- Alarms that the webhook has yet to take. alarm_webhook.position is now how far the history has been copied here.
create table webhook_queue (
    id bigint generated always as identity primary key,
    queued_at timestamptz not null default now(),
    -- The alarm's position in the history, if it has one.
    position bigint,
    message jsonb not null,
    failed_at timestamptz,
    failure text
);
-- Whether the last post failed.
alter table alarm_webhook add column failing boolean not null default false;

create or replace function ujo_sendevent(event text, job_name text, status text, alarm text, time_of_event text, comment text) returns text
language plpgsql set search_path from current as $$
declare
    kind integer := code_of('event', event);
    kind_word text := upper(btrim(event));
    needs text[] := (select requires from event_definition d where d.event = kind);
    target text := nullif(btrim(job_name), '');
    sent jsonb := jsonb_build_object('kind', kind, 'comment', nullif(comment, ''), 'signals', '[]'::jsonb);
    due timestamptz := clock_timestamp();
    fault text;
    added bigint;
begin
    if 'Global' = any(needs) then
        sent := sent || jsonb_build_object(
            'global', btrim(split_part(target, '=', 1)), 'value', btrim(substring(target from '=(.*)$')));
        target := null;
    elsif 'Machine' = any(needs) then
        sent := sent || jsonb_build_object('machine', target);
        target := null;
    elsif 'Status' = any(needs) and btrim(status) <> '' then
        sent := sent || jsonb_build_object('status', code_of('status', status));
    elsif 'Alarm' = any(needs) and btrim(alarm) <> '' then
        sent := sent || jsonb_build_object('alarm', code_of('alarm', alarm));
    end if;

    fault := case
        when needs is null then 'is the scheduler''s own event and cannot be sent'
        when needs && '{QueuePriority,Signals}' then 'needs a number, which only the sendevent command can give'
        when 'Job' = any(needs) and target is null then 'needs a job'
        when 'Status' = any(needs) and payload_code(sent, 'status') not in (1, 3, 4, 5, 6, 8)
            then 'needs a status: RUNNING, STARTING, SUCCESS, FAILURE, TERMINATED or INACTIVE'
        when 'Alarm' = any(needs) and sent->>'alarm' is null then 'needs an alarm''s name'
        when 'Comment' = any(needs) and sent->>'comment' is null then 'needs a comment'
        when 'Machine' = any(needs) and coalesce(length(sent->>'machine'), 0) not between 1 and 255
            then 'needs a machine''s name in place of the job'
        when 'Global' = any(needs) and sent->>'value' is null then 'needs name=value in place of the job'
        when sent->>'global' !~ '^([A-Za-z0-9_.#-]|[^[:ascii:]]){1,64}$'
            then 'needs a name of 1 to 64 letters, digits and the signs _ . - #'
        when greatest(length(comment), length(sent->>'value')) > 4096 then 'takes a comment or value of at most 4096 characters'
    end;
    if fault is not null then
        raise invalid_parameter_value using message = format('sendevent: %s %s', kind_word, fault);
    end if;
    if target is not null and not exists (select from job where name = target) then
        raise invalid_parameter_value using message = format('sendevent: the job %L is not defined', target);
    end if;
    if btrim(time_of_event) <> '' then
        due := greatest(due, event_time(btrim(time_of_event)));
    end if;

    -- A global goes ahead of the starts that may read it.
    insert into sent_event (key, sender, priority, payload, due_at, deliver_at)
    values ('sql:' || gen_random_uuid(), session_user, case kind_word when 'SET_GLOBAL' then 1 else 10 end,
            jsonb_strip_nulls(sent || jsonb_build_object('job', target)), due, due)
    returning id into added;
    perform pg_notify(current_schema, '');
    return eoid(added, null);
end $$;

create or replace function send_as_login(event_key text, urgency integer, given jsonb, due timestamptz) returns bigint
language plpgsql security definer set search_path from current as $$
declare
    sent record;
    added bigint;
begin
    select * into sent from jsonb_to_record(given) as parts (
        kind integer, job text, status integer, alarm integer, comment text, queue_priority integer, signals integer[],
        global text, value text, machine text);
    if sent.kind is null or length(event_key) > 512 or length(given::text) > 65536 or due >= '9999-01-02Z'
        or exists (select from (values ('event', sent.kind), ('status', sent.status), ('alarm', sent.alarm)) as c (field, number)
                   where number is not null and (field, number) not in (select field, number from code where number > 0)) then
        raise invalid_parameter_value using message = 'this is no event that can be sent';
    end if;
    sent.signals := array(select number from unnest(sent.signals) as number where number is not null);
    due := greatest(due, now());

    insert into sent_event (key, sender, priority, payload, due_at, deliver_at)
    values (event_key, session_user, greatest(1, least(urgency, 1000)), jsonb_strip_nulls(to_jsonb(sent)), due, due)
    on conflict (key) do nothing
    returning id into added;
    perform pg_notify(current_schema, '');
    return added;
end $$;

create or replace function track_sent_event() returns trigger language plpgsql set search_path from current as $$
begin
    if (select tracking from instance) = 0 then
        return null;
    end if;
    insert into audit (at, entity, type, job_name, lines)
    select new.sent_at, new.sender, 'S', new.payload->>'job',
           coalesce(jsonb_agg(jsonb_build_object('name', name, 'value', value, 'is_edit', false) order by place, name), '[]')
    from (values
        (1, 'event', (select word from code where field = 'event' and number::text = new.payload->>'kind')),
        (2, 'job_name', new.payload->>'job'),
        (2, 'machine', new.payload->>'machine'),
        (3, 'status', (select word from code where field = 'status' and number::text = new.payload->>'status')),
        (4, 'alarm', (select word from code where field = 'alarm' and number::text = new.payload->>'alarm')),
        (5, 'global', (new.payload->>'global') || '=' || (new.payload->>'value')),
        (6, 'signals', nullif(btrim(new.payload->>'signals', '[]'), '')),
        (7, 'priority', new.payload->>'queue_priority'),
        (8, 'time', case when new.due_at > clock_timestamp()
            then to_char(new.due_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"') end),
        (9, 'comment', new.payload->>'comment')) as line (place, name, value)
    where value is not null;
    return null;
end $$;

create or replace function admit(login text) returns void language plpgsql set search_path from current as $$
begin
    execute format(
        'grant usage on schema %2$I, %3$I to %1$I;
         grant select on
             access, alarm_response, audit, calendar, code, cycle, event, external_instance, external_job, followed_instance,
             global_value, instance, job, job_atom, job_average, job_deletion, job_override, job_run, job_state, machine,
             machine_state, migration, monitor, resource, sent_event, stall, zone_entry to %1$I;
         grant execute on function send_as_login, note_refusal, ask, take_answer to %1$I;
         grant select on all tables in schema %3$I to %1$I;
         grant execute on function %3$I.sendevent, %3$I.ujo_sendevent, %3$I.chk_cond, %3$I.ujo_chk_cond to %1$I',
        login, current_schema, 'autosys_' || lower(autoserv()));
end $$;

select admit(name) from access where kind = 'Login' and name in (select rolname from pg_roles);
