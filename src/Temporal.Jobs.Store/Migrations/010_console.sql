-- What signs people and scripts in to a console. Only hashes are kept, so a dump signs nobody in.
create table console_credential (
    hash bytea primary key,
    -- Link, Session or Token.
    kind text not null,
    -- A token's name.
    name text collate "C" unique,
    -- user or user@host, and who vouches for that: Administrator or Console.
    who text collate "C" not null,
    door text not null,
    created_at timestamptz not null default now(),
    expires_at timestamptz,
    used_at timestamptz
);

-- Lets one console finish an OpenID Connect sign-in that another began.
create table console_key (id bigint generated always as identity primary key, xml text not null);

-- With no policy, only the tables' owner sees a row, whatever is granted later.
alter table console_credential enable row level security;
alter table console_key enable row level security;
