//! The files of one problem, opened, and the sheet that a plan means among them.

use super::grid::{File, OpenedFile, Opener, Sheet};
use super::kind::SheetKind;
use super::plan::{TablePlan, TableSettings};
use crate::draft::{Footprint, Refusal};
use crate::zone::{Warning, loose_key};

/// What a file with any of the tables in it is given as.
const WHOLE: &str = "workbook";

#[derive(Default)]
pub struct Files {
    pub whole: Option<OpenedFile>,
    /// They each hold one kind, and take the place of that kind in `whole`.
    pub parts: Vec<(SheetKind, OpenedFile)>,
    pub warnings: Vec<Warning>,
}

impl Files {
    pub fn open(
        whole: Option<File>,
        parts: Vec<(SheetKind, File)>,
        settings: &TableSettings,
        max_bytes: u64,
        footprint: &mut Footprint,
    ) -> Result<Self, Refusal> {
        let mut opener = Opener::new(
            footprint,
            max_bytes,
            settings.workbook_reader,
            settings.encoding,
        );
        let mut files = Self::default();
        if let Some(file) = whole {
            files.whole = Some(opener.open(file, WHOLE.into())?);
        }
        for (kind, file) in parts {
            let part = match files.parts_of(kind).count() {
                0 => kind.name().to_owned(),
                earlier => format!("{} {}", kind.name(), earlier + 1),
            };
            files.parts.push((kind, opener.open(file, part)?));
        }
        files.warnings = opener.warnings;
        Ok(files)
    }

    /// A copy with about the first `bytes` of each sheet.
    pub fn starts(&self, bytes: usize) -> Self {
        let start = |file: &OpenedFile| OpenedFile {
            part: file.part.clone(),
            name: file.name.clone(),
            sheets: file.sheets.iter().map(|it| it.start(bytes)).collect(),
        };
        Self {
            whole: self.whole.as_ref().map(start),
            parts: Vec::from_iter(self.parts.iter().map(|(kind, file)| (*kind, start(file)))),
            warnings: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all().next().is_none()
    }

    pub fn all(&self) -> impl Iterator<Item = &OpenedFile> {
        let parts = self.parts.iter().map(|(_, file)| file);
        self.whole.iter().chain(parts)
    }

    pub fn sheets(&self) -> impl Iterator<Item = &Sheet> {
        self.all().flat_map(|file| &file.sheets)
    }

    pub fn parts_of(&self, kind: SheetKind) -> impl Iterator<Item = &OpenedFile> {
        let own = self.parts.iter().filter(move |(held, _)| *held == kind);
        own.map(|(_, file)| file)
    }

    pub fn has_part(&self, kind: SheetKind) -> bool {
        self.parts_of(kind).next().is_some()
    }

    /// The file that a plan's table is in. By default, that is the one that is given as its list.
    pub fn file_of(&self, table: &TablePlan) -> Option<&OpenedFile> {
        let Some(part) = &table.file else {
            let with_sheet = self.all().find(|file| sheet_named(file, table).is_some());
            let of_list = || self.parts_of(table.list?).next();
            return with_sheet.or_else(of_list).or(self.whole.as_ref());
        };
        self.all().find(|file| file.part == *part)
    }

    /// The only sheet of a list's own file need not have the name that it had last year.
    pub fn sheet_of(&self, table: &TablePlan) -> Option<&Sheet> {
        let file = self.file_of(table)?;
        let is_own_file = table.file.is_some() && table.list.is_some() && file.part != WHOLE;
        sheet_named(file, table).or_else(|| {
            let mut filled = file
                .sheets
                .iter()
                .filter(|it| !it.is_empty || file.sheets.len() == 1);
            let only = filled.next().filter(|_| filled.next().is_none());
            only.filter(|_| table.sheet.is_none() || is_own_file)
        })
    }
}

fn sheet_named<'f>(file: &'f OpenedFile, table: &TablePlan) -> Option<&'f Sheet> {
    let key = loose_key(table.sheet.as_ref()?);
    let is_exactly = |sheet: &&Sheet| sheet.name == table.sheet;
    let is_loosely = |sheet: &&Sheet| sheet.name.as_ref().is_some_and(|it| loose_key(it) == key);
    let sheets = || file.sheets.iter();
    sheets()
        .find(is_exactly)
        .or_else(|| sheets().find(is_loosely))
}
