//! Instances of quantifiers at the elements of their domains, and of the laws of `a^n`.

use super::super::case::{Case, domain};
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::unfold::speaks_of_all;
use super::{LAW_COST, Picture};
use crate::kernel::laws::theory::{quantifiers, walks};
use crate::prover::{Budget, Stop};
use crate::term::{Expr, ModelOp, Op, Part, Term};

/// An instance can name a new element, and that one another. This is where it stops.
const LAST_GENERATION: u8 = 2;

/// A range up to this long is tried at each of its places.
const SHORT_RANGE: i64 = 32;

/// The quantifiers that speak of all elements of their domains, with those domains.
fn universals(problem: &Problem, case: &Case) -> Vec<(Node, Node)> {
    let with_domain = |&atom: &Node| Some((atom, problem.sat.find(domain(problem.term(atom))?)?));
    let atoms = case.of(Kind::Quantifier).iter();
    atoms.filter(|atom| speaks_of_all(problem, case, **atom)).filter_map(with_domain).collect()
}

fn instantiate(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    generation: u8,
    budget: &mut Budget,
) -> Result<(), Stop> {
    for (atom, domain) in universals(problem, case) {
        for &element in picture.contents.of_class(case.class(domain)) {
            if problem.generation(element) <= generation {
                let (terms, changes) =
                    ([problem.term(atom), problem.term(element)], problem.changes);
                let next = problem.generation(element) + 1;
                problem.law_of(next, &quantifiers::INSTANCE, &terms, Matters::NowWith(atom));
                budget.spend(1 + LAW_COST * (problem.changes - changes))?;
            }
        }
    }
    Ok(())
}

pub fn at_given_terms(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    instantiate(problem, case, picture, 0, budget)
}

pub fn at_derived_terms(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let changes = problem.changes;
    for generation in 1..=LAST_GENERATION {
        if problem.changes == changes {
            instantiate(problem, case, picture, generation, budget)?;
        }
    }
    Ok(())
}

pub fn in_short_ranges(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for (atom, domain) in universals(problem, case) {
        if problem.op(domain) != Some(Op::Range) || problem.generation(atom) > LAST_GENERATION {
            continue;
        }
        let [low, high] = problem.terms(domain);
        let last = picture.integers.value(high.minus(low)).and_then(|span| span.to_i64());
        for offset in 0..=last.filter(|last| *last < SHORT_RANGE).unwrap_or(-1) {
            let element = match low.expr() {
                Expr::Int(low) => Term::int(low + offset),
                _ => low.plus(Term::int(offset)),
            };
            let (terms, generation) = ([problem.term(atom), element], LAST_GENERATION + 1);
            problem.law_of(generation, &quantifiers::INSTANCE, &terms, Matters::NowWith(atom));
        }
    }
    Ok(())
}

/// Whether `a^n` occurs in `term`, with an `n` that is no numeral.
fn counts_steps(term: Term) -> bool {
    let mut found = false;
    Part::Term(term).visit(|part| {
        let Part::Term(term) = part else { return false };
        found |= matches!(term.expr(), Expr::Op(Op::Model(ModelOp::Follow), [_, _, steps])
            if !matches!(steps.expr(), Expr::Int(_)));
        !found
    });
    found
}

/// Relates `a^n` to lengths, to other numbers of steps, and to the members of walks.
pub fn steps(
    problem: &mut Problem,
    case: &Case,
    _: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let given = |kind| -> Vec<Node> {
        case.of(kind).iter().copied().filter(|node| problem.generation(*node) == 0).collect()
    };
    let (follows, reads, members) = (given(Kind::Follow), given(Kind::Select), given(Kind::Member));
    let is_symbolic = |node: &&Node| counts_steps(problem.term(**node));
    let symbolic: Vec<Node> = follows.iter().filter(is_symbolic).copied().collect();
    let is_quantified = case.of(Kind::Quantifier).iter().any(|atom| is_symbolic(&atom));
    let counted = !case.of(Kind::Count).is_empty();
    for &node in case.of(Kind::Follow) {
        if counted && problem.generation(node) <= 1 {
            problem.law_of(
                2,
                &walks::FOLLOW_COUNT,
                &problem.terms::<3>(node),
                Matters::NowWith(node),
            );
        }
    }
    for &whole in &symbolic {
        budget.spend((follows.len() + reads.len()) as u64)?;
        let ([f, x, n], origin) = (problem.terms(whole), case.classes::<2>(problem, whole));
        for &part in follows.iter().chain(&reads) {
            let goes_on =
                |other: &Node| case.classes(problem, *other) == [origin[0], case.class(part)];
            let compares = part != whole && problem.kind(part) == Kind::Follow;
            if case.classes(problem, part) == origin && (compares || follows.iter().any(goes_on)) {
                let m = problem.operands(part).get(2).map_or(Term::int(1), |m| problem.term(*m));
                problem.law_of(1, &walks::FOLLOW_SUM, &[f, x, m, n], Matters::NowWith(whole));
            }
        }
    }
    for atom in members.into_iter().filter(|atom| is_quantified && case.holds(*atom)) {
        let [p, walk] = problem.parts(atom);
        if problem.kind(walk) == Kind::Walk {
            let ([f, x], p) = (problem.terms(walk), problem.term(p));
            problem.law_of(1, &walks::WALK_POSITION, &[f, x, p], Matters::NowWith(atom));
        }
    }
    Ok(())
}
