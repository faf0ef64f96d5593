-- Where each pushed tag points, and when the ref of that job was looked up. No job that looked earlier moves it.
create table image_tag (
    name text primary key,
    digest text not null,
    resolved_at bigint not null
);

-- Jobs take turns at an image's tags, whatever their options.
alter table tag_turn rename column series_key to image;

-- The job whose stored image this one pushes. Null for any other job.
alter table job add column push_of text;

-- The job whose callback is on its way, for a repository, ref, package and receiver.
create table callback_turn (
    series text primary key,
    job_id text not null,
    ends_at bigint not null
);

-- Until then retention spares the job and its artifact: a signed URL is out, or a receiver has just been told.
alter table job add column kept_until bigint not null default 0;

create index job_by_inventory on job (inventory) where inventory is not null;

-- A secret that the git host chose. Null for one that is derived.
alter table hook add column secret text;
