-- The build cache's entries in the bucket. name is null while an object is uploaded, and once it is to be deleted.
create table build_entry (
    object text primary key,
    name text unique,
    sha256 text not null,
    size bigint not null,
    used_at bigint not null
);

-- The endings under which entries are found since a refresh.
create table build_edition (
    repository text not null,
    name text primary key,
    edition text not null,
    used_at bigint not null
);

create index build_edition_by_repository on build_edition (repository);
