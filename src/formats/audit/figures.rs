//! A summary's figures, held against a recount.

use serde_json::{Value, json};

use super::findings::Findings;
use crate::rules::Score;
use crate::support::wording::counted;

/// These are lengths, and machines may differ in the last meter of a trip.
const LENGTHS: [&str; 3] = ["mean_km", "longest_km", "weighted_meters"];
/// A meter, and a little for the rounding of fractions.
const SLACK_KM: f64 = 0.0015;
const SLACK_SHARE: f64 = 1e-6;

pub fn check_figures(stated: &Score, recounted: &Score, findings: &mut Findings) {
    let if_none = format!(
        "{} of {} seated, with a penalty of {}, in {}.",
        recounted.allotted,
        counted(recounted.students, "student"),
        recounted.preference_penalty,
        counted(recounted.centers_used, "center")
    );
    let faults = false_figures(&spelt_out(stated), &spelt_out(recounted));
    findings.add_faults("Figures", faults, &if_none);
}

/// With the one count that a summary leaves out at 0.
fn spelt_out(score: &Score) -> Value {
    let mut figures = json!(score);
    figures["announced"] = json!(score.announced);
    figures
}

/// Only among those that are stated, since earlier releases had fewer.
fn false_figures(stated: &Value, recounted: &Value) -> Vec<String> {
    let mut faults = Vec::new();
    for (name, figure) in stated.as_object().into_iter().flatten() {
        let recount = &recounted[name];
        if figure.is_object() {
            faults.extend(false_figures(figure, recount));
        } else if !agrees(name, figure, recount) {
            faults.push(format!(
                "{name} is {recount}, and the summary says {figure}."
            ));
        }
    }
    faults
}

fn agrees(name: &str, figure: &Value, recount: &Value) -> bool {
    match (figure.as_f64(), recount.as_f64()) {
        (Some(length), Some(measured)) if LENGTHS.contains(&name) => {
            (length - measured).abs() <= SLACK_KM.max(SLACK_SHARE * measured)
        }
        _ => figure == recount,
    }
}
