//! When the equation that defines a function may be used.
//!
//! `f (n) = f (n) + 1` would prove anything. An equation has a solution if every chain of recursive
//! calls ends, which the variants must show without any knowledge of the functions concerned.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::theorem::expect;
use super::{Context, Guards, KernelError, Mismatch, Theorem, substitute};
use crate::eval::{self, Fuel, Value, World};
use crate::stack::deep;
use crate::term::{Expr, Function, IndexSet, Op, Part, Term, Type, VarKind};

/// What the evaluator may spend on one value of a function.
const FUEL: u64 = 200_000;

/// Why no proof could make a function usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    /// This function is recursive, and has no variant.
    NoVariant(Function),
    /// The variant of this function depends on the function itself.
    CircularVariant(Function),
    /// This body or variant is of the wrong type, depends on more than the parameters, or gives a
    /// bound variable the name of one.
    NotOfParameters(Term),
}

/// A function whose equation holds.
#[derive(Clone, Debug)]
pub struct Definition {
    function: Function,
    equation: Rc<Theorem>,
}

/// The functions that `term` applies itself.
pub fn applied_in(term: Term) -> Vec<Function> {
    let mut found = IndexSet::default();
    Part::Term(term).visit(|part| {
        if let Part::Term(inner) = part
            && let Expr::Op(Op::Apply(function), _) = inner.expr()
        {
            found.insert(function);
        }
        true
    });
    Vec::from_iter(found)
}

/// The functions on which the value of `term` may depend.
pub fn reached_from(term: Term) -> IndexSet<Function> {
    let (mut found, mut done) = (IndexSet::from_iter(applied_in(term)), 0);
    while let Some(function) = found.get_index(done).copied() {
        found.extend(applied_in(function.body().value));
        done += 1;
    }
    found
}

/// The functions that `function` calls and that call it back. Empty unless it is recursive.
pub fn cycle_of(function: Function) -> Vec<Function> {
    let reached = reached_from(function.body().value);
    if !reached.contains(&function) {
        return Vec::new();
    }
    let calls_back = |other: &Function| reached_from(other.body().value).contains(&function);
    reached.into_iter().filter(calls_back).collect()
}

/// For each function in the [`cycle_of`] this one, the claim about its parameters that at each
/// recursive call its variant is at least 0 and that of the callee is smaller.
pub fn obligations(function: Function) -> Result<Vec<(Function, Term)>, Malformed> {
    of_parameters(function, function.body().value, function.result())?;
    let mut variants = FxHashMap::default();
    let cycle = cycle_of(function);
    for &member in &cycle {
        let variant = member.body().variant.ok_or(Malformed::NoVariant(member))?;
        of_parameters(member, member.body().value, member.result())?;
        of_parameters(member, variant, Type::Integer)?;
        if reached_from(variant).contains(&member) {
            return Err(Malformed::CircularVariant(member));
        }
        variants.insert(member, variant);
    }
    let obligation = |member: Function| {
        let mut descent =
            Descent { own: variants[&member], variants: &variants, done: <_>::default() };
        let claim = descent.within(member.body().value)?;
        Ok((member, claim.unwrap_or(Term::bool(true))))
    };
    cycle.into_iter().map(obligation).collect()
}

fn of_parameters(function: Function, term: Term, ty: Type) -> Result<(), Malformed> {
    let parameters = function.parameters();
    let mut fits = term.ty() == ty && term.is_rigid();
    fits &= term.variables().iter().all(|var| parameters.contains(var));
    fits &= parameters.iter().all(|var| var.kind() == VarKind::Bound);
    fits &= IndexSet::from_iter(parameters).len() == parameters.len();
    Part::Term(term).visit(|part| {
        if let Part::Term(inner) = part
            && let Expr::Quantified(_, var, ..) = inner.expr()
        {
            fits &= !parameters.contains(&var);
        }
        fits
    });
    if fits { Ok(()) } else { Err(Malformed::NotOfParameters(term)) }
}

struct Descent<'a> {
    own: Term,
    variants: &'a FxHashMap<Function, Term>,
    done: FxHashMap<Term, Option<Term>>,
}

impl Descent<'_> {
    /// The claim that each recursive call made by evaluating `term` descends, if there is any.
    fn within(&mut self, term: Term) -> Result<Option<Term>, Malformed> {
        if let Some(claim) = self.done.get(&term) {
            return Ok(*claim);
        }
        let mut claims = Vec::new();
        for (index, child) in term.children().into_iter().enumerate() {
            let context = Context::of(term, index, Guards::Use);
            let claim = deep(|| self.within(child))?;
            claims.extend(claim.map(|claim| context.map_or(claim, |c| c.around(claim))));
        }
        if let Expr::Op(Op::Apply(callee), arguments) = term.expr()
            && let Some(&variant) = self.variants.get(&callee)
        {
            let parameters = callee.parameters().iter().copied();
            let values: Vec<_> = parameters.zip(arguments.iter().copied()).collect();
            let next = substitute(variant, &values).or(Err(Malformed::NotOfParameters(variant)))?;
            claims.push(self.own.at_least(Term::int(0)).and(next.less(self.own)));
        }
        let claim = claims.into_iter().reduce(Term::and);
        self.done.insert(term, claim);
        Ok(claim)
    }
}

impl Definition {
    /// `proofs` are the [`obligations`] as theorems without hypotheses.
    pub fn new(function: Function, proofs: &[Theorem]) -> Result<Definition, KernelError> {
        let parameters: Vec<Term> = function.parameters().iter().copied().map(Term::var).collect();
        let equation = Term::op(Op::Apply(function), &parameters).equals(function.body().value);
        let claims = obligations(function).or(Err(KernelError::IllTyped(equation)))?;
        for (index, (_, claim)) in claims.into_iter().enumerate() {
            let proof = proofs.get(index).filter(|proof| proof.hypotheses().is_empty());
            expect(claim, proof.ok_or(KernelError::BadCertificate)?.claim())?;
        }
        Ok(Definition { function, equation: Rc::new(Theorem::derive([], equation, proofs)?) })
    }

    /// `f (parameters) = body`.
    pub fn equation(&self) -> &Theorem {
        &self.equation
    }

    /// `f (arguments) = value`, for constant arguments and a value that is an integer or a boolean.
    pub fn computed(&self, arguments: &[Term]) -> Result<Theorem, KernelError> {
        let applied = Term::op(Op::Apply(self.function), arguments);
        let closed = applied.is_rigid() && applied.variables().is_empty();
        let value =
            closed.then(|| eval::evaluate(applied, &World::default(), &mut Fuel::new(FUEL)));
        let value = match value {
            Some(Ok(Value::Int(value))) => Term::int(value.to_big()),
            Some(Ok(Value::Bool(value))) => Term::bool(value),
            _ => return Err(Mismatch::NotConstant(applied).into()),
        };
        Theorem::derive([], applied.equals(value), [self.equation()])
    }
}
