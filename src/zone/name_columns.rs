//! Which of the kept columns a sheet prints as the student's name.

use super::{OwnColumns, StudentIx, loose_key};
use crate::support::wording::{listed, quoted};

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
    "ਨਾਮ",
    "ਨਾਂ",
    "ନାମ",
    "نام",
];
/// Words that may stand beside one of those, with the header still meaning the student's own name.
const OWN_WORDS: &[&str] = &[
    "candidate",
    "candidates",
    "cand",
    "c",
    "your",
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
    "hindi",
    "उम्मीदवार",
    "पूरा",
    "छात्र",
    "विद्यार्थी",
    "अभ्यर्थी",
    "परीक्षार्थी",
    "का",
];
/// They mark a part of the name.
const PART_WORDS: &[&str] = &["first", "given", "middle", "last", "family", "sur"];

/// In a remark, as in "Name (Father)", they make it someone else's.
const OTHER_PEOPLE: &[&str] = &[
    "father",
    "mother",
    "parent",
    "guardian",
    "spouse",
    "husband",
    "wife",
    "scribe",
    "पिता",
    "माता",
];
/// What a remark starts with, as in "Name (as in school certificate)" and "Name as per Aadhaar".
const REMARK_STARTS: &[&str] = &["(", " as "];

/// The places, among the students' kept columns, of the whole name or of its parts.
pub struct NameColumns(Vec<usize>);

impl NameColumns {
    /// The column with the header that is `asked` for, or else those that the headers point to.
    pub fn choose(columns: &OwnColumns, asked: Option<&str>) -> Result<Self, String> {
        let Some(asked) = asked else {
            return Ok(Self::by_headers(columns));
        };
        let mut headers = columns.headers();
        if let Some(place) = headers.position(|header| loose_key(header) == loose_key(asked)) {
            return Ok(Self(vec![place]));
        }
        let cure = if columns.is_empty() {
            "Solve the zone with keep, to have its names.".to_owned()
        } else {
            format!("Give one of {}.", listed(columns.headers()))
        };
        Err(format!(
            "No kept column of the students is called {}. {cure}",
            quoted(asked)
        ))
    }

    pub fn by_headers(columns: &OwnColumns) -> Self {
        Self(Self::places_among(&Vec::from_iter(columns.headers())))
    }

    /// Everyone in the hall sees the sheet, so a column that may hold something else is left off.
    pub fn places_among(headers: &[&str]) -> Vec<usize> {
        let (mut wholes, mut parts) = (Vec::new(), Vec::new());
        for (place, header) in headers.iter().enumerate() {
            match what_it_holds(header) {
                Holds::WholeName => wholes.push(place),
                Holds::PartOfName => parts.push(place),
                Holds::SomethingElse => {}
            }
        }
        let is_first_name = |place: usize| {
            let header = loose_key(headers[place]);
            header.contains("first") || header.contains("given")
        };
        match (&wholes[..], &parts[..]) {
            // "Name" and "Last Name"
            (&[whole, ..], &[part]) if !is_first_name(part) => vec![whole, part],
            (&[whole, ..], _) => vec![whole],
            ([], _) => parts,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the column in this place is the name, or a part of it.
    pub fn has(&self, place: usize) -> bool {
        self.0.contains(&place)
    }

    pub fn headers<'c>(&self, columns: &'c OwnColumns) -> Vec<&'c str> {
        let header = |&place: &usize| columns.0[place].header.as_str();
        self.0.iter().map(header).collect()
    }

    pub fn name(&self, columns: &OwnColumns, student: StudentIx) -> String {
        let parts = self.0.iter().map(|&it| columns.0[it].cell(student.at()));
        Vec::from_iter(parts.filter(|part| !part.is_empty())).join(" ")
    }
}

enum Holds {
    WholeName,
    PartOfName,
    SomethingElse,
}

fn what_it_holds(header: &str) -> Holds {
    let header = loose_key(header);
    let starts = REMARK_STARTS.iter().filter_map(|start| header.find(start));
    let (header, remark) = header.split_at(starts.min().unwrap_or(header.len()));
    if OTHER_PEOPLE.iter().any(|person| remark.contains(person)) {
        return Holds::SomethingElse;
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    use crate::zone::OwnColumn;

    fn columns(headers: &str) -> OwnColumns {
        let column = |header: &str| OwnColumn {
            header: header.into(),
            cells: Default::default(),
        };
        OwnColumns(headers.split(',').map(column).collect())
    }

    fn chosen(headers: &str, asked: Option<&str>) -> Result<String, String> {
        let columns = columns(headers);
        let names = NameColumns::choose(&columns, asked)?;
        Ok(names.headers(&columns).join(","))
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
            ("Disability", ""),
            ("Father's Name", ""),
            ("Name (Father),Name (Candidate)", "Name (Candidate)"),
            ("Name,Last Name", "Name,Last Name"),
            ("First Name,Full Name", "Full Name"),
            ("Address,Name as per Aadhaar", "Name as per Aadhaar"),
            ("CNAME,FNAME,MNAME", "CNAME"),
        ] {
            assert_eq!(chosen(headers, None).unwrap(), expected);
        }
    }

    #[test]
    fn any_kept_column_can_be_asked_for() {
        assert_eq!(chosen("Name,Nombre", Some("nombre")).unwrap(), "Nombre");
        let error = chosen("Name,Nombre", Some("Nom")).unwrap_err();
        assert!(
            error.ends_with(r#"Give one of "Name" and "Nombre"."#),
            "{error}"
        );
    }
}
