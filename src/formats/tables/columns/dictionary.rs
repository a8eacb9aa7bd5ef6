//! One entry for each field: its name, the tables that have it, and what people call it.

use std::fmt;

use strum::{IntoEnumIterator, VariantArray};

use super::entry::{FieldEntry, Spelling, UNMAPPABLE, USUAL};
use super::field::Field;
use super::words::{EXAM, SHIFT_NOUN, VENUE};
use super::{exam_entries, room_entries, school_entries};
use crate::formats::tables::kind::SheetKind;

const PERSON: &str = "? student candidate applicant exam";
const REGISTER: &str = "roll registration reg regn regd application app appl appln enrolment \
                        enrollment admission hallticket admitcard form student candidate applicant";
const CODE: &str = "id no num code";
const WHOSE_CLASS: &str = "? student candidate priority";
const ALLOTTED: &str = "allotted allocated assigned";
const PLACE: &str = "? city center";
const CHOICE: &str = "choice pref preference option opt पसंद विकल्प वरीयता";
const CHOICES: &str =
    "choices prefs preferences choicelist preferencelist preferredcities citychoices";
const APPLYING: &str = "application registration submission payment completion";
const MOMENT: &str = "time date timestamp datetime dateandtime";
const MENU_CHOICES: u32 = 10;

