//! Closes each `reach` under the fields that a case names.

use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::Picture;
use crate::kernel::laws::theory::{reach, sequences};
use crate::prover::{Budget, Stop};
use crate::term::{IndexSet, ModelOp, Op, Term, Type};

/// Across how many writes a path is followed.
const LAST_GENERATION: u8 = 6;

pub fn close(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let sets = case.of(Kind::Reach);
    for &set in sets {
        let (term, matters) = (problem.term(set), Matters::NowWith(set));
        let inside = members(problem, case, set);
        budget.spend((inside.len() * case.nodes.len() / 4) as u64)?;
        let [heap] = case.classes(problem, set);
        for &other in case.equals(heap) {
            let moved = term.with_children(&[problem.term(other), problem.terms::<2>(set)[1]]);
            problem.law(&reach::REACH_KEPT, &[moved], matters);
        }
        for &q in &inside {
            problem.law(&reach::REACH_OBJECTS, &[term, problem.term(q)], matters);
            if problem.op(set) != Some(Op::Model(ModelOp::Reach)) {
                problem.law(&reach::REACH_WIDER, &[term, problem.term(q)], matters);
            }
            follow_fields(problem, case, picture, set, q);
        }
        for &inner in sets.iter().filter(|inner| **inner != set) {
            let ([other_heap, start], [_, q]) =
                (case.classes(problem, inner), problem.terms(inner));
            if other_heap != heap {
                continue;
            }
            if inside.contains(&start) {
                for r in members(problem, case, inner) {
                    problem.law(&reach::REACH_ONWARD, &[term, q, problem.term(r)], matters);
                }
            }
            for side in apart_from(problem, case, set).into_iter().map(|(_, side)| side) {
                let terms = [term, problem.term(inner), problem.term(side)];
                problem.law(&reach::REACH_APART, &terms, matters);
            }
        }
        for (atom, side) in apart_from(problem, case, set) {
            let others = match problem.term(side).ty() {
                Type::Objects => members(problem, case, side),
                _ => picture.contents.of_class(case.class(side)).iter().copied().collect(),
            };
            for &p in inside.iter().filter(|p| others.contains(*p)) {
                let [s, t] = problem.terms(atom);
                problem.law(&sequences::APART_EXCLUDES, &[s, t, problem.term(p)], matters);
            }
        }
    }
    Ok(())
}

/// The classes that are said to be in a set.
fn members(problem: &Problem, case: &Case, set: Node) -> IndexSet<Node> {
    let holding = case.of(Kind::Member).iter().filter(|atom| case.holds(**atom));
    let pairs = holding.map(|atom| case.classes(problem, *atom));
    pairs.filter(|[_, other]| *other == case.class(set)).map(|[member, _]| member).collect()
}

/// The true atoms `set ≢ side`, each with its `side`.
fn apart_from(problem: &Problem, case: &Case, set: Node) -> Vec<(Node, Node)> {
    let holding = case.of(Kind::Apart).iter().copied().filter(|atom| case.holds(*atom));
    let with_side = |atom: Node| match problem.parts(atom) {
        [own, side] if case.class(own) == case.class(set) => Some((atom, side)),
        _ => None,
    };
    holding.filter_map(with_side).collect()
}

/// Adds what `q` leads to in one step, by each field that some term reads or walks.
fn follow_fields(problem: &mut Problem, case: &Case, picture: &Picture, set: Node, q: Node) {
    let (term, [heap], matters) = (problem.term(set), problem.terms(set), Matters::NowWith(set));
    let attributes = case.of(Kind::Project).iter().filter_map(|node| match problem.op(*node) {
        Some(Op::Model(op @ ModelOp::Project(attr))) => {
            (problem.term(q).ty() == Type::Ref(attr.class())).then_some(op)
        }
        _ => None,
    });
    for op in attributes.collect::<IndexSet<_>>() {
        let field = Term::model(op, &[heap]);
        let node = problem.node(field, 0);
        let Some(map) = case.class_if_any(node) else {
            // This heap's map is yet to be related to the others.
            problem.decide_equal(node, node, matters);
            continue;
        };
        let terms = [term, field, problem.term(q)];
        if picture.links.is_fixed(problem, case, map, q) {
            problem.law(&reach::REACH_FIELD, &terms, matters);
        } else if let Some(next) = picture.links.next(problem, case, map, q) {
            problem.law(&reach::REACH_WALK, &[&terms[..], &[problem.term(next)]].concat(), matters);
        }
    }
}

/// Carries each `∈ reach` across the write that made its heap.
pub fn across_writes(
    problem: &mut Problem,
    case: &Case,
    _: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    for (atom, q, set) in questions(problem, case) {
        let (term, [_, start]) = (problem.term(set), problem.terms(set));
        budget.spend(case.of(Kind::Reach).len() as u64)?;
        let [heap, origin] = case.classes(problem, set);
        let same_start = |other: &&Node| case.classes::<2>(problem, **other)[1] == origin;
        let later = case
            .of(Kind::Reach)
            .iter()
            .filter(same_start)
            .flat_map(|other| case.equals(problem.operands(*other)[0]));
        let follows = |write: &&Node| {
            !problem.operands(**write).is_empty() && case.classes(problem, **write) == [heap]
        };
        for write in Vec::from_iter(case.equals(heap).iter().chain(later.filter(follows))) {
            let moved = term.with_children(&[problem.term(*write), start]);
            if problem.generation(atom) < LAST_GENERATION {
                let generation = problem.generation(atom) + 1;
                problem.law_of(
                    generation,
                    &reach::REACH_WRITTEN,
                    &[moved, q],
                    Matters::NowWith(atom),
                );
            }
        }
    }
    Ok(())
}

/// Says by which field a path starts. Where fields are left out, that is all there is to say.
pub fn first_steps(
    problem: &mut Problem,
    case: &Case,
    _: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for (atom, q, set) in questions(problem, case) {
        let is_plain = problem.op(set) == Some(Op::Model(ModelOp::Reach));
        if !is_plain || case.holds(atom) && problem.generation(set) < 2 {
            let (generation, terms) =
                (problem.generation(set) + u8::from(is_plain), [problem.term(set), q]);
            problem.law_of(generation, &reach::REACH_FIRST, &terms, Matters::NowWith(atom));
        }
    }
    Ok(())
}

/// Each atom `q ∈ set`, with its `q` and a `reach` that is equal to its set.
fn questions(problem: &Problem, case: &Case) -> Vec<(Node, Term, Node)> {
    let with_set = |&atom: &Node| {
        let [q, side] = problem.parts(atom);
        let equal =
            case.of(Kind::Reach).iter().filter(move |set| case.class(**set) == case.class(side));
        equal.map(move |&set| (atom, problem.term(q), set))
    };
    case.of(Kind::Member).iter().flat_map(with_set).collect()
}
