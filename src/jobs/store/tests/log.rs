//! The chain of a zone's log.

use serde_json::json;

use super::*;
use crate::formats::audit::verify_log;

on_both!(deeds_that_race_make_one_chain);

async fn deeds_that_race_make_one_chain(address: &str) {
    let store = open(address).await;
    let post_and_erase = async |zone_name| {
        let id = add(&store, zone_name).await;
        let erasures = join_all([store.delete(&id, Some("a")), store.delete(&id, Some("b"))]);
        erasures.await.into_iter().for_each(|it| _ = it.unwrap());
    };
    join_all(["west", "east"].repeat(10).into_iter().map(post_and_erase)).await;

    // Of two erasures of one job, only one takes place.
    let (last_hash, page) = store.log("west", None, 100).await.unwrap();
    assert_eq!(page.items.len(), 20);
    let saved = json!({"last_hash": last_hash, "items": page.items}).to_string();
    assert!(verify_log(saved.as_bytes(), None).unwrap().valid);
}
