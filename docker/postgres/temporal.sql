-- Temporal gets a login of its own, since the instance's login can run any job.
\getenv password TEMPORAL_DATABASE_PASSWORD
create role temporal login createdb password :'password';
create database temporal owner temporal;
