//! A problem, changes or an allotment that come as the files and fields of a multipart form.

use std::io::Cursor;

use axum::extract::Request;
use axum::http::header;
use multer::{Constraints, Multipart, SizeLimit};

use crate::draft::{Limits, Refusal, RequestName};
use crate::formats::input::Input;
use crate::formats::tables::{File, ReadingPlan, SheetKind, TableSettings, Tables};
use crate::http::error::{ApiError, ErrorCode};
use crate::http::transport::upload;
use crate::jobs::blocking;
use crate::support::wording::{clipped, quoted, suggestion};
use crate::zone::{OptionName, Overrides};

const MAX_PARTS: usize = 10_000;
const MAX_FILES: usize = 20;
const MAX_FIELD_BYTES: usize = 1 << 20;
const MAX_FILE_NAME_CHARS: usize = 200;

/// The names of a part that holds every list.
const WHOLE_PARTS: [&str; 2] = ["workbook", "problem"];
const ALLOTMENTS_PART: &str = "allotments";

/// Which route the form is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Solve,
    Revise,
    Check,
}

impl Purpose {
    /// The lists that may come as parts of their own. Options come as fields instead.
    fn lists(self) -> Vec<SheetKind> {
        let mut lists = SheetKind::OF_REVISION.to_vec();
        lists.retain(|&kind| kind != SheetKind::Options);
        if self != Purpose::Revise {
            lists.retain(|kind| !kind.is_removal());
        }
        lists
    }
}

pub fn is_form(request: &Request) -> bool {
    let Some(media_type) = request.headers().get(header::CONTENT_TYPE) else {
        return false;
    };
    let media_type = media_type.as_bytes().to_ascii_lowercase();
    media_type.starts_with(b"multipart/")
}

#[derive(Default)]
pub struct Form {
    whole: Option<File>,
    tables: Tables,
    pub allotments: Option<File>,
    options: Overrides,
}

impl Form {
    /// Holds the whole form in memory.
    pub async fn receive(
        request: Request,
        purpose: Purpose,
        limits: Limits,
    ) -> Result<Self, ApiError> {
        let mut multipart = multipart(request, limits)?;
        let mut form = Self::default();
        while let Some(field) = multipart.next_field().await.map_err(broken)? {
            if field.index() >= MAX_PARTS || form.tables.parts.len() >= MAX_FILES {
                let detail = format!(
                    "A form has at most {MAX_FILES} files and {MAX_PARTS} fields. Join some."
                );
                return Err(ApiError::new(ErrorCode::TooLarge, detail));
            }
            let part = FormPart::receive(field).await?;
            if !part.is_blank() {
                form.add(part, purpose)?;
            }
        }
        Ok(form)
    }

    /// For a workbook that is the whole body.
    pub async fn of_workbook(request: Request, limits: Limits) -> Result<Self, ApiError> {
        let source = upload::reader(request);
        let read = move || File::read("workbook".into(), source, limits.body_bytes);
        Ok(Self {
            whole: Some(blocking(read).await?),
            ..Self::default()
        })
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        let parts = self.tables.parts.iter().map(|(_, file)| file);
        parts.chain(&self.whole).chain(&self.allotments)
    }

    fn add(&mut self, part: FormPart, purpose: Purpose) -> Result<(), ApiError> {
        let name = part.name.as_str();
        if let Some(kind) = purpose.lists().into_iter().find(|kind| kind.name() == name) {
            self.add_list(kind, part)
        } else if WHOLE_PARTS.contains(&name) {
            part.put_into(&mut self.whole)
        } else if name == ALLOTMENTS_PART && purpose == Purpose::Check {
            part.put_into(&mut self.allotments)
        } else if option_names().any(|option| option == name) {
            let text = if name == "plan" {
                ReadingPlan::decode(&part.bytes)
            } else {
                part.text()?.to_owned()
            };
            self.options.push((part.name, text));
            Ok(())
        } else {
            Err(unknown_part(name, purpose))
        }
    }

    fn add_list(&mut self, kind: SheetKind, part: FormPart) -> Result<(), ApiError> {
        if part.is_table_of(kind) {
            self.tables.parts.push((kind, part.into_file()));
            return Ok(());
        }
        for line in part.text()?.lines() {
            let id = line.trim();
            if !id.is_empty() {
                self.tables.removals.lines.push((kind, id.to_owned()));
            }
        }
        Ok(())
    }

