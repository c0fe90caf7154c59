//! Values for unknowns, and what terms come to under them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::fact::Point;
use super::is_interpreted;
use crate::eval::Integer;
use crate::kernel::arithmetic::{Ring, is_huge};
use crate::stack::deep;
use crate::term::{Expr, IndexMap, Op, Term};

#[derive(Clone, Debug, Default)]
pub struct Model {
    unknowns: IndexMap<Term, Integer>,
    computed: RefCell<FxHashMap<Term, Option<Integer>>>,
}

impl Model {
    pub(super) fn at(point: &Point, ring: &Ring) -> Model {
        let mut values = Vec::from_iter(&point.0);
        values.sort_unstable();
        let terms = values.into_iter().filter_map(|(m, v)| Some((ring.unknown(*m)?, v.clone())));
        let unknowns = terms.filter(|(term, _)| !is_interpreted(*term)).collect();
        Model { unknowns, computed: RefCell::default() }
    }

    /// An unknown that is not among these is 0.
    #[cfg(test)]
    pub fn unknowns(&self) -> impl Iterator<Item = (Term, &Integer)> {
        self.unknowns.iter().map(|(term, value)| (*term, value))
    }

    /// The value of an integer term, unless it is too large to compute.
    pub fn value(&self, term: Term) -> Option<Integer> {
        match term.expr() {
            Expr::Int(value) => Some(value.into()),
            Expr::Op(op, operands) if is_interpreted(term) => {
                if let Some(known) = self.computed.borrow().get(&term) {
                    return known.clone();
                }
                let value = deep(|| self.compute(op, operands));
                self.computed.borrow_mut().insert(term, value.clone());
                value
            }
            _ => Some(self.unknowns.get(&term).cloned().unwrap_or(Integer::ZERO)),
        }
    }

    fn compute(&self, op: Op, operands: &[Term]) -> Option<Integer> {
        let left = self.value(*operands.first()?)?;
        let Some(right) = operands.get(1) else { return Some(left.negated()) };
        let right = self.value(*right)?;
        match op {
            Op::Add => Some(left.plus(&right)),
            Op::Sub => Some(left.minus(&right)),
            _ if is_huge(&left) || is_huge(&right) => None,
            Op::Mul => Some(left.times(&right)),
            Op::Div => Some(left.quotient(&right)),
            _ => Some(left.remainder(&right)),
        }
    }

    /// The truth value of a comparison of integers.
    pub(super) fn truth(&self, atom: Term) -> Option<bool> {
        let Expr::Op(op, &[left, right]) = atom.expr() else { return None };
        let order = self.value(left)?.cmp(&self.value(right)?);
        match op {
            Op::Eq => Some(order.is_eq()),
            Op::Ne => Some(order.is_ne()),
            Op::Lt => Some(order.is_lt()),
            Op::Le => Some(order.is_le()),
            Op::Gt => Some(order.is_gt()),
            Op::Ge => Some(order.is_ge()),
            _ => None,
        }
    }

    /// How many terms it has computed.
    pub(super) fn work(&self) -> usize {
        self.computed.borrow().len()
    }
}
