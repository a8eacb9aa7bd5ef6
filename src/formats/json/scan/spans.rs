//! Where the parts of a row lie in its text. Both parsers of rows give these.

/// Some bytes of one row's text.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// It reads as an absent value.
    pub const EMPTY: Span = Span { start: 0, end: 0 };

    #[inline]
    pub fn new(start: usize, length: usize) -> Self {
        Self {
            start: start as u32,
            end: (start + length) as u32,
        }
    }
}

#[derive(Clone, Copy)]
pub enum MemberContent {
    /// A string, a number, `true`, `false` or `null`.
    Scalar(Span),
    /// The span counts entries, not bytes.
    List(Span),
    Map(Span),
}

/// One key of a row, and what it holds.
#[derive(Clone, Copy)]
pub struct MemberSpans {
    pub key: Span,
    pub content: MemberContent,
}

/// One entry of a map. An item of a list stands as a key with no value.
#[derive(Clone, Copy)]
pub struct EntrySpans {
    pub key: Span,
    pub value: Span,
}

/// The spans of many rows, one after another.
#[derive(Default)]
pub struct Spans {
    pub members: Vec<MemberSpans>,
    pub entries: Vec<EntrySpans>,
}

impl Spans {
    /// The entries that were added since there were `first`.
    #[inline]
    pub fn entries_from(&self, first: usize) -> Span {
        Span::new(first, self.entries.len() - first)
    }
}
