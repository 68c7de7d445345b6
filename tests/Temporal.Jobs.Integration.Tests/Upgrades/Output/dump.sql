SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA autosys_recorded_instance;
CREATE SCHEMA tjobs_recorded_instance;
CREATE FUNCTION autosys_recorded_instance.chk_cond(job text DEFAULT NULL::text) RETURNS TABLE(job_name text, missing_job text)
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$select * from ujo_chk_cond($1)$_$;
CREATE FUNCTION autosys_recorded_instance.sendevent(event text, job_name text, status text, alarm text, time_of_event text, comment text) RETURNS text
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$select * from ujo_sendevent($1, $2, $3, $4, $5, $6)$_$;
CREATE FUNCTION autosys_recorded_instance.ujo_chk_cond(job text DEFAULT NULL::text) RETURNS TABLE(job_name text, missing_job text)
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$select * from ujo_chk_cond($1)$_$;
CREATE FUNCTION autosys_recorded_instance.ujo_sendevent(event text, job_name text, status text, alarm text, time_of_event text, comment text) RETURNS text
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$select * from ujo_sendevent($1, $2, $3, $4, $5, $6)$_$;
CREATE FUNCTION tjobs_recorded_instance.admit(login text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$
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
end $_$;
CREATE FUNCTION tjobs_recorded_instance.ask(question text) RETURNS bigint
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $$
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
CREATE FUNCTION tjobs_recorded_instance.autoserv() RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN 'RECORDED_INSTANCE'::text;
CREATE FUNCTION tjobs_recorded_instance.code_of(wanted_field text, written text) RETURNS integer
    LANGUAGE plpgsql STABLE
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $$
declare
    found_number integer := (select number from code where field = wanted_field and number > 0 and word = upper(btrim(written)));
begin
    if found_number is null then
        raise invalid_parameter_value using message = format('sendevent: there is no %s %L', wanted_field, coalesce(written, ''));
    end if;
    return found_number;
end $$;
CREATE FUNCTION tjobs_recorded_instance.dismiss(login text, drops boolean) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$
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
end $_$;
CREATE FUNCTION tjobs_recorded_instance.eoid(sent_id bigint, event_position bigint) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN ((tjobs_recorded_instance.autoserv() || CASE WHEN (sent_id IS NULL) THEN 'e'::text ELSE 's'::text END) || lpad((COALESCE(sent_id, event_position))::text, 12, '0'::text));
CREATE FUNCTION tjobs_recorded_instance.epoch(t timestamp with time zone) RETURNS bigint
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN COALESCE((floor(date_part('epoch'::text, t)))::bigint, (0)::bigint);
CREATE FUNCTION tjobs_recorded_instance.event_time(written text) RETURNS timestamp with time zone
    LANGUAGE plpgsql
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO, MDY'
    AS $_$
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
end $_$;
CREATE FUNCTION tjobs_recorded_instance.jil_text(attributes jsonb, name text) RETURNS text
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN (jsonb_path_query_first(attributes, '$[*]?(@."name" == $"name")."value"'::jsonpath, jsonb_build_object('name', name)) #>> '{}'::text[]);
CREATE FUNCTION tjobs_recorded_instance.jil_flag(attributes jsonb, name text, usual integer DEFAULT 0) RETURNS integer
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN COALESCE(((lower(tjobs_recorded_instance.jil_text(attributes, name)) = ANY (ARRAY['1'::text, 'y'::text, 'yes'::text, 'true'::text])))::integer, usual);
CREATE FUNCTION tjobs_recorded_instance.jil_fraction(attributes jsonb, name text) RETURNS numeric
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN ("substring"(tjobs_recorded_instance.jil_text(attributes, name), '^[+]?[0-9]*[.]?[0-9]+'::text))::numeric;
CREATE FUNCTION tjobs_recorded_instance.jil_number(attributes jsonb, name text) RETURNS bigint
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN ("substring"(tjobs_recorded_instance.jil_text(attributes, name), '^[-+]?[0-9]{1,18}$'::text))::bigint;
CREATE FUNCTION tjobs_recorded_instance.note_refusal(job text, reason text) RETURNS void
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $$
    insert into audit (at, entity, type, job_name, lines)
    select clock_timestamp(), session_user, 'A', left(job, 255),
           jsonb_build_array(jsonb_build_object('name', 'refused', 'value', coalesce(left(reason, 1000), ''), 'is_edit', false))
    from instance where tracking > 0
$$;
CREATE FUNCTION tjobs_recorded_instance.payload_code(payload jsonb, name text) RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN COALESCE(("substring"((payload ->> name), '^[0-9]{1,4}$'::text))::integer, 0);
CREATE PROCEDURE tjobs_recorded_instance.publish()
    LANGUAGE plpgsql
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$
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
end $_$;
CREATE FUNCTION tjobs_recorded_instance.send_as_login(event_key text, urgency integer, given jsonb, due timestamp with time zone) RETURNS bigint
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $$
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
CREATE FUNCTION tjobs_recorded_instance.take_answer(wanted bigint, withdraw boolean) RETURNS text
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $$
    delete from request where id = wanted and login = session_user and (answer is not null or withdraw) returning answer
$$;
CREATE FUNCTION tjobs_recorded_instance.track_sent_event() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $$
begin
    if (select tracking from instance) = 0 then
        return null;
    end if;
    insert into audit (at, entity, type, job_name, lines)
    select new.sent_at, new.sender, 'S', new.payload->>'job',
           coalesce(jsonb_agg(jsonb_build_object('name', name, 'value', value, 'is_edit', false) order by place), '[]')
    from (values
        (1, 'event', (select word from code where field = 'event' and number::text = new.payload->>'kind')),
        (2, 'job_name', new.payload->>'job'),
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
CREATE FUNCTION tjobs_recorded_instance.ujo_chk_cond(job text DEFAULT NULL::text) RETURNS TABLE(job_name text, missing_job text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $$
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
CREATE FUNCTION tjobs_recorded_instance.ujo_sendevent(event text, job_name text, status text, alarm text, time_of_event text, comment text) RETURNS text
    LANGUAGE plpgsql
    SET search_path TO 'tjobs_recorded_instance', 'pg_temp'
    AS $_$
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
end $_$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE tjobs_recorded_instance.instance (
    only_row boolean DEFAULT true NOT NULL,
    settings jsonb,
    revision bigint DEFAULT 0 NOT NULL,
    catalog_revision bigint DEFAULT 0 NOT NULL,
    last_position bigint DEFAULT 0 NOT NULL,
    last_job_id bigint DEFAULT 0 NOT NULL,
    last_run bigint DEFAULT 0 NOT NULL,
    last_turn bigint DEFAULT 0 NOT NULL,
    tracking smallint DEFAULT 0 NOT NULL,
    CONSTRAINT instance_only_row_check CHECK (only_row),
    CONSTRAINT instance_tracking_check CHECK (((tracking >= 0) AND (tracking <= 2)))
);
CREATE VIEW tjobs_recorded_instance.ujo_alamode AS
 SELECT setting.type,
    setting.int_val,
    setting.str_val
   FROM tjobs_recorded_instance.instance,
    LATERAL ( VALUES ('AUTOSERV'::text,NULL::integer,tjobs_recorded_instance.autoserv()), ('AUTOTRACK'::text,(instance.tracking)::integer,NULL::text), ('TIMEZONE'::text,NULL::integer,COALESCE((instance.settings ->> 'time_zone'::text), 'UTC'::text))) setting(type, int_val, str_val);
CREATE VIEW autosys_recorded_instance.alamode AS
 SELECT v.type,
    v.int_val,
    v.str_val
   FROM tjobs_recorded_instance.ujo_alamode v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.alarm_response (
    "position" bigint NOT NULL,
    state smallint NOT NULL,
    by_user text NOT NULL,
    at timestamp with time zone NOT NULL,
    response text
);
CREATE TABLE tjobs_recorded_instance.event (
    "position" bigint NOT NULL,
    at timestamp with time zone NOT NULL,
    processed_at timestamp with time zone NOT NULL,
    kind smallint NOT NULL,
    job_id bigint,
    job_name text COLLATE pg_catalog."C",
    run bigint NOT NULL,
    try integer NOT NULL,
    status smallint,
    alarm smallint,
    exit_code integer,
    machine text,
    text text,
    sent_id bigint,
    passing boolean NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_alarm AS
 SELECT tjobs_recorded_instance.eoid(e.sent_id, e."position") AS eoid,
    (e.alarm)::integer AS alarm,
    tjobs_recorded_instance.epoch(e.at) AS alarm_time,
    e.job_name,
    e.job_id AS joid,
    e."position" AS evt_num,
    COALESCE((r.state)::integer, 43) AS state,
    r.by_user AS the_user,
    tjobs_recorded_instance.epoch(COALESCE(r.at, e.at)) AS state_time,
    e.text AS event_comment,
    r.response
   FROM (tjobs_recorded_instance.event e
     LEFT JOIN tjobs_recorded_instance.alarm_response r USING ("position"))
  WHERE (e.kind = 106);
CREATE VIEW autosys_recorded_instance.alarm AS
 SELECT v.eoid,
    v.alarm,
    v.alarm_time,
    v.job_name,
    v.joid,
    v.evt_num,
    v.state,
    v.the_user,
    v.state_time,
    v.event_comment,
    v.response
   FROM tjobs_recorded_instance.ujo_alarm v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.audit (
    id bigint NOT NULL,
    at timestamp with time zone NOT NULL,
    entity text NOT NULL,
    type text NOT NULL,
    job_name text COLLATE pg_catalog."C",
    lines jsonb NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_audit_info AS
 SELECT audit.id AS audit_info_num,
    audit.entity,
    tjobs_recorded_instance.epoch(audit.at) AS "time",
    audit.type
   FROM tjobs_recorded_instance.audit;
CREATE VIEW autosys_recorded_instance.audit_info AS
 SELECT v.audit_info_num,
    v.entity,
    v."time",
    v.type
   FROM tjobs_recorded_instance.ujo_audit_info v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_audit_msg AS
 SELECT audit.id AS audit_info_num,
    lines.place AS seq_no,
    (lines.line ->> 'name'::text) AS attribute,
    (lines.line ->> 'value'::text) AS value,
        CASE
            WHEN ((lines.line ->> 'is_edit'::text) = 'true'::text) THEN 'Y'::text
            ELSE 'N'::text
        END AS is_edit
   FROM tjobs_recorded_instance.audit,
    LATERAL jsonb_array_elements(audit.lines) WITH ORDINALITY lines(line, place);
CREATE VIEW autosys_recorded_instance.audit_msg AS
 SELECT v.audit_info_num,
    v.seq_no,
    v.attribute,
    v.value,
    v.is_edit
   FROM tjobs_recorded_instance.ujo_audit_msg v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.job (
    id bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    box_name text COLLATE pg_catalog."C",
    attributes jsonb NOT NULL,
    subjects text[] NOT NULL,
    saved_at timestamp with time zone NOT NULL
);
CREATE TABLE tjobs_recorded_instance.job_average (
    job_id bigint NOT NULL,
    seconds bigint NOT NULL,
    runs bigint NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_avg_job_runs AS
 SELECT j.id AS joid,
    COALESCE(a.seconds, (round((tjobs_recorded_instance.jil_fraction(j.attributes, 'avg_runtime'::text) * (60)::numeric)))::bigint, (0)::bigint) AS avg_runtime,
    COALESCE(a.runs, (0)::bigint) AS num_runs
   FROM (tjobs_recorded_instance.job j
     LEFT JOIN tjobs_recorded_instance.job_average a ON ((a.job_id = j.id)));
CREATE VIEW autosys_recorded_instance.avg_job_runs AS
 SELECT v.joid,
    v.avg_runtime,
    v.num_runs
   FROM tjobs_recorded_instance.ujo_avg_job_runs v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.calendar (
    name text NOT NULL COLLATE pg_catalog."C",
    definition text NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_calendar AS
 SELECT calendar.name,
    (make_timestamp((d.d[3])::integer, (d.d[1])::integer, (d.d[2])::integer, 0, 0, (0)::double precision) + ((d.d[4])::time without time zone)::interval) AS day
   FROM tjobs_recorded_instance.calendar,
    LATERAL regexp_matches(calendar.definition, '^([0-9]+)/([0-9]+)/([0-9]+) ([0-9:]+)$'::text, 'gn'::text) d(d)
  WHERE (calendar.definition ~~ 'calendar:%'::text);
CREATE VIEW autosys_recorded_instance.calendar AS
 SELECT v.name,
    v.day
   FROM tjobs_recorded_instance.ujo_calendar v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.job_state (
    job_id bigint NOT NULL,
    tree text NOT NULL COLLATE pg_catalog."C",
    state jsonb NOT NULL,
    status smallint NOT NULL,
    busy boolean NOT NULL,
    waiting boolean NOT NULL,
    next_due timestamp with time zone,
    next_start timestamp with time zone,
    revision bigint NOT NULL
);
CREATE TABLE tjobs_recorded_instance.sent_event (
    id bigint NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    sender text NOT NULL,
    sent_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    due_at timestamp with time zone NOT NULL,
    priority integer NOT NULL,
    payload jsonb NOT NULL,
    state smallint DEFAULT 0 NOT NULL,
    deliver_at timestamp with time zone NOT NULL,
    error text,
    door text DEFAULT 
CASE
    WHEN has_table_privilege(SESSION_USER, ('tjobs_recorded_instance.instance'::regclass)::oid, 'update'::text) THEN 'Administrator'::text
    ELSE 'Login'::text
END NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_event AS
 SELECT tjobs_recorded_instance.eoid(e.sent_id, e."position") AS eoid,
    e.job_id AS joid,
    e.job_name,
    ( SELECT job.box_name
           FROM tjobs_recorded_instance.job
          WHERE (job.id = e.job_id)) AS box_name,
    tjobs_recorded_instance.autoserv() AS autoserv,
    (e.kind)::integer AS event,
    COALESCE((e.status)::integer, 0) AS status,
    COALESCE((e.alarm)::integer, 0) AS alarm,
    tjobs_recorded_instance.epoch(e.at) AS event_time_gmt,
    e.run AS run_num,
    e.try AS ntry,
    COALESCE(e.exit_code, '-656'::integer) AS exit_code,
    e.machine,
    e.text,
        CASE
            WHEN (e.sent_id IS NULL) THEN 2
            ELSE COALESCE((( SELECT sent_event.state
               FROM tjobs_recorded_instance.sent_event
              WHERE (sent_event.id = e.sent_id)))::integer, 2)
        END AS que_status,
    tjobs_recorded_instance.epoch(e.processed_at) AS stamp,
    e."position" AS evt_num
   FROM tjobs_recorded_instance.event e
UNION ALL
 SELECT tjobs_recorded_instance.eoid(s.id, NULL::bigint) AS eoid,
    j.id AS joid,
    ((s.payload ->> 'job'::text) COLLATE "C") AS job_name,
    j.box_name,
    tjobs_recorded_instance.autoserv() AS autoserv,
    tjobs_recorded_instance.payload_code(s.payload, 'kind'::text) AS event,
    tjobs_recorded_instance.payload_code(s.payload, 'status'::text) AS status,
    tjobs_recorded_instance.payload_code(s.payload, 'alarm'::text) AS alarm,
    tjobs_recorded_instance.epoch(s.due_at) AS event_time_gmt,
    (0)::bigint AS run_num,
    0 AS ntry,
    '-656'::integer AS exit_code,
    NULL::text AS machine,
    COALESCE(s.error, (((s.payload ->> 'global'::text) || '='::text) || (s.payload ->> 'value'::text)), (s.payload ->> 'comment'::text)) AS text,
    (s.state)::integer AS que_status,
    tjobs_recorded_instance.epoch(s.sent_at) AS stamp,
    (0)::bigint AS evt_num
   FROM (tjobs_recorded_instance.sent_event s
     LEFT JOIN tjobs_recorded_instance.job j ON ((j.name = (s.payload ->> 'job'::text))))
  WHERE ((s.state <> 2) AND ((s.state <> 3) OR (( SELECT event."position"
           FROM tjobs_recorded_instance.event
          WHERE (event.sent_id = s.id)
         LIMIT 1) IS NULL)))
UNION ALL
 SELECT ((((tjobs_recorded_instance.autoserv() || 't'::text) || (j.id)::text) || '.'::text) || (tjobs_recorded_instance.epoch(s.next_start))::text) AS eoid,
    j.id AS joid,
    j.name AS job_name,
    j.box_name,
    tjobs_recorded_instance.autoserv() AS autoserv,
    107 AS event,
    0 AS status,
    0 AS alarm,
    tjobs_recorded_instance.epoch(s.next_start) AS event_time_gmt,
    (0)::bigint AS run_num,
    0 AS ntry,
    '-656'::integer AS exit_code,
    NULL::text AS machine,
    NULL::text AS text,
    0 AS que_status,
    tjobs_recorded_instance.epoch(j.saved_at) AS stamp,
    (0)::bigint AS evt_num
   FROM (tjobs_recorded_instance.job_state s
     JOIN tjobs_recorded_instance.job j ON ((j.id = s.job_id)))
  WHERE (s.next_start IS NOT NULL);
CREATE VIEW autosys_recorded_instance.event AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_event v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_event0 AS
 SELECT ujo_event.eoid,
    ujo_event.joid,
    ujo_event.job_name,
    ujo_event.box_name,
    ujo_event.autoserv,
    ujo_event.event,
    ujo_event.status,
    ujo_event.alarm,
    ujo_event.event_time_gmt,
    ujo_event.run_num,
    ujo_event.ntry,
    ujo_event.exit_code,
    ujo_event.machine,
    ujo_event.text,
    ujo_event.que_status,
    ujo_event.stamp,
    ujo_event.evt_num
   FROM tjobs_recorded_instance.ujo_event
  WHERE ((ujo_event.evt_num = 0) AND (ujo_event.que_status = 0));
CREATE VIEW autosys_recorded_instance.event0 AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_event0 v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_event2 AS
 SELECT ujo_event.eoid,
    ujo_event.joid,
    ujo_event.job_name,
    ujo_event.box_name,
    ujo_event.autoserv,
    ujo_event.event,
    ujo_event.status,
    ujo_event.alarm,
    ujo_event.event_time_gmt,
    ujo_event.run_num,
    ujo_event.ntry,
    ujo_event.exit_code,
    ujo_event.machine,
    ujo_event.text,
    ujo_event.que_status,
    ujo_event.stamp,
    ujo_event.evt_num
   FROM tjobs_recorded_instance.ujo_event
  WHERE false;
CREATE VIEW autosys_recorded_instance.event2 AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_event2 v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.code (
    field text NOT NULL,
    number integer NOT NULL,
    word text NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_eventvu AS
 SELECT ujo_event.eoid,
    ujo_event.joid,
    ujo_event.job_name,
    ujo_event.box_name,
    ujo_event.autoserv,
    ujo_event.event,
    e.word AS eventtxt,
    ujo_event.status,
    s.word AS statustxt,
    ujo_event.alarm,
    a.word AS alarmtxt,
    ujo_event.event_time_gmt,
    ujo_event.run_num,
    ujo_event.ntry,
    ujo_event.exit_code,
    ujo_event.machine,
    ujo_event.text,
    ujo_event.que_status,
    ujo_event.stamp,
    ujo_event.evt_num
   FROM (((tjobs_recorded_instance.ujo_event
     LEFT JOIN tjobs_recorded_instance.code e ON (((e.field = 'event'::text) AND (e.number = ujo_event.event))))
     LEFT JOIN tjobs_recorded_instance.code s ON (((s.field = 'status'::text) AND (s.number = ujo_event.status))))
     LEFT JOIN tjobs_recorded_instance.code a ON (((a.field = 'alarm'::text) AND (a.number = ujo_event.alarm))));
CREATE VIEW autosys_recorded_instance.eventvu AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.eventtxt,
    v.status,
    v.statustxt,
    v.alarm,
    v.alarmtxt,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_eventvu v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.external_job (
    name text NOT NULL COLLATE pg_catalog."C",
    facts jsonb NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_ext_job AS
 SELECT substr(external_job.name, (strpos(external_job.name, ':'::text) + 1)) AS job_name,
    substr(split_part(external_job.name, ':'::text, 1), 2) AS autoserv,
    ((external_job.facts ->> 'status'::text))::integer AS status,
    tjobs_recorded_instance.epoch(((external_job.facts ->> 'status_at'::text))::timestamp with time zone) AS status_time,
    tjobs_recorded_instance.epoch(((external_job.facts ->> 'last_end'::text))::timestamp with time zone) AS last_end,
    COALESCE(((external_job.facts ->> 'exit_code'::text))::integer, '-656'::integer) AS exit_code
   FROM tjobs_recorded_instance.external_job;
CREATE VIEW autosys_recorded_instance.ext_job AS
 SELECT v.job_name,
    v.autoserv,
    v.status,
    v.status_time,
    v.last_end,
    v.exit_code
   FROM tjobs_recorded_instance.ujo_ext_job v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.global_value (
    name text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL,
    set_at timestamp with time zone NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_glob AS
 SELECT global_value.name AS glo_name,
    global_value.value,
    tjobs_recorded_instance.epoch(global_value.set_at) AS value_set_time
   FROM tjobs_recorded_instance.global_value;
CREATE VIEW autosys_recorded_instance.glob AS
 SELECT v.glo_name,
    v.value,
    v.value_set_time
   FROM tjobs_recorded_instance.ujo_glob v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_intcodes AS
 SELECT code.field AS fld,
    code.number AS code,
    code.word AS text
   FROM tjobs_recorded_instance.code;
CREATE VIEW autosys_recorded_instance.intcodes AS
 SELECT v.fld,
    v.code,
    v.text
   FROM tjobs_recorded_instance.ujo_intcodes v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_job AS
 SELECT j.id AS joid,
    j.name AS job_name,
        CASE tjobs_recorded_instance.jil_text(j.a, 'job_type'::text)
            WHEN 'BOX'::text THEN 98
            WHEN 'CMD'::text THEN 99
            WHEN 'FW'::text THEN 102
            WHEN 'FT'::text THEN 102
            ELSE 0
        END AS job_type,
    COALESCE(box.id, (0)::bigint) AS box_joid,
    j.box_name,
    tjobs_recorded_instance.jil_text(j.a, 'owner'::text) AS owner,
    tjobs_recorded_instance.jil_text(j.a, 'permission'::text) AS permission,
    tjobs_recorded_instance.jil_text(j.a, 'machine'::text) AS machine,
    tjobs_recorded_instance.jil_text(j.a, 'machine'::text) AS mach_name,
    tjobs_recorded_instance.jil_text(j.a, 'command'::text) AS command,
    tjobs_recorded_instance.jil_text(j.a, 'condition'::text) AS condition,
    tjobs_recorded_instance.jil_text(j.a, 'box_success'::text) AS box_success,
    tjobs_recorded_instance.jil_text(j.a, 'box_failure'::text) AS box_failure,
    tjobs_recorded_instance.jil_flag(j.a, 'date_conditions'::text) AS date_conditions,
    tjobs_recorded_instance.jil_text(j.a, 'days_of_week'::text) AS days_of_week,
    tjobs_recorded_instance.jil_text(j.a, 'run_calendar'::text) AS run_calendar,
    tjobs_recorded_instance.jil_text(j.a, 'exclude_calendar'::text) AS exclude_calendar,
    tjobs_recorded_instance.jil_text(j.a, 'start_times'::text) AS start_times,
    tjobs_recorded_instance.jil_text(j.a, 'start_mins'::text) AS start_mins,
    tjobs_recorded_instance.jil_text(j.a, 'run_window'::text) AS run_window,
    tjobs_recorded_instance.jil_text(j.a, 'timezone'::text) AS timezone,
    tjobs_recorded_instance.jil_text(j.a, 'description'::text) AS description,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'n_retrys'::text), (0)::bigint) AS n_retrys,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'term_run_time'::text), (0)::bigint) AS term_run_time,
    tjobs_recorded_instance.jil_flag(j.a, 'box_terminator'::text) AS box_terminator,
    tjobs_recorded_instance.jil_flag(j.a, 'job_terminator'::text) AS job_terminator,
    tjobs_recorded_instance.jil_text(j.a, 'std_in_file'::text) AS std_in_file,
    tjobs_recorded_instance.jil_text(j.a, 'std_out_file'::text) AS std_out_file,
    tjobs_recorded_instance.jil_text(j.a, 'std_err_file'::text) AS std_err_file,
    tjobs_recorded_instance.jil_text(j.a, 'watch_file'::text) AS watch_file,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'watch_file_min_size'::text), (0)::bigint) AS watch_file_min_size,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'watch_interval'::text), (0)::bigint) AS watch_interval,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'min_run_alarm'::text), (0)::bigint) AS min_run_alarm,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'max_run_alarm'::text), (0)::bigint) AS max_run_alarm,
    tjobs_recorded_instance.jil_flag(j.a, 'alarm_if_fail'::text, 1) AS alarm_if_fail,
    tjobs_recorded_instance.jil_text(j.a, 'chk_files'::text) AS chk_files,
    tjobs_recorded_instance.jil_text(j.a, 'profile'::text) AS profile,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'heartbeat_interval'::text), (0)::bigint) AS heartbeat_interval,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'job_load'::text), (0)::bigint) AS job_load,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'priority'::text), (0)::bigint) AS priority,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'auto_delete'::text), ('-1'::integer)::bigint) AS auto_delete,
    tjobs_recorded_instance.jil_flag(j.a, 'auto_hold'::text) AS auto_hold,
    COALESCE(tjobs_recorded_instance.jil_number(j.a, 'max_exit_success'::text), (0)::bigint) AS max_exit_success,
    tjobs_recorded_instance.jil_text(j.a, 'group'::text) AS as_group,
    tjobs_recorded_instance.jil_text(j.a, 'application'::text) AS as_applic,
    1 AS job_ver,
    1 AS is_currver,
    1 AS is_active
   FROM (( SELECT job.id,
            job.name,
            job.box_name,
            job.attributes,
            job.subjects,
            job.saved_at,
            job.attributes AS a
           FROM tjobs_recorded_instance.job) j
     LEFT JOIN tjobs_recorded_instance.job box ON ((box.name = j.box_name)));
