-- How a job's artifact starts, as the API shows it. Null for a job without an artifact, and for one from before this column.
alter table job add column app_start text;
