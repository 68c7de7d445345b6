-- The position of the last alarm that the webhook took. The first scheduler that has a webhook adds the row.
create table alarm_webhook (
    only_row boolean primary key default true check (only_row),
    position bigint not null
);
