-- The later pages of a long report that a scheduler made for a job, until the job's agent has fetched them.
create unlogged table command_output (
    key text collate "C" not null,
    page integer not null,
    bytes bytea not null,
    kept_at timestamptz not null default now(),
    primary key (key, page)
);
