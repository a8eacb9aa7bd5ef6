//! The example of a whole exam, and an allotment for it that was worked out without the solver.

use serde_json::Value;

use crate::formats::samples::EXAM_EXAMPLE;
use crate::zone::{Allotment, CenterIx, PaperIx, Sitting};

pub fn exam_example() -> Value {
    serde_json::from_str(EXAM_EXAMPLE).unwrap()
}

/// | Center | FN | AN |
/// |---|---|---|
/// | K1 | 2001, 2003 | 2003, 2004 |
/// | K2 | 2005, 2009 | |
/// | T1 | 2002, 2006, 2008, 2012 | 2007, 2010, 2011 |
pub fn exam_example_allotment() -> Allotment {
    let [k1, k2, t1] = [0, 1, 2].map(CenterIx);
    let [english, maths, statistics] = [0, 1, 2].map(PaperIx);
    let forenoon = |paper, seat| Sitting {
        paper,
        shift: 0,
        seat,
        room: None,
    };
    let afternoon = |paper, seat| Sitting {
        paper,
        shift: 1,
        seat,
        room: None,
    };
    let students = [
        (k1, vec![forenoon(maths, 1)]),
        (t1, vec![forenoon(english, 1)]),
        (k1, vec![forenoon(maths, 2), afternoon(statistics, 1)]),
        (k1, vec![afternoon(statistics, 2)]),
        (k2, vec![forenoon(english, 1)]),
        (t1, vec![forenoon(maths, 2)]),
        (t1, vec![afternoon(statistics, 1)]),
        (t1, vec![forenoon(maths, 4)]),
        (k2, vec![forenoon(maths, 2)]),
        (t1, vec![afternoon(english, 2)]),
        (t1, vec![afternoon(statistics, 3)]),
        (t1, vec![forenoon(english, 3)]),
    ];
    let mut allotment: Allotment = students.iter().map(|(center, _)| Some(*center)).collect();
    for (_, sittings) in &students {
        allotment.sittings.push(sittings);
    }
    allotment
}