CREATE VIEW autosys_recorded_instance.job AS
 SELECT v.joid,
    v.job_name,
    v.job_type,
    v.box_joid,
    v.box_name,
    v.owner,
    v.permission,
    v.machine,
    v.mach_name,
    v.command,
    v.condition,
    v.box_success,
    v.box_failure,
    v.date_conditions,
    v.days_of_week,
    v.run_calendar,
    v.exclude_calendar,
    v.start_times,
    v.start_mins,
    v.run_window,
    v.timezone,
    v.description,
    v.n_retrys,
    v.term_run_time,
    v.box_terminator,
    v.job_terminator,
    v.std_in_file,
    v.std_out_file,
    v.std_err_file,
    v.watch_file,
    v.watch_file_min_size,
    v.watch_interval,
    v.min_run_alarm,
    v.max_run_alarm,
    v.alarm_if_fail,
    v.chk_files,
    v.profile,
    v.heartbeat_interval,
    v.job_load,
    v.priority,
    v.auto_delete,
    v.auto_hold,
    v.max_exit_success,
    v.as_group,
    v.as_applic,
    v.job_ver,
    v.is_currver,
    v.is_active
   FROM tjobs_recorded_instance.ujo_job v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_job2 AS
 SELECT j.id AS joid,
    tjobs_recorded_instance.jil_text(j.a, 'timezone'::text) AS timezone,
    tjobs_recorded_instance.jil_text(j.a, 'group'::text) AS as_group,
    tjobs_recorded_instance.jil_text(j.a, 'application'::text) AS as_applic,
    tjobs_recorded_instance.jil_text(j.a, 'must_start_times'::text) AS must_start_times,
    tjobs_recorded_instance.jil_text(j.a, 'must_complete_times'::text) AS must_complete_times,
    tjobs_recorded_instance.jil_text(j.a, 'success_codes'::text) AS success_codes,
    tjobs_recorded_instance.jil_text(j.a, 'fail_codes'::text) AS fail_codes,
    tjobs_recorded_instance.jil_text(j.a, 'resources'::text) AS resources,
    j.attributes
   FROM ( SELECT job.id,
            job.name,
            job.box_name,
            job.attributes,
            job.subjects,
            job.saved_at,
            job.attributes AS a
           FROM tjobs_recorded_instance.job) j;
