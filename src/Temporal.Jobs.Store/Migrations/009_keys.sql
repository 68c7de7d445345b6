-- The oldest key signs the instance's orders. A newer one waits until the agents have it.
create table signing_key (
    id bigint primary key,
    public_key text not null,
    private_key text not null
);

-- With no policy, only the table's owner sees a row, whatever is granted later.
alter table signing_key enable row level security;

-- An aggregate, so that nothing can be written through it.
create view public_keys as select coalesce(array_agg(public_key order by id), '{}') as keys from signing_key;

-- The only claim store that may answer for a machine.
create table agent_pin (machine text collate "C" primary key, store text not null);

-- An alarm has said that the order, or its answer, was not trusted.
alter table work_order add column distrusted boolean not null default false;
