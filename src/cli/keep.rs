//! `objcalc verify --save`: the proofs that were found, as a session.

use std::path::Path;

use crate::prover::routines::{Proofs, Verdict};
use crate::session::files::{self, Durability};
use crate::session::{Session, SessionRecord};
use crate::view::{self, Style, Text};

/// Refuses a file that holds anything which `verify` could not write again.
pub fn check_target(path: &Path) -> Result<(), Text> {
    let is_ours = |text: String| {
        let is_automatic = |record: SessionRecord| record.proofs.iter().all(|p| p.is_automatic());
        text.trim().is_empty() || SessionRecord::parse(&text).is_ok_and(is_automatic)
    };
    if !path.is_file() || files::read(path).is_ok_and(is_ours) {
        return Ok(());
    }
    let name = path.display();
    let why =
        format!("{name} exists, and `verify` did not write it. Remove it, or choose another name.");
    Err(Text::of(Style::Bad, why))
}

/// `session` holds the program of which `proofs` speak. Gives what there is to say.
pub fn save(
    mut session: Session,
    proofs: &Proofs,
    partial: bool,
    path: &Path,
) -> Result<Text, Text> {
    let mut left_out = 0;
    for (routine, verdict) in proofs.verdicts() {
        let facts = verdict.facts().filter(|_| partial || matches!(verdict, Verdict::Proved(_)));
        if facts.is_none_or(|facts| session.keep(routine, facts.clone()).is_err()) {
            left_out += 1;
        }
    }
    let record = session.record();
    files::write(path, &record.to_ron(), Durability::Machine)
        .map_err(|error| Text::of(Style::Bad, view::file_error(path, &error)))?;
    let saved =
        format!("Saved {} in {}", view::count(record.proofs.len(), "proof"), path.display());
    Ok(Text::of(
        Style::Plain,
        match left_out {
            0 => format!("{saved}."),
            _ => format!("{saved}, and left out {}.", view::count(left_out, "other contract")),
        },
    ))
}
