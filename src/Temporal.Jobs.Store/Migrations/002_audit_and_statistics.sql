-- What autotrack records: 0 nothing, 1 each change, 2 also a changed job's whole definition.
alter table instance add column tracking smallint not null default 0 check (tracking between 0 and 2);

create table audit (
    id bigint generated always as identity primary key,
    at timestamptz not null,
    -- user@host, a database user, or "application".
    entity text not null,
    -- The letter of autotrack -t.
    type text not null,
    job_name text collate "C",
    -- A list of {name, value, is_edit}.
    lines jsonb not null
);
create index on audit (job_name) where job_name is not null;

-- Kept whatever the tracking level.
create table job_deletion (
    job_id bigint primary key,
    job_name text collate "C" not null,
    at timestamptz not null,
    by_user text not null
);

create table job_average (job_id bigint primary key, seconds bigint not null, runs bigint not null);

-- The atoms of saved conditions, for SQL, which cannot parse them.
create table job_atom (
    job_id bigint not null references job on delete cascade,
    -- 1 condition, 2 box_success, 3 box_failure.
    mode smallint not null,
    place integer not null,
    type text not null,
    name text collate "C" not null,
    instance text,
    operator text,
    exit_code integer,
    global_value text,
    look_back bigint,
    primary key (job_id, mode, place)
);
create index on job_atom (name);

-- AutoSys's words for its numbers. Code 0 is what the views show for no status and no alarm.
create table code (field text, number integer, word text not null, primary key (field, number));
insert into code
select field, key::integer, value from jsonb_each('{
    "status": {
        "0": "", "1": "RUNNING", "3": "STARTING", "4": "SUCCESS", "5": "FAILURE", "6": "TERMINATED", "7": "ON_ICE",
        "8": "INACTIVE", "9": "ACTIVATED", "10": "RESTART", "11": "ON_HOLD", "12": "QUE_WAIT", "14": "PEND_MACH",
        "15": "RESWAIT", "16": "ON_NOEXEC"},
    "event": {
        "101": "CHANGE_STATUS", "105": "KILLJOB", "106": "ALARM", "107": "STARTJOB", "108": "FORCE_STARTJOB", "109": "STOP_DEMON",
        "110": "JOB_ON_ICE", "111": "JOB_OFF_ICE", "112": "JOB_ON_HOLD", "113": "JOB_OFF_HOLD", "117": "COMMENT",
        "119": "DELETEJOB", "120": "CHANGE_PRIORITY", "125": "SET_GLOBAL", "126": "SEND_SIGNAL", "127": "EXTERNAL_DEPENDENCY",
        "137": "RELEASE_RESOURCE", "145": "JOB_ON_NOEXEC", "146": "JOB_OFF_NOEXEC"},
    "alarm": {
        "0": "", "501": "FORKFAIL", "502": "MINRUNALARM", "503": "JOBFAILURE", "505": "MAX_RETRYS", "506": "STARTJOBFAIL",
        "507": "EVENT_HDLR_ERROR", "508": "EVENT_QUE_ERROR", "509": "JOBNOT_ONICEHOLD", "510": "MAXRUNALARM", "512": "RESOURCE",
        "513": "MISSING_HEARTBEAT", "514": "CHASE", "516": "DATABASE_COMM", "518": "VERSION_MISMATCH", "519": "DB_ROLLOVER",
        "520": "EP_ROLLOVER", "521": "EP_SHUTDOWN", "522": "EP_HIGH_AVAIL", "523": "DB_PROBLEM", "524": "DUPLICATE_EVENT",
        "525": "INSTANCE_UNAVAILABLE", "526": "AUTO_PING", "529": "EXTERN_DEPS_ERROR", "530": "MULTIPLE_EP_SHUTDOWN",
        "532": "MACHINE_UNAVAILABLE", "537": "MUST_START_ALARM", "538": "MUST_COMPLETE_ALARM"},
    "que_status": {"0": "unprocessed", "1": "processing", "2": "processed", "3": "processed w/errors", "4": "unsent event"},
    "alarm_state": {"43": "open", "44": "acknowledged", "45": "closed"}
}') as fields (field, codes), jsonb_each_text(codes);

-- Until the migration ends. Functions keep this path, in which a caller's temporary table cannot stand in for one of ours.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

-- A trigger, so that commands, SQL and signals are all tracked, and an id that is sent twice only once.
create function track_sent_event() returns trigger language plpgsql set search_path from current as $$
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
create trigger track after insert on sent_event for each row execute function track_sent_event();
