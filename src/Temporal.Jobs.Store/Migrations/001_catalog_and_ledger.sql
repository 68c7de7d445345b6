-- Each instance has a schema of its own. Statuses, events and alarms are AutoSys's numeric codes.

-- One row. Locking it is the instance lock, under which every change is made and every counter moves.
create table instance (
    only_row boolean primary key default true check (only_row),
    settings jsonb,
    revision bigint not null default 0,
    catalog_revision bigint not null default 0,
    last_position bigint not null default 0,
    last_job_id bigint not null default 0,
    last_run bigint not null default 0,
    last_turn bigint not null default 0
);
insert into instance default values;

-- Definitions. "attributes" is a list of {name, value} in JIL's words.

create table job (
    id bigint primary key,
    name text collate "C" not null unique deferrable initially deferred,
    box_name text collate "C",
    attributes jsonb not null,
    -- What its conditions name: the dependency index.
    subjects text[] not null,
    saved_at timestamptz not null
);
create index on job (box_name) where box_name is not null;
create index on job using gin (subjects) with (fastupdate = off);

create table job_override (
    job_id bigint not null,
    number integer not null,
    attributes jsonb not null,
    set_by text not null,
    set_at timestamptz not null,
    primary key (job_id, number)
);

create table machine (name text collate "C" primary key, attributes jsonb not null);
create table resource (name text collate "C" primary key, attributes jsonb not null, used integer not null);
create table monitor (name text collate "C" primary key, attributes jsonb not null);
create table external_instance (name text collate "C" primary key, attributes jsonb not null);
create table zone_entry (name text collate "C" primary key, zone text not null, kind text not null default 'Alias', spelling text);

-- "definition" is the text that autocal_asc exports.
create table calendar (name text collate "C" primary key, definition text not null);
create table cycle (name text collate "C" primary key, definition text not null);

-- State.

create table job_state (
    job_id bigint primary key references job on delete cascade deferrable initially deferred,
    -- The top-level job, whose workflow keeps this job's timers.
    tree text collate "C" not null,
    state jsonb not null,
    -- The rest repeats parts of "state" for reports and indexes.
    status smallint not null,
    busy boolean not null,
    waiting boolean not null,
    next_due timestamptz,
    next_start timestamptz,
    revision bigint not null
);
create index on job_state (revision);
create index on job_state (tree, revision);
create index on job_state (next_due) where next_due is not null;
create index on job_state (tree, next_due) where next_due is not null;
create index on job_state (job_id) where waiting;

create table machine_state (name text collate "C" primary key, state jsonb not null);
create table global_value (name text collate "C" primary key, value text not null, set_at timestamptz not null);

-- Jobs of other instances that conditions name, and how far each instance's history has been read.
create table external_job (name text collate "C" primary key, facts jsonb not null);
create table followed_instance (name text collate "C" primary key, position bigint, unavailable boolean not null);

-- History.

create table job_run (
    id text collate "C" primary key,
    job_id bigint not null,
    job_name text collate "C" not null,
    run bigint not null,
    try integer not null,
    status smallint not null,
    machine text,
    started_at timestamptz,
    ended_at timestamptz,
    exit_code integer,
    pid integer,
    override_number integer,
    -- The engine's record of the try, until it ends.
    open_try jsonb
);
create index on job_run (job_id, run, try);
create index on job_run (machine) where open_try is not null;

-- Positions are given out under the instance lock: they have no gaps and commit in order, so one is a safe cursor.
create table event (
    position bigint primary key,
    at timestamptz not null,
    processed_at timestamptz not null,
    kind smallint not null,
    job_id bigint,
    job_name text collate "C",
    run bigint not null,
    try integer not null,
    status smallint,
    alarm smallint,
    exit_code integer,
    machine text,
    text text,
    -- Set where the row records a sent event, and not one of its effects.
    sent_id bigint,
    -- A status that conditions never saw, such as a failed try that is retried.
    passing boolean not null
);
create index on event (job_id, run) where job_id is not null;

-- Work in hand.

create table sent_event (
    id bigint generated always as identity primary key,
    -- The sender's own id: sending the same one again changes nothing.
    key text collate "C" not null unique,
    sender text not null,
    sent_at timestamptz not null default clock_timestamp(),
    due_at timestamptz not null,
    priority integer not null,
    payload jsonb not null,
    -- AutoSys's que_status: 0 waiting, 2 processed, 3 failed, 4 cancelled.
    state smallint not null default 0,
    -- When a scheduler next signals a workflow about it, if it is still waiting then.
    deliver_at timestamptz not null,
    error text
);
create index on sent_event (due_at, id) where state = 0;
create index on sent_event (deliver_at) where state = 0;
create index on sent_event ((payload->>'job')) where state <> 2;

-- What workflows must have done as activities. A row stays until its answer is in the ledger.
create table work_order (
    id bigint generated always as identity primary key,
    lane text collate "C" not null,
    is_start boolean not null,
    try_id text collate "C",
    payload jsonb not null,
    -- The first execution that was handed the order, and whether another was too.
    taken_by text,
    shared boolean not null default false
);
create index on work_order (lane, is_start, id);
create index on work_order (try_id);

-- One row for each workflow that should be open. A scheduler wakes it at wake_at.
create table lane (name text collate "C" primary key, wake_at timestamptz);
create index on lane (wake_at) where wake_at is not null;
