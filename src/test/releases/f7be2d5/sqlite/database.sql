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
INSERT INTO flyway_schema_history VALUES(1,'1','jobs','SQL','V1__jobs.sql',1711765867,'','2026-12-20 04:49:37.773',5,1);
INSERT INTO flyway_schema_history VALUES(2,'2','hooks','SQL','V2__hooks.sql',-41355372,'','2026-12-20 04:49:37.785',1,1);
INSERT INTO flyway_schema_history VALUES(3,'3','sessions','SQL','V3__sessions.sql',-1040134232,'','2026-12-20 04:49:37.791',0,1);
CREATE TABLE repository (
    repo_key text primary key,
    used_at bigint not null
);
INSERT INTO repository VALUES('http://127.0.0.1:28801/shop',1797742184852);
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
);
INSERT INTO job VALUES('0663097822abf2ee081450d96b98','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop',NULL,'@acme/api','{}',NULL,NULL,NULL,'local','2d78298080827e70d0f52015b15a98d4cf7f6a2d4a8e8347a26783a57f992f08',1797742181665,'succeeded','done','quick',1,1,0,1797742181705,1797742182483,'{"queued":41,"fetch":372,"plan":189,"archive":191,"store":21}','4996227ebde5c2f1b4e9f6fd18b17e0856dd3ae6','refs/heads/main',1797742181718692,'52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055','05d0e6490b72af90b1079f68cb9beb5e67512f03c37a460883b788df840568bf','c6ab4564bd5cd53eaef92d4c07841772f8762edf6a0018ad1583b93f9aa52447','sha256:c2e3773c32683906b049860b46a4ec04a0ad6abaa224f8284c764291b2b12335',509,'TGZ','@acme/api','apps/api','772eb7cfbb0bf43c74aa3b6eb1c8c499753c2592986058a8e3c34896664b988d',0,0,'[]',NULL,NULL,NULL,0,NULL);
INSERT INTO job VALUES('0663097830eb1d6df4296212d047','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','main','@acme/api','{"format":"zip"}',NULL,NULL,NULL,'local',NULL,1797742182594,'succeeded','done','quick',1,1,0,1797742182597,1797742182728,'{"queued":3,"fetch":57,"plan":21,"archive":42,"store":8}','df4cd3e252a5ad81ef6d61f08270e83efc545831','refs/heads/main',1797742182598794,'316a17d6fa053076cb1ca4eac700df7691927747c0ec6b7f0a14db5ff38104b5','9786814b077533d1a7253dc14148ad4def432e6b944a300ed4b401a70790c4a7','835eedc78730c58982ff3715c8a19ec417abf4f274d40787e513cb3b1c38208d','sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb',989,'ZIP','@acme/api','apps/api','09f36e3bc236a2d46103d4ab8574d4a39e058001b3d5fe44d3935e6c0fa6f16e',0,0,'[]',NULL,NULL,NULL,0,NULL);
INSERT INTO job VALUES('066309783377d6c6bc1c967afa90','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop',NULL,'café''s','{}',NULL,NULL,NULL,'local',NULL,1797742182759,'failed','done','quick',1,1,0,1797742182773,1797742182823,'{"queued":14,"fetch":34,"plan":14}','df4cd3e252a5ad81ef6d61f08270e83efc545831','refs/heads/main',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,'[]','{"code":"unknown-target","message":"No package has the name or folder \"café''s\".","hint":"Nearest: core, other, root."}','INPUT',NULL,0,NULL);
INSERT INTO job VALUES('066309783677f2a788095a0f9085','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','refs/heads/main','apps/api','{}',NULL,NULL,'df4cd3e252a5ad81ef6d61f08270e83efc545831','hook b995ea8c64a245c86725f96fad4d0c1c','38ef5ac3e4df8d59feb11428c7668cb9a3f2a306308f01827abaaac8baf0d890',1797742182955,'succeeded','done','quick',1,1,0,1797742182961,1797742183018,'{"queued":6,"fetch":23,"plan":15,"archive":12,"store":4}','df4cd3e252a5ad81ef6d61f08270e83efc545831','refs/heads/main',1797742182961968,'52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055','f544be9e40ae15e04ce3bfb017abd5728be7338fc19d8924a5af8634488d07df','4e1960cd7e34cae07c16aeeb1b17be87959d197ac649b70500541350aed50225','sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc',490,'TGZ','@acme/api','apps/api','09f36e3bc236a2d46103d4ab8574d4a39e058001b3d5fe44d3935e6c0fa6f16e',0,0,'[]',NULL,NULL,NULL,0,NULL);
INSERT INTO job VALUES('0663097842d8d43f1b51bacb96e7','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','main','@acme/api','{}',NULL,NULL,NULL,'local',NULL,1797742183772,'queued','queued','quick',1,1,0,1797742183781,NULL,'{"queued":9,"fetch":1070}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,'[]',NULL,NULL,NULL,0,NULL);
INSERT INTO job VALUES('066309784340f060a9b684298afe','http://127.0.0.1:28801/shop','http://127.0.0.1:28801/shop','df4cd3e252a5ad81ef6d61f08270e83efc545831','other','{}',NULL,NULL,NULL,'local',NULL,1797742183798,'queued','queued','quick',0,0,0,NULL,NULL,'{}',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,'[]',NULL,NULL,NULL,0,NULL);
CREATE TABLE job_log (
    job_id text not null references job (id) on delete cascade,
    seq integer not null,
    size integer not null,
    content text not null,
    primary key (job_id, seq)
);
INSERT INTO job_log VALUES('0663097822abf2ee081450d96b98',1,45,replace('Fetching HEAD of http://127.0.0.1:28801/shop\n','\n',char(10)));
INSERT INTO job_log VALUES('0663097822abf2ee081450d96b98',2,48,replace('Commit 4996227ebde5c2f1b4e9f6fd18b17e0856dd3ae6\n','\n',char(10)));
INSERT INTO job_log VALUES('0663097822abf2ee081450d96b98',3,92,replace('5 files, 509 bytes, sha256:c2e3773c32683906b049860b46a4ec04a0ad6abaa224f8284c764291b2b12335\n','\n',char(10)));
INSERT INTO job_log VALUES('0663097830eb1d6df4296212d047',1,185,replace('Fetching main of http://127.0.0.1:28801/shop\nCommit df4cd3e252a5ad81ef6d61f08270e83efc545831\n5 files, 989 bytes, sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb\n','\n',char(10)));
INSERT INTO job_log VALUES('066309783377d6c6bc1c967afa90',1,189,replace('Fetching HEAD of http://127.0.0.1:28801/shop\nCommit df4cd3e252a5ad81ef6d61f08270e83efc545831\nError: unknown-target: No package has the name or folder "café''s".\nNearest: core, other, root.\n','\n',char(10)));
INSERT INTO job_log VALUES('066309783677f2a788095a0f9085',1,196,replace('Fetching refs/heads/main of http://127.0.0.1:28801/shop\nCommit df4cd3e252a5ad81ef6d61f08270e83efc545831\n5 files, 490 bytes, sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc\n','\n',char(10)));
INSERT INTO job_log VALUES('0663097842d8d43f1b51bacb96e7',1,45,replace('Fetching main of http://127.0.0.1:28801/shop\n','\n',char(10)));
INSERT INTO job_log VALUES('0663097842d8d43f1b51bacb96e7',2,9,replace('Stopped.\n','\n',char(10)));
CREATE TABLE stored_blob (
    name text primary key,
    size bigint not null,
    used_at bigint not null
);
INSERT INTO stored_blob VALUES('artifacts/c2/c2e3773c32683906b049860b46a4ec04a0ad6abaa224f8284c764291b2b12335',509,1797742182483);
INSERT INTO stored_blob VALUES('inventories/77/772eb7cfbb0bf43c74aa3b6eb1c8c499753c2592986058a8e3c34896664b988d',830,1797742182483);
INSERT INTO stored_blob VALUES('artifacts/85/8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb',989,1797742182728);
INSERT INTO stored_blob VALUES('inventories/09/09f36e3bc236a2d46103d4ab8574d4a39e058001b3d5fe44d3935e6c0fa6f16e',828,1797742183018);
INSERT INTO stored_blob VALUES('artifacts/30/3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc',490,1797742183018);
CREATE TABLE secret (
    name text primary key,
    value text not null
);
INSERT INTO secret VALUES('hooks','d264d4a9b2e9f5498d8e2dc1a3a2bba589b8911c63564248f0d36f2ba9e9225e');
INSERT INTO secret VALUES('callbacks','981fd700033fb47628c2101125487eb21a066b0d538636604a80dc211cf88aec');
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
INSERT INTO quick_task VALUES('quick','0663097842d8d43f1b51bacb96e7',NULL,1797742184854,0,NULL,1797742184852,NULL,0,NULL,3);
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
INSERT INTO hook VALUES('b995ea8c64a245c86725f96fad4d0c1c','{"repoUrl":"http://127.0.0.1:28801/shop","refs":["main"],"targets":["apps/api"],"options":{}}','local',1797742182867);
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
INSERT INTO hook_delivery VALUES('b995ea8c64a245c86725f96fad4d0c1c',1797742182959000,0,'Push Hook','refs/heads/main','df4cd3e252a5ad81ef6d61f08270e83efc545831','ACCEPTED','One job was stored for each target.','066309783677f2a788095a0f9085');
CREATE TABLE portal_session (
  id text primary key,
  proof text not null,
  expires_at bigint not null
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
COMMIT;