CREATE VIEW autosys_recorded_instance.job2 AS
 SELECT v.joid,
    v.timezone,
    v.as_group,
    v.as_applic,
    v.must_start_times,
    v.must_complete_times,
    v.success_codes,
    v.fail_codes,
    v.resources,
    v.attributes
   FROM tjobs_recorded_instance.ujo_job2 v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.job_atom (
    job_id bigint NOT NULL,
    mode smallint NOT NULL,
    place integer NOT NULL,
    type text NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    instance text,
    operator text,
    exit_code integer,
    global_value text,
    look_back bigint
);
CREATE VIEW tjobs_recorded_instance.ujo_job_cond AS
 SELECT job_atom.job_id AS joid,
    (job_atom.mode)::integer AS cond_mode,
    job_atom.place AS indx,
    job_atom.type,
    job_atom.name AS cond_job_name,
    job_atom.instance AS cond_job_autoserv,
    job_atom.operator,
    job_atom.exit_code AS value,
    job_atom.global_value AS test_glovalue,
    job_atom.look_back AS lookback_secs,
    1 AS job_ver
   FROM tjobs_recorded_instance.job_atom;
CREATE VIEW autosys_recorded_instance.job_cond AS
 SELECT v.joid,
    v.cond_mode,
    v.indx,
    v.type,
    v.cond_job_name,
    v.cond_job_autoserv,
    v.operator,
    v.value,
    v.test_glovalue,
    v.lookback_secs,
    v.job_ver
   FROM tjobs_recorded_instance.ujo_job_cond v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.job_deletion (
    job_id bigint NOT NULL,
    job_name text NOT NULL COLLATE pg_catalog."C",
    at timestamp with time zone NOT NULL,
    by_user text NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_job_delete AS
 SELECT job_deletion.job_id AS joid,
    job_deletion.job_name,
    tjobs_recorded_instance.epoch(job_deletion.at) AS stamp,
    job_deletion.by_user AS owner
   FROM tjobs_recorded_instance.job_deletion;
CREATE VIEW autosys_recorded_instance.job_delete AS
 SELECT v.joid,
    v.job_name,
    v.stamp,
    v.owner
   FROM tjobs_recorded_instance.ujo_job_delete v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.job_run (
    id text NOT NULL COLLATE pg_catalog."C",
    job_id bigint NOT NULL,
    job_name text NOT NULL COLLATE pg_catalog."C",
    run bigint NOT NULL,
    try integer NOT NULL,
    status smallint NOT NULL,
    machine text,
    started_at timestamp with time zone,
    ended_at timestamp with time zone,
    exit_code integer,
    pid integer,
    override_number integer,
    open_try jsonb
);
CREATE VIEW tjobs_recorded_instance.ujo_job_runs AS
 SELECT job_run.job_id AS joid,
    job_run.run AS run_num,
    job_run.try AS ntry,
    tjobs_recorded_instance.epoch(job_run.started_at) AS startime,
    tjobs_recorded_instance.epoch(job_run.ended_at) AS endtime,
        CASE
            WHEN (job_run.started_at <= job_run.ended_at) THEN (tjobs_recorded_instance.epoch(job_run.ended_at) - tjobs_recorded_instance.epoch(job_run.started_at))
            ELSE (0)::bigint
        END AS runtime,
    (job_run.status)::integer AS status,
    COALESCE(job_run.exit_code, '-656'::integer) AS exit_code,
    job_run.machine AS run_machine,
    COALESCE(job_run.override_number, '-1'::integer) AS over_num,
    job_run.id AS try_id
   FROM tjobs_recorded_instance.job_run;
CREATE VIEW autosys_recorded_instance.job_runs AS
 SELECT v.joid,
    v.run_num,
    v.ntry,
    v.startime,
    v.endtime,
    v.runtime,
    v.status,
    v.exit_code,
    v.run_machine,
    v.over_num,
    v.try_id
   FROM tjobs_recorded_instance.ujo_job_runs v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_job_status AS
 SELECT s.job_id AS joid,
    (s.status)::integer AS status,
    tjobs_recorded_instance.epoch(((s.state ->> 'status_at'::text))::timestamp with time zone) AS status_time,
    ((s.state ->> 'run'::text))::bigint AS run_num,
    ((s.state ->> 'try'::text))::integer AS ntry,
    tjobs_recorded_instance.epoch(((s.state ->> 'last_start'::text))::timestamp with time zone) AS last_start,
    tjobs_recorded_instance.epoch(((s.state ->> 'last_end'::text))::timestamp with time zone) AS last_end,
    tjobs_recorded_instance.epoch(s.next_start) AS next_start,
    COALESCE(((s.state ->> 'exit_code'::text))::integer, '-656'::integer) AS exit_code,
    (s.state ->> 'machine'::text) AS run_machine,
    COALESCE(( SELECT max(r.pid) AS max
           FROM tjobs_recorded_instance.job_run r
          WHERE ((r.job_id = s.job_id) AND (r.run = ((s.state ->> 'run'::text))::bigint) AND (r.try = ((s.state ->> 'try'::text))::integer))), 0) AS pid,
    (COALESCE((s.state #>> '{attempt,override,number}'::text[]), (s.state #>> '{next_override,number}'::text[]), '-1'::text))::integer AS over_num
   FROM tjobs_recorded_instance.job_state s;
CREATE VIEW autosys_recorded_instance.job_status AS
 SELECT v.joid,
    v.status,
    v.status_time,
    v.run_num,
    v.ntry,
    v.last_start,
    v.last_end,
    v.next_start,
    v.exit_code,
    v.run_machine,
    v.pid,
    v.over_num
   FROM tjobs_recorded_instance.ujo_job_status v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_jobst AS
 SELECT ujo_job.joid,
    ujo_job.job_name,
    ujo_job.job_type,
    ujo_job.box_joid,
    ujo_job.box_name,
    ujo_job.owner,
    ujo_job.permission,
    ujo_job.machine,
    ujo_job.mach_name,
    ujo_job.command,
    ujo_job.condition,
    ujo_job.box_success,
    ujo_job.box_failure,
    ujo_job.date_conditions,
    ujo_job.days_of_week,
    ujo_job.run_calendar,
    ujo_job.exclude_calendar,
    ujo_job.start_times,
    ujo_job.start_mins,
    ujo_job.run_window,
    ujo_job.timezone,
    ujo_job.description,
    ujo_job.n_retrys,
    ujo_job.term_run_time,
    ujo_job.box_terminator,
    ujo_job.job_terminator,
    ujo_job.std_in_file,
    ujo_job.std_out_file,
    ujo_job.std_err_file,
    ujo_job.watch_file,
    ujo_job.watch_file_min_size,
    ujo_job.watch_interval,
    ujo_job.min_run_alarm,
    ujo_job.max_run_alarm,
    ujo_job.alarm_if_fail,
    ujo_job.chk_files,
    ujo_job.profile,
    ujo_job.heartbeat_interval,
    ujo_job.job_load,
    ujo_job.priority,
    ujo_job.auto_delete,
    ujo_job.auto_hold,
    ujo_job.max_exit_success,
    ujo_job.as_group,
    ujo_job.as_applic,
    ujo_job.job_ver,
    ujo_job.is_currver,
    ujo_job.is_active,
    ujo_job_status.status,
    ujo_job_status.status_time,
    ujo_job_status.run_num,
    ujo_job_status.ntry,
    ujo_job_status.last_start,
    ujo_job_status.last_end,
    ujo_job_status.next_start,
    ujo_job_status.exit_code,
    ujo_job_status.run_machine,
    ujo_job_status.pid,
    ujo_job_status.over_num
   FROM (tjobs_recorded_instance.ujo_job
     JOIN tjobs_recorded_instance.ujo_job_status USING (joid));
CREATE VIEW autosys_recorded_instance.jobst AS
 SELECT v.joid,
    v.job_name,
    v.job_type,
    v.box_joid,
    v.box_name,
    v.owner,
    v.permission,
    v.machine,
    v.mach_name,
    v.command,
    v.condition,
    v.box_success,
    v.box_failure,
    v.date_conditions,
    v.days_of_week,
    v.run_calendar,
    v.exclude_calendar,
    v.start_times,
    v.start_mins,
    v.run_window,
    v.timezone,
    v.description,
    v.n_retrys,
    v.term_run_time,
    v.box_terminator,
    v.job_terminator,
    v.std_in_file,
    v.std_out_file,
    v.std_err_file,
    v.watch_file,
    v.watch_file_min_size,
    v.watch_interval,
    v.min_run_alarm,
    v.max_run_alarm,
    v.alarm_if_fail,
    v.chk_files,
    v.profile,
    v.heartbeat_interval,
    v.job_load,
    v.priority,
    v.auto_delete,
    v.auto_hold,
    v.max_exit_success,
    v.as_group,
    v.as_applic,
    v.job_ver,
    v.is_currver,
    v.is_active,
    v.status,
    v.status_time,
    v.run_num,
    v.ntry,
    v.last_start,
    v.last_end,
    v.next_start,
    v.exit_code,
    v.run_machine,
    v.pid,
    v.over_num
   FROM tjobs_recorded_instance.ujo_jobst v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_last_eoid_counter AS
 SELECT instance.last_position AS counter
   FROM tjobs_recorded_instance.instance;
CREATE VIEW autosys_recorded_instance.last_eoid_counter AS
 SELECT v.counter
   FROM tjobs_recorded_instance.ujo_last_eoid_counter v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.machine (
    name text NOT NULL COLLATE pg_catalog."C",
    attributes jsonb NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_machine AS
 SELECT COALESCE(lower(tjobs_recorded_instance.jil_text(parts.a, 'machine'::text)), machine.name) AS name,
    COALESCE(lower(tjobs_recorded_instance.jil_text(parts.a, 'machine'::text)), machine.name) AS mach_name,
        CASE
            WHEN (parts.member > 0) THEN machine.name
            ELSE ''::text
        END AS parent_name,
    COALESCE(lower(tjobs_recorded_instance.jil_text(parts.a, 'type'::text)),
        CASE
            WHEN ((parts.member = 0) AND (tjobs_recorded_instance.jil_text(machine.attributes, 'machine'::text) IS NOT NULL)) THEN 'v'::text
            ELSE 'r'::text
        END) AS type,
    tjobs_recorded_instance.jil_number(parts.a, 'max_load'::text) AS max_load,
    tjobs_recorded_instance.jil_fraction(parts.a, 'factor'::text) AS factor,
    tjobs_recorded_instance.jil_text(parts.a, 'node_name'::text) AS node_name,
    tjobs_recorded_instance.jil_text(parts.a, 'description'::text) AS description
   FROM tjobs_recorded_instance.machine,
    LATERAL ( SELECT numbered.member,
            jsonb_agg(numbered.pair) AS a
           FROM ( SELECT pairs.pair,
                    count(*) FILTER (WHERE ((pairs.pair ->> 'name'::text) = 'machine'::text)) OVER (ORDER BY pairs.place) AS member
                   FROM jsonb_array_elements(('[{}]'::jsonb || machine.attributes)) WITH ORDINALITY pairs(pair, place)) numbered
          GROUP BY numbered.member) parts;
CREATE VIEW autosys_recorded_instance.machine AS
 SELECT v.name,
    v.mach_name,
    v.parent_name,
    v.type,
    v.max_load,
    v.factor,
    v.node_name,
    v.description
   FROM tjobs_recorded_instance.ujo_machine v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.monitor (
    name text NOT NULL COLLATE pg_catalog."C",
    attributes jsonb NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_monbro AS
 SELECT m.name,
    lower("left"(tjobs_recorded_instance.jil_text(m.a, 'mode'::text), 1)) AS mon_mode,
    tjobs_recorded_instance.jil_flag(m.a, 'sound'::text) AS sound,
    tjobs_recorded_instance.jil_flag(m.a, 'alarm_verif'::text) AS alarm_verif,
    tjobs_recorded_instance.jil_flag(m.a, 'alarm'::text) AS alarm,
    tjobs_recorded_instance.jil_flag(m.a, 'all_events'::text) AS all_events,
    tjobs_recorded_instance.jil_flag(m.a, 'all_status'::text) AS all_status,
    tjobs_recorded_instance.jil_flag(m.a, 'running'::text) AS running,
    tjobs_recorded_instance.jil_flag(m.a, 'success'::text) AS success,
    tjobs_recorded_instance.jil_flag(m.a, 'failure'::text) AS failure,
    tjobs_recorded_instance.jil_flag(m.a, 'terminated'::text) AS terminate,
    tjobs_recorded_instance.jil_flag(m.a, 'starting'::text) AS starting,
    tjobs_recorded_instance.jil_flag(m.a, 'restart'::text) AS restart,
    COALESCE(lower("left"(tjobs_recorded_instance.jil_text(m.a, 'job_filter'::text), 1)), 'a'::text) AS job_filter,
    tjobs_recorded_instance.jil_text(m.a, 'job_name'::text) AS job_name,
    tjobs_recorded_instance.jil_flag(m.a, 'currun'::text, ((tjobs_recorded_instance.jil_text(m.a, 'after_time'::text) IS NULL))::integer) AS currun,
    tjobs_recorded_instance.jil_text(m.a, 'after_time'::text) AS after_time
   FROM ( SELECT monitor.name,
            monitor.attributes AS a
           FROM tjobs_recorded_instance.monitor) m;
CREATE VIEW autosys_recorded_instance.monbro AS
 SELECT v.name,
    v.mon_mode,
    v.sound,
    v.alarm_verif,
    v.alarm,
    v.all_events,
    v.all_status,
    v.running,
    v.success,
    v.failure,
    v.terminate,
    v.starting,
    v.restart,
    v.job_filter,
    v.job_name,
    v.currun,
    v.after_time
   FROM tjobs_recorded_instance.ujo_monbro v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_msg_ack AS
 SELECT ujo_alarm.eoid,
    ujo_alarm.the_user AS who,
    ujo_alarm.alarm_time AS timein,
    ujo_alarm.state_time AS timeack,
    ujo_alarm.response AS comm
   FROM tjobs_recorded_instance.ujo_alarm
  WHERE (ujo_alarm.the_user IS NOT NULL);
CREATE VIEW autosys_recorded_instance.msg_ack AS
 SELECT v.eoid,
    v.who,
    v.timein,
    v.timeack,
    v.comm
   FROM tjobs_recorded_instance.ujo_msg_ack v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_next_oid AS
 SELECT counter.oid,
    counter.field
   FROM tjobs_recorded_instance.instance,
    LATERAL ( VALUES ((instance.last_job_id + 1),'joid'::text), ((instance.last_run + 1),'run_num'::text), ((instance.last_position + 1),'evt_num'::text)) counter(oid, field);
CREATE VIEW autosys_recorded_instance.next_oid AS
 SELECT v.oid,
    v.field
   FROM tjobs_recorded_instance.ujo_next_oid v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_next_run_num AS
 SELECT (instance.last_run + 1) AS run_num
   FROM tjobs_recorded_instance.instance;
CREATE VIEW autosys_recorded_instance.next_run_num AS
 SELECT v.run_num
   FROM tjobs_recorded_instance.ujo_next_run_num v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.job_override (
    job_id bigint NOT NULL,
    number integer NOT NULL,
    attributes jsonb NOT NULL,
    set_by text NOT NULL,
    set_at timestamp with time zone NOT NULL
);
CREATE VIEW tjobs_recorded_instance.ujo_overjob AS
 SELECT o.job_id AS joid,
    o.number AS over_num,
    o.set_by AS owner,
    tjobs_recorded_instance.epoch(o.set_at) AS stamp,
    ( SELECT min(r.run) AS min
           FROM tjobs_recorded_instance.job_run r
          WHERE ((r.job_id = o.job_id) AND (r.override_number = o.number))) AS run_num,
    tjobs_recorded_instance.jil_text(o.a, 'auto_hold'::text) AS auto_hold,
    tjobs_recorded_instance.jil_text(o.a, 'command'::text) AS command,
    tjobs_recorded_instance.jil_text(o.a, 'condition'::text) AS condition,
    tjobs_recorded_instance.jil_text(o.a, 'date_conditions'::text) AS date_conditions,
    tjobs_recorded_instance.jil_text(o.a, 'days_of_week'::text) AS days_of_week,
    tjobs_recorded_instance.jil_text(o.a, 'exclude_calendar'::text) AS exclude_calendar,
    tjobs_recorded_instance.jil_text(o.a, 'machine'::text) AS machine,
    tjobs_recorded_instance.jil_text(o.a, 'max_run_alarm'::text) AS max_run_alarm,
    tjobs_recorded_instance.jil_text(o.a, 'min_run_alarm'::text) AS min_run_alarm,
    tjobs_recorded_instance.jil_text(o.a, 'n_retrys'::text) AS n_retrys,
    tjobs_recorded_instance.jil_text(o.a, 'profile'::text) AS profile,
    tjobs_recorded_instance.jil_text(o.a, 'run_calendar'::text) AS run_calendar,
    tjobs_recorded_instance.jil_text(o.a, 'run_window'::text) AS run_window,
    tjobs_recorded_instance.jil_text(o.a, 'start_mins'::text) AS start_mins,
    tjobs_recorded_instance.jil_text(o.a, 'start_times'::text) AS start_times,
    tjobs_recorded_instance.jil_text(o.a, 'std_err_file'::text) AS std_err_file,
    tjobs_recorded_instance.jil_text(o.a, 'std_in_file'::text) AS std_in_file,
    tjobs_recorded_instance.jil_text(o.a, 'std_out_file'::text) AS std_out_file,
    tjobs_recorded_instance.jil_text(o.a, 'term_run_time'::text) AS term_run_time,
    tjobs_recorded_instance.jil_text(o.a, 'watch_file'::text) AS watch_file,
    tjobs_recorded_instance.jil_text(o.a, 'watch_file_min_size'::text) AS watch_file_min_size,
    tjobs_recorded_instance.jil_text(o.a, 'watch_interval'::text) AS watch_interval
   FROM ( SELECT job_override.job_id,
            job_override.number,
            job_override.attributes,
            job_override.set_by,
            job_override.set_at,
            job_override.attributes AS a
           FROM tjobs_recorded_instance.job_override) o;
CREATE VIEW autosys_recorded_instance.overjob AS
 SELECT v.joid,
    v.over_num,
    v.owner,
    v.stamp,
    v.run_num,
    v.auto_hold,
    v.command,
    v.condition,
    v.date_conditions,
    v.days_of_week,
    v.exclude_calendar,
    v.machine,
    v.max_run_alarm,
    v.min_run_alarm,
    v.n_retrys,
    v.profile,
    v.run_calendar,
    v.run_window,
    v.start_mins,
    v.start_times,
    v.std_err_file,
    v.std_in_file,
    v.std_out_file,
    v.term_run_time,
    v.watch_file,
    v.watch_file_min_size,
    v.watch_interval
   FROM tjobs_recorded_instance.ujo_overjob v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_proc_event AS
 SELECT ujo_event.eoid,
    ujo_event.joid,
    ujo_event.job_name,
    ujo_event.box_name,
    ujo_event.autoserv,
    ujo_event.event,
    ujo_event.status,
    ujo_event.alarm,
    ujo_event.event_time_gmt,
    ujo_event.run_num,
    ujo_event.ntry,
    ujo_event.exit_code,
    ujo_event.machine,
    ujo_event.text,
    ujo_event.que_status,
    ujo_event.stamp,
    ujo_event.evt_num
   FROM tjobs_recorded_instance.ujo_event
  WHERE (ujo_event.que_status <> 0);
CREATE VIEW autosys_recorded_instance.proc_event AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_proc_event v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_proc_eventvu AS
 SELECT ujo_eventvu.eoid,
    ujo_eventvu.joid,
    ujo_eventvu.job_name,
    ujo_eventvu.box_name,
    ujo_eventvu.autoserv,
    ujo_eventvu.event,
    ujo_eventvu.eventtxt,
    ujo_eventvu.status,
    ujo_eventvu.statustxt,
    ujo_eventvu.alarm,
    ujo_eventvu.alarmtxt,
    ujo_eventvu.event_time_gmt,
    ujo_eventvu.run_num,
    ujo_eventvu.ntry,
    ujo_eventvu.exit_code,
    ujo_eventvu.machine,
    ujo_eventvu.text,
    ujo_eventvu.que_status,
    ujo_eventvu.stamp,
    ujo_eventvu.evt_num
   FROM tjobs_recorded_instance.ujo_eventvu
  WHERE (ujo_eventvu.que_status <> 0);
CREATE VIEW autosys_recorded_instance.proc_eventvu AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.eventtxt,
    v.status,
    v.statustxt,
    v.alarm,
    v.alarmtxt,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_proc_eventvu v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_restart AS
 SELECT ujo_jobst.joid,
    ujo_jobst.job_name,
    ujo_jobst.run_num,
    ujo_jobst.ntry,
    ujo_jobst.status_time
   FROM tjobs_recorded_instance.ujo_jobst
  WHERE (ujo_jobst.status = 10);
CREATE VIEW autosys_recorded_instance.restart AS
 SELECT v.joid,
    v.job_name,
    v.run_num,
    v.ntry,
    v.status_time
   FROM tjobs_recorded_instance.ujo_restart v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.zone_entry (
    name text NOT NULL COLLATE pg_catalog."C",
    zone text NOT NULL,
    kind text DEFAULT 'Alias'::text NOT NULL,
    spelling text
);
CREATE VIEW tjobs_recorded_instance.ujo_timezones AS
 SELECT COALESCE(zone_entry.spelling, zone_entry.name) AS name,
    "left"(zone_entry.kind, 1) AS type,
    zone_entry.zone
   FROM tjobs_recorded_instance.zone_entry;
CREATE VIEW autosys_recorded_instance.timezones AS
 SELECT v.name,
    v.type,
    v.zone
   FROM tjobs_recorded_instance.ujo_timezones v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_alamode AS
 SELECT v.type,
    v.int_val,
    v.str_val
   FROM tjobs_recorded_instance.ujo_alamode v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_alarm AS
 SELECT v.eoid,
    v.alarm,
    v.alarm_time,
    v.job_name,
    v.joid,
    v.evt_num,
    v.state,
    v.the_user,
    v.state_time,
    v.event_comment,
    v.response
   FROM tjobs_recorded_instance.ujo_alarm v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_audit_info AS
 SELECT v.audit_info_num,
    v.entity,
    v."time",
    v.type
   FROM tjobs_recorded_instance.ujo_audit_info v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_audit_msg AS
 SELECT v.audit_info_num,
    v.seq_no,
    v.attribute,
    v.value,
    v.is_edit
   FROM tjobs_recorded_instance.ujo_audit_msg v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_avg_job_runs AS
 SELECT v.joid,
    v.avg_runtime,
    v.num_runs
   FROM tjobs_recorded_instance.ujo_avg_job_runs v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_calendar AS
 SELECT v.name,
    v.day
   FROM tjobs_recorded_instance.ujo_calendar v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_event AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_event v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_event0 AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_event0 v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_event2 AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_event2 v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_eventvu AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.eventtxt,
    v.status,
    v.statustxt,
    v.alarm,
    v.alarmtxt,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_eventvu v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_ext_job AS
 SELECT v.job_name,
    v.autoserv,
    v.status,
    v.status_time,
    v.last_end,
    v.exit_code
   FROM tjobs_recorded_instance.ujo_ext_job v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_glob AS
 SELECT v.glo_name,
    v.value,
    v.value_set_time
   FROM tjobs_recorded_instance.ujo_glob v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_intcodes AS
 SELECT v.fld,
    v.code,
    v.text
   FROM tjobs_recorded_instance.ujo_intcodes v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_job AS
 SELECT v.joid,
    v.job_name,
    v.job_type,
    v.box_joid,
    v.box_name,
    v.owner,
    v.permission,
    v.machine,
    v.mach_name,
    v.command,
    v.condition,
    v.box_success,
    v.box_failure,
    v.date_conditions,
    v.days_of_week,
    v.run_calendar,
    v.exclude_calendar,
    v.start_times,
    v.start_mins,
    v.run_window,
    v.timezone,
    v.description,
    v.n_retrys,
    v.term_run_time,
    v.box_terminator,
    v.job_terminator,
    v.std_in_file,
    v.std_out_file,
    v.std_err_file,
    v.watch_file,
    v.watch_file_min_size,
    v.watch_interval,
    v.min_run_alarm,
    v.max_run_alarm,
    v.alarm_if_fail,
    v.chk_files,
    v.profile,
    v.heartbeat_interval,
    v.job_load,
    v.priority,
    v.auto_delete,
    v.auto_hold,
    v.max_exit_success,
    v.as_group,
    v.as_applic,
    v.job_ver,
    v.is_currver,
    v.is_active
   FROM tjobs_recorded_instance.ujo_job v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_job2 AS
 SELECT v.joid,
    v.timezone,
    v.as_group,
    v.as_applic,
    v.must_start_times,
    v.must_complete_times,
    v.success_codes,
    v.fail_codes,
    v.resources,
    v.attributes
   FROM tjobs_recorded_instance.ujo_job2 v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_job_cond AS
 SELECT v.joid,
    v.cond_mode,
    v.indx,
    v.type,
    v.cond_job_name,
    v.cond_job_autoserv,
    v.operator,
    v.value,
    v.test_glovalue,
    v.lookback_secs,
    v.job_ver
   FROM tjobs_recorded_instance.ujo_job_cond v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_job_delete AS
 SELECT v.joid,
    v.job_name,
    v.stamp,
    v.owner
   FROM tjobs_recorded_instance.ujo_job_delete v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_job_runs AS
 SELECT v.joid,
    v.run_num,
    v.ntry,
    v.startime,
    v.endtime,
    v.runtime,
    v.status,
    v.exit_code,
    v.run_machine,
    v.over_num,
    v.try_id
   FROM tjobs_recorded_instance.ujo_job_runs v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_job_status AS
 SELECT v.joid,
    v.status,
    v.status_time,
    v.run_num,
    v.ntry,
    v.last_start,
    v.last_end,
    v.next_start,
    v.exit_code,
    v.run_machine,
    v.pid,
    v.over_num
   FROM tjobs_recorded_instance.ujo_job_status v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_jobst AS
 SELECT v.joid,
    v.job_name,
    v.job_type,
    v.box_joid,
    v.box_name,
    v.owner,
    v.permission,
    v.machine,
    v.mach_name,
    v.command,
    v.condition,
    v.box_success,
    v.box_failure,
    v.date_conditions,
    v.days_of_week,
    v.run_calendar,
    v.exclude_calendar,
    v.start_times,
    v.start_mins,
    v.run_window,
    v.timezone,
    v.description,
    v.n_retrys,
    v.term_run_time,
    v.box_terminator,
    v.job_terminator,
    v.std_in_file,
    v.std_out_file,
    v.std_err_file,
    v.watch_file,
    v.watch_file_min_size,
    v.watch_interval,
    v.min_run_alarm,
    v.max_run_alarm,
    v.alarm_if_fail,
    v.chk_files,
    v.profile,
    v.heartbeat_interval,
    v.job_load,
    v.priority,
    v.auto_delete,
    v.auto_hold,
    v.max_exit_success,
    v.as_group,
    v.as_applic,
    v.job_ver,
    v.is_currver,
    v.is_active,
    v.status,
    v.status_time,
    v.run_num,
    v.ntry,
    v.last_start,
    v.last_end,
    v.next_start,
    v.exit_code,
    v.run_machine,
    v.pid,
    v.over_num
   FROM tjobs_recorded_instance.ujo_jobst v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_last_eoid_counter AS
 SELECT v.counter
   FROM tjobs_recorded_instance.ujo_last_eoid_counter v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_machine AS
 SELECT v.name,
    v.mach_name,
    v.parent_name,
    v.type,
    v.max_load,
    v.factor,
    v.node_name,
    v.description
   FROM tjobs_recorded_instance.ujo_machine v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_monbro AS
 SELECT v.name,
    v.mon_mode,
    v.sound,
    v.alarm_verif,
    v.alarm,
    v.all_events,
    v.all_status,
    v.running,
    v.success,
    v.failure,
    v.terminate,
    v.starting,
    v.restart,
    v.job_filter,
    v.job_name,
    v.currun,
    v.after_time
   FROM tjobs_recorded_instance.ujo_monbro v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_msg_ack AS
 SELECT v.eoid,
    v.who,
    v.timein,
    v.timeack,
    v.comm
   FROM tjobs_recorded_instance.ujo_msg_ack v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_next_oid AS
 SELECT v.oid,
    v.field
   FROM tjobs_recorded_instance.ujo_next_oid v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_next_run_num AS
 SELECT v.run_num
   FROM tjobs_recorded_instance.ujo_next_run_num v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_overjob AS
 SELECT v.joid,
    v.over_num,
    v.owner,
    v.stamp,
    v.run_num,
    v.auto_hold,
    v.command,
    v.condition,
    v.date_conditions,
    v.days_of_week,
    v.exclude_calendar,
    v.machine,
    v.max_run_alarm,
    v.min_run_alarm,
    v.n_retrys,
    v.profile,
    v.run_calendar,
    v.run_window,
    v.start_mins,
    v.start_times,
    v.std_err_file,
    v.std_in_file,
    v.std_out_file,
    v.term_run_time,
    v.watch_file,
    v.watch_file_min_size,
    v.watch_interval
   FROM tjobs_recorded_instance.ujo_overjob v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_proc_event AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.status,
    v.alarm,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_proc_event v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_proc_eventvu AS
 SELECT v.eoid,
    v.joid,
    v.job_name,
    v.box_name,
    v.autoserv,
    v.event,
    v.eventtxt,
    v.status,
    v.statustxt,
    v.alarm,
    v.alarmtxt,
    v.event_time_gmt,
    v.run_num,
    v.ntry,
    v.exit_code,
    v.machine,
    v.text,
    v.que_status,
    v.stamp,
    v.evt_num
   FROM tjobs_recorded_instance.ujo_proc_eventvu v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_restart AS
 SELECT v.joid,
    v.job_name,
    v.run_num,
    v.ntry,
    v.status_time
   FROM tjobs_recorded_instance.ujo_restart v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.ujo_timezones AS
 SELECT v.name,
    v.type,
    v.zone
   FROM tjobs_recorded_instance.ujo_timezones v,
    ( SELECT) read_only;
CREATE VIEW tjobs_recorded_instance.ujo_wait_que AS
 SELECT ujo_jobst.joid,
    ujo_jobst.job_name,
    ujo_jobst.machine,
    ujo_jobst.job_load,
    ujo_jobst.priority,
    ujo_jobst.status_time
   FROM tjobs_recorded_instance.ujo_jobst
  WHERE (ujo_jobst.status = 12);
CREATE VIEW autosys_recorded_instance.ujo_wait_que AS
 SELECT v.joid,
    v.job_name,
    v.machine,
    v.job_load,
    v.priority,
    v.status_time
   FROM tjobs_recorded_instance.ujo_wait_que v,
    ( SELECT) read_only;
CREATE VIEW autosys_recorded_instance.wait_que AS
 SELECT v.joid,
    v.job_name,
    v.machine,
    v.job_load,
    v.priority,
    v.status_time
   FROM tjobs_recorded_instance.ujo_wait_que v,
    ( SELECT) read_only;
CREATE TABLE tjobs_recorded_instance.access (
    kind text NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    who text NOT NULL COLLATE pg_catalog."C",
    is_made_here boolean DEFAULT false NOT NULL
);
CREATE TABLE tjobs_recorded_instance.agent_pin (
    machine text NOT NULL COLLATE pg_catalog."C",
    store text NOT NULL
);
CREATE TABLE tjobs_recorded_instance.alarm_webhook (
    only_row boolean DEFAULT true NOT NULL,
    "position" bigint NOT NULL,
    CONSTRAINT alarm_webhook_only_row_check CHECK (only_row)
);
ALTER TABLE tjobs_recorded_instance.audit ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tjobs_recorded_instance.audit_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE UNLOGGED TABLE tjobs_recorded_instance.command_output (
    key text NOT NULL COLLATE pg_catalog."C",
    page integer NOT NULL,
    bytes bytea NOT NULL,
    kept_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE tjobs_recorded_instance.console_credential (
    hash bytea NOT NULL,
    kind text NOT NULL,
    name text COLLATE pg_catalog."C",
    who text NOT NULL COLLATE pg_catalog."C",
    door text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    used_at timestamp with time zone
);
CREATE TABLE tjobs_recorded_instance.console_key (
    id bigint NOT NULL,
    xml text NOT NULL
);
ALTER TABLE tjobs_recorded_instance.console_key ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tjobs_recorded_instance.console_key_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tjobs_recorded_instance.cycle (
    name text NOT NULL COLLATE pg_catalog."C",
    definition text NOT NULL
);
CREATE TABLE tjobs_recorded_instance.external_instance (
    name text NOT NULL COLLATE pg_catalog."C",
    attributes jsonb NOT NULL
);
CREATE TABLE tjobs_recorded_instance.followed_instance (
    name text NOT NULL COLLATE pg_catalog."C",
    "position" bigint,
    unavailable boolean NOT NULL
);
CREATE TABLE tjobs_recorded_instance.lane (
    name text NOT NULL COLLATE pg_catalog."C",
    wake_at timestamp with time zone,
    last_step uuid,
    timer_at timestamp with time zone
);
CREATE TABLE tjobs_recorded_instance.machine_state (
    name text NOT NULL COLLATE pg_catalog."C",
    state jsonb NOT NULL
);
CREATE TABLE tjobs_recorded_instance.migration (
    schemaversionsid integer NOT NULL,
    scriptname character varying(255) NOT NULL,
    applied timestamp without time zone NOT NULL
);
CREATE SEQUENCE tjobs_recorded_instance.migration_schemaversionsid_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE tjobs_recorded_instance.migration_schemaversionsid_seq OWNED BY tjobs_recorded_instance.migration.schemaversionsid;
CREATE TABLE tjobs_recorded_instance.signing_key (
    id bigint NOT NULL,
    public_key text NOT NULL,
    private_key text NOT NULL
);
CREATE VIEW tjobs_recorded_instance.public_keys AS
 SELECT COALESCE(array_agg(signing_key.public_key ORDER BY signing_key.id), '{}'::text[]) AS keys
   FROM tjobs_recorded_instance.signing_key;
CREATE TABLE tjobs_recorded_instance.request (
    id bigint NOT NULL,
    login text NOT NULL,
    asked_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    body text NOT NULL,
    answer text
);
ALTER TABLE tjobs_recorded_instance.request ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tjobs_recorded_instance.request_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tjobs_recorded_instance.resource (
    name text NOT NULL COLLATE pg_catalog."C",
    attributes jsonb NOT NULL,
    used integer NOT NULL
);
ALTER TABLE tjobs_recorded_instance.sent_event ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tjobs_recorded_instance.sent_event_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tjobs_recorded_instance.work_order (
    id bigint NOT NULL,
    lane text NOT NULL COLLATE pg_catalog."C",
    is_start boolean NOT NULL,
    try_id text COLLATE pg_catalog."C",
    payload jsonb NOT NULL,
    taken_by text,
    shared boolean DEFAULT false NOT NULL,
    distrusted boolean DEFAULT false NOT NULL,
    taken_at timestamp with time zone
);
ALTER TABLE tjobs_recorded_instance.work_order ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tjobs_recorded_instance.work_order_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
ALTER TABLE ONLY tjobs_recorded_instance.migration ALTER COLUMN schemaversionsid SET DEFAULT nextval('tjobs_recorded_instance.migration_schemaversionsid_seq'::regclass);
COPY tjobs_recorded_instance.access (kind, name, who, is_made_here) FROM stdin;
\.
COPY tjobs_recorded_instance.agent_pin (machine, store) FROM stdin;
\.
COPY tjobs_recorded_instance.alarm_response ("position", state, by_user, at, response) FROM stdin;
\.
COPY tjobs_recorded_instance.alarm_webhook (only_row, "position") FROM stdin;
\.
COPY tjobs_recorded_instance.audit (id, at, entity, type, job_name, lines) FROM stdin;
1	2026-12-21 08:51:48.734553+00	ann@desk	T	\N	[{"name": "level", "value": "1", "is_edit": false}, {"name": "was", "value": "0", "is_edit": false}]
2	2026-12-21 08:51:52.871789+00	ann@desk	C	\N	[{"name": "save_calendar", "value": "far", "is_edit": false}]
3	2026-12-21 08:51:52.871789+00	ann@desk	C	\N	[{"name": "save_calendar", "value": "month_end", "is_edit": false}]
4	2026-12-21 08:51:56.681602+00	ann@desk	M	\N	[{"name": "insert_machine", "value": "localhost", "is_edit": false}]
5	2026-12-21 08:51:56.681602+00	ann@desk	M	\N	[{"name": "insert_machine", "value": "faraway", "is_edit": false}]
6	2026-12-21 08:51:56.681602+00	ann@desk	M	\N	[{"name": "insert_machine", "value": "pool", "is_edit": false}]
7	2026-12-21 08:51:56.681602+00	ann@desk	M	\N	[{"name": "insert_resource", "value": "licences", "is_edit": false}]
8	2026-12-21 08:51:56.681602+00	ann@desk	M	\N	[{"name": "insert_resource", "value": "tokens", "is_edit": false}]
9	2026-12-21 08:51:56.681602+00	ann@desk	M	\N	[{"name": "insert_xinst", "value": "PRD", "is_edit": false}]
10	2026-12-21 08:51:56.681602+00	ann@desk	B	\N	[{"name": "insert_monbro", "value": "failures", "is_edit": false}]
11	2026-12-21 08:51:56.681602+00	ann@desk	J	nightly	[{"name": "insert_job", "value": "nightly", "is_edit": false}]
12	2026-12-21 08:51:56.681602+00	ann@desk	J	nightly_load	[{"name": "insert_job", "value": "nightly_load", "is_edit": false}]
13	2026-12-21 08:51:56.681602+00	ann@desk	J	nightly_inner	[{"name": "insert_job", "value": "nightly_inner", "is_edit": false}]
14	2026-12-21 08:51:56.681602+00	ann@desk	J	nightly_inner_with_a_name_that_is_long	[{"name": "insert_job", "value": "nightly_inner_with_a_name_that_is_long", "is_edit": false}]
15	2026-12-21 08:51:56.681602+00	ann@desk	J	broken	[{"name": "insert_job", "value": "broken", "is_edit": false}]
16	2026-12-21 08:51:56.681602+00	ann@desk	J	twice	[{"name": "insert_job", "value": "twice", "is_edit": false}]
17	2026-12-21 08:51:56.681602+00	ann@desk	J	after	[{"name": "insert_job", "value": "after", "is_edit": false}]
18	2026-12-21 08:51:56.681602+00	ann@desk	J	dated	[{"name": "insert_job", "value": "dated", "is_edit": false}]
19	2026-12-21 08:51:56.681602+00	ann@desk	J	held	[{"name": "insert_job", "value": "held", "is_edit": false}]
20	2026-12-21 08:51:56.681602+00	ann@desk	J	iced	[{"name": "insert_job", "value": "iced", "is_edit": false}]
21	2026-12-21 08:51:56.681602+00	ann@desk	J	skipped	[{"name": "insert_job", "value": "skipped", "is_edit": false}]
22	2026-12-21 08:51:56.681602+00	ann@desk	J	hog	[{"name": "insert_job", "value": "hog", "is_edit": false}]
23	2026-12-21 08:51:56.681602+00	ann@desk	J	waits_for_load	[{"name": "insert_job", "value": "waits_for_load", "is_edit": false}]
24	2026-12-21 08:51:56.681602+00	ann@desk	J	waits_for_licences	[{"name": "insert_job", "value": "waits_for_licences", "is_edit": false}]
25	2026-12-21 08:51:56.681602+00	ann@desk	J	watcher	[{"name": "insert_job", "value": "watcher", "is_edit": false}]
26	2026-12-21 08:52:03.224526+00	ann@desk	S	\N	[{"name": "event", "value": "SET_GLOBAL", "is_edit": false}, {"name": "global", "value": "Open=yes", "is_edit": false}]
27	2026-12-21 08:52:05.918894+00	ann@desk	S	\N	[{"name": "event", "value": "SET_GLOBAL", "is_edit": false}, {"name": "global", "value": "Folder=/data/two words", "is_edit": false}]
28	2026-12-21 08:52:07.868029+00	ann@desk	S	nightly	[{"name": "event", "value": "STARTJOB", "is_edit": false}, {"name": "job_name", "value": "nightly", "is_edit": false}]
29	2026-12-21 08:52:12.915861+00	ann@desk	S	broken	[{"name": "event", "value": "STARTJOB", "is_edit": false}, {"name": "job_name", "value": "broken", "is_edit": false}, {"name": "comment", "value": "by hand", "is_edit": false}]
30	2026-12-21 08:52:17.283181+00	ann@desk	O	twice	[{"name": "override_job", "value": "twice", "is_edit": false}, {"name": "command", "value": "exit 1", "is_edit": false}]
31	2026-12-21 08:52:20.747536+00	ann@desk	S	twice	[{"name": "event", "value": "STARTJOB", "is_edit": false}, {"name": "job_name", "value": "twice", "is_edit": false}]
32	2026-12-21 08:52:24.295488+00	ann@desk	S	twice	[{"name": "event", "value": "STARTJOB", "is_edit": false}, {"name": "job_name", "value": "twice", "is_edit": false}]
33	2026-12-21 08:52:27.634637+00	ann@desk	O	twice	[{"name": "override_job", "value": "twice", "is_edit": false}, {"name": "condition", "value": "success(held)", "is_edit": false}]
34	2026-12-21 08:52:30.703835+00	ann@desk	S	held	[{"name": "event", "value": "JOB_ON_HOLD", "is_edit": false}, {"name": "job_name", "value": "held", "is_edit": false}]
35	2026-12-21 08:52:31.991835+00	ann@desk	S	iced	[{"name": "event", "value": "JOB_ON_ICE", "is_edit": false}, {"name": "job_name", "value": "iced", "is_edit": false}]
36	2026-12-21 08:52:33.35983+00	ann@desk	S	skipped	[{"name": "event", "value": "JOB_ON_NOEXEC", "is_edit": false}, {"name": "job_name", "value": "skipped", "is_edit": false}]
37	2026-12-21 08:52:35.595701+00	ann@desk	S	held	[{"name": "event", "value": "JOB_OFF_HOLD", "is_edit": false}, {"name": "job_name", "value": "held", "is_edit": false}, {"name": "time", "value": "2090-12-25T01:00:00Z", "is_edit": false}]
38	2026-12-21 08:52:36.978035+00	ann@desk	S	hog	[{"name": "event", "value": "STARTJOB", "is_edit": false}, {"name": "job_name", "value": "hog", "is_edit": false}]
39	2026-12-21 08:52:41.733776+00	ann@desk	S	waits_for_load	[{"name": "event", "value": "STARTJOB", "is_edit": false}, {"name": "job_name", "value": "waits_for_load", "is_edit": false}]
40	2026-12-21 08:52:45.895855+00	ann@desk	S	waits_for_licences	[{"name": "event", "value": "STARTJOB", "is_edit": false}, {"name": "job_name", "value": "waits_for_licences", "is_edit": false}]
\.
COPY tjobs_recorded_instance.calendar (name, definition) FROM stdin;
far	calendar: far\n01/02/2090 00:00\n02/03/2090 00:00\n\n
month_end	extended_calendar: month_end\nworkday: mo,tu,we,th,fr\nnon_workday:\nholiday:\nholcal:\ncyccal:\nadjust: 0\ncondition: EOMWORK\n\n
\.
COPY tjobs_recorded_instance.code (field, number, word) FROM stdin;
alarm	0	
alarm	501	FORKFAIL
alarm	502	MINRUNALARM
alarm	503	JOBFAILURE
alarm	505	MAX_RETRYS
alarm	506	STARTJOBFAIL
alarm	507	EVENT_HDLR_ERROR
alarm	508	EVENT_QUE_ERROR
alarm	509	JOBNOT_ONICEHOLD
alarm	510	MAXRUNALARM
alarm	512	RESOURCE
alarm	513	MISSING_HEARTBEAT
alarm	514	CHASE
alarm	516	DATABASE_COMM
alarm	518	VERSION_MISMATCH
alarm	519	DB_ROLLOVER
alarm	520	EP_ROLLOVER
alarm	521	EP_SHUTDOWN
alarm	522	EP_HIGH_AVAIL
alarm	523	DB_PROBLEM
alarm	524	DUPLICATE_EVENT
alarm	525	INSTANCE_UNAVAILABLE
alarm	526	AUTO_PING
alarm	529	EXTERN_DEPS_ERROR
alarm	530	MULTIPLE_EP_SHUTDOWN
alarm	532	MACHINE_UNAVAILABLE
alarm	537	MUST_START_ALARM
alarm	538	MUST_COMPLETE_ALARM
event	101	CHANGE_STATUS
event	105	KILLJOB
event	106	ALARM
event	107	STARTJOB
event	108	FORCE_STARTJOB
event	109	STOP_DEMON
event	110	JOB_ON_ICE
event	111	JOB_OFF_ICE
event	112	JOB_ON_HOLD
event	113	JOB_OFF_HOLD
event	117	COMMENT
event	119	DELETEJOB
event	120	CHANGE_PRIORITY
event	125	SET_GLOBAL
event	126	SEND_SIGNAL
event	127	EXTERNAL_DEPENDENCY
event	137	RELEASE_RESOURCE
event	145	JOB_ON_NOEXEC
event	146	JOB_OFF_NOEXEC
status	0	
status	1	RUNNING
status	3	STARTING
status	4	SUCCESS
status	5	FAILURE
status	6	TERMINATED
status	7	ON_ICE
status	8	INACTIVE
status	9	ACTIVATED
status	10	RESTART
status	11	ON_HOLD
status	12	QUE_WAIT
status	14	PEND_MACH
status	15	RESWAIT
status	16	ON_NOEXEC
que_status	0	unprocessed
que_status	1	processing
que_status	2	processed
que_status	3	processed w/errors
que_status	4	unsent event
alarm_state	43	open
alarm_state	44	acknowledged
alarm_state	45	closed
\.
COPY tjobs_recorded_instance.command_output (key, page, bytes, kept_at) FROM stdin;
\.
COPY tjobs_recorded_instance.console_credential (hash, kind, name, who, door, created_at, expires_at, used_at) FROM stdin;
\\xb0e55cd44b7463def0fa49b327576076563e33ca1954e91b98f80a409320c5e0	Link	\N	ann@desk	Administrator	2026-12-21 08:51:45.214493+00	2026-12-21 09:06:45.214493+00	\N
\.
COPY tjobs_recorded_instance.console_key (id, xml) FROM stdin;
\.
COPY tjobs_recorded_instance.cycle (name, definition) FROM stdin;
\.
COPY tjobs_recorded_instance.event ("position", at, processed_at, kind, job_id, job_name, run, try, status, alarm, exit_code, machine, text, sent_id, passing) FROM stdin;
1	2026-12-21 08:52:00.17175+00	2026-12-21 08:52:00.17175+00	106	\N	\N	0	0	\N	525	\N	\N	The instance PRD cannot be reached: the database at 127.0.0.1:25279/postgres holds no instance PRD; 'tjobs up' or 'tjobs scheduler' creates it	\N	f
2	2026-12-21 08:52:03.220602+00	2026-12-21 08:52:04.326483+00	125	\N	\N	0	0	\N	\N	\N	\N	Open=yes	1	f
3	2026-12-21 08:52:05.90242+00	2026-12-21 08:52:05.985045+00	125	\N	\N	0	0	\N	\N	\N	\N	Folder=/data/two words	2	f
4	2026-12-21 08:52:07.866305+00	2026-12-21 08:52:07.914662+00	107	1	nightly	1	0	\N	\N	\N	\N	\N	3	f
5	2026-12-21 08:52:07.914662+00	2026-12-21 08:52:07.914662+00	101	1	nightly	1	1	1	\N	\N	\N	\N	\N	f
6	2026-12-21 08:52:07.914662+00	2026-12-21 08:52:07.914662+00	101	2	nightly_load	0	0	9	\N	\N	\N	\N	\N	f
7	2026-12-21 08:52:07.914662+00	2026-12-21 08:52:07.914662+00	101	3	nightly_inner	0	0	9	\N	\N	\N	\N	\N	f
8	2026-12-21 08:52:07.914662+00	2026-12-21 08:52:07.914662+00	101	4	nightly_inner_with_a_name_that_is_long	0	0	9	\N	\N	\N	\N	\N	f
9	2026-12-21 08:52:07.914662+00	2026-12-21 08:52:07.914662+00	101	2	nightly_load	1	1	3	\N	\N	localhost	\N	\N	f
10	2026-12-21 08:52:09.44916+00	2026-12-21 08:52:09.647838+00	101	2	nightly_load	1	1	1	\N	\N	localhost	\N	\N	f
11	2026-12-21 08:52:09.588412+00	2026-12-21 08:52:09.647838+00	101	2	nightly_load	1	1	4	\N	0	localhost	\N	\N	f
12	2026-12-21 08:52:09.647838+00	2026-12-21 08:52:09.647838+00	101	3	nightly_inner	1	1	1	\N	\N	\N	\N	\N	f
13	2026-12-21 08:52:09.647838+00	2026-12-21 08:52:09.647838+00	101	4	nightly_inner_with_a_name_that_is_long	1	1	3	\N	\N	localhost	\N	\N	f
14	2026-12-21 08:52:09.698813+00	2026-12-21 08:52:09.807431+00	101	4	nightly_inner_with_a_name_that_is_long	1	1	1	\N	\N	localhost	\N	\N	f
15	2026-12-21 08:52:09.796412+00	2026-12-21 08:52:09.807431+00	101	4	nightly_inner_with_a_name_that_is_long	1	1	4	\N	0	localhost	\N	\N	f
16	2026-12-21 08:52:09.796412+00	2026-12-21 08:52:09.807431+00	101	3	nightly_inner	1	1	4	\N	0	\N	\N	\N	f
17	2026-12-21 08:52:09.796412+00	2026-12-21 08:52:09.807431+00	101	1	nightly	1	1	4	\N	0	\N	\N	\N	f
18	2026-12-21 08:52:12.914367+00	2026-12-21 08:52:13.018415+00	107	5	broken	2	0	\N	\N	\N	\N	by hand	4	f
19	2026-12-21 08:52:13.018415+00	2026-12-21 08:52:13.018415+00	101	5	broken	2	1	3	\N	\N	localhost	\N	\N	f
20	2026-12-21 08:52:13.075286+00	2026-12-21 08:52:13.196638+00	101	5	broken	2	1	1	\N	\N	localhost	\N	\N	f
21	2026-12-21 08:52:13.176412+00	2026-12-21 08:52:13.196638+00	101	5	broken	2	1	5	\N	3	localhost	\N	\N	f
22	2026-12-21 08:52:13.196638+00	2026-12-21 08:52:13.196638+00	106	5	broken	2	1	\N	503	\N	localhost	\N	\N	f
23	2026-12-21 08:52:20.745272+00	2026-12-21 08:52:20.857906+00	107	6	twice	3	0	\N	\N	\N	\N	\N	5	f
24	2026-12-21 08:52:20.857906+00	2026-12-21 08:52:20.857906+00	117	6	twice	3	0	\N	\N	\N	\N	Using override #1.	\N	f
25	2026-12-21 08:52:20.857906+00	2026-12-21 08:52:20.857906+00	101	6	twice	3	1	3	\N	\N	localhost	\N	\N	f
26	2026-12-21 08:52:20.929148+00	2026-12-21 08:52:21.024667+00	101	6	twice	3	1	1	\N	\N	localhost	\N	\N	f
27	2026-12-21 08:52:21.012412+00	2026-12-21 08:52:21.024667+00	101	6	twice	3	1	5	\N	1	localhost	\N	\N	f
28	2026-12-21 08:52:24.29385+00	2026-12-21 08:52:24.621954+00	107	6	twice	4	0	\N	\N	\N	\N	\N	6	f
29	2026-12-21 08:52:24.621954+00	2026-12-21 08:52:24.621954+00	101	6	twice	4	1	3	\N	\N	localhost	\N	\N	f
30	2026-12-21 08:52:24.640107+00	2026-12-21 08:52:24.743045+00	101	6	twice	4	1	1	\N	\N	localhost	\N	\N	f
31	2026-12-21 08:52:24.712412+00	2026-12-21 08:52:24.743045+00	101	6	twice	4	1	4	\N	0	localhost	\N	\N	f
32	2026-12-21 08:52:30.70225+00	2026-12-21 08:52:30.767142+00	112	9	held	0	0	\N	\N	\N	\N	\N	7	f
33	2026-12-21 08:52:30.767142+00	2026-12-21 08:52:30.767142+00	101	9	held	0	0	11	\N	\N	\N	\N	\N	f
34	2026-12-21 08:52:31.990231+00	2026-12-21 08:52:32.04754+00	110	10	iced	0	0	\N	\N	\N	\N	\N	8	f
35	2026-12-21 08:52:32.04754+00	2026-12-21 08:52:32.04754+00	101	10	iced	0	0	7	\N	\N	\N	\N	\N	f
36	2026-12-21 08:52:33.358225+00	2026-12-21 08:52:33.416866+00	145	11	skipped	0	0	\N	\N	\N	\N	\N	9	f
37	2026-12-21 08:52:33.416866+00	2026-12-21 08:52:33.416866+00	101	11	skipped	0	0	16	\N	\N	\N	\N	\N	t
38	2026-12-21 08:52:36.976464+00	2026-12-21 08:52:37.0357+00	107	12	hog	5	0	\N	\N	\N	\N	\N	11	f
39	2026-12-21 08:52:37.0357+00	2026-12-21 08:52:37.0357+00	101	12	hog	5	1	3	\N	\N	localhost	\N	\N	f
40	2026-12-21 08:52:37.115658+00	2026-12-21 08:52:37.441915+00	101	12	hog	5	1	1	\N	\N	localhost	\N	\N	f
41	2026-12-21 08:52:41.732221+00	2026-12-21 08:52:41.773089+00	107	13	waits_for_load	6	0	\N	\N	\N	\N	\N	12	f
42	2026-12-21 08:52:41.773089+00	2026-12-21 08:52:41.773089+00	101	13	waits_for_load	6	1	12	\N	\N	\N	It waits for 5 load units on localhost.	\N	f
43	2026-12-21 08:52:45.893744+00	2026-12-21 08:52:45.961559+00	107	14	waits_for_licences	7	0	\N	\N	\N	\N	\N	13	f
44	2026-12-21 08:52:45.961559+00	2026-12-21 08:52:45.961559+00	101	14	waits_for_licences	7	1	15	\N	\N	\N	It waits for the resource licences.	\N	f
\.
COPY tjobs_recorded_instance.external_instance (name, attributes) FROM stdin;
PRD	[{"name": "xtype", "value": "a"}, {"name": "xmachine", "value": "prd.example"}, {"name": "xport", "value": "9000"}]
\.
COPY tjobs_recorded_instance.external_job (name, facts) FROM stdin;
\.
COPY tjobs_recorded_instance.followed_instance (name, "position", unavailable) FROM stdin;
PRD	\N	t
\.
COPY tjobs_recorded_instance.global_value (name, value, set_at) FROM stdin;
Open	yes	2026-12-21 08:52:04.326483+00
Folder	/data/two words	2026-12-21 08:52:05.985045+00
\.
COPY tjobs_recorded_instance.instance (only_row, settings, revision, catalog_revision, last_position, last_job_id, last_run, last_turn, tracking) FROM stdin;
t	{"rehearse": false, "time_zone": "America/Denver", "local_only": false, "ignore_clock": false, "kill_signals": [2, 9], "restart_factor": 5, "global_auto_hold": false, "max_restart_trys": 10, "max_restart_wait": 300, "restart_constant": 10, "allow_second_copy": false, "agent_patience_seconds": 10}	25	5	44	15	7	23	1
\.
COPY tjobs_recorded_instance.job (id, name, box_name, attributes, subjects, saved_at) FROM stdin;
1	nightly	\N	[{"name": "job_type", "value": "BOX"}, {"name": "owner", "value": "ann@desk"}, {"name": "description", "value": "The night's work"}, {"name": "group", "value": "books"}, {"name": "application", "value": "ledger"}]	{}	2026-12-21 08:51:56.681602+00
2	nightly_load	nightly	[{"name": "job_type", "value": "CMD"}, {"name": "box_name", "value": "nightly"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "group", "value": "books"}]	{}	2026-12-21 08:51:56.681602+00
3	nightly_inner	nightly	[{"name": "job_type", "value": "BOX"}, {"name": "box_name", "value": "nightly"}, {"name": "owner", "value": "ann@desk"}, {"name": "condition", "value": "success(nightly_load)"}]	{nightly_load}	2026-12-21 08:51:56.681602+00
4	nightly_inner_with_a_name_that_is_long	nightly_inner	[{"name": "job_type", "value": "CMD"}, {"name": "box_name", "value": "nightly_inner"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "timezone", "value": "Asia/Tokyo"}]	{}	2026-12-21 08:51:56.681602+00
5	broken	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "exit 3"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "permission", "value": "gx,wx"}, {"name": "application", "value": "ledger"}]	{}	2026-12-21 08:51:56.681602+00
7	after	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "condition", "value": "SUCCESS(nightly) AND (exitcode(broken) > 4 OR value(Open) = \\"no\\") AND done(absent,12) AND s(feed^PRD)"}]	{nightly,broken,global:Open,absent,^PRD:feed}	2026-12-21 08:51:56.681602+00
8	dated	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "date_conditions", "value": "y"}, {"name": "run_calendar", "value": "far"}, {"name": "start_times", "value": "02:00"}]	{calendars:}	2026-12-21 08:51:56.681602+00
9	held	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}]	{}	2026-12-21 08:51:56.681602+00
10	iced	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}]	{}	2026-12-21 08:51:56.681602+00
11	skipped	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}]	{}	2026-12-21 08:51:56.681602+00
12	hog	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "sleep 600"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "job_load", "value": "8"}, {"name": "priority", "value": "1"}, {"name": "resources", "value": "(licences,QUANTITY=2,FREE=A)"}]	{}	2026-12-21 08:51:56.681602+00
13	waits_for_load	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "job_load", "value": "5"}, {"name": "priority", "value": "7"}]	{}	2026-12-21 08:51:56.681602+00
14	waits_for_licences	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "resources", "value": "(licences,QUANTITY=2,FREE=A)"}]	{}	2026-12-21 08:51:56.681602+00
15	watcher	\N	[{"name": "job_type", "value": "FW"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "watch_file", "value": "/feeds/in"}, {"name": "watch_interval", "value": "30"}]	{}	2026-12-21 08:51:56.681602+00
6	twice	\N	[{"name": "job_type", "value": "CMD"}, {"name": "command", "value": "true"}, {"name": "machine", "value": "localhost"}, {"name": "owner", "value": "ann@desk"}, {"name": "alarm_if_fail", "value": "n"}]	{held}	2026-12-21 08:52:27.634637+00
\.
COPY tjobs_recorded_instance.job_atom (job_id, mode, place, type, name, instance, operator, exit_code, global_value, look_back) FROM stdin;
3	1	1	s	nightly_load	\N	\N	\N	\N	\N
7	1	1	s	nightly	\N	\N	\N	\N	\N
7	1	2	e	broken	\N	>	4	\N	\N
7	1	3	g	Open	\N	=	\N	no	\N
7	1	4	d	absent	\N	\N	\N	\N	43200
7	1	5	s	feed	PRD	\N	\N	\N	\N
\.
COPY tjobs_recorded_instance.job_average (job_id, seconds, runs) FROM stdin;
\.
COPY tjobs_recorded_instance.job_deletion (job_id, job_name, at, by_user) FROM stdin;
\.
COPY tjobs_recorded_instance.job_override (job_id, number, attributes, set_by, set_at) FROM stdin;
6	1	[{"name": "command", "value": "exit 1"}]	ann@desk	2026-12-21 08:52:17.283181+00
6	2	[{"name": "condition", "value": "success(held)"}]	ann@desk	2026-12-21 08:52:27.634637+00
\.
COPY tjobs_recorded_instance.job_run (id, job_id, job_name, run, try, status, machine, started_at, ended_at, exit_code, pid, override_number, open_try) FROM stdin;
b1d6bc85638b-3	2	nightly_load	1	1	4	localhost	2026-12-21 08:52:09.44916+00	2026-12-21 08:52:09.588412+00	0	15742	\N	\N
b1d6bc85638b-7	4	nightly_inner_with_a_name_that_is_long	1	1	4	localhost	2026-12-21 08:52:09.698813+00	2026-12-21 08:52:09.796412+00	0	15749	\N	\N
b1d6bc85638b-5	3	nightly_inner	1	1	4	\N	2026-12-21 08:52:09.647838+00	2026-12-21 08:52:09.796412+00	0	\N	\N	\N
b1d6bc85638b-1	1	nightly	1	1	4	\N	2026-12-21 08:52:07.914662+00	2026-12-21 08:52:09.796412+00	0	\N	\N	\N
b1d6bc85638b-12	5	broken	2	1	5	localhost	2026-12-21 08:52:13.075286+00	2026-12-21 08:52:13.176412+00	3	15782	\N	\N
439e8f73ee4d-15	6	twice	3	1	5	localhost	2026-12-21 08:52:20.929148+00	2026-12-21 08:52:21.012412+00	1	15869	1	\N
439e8f73ee4d-18	6	twice	4	1	4	localhost	2026-12-21 08:52:24.640107+00	2026-12-21 08:52:24.712412+00	0	15917	\N	\N
aabf828045f8-21	12	hog	5	1	1	localhost	2026-12-21 08:52:37.115658+00	\N	\N	16156	\N	{"id": "aabf828045f8-21", "job": "hog", "pid": 16156, "run": 5, "load": 8, "job_id": 12, "number": 1, "status": 1, "ticket": {"id": "aabf828045f8-21", "job": "hog", "run": 5, "try": 1, "store": "6947c871129f00b1f83dd6d765b5d887", "machine": "localhost", "issued_at": "2026-12-21T08:52:37.0357+00:00"}, "machine": "localhost", "started_at": "2026-12-21T08:52:37.1156585Z", "kill_requested": false}
\.
COPY tjobs_recorded_instance.job_state (job_id, tree, state, status, busy, waiting, next_due, next_start, revision) FROM stdin;
7	after	{"run": 0, "try": 0, "status": 8, "timers": [], "no_exec": false, "end_turn": 0, "holdings": [], "start_pending": false, "override_count": 0, "spent_holdings": 0}	8	f	f	\N	\N	3
8	dated	{"run": 0, "try": 0, "status": 8, "timers": [{"due": "2090-01-02T09:00:00Z", "kind": 6}], "no_exec": false, "end_turn": 0, "holdings": [], "start_pending": false, "override_count": 0, "spent_holdings": 0}	8	f	f	2090-01-02 09:00:00+00	2090-01-02 09:00:00+00	3
15	watcher	{"run": 0, "try": 0, "status": 8, "timers": [], "no_exec": false, "end_turn": 0, "holdings": [], "start_pending": false, "override_count": 0, "spent_holdings": 0}	8	f	f	\N	\N	3
2	nightly	{"run": 1, "try": 1, "status": 4, "timers": [], "machine": "localhost", "no_exec": false, "end_turn": 4, "holdings": [], "last_end": "2026-12-21T08:52:09.588412Z", "exit_code": 0, "status_at": "2026-12-21T08:52:09.588412Z", "last_start": "2026-12-21T08:52:09.4491603Z", "start_pending": false, "override_count": 0, "spent_holdings": 0, "box_run_outcome": 4}	4	f	f	\N	\N	9
3	nightly	{"run": 1, "try": 1, "status": 4, "timers": [], "no_exec": false, "end_turn": 9, "holdings": [], "last_end": "2026-12-21T08:52:09.796412Z", "exit_code": 0, "status_at": "2026-12-21T08:52:09.796412Z", "last_start": "2026-12-21T08:52:09.647838Z", "start_pending": false, "override_count": 0, "spent_holdings": 0, "box_run_outcome": 4}	4	f	f	\N	\N	10
1	nightly	{"run": 1, "try": 1, "status": 4, "timers": [], "no_exec": false, "end_turn": 10, "holdings": [], "last_end": "2026-12-21T08:52:09.796412Z", "exit_code": 0, "status_at": "2026-12-21T08:52:09.796412Z", "last_start": "2026-12-21T08:52:07.914662Z", "start_pending": false, "override_count": 0, "spent_holdings": 0, "box_run_outcome": 4}	4	f	f	\N	\N	10
5	broken	{"run": 2, "try": 1, "status": 5, "timers": [], "machine": "localhost", "no_exec": false, "end_turn": 13, "holdings": [], "last_end": "2026-12-21T08:52:13.176412Z", "exit_code": 3, "status_at": "2026-12-21T08:52:13.176412Z", "last_start": "2026-12-21T08:52:13.0752865Z", "start_pending": false, "override_count": 0, "spent_holdings": 0, "box_run_outcome": 5}	5	f	f	\N	\N	12
6	twice	{"run": 4, "try": 1, "status": 4, "timers": [], "machine": "localhost", "no_exec": false, "end_turn": 19, "holdings": [], "last_end": "2026-12-21T08:52:24.712412Z", "exit_code": 0, "status_at": "2026-12-21T08:52:24.712412Z", "last_start": "2026-12-21T08:52:24.6401073Z", "next_override": {"number": 2, "changes": {"values": [{"name": "condition", "value": "success(held)"}]}}, "start_pending": false, "override_count": 2, "spent_holdings": 0, "box_run_outcome": 4}	4	f	f	\N	\N	18
9	held	{"run": 0, "try": 0, "status": 11, "timers": [], "no_exec": false, "end_turn": 0, "holdings": [], "status_at": "2026-12-21T08:52:30.767142Z", "start_pending": false, "override_count": 0, "spent_holdings": 0}	11	f	f	\N	\N	19
10	iced	{"run": 0, "try": 0, "status": 7, "timers": [], "no_exec": false, "end_turn": 0, "holdings": [], "status_at": "2026-12-21T08:52:32.04754Z", "start_pending": false, "override_count": 0, "spent_holdings": 0}	7	f	f	\N	\N	20
11	skipped	{"run": 0, "try": 0, "status": 8, "timers": [], "no_exec": true, "end_turn": 0, "holdings": [], "start_pending": false, "override_count": 0, "spent_holdings": 0}	16	f	f	\N	\N	21
12	hog	{"run": 5, "try": 1, "status": 1, "timers": [], "try_id": "aabf828045f8-21", "attempt": {"forced": false, "failures": 0, "rejoins_box": false, "repairs_box": false, "start_failures": 0}, "machine": "localhost", "no_exec": false, "end_turn": 0, "holdings": [{"free": 1, "name": "licences", "quantity": 2}], "status_at": "2026-12-21T08:52:37.1156585Z", "last_start": "2026-12-21T08:52:37.1156585Z", "start_pending": false, "override_count": 0, "spent_holdings": 0}	1	t	f	\N	\N	23
13	waits_for_load	{"run": 6, "try": 1, "status": 12, "timers": [], "attempt": {"wait": {"turn": 22, "chooser_asked": false}, "forced": false, "failures": 0, "rejoins_box": false, "repairs_box": false, "start_failures": 0}, "no_exec": false, "end_turn": 0, "holdings": [], "status_at": "2026-12-21T08:52:41.773089Z", "start_pending": false, "override_count": 0, "spent_holdings": 0}	12	t	t	\N	\N	24
14	waits_for_licences	{"run": 7, "try": 1, "status": 15, "timers": [], "attempt": {"wait": {"turn": 23, "chooser_asked": false}, "forced": false, "failures": 0, "rejoins_box": false, "repairs_box": false, "start_failures": 0}, "no_exec": false, "end_turn": 0, "holdings": [], "status_at": "2026-12-21T08:52:45.961559Z", "start_pending": false, "override_count": 0, "spent_holdings": 0}	15	t	t	\N	\N	25
4	nightly	{"run": 1, "try": 1, "status": 4, "timers": [], "machine": "localhost", "no_exec": false, "end_turn": 8, "holdings": [], "last_end": "2026-12-21T08:52:09.796412Z", "exit_code": 0, "status_at": "2026-12-21T08:52:09.796412Z", "last_start": "2026-12-21T08:52:09.6988128Z", "start_pending": false, "override_count": 0, "spent_holdings": 0, "box_run_outcome": 4}	4	f	f	\N	\N	10
\.
COPY tjobs_recorded_instance.lane (name, wake_at, last_step, timer_at) FROM stdin;
job/hog	\N	be0fd4d1-d237-47e4-bc9b-7e4b27de63bc	\N
job/waits_for_load	\N	7217f3d7-fa9e-4ac2-801e-138efbc82b04	\N
job/waits_for_licences	\N	21bec39c-3485-4c9a-b66b-c56ded545a89	\N
\.
COPY tjobs_recorded_instance.machine (name, attributes) FROM stdin;
localhost	[{"name": "max_load", "value": "10"}, {"name": "factor", "value": "1.5"}]
faraway	[{"name": "type", "value": "a"}, {"name": "node_name", "value": "faraway.example"}, {"name": "opsys", "value": "windows"}]
pool	[{"name": "type", "value": "v"}, {"name": "machine", "value": "localhost"}, {"name": "machine", "value": "faraway"}, {"name": "max_load", "value": "4"}]
\.
COPY tjobs_recorded_instance.machine_state (name, state) FROM stdin;
localhost	{"load": 8, "store": "6947c871129f00b1f83dd6d765b5d887", "read_at": "2026-12-21T08:52:09.169726Z", "idle_percent": 0}
\.
COPY tjobs_recorded_instance.migration (schemaversionsid, scriptname, applied) FROM stdin;
1	001_catalog_and_ledger.sql	2026-12-21 08:51:35.616777
2	002_audit_and_statistics.sql	2026-12-21 08:51:35.788084
3	003_alarm_responses.sql	2026-12-21 08:51:35.804092
4	004_job_views.sql	2026-12-21 08:51:35.906793
5	005_event_views.sql	2026-12-21 08:51:35.993509
6	006_sql_functions.sql	2026-12-21 08:51:36.19561
7	007_command_output.sql	2026-12-21 08:51:36.238894
8	008_access.sql	2026-12-21 08:51:36.312776
9	009_keys.sql	2026-12-21 08:51:36.365367
10	010_console.sql	2026-12-21 08:51:36.455127
11	011_alarm_webhook.sql	2026-12-21 08:51:36.465694
12	012_pacing.sql	2026-12-21 08:51:36.46712
\.
COPY tjobs_recorded_instance.monitor (name, attributes) FROM stdin;
failures	[{"name": "mode", "value": "b"}, {"name": "failure", "value": "y"}, {"name": "alarm", "value": "y"}, {"name": "currun", "value": "y"}]
\.
COPY tjobs_recorded_instance.request (id, login, asked_at, body, answer) FROM stdin;
\.
COPY tjobs_recorded_instance.resource (name, attributes, used) FROM stdin;
tokens	[{"name": "res_type", "value": "D"}, {"name": "amount", "value": "5"}]	0
licences	[{"name": "res_type", "value": "R"}, {"name": "amount", "value": "3"}]	2
\.
COPY tjobs_recorded_instance.sent_event (id, key, sender, sent_at, due_at, priority, payload, state, deliver_at, error, door) FROM stdin;
1	8648e5b715a84c68aa5a47b2ead53646/	ann@desk	2026-12-21 08:52:03.224526+00	2026-12-21 08:52:03.220602+00	1	{"kind": 125, "value": "yes", "global": "Open", "signals": []}	2	2026-12-21 08:52:33.2902+00	\N	Administrator
2	7c82c5278a3f45c6badfe5277cdd77c9/	ann@desk	2026-12-21 08:52:05.918894+00	2026-12-21 08:52:05.90242+00	1	{"kind": 125, "value": "/data/two words", "global": "Folder", "signals": []}	2	2026-12-21 08:52:35.965374+00	\N	Administrator
3	b6772a4ba28b4bf7be1f5b4cae9faf1f/nightly	ann@desk	2026-12-21 08:52:07.868029+00	2026-12-21 08:52:07.866305+00	10	{"job": "nightly", "kind": 107, "signals": []}	2	2026-12-21 08:52:37.895685+00	\N	Administrator
4	6e77d801af9945ceb59310d4f1a17f7e/broken	ann@desk	2026-12-21 08:52:12.915861+00	2026-12-21 08:52:12.914367+00	10	{"job": "broken", "kind": 107, "comment": "by hand", "signals": []}	2	2026-12-21 08:52:42.973475+00	\N	Administrator
5	654b29c35b704effb5639866e04946c2/twice	ann@desk	2026-12-21 08:52:20.747536+00	2026-12-21 08:52:20.745272+00	10	{"job": "twice", "kind": 107, "signals": []}	2	2026-12-21 08:52:50.829545+00	\N	Administrator
6	94f6adcbcede4338aa45fec716439ff0/twice	ann@desk	2026-12-21 08:52:24.295488+00	2026-12-21 08:52:24.29385+00	10	{"job": "twice", "kind": 107, "signals": []}	2	2026-12-21 08:52:54.592562+00	\N	Administrator
7	8c6cdd88816e4713b8955f47932f8b8e/held	ann@desk	2026-12-21 08:52:30.703835+00	2026-12-21 08:52:30.70225+00	10	{"job": "held", "kind": 112, "signals": []}	2	2026-12-21 08:53:00.743285+00	\N	Administrator
8	11d71a8492da4dd0be9413e698d9fdfd/iced	ann@desk	2026-12-21 08:52:31.991835+00	2026-12-21 08:52:31.990231+00	10	{"job": "iced", "kind": 110, "signals": []}	2	2026-12-21 08:53:02.023177+00	\N	Administrator
9	896de79b13e546d4b548373dc0843170/skipped	ann@desk	2026-12-21 08:52:33.35983+00	2026-12-21 08:52:33.358225+00	10	{"job": "skipped", "kind": 145, "signals": []}	2	2026-12-21 08:53:03.398237+00	\N	Administrator
10	92c11cd2db9249b1b500fbea168588f1/held	ann@desk	2026-12-21 08:52:35.595701+00	2090-12-25 01:00:00+00	10	{"job": "held", "kind": 113, "signals": []}	0	2090-12-25 01:00:00+00	\N	Administrator
11	6dd0085194284564a9b36242339aabc0/hog	ann@desk	2026-12-21 08:52:36.978035+00	2026-12-21 08:52:36.976464+00	10	{"job": "hog", "kind": 107, "signals": []}	2	2026-12-21 08:53:07.018234+00	\N	Administrator
12	baf4239190534735af886f148615b7d9/waits_for_load	ann@desk	2026-12-21 08:52:41.733776+00	2026-12-21 08:52:41.732221+00	10	{"job": "waits_for_load", "kind": 107, "signals": []}	2	2026-12-21 08:53:11.756644+00	\N	Administrator
13	0ee45f72405e45cd91f5437307ba13df/waits_for_licences	ann@desk	2026-12-21 08:52:45.895855+00	2026-12-21 08:52:45.893744+00	10	{"job": "waits_for_licences", "kind": 107, "signals": []}	2	2026-12-21 08:53:15.944991+00	\N	Administrator
\.
COPY tjobs_recorded_instance.work_order (id, lane, is_start, try_id, payload, taken_by, shared, distrusted, taken_at) FROM stdin;
1797843157082010	job/hog	t	aabf828045f8-21	{"$type": "start", "owner": "ann@desk", "ticket": {"id": "aabf828045f8-21", "job": "hog", "run": 5, "try": 1, "store": "6947c871129f00b1f83dd6d765b5d887", "machine": "localhost", "issued_at": "2026-12-21T08:52:37.0357+00:00"}, "command": "sleep 600", "globals": {}, "environment": [], "space_checks": [], "known_started": false}	563134ab-abed-43cf-b53d-3ecff7f04c7a	f	f	2026-12-21 08:52:37.035542+00
\.
COPY tjobs_recorded_instance.zone_entry (name, zone, kind, spelling) FROM stdin;
\.
SELECT pg_catalog.setval('tjobs_recorded_instance.audit_id_seq', 40, true);
SELECT pg_catalog.setval('tjobs_recorded_instance.console_key_id_seq', 1, false);
SELECT pg_catalog.setval('tjobs_recorded_instance.migration_schemaversionsid_seq', 12, true);
SELECT pg_catalog.setval('tjobs_recorded_instance.request_id_seq', 1, false);
SELECT pg_catalog.setval('tjobs_recorded_instance.sent_event_id_seq', 13, true);
SELECT pg_catalog.setval('tjobs_recorded_instance.work_order_id_seq', 1797843157082010, true);
ALTER TABLE ONLY tjobs_recorded_instance.migration
    ADD CONSTRAINT "PK_migration_Id" PRIMARY KEY (schemaversionsid);
