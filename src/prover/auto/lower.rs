//! The equation between any term and a first-order one.
//!
//! Reads become operators on maps, and then `i ;`, `old` and `x.( )` move inward until they meet a
//! leaf. A block meets a leaf by its last instruction first, and what that gives meets the rest of
//! the block. Each pair of a prefix and a term is worked out once, so a long program takes linear
//! time. What no law removes stays, as a leaf that the solver does not look into.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Reason;
use super::prefix::Prefixes;
use crate::kernel::laws::calculus::{
    ASSOC, CUR1, CUR2, DIST, DOT, FRAME, IF, NEG1, OLD, SAFE_EXACT, SKIP, SKIP_FROM,
};
use crate::kernel::laws::model::{COLLAPSE, EFFECT, ENTER, READ, RENAME, SPREAD, STILL, is_cell};
use crate::kernel::{Guards, Law, Theorem};
use crate::prover::Budget;
use crate::stack::deep;
use crate::term::{Expr, Instr, Op, Stmt, Term};

/// The terms that one lowering may meet. It is no part of a search's budget, since how much is
/// remembered from earlier goals must not move a verdict.
const ALLOWANCE: u64 = 1_500_000;

/// An equation, or `None` for a term that stays as it is.
type Step = Result<Option<Theorem>, Reason>;

#[derive(Default)]
struct Memory {
    lowered: FxHashMap<Term, Option<Theorem>>,
    prefixes: Prefixes,
}

/// `term = lowered`, without hypotheses.
pub fn lower(term: Term) -> Result<Theorem, Reason> {
    thread_local!(static MEMORY: RefCell<Memory> = RefCell::default());
    let equation = MEMORY.with_borrow_mut(|memory| {
        let equation = Lowering { memory, allowance: Budget::new(ALLOWANCE) }.term(term);
        // A second try at a term that is too large must not get further than the first.
        if equation.is_err() {
            *memory = Memory::default();
        }
        equation
    })?;
    Ok(equation.map_or_else(|| Theorem::reflexive(term), Ok)?)
}

struct Lowering<'a> {
    memory: &'a mut Memory,
    allowance: Budget,
}

