//! What all papers in HTML share: the document, and the letterhead.
//!
//! A browser shapes every script, which a PDF of our own would have to learn. Each paper is one
//! table whose head says what it is, since a browser repeats that on every page.

use std::io::{self, Write};

use base64::Engine;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

use crate::outcome::Origin;
use crate::zone::Letterhead;

const STYLE: &str = include_str!("print.css");

/// What a Content-Security-Policy must allow of styles for these papers.
pub fn style_source() -> String {
    let hash = base64::engine::general_purpose::STANDARD.encode(Sha256::digest(STYLE));
    format!("'sha256-{hash}'")
}

/// Their own style sheet, and nothing else.
pub fn policy() -> String {
    let style = style_source();
    format!("default-src 'none'; style-src {style}; base-uri 'none'; form-action 'none'")
}

/// One document for A4, in which each of `papers` starts a page.
pub fn write_document(
    title: &str,
    papers: impl Iterator<Item = Markup>,
    out: &mut impl Write,
) -> io::Result<()> {
    let head = html! {
        meta charset="utf-8";
        meta http-equiv="Content-Security-Policy" content=(policy());
        meta name="viewport" content="width=device-width, initial-scale=1";
        title { (title) }
        style { (PreEscaped(STYLE)) }
    };
    write!(
        out,
        "{}<html lang=\"en\"><head>{}</head><body>",
        DOCTYPE.0, head.0
    )?;
    let mut is_empty = true;
    for paper in papers {
        out.write_all(paper.0.as_bytes())?;
        is_empty = false;
    }
    if is_empty {
        out.write_all(b"<p>Nobody sits here.</p>")?;
    }
    out.write_all(b"</body></html>\n")
}

/// What stands above a paper's own heading.
pub fn masthead(letterhead: &Letterhead, origin: Option<&Origin>) -> Markup {
    html! {
        @if let Some(caveat) = origin.and_then(Origin::caveat) {
            p.caveat { "Do not use. " (caveat.message) }
        }
        @if !letterhead.title.is_empty() { p.exam { bdi { (letterhead.title) } } }
    }
}

/// For a paper that names a center, which the next revision may deal anew.
pub fn provisional_mark(origin: Option<&Origin>) -> Markup {
    html! {
        @if origin.is_some_and(Origin::is_in_force_for_cities) {
            p.caveat { "Provisional. Only cities are published, so the center may still change." }
        }
    }
}

pub fn job_line(origin: Option<&Origin>) -> Markup {
    html! {
        @if let Some(origin) = origin {
            p.job { "Zone " bdi { (origin.zone) } ", job " (origin.job) }
        }
    }
}

/// A row of a table that has `width` columns, or nothing.
pub fn instructions(letterhead: &Letterhead, width: usize) -> Markup {
    html! {
        @if !letterhead.instructions.is_empty() {
            tr.instructions { td.title colspan=(width) {
                h3 { "Instructions" }
                @for line in letterhead.instructions.lines() { p dir="auto" { (line) } }
            } }
        }
    }
}
