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
    result_bytes bigint,
    name text,
    seed text,
    seed_from text,
    problem_hash text,
    result_hash text
);
ALTER TABLE public.jobs ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.jobs_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.log_entries (
    zone text NOT NULL COLLATE pg_catalog."C",
    number bigint NOT NULL,
    entry text NOT NULL,
    hash text NOT NULL
);
CREATE TABLE public.publications (
    zone text NOT NULL COLLATE pg_catalog."C",
    number bigint NOT NULL,
    job text NOT NULL COLLATE pg_catalog."C",
    published_at bigint NOT NULL,
    ended_at bigint,
    replaced_by text,
    in_force text COLLATE pg_catalog."C",
    reveal text DEFAULT 'seat'::text NOT NULL,
    shown_columns text DEFAULT '[]'::text NOT NULL,
    problem_hash text,
    result_hash text
);
INSERT INTO public._sqlx_migrations VALUES (1, 'jobs', '2026-12-25 23:17:48.318718+00', true, '\x46d9d4a94b2ce00c20304b6e5a8f411adff40f7fa09bb86203066bf7de5a2d5d4f16fdaebb9b8b8757ae3cfedb544270', 85315432);
INSERT INTO public._sqlx_migrations VALUES (2, 'packed version', '2026-12-25 23:17:48.407767+00', true, '\xcb785bd03dc8717a8dce97d5c51eaf38db035ef4edc276d8faf5dd93770ce5e17c7750d5e3aa92774b86b70337949c84', 2289556);
INSERT INTO public._sqlx_migrations VALUES (3, 'publications', '2026-12-25 23:17:48.41171+00', true, '\x0271dc4dc9fc8d4e38a206c3c7a4d9f56396c36f61373d6ed37f85545a148af4d9debfaf24ed5d3d33ad6d4ac0c38e33', 18103916);
INSERT INTO public._sqlx_migrations VALUES (4, 'answers', '2026-12-25 23:17:48.444023+00', true, '\xe5a49296a96d0c9e9005932d5beab0a44e30a5cf3820a1d37c6a88d9fb755a825899767982bc0f7f6f07f3ba107d6eac', 7882935);
INSERT INTO public._sqlx_migrations VALUES (5, 'stages', '2026-12-25 23:17:48.455834+00', true, '\xb4c495264aa8f7dacf0735b4b9f12169b49cbe4c63fcee8f9a86c0cbb5c799408fe126effedefc1369d578ffa23dfc31', 3933041);
INSERT INTO public._sqlx_migrations VALUES (6, 'log', '2026-12-25 23:17:48.463828+00', true, '\x6c9fecf13fe77252aadfe28ef4d4379db9c38812b156ac3b6fc8f15252716475580e3e8cb5b7c359e2d2c455583a476d', 16169376);
INSERT INTO public.blobs VALUES ('01a2af7f-243d-7432-87cc-fd9ee8695e44', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f1215180800000000000000000400010000000000408f4000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2af7f-0d1e-72d4-995b-62dc4465a4ba', 'zone', 0, '\x08010b4b0107332031372034320140653533386338313536383737366433666431356537623462613830386664383635373562363666383338303136356432656530303036336361373435376631300202054b6f636869000854687269737375720003024b31000202010a4e6f7274682048616c6c024b32000201010e486172626f7572205363686f6f6c0254310104010109546f776e2048616c6c303230303132303032323030333230303432303035323030363230303732303038323030393230313032303131323031320c04080c1014181c2024282c300c0101020202020303030303031600010102010100020001010200010102000101020101000200010102000101020001010201010002010101010c020406080a0c0e10121415160c00000000000000000000000003000000000000000000c07240ffd7a3e8e1ea3100000202464e0111372046656272756172792c2030393a303002414e0111372046656272756172792c2031343a30300307456e676c69736803054d61746873010a5374617469737469637302010a61636365737369626c650601010100010000000201020000010200000101000001010001010300010202000000010c00010203010403050401030100000000');
INSERT INTO public.blobs VALUES ('01a2af7f-0d1e-72d4-995b-62dc4465a4ba', 'allotment', 0, '\x020c0103010102030303020303030d0100020001020100010201010201020000020100030201010100010100010000020201030001040c01020405060708090a0b0c0d');
INSERT INTO public.blobs VALUES ('01a2af7f-0d1e-72d4-995b-62dc4465a4ba', 'certificate', 0, '\x7b2276657273696f6e223a312c227061727473223a5b7b22636974696573223a5b224b6f636869225d2c22756e616c6c6f747465645f776569676874223a302c2270656e616c7479223a322c22706f6f6c73223a5b7b2263656e74657273223a5b224b31222c224b32225d2c22736869667473223a5b22464e225d7d2c7b2263656e74657273223a5b224b31222c224b32225d2c22736869667473223a5b22414e225d7d5d2c227374657073223a5b7b226c656166223a7b227065725f776569676874223a302c227065725f70656e616c7479223a3732302c22707269636573223a5b3732302c3732305d7d7d5d7d5d7d');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (3, '01a2af7f-243d-7432-87cc-fd9ee8695e44', 'waiting', NULL, 'queued', 0, 0, 1798240674879, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL, 1, 0, NULL, '[]', NULL, NULL, NULL, NULL, '0', NULL, '345a535f2adbb71d47fd3996987fa265dc92e3d2d33a22f74e2ecd1bbff2496a', NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (2, '01a2af7f-0d1e-72d4-995b-62dc4465a4ba', 'drawn', NULL, 'succeeded', 1, 0, 1798240668960, 1798240668977, 1798240669062, '[]', '{"students":12,"allotted":12,"unallotted":0,"unallotted_weight":0,"first_choice":10,"outside_list":0,"pinned":0,"kept":0,"centers_used":3,"preference_penalty":2,"alpha":30,"objective":63,"optimal":true,"certified":true,"not_certified":["centers"],"lower_bound":63,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798240699001, NULL, 0, NULL, NULL, 8, 1, NULL, '[]', NULL, NULL, NULL, NULL, '219172668238847', '3 17 42', 'e538c81568776d3fd15e7b4ba808fd86575b66f8380165d2ee00063ca7457f10', '2d53219f2ae8b144bfe5942304e4ea1080fb3814d17e2374ff6f51bdc334dbcb');
INSERT INTO public.log_entries VALUES ('drawn', 1, '{"zone":"drawn","number":1,"time":"2026-12-25T23:17:48.758Z","action":"post","job":"01a2af7f-0c37-7032-91c0-6b720d23d73e","key":null,"seed":"5","problem_hash":"e538c81568776d3fd15e7b4ba808fd86575b66f8380165d2ee00063ca7457f10","previous":null,"hash":"5bab4b115771e32198a3619f54cf4a1a1cb0fa04b4126d363caec1739bfa6d90"}', '5bab4b115771e32198a3619f54cf4a1a1cb0fa04b4126d363caec1739bfa6d90');
INSERT INTO public.log_entries VALUES ('drawn', 2, '{"zone":"drawn","number":2,"time":"2026-12-25T23:17:48.967Z","action":"post","job":"01a2af7f-0d1e-72d4-995b-62dc4465a4ba","key":null,"seed":"219172668238847","seed_from":"3 17 42","problem_hash":"e538c81568776d3fd15e7b4ba808fd86575b66f8380165d2ee00063ca7457f10","previous":"5bab4b115771e32198a3619f54cf4a1a1cb0fa04b4126d363caec1739bfa6d90","hash":"a74b5c7d86c3c69cede8124e44a42d0436303fc028c64a7f245f682b9713ad87"}', 'a74b5c7d86c3c69cede8124e44a42d0436303fc028c64a7f245f682b9713ad87');
INSERT INTO public.log_entries VALUES ('drawn', 3, '{"zone":"drawn","number":3,"time":"2026-12-25T23:17:49.133Z","action":"erasure","job":"01a2af7f-0c37-7032-91c0-6b720d23d73e","key":null,"seed":"5","problem_hash":"e538c81568776d3fd15e7b4ba808fd86575b66f8380165d2ee00063ca7457f10","result_hash":"4626b8de3fb868e6254067627050bc5f2b68b4852bdb7adce12cfc35bfaf32c5","previous":"a74b5c7d86c3c69cede8124e44a42d0436303fc028c64a7f245f682b9713ad87","hash":"73071a686f0b0a0b47c650a26a9f62035a4192b1966ae880b7d553d84eae49fe"}', '73071a686f0b0a0b47c650a26a9f62035a4192b1966ae880b7d553d84eae49fe');
INSERT INTO public.log_entries VALUES ('drawn', 4, '{"zone":"drawn","number":4,"time":"2026-12-25T23:17:49.197Z","action":"publication","job":"01a2af7f-0d1e-72d4-995b-62dc4465a4ba","key":null,"seed":"219172668238847","seed_from":"3 17 42","problem_hash":"e538c81568776d3fd15e7b4ba808fd86575b66f8380165d2ee00063ca7457f10","result_hash":"2d53219f2ae8b144bfe5942304e4ea1080fb3814d17e2374ff6f51bdc334dbcb","previous":"73071a686f0b0a0b47c650a26a9f62035a4192b1966ae880b7d553d84eae49fe","hash":"e716445c1ba4cbf73dc842d06df4d039b9055d56e486828ab672fc9e2b4999c4"}', 'e716445c1ba4cbf73dc842d06df4d039b9055d56e486828ab672fc9e2b4999c4');
INSERT INTO public.log_entries VALUES ('waiting', 1, '{"zone":"waiting","number":1,"time":"2026-12-25T23:17:54.893Z","action":"post","job":"01a2af7f-243d-7432-87cc-fd9ee8695e44","key":null,"seed":"0","problem_hash":"345a535f2adbb71d47fd3996987fa265dc92e3d2d33a22f74e2ecd1bbff2496a","previous":null,"hash":"7d6dc340649815d7b9e0b962d87161d2873975297ce70aad313a057c00cddcb8"}', '7d6dc340649815d7b9e0b962d87161d2873975297ce70aad313a057c00cddcb8');
INSERT INTO public.publications VALUES ('drawn', 1, '01a2af7f-0d1e-72d4-995b-62dc4465a4ba', 1798240669190, NULL, NULL, '01a2af7f-0d1e-72d4-995b-62dc4465a4ba', 'seat', '[]', 'e538c81568776d3fd15e7b4ba808fd86575b66f8380165d2ee00063ca7457f10', '2d53219f2ae8b144bfe5942304e4ea1080fb3814d17e2374ff6f51bdc334dbcb');
SELECT pg_catalog.setval('public.jobs_seq_seq', 3, true);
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
ALTER TABLE ONLY public.log_entries
    ADD CONSTRAINT log_entries_pkey PRIMARY KEY (zone, number);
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
