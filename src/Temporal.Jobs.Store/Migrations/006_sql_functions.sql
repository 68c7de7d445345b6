-- AutoSys's stored procedures, and the schema in which users find them and the views.

select set_config('search_path', format('%I, pg_temp', current_schema), true);

create function code_of(wanted_field text, written text) returns integer
language plpgsql stable set search_path from current as $$
declare
    found_number integer := (select number from code where field = wanted_field and number > 0 and word = upper(btrim(written)));
begin
    if found_number is null then
        raise invalid_parameter_value using message = format('sendevent: there is no %s %L', wanted_field, coalesce(written, ''));
    end if;
    return found_number;
end $$;

-- The SET clauses also undo the change of zone when the function returns.
create function event_time(written text) returns timestamptz language plpgsql
set search_path from current set timezone = 'UTC' set datestyle = 'ISO, MDY' as $$
declare
    zone text := coalesce((select settings->>'time_zone' from instance), 'UTC');
    has_offset boolean := written ~* ':[0-9.]+ *(z|utc|gmt|[-+][0-9:]+)$';
    date_first text := regexp_replace(written, '^([0-9]+:[0-9:]+) +([0-9/]+)$', '\2 \1');
    moment timestamptz;
begin
    if not has_offset then
        begin
            perform set_config('timezone', zone, true);
        exception when invalid_parameter_value then
            raise invalid_parameter_value using
                message = format('sendevent: PostgreSQL does not know the zone %s, so give the time with its offset', zone);
        end;
    end if;
    begin
        moment := case when written ~ '^[0-9]+:[0-9:]+$' then current_date + written::time else date_first::timestamp end;
        if has_offset then
            moment := written::timestamptz;
        end if;
    exception when data_exception then
        moment := null;
    end;
    if moment is null or moment not between '1970-01-01Z' and '9999-01-01Z' then
        raise invalid_datetime_format using
            message = format('sendevent: %L is not a time: write MM/DD/YYYY hh:mm, hh:mm for today, or ISO 8601', written);
    end if;

    -- As the command does: two-digit years up to 79 are this century's, and a time that the clocks repeat is its first pass.
    if date_part('year', moment) < 1980 and written !~ '19[67][0-9]' then
        moment := moment + interval '100 years';
    end if;
    return case when (moment - interval '1 hour')::timestamp = moment::timestamp then moment - interval '1 hour' else moment end;
end $$;

create function ujo_sendevent(event text, job_name text, status text, alarm text, time_of_event text, comment text) returns text
language plpgsql set search_path from current as $$
declare
    kind integer := code_of('event', event);
    kind_word text := upper(btrim(event));
    target text := nullif(btrim(job_name), '');
    sent jsonb := jsonb_build_object('kind', kind, 'comment', nullif(comment, ''), 'signals', '[]'::jsonb);
    due timestamptz := clock_timestamp();
    fault text;
    added bigint;
begin
    if kind_word = 'SET_GLOBAL' then
        sent := sent || jsonb_build_object(
            'global', btrim(split_part(target, '=', 1)), 'value', btrim(substring(target from '=(.*)$')));
        target := null;
    elsif kind_word = 'CHANGE_STATUS' and btrim(status) <> '' then
        sent := sent || jsonb_build_object('status', code_of('status', status));
    elsif kind_word = 'ALARM' and btrim(alarm) <> '' then
        sent := sent || jsonb_build_object('alarm', code_of('alarm', alarm));
    end if;

    fault := case
        when kind_word = 'EXTERNAL_DEPENDENCY' then 'is the scheduler''s own event and cannot be sent'
        when kind_word in ('CHANGE_PRIORITY', 'SEND_SIGNAL') then 'needs a number, which only the sendevent command can give'
        when target is null and kind_word not in ('STOP_DEMON', 'COMMENT', 'ALARM', 'SET_GLOBAL') then 'needs a job'
        when kind_word = 'CHANGE_STATUS' and payload_code(sent, 'status') not in (1, 3, 4, 5, 6, 8)
            then 'needs a status: RUNNING, STARTING, SUCCESS, FAILURE, TERMINATED or INACTIVE'
        when kind_word = 'ALARM' and sent->>'alarm' is null then 'needs an alarm''s name'
        when kind_word = 'COMMENT' and sent->>'comment' is null then 'needs a comment'
        when kind_word = 'SET_GLOBAL' and sent->>'value' is null then 'needs name=value in place of the job'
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

create function ujo_chk_cond(job text default null) returns table (job_name text, missing_job text)
language plpgsql stable set search_path from current as $$
declare
    wanted text := nullif(nullif(btrim(job), ''), 'ALL');
begin
    if wanted is not null and not exists (select from job where name = wanted) then
        raise invalid_parameter_value using message = format('the job %L is not defined', wanted);
    end if;
    return query
        select distinct j.name, named collate "C"
        from job j, unnest(j.subjects) as subject, replace(subject, '^' || autoserv() || ':', '') as named
        where (wanted is null or j.name = wanted) and strpos(named, ':') = 0 and not exists (select from job where name = named)
        order by 1, 2;
end $$;

-- Gives each private ujo_ view and function its two public names. A migration that adds one calls this again.
create procedure publish() language plpgsql set search_path from current as $$
declare
    own oid := (select oid from pg_namespace where nspname = current_schema);
    home text := 'autosys_' || lower(autoserv());
    item record;
    role_name text;
begin
    -- The second FROM item is what keeps PostgreSQL from making a simple view updatable.
    for item in
        select relname, name from pg_class, unnest(array[relname::text, substr(relname, 5)]) as name
        where relnamespace = own and relkind = 'v' and relname like 'ujo\_%'
    loop
        execute format(
            'create or replace view %I.%I as select v.* from %I v, (select) as read_only', home, item.name, item.relname);
    end loop;

    for item in
        select p.oid, proname, name, (select string_agg('$' || n, ', ') from generate_series(1, pronargs) as n) as passed
        from pg_proc p, unnest(array[proname::text, substr(proname, 5)]) as name
        where pronamespace = own and proname like 'ujo\_%'
    loop
        execute format(
            'create or replace function %I.%I(%s) returns %s language sql security definer set search_path from current as %L',
            home, item.name, pg_get_function_arguments(item.oid), pg_get_function_result(item.oid),
            format('select * from %I(%s)', item.proname, item.passed));
        execute format('revoke all on function %I(%s) from public', item.proname, pg_get_function_identity_arguments(item.oid));
    end loop;
    execute format('revoke all on all functions in schema %I from public', home);

    -- Where this user may not create roles, an administrator can make and grant them later.
    foreach role_name in array array[home || '_reader', home || '_sender'] loop
        begin
            if not exists (select from pg_roles where rolname = role_name) then
                execute format('create role %I nologin', role_name);
            end if;
        exception
            when insufficient_privilege then continue;
            when duplicate_object or unique_violation then null;
        end;
        execute format('grant usage on schema %I to %I', home, role_name);
        execute format(
            case when role_name = home || '_sender' then 'grant execute on function %1$I.sendevent, %1$I.ujo_sendevent to %2$I'
            else 'grant select on all tables in schema %1$I to %2$I;
                  grant execute on function %1$I.chk_cond, %1$I.ujo_chk_cond to %2$I' end,
            home, role_name);
    end loop;
end $$;

do $$ begin execute format('create schema %I', 'autosys_' || lower(autoserv())); end $$;
call publish();