impl Field {
    pub fn entry(self) -> FieldEntry {
        use SheetKind::*;
        use Spelling::*;
        match self {
            Field::Student => FieldEntry {
                name: "student",
                kinds: &[Students, RemoveStudents, Allotments],
                spellings: &[
                    Plain(&[PERSON, REGISTER, CODE]),
                    Plain(&["id roll seatno अनुक्रमांक रोलनंबर रोलनं"]),
                    Likely(&["student students candidate applicant registration hallticket"]),
                ],
                ..USUAL
            },
            Field::Class => FieldEntry {
                name: "class",
                kinds: &[Students],
                spellings: &[
                    Plain(&[
                        WHOSE_CLASS,
                        "class priority prioritygroup",
                        "? no ofstudents",
                    ]),
                    Likely(&[WHOSE_CLASS, "category group वर्ग श्रेणी"]),
                ],
                ..USUAL
            },
            Field::Gender => FieldEntry {
                name: "gender",
                kinds: &[Students],
                spellings: &[Plain(&["gender sex लिंग"])],
                ..USUAL
            },
            Field::Disability => FieldEntry {
                name: "disability",
                kinds: &[Students],
                spellings: &[
                    Plain(&[
                        "? is has",
                        "pwd pwbd ph disability disabled divyang दिव्यांग",
                        "? status candidate",
                    ]),
                    Plain(&["personwithdisability physicallyhandicapped differentlyabled"]),
                ],
                ..USUAL
            },
            Field::Score => FieldEntry {
                name: "score",
                kinds: &[Students],
                spellings: &[
                    Plain(&[
                        "? total overall final aggregate merit entrance",
                        "score marks mark percentile percentage cgpa gpa अंक प्राप्तांक",
                        "? obtained scored secured",
                    ]),
                    Likely(&["total points percent"]),
                ],
                ..USUAL
            },
            // All are plain, so that a date beside its time of day is never read alone.
            Field::Time => FieldEntry {
                name: "time",
                kinds: &[Students],
                spellings: &[
                    Plain(&[MOMENT]),
                    Plain(&[APPLYING, MOMENT]),
                    Plain(&[MOMENT, "of", APPLYING]),
                    Plain(&["applied submitted registered created", "at on"]),
                ],
                ..USUAL
            },
            Field::Choices => FieldEntry {
                name: "choices",
                kinds: &[Students],
                spellings: &[
                    Plain(&[EXAM, PLACE, CHOICES]),
                    Likely(&[
                        EXAM,
                        "citychoice citypreference preferredcity choiceofcity cities",
                    ]),
                ],
                can_spill: true,
                ..USUAL
            },
            Field::City => FieldEntry {
                name: "city",
                kinds: &[Cities, CloseCities, Centers, Students, Schools],
                spellings: &[
                    Plain(&[EXAM, "? center", "city शहर", "? name"]),
                    Likely(&["town cities citycode cityid location place"]),
                    LikelyAsId(&["id name"]),
                ],
                ..USUAL
            },
            Field::Rank => FieldEntry {
                name: "rank",
                kinds: &[Students],
                spellings: &[
                    Plain(&["? city choice pref preference", "rank order"]),
                    Plain(&[CHOICE, "no"]),
                    Likely(&[CHOICE]),
                ],
                ..USUAL
            },
            Field::Pin => FieldEntry {
                name: "pinned_center",
                kinds: &[Students],
                spellings: &[
                    Plain(&["pinned fixed preassigned", VENUE, "? id code no"]),
                    Plain(&["pinned pinnedto"]),
                ],
                is_suggested: true,
                ..USUAL
            },
            Field::SendTo => FieldEntry {
                name: "send_to",
                kinds: &[CloseCenters, CloseCities],
                spellings: &[
                    Plain(&[
                        "? send sent move moved shift shifted relocate relocated",
                        "? students candidates",
                        "to",
                        "? city",
                    ]),
                    Plain(&["newcity destination destinationcity"]),
                ],
                is_suggested: true,
                ..USUAL
            },
            Field::Center => FieldEntry {
                name: "center",
                kinds: &[
                    Centers,
                    Rooms,
                    CloseCenters,
                    CloseShifts,
                    CloseRooms,
                    BarredPairs,
                    Allotments,
                    Batches,
                ],
                spellings: &[
                    Plain(&[EXAM, VENUE, CODE]),
                    Plain(&[EXAM, ALLOTTED, VENUE, CODE]),
                    Plain(&[ALLOTTED, VENUE]),
                    Plain(&["cscode"]),
                    Likely(&["school college institution", CODE]),
                    Likely(&[EXAM, VENUE, "? s allotted"]),
                    PlainAsId(&["id code"]),
                ],
                ..USUAL
            },
            Field::Capacity => FieldEntry {
                name: "capacity",
                kinds: &[Centers, Rooms],
                spellings: &[
                    Plain(&[
                        "? total max maximum seating seat center available noof",
                        "capacity seats सीटें क्षमता",
                    ]),
                    Plain(&["seatsavailable seatcount capacityofcenters"]),
                    Likely(&["cap intake strength"]),
                    Likely(&["capacity seats", "per each ineach", SHIFT_NOUN]),
                ],
                can_spill: true,
                ..USUAL
            },
            Field::Rating => FieldEntry {
                name: "rating",
                kinds: &[Centers],
                spellings: &[Plain(&["? center quality", "rating", "? ofcenters"])],
                is_suggested: true,
                ..USUAL
            },
            Field::Name => FieldEntry {
                name: "name",
                kinds: &[Centers, Shifts, Schools],
                spellings: &[
                    Plain(&[
                        "? nameof nameofthe",
                        EXAM,
                        "center venue school college institution",
                        "? name",
                    ]),
                    Plain(&[SHIFT_NOUN, "name"]),
                    Likely(&["name nameaddress nameandaddress"]),
                ],
                ..USUAL
            },
            Field::Room => room_entries::ROOM,
            Field::RoomCount => room_entries::ROOM_COUNT,
            Field::RoomSeats => room_entries::ROOM_SEATS,
            Field::OnlyFor => room_entries::ONLY_FOR,
            Field::Tags => room_entries::TAGS,
            Field::Active => FieldEntry {
                name: "active",
                kinds: &[Students, Centers, Rooms, Schools],
                spellings: &[
                    Plain(&["? is", "active enabled eligible inuse"]),
                    Plain(&[
                        "? application registration candidate student center",
                        "status",
                    ]),
                ],
                ..USUAL
            },
            Field::Withdrawn => FieldEntry {
                name: "withdrawn",
                kinds: &[Students, Centers, Rooms, Schools],
                spellings: &[Plain(&[
                    "? is",
                    "withdrawn cancelled canceled rejected deleted debarred closed inactive",
                ])],
                ..USUAL
            },
            Field::Latitude => FieldEntry {
                name: "latitude",
                kinds: &[Cities, Centers, Schools, Students],
                spellings: &[Plain(&["lat latitude अक्षांश"])],
                is_suggested: true,
                ..USUAL
            },
            Field::Longitude => FieldEntry {
                name: "longitude",
                kinds: &[Cities, Centers, Schools, Students],
                spellings: &[Plain(&["lon long lng longitude देशांतर"])],
                is_suggested: true,
                ..USUAL
            },
            Field::Ignore => FieldEntry {
                name: "ignore",
                kinds: SheetKind::VARIANTS,
                spellings: &[
                    Plain(&["s sl sr serial row", "no"]),
                    Plain(&["sn sl sr serial index क्रमांक क्रसं"]),
                ],
                ..USUAL
            },
            Field::Option => FieldEntry {
                name: "option",
                kinds: &[Options],
                spellings: &[Plain(&["option setting"])],
                ..UNMAPPABLE
            },
            Field::Value => FieldEntry {
                name: "value",
                kinds: &[Options],
                spellings: &[Plain(&["value"])],
                ..UNMAPPABLE
            },
            Field::Status => FieldEntry {
                name: "status",
                kinds: &[Allotments],
                spellings: &[Plain(&["status"])],
                ..UNMAPPABLE
            },
            Field::SolvedWith => FieldEntry {
                name: "solved_with",
                kinds: &[Allotments],
                spellings: &[Plain(&["solvedwith"])],
                ..UNMAPPABLE
            },
            Field::Seat => FieldEntry {
                name: "seat",
                kinds: &[Allotments],
                spellings: &[Plain(&["seat desk", "? no"])],
                ..USUAL
            },
            Field::Choice(_) => FieldEntry {
                name: "choice",
                kinds: &[Students],
                spellings: &[
                    Numbered(Field::Choice, &[EXAM, PLACE, CHOICE, EXAM, PLACE]),
                    Numbered(Field::Choice, &["? preferred", EXAM, "city center"]),
                    Ordinal(Field::Choice),
                ],
                can_spill: true,
                ..UNMAPPABLE
            },
            // The zone's own cities head a matrix, so its reader finds these two.
            Field::RankOfCity => FieldEntry {
                name: "rank_of_city",
                kinds: &[Students],
                can_spill: true,
                ..UNMAPPABLE
            },
            Field::InCity => FieldEntry {
                name: "in_city",
                kinds: &[Centers],
                ..UNMAPPABLE
            },
            Field::Paper => exam_entries::PAPER,
            Field::Shift => exam_entries::SHIFT,
            Field::NumberedPaper(_) => exam_entries::NUMBERED_PAPER,
            Field::NumberedShift(_) => exam_entries::NUMBERED_SHIFT,
            Field::SeatsInShift => exam_entries::SEATS_IN_SHIFT,
            Field::PaperInShift => exam_entries::PAPER_IN_SHIFT,
            Field::WritesPaper => exam_entries::WRITES_PAPER,
            Field::Facilities => exam_entries::FACILITIES,
            Field::HasFacility => exam_entries::HAS_FACILITY,
            Field::Needs => exam_entries::NEEDS,
            Field::NeedsFacility => exam_entries::NEEDS_FACILITY,
            Field::BarredCenters => exam_entries::BARRED_CENTERS,
            Field::BarredShifts => exam_entries::BARRED_SHIFTS,
            Field::School => school_entries::SCHOOL,
            Field::StudentCount => school_entries::STUDENT_COUNT,
            Field::MaxPerCenter => school_entries::MAX_PER_CENTER,
            Field::MinPerCenter => school_entries::MIN_PER_CENTER,
            Field::MaxTripKm => school_entries::MAX_TRIP_KM,
            Field::Preference => school_entries::PREFERENCE,
        }
    }

