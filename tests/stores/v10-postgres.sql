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
INSERT INTO public._sqlx_migrations VALUES (1, 'jobs', '2026-12-25 03:20:08.242699+00', true, '\x46d9d4a94b2ce00c20304b6e5a8f411adff40f7fa09bb86203066bf7de5a2d5d4f16fdaebb9b8b8757ae3cfedb544270', 45972481);
INSERT INTO public._sqlx_migrations VALUES (2, 'packed version', '2026-12-25 03:20:08.290323+00', true, '\xcb785bd03dc8717a8dce97d5c51eaf38db035ef4edc276d8faf5dd93770ce5e17c7750d5e3aa92774b86b70337949c84', 2094893);
INSERT INTO public._sqlx_migrations VALUES (3, 'publications', '2026-12-25 03:20:08.294508+00', true, '\x0271dc4dc9fc8d4e38a206c3c7a4d9f56396c36f61373d6ed37f85545a148af4d9debfaf24ed5d3d33ad6d4ac0c38e33', 15212127);
INSERT INTO public._sqlx_migrations VALUES (4, 'answers', '2026-12-25 03:20:08.311725+00', true, '\xe5a49296a96d0c9e9005932d5beab0a44e30a5cf3820a1d37c6a88d9fb755a825899767982bc0f7f6f07f3ba107d6eac', 3958513);
INSERT INTO public.blobs VALUES ('01a2ab36-8c3f-76b6-91f2-530fbec6cca6', 'zone', 0, '\x0103054b6f6368690008546872697373757200064b616e6e75720003024b31000201010a4e6f7274682048616c6c025431010101010b546f776e205363686f6f6c024e31020401010c466f727420436f6c6c656765084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c040000000004000000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2ab36-8c3f-76b6-91f2-530fbec6cca6', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373283120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65030e1d2800000000');
INSERT INTO public.blobs VALUES ('01a2ab36-8c3f-76b6-91f2-530fbec6cca6', 'allotment', 0, '\x010401010203');
INSERT INTO public.blobs VALUES ('01a2ab36-8d4a-7555-92b9-49dd862bde40', 'zone', 0, '\x0103054b6f6368690008546872697373757200064b616e6e75720003024b31000001010a4e6f7274682048616c6c025431010101010b546f776e205363686f6f6c024e31020401010c466f727420436f6c6c656765084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c0400000201020204000000000000000000c072400000010401010203');
INSERT INTO public.blobs VALUES ('01a2ab36-8d4a-7555-92b9-49dd862bde40', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373283120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65030e1d2801557b22636f6465223a2263656e746572735f636c6f736564222c22636f756e74223a312c226d657373616765223a22436c6f73656420312063656e7465723a205c224b315c2220284e6f7274682048616c6c292e227d000000');
INSERT INTO public.blobs VALUES ('01a2ab36-8d4a-7555-92b9-49dd862bde40', 'allotment', 0, '\x010403030203');
INSERT INTO public.blobs VALUES ('01a2ab36-8de4-77f4-a0b6-c262a58d40e8', 'zone', 0, '\x0103054b6f6368690008546872697373757200064b616e6e75720004024b31000001010a4e6f7274682048616c6c025431010101010b546f776e205363686f6f6c024e31020401010c466f727420436f6c6c656765024b32000201010b48696c6c205363686f6f6c084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c0400000201020204000000000000000000c072400000010401010203');
INSERT INTO public.blobs VALUES ('01a2ab36-8de4-77f4-a0b6-c262a58d40e8', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373333120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65342048696c6c20526f6164040e1d283302557b22636f6465223a2263656e746572735f636c6f736564222c22636f756e74223a312c226d657373616765223a22436c6f73656420312063656e7465723a205c224b315c2220284e6f7274682048616c6c292e227d617b22636f6465223a2263656e746572735f6164646564222c22636f756e74223a312c226d657373616765223a22416464656420312063656e7465723a205c224b325c22202848696c6c205363686f6f6c2920696e205c224b6f6368695c222e227d000000');
INSERT INTO public.blobs VALUES ('01a2ab36-8de4-77f4-a0b6-c262a58d40e8', 'allotment', 0, '\x010404040203');
INSERT INTO public.blobs VALUES ('01a2ab36-8ecc-7660-b027-b03fdc611fe5', 'zone', 0, '\x0103054b6f6368690008546872697373757200064b616e6e75720004024b31000001010a4e6f7274682048616c6c025431010101010b546f776e205363686f6f6c024e31020401010c466f727420436f6c6c656765024b32000201010b48696c6c205363686f6f6c084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c04020302030201020204000000000000000000c072400000010404040203');
INSERT INTO public.blobs VALUES ('01a2ab36-8ecc-7660-b027-b03fdc611fe5', 'notes', 0, '\x020200000d63656e7465725f636c6f73656401000d63656e7465725f636c6f73656401046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373333120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65352048696c6c20526f6164040e1d283301557b22636f6465223a22636f6c756d6e735f6368616e676564222c22636f756e74223a312c226d657373616765223a22436f7272656374656420746865206b65707420636f6c756d6e73206f66203120726f772e227d000000');
INSERT INTO public.blobs VALUES ('01a2ab36-8ecc-7660-b027-b03fdc611fe5', 'allotment', 0, '\x010404040203');
INSERT INTO public.blobs VALUES ('01a2ab36-8fa1-7410-a83b-274440510e81', 'zone', 0, '\x0401c413030101010101010103054b6f6368690008546872697373757200064b616e6e75720003024b31000101010a4e6f7274682048616c6c025431010001010b546f776e205363686f6f6c024e31020301010c466f727420436f6c6c656765084131413241334134040204060804010203040c000101020203000101020203000101020203000101020203040306090c040000000004000000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2ab36-8fa1-7410-a83b-274440510e81', 'notes', 0, '\x0101046e616d652e41736861e0a4ace0a4bee0a4b2e0a4bee0ae9ae0aebfe0aea4e0af8de0aeb0e0aebee0b4a6e0b587e0b4b5e0b58d040410222e010761646472657373283120486172626f757220526f6164322054656d706c65205374726565743320466f7274204c616e65030e1d2800000000');
INSERT INTO public.blobs VALUES ('01a2ab36-8fa1-7410-a83b-274440510e81', 'allotment', 0, '\x010401030303');
INSERT INTO public.blobs VALUES ('01a2ab36-920c-76f4-9d62-f30865fa7dcd', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f1215180800000000000000000400010000000000408f4000000000000000c07240000000');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (6, '01a2ab36-920c-76f4-9d62-f30865fa7dcd', 'waiting', NULL, 'queued', 0, 0, 1798168810017, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL, 1, 0, NULL, '[]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (1, '01a2ab36-8c3f-76b6-91f2-530fbec6cca6', 'published', NULL, 'succeeded', 1, 0, 1798168808516, 1798168808551, 1798168808680, '[]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":2,"outside_list":0,"pinned":0,"kept":0,"centers_used":3,"preference_penalty":4,"alpha":30,"objective":123,"optimal":true,"lower_bound":123,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798168838551, NULL, 0, NULL, NULL, 1, 1, NULL, '[]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (2, '01a2ab36-8d4a-7555-92b9-49dd862bde40', 'published', '01a2ab36-8c3f-76b6-91f2-530fbec6cca6', 'succeeded', 1, 0, 1798168808789, 1798168808801, 1798168808869, '[]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":0,"outside_list":0,"pinned":0,"kept":2,"centers_used":2,"preference_penalty":18,"alpha":30,"objective":542,"optimal":true,"lower_bound":542,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798168838818, NULL, 0, NULL, NULL, 1, 1, NULL, '[{"code":"centers_closed","count":1,"message":"Closed 1 center: \"K1\" (North Hall)."}]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (3, '01a2ab36-8de4-77f4-a0b6-c262a58d40e8', 'published', '01a2ab36-8d4a-7555-92b9-49dd862bde40', 'succeeded', 1, 0, 1798168808937, 1798168808965, 1798168809048, '[{"code":"not_in_force","message":"This revises a draft. It has that draft''s changes too, and everyone who can keeps the seat that they have in job 01a2ab36-8c3f-76b6-91f2-530fbec6cca6, which was in force when it was made."}]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":2,"outside_list":0,"pinned":0,"kept":2,"centers_used":3,"preference_penalty":4,"alpha":40,"objective":163,"optimal":true,"lower_bound":163,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798168838965, NULL, 0, NULL, NULL, 1, 1, '01a2ab36-8c3f-76b6-91f2-530fbec6cca6', '[{"code":"centers_closed","count":1,"message":"Closed 1 center: \"K1\" (North Hall)."},{"code":"centers_added","count":1,"message":"Added 1 center: \"K2\" (Hill School) in \"Kochi\"."}]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (4, '01a2ab36-8ecc-7660-b027-b03fdc611fe5', 'published', '01a2ab36-8de4-77f4-a0b6-c262a58d40e8', 'succeeded', 1, 0, 1798168809176, 1798168809185, 1798168809270, '[]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":2,"outside_list":0,"pinned":0,"kept":4,"centers_used":3,"preference_penalty":4,"alpha":40,"objective":163,"optimal":true,"lower_bound":163,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798168839196, NULL, 0, NULL, NULL, 1, 1, NULL, '[{"code":"columns_changed","count":1,"message":"Corrected the kept columns of 1 row."}]', NULL, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (5, '01a2ab36-8fa1-7410-a83b-274440510e81', 'held', NULL, 'succeeded', 1, 0, 1798168809380, 1798168809397, 1798168809492, '[]', '{"students":4,"allotted":4,"unallotted":0,"unallotted_weight":0,"first_choice":1,"outside_list":0,"pinned":0,"kept":0,"centers_used":2,"preference_penalty":12,"alpha":30,"objective":362,"optimal":true,"lower_bound":362,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1798168839411, NULL, 0, NULL, NULL, 4, 1, NULL, '[]', NULL, NULL, NULL);
INSERT INTO public.publications VALUES ('published', 1, '01a2ab36-8c3f-76b6-91f2-530fbec6cca6', 1798168808728, 1798168809089, '01a2ab36-8de4-77f4-a0b6-c262a58d40e8', NULL);
INSERT INTO public.publications VALUES ('published', 2, '01a2ab36-8de4-77f4-a0b6-c262a58d40e8', 1798168809094, 1798168809310, '01a2ab36-8ecc-7660-b027-b03fdc611fe5', NULL);
INSERT INTO public.publications VALUES ('published', 3, '01a2ab36-8ecc-7660-b027-b03fdc611fe5', 1798168809318, NULL, NULL, '01a2ab36-8ecc-7660-b027-b03fdc611fe5');
SELECT pg_catalog.setval('public.jobs_seq_seq', 6, true);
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
