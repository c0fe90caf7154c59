//! What stands before a term that no law removes.
//!
//! Such a leaf has one form, `(i ; j ; k) ; rest` with a flat block, however its instructions were
//! bracketed. So a fact about it and the goal meet in the same leaf.

use rustc_hash::FxHashMap;

use super::Reason;
use crate::kernel::laws::calculus::{ASSOC, SKIP};
use crate::kernel::laws::model::is_cell;
use crate::kernel::{Guards, Theorem};
use crate::prover::Budget;
use crate::stack::deep;
use crate::term::{Expr, Instr, Routine, Stmt, Term};

/// A routine is unfolded if it comes to at most so many statements, with all that it calls.
const UNFOLDED_STATEMENTS: usize = 500;

#[derive(Default)]
pub struct Prefixes {
    flat: FxHashMap<Instr, bool>,
    /// `None` for a routine that is too large, or that comes to a loop or a recursion.
    statements: FxHashMap<Routine, Option<usize>>,
}

impl Prefixes {
    /// The equation that brings `instr ; leaf` closer to its one form, if it does not have it.
    pub fn joined(
        &mut self,
        instr: Instr,
        leaf: Term,
        allowance: &mut Budget,
    ) -> Result<Option<Theorem>, Reason> {
        if let Expr::After(later, rest) = leaf.expr()
            && !is_cell(rest)
            && !rest.has_old()
        {
            return Ok(Some(ASSOC.apply(&[rest.after(instr.then(later))])?.symmetric()?));
        }
        if self.is_flat(instr) {
            return Ok(None);
        }
        allowance.spend(instr.statement_count() as u64)?;
        let (statements, spread) = (instr.statements(), one_by_one(instr, leaf, allowance)?);
        if statements.is_empty() {
            return Ok(Some(spread));
        }
        Ok(Some(spread.then(&one_by_one(Instr::block(statements), leaf, allowance)?.symmetric()?)?))
    }

    fn is_flat(&mut self, instr: Instr) -> bool {
        let is_single = |instr: Instr| !matches!(instr.stmt(), Stmt::Skip | Stmt::Seq(..));
        let Stmt::Seq(first, last) = instr.stmt() else { return is_single(instr) };
        if let Some(known) = self.flat.get(&instr) {
            return *known;
        }
        let flat = is_single(last) && deep(|| self.is_flat(first));
        self.flat.insert(instr, flat);
        flat
    }

    pub fn unfolds(&mut self, routine: Routine) -> bool {
        self.statements_of(routine).is_some()
    }

    fn statements_of(&mut self, routine: Routine) -> Option<usize> {
        if let Some(known) = self.statements.get(&routine) {
            return *known;
        }
        // A recursive call finds this entry.
        self.statements.insert(routine, None);
        let body = routine.body().instr;
        let small = |count: &usize| *count <= UNFOLDED_STATEMENTS;
        let own = Some(body.statement_count()).filter(small)?;
        let count = deep(|| self.called_by(body)).map(|called| own + called).filter(small);
        self.statements.insert(routine, count);
        count
    }

    fn called_by(&mut self, instr: Instr) -> Option<usize> {
        let each = instr.statements().into_iter().map(|statement| match statement.stmt() {
            Stmt::Loop(_) => None,
            Stmt::Call(call) => self.statements_of(call.routine),
            Stmt::If(_, then, otherwise) => {
                deep(|| Some(self.called_by(then)? + self.called_by(otherwise)?))
            }
            _ => Some(0),
        });
        each.sum()
    }
}

/// `instr ; rest = i ; (j ; (k ; rest))`, for the statements of `instr`.
fn one_by_one(instr: Instr, rest: Term, allowance: &mut Budget) -> Result<Theorem, Reason> {
    allowance.spend(1)?;
    let whole = rest.after(instr);
    Ok(match instr.stmt() {
        Stmt::Skip => SKIP.apply(&[whole])?,
        Stmt::Seq(first, second) => {
            let split = ASSOC.apply(&[whole])?;
            let inner = deep(|| one_by_one(second, rest, allowance))?;
            let outer = deep(|| one_by_one(first, inner.sides()?.1, allowance))?;
            split.then(&inner.inside(split.sides()?.1, 0, Guards::Ignore)?)?.then(&outer)?
        }
        _ => Theorem::reflexive(whole)?,
    })
}
