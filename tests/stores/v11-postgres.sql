SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE FUNCTION public.announce_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_notify('allot_jobs', CASE TG_OP WHEN 'DELETE' THEN 'deleted ' || OLD.id ELSE NEW.status || ' ' || NEW.id END);
    RETURN NULL;
END
$$;
CREATE FUNCTION public.announce_publication() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_notify('allot_jobs', 'published ' || NEW.job);
    RETURN NULL;
END
$$;
CREATE FUNCTION public.skip_claim() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN NULL;
END
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public._sqlx_migrations (
    version bigint NOT NULL,
    description text NOT NULL,
    installed_on timestamp with time zone DEFAULT now() NOT NULL,
    success boolean NOT NULL,
    checksum bytea NOT NULL,
    execution_time bigint NOT NULL
);
CREATE TABLE public.blobs (
    job text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL,
    part bigint NOT NULL,
    bytes bytea NOT NULL
);
ALTER TABLE ONLY public.blobs ALTER COLUMN bytes SET STATISTICS 0;
ALTER TABLE ONLY public.blobs ALTER COLUMN bytes SET STORAGE EXTERNAL;
CREATE TABLE public.deliveries (
    id text NOT NULL,
    target text NOT NULL,
    body text NOT NULL,
    tries bigint DEFAULT 0 NOT NULL,
    due_at bigint NOT NULL
);
CREATE TABLE public.jobs (
    seq bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    zone text NOT NULL COLLATE pg_catalog."C",
    parent text,
    status text NOT NULL,
    attempt bigint DEFAULT 0 NOT NULL,
    stop_requested bigint DEFAULT 0 NOT NULL,
    created_at bigint NOT NULL,
    started_at bigint,
    finished_at bigint,
    warnings text NOT NULL,
    summary text,
    error text,
    tables text DEFAULT '[]'::text NOT NULL,
    lease_until bigint,
    progress text,
    lapses bigint DEFAULT 0 NOT NULL,
    request_key text,
    request_hash text,
    packed_version bigint DEFAULT 1 NOT NULL,
    checked_attempt bigint DEFAULT 0 NOT NULL,
    base text,
    changes text DEFAULT '[]'::text NOT NULL,
    answers_due_at bigint,
    answer_parts bigint,
    result_bytes bigint
);
ALTER TABLE public.jobs ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.jobs_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.publications (
    zone text NOT NULL COLLATE pg_catalog."C",
    number bigint NOT NULL,
    job text NOT NULL COLLATE pg_catalog."C",
    published_at bigint NOT NULL,
    ended_at bigint,
    replaced_by text,
    in_force text COLLATE pg_catalog."C"
);
INSERT INTO public._sqlx_migrations VALUES (1, 'jobs', '2026-12-25 15:22:40.285551+00', true, '\x46d9d4a94b2ce00c20304b6e5a8f411adff40f7fa09bb86203066bf7de5a2d5d4f16fdaebb9b8b8757ae3cfedb544270', 62632960);
INSERT INTO public._sqlx_migrations VALUES (2, 'packed version', '2026-12-25 15:22:40.363299+00', true, '\xcb785bd03dc8717a8dce97d5c51eaf38db035ef4edc276d8faf5dd93770ce5e17c7750d5e3aa92774b86b70337949c84', 11797828);
INSERT INTO public._sqlx_migrations VALUES (3, 'publications', '2026-12-25 15:22:40.379111+00', true, '\x0271dc4dc9fc8d4e38a206c3c7a4d9f56396c36f61373d6ed37f85545a148af4d9debfaf24ed5d3d33ad6d4ac0c38e33', 18980931);
INSERT INTO public._sqlx_migrations VALUES (4, 'answers', '2026-12-25 15:22:40.399978+00', true, '\xe5a49296a96d0c9e9005932d5beab0a44e30a5cf3820a1d37c6a88d9fb755a825899767982bc0f7f6f07f3ba107d6eac', 11074080);
INSERT INTO public.blobs VALUES ('01a2adcc-0cbb-70da-8a84-8b8a644971b0', 'zone', 0, '\x0605011e020002024731000101000247320102010000000100010102573100050000020e0105776f6d616e03000001020001030201010414010000000000003e400101e05d040000000188270501010501000000010448696c6c000100000000000024403333333333135340000000020185eb51b81e0524403333333333135340019a9999999919244033333333331353400000040100010001000100000201054b6f63686901713d0ad7a3f0234052b81e85eb11534002024b3100020100024b3200010100084131413241334134040204060804010102020400010001000100010401020304040000000002000002000000000000c072400000000202464e0002414e0000010472616d700301000100010000000100000002020201000000040001010200000000');
INSERT INTO public.blobs VALUES ('01a2adcc-0cbb-70da-8a84-8b8a644971b0', 'allotment', 0, '\x060106050401020101020401010102040001010000020000010001010401020304');
INSERT INTO public.blobs VALUES ('01a2adcc-0e6f-76c3-a786-4700a691eac6', 'zone', 0, '\x0607012502000302473100000100024732010201000000024733000101000100010102573100050000020e0105776f6d616e03000001020001030201010414010000000000003e400101e05d040000000188270501010605040102010107030202010501000000010448696c6c000100000000000024403333333333135340000000020185eb51b81e0524403333333333135340019a9999999919244033333333331353400000040100010001000100000201054b6f63686901713d0ad7a3f0234052b81e85eb11534002024b3100020100024b32000101000841314132413341340402040608040101020204000100010001000104010203040400020000020102000002000000000000c0724000000104010101020202464e0002414e0000010472616d7003010001000100000001000000020202010000000400010102040001010000020000010001010401020304020000020001010400010102');
INSERT INTO public.blobs VALUES ('01a2adcc-0e6f-76c3-a786-4700a691eac6', 'notes', 0, '\x010000024e7b22636f6465223a22726f6f6d735f636c6f736564222c22636f756e74223a312c226d657373616765223a22436c6f736564203120726f6f6d3a205c2247315c2220696e205c224b315c222e227d4c7b22636f6465223a22726f6f6d735f6164646564222c22636f756e74223a312c226d657373616765223a224164646564203120726f6f6d3a205c2247335c2220696e205c224b315c222e227d000000');
INSERT INTO public.blobs VALUES ('01a2adcc-0e6f-76c3-a786-4700a691eac6', 'allotment', 0, '\x060106050403020301020401010102040001010000020000010001010401020304');
INSERT INTO public.blobs VALUES ('01a2adcc-30d9-777f-976f-1ca7517fa965', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f1215180800000000000000000400010000000000408f4000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2adcc-3118-75ec-9add-d8ec4b2c5756', 'zone', 0, '\x0605011e020002024731000101000247320102010000000100010102573100050000020e0105776f6d616e03000001020001030201010414010000000000003e400101e05d040000000188270501010501000000010448696c6c000100000000000024403333333333135340000000020185eb51b81e0524403333333333135340019a9999999919244033333333331353400000040100010001000100000201054b6f63686901713d0ad7a3f0234052b81e85eb11534002024b3100020100024b3200010100084131413241334134040204060804010102020400010001000100010401020304040000000002000002000000000000c072400000000202464e0002414e0000010472616d700301000100010000000100000002020201000000040001010200000000');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (3, '01a2adcc-30d9-777f-976f-1ca7517fa965', 'waiting', NULL, 'queued', 0, 0, 1798212169952, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL, 1, 0, NULL, '[]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (4, '01a2adcc-3118-75ec-9add-d8ec4b2c5756', 'waiting-rooms', NULL, 'queued', 0, 0, 1798212170012, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL, 6, 0, NULL, '[]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (1, '01a2adcc-0cbb-70da-8a84-8b8a644971b0', 'rooms', NULL, 'succeeded', 1, 0, 1798212160715, 1798212160753, 1798212160933, '[{"code":"beyond_max_trip","message":"Students who sit farther from home than their max_trip_km: 1. The result marks their rows, and allot roll --beyond-max-trip lists them."}]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":4,"outside_list":0,"pinned":0,"kept":0,"centers_used":2,"preference_penalty":0,"alpha":20,"objective":0,"trips":{"students":4,"mean_km":2.224,"longest_km":5.56},"nearness":{"beyond_max_trip":1,"over_max_per_center":0,"mutual_pairs":0,"small_batches":0,"weighted_meters":11120},"optimal":true,"lower_bound":0,"gap":0,"unallotted_weight_bound":0,"weighted_meters_bound":11120,"weighted_meters_gap":0}', NULL, '[]', 1798212190753, NULL, 0, 'k', 'ed94c51ade8d2bf5b9d6211ce67b2ea3ad2647fe9f1cb94a9c729a1418201718', 6, 1, NULL, '[]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (2, '01a2adcc-0e6f-76c3-a786-4700a691eac6', 'rooms', '01a2adcc-0cbb-70da-8a84-8b8a644971b0', 'succeeded', 1, 0, 1798212161151, 1798212161164, 1798212161322, '[{"code":"beyond_max_trip","message":"Students who sit farther from home than their max_trip_km: 1. The result marks their rows, and allot roll --beyond-max-trip lists them."}]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":4,"outside_list":0,"pinned":0,"kept":2,"centers_used":2,"preference_penalty":0,"alpha":20,"objective":0,"trips":{"students":4,"mean_km":2.224,"longest_km":5.56},"nearness":{"beyond_max_trip":1,"over_max_per_center":0,"mutual_pairs":0,"small_batches":0,"weighted_meters":11120},"optimal":true,"lower_bound":0,"gap":0,"unallotted_weight_bound":0,"weighted_meters_bound":11120,"weighted_meters_gap":0}', NULL, '[]', 1798212191204, NULL, 0, NULL, NULL, 6, 1, NULL, '[{"code":"rooms_closed","count":1,"message":"Closed 1 room: \"G1\" in \"K1\"."},{"code":"rooms_added","count":1,"message":"Added 1 room: \"G3\" in \"K1\"."}]', NULL, NULL, NULL);
INSERT INTO public.publications VALUES ('rooms', 1, '01a2adcc-0cbb-70da-8a84-8b8a644971b0', 1798212161059, 1798212161415, '01a2adcc-0e6f-76c3-a786-4700a691eac6', NULL);
INSERT INTO public.publications VALUES ('rooms', 2, '01a2adcc-0e6f-76c3-a786-4700a691eac6', 1798212161417, NULL, NULL, '01a2adcc-0e6f-76c3-a786-4700a691eac6');
SELECT pg_catalog.setval('public.jobs_seq_seq', 4, true);
ALTER TABLE ONLY public._sqlx_migrations
    ADD CONSTRAINT _sqlx_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.blobs
    ADD CONSTRAINT blobs_pkey PRIMARY KEY (job, kind, part);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_id_key UNIQUE (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT publications_in_force_key UNIQUE (in_force);
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT publications_pkey PRIMARY KEY (zone, number);
CREATE INDEX deliveries_by_turn ON public.deliveries USING btree (target, due_at);
CREATE INDEX jobs_by_answers_due ON public.jobs USING btree (answers_due_at) WHERE (answers_due_at IS NOT NULL);
CREATE INDEX jobs_by_finish ON public.jobs USING btree (finished_at);
CREATE UNIQUE INDEX jobs_by_request ON public.jobs USING btree (zone, request_key);
CREATE INDEX jobs_by_status ON public.jobs USING btree (status, seq);
CREATE INDEX jobs_by_zone ON public.jobs USING btree (zone, id);
CREATE INDEX jobs_by_zone_and_start ON public.jobs USING btree (zone, started_at);
CREATE INDEX jobs_by_zone_and_status ON public.jobs USING btree (zone, status);
CREATE TRIGGER announce_arrival AFTER INSERT OR DELETE ON public.jobs FOR EACH ROW EXECUTE FUNCTION public.announce_job();
CREATE TRIGGER announce_change AFTER UPDATE ON public.jobs FOR EACH ROW WHEN ((((old.status IS DISTINCT FROM new.status) OR (old.stop_requested IS DISTINCT FROM new.stop_requested)) OR (old.progress IS DISTINCT FROM new.progress))) EXECUTE FUNCTION public.announce_job();
CREATE TRIGGER announce_publication AFTER INSERT OR UPDATE ON public.publications FOR EACH ROW EXECUTE FUNCTION public.announce_publication();
CREATE TRIGGER skip_unchecked_claim BEFORE UPDATE OF attempt ON public.jobs FOR EACH ROW WHEN (((new.packed_version > 1) AND (new.checked_attempt <> new.attempt))) EXECUTE FUNCTION public.skip_claim();
ALTER TABLE ONLY public.blobs
    ADD CONSTRAINT blobs_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.publications
    ADD CONSTRAINT publications_in_force_fkey FOREIGN KEY (in_force) REFERENCES public.jobs(id);
