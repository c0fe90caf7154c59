//! Instances of the laws of `a^n`.

use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::Picture;
use super::unfold::stores;
use crate::kernel::laws::theory::walks;
use crate::prover::{Budget, Stop};
use crate::term::{Expr, ModelOp, Op, Part, Term};

/// Each unfolding makes another `a^n`. This is where it stops.
const LAST_GENERATION: u8 = 3;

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
pub fn relate(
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

/// Takes one more step off each `a^n`, carries it across writes, and counts what is left of its walk.
pub fn unfold(problem: &mut Problem, case: &Case, _: &Picture, _: &mut Budget) -> Result<(), Stop> {
    for &node in case.of(Kind::Follow) {
        let (generation, [f, x, n]) = (problem.generation(node) + 1, problem.terms(node));
        if generation > LAST_GENERATION || matches!(n.expr(), Expr::Int(_)) {
            continue;
        }
        let ([link, start], matters) = (case.classes(problem, node), Matters::NowWith(node));
        for store in stores(problem, case, link) {
            let [base, u, v] = problem.terms(store);
            problem.law_of(generation, &walks::FOLLOW_KEPT, &[base, u, v, x, n], matters);
            if case.classes::<2>(problem, store)[1] == start {
                problem.law_of(generation, &walks::FOLLOW_SUM, &[f, x, Term::int(1), n], matters);
            }
        }
        if generation == 1 {
            problem.law_of(2, &walks::FOLLOW_COUNT, &[f, x, n], matters);
        }
    }
    Ok(())
}

/// Takes the last step off each `a^n` that an instance has brought in.
pub fn shorten(
    problem: &mut Problem,
    case: &Case,
    _: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for &node in case.of(Kind::Follow) {
        let (generation, terms) = (problem.generation(node) + 1, problem.terms::<3>(node));
        if generation <= LAST_GENERATION {
            problem.law_of(generation, &walks::FOLLOW_LAST, &terms, Matters::NowWith(node));
        }
    }
    Ok(())
}
