PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "flyway_schema_history" (
    "installed_rank" INT NOT NULL PRIMARY KEY,
    "version" VARCHAR(50),
    "description" VARCHAR(200) NOT NULL,
    "type" VARCHAR(20) NOT NULL,
    "script" VARCHAR(1000) NOT NULL,
    "checksum" INT,
    "installed_by" VARCHAR(100) NOT NULL,
    "installed_on" TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f','now')),
    "execution_time" INT NOT NULL,
    "success" BOOLEAN NOT NULL
);
INSERT INTO flyway_schema_history VALUES(1,'1','jobs','SQL','V1__jobs.sql',1711765867,'','2026-12-30 08:27:19.385',11,1);
INSERT INTO flyway_schema_history VALUES(2,'2','hooks','SQL','V2__hooks.sql',-41355372,'','2026-12-30 08:27:19.419',2,1);
INSERT INTO flyway_schema_history VALUES(3,'3','sessions','SQL','V3__sessions.sql',-1040134232,'','2026-12-30 08:27:19.439',1,1);
INSERT INTO flyway_schema_history VALUES(4,'4','start','SQL','V4__start.sql',987185900,'','2026-12-30 08:27:19.458',10,1);
INSERT INTO flyway_schema_history VALUES(5,'5','shared builds','SQL','V5__shared_builds.sql',-631914441,'','2026-12-30 08:27:19.478',0,1);
INSERT INTO flyway_schema_history VALUES(6,'6','images','SQL','V6__images.sql',1374178166,'','2026-12-30 08:27:19.520',14,1);
CREATE TABLE repository (
    repo_key text primary key,
    used_at bigint not null
);
INSERT INTO repository VALUES('http://127.0.0.1:28801/shop',1798619251453);
CREATE TABLE job (
    id text primary key,
    repo_key text not null,
    repo_url text not null,
    ref text,
    target text not null,
    options text not null,
    base_digest text,
    callback_url text,
    pushed_commit text,
    submitted_by text not null,
    idempotency_key text,
    created_at bigint not null,

    status text not null,
    phase text not null,
    lane text not null,
    -- 1 once the lane's scheduler has a task for it.
    dispatched integer not null default 0,
    -- Counts starts. A worker may change the row only while this is its own number.
    run integer not null default 0,
    retries integer not null default 0,
    started_at bigint,
    finished_at bigint,
    timings text not null default '{}',

    commit_id text,
    full_ref text,
    -- Microseconds at which the ref pointed to the commit: the order of a series.
    resolved_at bigint,
    -- Hashes of (repository, ref, package, options), (repository, commit, target, options, release)
    -- and (repository, the archive's inputs). Only a success has them.
    series_key text,
    result_key text,
    inputs_key text,
    digest text,
    size bigint,
    format text,
    package_name text,
    package_dir text,
    inventory text,
    unchanged integer not null default 0,
    superseded integer not null default 0,
    warnings text not null default '[]',
    error text,
    fault text,

    callback_status text,
    callback_attempts integer not null default 0,
    callback_error text
, app_start text, image text);
INSERT INTO job VALUES('0663d5ad525a32988f82959556a9','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop',NULL,'@acme/api','{}',NULL,NULL,NULL,'local','2d78298080827e70d0f52015b15a98d4cf7f6a2d4a8e8347a26783a57f992f08',1798619247327,'succeeded','done','quick',1,1,0,1798619247442,1798619248933,'{"queued":116,"fetch":972,"plan":396,"archive":99,"store":20}','9a41cb886cfcf2a79817dffd18867f871c974522','refs/heads/main',1798619247491317,'52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055','999f932d32add8089b8008faecd5392c2ed49c81c6dbc7fabc4fcfd2cca571b3','325d3e5bdf9831a9d5ad4ed98a82ad7633c1379e90573dc76bb6abfee8db92f2','sha256:0bd1d4d836700b782f1d3456af548b30a9b3685a38c6f748b19b42093e9045a1',510,'TGZ','@acme/api','apps/api','3bb02e5d7a2e4ef1275051c34761b6850ea92e167bfcd0dc9282462cf5a3f73d',0,0,'[]',NULL,NULL,NULL,0,NULL,'{"kind":"library","checked":false}',NULL);
INSERT INTO job VALUES('0663d5ad6d3027e5b93096db1dfd','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','main','@acme/api','{"format":"zip"}',NULL,NULL,NULL,'local',NULL,1798619249062,'succeeded','done','quick',1,1,0,1798619249085,1798619249211,'{"queued":23,"fetch":71,"plan":25,"archive":20,"store":7}','8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54','refs/heads/main',1798619249086474,'316a17d6fa053076cb1ca4eac700df7691927747c0ec6b7f0a14db5ff38104b5','0d3561cbe2d94b9fba053c9de16d63f31e69919f555fa104e98a2239227f0350','5c0b55b2e8ab9fce4aa5469fe3d2014f45cb842a75614b0cba5276fad61c64cd','sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb',989,'ZIP','@acme/api','apps/api','9942eda17af330c96d11c69f1e01974fd367cac2bdc3c153cd5cd5b5ccf81e1e',0,0,'[]',NULL,NULL,NULL,0,NULL,'{"kind":"library","checked":false}',NULL);
INSERT INTO job VALUES('0663d5ad6fd8416b061ae3905c64','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop',NULL,'café''s','{}',NULL,NULL,NULL,'local',NULL,1798619249236,'failed','done','quick',1,1,0,1798619249245,1798619249293,'{"queued":9,"fetch":34,"plan":12}','8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54','refs/heads/main',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,'[]','{"code":"unknown-target","message":"No package has the name or folder \"café''s\".","hint":"Nearest: core, other, root."}','INPUT',NULL,0,NULL,NULL,NULL);
INSERT INTO job VALUES('0663d5ad73040117c46d5a32d51f','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','refs/heads/main','apps/api','{}',NULL,NULL,'8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54','hook f77767deef3809586f133735342a566e','e406c419c21055c3d1dbd6f7ef75af521033f29c91c7bb1c3fc97b669d81b9fb',1798619249444,'succeeded','done','quick',1,1,0,1798619249466,1798619249592,'{"queued":22,"fetch":44,"plan":40,"archive":8,"store":31}','8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54','refs/heads/main',1798619249475088,'52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055','5fc414dd54442f257bce8c9ae036f2cb1c5be689131bd9bb4de303fce5484d26','81c2158466b1b6c2f4669f4e3e526e41436ab9122ca77ae268f528abee1bdc1a','sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc',490,'TGZ','@acme/api','apps/api','9942eda17af330c96d11c69f1e01974fd367cac2bdc3c153cd5cd5b5ccf81e1e',0,0,'[]',NULL,NULL,NULL,0,NULL,'{"kind":"library","checked":false}',NULL);
INSERT INTO job VALUES('0663d5ad801fce86d1e236375ae8','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','main','@acme/api','{}',NULL,NULL,NULL,'local',NULL,1798619250305,'queued','queued','quick',1,1,0,1798619250332,NULL,'{"queued":28,"fetch":1119}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,'[]',NULL,NULL,NULL,0,NULL,NULL,NULL);
INSERT INTO job VALUES('0663d5ad81344e314c2bc9a6e272','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54','other','{}',NULL,NULL,NULL,'local',NULL,1798619250377,'queued','queued','quick',0,0,0,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,'[]',NULL,NULL,NULL,0,NULL,NULL,NULL);
CREATE TABLE job_log (
    job_id text not null references job (id) on delete cascade,
    seq integer not null,
    size integer not null,
    content text not null,
    primary key (job_id, seq)
);
INSERT INTO job_log VALUES('0663d5ad525a32988f82959556a9',1,45,replace('Fetching HEAD of http://127.0.0.1:28801/shop\n','\n',char(10)));
INSERT INTO job_log VALUES('0663d5ad525a32988f82959556a9',2,48,replace('Commit 9a41cb886cfcf2a79817dffd18867f871c974522\n','\n',char(10)));
INSERT INTO job_log VALUES('0663d5ad525a32988f82959556a9',3,102,replace('5 files, 510 bytes, sha256:0bd1d4d836700b782f1d3456af548b30a9b3685a38c6f748b19b42093e9045a1\nA library\n','\n',char(10)));
INSERT INTO job_log VALUES('0663d5ad6d3027e5b93096db1dfd',1,195,replace('Fetching main of http://127.0.0.1:28801/shop\nCommit 8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54\n5 files, 989 bytes, sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb\nA library\n','\n',char(10)));
INSERT INTO job_log VALUES('0663d5ad6fd8416b061ae3905c64',1,191,replace('Fetching HEAD of http://127.0.0.1:28801/shop\nCommit 8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54\nError: unknown-target: No package has the name or folder "café''s".\n  Nearest: core, other, root.\n','\n',char(10)));
INSERT INTO job_log VALUES('0663d5ad73040117c46d5a32d51f',1,206,replace('Fetching refs/heads/main of http://127.0.0.1:28801/shop\nCommit 8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54\n5 files, 490 bytes, sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc\nA library\n','\n',char(10)));
INSERT INTO job_log VALUES('0663d5ad801fce86d1e236375ae8',1,45,replace('Fetching main of http://127.0.0.1:28801/shop\n','\n',char(10)));
INSERT INTO job_log VALUES('0663d5ad801fce86d1e236375ae8',2,9,replace('Stopped.\n','\n',char(10)));
CREATE TABLE stored_blob (
    name text primary key,
    size bigint not null,
    used_at bigint not null
);
INSERT INTO stored_blob VALUES('artifacts/0b/0bd1d4d836700b782f1d3456af548b30a9b3685a38c6f748b19b42093e9045a1',510,1798619248934);
INSERT INTO stored_blob VALUES('inventories/3b/3bb02e5d7a2e4ef1275051c34761b6850ea92e167bfcd0dc9282462cf5a3f73d',766,1798619248934);
INSERT INTO stored_blob VALUES('artifacts/85/8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb',989,1798619249211);
INSERT INTO stored_blob VALUES('inventories/99/9942eda17af330c96d11c69f1e01974fd367cac2bdc3c153cd5cd5b5ccf81e1e',762,1798619249593);
INSERT INTO stored_blob VALUES('artifacts/30/3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc',490,1798619249592);
CREATE TABLE secret (
    name text primary key,
    value text not null
);
INSERT INTO secret VALUES('hooks','65fd50f881768816c336050593e0e83b91703c2f3b29ebbb637fc3b90eaab27e');
INSERT INTO secret VALUES('callbacks','0e99fecaeac9cd2c8bb1411d397fd312b599427271eb70bcf0958d0b9ec0eb99');
CREATE TABLE quick_task (
    task_name text not null,
    task_instance text not null,
    task_data bytea,
    execution_time timestamptz not null,
    picked boolean not null,
    picked_by text,
    last_success timestamptz,
    last_failure timestamptz,
    consecutive_failures integer,
    last_heartbeat timestamptz,
    version bigint not null,
    primary key (task_name, task_instance)
);
INSERT INTO quick_task VALUES('quick','0663d5ad801fce86d1e236375ae8',NULL,1798619251455,0,NULL,1798619251453,NULL,0,NULL,3);
CREATE TABLE build_task (
    task_name text not null,
    task_instance text not null,
    task_data bytea,
    execution_time timestamptz not null,
    picked boolean not null,
    picked_by text,
    last_success timestamptz,
    last_failure timestamptz,
    consecutive_failures integer,
    last_heartbeat timestamptz,
    version bigint not null,
    primary key (task_name, task_instance)
);
CREATE TABLE callback_task (
    task_name text not null,
    task_instance text not null,
    task_data bytea,
    execution_time timestamptz not null,
    picked boolean not null,
    picked_by text,
    last_success timestamptz,
    last_failure timestamptz,
    consecutive_failures integer,
    last_heartbeat timestamptz,
    version bigint not null,
    primary key (task_name, task_instance)
);
CREATE TABLE hook (
    id         text primary key,
    request    text   not null,
    created_by text   not null,
    created_at bigint not null
);
INSERT INTO hook VALUES('f77767deef3809586f133735342a566e','{"repoUrl":"http://127.0.0.1:28801/shop","refs":["main"],"targets":["apps/api"],"options":{}}','local',1798619249337);
CREATE TABLE hook_delivery (
    hook_id     text    not null references hook (id) on delete cascade,
    -- In microseconds, and never the same twice on one node.
    received_at bigint  not null,
    refused     integer not null,
    event       text    not null,
    ref         text    not null,
    commit_id   text    not null,
    outcome     text    not null,
    detail      text    not null,
    jobs        text    not null
);
INSERT INTO hook_delivery VALUES('f77767deef3809586f133735342a566e',1798619249463000,0,'Push Hook','refs/heads/main','8676f2d6d4d2a3b365ecaf02ce5cfa5dc8058e54','ACCEPTED','One job was stored for each target.','0663d5ad73040117c46d5a32d51f');
CREATE TABLE portal_session (
  id text primary key,
  proof text not null,
  expires_at bigint not null
);
CREATE TABLE build_entry (
    object text primary key,
    name text unique,
    sha256 text not null,
    size bigint not null,
    used_at bigint not null
);
CREATE TABLE build_edition (
    repository text not null,
    name text primary key,
    edition text not null,
    used_at bigint not null
);
CREATE TABLE tag_turn (
    series_key text primary key,
    job_id text not null
);
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX job_by_repository on job (repo_key, id);
CREATE INDEX job_active on job (repo_key, lane, dispatched desc, id) where finished_at is null;
CREATE INDEX job_queued on job (status) where status = 'queued';
CREATE UNIQUE INDEX job_by_idempotency_key on job (idempotency_key) where idempotency_key is not null;
CREATE INDEX job_by_result on job (result_key, id) where result_key is not null;
CREATE INDEX job_by_inputs on job (inputs_key, id) where inputs_key is not null;
CREATE INDEX job_by_series on job (series_key, resolved_at) where series_key is not null;
CREATE INDEX job_by_package on job (repo_key, package_dir, resolved_at, superseded) where resolved_at is not null;
CREATE INDEX job_by_digest on job (digest, repo_key) where digest is not null;
CREATE INDEX stored_blob_by_use on stored_blob (used_at);
CREATE INDEX quick_task_due on quick_task (execution_time);
CREATE INDEX build_task_due on build_task (execution_time);
CREATE INDEX callback_task_due on callback_task (execution_time);
CREATE INDEX hook_delivery_by_hook on hook_delivery (hook_id, received_at);
CREATE INDEX build_edition_by_repository on build_edition (repository);
COMMIT;
