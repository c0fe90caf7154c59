//! Claims that each conditional of a long block keeps true.
//!
//! The solver learns about one path through the conditionals at a time. Often a hypothesis or the
//! goal itself holds after each of them. That is proved for one conditional in any state, and then
//! stated at its place in the block.

use super::leaf::Site;
use super::{Knowledge, Reason, try_prove};
use crate::kernel::Theorem;
use crate::prover::Budget;
use crate::stack::deep;
use crate::term::{Expr, IndexSet, Instr, Name, Op, Stmt, Term, Var, VarKind};

/// The solver copes with the paths through fewer conditionals.
const LEAST_CONDITIONALS: usize = 7;
const MOST_CLAIMS: usize = 12;
const STEPS_PER_CLAIM: u64 = 30_000;

/// A part `before ; (last ; claim)` of a goal.
pub struct Block {
    before: Vec<Instr>,
    last: Instr,
    claim: Term,
    premises: Vec<Term>,
}

fn is_conditional(statement: &Instr) -> bool {
    matches!(statement.stmt(), Stmt::If(..))
}

impl Block {
    /// The parts of the goal that have many conditionals.
    pub fn all(given: &[Term], goal: Term) -> Vec<Block> {
        let (mut found, mut seen) = (Vec::new(), IndexSet::default());
        let (before, last, premises) = (Vec::new(), Instr::skip(), given.to_vec());
        let mut pending = vec![Block { before, last, claim: goal, premises }];
        while let Some(block) = pending.pop() {
            let part = |claim| Block {
                before: block.before.clone(),
                premises: block.premises.clone(),
                claim,
                ..block
            };
            match block.claim.expr() {
                _ if !seen.insert((block.last, block.claim)) => {}
                Expr::After(last, claim) => {
                    pending.push(Block { before: block.statements(), last, ..part(claim) })
                }
                Expr::Op(Op::And, &[a, b]) if block.claim.runs() => {
                    pending.extend([part(a), part(b)])
                }
                Expr::Op(Op::Implies, &[premise, claim]) if claim.runs() => {
                    pending.push(Block {
                        premises: [&block.premises[..], &[premise]].concat(),
                        ..part(claim)
                    });
                }
                _ if block.statements().into_iter().filter(is_conditional).count()
                    >= LEAST_CONDITIONALS =>
                {
                    found.push(block)
                }
                _ => {}
            }
        }
        found
    }

    fn statements(&self) -> Vec<Instr> {
        [&self.before[..], &self.last.statements()].concat()
    }

    /// Lowered theorems, each of which leads across one conditional.
    pub fn facts(
        &self,
        given: &[Term],
        knowledge: &Knowledge,
        budget: &mut Budget,
    ) -> Result<Vec<Theorem>, Reason> {
        let mut names =
            Names { entry: Instr::block(self.before.clone()), stamp: 0, values: Vec::new() };
        names.stamp = Term::all_of(given.iter().copied())
            .and(self.claim.after(Instr::block(self.statements())))
            .stamp();
        let mut claims = IndexSet::default();
        if !self.claim.runs() {
            claims.extend(names.without_old(self.claim).flatten(Op::And));
        }
        claims.extend(self.premises.iter().flat_map(|premise| premise.flatten(Op::And)));
        claims.retain(|claim| !claim.runs() && !claim.has_old());
        claims.truncate(MOST_CLAIMS);
        let values =
            names.values.iter().map(|&(var, value)| Ok((var, Site::default().value(value)?)));
        let values = values.collect::<Result<Vec<_>, Reason>>()?;
        let named = names.values.iter().map(|&(var, value)| Term::var(var).equals(value));
        let mut holding = Vec::from_iter(given.iter().chain(&self.premises).copied().chain(named));
        let (mut facts, mut prefix) = (Vec::new(), Instr::skip());
        for step in self.statements().split_inclusive(is_conditional) {
            let (site, mut kept) = (Site::of(Term::bool(true).after(prefix)).0, Vec::new());
            for &claim in &claims {
                let goal = claim.after(Instr::block(step.iter().copied()));
                match budget
                    .part(STEPS_PER_CLAIM, |part| try_prove(&holding, goal, knowledge, part))
                {
                    Ok(theorem) => {
                        facts.push(site.fact(&theorem)?.instantiate(&values)?);
                        kept.push(claim);
                    }
                    Err(Reason::Interrupted) => return Err(Reason::Interrupted),
                    Err(_) => {}
                }
            }
            let first = Some(prefix).filter(|prefix| *prefix != Instr::skip());
            (holding, prefix) = (kept, Instr::block(first.into_iter().chain(step.iter().copied())));
        }
        Ok(facts)
    }
}

/// Bound variables for the values under `old`.
struct Names {
    entry: Instr,
    stamp: u32,
    values: Vec<(Var, Term)>,
}

impl Names {
    fn without_old(&mut self, term: Term) -> Term {
        match term.expr() {
            Expr::Old(inner) if !inner.has_old() => {
                self.stamp += 1;
                let var = Var::new(VarKind::Bound, Name::new("was"), inner.ty(), self.stamp);
                self.values.push((var, inner.after(self.entry)));
                Term::var(var)
            }
            Expr::Op(op, operands) if term.has_old() => Term::op(
                op,
                &Vec::from_iter(operands.iter().map(|e| deep(|| self.without_old(*e)))),
            ),
            _ => term,
        }
    }
}
