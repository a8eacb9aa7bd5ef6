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
    changes text DEFAULT '[]'::text NOT NULL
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
INSERT INTO public._sqlx_migrations VALUES (1, 'jobs', '2026-12-25 00:06:45.541594+00', true, '\x46d9d4a94b2ce00c20304b6e5a8f411adff40f7fa09bb86203066bf7de5a2d5d4f16fdaebb9b8b8757ae3cfedb544270', 72804746);
INSERT INTO public._sqlx_migrations VALUES (2, 'packed version', '2026-12-25 00:06:45.620651+00', true, '\xcb785bd03dc8717a8dce97d5c51eaf38db035ef4edc276d8faf5dd93770ce5e17c7750d5e3aa92774b86b70337949c84', 5379069);
INSERT INTO public._sqlx_migrations VALUES (3, 'publications', '2026-12-25 00:06:45.627536+00', true, '\x0271dc4dc9fc8d4e38a206c3c7a4d9f56396c36f61373d6ed37f85545a148af4d9debfaf24ed5d3d33ad6d4ac0c38e33', 22780937);
INSERT INTO public.blobs VALUES ('01a2aa85-8131-7226-9da4-3a2c329e84e1', 'zone', 0, '\x0103054b6f6368690008546872697373757200064b616e6e75720003024b31000201010a4e6f7274682048616c6c025431010101010b546f776e205363686f6f6c024e31020401010c466f727420436f6c6c656765084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c040000000004000000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2aa85-8131-7226-9da4-3a2c329e84e1', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373283120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65030e1d2800000000');
INSERT INTO public.blobs VALUES ('01a2aa85-8131-7226-9da4-3a2c329e84e1', 'allotment', 0, '\x010401010203');
INSERT INTO public.blobs VALUES ('01a2aa85-81f9-73be-8e95-d4da9a177f72', 'zone', 0, '\x0103054b6f6368690008546872697373757200064b616e6e75720003024b31000001010a4e6f7274682048616c6c025431010101010b546f776e205363686f6f6c024e31020401010c466f727420436f6c6c656765084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c0400000201020204000000000000000000c072400000010401010203');
INSERT INTO public.blobs VALUES ('01a2aa85-81f9-73be-8e95-d4da9a177f72', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373283120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65030e1d2801557b22636f6465223a2263656e746572735f636c6f736564222c22636f756e74223a312c226d657373616765223a22436c6f73656420312063656e7465723a205c224b315c2220284e6f7274682048616c6c292e227d000000');
INSERT INTO public.blobs VALUES ('01a2aa85-81f9-73be-8e95-d4da9a177f72', 'allotment', 0, '\x010403030203');
INSERT INTO public.blobs VALUES ('01a2aa85-8285-75cd-a26c-236d3e95d994', 'zone', 0, '\x0103054b6f6368690008546872697373757200064b616e6e75720004024b31000001010a4e6f7274682048616c6c025431010101010b546f776e205363686f6f6c024e31020401010c466f727420436f6c6c656765024b32000201010b48696c6c205363686f6f6c084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c0400000201020204000000000000000000c072400000010401010203');
INSERT INTO public.blobs VALUES ('01a2aa85-8285-75cd-a26c-236d3e95d994', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373333120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65342048696c6c20526f6164040e1d283301617b22636f6465223a2263656e746572735f6164646564222c22636f756e74223a312c226d657373616765223a22416464656420312063656e7465723a205c224b325c22202848696c6c205363686f6f6c2920696e205c224b6f6368695c222e227d000000');
INSERT INTO public.blobs VALUES ('01a2aa85-8285-75cd-a26c-236d3e95d994', 'allotment', 0, '\x010404040203');
INSERT INTO public.blobs VALUES ('01a2aa85-8337-71e2-82ef-ca9a1d1d3fe9', 'zone', 0, '\x0401c413030101010101010103054b6f6368690008546872697373757200064b616e6e75720003024b31000101010a4e6f7274682048616c6c025431010001010b546f776e205363686f6f6c024e31020301010c466f727420436f6c6c656765084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c040000000004000000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2aa85-8337-71e2-82ef-ca9a1d1d3fe9', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373283120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65030e1d2800000000');
INSERT INTO public.blobs VALUES ('01a2aa85-8337-71e2-82ef-ca9a1d1d3fe9', 'allotment', 0, '\x010401030303');
INSERT INTO public.blobs VALUES ('01a2aa85-866f-776d-930c-42f49281dfa3', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f1215180800000000000000000400010000000000408f4000000000000000c07240000000');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (1, '01a2aa85-8131-7226-9da4-3a2c329e84e1', 'published', NULL, 'succeeded', 1, 0, 1798157205816, 1798157205831, 1798157205907, '[]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":2,"outside_list":0,"pinned":0,"kept":0,"centers_used":3,"preference_penalty":4,"alpha":30,"objective":123,"optimal":true,"lower_bound":123,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798157235831, NULL, 0, NULL, NULL, 1, 1, NULL, '[]');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (2, '01a2aa85-81f9-73be-8e95-d4da9a177f72', 'published', '01a2aa85-8131-7226-9da4-3a2c329e84e1', 'succeeded', 1, 0, 1798157206014, 1798157206025, 1798157206085, '[]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":0,"outside_list":0,"pinned":0,"kept":2,"centers_used":2,"preference_penalty":18,"alpha":30,"objective":542,"optimal":true,"lower_bound":542,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798157236025, NULL, 0, NULL, NULL, 1, 1, NULL, '[{"code":"centers_closed","count":1,"message":"Closed 1 center: \"K1\" (North Hall)."}]');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (3, '01a2aa85-8285-75cd-a26c-236d3e95d994', 'published', '01a2aa85-81f9-73be-8e95-d4da9a177f72', 'succeeded', 1, 0, 1798157206153, 1798157206164, 1798157206239, '[{"code":"not_in_force","message":"This revises a draft. It has that draft''s changes too, and everyone who can keeps the seat that they have in job 01a2aa85-8131-7226-9da4-3a2c329e84e1, which is in force."}]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":2,"outside_list":0,"pinned":0,"kept":2,"centers_used":3,"preference_penalty":4,"alpha":40,"objective":163,"optimal":true,"lower_bound":163,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798157236164, NULL, 0, NULL, NULL, 1, 1, '01a2aa85-8131-7226-9da4-3a2c329e84e1', '[{"code":"centers_added","count":1,"message":"Added 1 center: \"K2\" (Hill School) in \"Kochi\"."}]');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (4, '01a2aa85-8337-71e2-82ef-ca9a1d1d3fe9', 'held', NULL, 'succeeded', 1, 0, 1798157206329, 1798157206336, 1798157206426, '[]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":1,"outside_list":0,"pinned":0,"kept":0,"centers_used":2,"preference_penalty":12,"alpha":30,"objective":362,"optimal":true,"lower_bound":362,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798157236349, NULL, 0, NULL, NULL, 4, 1, NULL, '[]');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (5, '01a2aa85-866f-776d-930c-42f49281dfa3', 'waiting', NULL, 'queued', 0, 0, 1798157207161, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL, 1, 0, NULL, '[]');
INSERT INTO public.publications VALUES ('published', 1, '01a2aa85-8131-7226-9da4-3a2c329e84e1', 1798157205962, 1798157206281, '01a2aa85-8285-75cd-a26c-236d3e95d994', NULL);
INSERT INTO public.publications VALUES ('published', 2, '01a2aa85-8285-75cd-a26c-236d3e95d994', 1798157206281, NULL, NULL, '01a2aa85-8285-75cd-a26c-236d3e95d994');
SELECT pg_catalog.setval('public.jobs_seq_seq', 5, true);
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
