//! Holds `=` and `≢` between sequences against their elements.

use rustc_hash::FxHashSet;

use super::super::Model;
use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::unfold::{observe, observed, stores};
use super::{LAW_COST, Picture, words};
use crate::kernel::laws::theory::{sequences, walks};
use crate::prover::{Budget, Stop};
use crate::term::{Op, Term, Type};

fn is_sequence(ty: Type) -> bool {
    matches!(ty, Type::Sequence(_))
}

/// Writes as sums the walks whose whole value matters, so that algebra can compare and count them.
pub fn open_walks(problem: &mut Problem, case: &Case) {
    let unequal = case.equations(problem, is_sequence).filter(|atom| !case.holds(*atom));
    let asking =
        unequal.chain([Kind::Count, Kind::Apply].iter().flat_map(|k| case.of(*k)).copied());
    let mut pending: Vec<Node> = asking.flat_map(|node| problem.operands(node).to_vec()).collect();
    if pending.is_empty() {
        return;
    }
    // What is known of equal sequences may be what settles it.
    pending.extend(case.equations(problem, is_sequence).map(|atom| problem.operands(atom)[0]));
    let mut seen = FxHashSet::default();
    while let Some(node) = pending.pop() {
        if !is_sequence(problem.term(node).ty()) || !seen.insert(case.class(node)) {
            continue;
        }
        for &member in case.equals(node) {
            match problem.op(member) {
                Some(Op::Concat | Op::Reverse) => pending.extend(problem.operands(member)),
                _ if problem.kind(member) == Kind::Walk => open_walk(problem, case, member),
                _ => {}
            }
        }
    }
}

fn open_walk(problem: &mut Problem, case: &Case, walk: Node) {
    let ([link, start], [f, x]) = (case.classes(problem, walk), problem.terms(walk));
    let matters = Matters::NowWith(walk);
    if case.is_void(problem, start) {
        return problem.law(&walks::WALK_VOID, &[f, x], matters);
    }
    let writes = stores(problem, case, link);
    for &store in &writes {
        let [base, u, v] = problem.terms(store);
        if case.classes::<2>(problem, store)[1] == start {
            problem.law(&walks::WALK_WRITTEN, &[base, u, v], matters);
            continue;
        }
        problem.law(&walks::WALK_KEPT, &[base, u, v, x], matters);
        let is_met = |&atom: &Node| {
            let [old, written] = case.classes(problem, store);
            case.holds(atom) && case.classes(problem, atom) == [old, start, written, written]
        };
        if case.of(Kind::Between).iter().any(is_met) {
            problem.law(&walks::WALK_SPLIT, &[base, x, u], matters);
            problem.law(&walks::WALK_SPLIT, &[problem.term(store), x, u], matters);
            problem.law(&walks::WALK_KEPT_UP_TO, &[base, u, v, x], matters);
        }
    }
    let steps = |read: &&Node| case.classes(problem, **read) == [link, start];
    if let Some(&read) = case.of(Kind::Select).iter().find(steps).filter(|_| writes.is_empty()) {
        problem.law(&walks::WALK_STEP, &problem.terms::<2>(read), matters);
    }
}

/// Rules out each object that stands on both sides of a true `≢`, or twice in a `distinct` sum.
pub fn apart(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    let shared = |s: Node, t: Node| {
        let [s, t] = [s, t].map(|side| picture.contents.of_class(case.class(side)));
        s.iter().copied().filter(|p| t.contains(p))
    };
    for &atom in case.of(Kind::Apart).iter().filter(|atom| case.holds(**atom)) {
        let ([left, right], [s, t]) = (problem.parts(atom), problem.terms(atom));
        for p in shared(left, right).take(MOST_WITNESSES) {
            let terms = [s, t, problem.term(p)];
            problem.law(&sequences::APART_EXCLUDES, &terms, Matters::NowWith(atom));
        }
    }
    for &atom in case.of(Kind::Distinct).iter().filter(|atom| case.holds(**atom)) {
        let [sum] = problem.parts(atom);
        let parts: Vec<Node> = problem.operands(sum).to_vec();
        let repeated = match (problem.op(sum), parts.as_slice()) {
            (Some(Op::Concat), &[s, t]) => shared(s, t).next(),
            (Some(Op::List), _) => {
                repetition(&Vec::from_iter(parts.iter().map(|part| case.class(*part))))
            }
            _ => None,
        };
        if let Some(p) = repeated {
            let terms = [problem.term(sum), problem.term(p)];
            problem.law(&sequences::DISTINCT_PARTS, &terms, Matters::NowWith(atom));
        }
    }
    Ok(())
}

/// Holds what is said of a sequence against the form from which its class has its elements.
pub fn observations(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for &atom in [Kind::Member, Kind::Before, Kind::Distinct].iter().flat_map(|kind| case.of(*kind))
    {
        let class = case.class(observed(problem, atom));
        let Some(source) = picture.contents.source(class) else { continue };
        let elements = picture.contents.of_class(class);
        let holds = match problem.kind(atom) {
            Kind::Member => elements.contains(&case.classes::<1>(problem, atom)[0]),
            Kind::Before => {
                let [_, p, q] = case.classes(problem, atom);
                elements.iter().skip_while(|e| **e != p).any(|e| *e == q)
            }
            _ => repetition(elements).is_none(),
        };
        if holds != case.holds(atom) {
            observe(problem, atom, source, Matters::NowWith(atom));
        }
    }
    Ok(())
}

