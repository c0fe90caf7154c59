//! The laws that only say what a term means: by its form, or by the form of an equal operand.

use super::super::case::{Case, domain};
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::{LAW_COST, is_built};
use crate::kernel::laws::theory::{links, maps, quantifiers, reach, sequences, walks};
use crate::prover::{Budget, Stop};
use crate::term::{Expr, ModelOp, Op, Quantifier, Term, Type};

/// The order after `k` writes unfolds to very many atoms, so only this many a round are unfolded
/// before they are seen to matter.
const EAGER_ORDERS: usize = 24;

/// `a^n` is spelt out for numerals up to this one.
const MOST_STEPS: u32 = 256;

/// Unfolds each node that is new, and the nodes that this makes.
pub fn new_nodes(problem: &mut Problem, budget: &mut Budget) -> Result<(), Stop> {
    let mut orders = 0;
    while problem.unfolded < problem.node_count() {
        let (node, changes) = (problem.unfolded, problem.changes);
        problem.unfolded += 1;
        match problem.kind(node) {
            Kind::Between => {
                let [link] = problem.parts(node);
                if problem.kind(link) == Kind::Store && orders < EAGER_ORDERS {
                    orders += 1;
                    order_written(problem, node, link);
                }
            }
            _ => by_form(problem, node),
        }
        budget.spend(3 + LAW_COST * (problem.changes - changes))?;
    }
    Ok(())
}

fn by_form(problem: &mut Problem, node: Node) {
    let (term, with) = (problem.term(node), Matters::With(node));
    match problem.kind(node) {
        Kind::If => {
            let terms = problem.terms::<3>(node);
            problem.law(&maps::IF_TRUE, &terms, with);
            problem.law(&maps::IF_FALSE, &terms, with);
        }
        Kind::Select => {
            let ([map], [_, p]) = (problem.parts(node), problem.terms(node));
            match problem.kind(map) {
                Kind::Store => read_written(problem, map, p, with),
                Kind::If => {
                    let [c, m, n] = problem.terms(map);
                    problem.law(&maps::READ_IF, &[c, m, n, p], with);
                }
                _ => problem.law(&maps::READ_VOID, &problem.terms::<2>(node), with),
            }
        }
        Kind::Store => problem.law(&maps::WRITE_VOID, &problem.terms::<3>(node), with),
        Kind::Member | Kind::Before | Kind::Distinct | Kind::Count => {
            let sequence = observed(problem, node);
            if is_built(problem.term(sequence)) {
                observe(problem, node, sequence, with);
            }
            if let (Kind::Member, Some(Op::Model(ModelOp::Keys))) =
                (problem.kind(node), problem.op(sequence))
            {
                let ([map], [p]) = (problem.terms(sequence), problem.terms(node));
                problem.law(&maps::KEYS, &[map, p], with);
            }
            if problem.kind(node) == Kind::Count {
                count_bounds(problem, node, sequence);
            }
        }
        Kind::Apart => match problem.terms(node) {
            [s, t] if s.ty().class().is_some() => {
                problem.law(&sequences::APART_OR_SHARED, &[s, t], with);
            }
            [s, t] if t.ty().class().is_some() || s.ty() == Type::Objects => {
                problem.law(&sequences::APART_SYMMETRIC, &[s, t], with);
            }
            _ => {}
        },
        Kind::Follow => follow(problem, node),
        Kind::Quantifier => {
            if let Some(domain) = domain(term) {
                problem.node(domain, problem.generation(node));
            }
        }
        Kind::Project => problem.law(&maps::PROJECT, &[term], with),
        Kind::Reach => {
            problem.law(&reach::REACH_START, &[term], with);
            problem.law(&reach::REACH_KEPT, &[term], with);
        }
        _ if problem.op(node) == Some(Op::Model(ModelOp::FirstUnused)) => {
            problem.law(&maps::UNUSED, &problem.terms::<1>(node), with);
        }
        _ => {}
    }
}

