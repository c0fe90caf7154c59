//! Values for the opaque leaves, under which the hypotheses seem to hold and the goal to fail.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::eval::{self, Fuel, Value, World};
use crate::stack::deep;
use crate::term::{Expr, IndexMap, Op, Quantifier, Term, Var};

/// What working out one term may cost.
const FUEL: u64 = 100_000;

/// A candidate only: where the solver is incomplete, it may break a hypothesis.
#[derive(Debug)]
pub struct Model {
    terms: Vec<Term>,
    leaves: IndexMap<Term, Value>,
    /// The values of functions, by their arguments.
    calls: IndexMap<(Op, Vec<Value>), Value>,
    /// From the start it holds the witnesses and the new objects, as the case chose them.
    known: RefCell<FxHashMap<Term, Option<Value>>>,
    work: Cell<u64>,
}

impl Model {
    pub(super) fn new(
        terms: Vec<Term>,
        leaves: IndexMap<Term, Value>,
        calls: IndexMap<(Op, Vec<Value>), Value>,
        witnesses: FxHashMap<Term, Option<Value>>,
    ) -> Model {
        Model { terms, leaves, calls, known: RefCell::new(witnesses), work: Cell::new(0) }
    }

    /// The terms that matter in this case, each after its operands.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The leaves that matter. Any other has its type's default value.
    pub fn leaves(&self) -> impl Iterator<Item = (Term, &Value)> {
        self.leaves.iter().map(|(leaf, value)| (*leaf, value))
    }

    /// The value of any first-order term, unless it costs too much to work out.
    pub fn value(&self, term: Term) -> Option<Value> {
        let mut evaluation =
            Evaluation { model: self, fuel: Fuel::new(FUEL), steps: FUEL, bound: Vec::new() };
        let value = evaluation.value(term);
        self.work.set(self.work.get() + (2 * FUEL - evaluation.steps - evaluation.fuel.left()) / 2);
        value
    }

    /// The steps that working out values has taken so far.
    pub(super) fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn truth(&self, formula: Term) -> Option<bool> {
        self.value(formula).map(|value| value.is_true())
    }
}

struct Evaluation<'a> {
    model: &'a Model,
    fuel: Fuel,
    steps: u64,
    bound: Vec<(Var, Value)>,
}

impl Evaluation<'_> {
    fn value(&mut self, term: Term) -> Option<Value> {
        let is_open =
            self.bound.iter().any(|(var, _)| crate::term::Part::Term(term).may_mention(*var));
        if !is_open && let Some(known) = self.model.known.borrow().get(&term) {
            return known.clone();
        }
        self.steps = self.steps.checked_sub(1)?;
        let value = deep(|| self.compute(term));
        if !is_open {
            self.model.known.borrow_mut().insert(term, value.clone());
        }
        value
    }

    fn compute(&mut self, term: Term) -> Option<Value> {
        match term.expr() {
            Expr::Int(value) => Some(Value::Int(value.into())),
            Expr::Bool(value) => Some(Value::Bool(value)),
            Expr::Op(op, operands) => self.apply(op, operands),
            Expr::Quantified(kind, var, domain, body) => self.quantify(kind, var, domain, body),
            Expr::Var(var) if self.bound.iter().any(|(other, _)| *other == var) => {
                self.bound.iter().rfind(|(other, _)| *other == var).map(|(_, value)| value.clone())
            }
            _ if self.bound.iter().any(|(var, _)| term.mentions(*var)) => None,
            _ => {
                Some(self.model.leaves.get(&term).cloned().unwrap_or(Value::default_of(term.ty())))
            }
        }
    }

    fn apply(&mut self, op: Op, operands: &[Term]) -> Option<Value> {
        if let Op::And | Op::Or | Op::Implies | Op::If = op {
            return match (op, self.value(operands[0])?.is_true()) {
                (Op::And, false) => Some(Value::Bool(false)),
                (Op::Or, true) | (Op::Implies, false) => Some(Value::Bool(true)),
                (Op::If, false) => self.value(operands[2]),
                _ => self.value(operands[1]),
            };
        }
        let values = operands.iter().map(|operand| self.value(*operand)).collect::<Option<_>>()?;
        let call: (Op, Vec<Value>) = (op, values);
        let Op::Apply(function) = op else { return eval::apply(op, &call.1, &mut self.fuel).ok() };
        self.model.calls.get(&call).cloned().or_else(|| {
            let mut world = World::start(eval::State::default(), None);
            world.bound.extend(function.parameters().iter().copied().zip(call.1));
            eval::evaluate(function.body().value, &world, &mut self.fuel).ok()
        })
    }

    fn quantify(&mut self, kind: Quantifier, var: Var, domain: Term, body: Term) -> Option<Value> {
        let mut found = None;
        for item in self.value(domain)?.items() {
            self.bound.push((var, item.clone()));
            let holds = self.value(body);
            self.bound.pop();
            if holds?.is_true() == (kind != Quantifier::All) {
                found = Some(item.clone());
                break;
            }
        }
        Some(match kind {
            Quantifier::All => Value::Bool(found.is_none()),
            Quantifier::Some => Value::Bool(found.is_some()),
            Quantifier::First => found.unwrap_or(Value::default_of(var.ty())),
        })
    }
}
