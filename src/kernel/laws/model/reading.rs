//! Expressions as operators on the parts of the state.

use crate::kernel::{Form, Instance, Law, Mismatch, Parameter, substitute};
use crate::term::{Attr, Component, Expr, ModelOp, Op, Term, Walk};

pub static READ: Law = Law {
    name: "READ",
    statement: "a = select (a, Current), and alike for ∫a, ⊗a, ↓a, p.a^n and reach (p)",
    conditions: "",
    explanation: "An attribute is a map from objects to values, and each read is an operator on it.",
    form: Form::Rewrite(read),
};

pub static SPREAD: Law = Law {
    name: "SPREAD",
    statement: "old (e § f) = old e § old f",
    conditions: "",
    explanation: "`old` distributes over operators and quantifiers.",
    form: Form::Rewrite(spread),
};

pub static STILL: Law = Law {
    name: "STILL",
    statement: "i ; e = e, old e = e, old old f = old f, p.(g) = g",
    conditions: "e is the same in every state, and g at every place",
    explanation: "A move to another state or place does not matter to what does not depend on it.",
    form: Form::Rewrite(still),
};

pub static RENAME: Law = Law {
    name: "RENAME",
    statement: "(∀ v: s | P (v)) = (∀ w: s | P (w))",
    conditions: "P does not mention w",
    explanation: "The name of a bound variable does not matter.",
    form: Form::Fact(&[Parameter::Shaped("∀ v: s | P"), Parameter::Shaped("w")], rename),
};

pub static COLLAPSE: Law = Law {
    name: "COLLAPSE",
    statement: "if c then e else e end = e, and if p = Void then m else n end = n",
    conditions: "n is m after some stores at p",
    explanation: "A choice between equal values is no choice, and a store at Void changes nothing.",
    form: Form::Rewrite(collapse),
};

pub static PROJECT: Law = Law {
    name: "PROJECT",
    statement: "a = project (heap)",
    conditions: "",
    explanation: "The map of an attribute is a part of the heap.",
    form: Form::Rewrite(project),
};

pub(super) fn field(attr: Attr) -> Term {
    Term::state(Component::Field(attr))
}

pub(super) fn select(map: Term, object: Term) -> Term {
    Term::model(ModelOp::Select, &[map, object])
}

fn read(term: Term) -> Result<Instance, Mismatch> {
    let heap = Term::state(Component::Heap);
    let image = match term.expr() {
        Expr::Attr(attr) => select(field(attr), Term::current(attr.class())),
        Expr::Walk(walk, link) => {
            let (start, void) = (Term::current(link.class()), Term::void(link.class()));
            let integral = Term::model(ModelOp::Walk, &[field(link), start]);
            match walk {
                Walk::Integral => integral,
                Walk::Acyclic => Term::model(ModelOp::Between, &[field(link), start, void, void]),
                Walk::Depth => integral.count().minus(Term::int(1)),
            }
        }
        Expr::Power(start, link, steps) => {
            Term::model(ModelOp::Follow, &[field(link), start, steps])
        }
        Expr::Reach(start, []) => Term::model(ModelOp::Reach, &[heap, start]),
        Expr::Reach(start, except) => Term::model(ModelOp::ReachExcept(except), &[heap, start]),
        _ => return Err(Mismatch::Shape),
    };
    Ok(Instance::equation(term, image))
}

fn spread(term: Term) -> Result<Instance, Mismatch> {
    match term.expr() {
        Expr::Old(inner) if matches!(inner.expr(), Expr::Op(..) | Expr::Quantified(..)) => {
            let parts: Vec<Term> = inner.children().into_iter().map(Term::old).collect();
            Ok(Instance::equation(term, inner.with_children(&parts)))
        }
        _ => Err(Mismatch::Shape),
    }
}

fn still(term: Term) -> Result<Instance, Mismatch> {
    let inner = match term.expr() {
        Expr::After(_, inner) | Expr::Old(inner) if inner.is_stateless() => inner,
        Expr::Old(inner) if matches!(inner.expr(), Expr::Old(_)) => inner,
        Expr::Dot(_, inner) if inner.is_placeless() => inner,
        _ => return Err(Mismatch::Shape),
    };
    Ok(Instance::equation(term, inner))
}

fn rename(terms: &[Term]) -> Result<Instance, Mismatch> {
    match (terms[0].expr(), terms[1].expr()) {
        (Expr::Quantified(kind, var, domain, body), Expr::Var(new)) if !body.mentions(new) => {
            let body = substitute(body, &[(var, terms[1])]).map_err(|_| Mismatch::Shape)?;
            Ok(Instance::equation(terms[0], Term::new(Expr::Quantified(kind, new, domain, body))))
        }
        _ => Err(Mismatch::Shape),
    }
}

fn collapse(term: Term) -> Result<Instance, Mismatch> {
    let Expr::Op(Op::If, &[condition, then, otherwise]) = term.expr() else {
        return Err(Mismatch::Shape);
    };
    let mut below = otherwise;
    while below != then {
        below = match below.expr() {
            Expr::Op(Op::Model(ModelOp::Store), &[map, key, _]) if condition == key.is_void() => {
                map
            }
            _ => return Err(Mismatch::Shape),
        };
    }
    Ok(Instance::equation(term, otherwise))
}

fn project(term: Term) -> Result<Instance, Mismatch> {
    let Expr::State(Component::Field(attr)) = term.expr() else { return Err(Mismatch::Shape) };
    let heap = Term::state(Component::Heap);
    Ok(Instance::equation(term, Term::model(ModelOp::Project(attr), &[heap])))
}
