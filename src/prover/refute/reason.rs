//! Why a claim is false in a world: the part of it that decides, and the values in that part.

use super::AMPLE_FUEL;
use crate::eval::{self, Failure, Fuel, OutOfFuel, Value, World};
use crate::kernel::Context;
use crate::term::{Expr, Instr, Op, Quantifier, Term, Type, Var, Walk};

/// More values than this explain nothing.
const MAX_SIDES: usize = 6;
const MAX_PARTS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Side {
    pub term: Term,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub struct Reason {
    /// The instructions that run before `culprit` is read.
    pub passed: Vec<Instr>,
    /// The quantified variables on the way to `culprit`. `world` has their values.
    pub witnesses: Vec<Var>,
    /// Where `culprit` and `sides` are read.
    pub world: World,
    /// The part of the claim that decides.
    pub culprit: Term,
    /// The value of `culprit`: under a `not` it is true.
    pub truth: bool,
    pub sides: Vec<Side>,
    /// What goes wrong, if `culprit` is a false `succeeds`.
    pub failure: Option<Box<Failure>>,
}

/// Explains a `claim` that is false in `world`.
pub fn reason(claim: Term, world: &World) -> Reason {
    let reason = Reason {
        passed: Vec::new(),
        witnesses: Vec::new(),
        world: world.clone(),
        culprit: claim,
        truth: false,
        sides: Vec::new(),
        failure: None,
    };
    let mut descent =
        Descent { reason, around: Vec::new(), inner: claim, fuel: Fuel::new(AMPLE_FUEL) };
    // An explanation that the fuel cuts short is still true.
    descent.explain().ok();
    descent.reason
}

struct Descent {
    reason: Reason,
    /// The dots on the way to `inner` and all that follows one, outermost first. They stay in the
    /// terms that are shown, so that a reader's names keep their meaning.
    around: Vec<Context>,
    inner: Term,
    fuel: Fuel,
}

impl Descent {
    fn explain(&mut self) -> Result<(), OutOfFuel> {
        while let Some(inner) = self.deciding_part()? {
            self.inner = inner;
            self.reason.culprit = self.whole(inner);
        }
        if let Expr::Succeeds(instr) = self.reason.culprit.expr() {
            let outcome = eval::run_checked(instr, &self.reason.world, &mut self.fuel, None)?;
            self.reason.failure = outcome.err();
            return Ok(());
        }
        self.gather_sides()
    }

    fn deciding_part(&mut self) -> Result<Option<Term>, OutOfFuel> {
        let truth = self.reason.truth;
        Ok(Some(match self.inner.expr() {
            Expr::Op(Op::Not, &[inner]) => {
                self.reason.truth = !truth;
                inner
            }
            Expr::Op(op @ (Op::And | Op::Or), &[a, b]) if truth == (op == Op::Or) => {
                if self.value(a)?.is_true() == truth { a } else { b }
            }
            Expr::Op(Op::Implies, &[_, conclusion]) if !truth => conclusion,
            Expr::Op(Op::If, &[condition, then, otherwise]) => {
                if self.value(condition)?.is_true() {
                    then
                } else {
                    otherwise
                }
            }
            Expr::After(instr, inner) if self.around.is_empty() => {
                let world = &mut self.reason.world;
                let after = eval::execute(instr, world, &mut self.fuel)?;
                world.old = std::mem::replace(&mut world.state, after);
                self.reason.passed.push(instr);
                inner
            }
            Expr::After(instr, inner) => self.enter(Context::After(instr), inner),
            Expr::Dot(step, tail) => self.enter(Context::From(step), tail),
            Expr::Old(inner) => self.enter(Context::Old, inner),
            Expr::Quantified(kind @ (Quantifier::All | Quantifier::Some), var, domain, body)
                if truth == (kind == Quantifier::Some) =>
            {
                let decides = if truth { body } else { body.negated() };
                let first = Term::new(Expr::Quantified(Quantifier::First, var, domain, decides));
                let witness = self.value(first)?;
                self.reason.world.bound.insert(var, witness);
                self.reason.witnesses.push(var);
                body
            }
            _ => return Ok(None),
        }))
    }

    fn enter(&mut self, context: Context, inner: Term) -> Term {
        self.around.push(context);
        inner
    }

    /// The operands of the comparisons in the culprit, from left to right.
    fn gather_sides(&mut self) -> Result<(), OutOfFuel> {
        let mut pending = vec![self.inner];
        for _ in 0..MAX_PARTS {
            let Some(part) = pending.pop() else { break };
            match part.expr() {
                Expr::Op(Op::Apply(_), arguments) if part == self.inner => {
                    pending.extend(arguments.iter().rev());
                }
                Expr::Op(op, operands)
                    if part.ty() == Type::Boolean && !matches!(op, Op::Apply(_)) =>
                {
                    pending.extend(operands.iter().rev());
                }
                Expr::Quantified(Quantifier::All | Quantifier::Some, _, domain, _) => {
                    pending.push(domain);
                }
                Expr::Walk(Walk::Acyclic, link) => {
                    pending.push(Term::new(Expr::Walk(Walk::Integral, link)));
                }
                _ if is_literal(part) => {}
                _ => self.add_side(part)?,
            }
        }
        Ok(())
    }

    fn add_side(&mut self, part: Term) -> Result<(), OutOfFuel> {
        let (term, value) = (self.whole(part), self.value(part)?);
        let sides = &mut self.reason.sides;
        let is_new = term != self.reason.culprit && sides.iter().all(|side| side.term != term);
        if is_new && sides.len() < MAX_SIDES {
            sides.push(Side { term, value });
        }
        Ok(())
    }

    fn whole(&self, part: Term) -> Term {
        self.around.iter().rev().fold(part, |inner, context| context.around(inner))
    }

    fn value(&mut self, part: Term) -> Result<Value, OutOfFuel> {
        eval::evaluate(self.whole(part), &self.reason.world, &mut self.fuel)
    }
}

fn is_literal(term: Term) -> bool {
    match term.expr() {
        Expr::Op(Op::Neg, [inner]) => matches!(inner.expr(), Expr::Int(_)),
        other => matches!(other, Expr::Int(_) | Expr::Bool(_) | Expr::Void(_) | Expr::Empty(_)),
    }
}
