//! The ways to a point of the code, and the conditions that are stated along them.

use super::calls::safety;
use super::{Walked, Walker, after, joined, may_change};
use crate::eval::Spot;
use crate::kernel::KernelError;
use crate::kernel::routines::{Condition, Duty, Given, Origin, Premise};
use crate::term::{Instr, Term};

/// One way to get to a point of the code, from the entry or from the head of a loop.
#[derive(Clone)]
pub(super) struct Path {
    pub origin: Origin,
    /// What holds at the origin, if the run comes this way.
    pub given: Vec<Given>,
    /// What leads from the origin to the point.
    pub code: Instr,
    /// What holds at the point, without `old`.
    pub known: Vec<Given>,
}

impl Walker<'_> {
    pub(super) fn path(&self, origin: Origin, known: Vec<Given>) -> Path {
        let given = self.always.iter().chain(&known).copied().collect();
        Path { origin, given, code: Instr::skip(), known }
    }

    /// What the origin of `path` sees of an assertion at its end.
    pub(super) fn read(&mut self, path: &Path, term: Term) -> Walked<Term> {
        let term = if path.origin == Origin::Entry { term } else { self.without_old(term)? };
        Ok(after(path.code, term))
    }

    pub(super) fn without_old(&mut self, term: Term) -> Walked<Term> {
        self.entry.without_old(term).ok_or(KernelError::NoSuchPlace(term))
    }

    pub(super) fn demand(&mut self, paths: &[Path], duty: Duty, spot: Spot, term: Term) -> Walked {
        for path in paths {
            let claim = self.read(path, term)?;
            self.record(path, duty, spot, claim);
        }
        Ok(())
    }

    pub(super) fn demand_safe(&mut self, paths: &[Path], spot: Spot, operand: Term) -> Walked {
        safety(&[operand], None).map_or(Ok(()), |term| self.demand(paths, Duty::Safe, spot, term))
    }

    pub(super) fn record(&mut self, path: &Path, duty: Duty, spot: Spot, claim: Term) {
        let (origin, given) = (path.origin, path.given.clone());
        self.found.list.push(Condition { duty, spot, origin, given, claim });
    }

    pub(super) fn assume(&mut self, paths: &mut [Path], premise: Premise, term: Term) -> Walked {
        for path in paths {
            path.given.push(Given { premise, term: self.read(path, term)? });
            if !self.history && self.holds(self.found.subject.instr()).a_loop {
                path.known.push(Given { premise, term: self.without_old(term)? });
            }
        }
        Ok(())
    }

    pub(super) fn advance(&mut self, paths: &mut [Path], code: Instr) -> Instr {
        for path in paths {
            path.code = code.statements().into_iter().fold(path.code, joined);
            path.known.retain(|fact| !may_change(code, fact.term));
        }
        code
    }
}
