-- A year of each extended calendar's dates, for SQL reports. The engine never reads them: it works from the calendar's rules.
create table calendar_day (
    name text collate "C" not null references calendar on delete cascade,
    day date not null,
    primary key (name, day)
);

-- The day on which an extended calendar's year in calendar_day begins. Null until its dates are first listed.
alter table calendar add column days_from date;

-- Release 0.1.0 gave some extended calendars other dates. The first scheduler of a later release works out the start times
-- again, reports each of these calendars whose dates differ, and empties the table.
create table calendar_to_review (
    name text collate "C" primary key references calendar on delete cascade,
    -- The row outlasts its report while another scheduler runs, which may be of release 0.1.0 and go on using the old dates.
    is_reported boolean not null default false
);
insert into calendar_to_review select name from calendar where definition like 'extended_calendar:%';