fn read_written(problem: &mut Problem, store: Node, p: Term, matters: Matters) {
    let [m, u, v] = problem.terms(store);
    problem.law(&maps::READ_WRITTEN, &[m, u, v, p], matters);
    if p == u {
        problem.law(&maps::READ_VOID, &[problem.term(store), p], matters);
    } else {
        problem.law(&maps::READ_OTHER, &[m, u, v, p], matters);
    }
}

fn order_written(problem: &mut Problem, atom: Node, store: Node) {
    let ([f, u, v], [link, x, y, z]) = (problem.terms(store), problem.terms(atom));
    let own = link == problem.term(store);
    let matters = if own { Matters::With(atom) } else { Matters::NowWith(atom) };
    if y == z {
        problem.law(&links::MEETS_WRITTEN, &[f, u, v, x, z], matters);
    } else {
        problem.law(&links::ORDER_WRITTEN, &[f, u, v, x, y, z], matters);
    }
}

/// The sequence of which `∈`, `before`, `distinct` or `count` speaks.
pub fn observed(problem: &Problem, observer: Node) -> Node {
    problem.operands(observer)[usize::from(problem.kind(observer) == Kind::Member)]
}

/// Unfolds what `observer` would say of the `built` sequence.
pub fn observe(problem: &mut Problem, observer: Node, built: Node, matters: Matters) {
    let s = problem.term(built);
    match problem.kind(observer) {
        Kind::Member => {
            let [p] = problem.terms(observer);
            problem.law(&sequences::MEMBER_OF, &[p, s], matters);
        }
        Kind::Before => {
            let [_, p, q] = problem.terms(observer);
            problem.law(&sequences::BEFORE_IN, &[s, p, q], matters);
        }
        Kind::Distinct => problem.law(&sequences::DISTINCT_IN, &[s], matters),
        _ => problem.law(&sequences::COUNT_OF, &[s], matters),
    }
}

fn count_bounds(problem: &mut Problem, count: Node, sequence: Node) {
    let s = problem.term(sequence);
    if !is_built(s) || problem.kind(sequence) == Kind::Walk {
        problem.law(&sequences::COUNT_NATURAL, &[s], Matters::With(count));
    }
    if !is_built(s) && problem.op(sequence) != Some(Op::Model(ModelOp::UpTo)) {
        problem.law(&sequences::COUNT_ZERO, &[s], Matters::With(count));
    }
}

fn follow(problem: &mut Problem, node: Node) {
    let (terms, with) = (problem.terms::<3>(node), Matters::With(node));
    match terms[2].expr() {
        Expr::Int(steps) if *steps <= 0.into() => problem.law(&walks::FOLLOW_NONE, &terms, with),
        Expr::Int(steps) if *steps <= MOST_STEPS.into() => {
            problem.law(&walks::FOLLOW_LAST, &terms, with);
        }
        _ => {
            problem.law(&walks::FOLLOW_NONE, &terms, with);
            problem.law(&walks::FOLLOW_MEETS, &terms, with);
            if problem.generation(node) == 0 {
                problem.law_of(1, &walks::FOLLOW_LAST, &terms, with);
            }
        }
    }
}

