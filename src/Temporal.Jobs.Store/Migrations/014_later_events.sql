-- The events, alarms and resources of AutoSys 11.3 and later.
select set_config('search_path', format('%I, pg_temp', current_schema), true);

insert into code values
    ('event', 139, 'ALERT'), ('event', 140, 'REPLY_RESPONSE'), ('event', 143, 'RESTARTJOB'), ('event', 144, 'AGGREGATE'),
    ('event', 147, 'BYPASS'), ('event', 148, 'SUSPENDJOB'), ('event', 149, 'RESUMEJOB'),
    ('alarm', 533, 'SERVICEDESK_FAILURE'), ('alarm', 534, 'UNINOTIFY_FAILURE'), ('alarm', 535, 'CPI_JOBNAME_INVALID'),
    ('alarm', 536, 'CPI_UNAVAILABLE'), ('alarm', 539, 'WAIT_REPLY_ALARM'), ('alarm', 541, 'SENDSIGFAIL'),
    ('alarm', 542, 'REPLY_RESPONSE_FAIL'), ('alarm', 543, 'RETURN_RESOURCE_FAIL'), ('alarm', 544, 'RESTARTJOBFAIL'),
    ('alarm', 546, 'QUEUEDJOB_STARTFAIL'), ('alarm', 549, 'JOBTERMINATED');

insert into event_definition values (140, '{Job}'), (143, '{Job}'), (144, '{}'), (148, '{Job}'), (149, '{Job}');

-- A resource with a machine is now tied to it, and has the key "name on machine". Units that jobs hold follow it.
create temporary table tied on commit drop as
select name, name || ' on ' || lower(jil_text(attributes, 'machine')) as key
from resource where jil_text(attributes, 'machine') <> '';

update job_state set state = jsonb_set(state, '{holdings}', (
    select jsonb_agg(held || jsonb_build_object('name', coalesce(tied.key, held->>'name')) order by place)
    from jsonb_array_elements(state->'holdings') with ordinality as holdings (held, place)
    left join tied on tied.name = held->>'name'))
where exists (select from tied) and jsonb_array_length(state->'holdings') > 0;

update resource set name = tied.key from tied where tied.name = resource.name;
update instance set revision = revision + 1, catalog_revision = catalog_revision + 1 where exists (select from tied);
