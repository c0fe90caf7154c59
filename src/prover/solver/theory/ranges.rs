//! Instances of quantifiers over ranges, at the numbers at which a model breaks them.
//!
//! A numeral rules out one number. A term with that value, from the question or from solving one of the
//! body's comparisons for the variable, may rule out all models at once.

use super::super::Model;
use super::super::case::Case;
use super::super::problem::{Matters, Problem};
use super::instances::{LAST_GENERATION, universals};
use crate::eval::{Integer, Value};
use crate::kernel::laws::theory::quantifiers::{self, Quantified};
use crate::kernel::substitute;
use crate::prover::arithmetic::{is_comparison, is_interpreted};
use crate::prover::{Budget, Stop};
use crate::term::{Expr, Op, Part, Term, Type};

/// How many numbers of a range are looked at.
const MOST_NUMBERS: i64 = 1_000;

pub fn instantiate(
    problem: &mut Problem,
    case: &Case,
    model: &Model,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let given = case.nodes.iter().filter(|node| problem.generation(**node) == 0);
    let mut given = Vec::from_iter(given.map(|node| problem.term(*node)));
    given.retain(|term| term.ty() == Type::Integer && !is_interpreted(*term));
    for (atom, domain) in universals(problem, case) {
        let Some(quantified) = Quantified::of(problem.term(atom)) else { continue };
        if problem.op(domain) != Some(Op::Range) || problem.generation(atom) > LAST_GENERATION {
            continue;
        }
        let number = |term| model.value(term).as_ref().map(Value::as_integer);
        let [Some(low), Some(high)] = problem.terms(domain).map(number) else { continue };
        let numbers = (0..MOST_NUMBERS).map(|n| low.plus(&n.into())).take_while(|n| *n <= high);
        let numerals = numbers.map(|number| Term::int(number.to_big()));
        for element in given.iter().copied().chain(solutions(&quantified, number)).chain(numerals) {
            budget.spend(10 + u64::from(quantified.decisive.size().min(200)))?;
            let settles = quantified.is_settled_by(element).and_then(|claim| model.truth(claim));
            let (terms, changes) = ([problem.term(atom), element], problem.changes);
            if settles == Some(true) {
                problem.law_of(
                    LAST_GENERATION + 1,
                    &quantifiers::INSTANCE,
                    &terms,
                    Matters::NowWith(atom),
                );
            }
            if problem.changes != changes {
                break;
            }
        }
    }
    Ok(())
}

/// The values around which the comparisons in the body turn, were they linear in the variable.
fn solutions(quantified: &Quantified, number: impl Fn(Term) -> Option<Integer>) -> Vec<Term> {
    let root = |difference: Term| {
        let at = |n: i64| substitute(difference, &[(quantified.var, Term::int(n))]).ok();
        let slope = number(at(0)?.minus(at(1)?)).filter(|slope| *slope != Integer::ZERO)?;
        Some(Term::op(Op::Div, &[at(0)?, Term::int(slope.to_big())]))
    };
    let mut found = Vec::new();
    Part::Term(quantified.decisive).visit(|part| {
        let Part::Term(term) = part else { return false };
        if let (true, Expr::Op(_, &[left, right])) = (is_comparison(term), term.expr()) {
            let around = |root: Term| [0, 1, -1].map(|offset| root.plus(Term::int(offset)));
            found.extend(root(left.minus(right)).into_iter().flat_map(around));
        }
        matches!(term.expr(), Expr::Op(..))
    });
    found
}