impl Lowering<'_> {
    fn term(&mut self, term: Term) -> Step {
        if let Some(known) = self.memory.lowered.get(&term) {
            return Ok(known.clone());
        }
        self.allowance.spend(1)?;
        let equation = deep(|| self.by_form(term))?;
        if let Some(equation) = &equation {
            self.memory.lowered.insert(equation.sides()?.1, None);
        }
        self.memory.lowered.insert(term, equation.clone());
        Ok(equation)
    }

    fn by_form(&mut self, term: Term) -> Step {
        let first = match term.expr() {
            Expr::Attr(_) | Expr::Walk(..) | Expr::Power(..) | Expr::Reach(..) => by(&READ, term),
            Expr::Op(op, operands) => return self.operation(term, op, operands),
            Expr::Quantified(..) => self.child(term, 0)?.or(self.child(term, 1)?),
            Expr::Succeeds(instr) if self.is_transparent(instr) => by(&SAFE_EXACT, term),
            Expr::Old(inner) => self.child(term, 0)?.or_else(|| old(term, inner)),
            Expr::Dot(step, tail) => match self.child(term, 1)? {
                None => self.dot(term, step, tail)?,
                inside => inside,
            },
            Expr::After(instr, inner) => match self.child(term, 0)? {
                None => self.after(term, instr, inner)?,
                inside => inside,
            },
            _ => None,
        };
        let Some(first) = first else { return Ok(None) };
        let rest = self.term(first.sides()?.1)?;
        Ok(Some(rest.map_or(Ok(first.clone()), |rest| first.then(&rest))?))
    }

    fn child(&mut self, parent: Term, index: usize) -> Step {
        let equation = self.term(parent.children()[index])?;
        Ok(equation.map(|equation| equation.inside(parent, index, Guards::Ignore)).transpose()?)
    }

    fn operation(&mut self, term: Term, op: Op, operands: &[Term]) -> Step {
        let lowered = operands.iter().map(|&e| self.term(e)).collect::<Result<Vec<_>, _>>()?;
        if lowered.iter().all(Option::is_none) {
            return Ok(by(&COLLAPSE, term));
        }
        let equations = lowered.into_iter().zip(operands);
        let equations =
            equations.map(|(known, &e)| known.map_or_else(|| Theorem::reflexive(e), Ok));
        let equations = equations.collect::<Result<Vec<_>, _>>()?;
        let whole = Theorem::congruent(op, &Vec::from_iter(&equations))?;
        Ok(Some(match by(&COLLAPSE, whole.sides()?.1) {
            Some(collapsed) => whole.then(&collapsed)?,
            None => whole,
        }))
    }

    /// The first step for `step.tail`, whose tail is lowered.
    fn dot(&mut self, term: Term, step: Term, tail: Term) -> Step {
        let removed = match tail.expr() {
            _ if tail.is_placeless() => by(&STILL, term),
            _ if matches!(step.expr(), Expr::Current(_)) => by(&CUR1, term),
            Expr::Op(..) | Expr::Quantified(..) => distributed(&DOT, term, tail),
            Expr::Current(_) => by(&CUR2, term),
            _ => by(&NEG1, term),
        };
        if removed.is_some() || tail.escapes() { Ok(removed) } else { self.child(term, 0) }
    }

    /// The first step for `instr ; inner`, where `inner` is lowered.
    fn after(&mut self, term: Term, instr: Instr, inner: Term) -> Step {
        Ok(match inner.expr() {
            _ if inner.is_stateless() => by(&STILL, term),
            Expr::Op(..) | Expr::Quantified(..) => distributed(&DIST, term, inner),
            Expr::Old(_) => by(&OLD, term),
            _ if inner.has_old() => None,
            _ if !is_cell(inner) => {
                self.memory.prefixes.joined(instr, inner, &mut self.allowance)?
            }
            _ => match instr.stmt() {
                Stmt::Skip | Stmt::Check(_) | Stmt::Cut(..) => by(&SKIP, term),
                Stmt::Seq(..) => by(&ASSOC, term),
                Stmt::Assign(..) | Stmt::Create(_) => by(&EFFECT, term),
                Stmt::If(..) => by(&IF, term),
                Stmt::Call(_) if self.is_transparent(instr) => {
                    by(&FRAME, term).or_else(|| by(&ENTER, term))
                }
                Stmt::Call(_) => by(&FRAME, term),
                Stmt::Loop(_) => by(&FRAME, term).or_else(|| by(&SKIP_FROM, term)),
            },
        })
    }

    /// Whether the instruction is taken apart, and not left to what is proved about it.
    fn is_transparent(&mut self, instr: Instr) -> bool {
        match instr.stmt() {
            Stmt::Loop(_) => false,
            Stmt::Call(call) => self.memory.prefixes.unfolds(call.routine),
            _ => true,
        }
    }
}

/// The law's equation for `term`, if it has one without conditions.
fn by(law: &Law, term: Term) -> Option<Theorem> {
    law.apply(&[term]).ok().filter(|equation| equation.hypotheses().is_empty())
}

fn old(term: Term, inner: Term) -> Option<Theorem> {
    by(&STILL, term).or_else(|| distributed(&SPREAD, term, inner))
}

/// Moves the top of `term` into its last child `inner`, or first renames a variable that `inner`
/// binds and that the top may mention.
fn distributed(law: &Law, term: Term, inner: Term) -> Option<Theorem> {
    by(law, term).or_else(|| {
        let Expr::Quantified(_, var, ..) = inner.expr() else { return None };
        let fresh = Term::var(var.stamped(term.stamp() + 1));
        let renamed = RENAME.apply(&[inner, fresh]).ok()?;
        let renamed = renamed.inside(term, term.children().len() - 1, Guards::Ignore).ok()?;
        renamed.then(&by(law, renamed.sides().ok()?.1)?).ok()
    })
}
