//! What people call each field.

use super::field::Field;
use crate::formats::tables::words::{EXAM, Pattern, SHIFT_NOUN, VENUE};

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
const PAPER_NOUN: &str = "paper subject पेपर प्रश्नपत्र विषय";
const ACCESS: &str = "accessible accessibility access wheelchair wheelchairaccess \
                      wheelchairaccessible barrierfree stepfree pwdfriendly pwbdfriendly \
                      pwdaccess disabledaccess";
const BARRED: &str = "barred excluded forbidden";
const ROOM_NOUN: &str = "room lab hall";
const SEATS: &str = "seats capacity seatingcapacity";
const INSTITUTION: &str = "school college institution institute inst विद्यालय";
const STUDENTS: &str = "students student candidates examinees pupils";

/// One way to head a field's column.
pub enum Spelling {
    /// The header can hardly mean anything else.
    Plain(Pattern),
    /// It gives way to a column with a plain header.
    Likely(Pattern),
    /// It is plain where the field names the table's rows, and means nothing elsewhere.
    PlainAsId(Pattern),
    /// It is likely where the field names the table's rows, and means nothing elsewhere.
    LikelyAsId(Pattern),
    /// The pattern with a number anywhere in it, for a field that has a column for each number.
    Numbered(fn(u32) -> Field, Pattern),
    /// Nothing but `1st`, `2nd` and so on.
    Ordinal(fn(u32) -> Field),
}

