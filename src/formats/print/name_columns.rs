//! Which of the kept columns a sheet prints as the student's name.

use crate::zone::{OwnColumn, loose_key};

const NAME_WORDS: &[&str] = &[
    "name",
    "नाम",
    "नाव",
    "নাম",
    "பெயர்",
    "పేరు",
    "ಹೆಸರು",
    "പേര്",
    "નામ",
    "نام",
];
/// Words that may stand beside one of those, with the header still meaning the student's own name.
const OWN_WORDS: &[&str] = &[
    "candidate",
    "candidates",
    "student",
    "students",
    "applicant",
    "applicants",
    "examinee",
    "full",
    "of",
    "the",
    "s",
    "in",
    "english",
    "पूरा",
    "छात्र",
    "विद्यार्थी",
    "अभ्यर्थी",
    "परीक्षार्थी",
    "का",
];
/// They mark a part of the name.
const PART_WORDS: &[&str] = &["first", "given", "middle", "last", "family", "sur"];

#[derive(PartialEq)]
enum Holds {
    WholeName,
    PartOfName,
    SomethingElse,
}

fn what_it_holds(header: &str) -> Holds {
    // "Name (as in school certificate)"
    let header = loose_key(header.split('(').next().unwrap_or_default());
    // "FirstName", "Surname"
    let header = header.replace("name", " name ");
    let words = header
        .split(|letter: char| letter == ' ' || letter == '’' || letter.is_ascii_punctuation());
    let is_plain = |word: &&str| word.is_empty() || OWN_WORDS.contains(word);
    let (names, others): (Vec<&str>, Vec<&str>) = words
        .filter(|word| !is_plain(word))
        .partition(|word| NAME_WORDS.contains(word));
    match others[..] {
        _ if names.is_empty() => Holds::SomethingElse,
        [] => Holds::WholeName,
        [word] if PART_WORDS.contains(&word) => Holds::PartOfName,
        _ => Holds::SomethingElse,
    }
}

/// The column of the whole name, or those of its parts. A lone column counts whatever its header,
/// unless it holds numbers, which must not be put up on a door.
pub fn name_columns(columns: &[OwnColumn]) -> Vec<&OwnColumn> {
    let holding = |wanted: Holds| -> Vec<&OwnColumn> {
        let holds_it = |column: &&OwnColumn| what_it_holds(&column.header) == wanted;
        columns.iter().filter(holds_it).collect()
    };
    let (wholes, parts) = (holding(Holds::WholeName), holding(Holds::PartOfName));
    match (&wholes[..], &parts[..], columns) {
        // "Name" and "Surname"
        (&[whole, ..], &[part], _) if loose_key(&part.header).contains("sur") => vec![whole, part],
        (&[whole, ..], _, _) => vec![whole],
        (_, [], [lone]) if !lone.cell(0).contains(char::is_numeric) => vec![lone],
        _ => parts,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The headers of the columns that are chosen, where every column's first cell is `cell`.
    fn chosen(headers: &str, cell: &str) -> String {
        let column = |header: &str| {
            let mut column = OwnColumn {
                header: header.into(),
                cells: Default::default(),
            };
            column.cells.push(cell);
            column
        };
        let columns: Vec<OwnColumn> = headers.split(',').map(column).collect();
        let names = name_columns(&columns).into_iter();
        Vec::from_iter(names.map(|column| column.header.as_str())).join(",")
    }

    #[test]
    fn only_the_students_own_name_is_printed() {
        for (headers, expected) in [
            (
                "Aadhaar,Candidate Name (as in school certificate)",
                "Candidate Name (as in school certificate)",
            ),
            ("Exam Name,Username,Spouse Name,Father's Name,NAME", "NAME"),
            ("FirstName,Phone,Last Name", "FirstName,Last Name"),
            ("Name,Surname", "Name,Surname"),
            ("पिता का नाम,छात्र का नाम", "छात्र का नाम"),
            ("Address,Phone", ""),
            ("Nombre", "Nombre"),
        ] {
            assert_eq!(chosen(headers, "Asha"), expected);
        }
        assert_eq!(chosen("Aadhaar", "1234 5678 9012"), "");
    }
}
