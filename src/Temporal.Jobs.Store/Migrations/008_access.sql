-- Who has access, and the functions through which a restricted login, which may write no table, reaches the instance.

select set_config('search_path', format('%I, pg_temp', current_schema), true);

-- What autosys_secure sets.
create table access (
    -- EditSuperuser, ExecSuperuser, Application, Login or Group.
    kind text not null,
    -- The login's or the group's name, or else empty.
    name text collate "C" not null,
    -- user or user@host.
    who text collate "C" not null,
    -- Whether a login's database user was made here. Only then is it dropped, or its password set.
    is_made_here boolean not null default false,
    primary key (kind, name, who)
);
create unique index on access (kind, name) where kind in ('Application', 'Login');

-- Who vouches for the sender: Administrator, Login, Job or Signal. Functions leave it to the default, which no caller can steer.
alter table sent_event add column door text not null default
    case when has_table_privilege(session_user, 'instance'::regclass::oid, 'update') then 'Administrator' else 'Login' end;
update sent_event set door = 'Signal' where sender = 'application' and state = 0;

-- A login's change to definitions, until it has fetched a scheduler's answer.
create table request (
    id bigint generated always as identity primary key,
    login text not null,
    asked_at timestamptz not null default clock_timestamp(),
    body text not null,
    answer text
);

-- The payload is built anew from typed parts, since everybody's reports read it.
create function send_as_login(event_key text, urgency integer, given jsonb, due timestamptz) returns bigint
language plpgsql security definer set search_path from current as $$
declare
    sent record;
    added bigint;
begin
    select * into sent from jsonb_to_record(given) as parts (
        kind integer, job text, status integer, alarm integer, comment text, queue_priority integer, signals integer[],
        global text, value text);
    if sent.kind is null or length(event_key) > 512 or length(given::text) > 65536 or due >= '9999-12-31Z'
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

create function note_refusal(job text, reason text) returns void language sql security definer set search_path from current as $$
    insert into audit (at, entity, type, job_name, lines)
    select clock_timestamp(), session_user, 'A', left(job, 255),
           jsonb_build_array(jsonb_build_object('name', 'refused', 'value', coalesce(left(reason, 1000), ''), 'is_edit', false))
    from instance where tracking > 0
$$;

create function ask(question text) returns bigint language plpgsql security definer set search_path from current as $$
declare
    added bigint;
begin
    if octet_length(question) > 128 * 1024 * 1024 then
        raise program_limit_exceeded using message = 'a login''s request is at most 128 MiB; split the input';
    end if;
    insert into request (login, body) values (session_user, question) returning id into added;
    perform pg_notify(current_schema || '_request', '');
    return added;
end $$;

-- Withdrawing waits for a scheduler that is at work on the request, so null then means that nothing was changed.
create function take_answer(wanted bigint, withdraw boolean) returns text
language sql security definer set search_path from current as $$
    delete from request where id = wanted and login = session_user and (answer is not null or withdraw) returning answer
$$;

-- Tables are named one by one, so that a later one, which may hold secrets, is closed until a migration adds it here.
create function admit(login text) returns void language plpgsql set search_path from current as $$
begin
    execute format(
        'grant usage on schema %2$I, %3$I to %1$I;
         grant select on
             access, alarm_response, audit, calendar, code, cycle, event, external_instance, external_job, followed_instance,
             global_value, instance, job, job_atom, job_average, job_deletion, job_override, job_run, job_state, machine,
             machine_state, migration, monitor, resource, sent_event, zone_entry to %1$I;
         grant execute on function send_as_login, note_refusal, ask, take_answer to %1$I;
         grant select on all tables in schema %3$I to %1$I;
         grant execute on function %3$I.sendevent, %3$I.ujo_sendevent, %3$I.chk_cond, %3$I.ujo_chk_cond to %1$I',
        login, current_schema, 'autosys_' || lower(autoserv()));
end $$;

-- A database user that something else still needs, such as another instance, stays.
create function dismiss(login text, drops boolean) returns void language plpgsql set search_path from current as $$
begin
    if not exists (select from pg_roles where rolname = login) then
        return;
    end if;
    execute format(
        'revoke all on all tables in schema %2$I, %3$I from %1$I;
         revoke all on all functions in schema %2$I, %3$I from %1$I;
         revoke all on schema %2$I, %3$I from %1$I',
        login, current_schema, 'autosys_' || lower(autoserv()));
    begin
        if drops then
            execute format('drop role %I', login);
        end if;
    exception when dependent_objects_still_exist then null;
    end;
end $$;

revoke all on function send_as_login, note_refusal, ask, take_answer, admit, dismiss from public;
