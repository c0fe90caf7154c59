//! Moving between places: the dot, `Current` and the way back.

use super::shapes::{
    Matched, after, is_current, require, rewrites, split_first, split_last, without_old,
};
use crate::kernel::{Form, Instance, Law, Mismatch, Parameter};
use crate::term::check::step_name;
use crate::term::{Class, Expr, Term};

pub static NEG1: Law = Law {
    name: "NEG1",
    statement: "x.x' = Current",
    conditions: "",
    explanation: "One step out and one step back end where they began.",
    form: Form::Rewrite(|term| {
        let Expr::Dot(step, tail) = term.expr() else { return Err(Mismatch::Shape) };
        let (back, rest) = split_first(tail);
        let Expr::Back(_, class) = back.expr() else { return Err(Mismatch::Shape) };
        require(!matches!(step.expr(), Expr::Current(_) | Expr::Back(..)), Mismatch::Shape)?;
        let here = Term::current(class);
        rewrites(term, rest.map_or(here, |rest| here.dot(rest)))
    }),
};

pub static NEG2: Law = Law {
    name: "NEG2",
    statement: "x'.old x = Current",
    conditions: "it stands in x.(i ; □), with no other ;, old or dot in between",
    explanation: "We came here by the x of before i. Since then, i may have changed that x.",
    form: Form::Fact(&[Parameter::Shaped("x.(i ; e)")], |terms| {
        let (Some(path), last) = split_last(terms[0]) else { return Err(Mismatch::Shape) };
        let (instr, _) = after(last)?;
        let (client, supplier) =
            terms[0].current_class().zip(path.ty().class()).ok_or(Mismatch::Shape)?;
        let followed = Term::along(&way_back(path, Some(client))?, without_old(path)?.old());
        Ok(Instance::fact(path.dot(followed.equals(Term::current(supplier)).after(instr))))
    }),
};

/// The negative variables that lead from the end of `path` to its start, where an object of class
/// `client` is current. Without that class there are none: only terms that are the same at every
/// place may then be carried along the path.
pub fn way_back(path: Term, client: Option<Class>) -> Result<Vec<Term>, Mismatch> {
    let (mut backs, mut behind) = (Vec::new(), client);
    for step in path.steps() {
        match step.expr() {
            Expr::Current(_) => {}
            Expr::Back(..) => return Err(Mismatch::NoWayBack(path)),
            _ => backs.extend(behind.map(|class| Term::new(Expr::Back(step_name(step), class)))),
        }
        behind = behind.and(step.ty().class());
    }
    backs.reverse();
    Ok(backs)
}

pub static CUR1: Law = Law {
    name: "CUR1",
    statement: "Current.e = e",
    conditions: "",
    explanation: "Every expression is seen from the current object already.",
    form: Form::Rewrite(|term| match term.expr() {
        Expr::Dot(step, tail) if is_current(step) => rewrites(term, tail),
        _ => Err(Mismatch::Shape),
    }),
};

pub static CUR2: Law = Law {
    name: "CUR2",
    statement: "e.Current = e",
    conditions: "",
    explanation: "Seen from the object e, the current object is e.",
    form: Form::Rewrite(|term| match term.expr() {
        Expr::Dot(step, tail) if is_current(tail) => rewrites(term, step),
        _ => Err(Mismatch::Shape),
    }),
};

pub static BL: Law = Law {
    name: "BL",
    statement: "i ; x' = x'",
    conditions: "",
    explanation: "The way back is no variable, so nothing can assign to it.",
    form: Form::Rewrite(|term| {
        let (_, inner) = after(term)?;
        let is_back = |step: &Term| matches!(step.expr(), Expr::Back(..));
        require(inner.steps().iter().all(is_back), Mismatch::Shape)?;
        rewrites(term, inner)
    }),
};

pub static DOT: Law = Law {
    name: "DOT",
    statement: "x.(e § f) = x.e § x.f, and x.(c) = c",
    conditions: "§ is an operator, function, quantifier or <…>; c is the same at every object",
    explanation: "An operator looks only at its operands, so take each of them from x.",
    form: Form::Rewrite(distribute),
};

fn distribute(term: Term) -> Matched {
    let has_operands = |term: Term| matches!(term.expr(), Expr::Op(..) | Expr::Quantified(..));
    let mut rest = term;
    while let Expr::Dot(_, tail) = rest.expr() {
        if tail.is_rigid() || tail.is_placeless() && !has_operands(tail) {
            return rewrites(term, tail);
        }
        rest = tail;
    }
    require(has_operands(rest), Mismatch::Shape)?;
    let path = split_last(term).0.ok_or(Mismatch::Shape)?;
    if let Expr::Quantified(_, var, ..) = rest.expr() {
        require(!path.mentions(var), Mismatch::Captures(var))?;
    }
    let operands: Vec<_> = rest.children().into_iter().map(|operand| path.dot(operand)).collect();
    rewrites(term, rest.with_children(&operands))
}