/// Unfolds what matters in this case through the equalities of this case, and names witnesses.
pub fn through_equalities(problem: &mut Problem, case: &Case) {
    reads(problem, case);
    for &atom in case.of(Kind::Between) {
        for store in stores(problem, case, problem.operands(atom)[0]) {
            order_written(problem, atom, store);
        }
    }
    for kind in [Kind::Member, Kind::Before, Kind::Distinct, Kind::Count] {
        case.of(kind).iter().for_each(|&observer| observe_equal(problem, case, observer));
    }
    for &node in case.of(Kind::Project) {
        for &heap in case.equals(problem.operands(node)[0]) {
            let read = problem.term(node).with_children(&[problem.term(heap)]);
            problem.law(&maps::PROJECT, &[read], Matters::NowWith(node));
        }
    }
    for &atom in case.of(Kind::Apart).iter().filter(|atom| !case.holds(**atom)) {
        let sides = problem.terms::<2>(atom);
        let law = match sides.map(Term::ty) {
            [Type::Sequence(_), Type::Sequence(_) | Type::Objects] => &sequences::APART_OR_SHARED,
            [Type::Objects, Type::Objects] if problem.parts::<2>(atom).is_sorted() => {
                &reach::REACH_SHARED
            }
            _ => continue,
        };
        problem.law(law, &sides, Matters::With(atom));
    }
    for &atom in case.of(Kind::Quantifier) {
        if !speaks_of_all(problem, case, atom) {
            problem.law(&quantifiers::WITNESS, &[problem.term(atom)], Matters::With(atom));
        }
    }
}

/// Whether a quantifier is a true `∀` or a false `∃`.
pub fn speaks_of_all(problem: &Problem, case: &Case, atom: Node) -> bool {
    case.holds(atom) == matches!(problem.term(atom).expr(), Expr::Quantified(Quantifier::All, ..))
}

/// The writes to an object that give a map equal to this one.
pub fn stores(problem: &Problem, case: &Case, map: Node) -> Vec<Node> {
    let writes = |&node: &Node| {
        problem.kind(node) == Kind::Store && !case.is_void(problem, problem.operands(node)[1])
    };
    case.equals(map).iter().copied().filter(writes).collect()
}

fn reads(problem: &mut Problem, case: &Case) {
    // Most maps are equal to no store but their own, and a long chain of them must cost little.
    let stated = case.equations(problem, |ty| matches!(ty, Type::Map(..))).next().is_some();
    let is_equated = |store: &Node| {
        case.write(*store) != Some(*store) && !case.is_void(problem, problem.operands(*store)[1])
    };
    if !stated && !case.of(Kind::Store).iter().any(is_equated) {
        return;
    }
    for &read in case.of(Kind::Select) {
        let ([map], [_, p]) = (problem.parts(read), problem.terms(read));
        if problem.kind(map) == Kind::If {
            continue;
        }
        for store in stores(problem, case, map).into_iter().filter(|store| *store != map) {
            read_written(problem, store, p, Matters::NowWith(read));
        }
    }
    // A store that does not define its class is an equation: it must also agree with its base.
    for &store in case.of(Kind::Store) {
        if case.write(store) == Some(store) || case.is_void(problem, problem.operands(store)[1]) {
            continue;
        }
        let ([base], [_, u]) = (case.classes(problem, store), problem.terms(store));
        let defining = case.write(store).map(|other| problem.terms::<2>(other)[1]);
        let below = |read: &&Node| case.classes(problem, **read) == [base];
        let objects = case.of(Kind::Select).iter().filter(below).map(|r| problem.terms::<2>(*r)[1]);
        for p in objects.chain([u]).chain(defining).collect::<Vec<_>>() {
            read_written(problem, store, p, Matters::NowWith(store));
        }
    }
}

fn observe_equal(problem: &mut Problem, case: &Case, observer: Node) {
    let (sequence, matters) = (observed(problem, observer), Matters::NowWith(observer));
    let equal = case.equals(sequence).iter().copied();
    let built: Vec<Node> = equal.filter(|node| is_built(problem.term(*node))).collect();
    match (problem.kind(observer), built.first()) {
        (Kind::Count, _) => {
            for other in built.into_iter().filter(|other| *other != sequence) {
                observe(problem, observer, other, matters);
            }
        }
        _ if is_built(problem.term(sequence)) => {}
        (_, Some(&other)) => observe(problem, observer, other, matters),
        (Kind::Before, None) => {
            let terms = problem.terms::<3>(observer);
            problem.law(&sequences::BEFORE_MEMBERS, &terms, matters);
            problem.law(&sequences::BEFORE_ONE_WAY, &terms, matters);
        }
        _ => {}
    }
}