/// How many elements that break one atom get an instance in one round.
const MOST_WITNESSES: usize = 16;

fn repetition(elements: &[Node]) -> Option<Node> {
    let mut seen = FxHashSet::default();
    elements.iter().copied().find(|element| !seen.insert(*element))
}

/// A built sequence, its elements and those of its class, and the terms that must agree.
type Disagreement<'a> = (Node, [&'a [Node]; 2], Vec<Term>);

/// The built sequences whose elements are not those of their class.
fn disagreements<'a>(
    problem: &Problem,
    case: &Case,
    picture: &'a Picture,
) -> Vec<Disagreement<'a>> {
    let disagrees = |(node, own): &'a (Node, std::rc::Rc<[Node]>)| {
        let class = case.class(*node);
        let lists = [own, picture.contents.of_class(class)];
        let sides = || [*node].into_iter().chain(picture.contents.source(class));
        (lists[0] != lists[1]).then(|| (*node, lists, sides().map(|s| problem.term(s)).collect()))
    };
    picture.contents.built.iter().filter_map(disagrees).collect()
}

pub fn equal_members(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    for (node, [s, t], sides) in disagreements(problem, case, picture) {
        budget.spend((s.len() * t.len() / 16) as u64)?;
        let missing = s.iter().chain(t).filter(|p| s.contains(p) != t.contains(p));
        for &p in missing.take(MOST_WITNESSES) {
            for &side in &sides {
                problem.law(
                    &sequences::MEMBER_OF,
                    &[problem.term(p), side],
                    Matters::NowWith(node),
                );
            }
        }
    }
    Ok(())
}

pub fn equal_order(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for (node, [s, t], sides) in disagreements(problem, case, picture) {
        let matters = Matters::NowWith(node);
        let repeats = repetition(s).or(repetition(t)).is_some();
        // Up to the first difference the two agree, so the elements there come in both orders.
        let swapped = s.iter().zip(t).find(|(p, q)| p != q);
        for &side in &sides {
            if let Some((&p, &q)) = swapped {
                let (p, q) = (problem.term(p), problem.term(q));
                problem.law(&sequences::BEFORE_IN, &[side, p, q], matters);
                problem.law(&sequences::BEFORE_IN, &[side, q, p], matters);
            }
            if repeats {
                problem.law(&sequences::DISTINCT_IN, &[side], matters);
            }
        }
    }
    Ok(())
}

/// The false equations between sequences that have the same elements.
fn indistinct(problem: &Problem, case: &Case, picture: &Picture) -> Vec<Node> {
    let alike = |atom: &Node| {
        let [s, t] = case.classes(problem, *atom).map(|side| picture.contents.of_class(side));
        !case.holds(*atom) && s == t
    };
    case.equations(problem, is_sequence).filter(alike).collect()
}

/// Asks for a difference between sequences that are said to differ and do not.
pub fn unequal(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for atom in indistinct(problem, case, picture) {
        let (sides, matters) = (problem.terms::<2>(atom), Matters::With(atom));
        match sides.map(|side| sequences::pieces(side).is_some_and(|pieces| pieces.is_empty())) {
            [true, _] => problem.law(&sequences::NOT_EMPTY, &[sides[1]], matters),
            [_, true] => problem.law(&sequences::NOT_EMPTY, &[sides[0]], matters),
            _ if problem.generation(atom) == 0 => {
                problem.law(&sequences::SAME_ORDER, &sides, matters)
            }
            _ => {}
        }
    }
    Ok(())
}

/// Each alignment leaves fewer pieces, but a sequence variable can be defined again and again.
const MOST_ALIGNMENTS: u8 = 24;

/// Order says too little about a sum with repetitions, so its pieces are compared one by one.
pub fn align(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let equal = disagreements(problem, case, picture).into_iter();
    let equal = equal.filter_map(|(node, _, sides)| Some((node, sides.try_into().ok()?, true)));
    let unequal = indistinct(problem, case, picture).into_iter();
    let unequal = unequal.map(|atom| (atom, problem.terms(atom), false));
    for (owner, sides, are_equal) in Vec::from_iter(equal.chain(unequal)) {
        budget.spend(LAW_COST)?;
        if problem.generation(owner) < MOST_ALIGNMENTS {
            words::align(problem, sides, are_equal, owner);
        }
    }
    Ok(())
}

/// Aligns the equations that only the elements without a name break.
pub fn align_broken(problem: &mut Problem, case: &Case, model: &Model) {
    for atom in Vec::from_iter(case.equations(problem, is_sequence)) {
        if problem.generation(atom) < 3
            && model.truth(problem.term(atom)) == Some(!case.holds(atom))
        {
            words::align(problem, problem.terms(atom), case.holds(atom), atom);
        }
    }
}

/// A sequence that is a part of itself, as in `s = <x> + s`, has no order to compare.
pub fn equal_lengths(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    for (node, _, sides) in disagreements(problem, case, picture) {
        for side in sides {
            problem.law_of(1, &sequences::COUNT_OF, &[side], Matters::NowWith(node));
        }
    }
    Ok(())
}
