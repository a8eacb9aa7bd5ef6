//! The school that houses each center.

use crate::draft::Draft;
use crate::formats::tables::columns::{Field, Meaning, Sureness, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow};
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::lists::position_columns::school_in;
use crate::support::wording::counted;
use crate::zone::WarningCode;

#[derive(Clone, Copy)]
pub enum Hosts {
    NoSchools,
    Column(usize),
    /// A center with the code of a school is in that school.
    SameCode,
}

impl Hosts {
    /// For when the centers' ids are taken, and their names not yet.
    pub fn find(table: &mut Table, draft: &Draft, findings: &mut Findings) -> Self {
        if !draft.has_schools() {
            return Self::NoSchools;
        }
        if table.sureness_of(Field::School) >= Some(Sureness::Plain)
            && let Some(column) = table.take(Field::School, findings)
        {
            return Self::Column(column);
        }
        // Among centers, "School" is usually a name and "School Code" an id. The cells tell.
        let names_schools = |&at: &usize| {
            let meaning = Meaning::of(table.header(at), SheetKind::Students);
            let is_meant = |text: &str| draft.school_meant(text).is_some();
            let has_code = table.cells(at).any(|text| draft.knows_school(&text));
            let has_only_schools =
                table.cells(at).next().is_some() && table.cells(at).all(|text| is_meant(&text));
            meaning.is_some_and(|it| it.field == Field::School) && (has_code || has_only_schools)
        };
        let unread = table.columns_where(|_, it| it.read_as.is_none() && !it.is_mapped());
        let Some(column) = unread.into_iter().find(names_schools) else {
            return Self::SameCode;
        };
        table.read_as(column, Field::School);
        Self::Column(column)
    }

    pub fn read(self, row: &SheetRow, id: &str, draft: &Draft) -> Result<Option<String>, Flaw> {
        Ok(match self {
            Self::Column(column) => school_in(row, Some(column), draft)?.map(Into::into),
            Self::SameCode => draft.school_meant(id).map(str::to_owned),
            Self::NoSchools => None,
        })
    }
}

/// `housed` centers had the code of a school, in tables with no column for it.
pub fn warn(housed: u64, findings: &mut Findings) {
    let message = if housed == 0 {
        "No center has the code of a school, so students may sit in their own. To prevent that, \
         give the centers a column \"Host School\"."
            .to_owned()
    } else {
        format!(
            "A center with the code of a school was taken to be in that school, which holds for \
             {}. To say otherwise, give the centers a column \"Host School\".",
            counted(housed, "center")
        )
    };
    findings.warn(WarningCode::Assumed, message);
}
