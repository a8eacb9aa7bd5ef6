//! `allot copy`, from a store that is in use.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::postgres::{Database, execute};
use crate::support::{
    ENDLESS, NAMED, Server, assert_contains, field, folder, generated_zone, run, write,
};

/// A server whose store has a bit of everything, with a job that never ends by itself.
struct Busy {
    server: Server,
    paths: Vec<String>,
    running: String,
}

impl Busy {
    fn start(flags: &str) -> Self {
        let server = Server::start(flags);
        let first = server.submit("wait=120&hold_back=0", NAMED);
        server.publish(&first);
        let revision = server.revise(&first, json!({"close_centers": ["K1"]}));
        server.publish(&revision);
        let large = server.submit("wait=120", &generated_zone(2500));
        server.until_prepared();
        let running = server.submit("", &ENDLESS);
        server.until(&running, "/progress/objective");
        let paths = vec![
            "/jobs?status=succeeded".to_owned(),
            "/zones/west/publications".to_owned(),
            "/zones/west/log".to_owned(),
            "/zones/west/students/A2".to_owned(),
            format!("{revision}/result"),
            format!("{revision}/audit"),
            format!("{large}/students/S0002500"),
            format!("{large}/result"),
        ];
        Self {
            server,
            paths,
            running,
        }
    }

    fn copy(&self, from: &str, to: &str) {
        let line = format!("copy --from {from} --to {to}");
        assert_eq!(run(&self.server.folder, &line).out, "Copied 4 jobs.\n");
        run(&self.server.folder, &line).assert_refused("is not empty");
    }

    fn assert_is_in(&self, database: &str) {
        let copy = Server::start(&format!("--database {database} --workers 0"));
        for path in &self.paths {
            assert_eq!(copy.get(path).text, self.server.get(path).text, "{path}");
        }
        assert_eq!(copy.get(&self.running).json()["status"], "queued");
        let in_force: Value = copy.get("/zones/west/publications").json();
        let in_force = format!("/jobs/{}", in_force["in_force"].as_str().unwrap());
        copy.delete(&in_force).assert_problem(409, "in_force");
    }

    fn file(&self, name: &str) -> String {
        format!("sqlite://{}", self.server.path(name).display())
    }
}

#[test]
fn a_file_is_copied_while_a_job_runs() {
    let busy = Busy::start("");
    busy.copy("sqlite://allot.db", "sqlite://copy.db");
    busy.assert_is_in(&busy.file("copy.db"));
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_store_moves_between_the_databases() {
    let [first, second, third] = [(); 3].map(|()| Database::create());
    let busy = Busy::start(&format!("--database {}", first.address));
    busy.copy(&first.address, &second.address);
    busy.copy(&first.address, "sqlite://copy.db");
    busy.copy("sqlite://copy.db", &third.address);
    for copy in [&second.address, &third.address, &busy.file("copy.db")] {
        busy.assert_is_in(copy);
    }
}

#[test]
fn a_store_of_the_first_release_is_copied_and_left_as_it_was() {
    let stored = include_bytes!("../stores/v1.db");
    let folder = Arc::new(folder(&[]));
    write(&folder, "old.db", stored);
    run(
        &folder,
        "copy --from sqlite://old.db --to sqlite://allot.db",
    )
    .assert_status(0);
    assert_eq!(std::fs::read(folder.path().join("old.db")).unwrap(), stored);
    crate::stored::assert_whole(
        &Server::start_in(folder, ""),
        include_str!("../stores/v1.json"),
    );
}

#[test]
fn a_copy_that_fails_leaves_no_file() {
    let folder = folder(&[("empty.db", "")]);
    let copy = |from| {
        run(
            &folder,
            &format!("copy --from sqlite://{from} --to sqlite://new.db"),
        )
    };
    copy("missing.db").assert_refused("missing.db cannot be read");
    copy("empty.db").assert_refused("holds no store");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_target_that_is_refused_is_not_migrated() {
    let database = Database::create();
    execute(&database.address, include_str!("../stores/v3-postgres.sql"));
    let folder = folder(&[]);
    write(&folder, "allot.db", include_bytes!("../stores/v1.db"));
    let ran = run(&folder, &format!("copy --to {}&sslmod=x", database.address));
    ran.assert_refused("is not empty");
    assert_contains(&ran.err, "sslmod");
    execute(
        &database.address,
        "DO $$ BEGIN ASSERT (SELECT COUNT(*) FROM _sqlx_migrations) = 1; END $$",
    );
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_new_database_must_hold_every_script() {
    let database = Database::in_encoding("WIN1252");
    let line = format!("serve --database {}", database.address);
    run(&folder(&[]), &line).assert_refused("WIN1252");
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_job_whose_end_the_store_refuses_fails_and_frees_its_worker() {
    let database = Database::in_encoding("WIN1252");
    execute(&database.address, include_str!("../stores/v3-postgres.sql"));
    let server = Server::start(&format!("--database {} --workers 1", database.address));
    let short = json!({
        "number_of_classes": 1,
        "centers": [{"id": "K", "city": "कोच्चि", "capacity": 0}],
        "students": [{"id": "s", "preferences": ["कोच्चि"]}],
    });
    let jobs = [short.to_string(), NAMED.to_owned()].map(|it| server.submit("", &it));
    let ended = Value::from(jobs.map(|job| server.ended(&job)));
    assert_eq!(field(&ended, "status"), ["failed", "succeeded"]);
    assert_eq!(ended[0]["error"]["code"], "not_stored");
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn a_job_outlasts_a_lock_that_keeps_its_end_from_being_stored() {
    let database = Database::create();
    let server = Server::start(&format!("--database {}", database.address));
    // A sequence is not rolled back, so it counts the tries. They are more than may be refused.
    execute(
        &database.address,
        "CREATE SEQUENCE tries;
         CREATE FUNCTION locked() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
             IF nextval('tries') <= 6 THEN RAISE lock_not_available; END IF;
             RETURN NEW;
         END $$;
         CREATE TRIGGER locked BEFORE INSERT ON blobs
             FOR EACH ROW WHEN (NEW.kind = 'allotment') EXECUTE FUNCTION locked()",
    );
    let job = server.ended(&server.submit("", NAMED));
    assert_eq!(job["status"], "succeeded");
}
