//! The algebra of sequences.

use super::shapes::{require, rewrites};
use crate::kernel::{Form, Law, Mismatch};
use crate::term::{Expr, Op, Term};

fn operand(term: Term, op: Op) -> Result<Term, Mismatch> {
    match term.expr() {
        Expr::Op(found, &[operand]) if found == op => Ok(operand),
        _ => Err(Mismatch::Shape),
    }
}

fn sum(term: Term) -> Result<(Term, Term), Mismatch> {
    term.as_binary(Op::Concat).ok_or(Mismatch::Shape)
}

/// The elements of `<…>` or `<>`.
fn written_out(term: Term) -> Result<&'static [Term], Mismatch> {
    match term.expr() {
        Expr::Op(Op::List, items) => Ok(items),
        Expr::Empty(_) => Ok(&[]),
        _ => Err(Mismatch::Shape),
    }
}

pub static REV_SUM: Law = Law {
    name: "REV_SUM",
    statement: "-(s + t) = -t + -s",
    conditions: "",
    explanation: "Read backwards, the second part comes first.",
    form: Form::Rewrite(|term| {
        let (first, second) = sum(operand(term, Op::Reverse)?)?;
        rewrites(term, second.reversed().concat(first.reversed()))
    }),
};

pub static REV_ONE: Law = Law {
    name: "REV_ONE",
    statement: "-<x> = <x>, and -<> = <>",
    conditions: "",
    explanation: "With fewer than two elements there is no order to turn round.",
    form: Form::Rewrite(|term| {
        let sequence = operand(term, Op::Reverse)?;
        require(written_out(sequence)?.len() < 2, Mismatch::Shape)?;
        rewrites(term, sequence)
    }),
};

pub static REV_REV: Law = Law {
    name: "REV_REV",
    statement: "-(-s) = s",
    conditions: "",
    explanation: "Reversing twice restores the order.",
    form: Form::Rewrite(|term| rewrites(term, operand(operand(term, Op::Reverse)?, Op::Reverse)?)),
};

pub static SUM_ASSOC: Law = Law {
    name: "SUM_ASSOC",
    statement: "(s + t) + u = s + (t + u)",
    conditions: "",
    explanation: "Brackets do not matter when sequences are joined. Their order does.",
    form: Form::Rewrite(|term| {
        let (both, third) = sum(term)?;
        let (first, second) = sum(both)?;
        rewrites(term, first.concat(second.concat(third)))
    }),
};

pub static SUM_EMPTY: Law = Law {
    name: "SUM_EMPTY",
    statement: "s + <> = s, and <> + s = s",
    conditions: "",
    explanation: "The empty sequence adds nothing.",
    form: Form::Rewrite(|term| {
        let (first, second) = sum(term)?;
        match (first.expr(), second.expr()) {
            (_, Expr::Empty(_)) => rewrites(term, first),
            (Expr::Empty(_), _) => rewrites(term, second),
            _ => Err(Mismatch::Shape),
        }
    }),
};

pub static SUM_LIST: Law = Law {
    name: "SUM_LIST",
    statement: "<x, …, y> = <x, …> + <y>",
    conditions: "",
    explanation: "A sequence that is written out can be taken apart, last element first.",
    form: Form::Rewrite(|term| match written_out(term)? {
        [before @ .., last] if !before.is_empty() => {
            rewrites(term, Term::op(Op::List, before).concat(last.singleton()))
        }
        _ => Err(Mismatch::Shape),
    }),
};

pub static COUNT: Law = Law {
    name: "COUNT",
    statement: "<>.count = 0, <x>.count = 1, (s + t).count = s.count + t.count, \
                (-s).count = s.count",
    conditions: "",
    explanation: "Joining adds the lengths, and reversing keeps the length.",
    form: Form::Rewrite(|term| {
        let sequence = operand(term, Op::Count)?;
        let count = match sequence.expr() {
            Expr::Op(Op::Concat, &[first, second]) => first.count().plus(second.count()),
            Expr::Op(Op::Reverse, &[forward]) => forward.count(),
            _ => Term::int(written_out(sequence)?.len()),
        };
        rewrites(term, count)
    }),
};
