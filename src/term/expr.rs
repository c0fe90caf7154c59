//! Expressions, shared behind small handles.

use std::fmt;

use num_bigint::BigInt;

use super::intern::{Pool, handle, hash_of, keep};
use super::summary::Summary;
use super::{Attr, Class, Instr, Name, Op, Type, Var};

/// What is asked of the walk along a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Walk {
    Integral,
    Acyclic,
    Depth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    All,
    Some,
    /// The first element for which the body holds, else the type's default value. It names the
    /// witness of a quantifier; users never write it.
    First,
}

/// A part of the state as one value, the same at every place. Users never write these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    /// The map from each object to its value of the attribute.
    Field(Attr),
    /// The map that tells which objects of the class are in use.
    InUse(Class),
    Heap,
    /// Locals and fields hold only objects in use, and unused objects have default fields.
    WellFormed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr<'a> {
    Int(&'a BigInt),
    Bool(bool),
    Void(Class),
    /// `<>`, with the type of its elements.
    Empty(Type),
    Var(Var),
    Current(Class),
    /// `x'`: one place back, where an object of this class is current.
    Back(Name, Class),
    /// A field of the current object.
    Attr(Attr),
    /// `∫a`, `⊗a` or `↓a` from the current object.
    Walk(Walk, Attr),
    /// `p.a^n`, as `(p, a, n)`.
    Power(Term, Attr, Term),
    /// `reach (p - {a, b})`.
    Reach(Term, &'a [Attr]),
    /// One step, and what is evaluated there. The step is never itself a `Dot`, so a path has one
    /// form however its dots associate.
    Dot(Term, Term),
    Old(Term),
    /// `i ; e`.
    After(Instr, Term),
    Succeeds(Instr),
    Op(Op, &'a [Term]),
    /// The bound variable, its domain and the body.
    Quantified(Quantifier, Var, Term, Term),
    State(Component),
}

pub struct TermData {
    expr: Expr<'static>,
    ty: Type,
    summary: Summary,
}

handle!(Term(TermData));

impl Term {
    /// Parts that do not fit give a term of type [`Type::Invalid`].
    pub fn new(expr: Expr<'_>) -> Term {
        thread_local!(static POOL: Pool<TermData> = const { Pool::new() });
        if let Expr::Dot(path, tail) = expr
            && matches!(path.expr(), Expr::Dot(..))
        {
            return Term::along(&path.steps(), tail);
        }
        let make = || {
            let (ty, summary) = Summary::of_expr(expr).unwrap_or((Type::Invalid, Summary::EMPTY));
            TermData { expr: expr.kept(), ty, summary }
        };
        Term::wrap(POOL.with(|pool| pool.intern(hash_of(&expr), |t| t.expr == expr, make)))
    }

    pub fn expr(self) -> Expr<'static> {
        self.data().expr
    }

    pub fn ty(self) -> Type {
        self.data().ty
    }

    /// A number that depends on the term's structure alone: an order that every run repeats.
    /// Different terms can share it.
    pub fn fingerprint(self) -> u64 {
        self.0.hash
    }

    pub(super) fn summary(self) -> &'static Summary {
        &self.data().summary
    }
}

impl Expr<'_> {
    fn kept(self) -> Expr<'static> {
        match self {
            Expr::Int(value) => Expr::Int(Box::leak(Box::new(value.clone()))),
            Expr::Reach(start, except) => Expr::Reach(start, keep(except)),
            Expr::Op(op, operands) => Expr::Op(op, keep(operands)),
            Expr::Bool(value) => Expr::Bool(value),
            Expr::Void(class) => Expr::Void(class),
            Expr::Empty(element) => Expr::Empty(element),
            Expr::Var(var) => Expr::Var(var),
            Expr::Current(class) => Expr::Current(class),
            Expr::Back(name, class) => Expr::Back(name, class),
            Expr::Attr(attr) => Expr::Attr(attr),
            Expr::Walk(walk, link) => Expr::Walk(walk, link),
            Expr::Power(start, link, count) => Expr::Power(start, link, count),
            Expr::Dot(step, tail) => Expr::Dot(step, tail),
            Expr::Old(inner) => Expr::Old(inner),
            Expr::After(instr, inner) => Expr::After(instr, inner),
            Expr::Succeeds(instr) => Expr::Succeeds(instr),
            Expr::Quantified(kind, var, domain, body) => Expr::Quantified(kind, var, domain, body),
            Expr::State(component) => Expr::State(component),
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr().fmt(f)
    }
}
