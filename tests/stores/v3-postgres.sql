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
    request_hash text
);
ALTER TABLE public.jobs ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.jobs_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
INSERT INTO public._sqlx_migrations VALUES (1, 'jobs', '2026-12-21 12:24:41.423127+00', true, '\x46d9d4a94b2ce00c20304b6e5a8f411adff40f7fa09bb86203066bf7de5a2d5d4f16fdaebb9b8b8757ae3cfedb544270', 129846262);
INSERT INTO public.blobs VALUES ('01a2988f-b0a1-715a-a80d-890d92d7eb5a', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f12151808000000000000000004000000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2988f-b0a1-715a-a80d-890d92d7eb5a', 'allotment', 0, '\x01080103060202020603');
INSERT INTO public.blobs VALUES ('01a2988f-b12e-73e6-b601-001bd69ba340', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f12151808000000000000000004000000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2988f-b12e-73e6-b601-001bd69ba340', 'allotment', 0, '\x01080103060202020603');
INSERT INTO public.blobs VALUES ('01a2988f-b16a-75d5-98b5-56b3546364c1', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300070843656e7465722031000101000843656e7465722032010301000843656e7465722033020001000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203000843656e7465722037030201005153747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e74203853747564656e7420390909121b242d363f4851090102020303040404011a00010102030300010202030303010102020300010202010300010202010301010202030303010002020302010002030303010102090306090c0f1215181a0902000002050201020102010205000004000000000000000000c0724000000109010306020202060300');
INSERT INTO public.blobs VALUES ('01a2988f-b16a-75d5-98b5-56b3546364c1', 'allotment', 0, '\x0109010706020202060705');
INSERT INTO public.blobs VALUES ('01a2988f-b197-74d3-aced-4b0baf2aa053', 'zone', 0, '\x0101014100010131000001000131010101010100010101010001000000000000000000c07240000000');
INSERT INTO public.blobs VALUES ('01a2988f-ba31-7276-9eca-89ab449dbe04', 'zone', 0, '\x01040643697479203100064369747920320006436974792034000643697479203300060843656e7465722031000101000843656e7465722032010301000843656e7465722033020201000843656e7465722034030101000843656e7465722035030102000843656e7465722036030203004853747564656e74203153747564656e74203253747564656e74203353747564656e74203453747564656e74203553747564656e74203653747564656e74203753747564656e7420380809121b242d363f4808010202030304040418000101020303000102020303030101020203000102020103000102020103010102020303030100020203020100020303080306090c0f1215180800000000000000000400010000000000408f4000000000000000c07240000000');
INSERT INTO public.deliveries VALUES ('msg_01a2988fb14b760e9d03c8cfd71d7ad3', '128f8d7f93c22aad9c463025920427e3c05789dcca5c3a5dd04c6d242b4e6aa3', '{"data":{"created_at":"2026-12-21T12:24:43.567Z","finished_at":"2026-12-21T12:24:43.595Z","id":"01a2988f-b12e-73e6-b601-001bd69ba340","progress":{"lower_bound":664,"objective":664,"stage":"done"},"started_at":"2026-12-21T12:24:43.572Z","status":"succeeded","summary":{"allotted":8,"alpha":60,"centers_used":4,"first_choice":5,"gap":0,"kept":0,"lower_bound":664,"objective":664,"optimal":true,"outside_list":0,"pinned":0,"preference_penalty":11,"students":8,"unallotted":0,"unallotted_weight":0,"unallotted_weight_bound":0},"warnings":[],"zone":"keyed"},"timestamp":"2026-12-21T12:24:43.595Z","type":"job.succeeded"}', 1, 1797855885624);
INSERT INTO public.deliveries VALUES ('msg_01a2988fb18371ceb8b9388e75f34e0f', '128f8d7f93c22aad9c463025920427e3c05789dcca5c3a5dd04c6d242b4e6aa3', '{"data":{"created_at":"2026-12-21T12:24:43.627Z","finished_at":"2026-12-21T12:24:43.651Z","id":"01a2988f-b16a-75d5-98b5-56b3546364c1","parent":"01a2988f-b0a1-715a-a80d-890d92d7eb5a","progress":{"lower_bound":1125,"objective":1125,"stage":"done"},"started_at":"2026-12-21T12:24:43.631Z","status":"succeeded","summary":{"allotted":9,"alpha":70,"centers_used":5,"first_choice":5,"gap":0,"kept":6,"lower_bound":1125,"objective":1125,"optimal":true,"outside_list":0,"pinned":0,"preference_penalty":16,"students":9,"unallotted":0,"unallotted_weight":0,"unallotted_weight_bound":0},"warnings":[],"zone":"tables"},"timestamp":"2026-12-21T12:24:43.651Z","type":"job.succeeded"}', 1, 1797855885885);
INSERT INTO public.deliveries VALUES ('msg_01a2988fb108760e9e958557835a16c6', '128f8d7f93c22aad9c463025920427e3c05789dcca5c3a5dd04c6d242b4e6aa3', '{"data":{"created_at":"2026-12-21T12:24:43.427Z","finished_at":"2026-12-21T12:24:43.527Z","id":"01a2988f-b0a1-715a-a80d-890d92d7eb5a","progress":{"lower_bound":664,"objective":664,"stage":"done"},"started_at":"2026-12-21T12:24:43.433Z","status":"succeeded","summary":{"allotted":8,"alpha":60,"centers_used":4,"first_choice":5,"gap":0,"kept":0,"lower_bound":664,"objective":664,"optimal":true,"outside_list":0,"pinned":0,"preference_penalty":11,"students":8,"unallotted":0,"unallotted_weight":0,"unallotted_weight_bound":0},"tables":[{"columns":[{"column":"A","header":"Center Code","read_as":"center"},{"column":"B","header":"City","read_as":"city"},{"column":"C","header":"Seats","read_as":"capacity"},{"column":"D","header":"Rating","read_as":"rating"}],"file":"example.xlsx","header_row":1,"holds":"centers","rows":6,"sheet":"Exam Centres"},{"columns":[{"column":"B","header":"Roll No","read_as":"student"},{"column":"C","header":"Class","read_as":"class"},{"column":"D","header":"Choice 1","read_as":"choice1"},{"column":"E","header":"Choice 2","read_as":"choice2"},{"column":"F","header":"Choice 3","read_as":"choice3"},{"column":"H","header":"Phone","read_as":"ignored"}],"file":"example.xlsx","header_row":3,"holds":"students","rows":8,"sheet":"Sheet1"}],"warnings":[{"code":"ignored_columns","message":"These columns were ignored and are not stored: \"Phone\"."}],"zone":"tables"},"timestamp":"2026-12-21T12:24:43.527Z","type":"job.succeeded"}', 2, 1797855905899);
INSERT INTO public.deliveries VALUES ('msg_01a2988fb1aa778e847f4852de0b61f3', '128f8d7f93c22aad9c463025920427e3c05789dcca5c3a5dd04c6d242b4e6aa3', '{"data":{"created_at":"2026-12-21T12:24:43.672Z","error":{"cities":["A"],"code":"not_enough_seats","message":"The zone is short of 1 seat. 1 student listed only \"A\", with 0 seats for them: 1 missing. Add seats there, or set on_shortage to leave_unallotted or nearest_city.","seats_missing":1,"shortages":[{"cities":["A"],"seats":0,"seats_missing":1,"students":1}]},"finished_at":"2026-12-21T12:24:43.689Z","id":"01a2988f-b197-74d3-aced-4b0baf2aa053","progress":{"lower_bound":0,"objective":null,"stage":"done"},"started_at":"2026-12-21T12:24:43.679Z","status":"failed","warnings":[],"zone":"short"},"timestamp":"2026-12-21T12:24:43.689Z","type":"job.failed"}', 1, 1797855885890);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (1, '01a2988f-b0a1-715a-a80d-890d92d7eb5a', 'tables', NULL, 'succeeded', 1, 0, 1797855883427, 1797855883433, 1797855883527, '[{"code":"ignored_columns","message":"These columns were ignored and are not stored: \"Phone\"."}]', '{"students":8,"allotted":8,"unallotted":0,"unallotted_weight":0,"first_choice":5,"outside_list":0,"pinned":0,"kept":0,"centers_used":4,"preference_penalty":11,"alpha":60,"objective":664,"optimal":true,"lower_bound":664,"gap":0,"unallotted_weight_bound":0}', NULL, '[{"file":"example.xlsx","sheet":"Exam Centres","holds":"centers","header_row":1,"rows":6,"columns":[{"column":"A","header":"Center Code","read_as":"center"},{"column":"B","header":"City","read_as":"city"},{"column":"C","header":"Seats","read_as":"capacity"},{"column":"D","header":"Rating","read_as":"rating"}]},{"file":"example.xlsx","sheet":"Sheet1","holds":"students","header_row":3,"rows":8,"columns":[{"column":"B","header":"Roll No","read_as":"student"},{"column":"C","header":"Class","read_as":"class"},{"column":"D","header":"Choice 1","read_as":"choice1"},{"column":"E","header":"Choice 2","read_as":"choice2"},{"column":"F","header":"Choice 3","read_as":"choice3"},{"column":"H","header":"Phone","read_as":"ignored"}]}]', 1797855913457, NULL, 0, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (2, '01a2988f-b12e-73e6-b601-001bd69ba340', 'keyed', NULL, 'succeeded', 1, 0, 1797855883567, 1797855883572, 1797855883595, '[]', '{"students":8,"allotted":8,"unallotted":0,"unallotted_weight":0,"first_choice":5,"outside_list":0,"pinned":0,"kept":0,"centers_used":4,"preference_penalty":11,"alpha":60,"objective":664,"optimal":true,"lower_bound":664,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1797855913580, NULL, 0, 'k', '0537524ea04cac70d05cabac0e995d6cf2bce31d84a99157ceeacea99c302d76');
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (3, '01a2988f-b16a-75d5-98b5-56b3546364c1', 'tables', '01a2988f-b0a1-715a-a80d-890d92d7eb5a', 'succeeded', 1, 0, 1797855883627, 1797855883631, 1797855883651, '[]', '{"students":9,"allotted":9,"unallotted":0,"unallotted_weight":0,"first_choice":5,"outside_list":0,"pinned":0,"kept":6,"centers_used":5,"preference_penalty":16,"alpha":70,"objective":1125,"optimal":true,"lower_bound":1125,"gap":0,"unallotted_weight_bound":0}', NULL, '[]', 1797855913631, NULL, 0, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (4, '01a2988f-b197-74d3-aced-4b0baf2aa053', 'short', NULL, 'failed', 1, 0, 1797855883672, 1797855883679, 1797855883689, '[]', NULL, '{"code":"not_enough_seats","message":"The zone is short of 1 seat. 1 student listed only \"A\", with 0 seats for them: 1 missing. Add seats there, or set on_shortage to leave_unallotted or nearest_city.","cities":["A"],"seats_missing":1,"shortages":[{"cities":["A"],"students":1,"seats":0,"seats_missing":1}]}', '[]', 1797855913688, NULL, 0, NULL, NULL);
INSERT INTO public.jobs OVERRIDING SYSTEM VALUE VALUES (5, '01a2988f-ba31-7276-9eca-89ab449dbe04', 'waiting', NULL, 'queued', 0, 0, 1797855885879, NULL, NULL, '[]', NULL, NULL, '[]', NULL, NULL, 0, NULL, NULL);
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
CREATE INDEX deliveries_by_turn ON public.deliveries USING btree (target, due_at);
CREATE INDEX jobs_by_finish ON public.jobs USING btree (finished_at);
CREATE UNIQUE INDEX jobs_by_request ON public.jobs USING btree (zone, request_key);
CREATE INDEX jobs_by_status ON public.jobs USING btree (status, seq);
CREATE INDEX jobs_by_zone ON public.jobs USING btree (zone, id);
CREATE INDEX jobs_by_zone_and_start ON public.jobs USING btree (zone, started_at);
CREATE INDEX jobs_by_zone_and_status ON public.jobs USING btree (zone, status);
CREATE TRIGGER announce_arrival AFTER INSERT OR DELETE ON public.jobs FOR EACH ROW EXECUTE FUNCTION public.announce_job();
CREATE TRIGGER announce_change AFTER UPDATE ON public.jobs FOR EACH ROW WHEN ((((old.status IS DISTINCT FROM new.status) OR (old.stop_requested IS DISTINCT FROM new.stop_requested)) OR (old.progress IS DISTINCT FROM new.progress))) EXECUTE FUNCTION public.announce_job();
ALTER TABLE ONLY public.blobs
    ADD CONSTRAINT blobs_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(id) ON DELETE CASCADE;
