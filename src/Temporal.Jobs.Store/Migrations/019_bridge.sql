-- The bridge to AutoSys: each job's side, what has been seen there, what is yet to be sent, and the shadow's findings.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

-- 0 here, 1 in AutoSys, 2 on neither side, 3 moved here. The other two columns are set only for sides 1 and 2.
alter table job_state add column side smallint not null default 0, add column bridge_due timestamptz, add column owed_at timestamptz;
create index on job_state (side) where side <> 0;
create index on job_state (bridge_due) where bridge_due is not null;
create index on job_state (owed_at) where owed_at is not null;

-- One row, from a bridge's first start until it is retired.
create table bridge (
    only_row boolean primary key default true check (only_row),
    -- The running bridge. Each of its writes checks this, so one that has been replaced changes nothing.
    worker uuid not null,
    host text not null,
    -- When it last showed that it was working, and when it last read AutoSys's statuses.
    seen_at timestamptz not null,
    looked_at timestamptz,
    -- Whether a scheduler has raised the alarm that it is away.
    is_away boolean not null default false,
    -- Whether it has raised the alarm that AutoSys is.
    is_failing boolean not null default false
);

-- What the bridge remembers, by kind and name.
create table bridge_record (kind text, name text collate "C", value jsonb not null, primary key (kind, name));

-- Statuses of moved jobs, and globals, in the order in which AutoSys must get them.
create table bridge_outbox (
    id bigint generated always as identity primary key,
    queued_at timestamptz not null default clock_timestamp(),
    change jsonb not null,
    -- Raised before each sending, so that after a crash the bridge knows to look before it sends again.
    tries integer not null default 0
);

create table cutover (
    id bigint generated always as identity primary key,
    asked_at timestamptz not null default clock_timestamp(),
    asked_by text not null,
    request jsonb not null,
    taken_by uuid,
    result jsonb
);

create table shadow_day (application text collate "C", day date, agreed integer not null, primary key (application, day));

create table shadow_difference (
    id bigint generated always as identity primary key,
    application text collate "C" not null,
    day date not null,
    at timestamptz not null,
    job_name text collate "C" not null,
    kind text not null,
    cause text not null
);
create index on shadow_difference (application, id);

-- Logins may also read the bridge's status and the shadow's findings.
alter function admit rename to admit_to_ledger;

create function admit(login text) returns void language plpgsql set search_path from current as $$
begin
    perform admit_to_ledger(login);
    execute format('grant select on bridge, bridge_outbox, shadow_day, shadow_difference to %I', login);
end $$;
revoke all on function admit from public;

select admit(name) from access where kind = 'Login' and name in (select rolname from pg_roles);
