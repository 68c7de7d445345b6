-- Blobs, globs, user-defined job types and connection profiles.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

create table user_job_type (name text collate "C" primary key, attributes jsonb not null);
create table connection_profile (name text collate "C" primary key, attributes jsonb not null);

create table global_blob (
    name text collate "C" primary key,
    -- The blob_type, in lower case.
    type text not null,
    content bytea not null,
    -- False if only a job's output made it.
    is_defined boolean not null,
    saved_at timestamptz not null
);

-- The latest versions of each job's blobs. The input that a job reads is also its attribute blob_input.
create table job_blob (
    job_id bigint not null references job on delete cascade,
    kind text not null check (kind in ('in', 'out', 'err')),
    number integer not null,
    content bytea not null,
    -- The run that wrote it. Null for input.
    run bigint,
    saved_at timestamptz not null,
    primary key (job_id, kind, number)
);

insert into job_blob
select id, 'in', 1, convert_to(regexp_replace(given->>'value', '^<auto_blobt>(.*)</auto_blobt>$', '\1', 'i'), 'UTF8'),
       null, saved_at
from job, jsonb_array_elements(attributes) as given
where given->>'name' = 'blob_input';

-- An order may hold a blob. With its size at hand, a step reads only as many orders as it can send.
alter table work_order add column size integer not null generated always as (octet_length(payload::text)) stored;

-- Logins read this instead of the table, since a job's output may hold secrets.
create view job_input_blob with (security_barrier) as select * from job_blob where kind = 'in';

create or replace function admit(login text) returns void language plpgsql set search_path from current as $$
begin
    execute format(
        'grant usage on schema %2$I, %3$I to %1$I;
         grant select on
             access, alarm_response, audit, calendar, code, connection_profile, cycle, event, external_instance, external_job,
             followed_instance, global_blob, global_value, instance, job, job_atom, job_average, job_deletion, job_input_blob,
             job_override, job_run, job_state, machine, machine_state, migration, monitor, resource, sent_event, stall,
             user_job_type, zone_entry to %1$I;
         grant execute on function send_as_login, note_refusal, ask, take_answer to %1$I;
         grant select on all tables in schema %3$I to %1$I;
         grant execute on function %3$I.sendevent, %3$I.ujo_sendevent, %3$I.chk_cond, %3$I.ujo_chk_cond to %1$I',
        login, current_schema, 'autosys_' || lower(autoserv()));
end $$;

select admit(name) from access where kind = 'Login' and name in (select rolname from pg_roles);
