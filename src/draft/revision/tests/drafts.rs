//! Revising a revision whose seats have not been published.

use super::*;

fn revision_of_draft(draft: &Outcome, in_force: &Outcome, changes: Value) -> Outcome {
    let mut revising =
        Draft::revising(&draft.zone, &draft.allotment, Limits::DEFAULT, Vec::new()).unwrap();
    revising
        .keep_seats_of(&in_force.zone, &in_force.allotment)
        .unwrap();
    let accepted = read_problem(changes.to_string().as_bytes(), revising);
    solved(accepted.unwrap().zone)
}

#[test]
fn seats_that_were_not_published_are_given_anew() {
    let in_force = first(&ladder());
    let flood = revision(&in_force, json!({"close_centers": ["K"]}));
    assert_eq!(centers(&flood), "N N T N");
    let hall = json!({"centers": [{"id": "H", "city": "Kochi", "capacity": 9}]});
    assert_eq!(centers(&revision(&flood, hall.clone())), "N N T N");

    let mended = revision_of_draft(&flood, &in_force, hall);
    assert_eq!(centers(&mended), "H H T N");
    let from = |row: crate::outcome::MoveRow| row.from.map(str::to_owned);
    let moves = mended.moves().unwrap();
    assert_eq!(Vec::from_iter(moves.rows().filter_map(from)), ["K", "K"]);
}

#[test]
fn a_change_that_is_taken_back_moves_nobody() {
    let in_force = first(&ladder());
    let pin = json!({"students": [{"id": "d", "pinned_center": "K"}]});
    let draft = revision(&in_force, pin);
    let unpin = json!({"students": [ladder()["students"][3]]});
    assert_eq!(reasons(&revision_of_draft(&draft, &in_force, unpin)), []);
}

#[test]
fn two_drafts_in_turn_come_to_the_same_as_both_changes_at_once() {
    let one = json!({"close_centers": ["E0"], "remove_students": ["S1"]});
    let other = json!({
        "centers": [{"id": "new", "city": "C0", "capacity": 3}],
        "students": [{"id": "S2", "class": 1, "preferences": ["C2", "C0"]}],
    });
    let mut both = one.clone();
    for (key, value) in other.as_object().unwrap() {
        both[key] = value.clone();
    }
    for seed in 0..200 {
        let in_force = first(&random(seed));
        let draft = revision(&in_force, one.clone());
        let in_turn = revision_of_draft(&draft, &in_force, other.clone());
        let at_once = revision(&in_force, both.clone());
        assert_eq!(in_turn.allotment, at_once.allotment, "seed {seed}");
        assert_eq!(in_turn.zone.notes, at_once.zone.notes, "seed {seed}");
        assert_eq!(reasons(&in_turn), reasons(&at_once), "seed {seed}");
    }
}

#[test]
fn seats_of_another_zone_are_refused() {
    let (ours, theirs) = (first(&ladder()), first(&testing::example()));
    let mut draft = Draft::revising(&ours.zone, &ours.allotment, Limits::DEFAULT, Vec::new());
    let draft = draft.as_mut().unwrap();
    assert!(
        draft
            .keep_seats_of(&theirs.zone, &theirs.allotment)
            .is_err()
    );
}
