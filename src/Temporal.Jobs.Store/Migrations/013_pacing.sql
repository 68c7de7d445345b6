-- Whether the lane's workflow was open at its last step, and when that workflow's timer fires.
alter table lane add column opened boolean not null default false, add column timer_at timestamptz;

-- When an execution was last handed the order.
alter table work_order add column taken_at timestamptz;