ALTER TABLE ONLY tjobs_recorded_instance.access
    ADD CONSTRAINT access_pkey PRIMARY KEY (kind, name, who);
ALTER TABLE ONLY tjobs_recorded_instance.agent_pin
    ADD CONSTRAINT agent_pin_pkey PRIMARY KEY (machine);
ALTER TABLE ONLY tjobs_recorded_instance.alarm_response
    ADD CONSTRAINT alarm_response_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY tjobs_recorded_instance.alarm_webhook
    ADD CONSTRAINT alarm_webhook_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY tjobs_recorded_instance.audit
    ADD CONSTRAINT audit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.calendar
    ADD CONSTRAINT calendar_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.code
    ADD CONSTRAINT code_pkey PRIMARY KEY (field, number);
ALTER TABLE ONLY tjobs_recorded_instance.command_output
    ADD CONSTRAINT command_output_pkey PRIMARY KEY (key, page);
ALTER TABLE ONLY tjobs_recorded_instance.console_credential
    ADD CONSTRAINT console_credential_name_key UNIQUE (name);
ALTER TABLE ONLY tjobs_recorded_instance.console_credential
    ADD CONSTRAINT console_credential_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY tjobs_recorded_instance.console_key
    ADD CONSTRAINT console_key_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.cycle
    ADD CONSTRAINT cycle_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.event
    ADD CONSTRAINT event_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY tjobs_recorded_instance.external_instance
    ADD CONSTRAINT external_instance_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.external_job
    ADD CONSTRAINT external_job_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.followed_instance
    ADD CONSTRAINT followed_instance_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.global_value
    ADD CONSTRAINT global_value_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.instance
    ADD CONSTRAINT instance_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY tjobs_recorded_instance.job_atom
    ADD CONSTRAINT job_atom_pkey PRIMARY KEY (job_id, mode, place);