    /// The problem, and the solver's options. Those of `query` win.
    pub fn into_input(
        self,
        query: Overrides,
        limits: Limits,
    ) -> Result<(Input<'static>, Overrides), Refusal> {
        let mut options = [self.options, query].concat();
        let mut input = Input::new(Tables {
            settings: TableSettings::take(&mut options)?,
            ..self.tables
        });
        if let Some(file) = self.whole {
            input.add_whole(&file.name, Cursor::new(file.bytes), limits)?;
        }
        Ok((input, options))
    }
}

/// A file or a field.
struct FormPart {
    name: String,
    /// `None` for a field.
    file_name: Option<String>,
    bytes: Vec<u8>,
}

impl FormPart {
    async fn receive(mut field: multer::Field<'_>) -> Result<Self, ApiError> {
        let mut part = Self {
            name: field.name().unwrap_or_default().replace("centre", "center"),
            file_name: field.file_name().map(str::to_owned),
            bytes: Vec::new(),
        };
        while let Some(chunk) = field.chunk().await.map_err(broken)? {
            part.bytes.extend_from_slice(&chunk);
            if part.bytes.len() > MAX_FIELD_BYTES && !part.holds_table() {
                let name = quoted(&part.name);
                let detail =
                    format!("The field {name} is longer than 1 MiB. Send a table as a file.");
                return Err(ApiError::new(ErrorCode::TooLarge, detail));
            }
        }
        Ok(part)
    }

    /// A browser sends such a part for each control that was left alone.
    fn is_blank(&self) -> bool {
        self.bytes.is_empty() && self.file_name.as_ref().is_none_or(String::is_empty)
    }

    fn holds_table(&self) -> bool {
        let name = self.name.as_str();
        let mut kinds = SheetKind::OF_REVISION.into_iter();
        let is_list = kinds.any(|kind| self.is_table_of(kind));
        is_list || WHOLE_PARTS.contains(&name) || name == ALLOTMENTS_PART
    }

    /// Removals that come in a field are no table, but one id to a line.
    fn is_table_of(&self, kind: SheetKind) -> bool {
        self.name == kind.name() && (self.file_name.is_some() || !kind.is_removal())
    }

    fn text(&self) -> Result<&str, ApiError> {
        std::str::from_utf8(&self.bytes).map_err(|_| {
            let name = quoted(&self.name);
            ApiError::malformed_body(format!("The field {name} is not UTF-8 text."))
        })
    }

    fn into_file(self) -> File {
        let name = self.file_name.unwrap_or(self.name);
        File {
            name: clipped(&name, MAX_FILE_NAME_CHARS),
            bytes: self.bytes,
        }
    }

    fn put_into(self, only_file: &mut Option<File>) -> Result<(), ApiError> {
        if only_file.is_some() {
            let name = quoted(&self.name);
            let detail = format!("The form has a second file for {name}. Send one.");
            return Err(ApiError::malformed_body(detail));
        }
        *only_file = Some(self.into_file());
        Ok(())
    }
}

fn multipart(request: Request, limits: Limits) -> Result<Multipart<'static>, ApiError> {
    let media_type = match request.headers().get(header::CONTENT_TYPE) {
        Some(media_type) => media_type.to_str().unwrap_or_default(),
        None => "",
    };
    let boundary = multer::parse_boundary(media_type).map_err(broken)?;
    let size_limit = SizeLimit::new().whole_stream(limits.body_bytes);
    let constraints = Constraints::new().size_limit(size_limit);
    let chunks = request.into_body().into_data_stream();
    Ok(Multipart::with_constraints(chunks, boundary, constraints))
}

/// Those of the solver, and those that say how tables are read.
fn option_names() -> impl Iterator<Item = &'static str> {
    OptionName::NAMES
        .iter()
        .chain(RequestName::NAMES)
        .copied()
        .chain(TableSettings::NAMES)
}

fn unknown_part(name: &str, purpose: Purpose) -> ApiError {
    let mut files: Vec<&str> = purpose.lists().into_iter().map(SheetKind::name).collect();
    files.extend(WHOLE_PARTS);
    if purpose == Purpose::Check {
        files.push(ALLOTMENTS_PART);
    }
    let nearest = suggestion(name, files.iter().copied().chain(option_names()));
    ApiError::malformed_body(format!(
        "The form has a part {}.{nearest} Send options, and {}.",
        quoted(name),
        files.join(", ")
    ))
}

fn broken(error: multer::Error) -> ApiError {
    match error {
        multer::Error::StreamSizeExceeded { .. } => ApiError::body_too_large(),
        multer::Error::StreamReadFailed(cause) if upload::is_too_long(&*cause) => {
            ApiError::body_too_large()
        }
        _ => ApiError::malformed_body(
            "The form cannot be read to its end. Send it whole, as multipart/form-data.",
        ),
    }
}
