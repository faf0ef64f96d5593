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
