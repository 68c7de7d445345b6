-- What operators have said about alarms. An alarm without a row is open.
create table alarm_response (
    -- The alarm's event.
    position bigint primary key,
    -- AutoSys's alarm states: 44 acknowledged, 45 closed.
    state smallint not null,
    by_user text not null,
    at timestamptz not null,
    response text
);
