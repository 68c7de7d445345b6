-- Facts that the tables of AutoSys 11.3 show, and what archive_jobs and autoaggr work on.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

-- Who is changing definitions in this transaction. ChangeAudit sets it.
create function changing_user() returns text language sql stable return nullif(current_setting('tjobs.user', true), '');

-- Null in the rows of release 0.1.0, of which only saved_at is known. That also moves when an override is set or used.
alter table job
    add column created_at timestamptz, add column created_by text, add column updated_at timestamptz, add column updated_by text;
alter table job
    alter created_at set default now(), alter created_by set default changing_user(),
    alter updated_at set default now(), alter updated_by set default changing_user();

-- Counts the changes of the definition. Under release 4.5 it stays as it is, since the views showed 1 there.
alter table job add column version integer not null default 1;

-- The definitions that were replaced or deleted, until archive_jobs removes them.
create table job_version (
    id bigint generated always as identity primary key,
    job_id bigint not null,
    job_name text collate "C" not null,
    attributes jsonb not null,
    saved_at timestamptz not null,
    saved_by text,
    ended_at timestamptz not null,
    is_deleted boolean not null
);

create function keep_job_version() returns trigger language plpgsql set search_path from current as $$
begin
    if tg_op = 'UPDATE' then
        new.created_at := coalesce(old.created_at, old.saved_at);
        new.updated_at := coalesce(old.updated_at, old.saved_at);
        if (new.name, new.attributes) = (old.name, old.attributes) then
            return new;
        end if;
        new.updated_at := new.saved_at;
        new.updated_by := changing_user();
        new.version := old.version + (select coalesce(settings->>'release', '4.5') <> '4.5' from instance)::integer;
    end if;
    insert into job_version (job_id, job_name, attributes, saved_at, saved_by, ended_at, is_deleted)
    values (old.id, old.name, old.attributes, coalesce(old.updated_at, old.saved_at), old.updated_by, clock_timestamp(),
            tg_op = 'DELETE');
    return coalesce(new, old);
end $$;
create trigger keep_version before update or delete on job for each row execute function keep_job_version();

-- The override of the run in progress or else of the next, or -1. Reports join on it, so the planner needs its statistics.
alter table job_state add column override_number integer not null generated always as (
    coalesce(state #>> '{attempt,override,number}', state #>> '{next_override,number}', '-1')::integer) stored;

-- As the job named them, before the shell's variables are filled in.
alter table job_run add column std_out_file text, add column std_err_file text;

create index on job_run (job_id, run) where override_number is not null;

alter table calendar add column id bigint generated always as identity;
alter table resource add column id bigint generated always as identity;

-- When the step that processed the event had done its work. Null in the rows of release 0.1.0.
alter table event add column written_at timestamptz;
alter table event alter written_at set default clock_timestamp();

-- What a scheduler knows and SQL cannot work out. PostgreSQL does not know every zone that an instance may have.
create table scheduler_facts (
    only_row boolean primary key default true check (only_row),
    autouser text not null,
    -- Seconds east of UTC, before and after the zone's next change of the clocks.
    utc_offset integer not null,
    offset_changes_at timestamptz,
    next_utc_offset integer not null
);

-- The sums of the events that archive_events has removed. A quarter of an hour lies within one hour of every time zone.
create table event_statistics (
    quarter_hour timestamptz not null,
    kind smallint not null,
    -- The status or the alarm, if any. It is -1 for an event that had no effect, or that only asked for a change of status.
    code smallint not null,
    events bigint not null,
    -- Of alarms.
    answered bigint not null,
    response_seconds double precision not null,
    service_desk_requests bigint not null,
    latency_seconds double precision not null,
    max_latency double precision not null,
    lag_seconds double precision not null,
    max_lag double precision not null,
    primary key (quarter_hour, kind, code)
);

create or replace function send_as_login(event_key text, urgency integer, given jsonb, due timestamptz) returns bigint
language plpgsql security definer set search_path from current as $$
declare
    sent record;
    added bigint;
begin
    select * into sent from jsonb_to_record(given) as parts (
        kind integer, job text, status integer, alarm integer, comment text, queue_priority integer, signals integer[],
        global text, value text, machine text, deletes_statistics boolean, stops_primary boolean);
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