ALTER TABLE ONLY tjobs_recorded_instance.job_average
    ADD CONSTRAINT job_average_pkey PRIMARY KEY (job_id);
ALTER TABLE ONLY tjobs_recorded_instance.job_deletion
    ADD CONSTRAINT job_deletion_pkey PRIMARY KEY (job_id);
ALTER TABLE ONLY tjobs_recorded_instance.job
    ADD CONSTRAINT job_name_key UNIQUE (name) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY tjobs_recorded_instance.job_override
    ADD CONSTRAINT job_override_pkey PRIMARY KEY (job_id, number);
ALTER TABLE ONLY tjobs_recorded_instance.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.job_run
    ADD CONSTRAINT job_run_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.job_state
    ADD CONSTRAINT job_state_pkey PRIMARY KEY (job_id);
ALTER TABLE ONLY tjobs_recorded_instance.lane
    ADD CONSTRAINT lane_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.machine
    ADD CONSTRAINT machine_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.machine_state
    ADD CONSTRAINT machine_state_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.monitor
    ADD CONSTRAINT monitor_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.request
    ADD CONSTRAINT request_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.resource
    ADD CONSTRAINT resource_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tjobs_recorded_instance.sent_event
    ADD CONSTRAINT sent_event_key_key UNIQUE (key);
