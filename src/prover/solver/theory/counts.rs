//! Holds the lengths that arithmetic chose against the elements of the sequences.

use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::Picture;
use crate::eval::Integer;
use crate::kernel::laws::theory::{sequences, walks};
use crate::prover::{Budget, Stop};
use crate::term::{IndexSet, ModelOp, Op, Term};

/// A sequence whose length matters.
pub struct Counted<'a> {
    pub count: Node,
    pub sequence: Node,
    pub length: Integer,
    pub elements: &'a [Node],
}

/// One for each class, and a walk where the class has one.
pub fn counted<'a>(problem: &Problem, case: &Case, picture: &'a Picture) -> Vec<Counted<'a>> {
    let mut seen = IndexSet::default();
    let describe = |&count: &Node| {
        let [class] = case.classes(problem, count);
        seen.insert(class).then_some(())?;
        let walk = case.equals(class).iter().find(|node| problem.kind(**node) == Kind::Walk);
        let length = picture.integers.value(problem.term(count))?;
        let (sequence, elements) = (*walk.unwrap_or(&class), picture.contents.of_class(class));
        Some(Counted { count, sequence, length, elements })
    };
    case.of(Kind::Count).iter().filter_map(describe).collect()
}

/// Whether `part` has nothing that `whole` lacks, and yet is too long. Gives an element that
/// only `whole` has, if there is one.
fn too_long(part: &Counted, whole: &Counted) -> Option<Option<Node>> {
    let further = || whole.elements.iter().copied().find(|p| !part.elements.contains(p));
    let within = || part.elements.iter().all(|p| whole.elements.contains(p));
    (part.length >= whole.length && within())
        .then(further)
        .filter(|further| further.is_some() || part.length > whole.length)
}

/// Compares walks along one link, which needs no witness.
pub fn along_walks(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut all = counted(problem, case, picture);
    all.retain(|counted| problem.kind(counted.sequence) == Kind::Walk);
    for part in &all {
        budget.spend(all.len() as u64)?;
        for whole in all.iter().filter(|whole| too_long(part, whole).is_some()) {
            let [[link], [other]] = [part, whole].map(|walk| case.classes(problem, walk.sequence));
            if link == other && !part.elements.is_empty() {
                let ([f, x], [_, y]) =
                    (problem.terms(whole.sequence), problem.terms(part.sequence));
                problem.law(&walks::WALK_SHORTER, &[f, x, y], Matters::NowWith(part.count));
            }
        }
    }
    Ok(())
}

pub fn subsets(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut all = counted(problem, case, picture);
    // The other counts are sums of these, or lengths of lists that this stage made.
    all.retain(|counted| match problem.op(counted.sequence) {
        Some(Op::Model(ModelOp::UpTo) | Op::Range) => false,
        // One in the body of a quantifier comes with an instance.
        Some(Op::Model(ModelOp::Walk)) => problem.generation(counted.count) <= 1,
        _ => problem.generation(counted.count) == 0,
    });
    let changes = problem.changes;
    for whole in &all {
        budget.spend(all.len() as u64)?;
        against_its_elements(problem, case, picture, whole);
    }
    for part in &all {
        if problem.kind(part.sequence) != Kind::Walk || part.elements.is_empty() {
            continue;
        }
        // Each instance brings a new object, which makes every later case larger.
        for whole in &all {
            let Some(further) = too_long(part, whole).filter(|_| problem.changes == changes) else {
                continue;
            };
            let (s, t) = (problem.term(part.sequence), problem.term(whole.sequence));
            let matters = Matters::NowWith(part.count);
            match further.map(|p| problem.term(p)) {
                Some(p) if part.length == whole.length => {
                    problem.law_of(1, &sequences::COUNT_PROPER_SUBSET, &[s, t, p], matters);
                }
                _ => problem.law_of(1, &sequences::COUNT_SUBSET, &[s, t], matters),
            }
        }
    }
    Ok(())
}

/// A walk is no longer than another, together with the objects that only it has.
pub fn supersets(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    _: &mut Budget,
) -> Result<(), Stop> {
    let mut all = counted(problem, case, picture);
    all.retain(|walk| {
        problem.kind(walk.sequence) == Kind::Walk && problem.generation(walk.count) == 0
    });
    for (long, short) in all.iter().flat_map(|long| all.iter().map(move |short| (long, short))) {
        let own = Vec::from_iter(long.elements.iter().filter(|p| !short.elements.contains(p)));
        if long.length > short.length.plus(&Integer::from(own.len() as i64))
            && (1..long.elements.len()).contains(&own.len())
            && own.iter().all(|p| problem.generation(**p) == 0)
        {
            let own = Term::op(Op::List, &Vec::from_iter(own.iter().map(|p| problem.term(**p))));
            let terms = [problem.term(long.sequence), problem.term(short.sequence).concat(own)];
            problem.law_of(1, &sequences::COUNT_SUBSET, &terms, Matters::NowWith(long.count));
        }
    }
    Ok(())
}

/// A sequence is as long as the list of its elements at least, and no longer if it has no others.
fn against_its_elements(problem: &mut Problem, case: &Case, picture: &Picture, whole: &Counted) {
    let elements = IndexSet::from_iter(whole.elements.iter().copied());
    let is_given = |node: &&Node| problem.generation(**node) == 0;
    let (s, matters) = (problem.term(whole.sequence), Matters::NowWith(whole.count));
    let list = |nodes: Vec<&Node>| {
        Term::op(Op::List, &nodes.into_iter().map(|node| problem.term(*node)).collect::<Vec<_>>())
    };
    let size = |count: usize| Integer::from(count as i64);
    let mut given: Vec<&Node> = elements.iter().filter(is_given).collect();
    given.sort_unstable();
    if whole.length < size(given.len()) {
        given.truncate(whole.length.to_i64().unwrap_or(0).max(0) as usize + 1);
        problem.law_of(1, &sequences::COUNT_SUBSET, &[list(given), s], matters);
    } else if whole.length > size(elements.len())
        && given.len() == elements.len()
        && problem.kind(whole.sequence) == Kind::Walk
    {
        let [link] = problem.parts(whole.sequence);
        if elements.iter().all(|object| picture.links.is_fixed(problem, case, link, *object)) {
            problem.law_of(1, &sequences::COUNT_SUBSET, &[s, list(given)], matters);
        }
    }
}
