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
    callback_error text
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
INSERT INTO public.flyway_schema_history VALUES (1, '1', 'jobs', 'SQL', 'V1__jobs.sql', 1711765867, 'islet', '2026-12-20 04:49:50.308461', 91, true);
INSERT INTO public.flyway_schema_history VALUES (2, '2', 'hooks', 'SQL', 'V2__hooks.sql', -41355372, 'islet', '2026-12-20 04:49:50.494987', 28, true);
INSERT INTO public.flyway_schema_history VALUES (3, '3', 'sessions', 'SQL', 'V3__sessions.sql', -1040134232, 'islet', '2026-12-20 04:49:50.560927', 6, true);
INSERT INTO public.hook VALUES ('65077237498a44bb7275863b1cf967b1', '{"repoUrl":"http://127.0.0.1:28801/shop","refs":["main"],"targets":["apps/api"],"options":{}}', 'local', 1797742196128);
INSERT INTO public.hook_delivery VALUES ('65077237498a44bb7275863b1cf967b1', 1797742196209000, 0, 'Push Hook', 'refs/heads/main', 'b9e7c507a4c8602e07de7dcf2fd4abde2c651da3', 'ACCEPTED', 'One job was stored for each target.', '0663097900838406c0f62c82d46e');
INSERT INTO public.job VALUES ('066309790f16e4a7cd10e0a90d16', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', 'b9e7c507a4c8602e07de7dcf2fd4abde2c651da3', 'other', '{}', NULL, NULL, NULL, 'local', NULL, 1797742197163, 'queued', 'queued', 'quick', 0, 0, 0, NULL, NULL, '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, '[]', NULL, NULL, NULL, 0, NULL);
INSERT INTO public.job VALUES ('06630978e801a8c2c0af97205e8b', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', NULL, '@acme/api', '{}', NULL, NULL, NULL, 'local', '2d78298080827e70d0f52015b15a98d4cf7f6a2d4a8e8347a26783a57f992f08', 1797742194607, 'succeeded', 'done', 'quick', 1, 1, 0, 1797742194683, 1797742195513, '{"queued":79,"fetch":348,"plan":230,"archive":221,"store":19}', 'ce8c5323fa094baec9bb7d108fb8b3aa44272038', 'refs/heads/main', 1797742194692267, '52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055', 'c5f1cb542a69e2ae4f4c78bb33e5ab4eecc476f54188ee08f323d77d0b362d75', '1c92705a43cecab6f52854dd86981d647ebead2bfabd7812b0fc519cfa722dca', 'sha256:b4dca212b10f8cc044a005f54f491e1af9790155dc11304e5fc03beddac290ed', 510, 'TGZ', '@acme/api', 'apps/api', 'b650be3ad066e13a144a2396e377b95529fa8a80352ec86baf2ede99befb5960', 0, 0, '[]', NULL, NULL, NULL, 0, NULL);
INSERT INTO public.job VALUES ('06630978f859f32476bc6f86c818', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', 'main', '@acme/api', '{"format":"zip"}', NULL, NULL, NULL, 'local', NULL, 1797742195665, 'succeeded', 'done', 'quick', 1, 1, 0, 1797742195698, 1797742195926, '{"queued":40,"fetch":88,"plan":32,"archive":87,"store":11}', 'b9e7c507a4c8602e07de7dcf2fd4abde2c651da3', 'refs/heads/main', 1797742195706610, '316a17d6fa053076cb1ca4eac700df7691927747c0ec6b7f0a14db5ff38104b5', '19c9d5cb571e58608d56b59f38a816d3ca4b6e803549b920a109f5694b2d852f', '835eedc78730c58982ff3715c8a19ec417abf4f274d40787e513cb3b1c38208d', 'sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb', 989, 'ZIP', '@acme/api', 'apps/api', '09f36e3bc236a2d46103d4ab8574d4a39e058001b3d5fe44d3935e6c0fa6f16e', 0, 0, '[]', NULL, NULL, NULL, 0, NULL);
INSERT INTO public.job VALUES ('06630978fd14b3527f781ac9a59e', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', NULL, 'café''s', '{}', NULL, NULL, NULL, 'local', NULL, 1797742195989, 'failed', 'done', 'quick', 1, 1, 0, 1797742196048, 1797742196093, '{"queued":61,"fetch":34,"plan":7}', 'b9e7c507a4c8602e07de7dcf2fd4abde2c651da3', 'refs/heads/main', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, '[]', '{"code":"unknown-target","message":"No package has the name or folder \"café''s\".","hint":"Nearest: core, other, root."}', 'INPUT', NULL, 0, NULL);
INSERT INTO public.job VALUES ('0663097900838406c0f62c82d46e', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', 'refs/heads/main', 'apps/api', '{}', NULL, NULL, 'b9e7c507a4c8602e07de7dcf2fd4abde2c651da3', 'hook 65077237498a44bb7275863b1cf967b1', 'c531c4caadbdd9f1322662711db88d8bfa3a77b4cba35d623b1ec8e779586397', 1797742196197, 'succeeded', 'done', 'quick', 1, 1, 0, 1797742196212, 1797742196301, '{"queued":16,"fetch":35,"plan":17,"archive":21,"store":11}', 'b9e7c507a4c8602e07de7dcf2fd4abde2c651da3', 'refs/heads/main', 1797742196214074, '52e1b9275b19438973064365296da3036cadf32c6a4fa0ce4256309ee845d055', 'eedccf43cc520ba0d3e33b43a9658a1134f9873cda9fa2072d7f005181df43f2', '4e1960cd7e34cae07c16aeeb1b17be87959d197ac649b70500541350aed50225', 'sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc', 490, 'TGZ', '@acme/api', 'apps/api', '09f36e3bc236a2d46103d4ab8574d4a39e058001b3d5fe44d3935e6c0fa6f16e', 0, 0, '[]', NULL, NULL, NULL, 0, NULL);
INSERT INTO public.job VALUES ('066309790d406af493f59598125f', 'http://127.0.0.1:28801/shop', 'http://127.0.0.1:28801/shop', 'main', '@acme/api', '{}', NULL, NULL, NULL, 'local', NULL, 1797742197062, 'queued', 'queued', 'quick', 1, 1, 0, 1797742197110, NULL, '{"queued":55,"fetch":1119}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, '[]', NULL, NULL, NULL, 0, NULL);
INSERT INTO public.job_log VALUES ('06630978e801a8c2c0af97205e8b', 1, 45, 'Fetching HEAD of http://127.0.0.1:28801/shop
');
INSERT INTO public.job_log VALUES ('06630978e801a8c2c0af97205e8b', 2, 48, 'Commit ce8c5323fa094baec9bb7d108fb8b3aa44272038
');
INSERT INTO public.job_log VALUES ('06630978e801a8c2c0af97205e8b', 3, 92, '5 files, 510 bytes, sha256:b4dca212b10f8cc044a005f54f491e1af9790155dc11304e5fc03beddac290ed
');
INSERT INTO public.job_log VALUES ('06630978f859f32476bc6f86c818', 1, 185, 'Fetching main of http://127.0.0.1:28801/shop
Commit b9e7c507a4c8602e07de7dcf2fd4abde2c651da3
5 files, 989 bytes, sha256:8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb
');
INSERT INTO public.job_log VALUES ('06630978fd14b3527f781ac9a59e', 1, 189, 'Fetching HEAD of http://127.0.0.1:28801/shop
Commit b9e7c507a4c8602e07de7dcf2fd4abde2c651da3
Error: unknown-target: No package has the name or folder "café''s".
Nearest: core, other, root.
');
INSERT INTO public.job_log VALUES ('0663097900838406c0f62c82d46e', 1, 196, 'Fetching refs/heads/main of http://127.0.0.1:28801/shop
Commit b9e7c507a4c8602e07de7dcf2fd4abde2c651da3
5 files, 490 bytes, sha256:3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc
');
INSERT INTO public.job_log VALUES ('066309790d406af493f59598125f', 1, 45, 'Fetching main of http://127.0.0.1:28801/shop
');
INSERT INTO public.job_log VALUES ('066309790d406af493f59598125f', 2, 9, 'Stopped.
');
INSERT INTO public.quick_task VALUES ('quick', '066309790d406af493f59598125f', NULL, '2026-12-20 04:49:58.242507+00', false, NULL, '2026-12-20 04:49:58.237627+00', NULL, 0, NULL, 3);
INSERT INTO public.repository VALUES ('http://127.0.0.1:28801/shop', 1797742198240);
INSERT INTO public.secret VALUES ('hooks', '064ee8026ea3f5176c9cc306fc5dd8fdb09cbc2db96dfd3e7163353896f5180d');
INSERT INTO public.secret VALUES ('callbacks', '8fb26038e45ce47f34055f99aaa89e6a8d8aea515e64153c150dc29c06edd63b');
INSERT INTO public.stored_blob VALUES ('artifacts/b4/b4dca212b10f8cc044a005f54f491e1af9790155dc11304e5fc03beddac290ed', 510, 1797742195513);
INSERT INTO public.stored_blob VALUES ('inventories/b6/b650be3ad066e13a144a2396e377b95529fa8a80352ec86baf2ede99befb5960', 829, 1797742195514);
INSERT INTO public.stored_blob VALUES ('artifacts/85/8576f0722aef0483a7d94e455fdbbf5ab44c4c15c6d0105f39ed8373c26954fb', 989, 1797742195926);
INSERT INTO public.stored_blob VALUES ('artifacts/30/3067b53711fd2cf5e7bcc870381abc0ce73181db5cd944ff06608c4530152acc', 490, 1797742196301);
INSERT INTO public.stored_blob VALUES ('inventories/09/09f36e3bc236a2d46103d4ab8574d4a39e058001b3d5fe44d3935e6c0fa6f16e', 828, 1797742196302);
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
