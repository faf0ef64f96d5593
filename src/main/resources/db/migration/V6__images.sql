-- A job's container image, as the API shows it. Null for any other job.
alter table job add column image text;

-- The job that may move a series' tag. A row counts only while its job is running.
create table tag_turn (
    series_key text primary key,
    job_id text not null
);