ALTER TABLE ONLY tjobs_recorded_instance.sent_event
    ADD CONSTRAINT sent_event_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.signing_key
    ADD CONSTRAINT signing_key_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.work_order
    ADD CONSTRAINT work_order_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tjobs_recorded_instance.zone_entry
    ADD CONSTRAINT zone_entry_pkey PRIMARY KEY (name);
CREATE UNIQUE INDEX access_kind_name_idx ON tjobs_recorded_instance.access USING btree (kind, name) WHERE (kind = ANY (ARRAY['Application'::text, 'Login'::text]));
CREATE INDEX audit_job_name_idx ON tjobs_recorded_instance.audit USING btree (job_name) WHERE (job_name IS NOT NULL);
CREATE INDEX event_job_id_run_idx ON tjobs_recorded_instance.event USING btree (job_id, run) WHERE (job_id IS NOT NULL);
CREATE INDEX event_job_name_idx ON tjobs_recorded_instance.event USING btree (job_name) WHERE (job_name IS NOT NULL);
CREATE INDEX event_position_idx ON tjobs_recorded_instance.event USING btree ("position") WHERE (kind = 106);
CREATE INDEX event_sent_id_idx ON tjobs_recorded_instance.event USING btree (sent_id) WHERE (sent_id IS NOT NULL);
CREATE INDEX job_atom_name_idx ON tjobs_recorded_instance.job_atom USING btree (name);
CREATE INDEX job_box_name_idx ON tjobs_recorded_instance.job USING btree (box_name) WHERE (box_name IS NOT NULL);
CREATE INDEX job_run_job_id_run_try_idx ON tjobs_recorded_instance.job_run USING btree (job_id, run, try);
CREATE INDEX job_run_machine_idx ON tjobs_recorded_instance.job_run USING btree (machine) WHERE (open_try IS NOT NULL);
CREATE INDEX job_state_job_id_idx ON tjobs_recorded_instance.job_state USING btree (job_id) WHERE waiting;
CREATE INDEX job_state_next_due_idx ON tjobs_recorded_instance.job_state USING btree (next_due) WHERE (next_due IS NOT NULL);
CREATE INDEX job_state_revision_idx ON tjobs_recorded_instance.job_state USING btree (revision);
CREATE INDEX job_state_tree_next_due_idx ON tjobs_recorded_instance.job_state USING btree (tree, next_due) WHERE (next_due IS NOT NULL);
CREATE INDEX job_state_tree_revision_idx ON tjobs_recorded_instance.job_state USING btree (tree, revision);
CREATE INDEX job_subjects_idx ON tjobs_recorded_instance.job USING gin (subjects) WITH (fastupdate=off);
CREATE INDEX lane_wake_at_idx ON tjobs_recorded_instance.lane USING btree (wake_at) WHERE (wake_at IS NOT NULL);
CREATE INDEX sent_event_deliver_at_idx ON tjobs_recorded_instance.sent_event USING btree (deliver_at) WHERE (state = 0);
CREATE INDEX sent_event_due_at_id_idx ON tjobs_recorded_instance.sent_event USING btree (due_at, id) WHERE (state = 0);
CREATE INDEX sent_event_expr_idx ON tjobs_recorded_instance.sent_event USING btree (((payload ->> 'job'::text))) WHERE (state <> 2);
CREATE INDEX sent_event_expr_idx1 ON tjobs_recorded_instance.sent_event USING btree (((payload ->> 'job'::text)) COLLATE "C") WHERE (state <> 2);
CREATE INDEX work_order_lane_is_start_id_idx ON tjobs_recorded_instance.work_order USING btree (lane, is_start, id);
CREATE INDEX work_order_try_id_idx ON tjobs_recorded_instance.work_order USING btree (try_id);
CREATE TRIGGER track AFTER INSERT ON tjobs_recorded_instance.sent_event FOR EACH ROW EXECUTE FUNCTION tjobs_recorded_instance.track_sent_event();
ALTER TABLE ONLY tjobs_recorded_instance.job_atom
    ADD CONSTRAINT job_atom_job_id_fkey FOREIGN KEY (job_id) REFERENCES tjobs_recorded_instance.job(id) ON DELETE CASCADE;
ALTER TABLE ONLY tjobs_recorded_instance.job_state
    ADD CONSTRAINT job_state_job_id_fkey FOREIGN KEY (job_id) REFERENCES tjobs_recorded_instance.job(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE tjobs_recorded_instance.console_credential ENABLE ROW LEVEL SECURITY;
ALTER TABLE tjobs_recorded_instance.console_key ENABLE ROW LEVEL SECURITY;
ALTER TABLE tjobs_recorded_instance.signing_key ENABLE ROW LEVEL SECURITY;
