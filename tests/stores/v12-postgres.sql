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
    name text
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
    in_force text COLLATE pg_catalog."C",
    reveal text DEFAULT 'seat'::text NOT NULL,
    shown_columns text DEFAULT '[]'::text NOT NULL
);
INSERT INTO public._sqlx_migrations VALUES (1, 'jobs', '2026-12-25 23:01:03.227126+00', true, '\x46d9d4a94b2ce00c20304b6e5a8f411adff40f7fa09bb86203066bf7de5a2d5d4f16fdaebb9b8b8757ae3cfedb544270', 241696815);
INSERT INTO public._sqlx_migrations VALUES (2, 'packed version', '2026-12-25 23:01:03.475585+00', true, '\xcb785bd03dc8717a8dce97d5c51eaf38db035ef4edc276d8faf5dd93770ce5e17c7750d5e3aa92774b86b70337949c84', 42401456);
INSERT INTO public._sqlx_migrations VALUES (3, 'publications', '2026-12-25 23:01:03.520374+00', true, '\x0271dc4dc9fc8d4e38a206c3c7a4d9f56396c36f61373d6ed37f85545a148af4d9debfaf24ed5d3d33ad6d4ac0c38e33', 51025529);
INSERT INTO public._sqlx_migrations VALUES (4, 'answers', '2026-12-25 23:01:03.595591+00', true, '\xe5a49296a96d0c9e9005932d5beab0a44e30a5cf3820a1d37c6a88d9fb755a825899767982bc0f7f6f07f3ba107d6eac', 44039493);
INSERT INTO public._sqlx_migrations VALUES (5, 'stages', '2026-12-25 23:01:03.648103+00', true, '\xb4c495264aa8f7dacf0735b4b9f12169b49cbe4c63fcee8f9a86c0cbb5c799408fe126effedefc1369d578ffa23dfc31', 6134813);
INSERT INTO public.blobs VALUES ('01a2af6f-b8ba-7270-9e09-eb288c601073', 'zone', 0, '\x070208200205736f757468010954686520736f757468056e6f72746800030100010001010901010203054b6f63686900085468726973737572000544656c68690003024b3100020100025431010201000244310202010004413141320202040201020600010202010300010202010302030602000002000000000000000000c072400000000102464e0000000101000000030000000000000000000000');
INSERT INTO public.blobs VALUES ('01a2af6f-b8ba-7270-9e09-eb288c601073', 'notes', 0, '\x03094a756e65206578616d0c4272696e6720612070656e2e0001046e616d65084173686142616c610204080000000000');
INSERT INTO public.blobs VALUES ('01a2af6f-b8ba-7270-9e09-eb288c601073', 'allotment', 0, '\x0202010102000001000002020102');
INSERT INTO public.blobs VALUES ('01a2af6f-bb24-7040-8a49-34778c6ff597', 'zone', 0, '\x070308200205736f757468010954686520736f757468056e6f72746800030100010001010901010a0f0101020100010002000000000201010203054b6f63686900085468726973737572000544656c68690003024b3100010100025431010201000244310202010004413141320202040201020600010202010300010202010302030602000002000000000000000000c072400000010201010102464e000000010100000003000000000000000200000100000202010200020000');
INSERT INTO public.blobs VALUES ('01a2af6f-bb24-7040-8a49-34778c6ff597', 'notes', 0, '\x03094a756e65206578616d0c4272696e6720612070656e2e0001046e616d65084173686142616c610204080002617b22636f6465223a2273656174735f6368616e676564222c22636f756e74223a312c226d657373616765223a224368616e67656420746865207365617473206f6620312063656e7465723a205c224b315c222066726f6d203220746f20312e227d727b22636f6465223a2263656e746572735f6465616c745f616e6577222c22636f756e74223a322c226d657373616765223a224465616c74207468652063656e7465727320616e657720746f20322073747564656e74732077686f736520636974792077617320616e6e6f756e6365642e227d000000');
INSERT INTO public.blobs VALUES ('01a2af6f-bb24-7040-8a49-34778c6ff597', 'allotment', 0, '\x07010a0201010202010202000001000001020102');
INSERT INTO public.blobs VALUES ('01a2af6f-d699-744a-9c64-1ffb1f99acee', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f1215180800000000000000000400010000000000408f4000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2af6f-d808-707a-b12e-7b9ba2d8fdcb', 'zone', 0, '\x070308200205736f757468010954686520736f757468056e6f72746800030100010001010901010a0f0101020100010002000000000201010203054b6f63686900085468726973737572000544656c68690003024b3100010100025431010201000244310202010004413141320202040201020600010202010300010202010302030602000002000000000000000000c072400000010201010102464e000000010100000003000000000000000200000100000202010200020000');
INSERT INTO public.blobs VALUES ('01a2af6f-d808-707a-b12e-7b9ba2d8fdcb', 'notes', 0, '\x03094a756e65206578616d0c4272696e6720612070656e2e0001046e616d65084173686142616c610204080002617b22636f6465223a2273656174735f6368616e676564222c22636f756e74223a312c226d657373616765223a224368616e67656420746865207365617473206f6620312063656e7465723a205c224b315c222066726f6d203220746f20312e227d727b22636f6465223a2263656e746572735f6465616c745f616e6577222c22636f756e74223a322c226d657373616765223a224465616c74207468652063656e7465727320616e657720746f20322073747564656e74732077686f736520636974792077617320616e6e6f756e6365642e227d000000');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (3, '01a2af6f-d699-744a-9c64-1ffb1f99acee', 'waiting', NULL, 'queued', 0, 0, 1798239672010, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL, 1, 0, NULL, '[]', NULL, NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (4, '01a2af6f-d808-707a-b12e-7b9ba2d8fdcb', 'cities', '01a2af6f-b8ba-7270-9e09-eb288c601073', 'queued', 0, 0, 1798239672343, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL, 7, 0, NULL, '[{"code":"seats_changed","count":1,"message":"Changed the seats of 1 center: \"K1\" from 2 to 1."},{"code":"centers_dealt_anew","count":2,"message":"Dealt the centers anew to 2 students whose city was announced."}]', NULL, NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (1, '01a2af6f-b8ba-7270-9e09-eb288c601073', 'cities', NULL, 'succeeded', 1, 0, 1798239664344, 1798239664393, 1798239664704, '[]', '{"students":2,"allotted":2,"unallotted":0,"unallotted_weight":0,"first_choice":2,"outside_list":0,"pinned":0,"kept":0,"centers_used":1,"preference_penalty":0,"alpha":30,"objective":1,"optimal":true,"lower_bound":1,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798239694393, NULL, 0, NULL, NULL, 7, 1, NULL, '[]', NULL, NULL, NULL, 'First');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (2, '01a2af6f-bb24-7040-8a49-34778c6ff597', 'cities', '01a2af6f-b8ba-7270-9e09-eb288c601073', 'succeeded', 1, 0, 1798239664959, 1798239665005, 1798239665348, '[{"code":"announcement_broken","message":"1 student could not keep the city or the shifts that they were told. The moves list them."}]', '{"students":2,"allotted":2,"unallotted":0,"unallotted_weight":0,"first_choice":1,"outside_list":0,"pinned":0,"kept":0,"announced":1,"centers_used":2,"preference_penalty":2,"alpha":30,"objective":62,"optimal":true,"lower_bound":62,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798239695056, NULL, 0, NULL, NULL, 7, 1, NULL, '[{"code":"seats_changed","count":1,"message":"Changed the seats of 1 center: \"K1\" from 2 to 1."},{"code":"centers_dealt_anew","count":2,"message":"Dealt the centers anew to 2 students whose city was announced."}]', NULL, NULL, NULL, NULL);
INSERT INTO public.publications VALUES ('cities', 1, '01a2af6f-b8ba-7270-9e09-eb288c601073', 1798239664800, NULL, NULL, '01a2af6f-b8ba-7270-9e09-eb288c601073', 'city', '["name"]');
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
