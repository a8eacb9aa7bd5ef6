//! Why a certificate is refused.

/// The most that checking a certificate may take: a few seconds. A look at a choice counts 1.
const MAX_WORK: u64 = 1 << 30;

#[derive(Debug, thiserror::Error)]
pub enum Unsound {
    /// It is damaged or incomplete, or of another zone.
    #[error("{0}.")]
    Malformed(String),
    #[error("The certificate is too large to check.")]
    TooLarge,
    /// It is complete, and its sums do not bear out what it claims.
    #[error("{0}.")]
    Untrue(String),
}

impl Unsound {
    /// Names the part, by its place among all.
    pub(super) fn in_part(self, place: usize) -> Self {
        let placed = |fault| format!("In part {} of the certificate, {fault}", place + 1);
        match self {
            Self::Malformed(fault) => Self::Malformed(placed(fault)),
            Self::Untrue(fault) => Self::Untrue(placed(fault)),
            Self::TooLarge => Self::TooLarge,
        }
    }
}

/// The work that is left. Whatever a certificate can multiply is paid for before it is done.
pub struct WorkLimit(u64);

impl WorkLimit {
    pub fn new() -> Self {
        Self(MAX_WORK)
    }

    pub fn spend(&mut self, times: usize, work: usize) -> Result<(), Unsound> {
        let work = (times as u64).saturating_mul(work as u64);
        self.0 = self.0.checked_sub(work).ok_or(Unsound::TooLarge)?;
        Ok(())
    }
}
