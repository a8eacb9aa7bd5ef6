//! What `verify` and `check --lottery` find.

use std::io::{self, Write};

use crate::formats::audit::{Findings, Status};
use crate::rules::LotteryVerdict;
use crate::support::wording::printable;

pub fn findings(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    for finding in &findings.findings {
        let status = match finding.status {
            Status::Holds => "holds",
            Status::Fails => "FAILS",
            Status::NotShown => "not shown",
        };
        let message = printable(&finding.message);
        writeln!(out, "{status:<10} {}: {message}", finding.topic)?;
    }
    if findings.valid {
        writeln!(out, "Verified: nothing fails.")
    } else {
        writeln!(out, "Not verified.")
    }
}

pub fn lottery(verdict: &LotteryVerdict, out: &mut impl Write) -> io::Result<()> {
    let judgement = match (verdict.drawn, verdict.valid) {
        (false, _) => "Not tested",
        (true, true) => "Valid",
        (true, false) => "Invalid",
    };
    writeln!(out, "{judgement}. {}", verdict.in_words())?;
    for upset in &verdict.violations {
        writeln!(out, "{}", upset.message)?;
    }
    Ok(())
}
