//! Operators: their value depends on their operands alone, so DIST and DOT hold for each.

use super::{Function, ModelOp, Term, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Not,
    And,
    Or,
    Implies,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Neg,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    /// `<x, y>`, with at least one element.
    List,
    Concat,
    Reverse,
    Count,
    /// `m .. n`, as a sequence.
    Range,
    Member,
    Apart,
    If,
    Apply(Function),
    Model(ModelOp),
}

impl Op {
    pub(super) fn result(self, operands: &[Term]) -> Option<Type> {
        use Type::{Boolean, Integer, Objects, Ref, Sequence};
        let types: Vec<Type> = operands.iter().map(|operand| operand.ty()).collect();
        Some(match (self, types.as_slice()) {
            (Op::Not, [Boolean]) | (Op::And | Op::Or | Op::Implies, [Boolean, Boolean]) => Boolean,
            (Op::Eq | Op::Ne, [left, right]) if left == right => Boolean,
            (Op::Lt | Op::Le | Op::Gt | Op::Ge, [Integer, Integer]) => Boolean,
            (Op::Neg, [Integer]) | (Op::Count, [Sequence(_)]) => Integer,
            (Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod, [Integer, Integer]) => Integer,
            (Op::List, [first, rest @ ..]) if rest.iter().all(|ty| ty == first) => {
                Type::sequence_of(*first)
            }
            (Op::Concat, [left @ Sequence(_), right]) if left == right => *left,
            (Op::Reverse, [sequence @ Sequence(_)]) => *sequence,
            (Op::Range, [Integer, Integer]) => Type::sequence_of(Integer),
            (Op::Member, [item, Sequence(element)]) if item == *element => Boolean,
            (Op::Member, [Ref(_), Objects]) => Boolean,
            (Op::Apart, [left, right]) if left.holds_objects() && right.holds_objects() => Boolean,
            (Op::If, [Boolean, then, otherwise]) if then == otherwise => *then,
            (Op::Apply(function), _) => {
                let wanted = function.parameters().iter().map(|parameter| parameter.ty());
                wanted.eq(types).then_some(function.result())?
            }
            (Op::Model(op), _) => op.result(&types)?,
            _ => return None,
        })
    }
}
