//! The laws of lists, sequences and quantifiers in the model of the heap.
//!
//! Each is a fact about any terms of the right types, and carries its premises in its claim: the
//! solver reads it as one clause. Where a law needs a witness, `First` names it.

/// Declares each law from its parameters, statement, explanation and claim, and lists them all.
macro_rules! facts {
    ($title:literal; $(
        $name:ident ($($term:ident: $kind:expr),*) $statement:literal, $explanation:literal
            => $claim:expr;
    )*) => {
        $(pub static $name: crate::kernel::Law = crate::kernel::Law {
            name: stringify!($name),
            statement: $statement,
            conditions: "",
            explanation: $explanation,
            form: crate::kernel::Form::Fact(&[$($kind),*], |terms| {
                let claim = || {
                    let &[$($term),*] = terms else { return None };
                    Some($claim)
                };
                let claim = claim().filter(|claim| claim.ty() == crate::term::Type::Boolean);
                claim.map(crate::kernel::Instance::fact).ok_or(crate::kernel::Mismatch::Shape)
            }),
        };)*

        pub(super) static GROUP: crate::kernel::laws::Group = crate::kernel::laws::Group {
            title: $title,
            audience: crate::kernel::laws::Audience::Prover,
            laws: &[$(&$name),*],
        };
    };
}

pub mod links;
pub mod maps;
pub mod quantifiers;
pub mod reach;
pub mod sequences;
pub mod walks;

#[cfg(test)]
mod tests;

use super::Group;
use crate::term::{Expr, ModelOp, Name, Op, Quantifier, Term, Var, VarKind};

pub static GROUPS: &[&Group] = &[
    &maps::GROUP,
    &links::GROUP,
    &walks::GROUP,
    &sequences::GROUP,
    &quantifiers::GROUP,
    &reach::GROUP,
];

fn select(map: Term, object: Term) -> Term {
    Term::model(ModelOp::Select, &[map, object])
}

fn store(map: Term, object: Term, value: Term) -> Term {
    Term::model(ModelOp::Store, &[map, object, value])
}

fn walk(link: Term, start: Term) -> Term {
    Term::model(ModelOp::Walk, &[link, start])
}

fn between(link: Term, x: Term, y: Term, z: Term) -> Term {
    Term::model(ModelOp::Between, &[link, x, y, z])
}

fn meets(link: Term, x: Term, y: Term) -> Term {
    between(link, x, y, y)
}

fn before(sequence: Term, p: Term, q: Term) -> Term {
    Term::model(ModelOp::Before, &[sequence, p, q])
}

fn distinct(sequence: Term) -> Term {
    Term::model(ModelOp::Distinct, &[sequence])
}

/// The value at which a variable of `term`'s type starts.
fn default(term: Term) -> Option<Term> {
    Term::default_of(term.ty())
}

fn applied(term: Term) -> Option<(Op, &'static [Term])> {
    match term.expr() {
        Expr::Op(op, operands) => Some((op, operands)),
        _ => None,
    }
}

/// A quantifier over `domain`, whose variable is fresh for `others`: all else that `body` holds.
fn quantified(
    kind: Quantifier,
    domain: Term,
    others: &[Term],
    body: impl FnOnce(Term) -> Option<Term>,
) -> Option<Term> {
    let stamp = others.iter().fold(domain.stamp(), |stamp, other| stamp.max(other.stamp()));
    let var =
        Var::new(VarKind::Bound, Name::new("w"), domain.ty().element()?, stamp.checked_add(1)?);
    Some(Term::new(Expr::Quantified(kind, var, domain, body(Term::var(var))?)))
}

/// An element of `domain` of which `property` holds, if there is one.
fn witness(domain: Term, others: &[Term], property: impl Fn(Term) -> Term) -> Option<Term> {
    quantified(Quantifier::First, domain, others, |element| Some(property(element)))
}

/// `property` holds of some element of `domain`, said of that element.
fn some(domain: Term, others: &[Term], property: impl Fn(Term) -> Term) -> Option<Term> {
    let element = witness(domain, others, &property)?;
    Some(element.member_of(domain).and(property(element)))
}
