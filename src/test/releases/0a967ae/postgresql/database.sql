CREATE TABLE public.build_edition (
    repository text NOT NULL,
    name text NOT NULL,
    edition text NOT NULL,
    used_at bigint NOT NULL
);
CREATE TABLE public.build_entry (
    object text NOT NULL,
    name text,
    sha256 text NOT NULL,
    size bigint NOT NULL,
    used_at bigint NOT NULL
);
CREATE TABLE public.build_task (
    task_name text NOT NULL,
    task_instance text NOT NULL,
    task_data bytea,
    execution_time timestamp with time zone NOT NULL,
    picked boolean NOT NULL,
    picked_by text,
    last_success timestamp with time zone,
    last_failure timestamp with time zone,
    consecutive_failures integer,
    last_heartbeat timestamp with time zone,
    version bigint NOT NULL
);
CREATE TABLE public.callback_task (
    task_name text NOT NULL,
    task_instance text NOT NULL,
    task_data bytea,
    execution_time timestamp with time zone NOT NULL,
    picked boolean NOT NULL,
    picked_by text,
    last_success timestamp with time zone,
    last_failure timestamp with time zone,
    consecutive_failures integer,
    last_heartbeat timestamp with time zone,
    version bigint NOT NULL
);
CREATE TABLE public.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
CREATE TABLE public.hook (
    id text NOT NULL,
    request text NOT NULL,
    created_by text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.hook_delivery (
    hook_id text NOT NULL,
    received_at bigint NOT NULL,
    refused integer NOT NULL,
    event text NOT NULL,
    ref text NOT NULL,
    commit_id text NOT NULL,
    outcome text NOT NULL,
    detail text NOT NULL,
    jobs text NOT NULL
);
CREATE TABLE public.job (
    id text NOT NULL,
    repo_key text NOT NULL,
    repo_url text NOT NULL,
    ref text,
    target text NOT NULL,
    options text NOT NULL,
    base_digest text,
    callback_url text,
    pushed_commit text,
    submitted_by text NOT NULL,
    idempotency_key text,
    created_at bigint NOT NULL,
    status text NOT NULL,
    phase text NOT NULL,
    lane text NOT NULL,
    dispatched integer DEFAULT 0 NOT NULL,
    run integer DEFAULT 0 NOT NULL,
    retries integer DEFAULT 0 NOT NULL,
    started_at bigint,
    finished_at bigint,
    timings text DEFAULT '{}'::text NOT NULL,
    commit_id text,
    full_ref text,
    resolved_at bigint,
    series_key text,
    result_key text,
    inputs_key text,
    digest text,
    size bigint,
    format text,
    package_name text,
    package_dir text,
    inventory text,
    unchanged integer DEFAULT 0 NOT NULL,
    superseded integer DEFAULT 0 NOT NULL,
    warnings text DEFAULT '[]'::text NOT NULL,
    error text,
    fault text,
    callback_status text,
    callback_attempts integer DEFAULT 0 NOT NULL,
    callback_error text,
    app_start text,
    image text
);
CREATE TABLE public.job_log (
    job_id text NOT NULL,
    seq integer NOT NULL,
    size integer NOT NULL,
    content text NOT NULL
);
CREATE TABLE public.portal_session (
    id text NOT NULL,
    proof text NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.quick_task (
    task_name text NOT NULL,
    task_instance text NOT NULL,
    task_data bytea,
    execution_time timestamp with time zone NOT NULL,
    picked boolean NOT NULL,
    picked_by text,
    last_success timestamp with time zone,
    last_failure timestamp with time zone,
    consecutive_failures integer,
    last_heartbeat timestamp with time zone,
    version bigint NOT NULL
);
CREATE TABLE public.repository (
    repo_key text NOT NULL,
    used_at bigint NOT NULL
);
CREATE TABLE public.secret (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.stored_blob (
    name text NOT NULL,
    size bigint NOT NULL,
    used_at bigint NOT NULL
);
CREATE TABLE public.tag_turn (
    series_key text NOT NULL,
    job_id text NOT NULL
);
INSERT INTO public.flyway_schema_history VALUES (1, '1', 'jobs', 'SQL', 'V1__jobs.sql', 1711765867, 'islet', '2026-12-30 08:27:36.50427', 79, true);
INSERT INTO public.flyway_schema_history VALUES (2, '2', 'hooks', 'SQL', 'V2__hooks.sql', -41355372, 'islet', '2026-12-30 08:27:36.638403', 13, true);
INSERT INTO public.flyway_schema_history VALUES (3, '3', 'sessions', 'SQL', 'V3__sessions.sql', -1040134232, 'islet', '2026-12-30 08:27:36.664403', 6, true);
INSERT INTO public.flyway_schema_history VALUES (4, '4', 'start', 'SQL', 'V4__start.sql', 987185900, 'islet', '2026-12-30 08:27:36.680977', 3, true);
INSERT INTO public.flyway_schema_history VALUES (5, '5', 'shared builds', 'SQL', 'V5__shared_builds.sql', -631914441, 'islet', '2026-12-30 08:27:36.694692', 16, true);
INSERT INTO public.flyway_schema_history VALUES (6, '6', 'images', 'SQL', 'V6__images.sql', 1374178166, 'islet', '2026-12-30 08:27:36.734611', 11, true);
INSERT INTO public.hook VALUES ('059b52fb1b702110376c0056afc4aa1d', '{"repoUrl":"http://127.0.0.1:28801/shop","refs":["main"],"targets":["apps/api"],"options":{}}', 'local', 1798619259948);
INSERT INTO public.hook_delivery VALUES ('059b52fb1b702110376c0056afc4aa1d', 1798619260040000, 0, 'Push Hook', 'refs/heads/main', '2a0d35958bd9122c110e3341f394c426511f7f75', 'ACCEPTED', 'One job was stored for each target.', '0663d5ae144aa0eaccc1b128d9a3');
INSERT INTO public.job VALUES ('0663d5ae1f479c254640c2ac0096', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', '2a0d35958bd9122c110e3341f394c426511f7f75', 'other', '{}', NULL, NULL, NULL, 'local', NULL, 1798619260736, 'queued', 'queued', 'quick', 0, 0, 0, NULL, NULL, '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, '[]', NULL, NULL, NULL, 0, NULL, NULL, NULL);
INSERT INTO public.job VALUES ('0663d5ae024f8be2ca05f5522f50', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', NULL, '@acme/api', '{}', NULL, NULL, NULL, 'local', '2d78298080827e70d0f52015b15a98d4cf7f6a2d4a8e8347a26783a57f992f08', 1798619258846, 'succeeded', 'done', 'quick', 1, 1, 0, 1798619258897, 1798619259628, '{"queued":55,"fetch":291,"plan":316,"archive":83,"store":32}', '156adedd46573a149916143b9d177c7299257d23', 'refs/heads/main', 1798619258918988, '52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055', 'a1a19e9710010f40226ddb5e8fa453045e09979cd5571d7479a94131be80afa2', '60e12c31f87dbbe9bd8f9a248506f51efae976c16318a0309cb74c4d7f328c17', 'sha256:24edf87e10e8942d0c721494b852627fcc9e8539c273212382a86f58314d5d36', 510, 'TGZ', '@acme/api', 'apps/api', '59b71f7b00afccbfe303c93c208e3982939ce3b90367bbd963e2feffc3166d82', 0, 0, '[]', NULL, NULL, NULL, 0, NULL, '{"kind":"library","checked":false}', NULL);
INSERT INTO public.job VALUES ('0663d5ae0f66fcdb1fde9b33ac73', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', 'main', '@acme/api', '{"format":"zip"}', NULL, NULL, NULL, 'local', NULL, 1798619259697, 'succeeded', 'done', 'quick', 1, 1, 0, 1798619259710, 1798619259834, '{"queued":23,"fetch":59,"plan":22,"archive":22,"store":8}', '2a0d35958bd9122c110e3341f394c426511f7f75', 'refs/heads/main', 1798619259724701, '316a17d6fa053076cb1ca4eac700df7691927747c0ec6b7f0a14db5ff38104b5', '7de446fef7dc116e6c0cde67febeb957e004814ad1adbfd48e75e91ee567040a', '5c0b55b2e8ab9fce4aa5469fe3d2014f45cb842a75614b0cba5276fad61c64cd', 'sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb', 989, 'ZIP', '@acme/api', 'apps/api', '9942eda17af330c96d11c69f1e01974fd367cac2bdc3c153cd5cd5b5ccf81e1e', 0, 0, '[]', NULL, NULL, NULL, 0, NULL, '{"kind":"library","checked":false}', NULL);
INSERT INTO public.job VALUES ('0663d5ae11ea84a0ab034c886377', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', NULL, 'café''s', '{}', NULL, NULL, NULL, 'local', NULL, 1798619259860, 'failed', 'done', 'quick', 1, 1, 0, 1798619259883, 1798619259922, '{"queued":32,"fetch":18,"plan":10}', '2a0d35958bd9122c110e3341f394c426511f7f75', 'refs/heads/main', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, '[]', '{"code":"unknown-target","message":"No package has the name or folder \"café''s\".","hint":"Nearest: core, other, root."}', 'INPUT', NULL, 0, NULL, NULL, NULL);
INSERT INTO public.job VALUES ('0663d5ae144aa0eaccc1b128d9a3', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', 'refs/heads/main', 'apps/api', '{}', NULL, NULL, '2a0d35958bd9122c110e3341f394c426511f7f75', 'hook 059b52fb1b702110376c0056afc4aa1d', '500c4958e4a026776f044012292deeb80be7700a138221d3d7b393dc02c86f16', 1798619260014, 'succeeded', 'done', 'quick', 1, 1, 0, 1798619260059, 1798619260131, '{"queued":46,"fetch":39,"plan":15,"archive":9,"store":5}', '2a0d35958bd9122c110e3341f394c426511f7f75', 'refs/heads/main', 1798619260061077, '52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055', 'b0cf889ed507c3917d193ad44f6c63ea64fa34dc7a1681703d56f55063010ce7', '81c2158466b1b6c2f4669f4e3e526e41436ab9122ca77ae268f528abee1bdc1a', 'sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc', 490, 'TGZ', '@acme/api', 'apps/api', '9942eda17af330c96d11c69f1e01974fd367cac2bdc3c153cd5cd5b5ccf81e1e', 0, 0, '[]', NULL, NULL, NULL, 0, NULL, '{"kind":"library","checked":false}', NULL);
INSERT INTO public.job VALUES ('0663d5ae1e4ad41382d763d99136', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', 'main', '@acme/api', '{}', NULL, NULL, NULL, 'local', NULL, 1798619260670, 'queued', 'queued', 'quick', 1, 1, 0, 1798619260685, NULL, '{"queued":18,"fetch":1108}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, '[]', NULL, NULL, NULL, 0, NULL, NULL, NULL);
INSERT INTO public.job_log VALUES ('0663d5ae024f8be2ca05f5522f50', 1, 45, 'Fetching HEAD of http://127.0.0.1:28801/shop
');
INSERT INTO public.job_log VALUES ('0663d5ae024f8be2ca05f5522f50', 2, 48, 'Commit 156adedd46573a149916143b9d177c7299257d23
');
INSERT INTO public.job_log VALUES ('0663d5ae024f8be2ca05f5522f50', 3, 102, '5 files, 510 bytes, sha256:24edf87e10e8942d0c721494b852627fcc9e8539c273212382a86f58314d5d36
A library
');
INSERT INTO public.job_log VALUES ('0663d5ae0f66fcdb1fde9b33ac73', 1, 195, 'Fetching main of http://127.0.0.1:28801/shop
Commit 2a0d35958bd9122c110e3341f394c426511f7f75
5 files, 989 bytes, sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb
A library
');
INSERT INTO public.job_log VALUES ('0663d5ae11ea84a0ab034c886377', 1, 191, 'Fetching HEAD of http://127.0.0.1:28801/shop
Commit 2a0d35958bd9122c110e3341f394c426511f7f75
Error: unknown-target: No package has the name or folder "café''s".
  Nearest: core, other, root.
');
INSERT INTO public.job_log VALUES ('0663d5ae144aa0eaccc1b128d9a3', 1, 206, 'Fetching refs/heads/main of http://127.0.0.1:28801/shop
Commit 2a0d35958bd9122c110e3341f394c426511f7f75
5 files, 490 bytes, sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc
A library
');
INSERT INTO public.job_log VALUES ('0663d5ae1e4ad41382d763d99136', 1, 45, 'Fetching main of http://127.0.0.1:28801/shop
');
INSERT INTO public.job_log VALUES ('0663d5ae1e4ad41382d763d99136', 2, 9, 'Stopped.
');
INSERT INTO public.quick_task VALUES ('quick', '0663d5ae1e4ad41382d763d99136', NULL, '2026-12-30 08:27:41.810657+00', false, NULL, '2026-12-30 08:27:41.796531+00', NULL, 0, NULL, 3);
INSERT INTO public.repository VALUES ('http://127.0.0.1:28801/shop', 1798619261799);
INSERT INTO public.secret VALUES ('hooks', '91b00c7761eba6abfb8407675e5ff2e4bbdd2ba9fbe88b3b7520fa7f5d0f1539');
INSERT INTO public.secret VALUES ('callbacks', '20b3a999a62bd9794f7625ff3abb2d8bcead9956bbc1d66edadcdb451eb4b12e');
INSERT INTO public.stored_blob VALUES ('artifacts/24/24edf87e10e8942d0c721494b852627fcc9e8539c273212382a86f58314d5d36', 510, 1798619259630);
INSERT INTO public.stored_blob VALUES ('inventories/59/59b71f7b00afccbfe303c93c208e3982939ce3b90367bbd963e2feffc3166d82', 760, 1798619259631);
INSERT INTO public.stored_blob VALUES ('artifacts/85/8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb', 989, 1798619259835);
INSERT INTO public.stored_blob VALUES ('artifacts/30/3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc', 490, 1798619260132);
INSERT INTO public.stored_blob VALUES ('inventories/99/9942eda17af330c96d11c69f1e01974fd367cac2bdc3c153cd5cd5b5ccf81e1e', 762, 1798619260133);
ALTER TABLE ONLY public.build_edition
    ADD CONSTRAINT build_edition_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.build_entry
    ADD CONSTRAINT build_entry_name_key UNIQUE (name);
ALTER TABLE ONLY public.build_entry
    ADD CONSTRAINT build_entry_pkey PRIMARY KEY (object);
ALTER TABLE ONLY public.build_task
    ADD CONSTRAINT build_task_pkey PRIMARY KEY (task_name, task_instance);
ALTER TABLE ONLY public.callback_task
    ADD CONSTRAINT callback_task_pkey PRIMARY KEY (task_name, task_instance);
ALTER TABLE ONLY public.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY public.hook
    ADD CONSTRAINT hook_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.job_log
    ADD CONSTRAINT job_log_pkey PRIMARY KEY (job_id, seq);
ALTER TABLE ONLY public.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.portal_session
    ADD CONSTRAINT portal_session_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.quick_task
    ADD CONSTRAINT quick_task_pkey PRIMARY KEY (task_name, task_instance);
ALTER TABLE ONLY public.repository
    ADD CONSTRAINT repository_pkey PRIMARY KEY (repo_key);
ALTER TABLE ONLY public.secret
    ADD CONSTRAINT secret_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.stored_blob
    ADD CONSTRAINT stored_blob_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.tag_turn
    ADD CONSTRAINT tag_turn_pkey PRIMARY KEY (series_key);
CREATE INDEX build_edition_by_repository ON public.build_edition USING btree (repository);
CREATE INDEX build_task_due ON public.build_task USING btree (execution_time);
CREATE INDEX callback_task_due ON public.callback_task USING btree (execution_time);
CREATE INDEX flyway_schema_history_s_idx ON public.flyway_schema_history USING btree (success);
CREATE INDEX hook_delivery_by_hook ON public.hook_delivery USING btree (hook_id, received_at);
CREATE INDEX job_active ON public.job USING btree (repo_key, lane, dispatched DESC, id) WHERE (finished_at IS NULL);
CREATE INDEX job_by_digest ON public.job USING btree (digest, repo_key) WHERE (digest IS NOT NULL);
CREATE UNIQUE INDEX job_by_idempotency_key ON public.job USING btree (idempotency_key) WHERE (idempotency_key IS NOT NULL);
CREATE INDEX job_by_inputs ON public.job USING btree (inputs_key, id) WHERE (inputs_key IS NOT NULL);
CREATE INDEX job_by_package ON public.job USING btree (repo_key, package_dir, resolved_at, superseded) WHERE (resolved_at IS NOT NULL);
CREATE INDEX job_by_repository ON public.job USING btree (repo_key, id);
CREATE INDEX job_by_result ON public.job USING btree (result_key, id) WHERE (result_key IS NOT NULL);
CREATE INDEX job_by_series ON public.job USING btree (series_key, resolved_at) WHERE (series_key IS NOT NULL);
CREATE INDEX job_queued ON public.job USING btree (status) WHERE (status = 'queued'::text);
CREATE INDEX quick_task_due ON public.quick_task USING btree (execution_time);
CREATE INDEX stored_blob_by_use ON public.stored_blob USING btree (used_at);
ALTER TABLE ONLY public.hook_delivery
    ADD CONSTRAINT hook_delivery_hook_id_fkey FOREIGN KEY (hook_id) REFERENCES public.hook(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.job_log
    ADD CONSTRAINT job_log_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.job(id) ON DELETE CASCADE;
