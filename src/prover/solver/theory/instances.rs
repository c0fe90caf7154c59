//! Instances of quantifiers at the elements of their domains.

use super::super::case::{Case, domain};
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::unfold::speaks_of_all;
use super::{LAW_COST, Picture};
use crate::kernel::laws::theory::quantifiers::{self, Quantified};
use crate::kernel::laws::theory::walks;
use crate::kernel::substitute;
use crate::prover::{Budget, Stop};
use crate::term::{IndexMap, Op, Term, Var, VarKind};

/// An instance can name a new element, and that one another. This is where it stops.
pub const LAST_GENERATION: u8 = 2;

/// The quantifiers that speak of all elements of their domains, with those domains.
pub fn universals(problem: &Problem, case: &Case) -> Vec<(Node, Node)> {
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
    instantiate(problem, case, picture, 1, budget)
}

pub fn at_remote_terms(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    instantiate(problem, case, picture, LAST_GENERATION, budget)
}

/// Names the objects next to those of the question, where a walk's steps have no names.
pub fn neighbours(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    if case.of(Kind::Quantifier).is_empty() {
        return Ok(());
    }
    for &walk in case.of(Kind::Walk) {
        let ([link], [f, x]) = (problem.parts(walk), problem.terms(walk));
        let objects = picture.contents.of_class(case.class(walk));
        budget.spend(objects.len() as u64)?;
        for (at, &object) in objects.iter().enumerate() {
            let is_known = picture.links.is_fixed(problem, case, link, object)
                && problem.generation(object) < LAST_GENERATION;
            if problem.generation(walk) > 0 || is_known {
                continue;
            }
            let matters = Matters::NowWith(walk);
            match objects.get(at + 1) {
                None => problem.law_of(1, &walks::WALK_LAST, &[f, x], matters),
                Some(&next) if problem.generation(next) == 0 => {
                    problem.law_of(1, &walks::WALK_PREVIOUS, &[f, x, problem.term(next)], matters);
                }
                Some(_) => {}
            }
        }
    }
    Ok(())
}

/// Says of the element before a witness that it is none.
pub fn induction(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for &atom in case.of(Kind::Quantifier) {
        let term = problem.term(atom);
        if !speaks_of_all(problem, case, atom)
            && problem.generation(atom) == 0
            && let Some(quantified) = Quantified::of(term)
            && let Some(domain) = problem.sat.find(quantified.domain)
            && let Some(witness) = problem.sat.find(quantified.witness())
        {
            let elements = picture.contents.of_class(case.class(domain));
            let previous = if problem.op(domain) == Some(Op::Range) {
                Some((quantified.witness().minus(Term::int(1)), 0))
            } else {
                let pair = elements.windows(2).find(|pair| pair[1] == case.class(witness));
                pair.map(|pair| (problem.term(pair[0]), problem.generation(pair[0])))
            };
            if let Some((previous, generation)) = previous.filter(|(_, g)| *g < LAST_GENERATION) {
                problem.law_of(
                    generation + 1,
                    &quantifiers::WITNESS_FIRST,
                    &[term, previous],
                    Matters::NowWith(atom),
                );
            }
        }
    }
    Ok(())
}

/// What the question says of one object of a list may follow, by induction, for all of them.
pub fn generalise(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for (_, list) in universals(problem, case) {
        let (domain, elements) = (problem.term(list), picture.contents.of_class(case.class(list)));
        for &atom in case.of(Kind::Comparison).iter().chain(case.of(Kind::Select)) {
            let term = problem.term(atom);
            if !problem.asked.contains(&term) || problem.kind(list) != Kind::Walk {
                continue;
            }
            for var in term.variables().into_iter().filter(|var| !domain.mentions(*var)) {
                let any = Var::new(
                    VarKind::Bound,
                    var.name(),
                    var.ty(),
                    term.stamp().max(domain.stamp()) + 1,
                );
                let denied = if case.holds(atom) { term.negated() } else { term };
                if problem
                    .sat
                    .find(Term::var(var))
                    .is_some_and(|node| elements.contains(&case.class(node)))
                    && let Ok(body) = substitute(denied, &[(var, Term::var(any))])
                {
                    let terms = [Term::for_all(any, domain, body), Term::var(var)];
                    problem.law_of(0, &quantifiers::INSTANCE, &terms, Matters::NowWith(atom));
                }
            }
        }
    }
    Ok(())
}

/// Compares the walks from one object along two links, of which a quantifier may say that they agree.
pub fn alike_walks(
    problem: &mut Problem,
    case: &Case,
    _: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let walks = case.of(Kind::Walk).iter().chain(case.of(Kind::Between));
    let mut origins = IndexMap::default();
    for &walk in walks.filter(|walk| problem.generation(**walk) == 0) {
        origins.entry(case.classes::<2>(problem, walk)).or_insert(walk);
    }
    for (at, (&[link, start], &walk)) in origins.iter().enumerate() {
        budget.spend(at as u64)?;
        for (&[other, _], &earlier) in origins.iter().take(at).filter(|(o, _)| o[1] == start) {
            let is_written = case.write(link).or(case.write(other)).is_some();
            if !is_written && !case.of(Kind::Quantifier).is_empty() {
                let ([f, x], [g]) = (problem.terms(earlier), problem.terms(walk));
                problem.law_of(1, &walks::WALK_ALIKE, &[f, g, x], Matters::NowWith(walk));
            }
        }
    }
    Ok(())
}