    pub fn belongs_to(self, kind: SheetKind) -> bool {
        self.entry().kinds.contains(&kind)
    }

    /// The fields that the option `column` takes, but for the numbered ones.
    pub fn mappable() -> impl Iterator<Item = Self> {
        Self::iter().filter(|field| field.entry().is_mappable)
    }

    /// What a menu offers for a column of a table of this kind.
    pub fn menu(kind: SheetKind) -> Vec<String> {
        let mut fields: Vec<Self> = Self::mappable().collect();
        let choices = (1..=MENU_CHOICES).map(Self::Choice);
        let after_class = fields
            .iter()
            .position(|&it| it == Self::Class)
            .map_or(0, |at| at + 1);
        fields.splice(after_class..after_class, choices);
        fields.retain(|field| field.belongs_to(kind));
        fields.iter().map(Self::to_string).collect()
    }

    /// What a column that was passed over may have been meant as, in lower case.
    pub fn suggested_headers() -> Vec<String> {
        let entries = Self::iter().map(Self::entry);
        let suggested = entries.filter(|entry| entry.is_suggested);
        let header = |entry: FieldEntry| entry.name.replace('_', " ");
        suggested.map(header).collect()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.entry().name)?;
        if let Some(number) = self.number() {
            write!(out, "{number}")?;
        }
        Ok(())
    }
}
