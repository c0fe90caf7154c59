//! What walks along a link are, in one state.

use num_traits::Signed;

use super::shapes::{Matched, as_walk, is_current, one_longer, require, rewrites, split_last};
use crate::kernel::{Form, Instance, Law, Mismatch, Need, Parameter};
use crate::term::{Attr, Expr, Term, Walk};

pub static SIE: Law = Law {
    name: "SIE",
    statement: "∫a = <Current> + a.∫a, with a.⊗a for ⊗a and a.↓a + 1 for ↓a",
    conditions: "Current /= Void; Current ≢ a.∫a",
    explanation: "A list is its first object and then the rest, unless the rest comes back to it.",
    form: Form::Rewrite(|term| {
        require(matches!(term.expr(), Expr::Walk(..)), Mismatch::Shape)?;
        first_and_rest(term)
    }),
};

pub static NIE: Law = Law {
    name: "NIE",
    statement: "p.∫a = <p> + p.a.∫a, with p.a.⊗a for ⊗a and p.a.↓a + 1 for ↓a",
    conditions: "p /= Void; p ≢ p.a.∫a",
    explanation: "A list without a ring is its first object, then the list from the next one.",
    form: Form::Rewrite(|term| {
        require(matches!(term.expr(), Expr::Dot(..)), Mismatch::Shape)?;
        first_and_rest(term)
    }),
};

fn first_and_rest(term: Term) -> Matched {
    let (first, walk, link) = as_walk(term)?;
    let next = first.follow(Term::attr(link));
    let equation = Instance::equation(term, one_longer(walk, first, next, link));
    Ok(equation.needs_object(first).needs(Need::NoCycle, never_back(first, link)))
}

fn never_back(first: Term, link: Attr) -> Term {
    first.apart(first.follow(Term::attr(link)).walk(Walk::Integral, link))
}

pub static ACYCLIC: Law = Law {
    name: "ACYCLIC",
    statement: "p ≢ p.a.∫a",
    conditions: "p.⊗a",
    explanation: "A walk that ends in Void never comes back to its start.",
    form: Form::Fact(&[Parameter::Shaped("p.⊗a")], |terms| if_acyclic(terms[0], never_back)),
};

pub static ACYCLIC_NEXT: Law = Law {
    name: "ACYCLIC",
    statement: "p.a.⊗a",
    conditions: "p.⊗a",
    explanation: "A walk that ends in Void does so from its second object too.",
    form: Form::Fact(&[Parameter::Shaped("p.⊗a")], |terms| {
        if_acyclic(terms[0], |first, link| first.follow(Term::attr(link)).walk(Walk::Acyclic, link))
    }),
};

fn if_acyclic(premise: Term, claim: fn(Term, Attr) -> Term) -> Matched {
    let (first, Walk::Acyclic, link) = as_walk(premise)? else { return Err(Mismatch::Shape) };
    Ok(Instance::fact(claim(first, link)).needs(Need::Premise, premise))
}

pub static VOID: Law = Law {
    name: "VOID",
    statement: "Void.∫a = <>, Void.⊗a = True, Void.↓a = -1, and Void.a is the default value",
    conditions: "",
    explanation: "The walk from Void meets no object, and Void has nothing in its fields.",
    form: Form::Rewrite(|term| {
        let Expr::Dot(step, tail) = term.expr() else { return Err(Mismatch::Shape) };
        let (path, last) = split_last(tail);
        let is_field = |step: &Term| matches!(step.expr(), Expr::Attr(_));
        let fields = path.is_none_or(|path| path.steps().iter().all(is_field));
        require(matches!(step.expr(), Expr::Void(_)) && fields, Mismatch::Shape)?;
        rewrites(term, at_void(last)?)
    }),
};

pub static VOID_GIVEN: Law = Law {
    name: "VOID",
    statement: "p.∫a = <>, p.⊗a = True, p.↓a = -1",
    conditions: "p = Void",
    explanation: "The same, for a start that is known to be Void.",
    form: Form::Rewrite(|term| {
        let (start, ..) = as_walk(term)?;
        require(!is_current(start) && !matches!(start.expr(), Expr::Void(_)), Mismatch::Shape)?;
        Ok(rewrites(term, at_void(split_last(term).1)?)?.needs(Need::Premise, start.is_void()))
    }),
};

fn at_void(read: Term) -> Result<Term, Mismatch> {
    match read.expr() {
        Expr::Walk(Walk::Acyclic, _) => Ok(Term::bool(true)),
        Expr::Walk(Walk::Depth, _) => Ok(Term::int(-1)),
        Expr::Walk(..) | Expr::Attr(_) => Term::default_of(read.ty()).ok_or(Mismatch::Shape),
        _ => Err(Mismatch::Shape),
    }
}

pub static DEPTH: Law = Law {
    name: "DEPTH",
    statement: "p.↓a = p.∫a.count - 1",
    conditions: "",
    explanation: "The depth counts the links between the objects of the list.",
    form: Form::Rewrite(|term| {
        let (start, Walk::Depth, link) = as_walk(term)? else { return Err(Mismatch::Shape) };
        rewrites(term, start.walk(Walk::Integral, link).count().minus(Term::int(1)))
    }),
};

pub static POWER: Law = Law {
    name: "POWER",
    statement: "p.a^n = if n <= 0 then p else p.a^(n - 1).a end",
    conditions: "",
    explanation: "n steps are one step fewer, and then one more. For a number n, the test is made.",
    form: Form::Rewrite(|term| {
        let Expr::Power(start, link, count) = term.expr() else { return Err(Mismatch::Shape) };
        let one_more = |fewer| Term::new(Expr::Power(start, link, fewer)).dot(Term::attr(link));
        let result = match count.expr() {
            Expr::Int(number) if !number.is_positive() => start,
            _ if count == Term::int(1) => start.follow(Term::attr(link)),
            Expr::Int(number) => one_more(Term::int(number - 1)),
            _ => {
                let none = count.at_most(Term::int(0));
                Term::if_else(none, start, one_more(count.minus(Term::int(1))))
            }
        };
        rewrites(term, result)
    }),
};
