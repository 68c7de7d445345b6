-- As of a lane's last step: its mark, which is null unless it left the workflow open, and when that workflow's timer fires.
alter table lane add column last_step uuid, add column timer_at timestamptz;

-- When an execution was last handed the order.
alter table work_order add column taken_at timestamptz;
