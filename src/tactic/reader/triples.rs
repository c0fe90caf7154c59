//! The assertions that the rules on triples are given.

use crate::prover::routines::Extra;
use crate::syntax::command::{Hoare, LoopClauses};
use crate::tactic::Attempt;
use crate::tactic::hoare::{AC, AC_WITH_BODY, ASSIGN, CALL, COND, CONSEQ, GC, LOOP, SEQ, WHILE};
use crate::tactic::progress::Progress;
use crate::term::{Name, Type};

use super::Reader;

impl Reader<'_> {
    pub(super) fn hoare(&mut self, rule: &Hoare) -> Attempt<(Progress, String)> {
        let progress = match rule {
            Hoare::Seq { middle, after } => {
                self.allowed(SEQ)?.triple(SEQ)?;
                let assertion = self.assertion(middle, Some(Type::Boolean))?;
                let (progress, cut) = self.bench.sequence(assertion, *after)?;
                let text = self.text.get(middle.span.start..middle.span.end).unwrap_or_default();
                let place = cut.map_or(String::new(), |cut| format!(" at {cut}"));
                return Ok((progress, format!("{SEQ} {text}{place}")));
            }
            Hoare::Assign => self.allowed(ASSIGN)?.assignment()?,
            Hoare::Cond => self.allowed(COND)?.conditional()?,
            Hoare::While(loops) => {
                self.bench.library.policy.check_unbanned(Name::new(LOOP))?;
                self.allowed(WHILE)?.about_code()?;
                let extras = loops.iter().map(|clauses| self.extra(clauses));
                let extras: Vec<_> = extras.collect::<Attempt<_>>()?;
                self.bench.repetition(&extras)?
            }
            Hoare::Conseq { pre, post } => {
                self.allowed(CONSEQ)?.triple(CONSEQ)?;
                let pre = self.term(pre, Type::Boolean)?;
                let post = post.as_ref().map(|post| self.assertion(post, Some(Type::Boolean)));
                self.bench.consequence(pre, post.transpose()?)?
            }
            Hoare::Call => self.allowed(CALL)?.by_contract()?,
            Hoare::Ac => self.allowed(AC)?.at_target(AC)?,
            Hoare::AcWithBody => self.allowed(AC_WITH_BODY)?.at_target(AC_WITH_BODY)?,
            Hoare::Gc => self.allowed(GC)?.success_at_target()?,
        };
        Ok((progress, self.text.trim().to_owned()))
    }

    fn extra(&mut self, clauses: &LoopClauses) -> Attempt<Extra> {
        let invariants = clauses.invariants.iter().map(|written| self.assertion(written, None));
        let invariants = invariants.collect::<Attempt<_>>()?;
        let variant = clauses.variant.as_ref().map(|v| self.assertion(v, Some(Type::Integer)));
        Ok(Extra { invariants, variant: variant.transpose()? })
    }
}