/// The first that fits a header counts.
pub fn spellings(field: Field) -> &'static [Spelling] {
    use Spelling::*;
    match field {
        Field::Student => &[
            Plain(&[PERSON, REGISTER, CODE]),
            Plain(&["id roll seatno अनुक्रमांक रोलनंबर रोलनं"]),
            Likely(&["student students candidate applicant registration hallticket"]),
        ],
        Field::Class => &[
            Plain(&[
                WHOSE_CLASS,
                "class priority prioritygroup",
                "? no ofstudents",
            ]),
            Likely(&[WHOSE_CLASS, "category group वर्ग श्रेणी"]),
        ],
        Field::Gender => &[Plain(&["gender sex लिंग"])],
        Field::Disability => &[
            Plain(&[
                "? is has",
                "pwd pwbd ph disability disabled divyang दिव्यांग",
                "? status candidate",
            ]),
            Plain(&["personwithdisability physicallyhandicapped differentlyabled"]),
        ],
        Field::Score => &[
            Plain(&[
                "? total overall final aggregate merit entrance",
                "score marks mark percentile percentage cgpa gpa अंक प्राप्तांक",
                "? obtained scored secured",
            ]),
            Likely(&["total points percent"]),
        ],
        // All are plain, so that a date beside its time of day is never read alone.
        Field::Time => &[
            Plain(&[MOMENT]),
            Plain(&[APPLYING, MOMENT]),
            Plain(&[MOMENT, "of", APPLYING]),
            Plain(&["applied submitted registered created", "at on"]),
        ],
        Field::Choices => &[
            Plain(&[EXAM, PLACE, CHOICES]),
            Likely(&[
                EXAM,
                "citychoice citypreference preferredcity choiceofcity cities",
            ]),
        ],
        Field::City => &[
            Plain(&[EXAM, "? center", "city शहर", "? name"]),
            Likely(&["town cities citycode cityid location place"]),
            LikelyAsId(&["id name"]),
        ],
        Field::Rank => &[
            Plain(&["? city choice pref preference", "rank order"]),
            Plain(&[CHOICE, "no"]),
            Likely(&[CHOICE]),
        ],
        Field::Pin => &[
            Plain(&["pinned fixed preassigned", VENUE, "? id code no"]),
            Plain(&["pinned pinnedto"]),
        ],
        Field::SendTo => &[
            Plain(&[
                "? send sent move moved shift shifted relocate relocated",
                "? students candidates",
                "to",
                "? city",
            ]),
            Plain(&["newcity destination destinationcity"]),
        ],
        Field::Center => &[
            Plain(&[EXAM, VENUE, CODE]),
            Plain(&[EXAM, ALLOTTED, VENUE, CODE]),
            Plain(&[ALLOTTED, VENUE]),
            Plain(&["cscode"]),
            Likely(&["school college institution", CODE]),
            Likely(&[EXAM, VENUE, "? s allotted"]),
            PlainAsId(&["id code"]),
        ],
        Field::Capacity => &[
            Plain(&[
                "? total max maximum seating seat center available noof",
                "capacity seats सीटें क्षमता",
            ]),
            Plain(&["seatsavailable seatcount capacityofcenters"]),
            Likely(&["cap intake strength"]),
            Likely(&["capacity seats", "per each ineach", SHIFT_NOUN]),
        ],
        Field::Rating => &[Plain(&["? center quality", "rating", "? ofcenters"])],
        Field::Name => &[
            Plain(&[
                "? nameof nameofthe",
                EXAM,
                "center venue school college institution",
                "? name",
            ]),
            Plain(&[SHIFT_NOUN, "name"]),
            Likely(&["name nameaddress nameandaddress"]),
        ],
        Field::Room => &[
            Plain(&[ROOM_NOUN, "? no name"]),
            Plain(&["room", "id code"]),
        ],
        Field::RoomCount => &[
            Plain(&["? total", "? noof", ROOM_NOUN, "s"]),
            Plain(&[ROOM_NOUN, "count"]),
        ],
        Field::RoomSeats => &[
            Plain(&["? noof", SEATS, "? per each ineach ofeach", ROOM_NOUN]),
            Plain(&[ROOM_NOUN, SEATS]),
        ],
        Field::OnlyFor => &[Plain(&["onlyfor"])],
        Field::Tags => &[Plain(&["tags tag"])],
        Field::Active => &[
            Plain(&["? is", "active enabled eligible inuse"]),
            Plain(&[
                "? application registration candidate student center",
                "status",
            ]),
        ],
        Field::Withdrawn => &[Plain(&[
            "? is",
            "withdrawn cancelled canceled rejected deleted debarred closed inactive",
        ])],
        Field::Latitude => &[Plain(&["lat latitude अक्षांश"])],
        Field::Longitude => &[Plain(&["lon long lng longitude देशांतर"])],
        Field::Ignore => &[
            Plain(&["s sl sr serial row", "no"]),
            Plain(&["sn sl sr serial index क्रमांक क्रसं"]),
        ],
        Field::Option => &[Plain(&["option setting"])],
        Field::Value => &[Plain(&["value"])],
        Field::Status => &[Plain(&["status"])],
        Field::SolvedWith => &[Plain(&["solvedwith"])],
        Field::Seat => &[Plain(&["seat desk", "? no"])],
        Field::Choice(_) => &[
            Numbered(Field::Choice, &[EXAM, PLACE, CHOICE, EXAM, PLACE]),
            Numbered(Field::Choice, &["? preferred", EXAM, "city center"]),
            Ordinal(Field::Choice),
        ],
        Field::Paper => &[
            Plain(&[EXAM, "paper", "? s", "? id code codes"]),
            Likely(&[
                EXAM,
                PAPER_NOUN,
                "? s",
                "? id code codes name opted applied",
            ]),
            PlainAsId(&["id code"]),
            LikelyAsId(&["name"]),
        ],
        Field::Shift => &[
            Plain(&[EXAM, "shift", "? s", "? id code no"]),
            Likely(&[EXAM, SHIFT_NOUN, "? s", "? id code no"]),
            Likely(&["heldin"]),
            PlainAsId(&["id code"]),
        ],
        Field::NumberedPaper(_) => &[Numbered(
            Field::NumberedPaper,
            &[EXAM, PAPER_NOUN, "? id code"],
        )],
        Field::NumberedShift(_) => &[Numbered(
            Field::NumberedShift,
            &[EXAM, "? paper", SHIFT_NOUN, "? paper"],
        )],
        Field::Facilities => &[
            Plain(&[
                "? center",
                "facilities facility सुविधाएं",
                "? available name id",
            ]),
            LikelyAsId(&["id name"]),
        ],
        Field::HasFacility => &[Plain(&["? is has", ACCESS, "? center venue"])],
        Field::Needs => &[
            Plain(&["? special access", "needs need"]),
            Plain(&["facilities facility", "needed required"]),
        ],
        Field::NeedsFacility => &[Plain(&[
            "? needs need requires require",
            "? a an",
            ACCESS,
            "? center venue seat user",
            "? needed required",
        ])],
        Field::BarredCenters => &[
            Plain(&[BARRED, VENUE, "? s", "? id code ids codes"]),
            Numbered(|_| Field::BarredCenters, &[BARRED, VENUE, "? id code"]),
        ],
        Field::BarredShifts => &[Plain(&[BARRED, SHIFT_NOUN, "? s"])],
        Field::School => &[
            Plain(&["? host own home", INSTITUTION, "id no num code कोड"]),
            Plain(&["host own home housedin in at", INSTITUTION]),
            Plain(&["scode udise udisecode emis emiscode"]),
            PlainAsId(&["id code"]),
            Likely(&["? nameof nameofthe", INSTITUTION, "? name"]),
        ],
        Field::StudentCount => &[
            Plain(&["? total", "? noof", STUDENTS, "? count"]),
            Likely(&["count strength enrolment enrollment total"]),
            Likely(&["? students", "allocation allocated allotted"]),
        ],
        Field::MaxPerCenter => &[Plain(&[
            "max maximum most",
            "? students",
            "per ina inone",
            VENUE,
        ])],
        Field::MinPerCenter => &[Plain(&[
            "min minimum least",
            "? students",
            "per ina inone",
            VENUE,
        ])],
        Field::MaxTripKm => &[Plain(&["max maximum longest", "trip", "? km inkm"])],
        Field::Preference => &[Plain(&["pref preference"])],
        Field::Region => &[
            Plain(&[EXAM, "region क्षेत्र", "? id code no"]),
            Likely(&[EXAM, "zone", "? id code no"]),
        ],
        Field::RegionName => &[Plain(&["region zone", "name"])],
        // The zone's own cities, shifts and papers head these.
        Field::RankOfCity | Field::InCity => &[],
        Field::SeatsInShift | Field::PaperInShift | Field::WritesPaper => &[],
        // Only the cells tell these.
        Field::Position | Field::CityCode | Field::State | Field::CenterSeats | Field::SentAt => {
            &[]
        }
    }
}
