-- The events and alarms of AutoSys 11.3 and later.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

insert into code values
    ('event', 139, 'ALERT'), ('event', 140, 'REPLY_RESPONSE'), ('event', 143, 'RESTARTJOB'), ('event', 144, 'AGGREGATE'),
    ('event', 147, 'BYPASS'), ('event', 148, 'SUSPENDJOB'), ('event', 149, 'RESUMEJOB'),
    ('alarm', 533, 'SERVICEDESK_FAILURE'), ('alarm', 534, 'UNINOTIFY_FAILURE'), ('alarm', 535, 'CPI_JOBNAME_INVALID'),
    ('alarm', 536, 'CPI_UNAVAILABLE'), ('alarm', 539, 'WAIT_REPLY_ALARM'), ('alarm', 541, 'SENDSIGFAIL'),
    ('alarm', 542, 'REPLY_RESPONSE_FAIL'), ('alarm', 543, 'RETURN_RESOURCE_FAIL'), ('alarm', 544, 'RESTARTJOBFAIL'),
    ('alarm', 549, 'JOBTERMINATED');

insert into event_definition values (140, '{Job}'), (143, '{Job}'), (144, '{}'), (148, '{Job}'), (149, '{Job}');
