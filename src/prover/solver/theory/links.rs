//! The heap that a case describes: for each link, which object follows which.

use rustc_hash::FxHashMap;

use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::order::{self, Literals, Point, VOID, Verdict};
use crate::prover::{Budget, Stop};
use crate::term::{IndexMap, IndexSet, Term};

/// All is in terms of classes. A map that a write defines has no entries of its own.
#[derive(Default)]
pub struct Links {
    /// For a map and an object, the value that some term reads there.
    pub read: IndexMap<(Node, Node), Node>,
    /// For a link and an object, the next object that has a name. Others may lie between.
    pub chosen: IndexMap<(Node, Node), Node>,
}

impl Links {
    /// `None` if the case is impossible, after adding the lemmas that say why.
    pub fn of(
        problem: &mut Problem,
        case: &Case,
        budget: &mut Budget,
    ) -> Result<Option<Links>, Stop> {
        let mut links = Links::default();
        for &read in case.of(Kind::Select) {
            let [map, object] = case.classes(problem, read);
            links.read.insert((map, object), case.class(read));
        }
        let mut atoms: IndexMap<Node, Vec<Node>> = IndexMap::default();
        for &atom in case.of(Kind::Between) {
            let [link] = case.classes(problem, atom);
            if case.write(link).is_none() {
                atoms.entry(link).or_default().push(atom);
            }
        }
        let changes = problem.changes;
        for (link, atoms) in atoms {
            links.decide(problem, case, link, &atoms, budget)?;
        }
        Ok((problem.changes == changes).then_some(links))
    }

    fn decide(
        &mut self,
        problem: &mut Problem,
        case: &Case,
        link: Node,
        atoms: &[Node],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (points, literals) = self.literals(problem, case, link, atoms);
        match order::decide(&literals, budget)? {
            Verdict::Heap(mut next) => {
                end_open_walks(&literals, &mut next);
                let named = |(point, next): (Point, Point)| ((link, points[point]), points[next]);
                self.chosen.extend(next.into_iter().enumerate().map(named));
            }
            Verdict::Conflict(inferences) => {
                for inference in inferences {
                    let objects = inference.points().iter().map(|&point| points[point]);
                    let terms = [link].into_iter().chain(objects).map(|node| problem.term(node));
                    problem.law(inference.law, &terms.collect::<Vec<_>>(), Matters::Never);
                }
            }
        }
        Ok(())
    }

    fn literals(
        &self,
        problem: &Problem,
        case: &Case,
        link: Node,
        atoms: &[Node],
    ) -> (IndexSet<Node>, Literals) {
        let mut points = IndexSet::from_iter(void_beside(problem, problem.operands(atoms[0])[1]));
        let mut literals = Literals::default();
        for &atom in atoms {
            let [_, objects @ ..] = case.classes::<4>(problem, atom);
            let triple = objects.map(|object| points.insert_full(object).0);
            if case.holds(atom) { &mut literals.holding } else { &mut literals.failing }
                .push(triple);
        }
        while let Some(&object) = points.get_index(literals.next.len()) {
            literals.next.push(self.read.get(&(link, object)).map(|s| points.insert_full(*s).0));
        }
        let point: FxHashMap<Node, Point> = points.iter().copied().zip(0..).collect();
        for atom in (0..case.node_count()).filter(|node| problem.kind(*node) == Kind::Between) {
            let [map, objects @ ..] = case.classes::<4>(problem, atom);
            if map == link
                && let [Some(&x), Some(&y), Some(&z)] = objects.map(|object| point.get(&object))
            {
                literals.preferred.insert([x, y, z], case.holds(atom));
            }
        }
        (points, literals)
    }

    /// The map that decides `map`'s value at `object`, and that value if a write gave it.
    pub fn source(
        &self,
        problem: &Problem,
        case: &Case,
        map: Node,
        object: Node,
    ) -> (Node, Option<Node>) {
        let mut map = case.class(map);
        while let Some(store) = case.write(map) {
            match case.classes(problem, store) {
                [_, written, value] if written == object => return (map, Some(value)),
                [base, ..] => map = base,
            }
        }
        (map, None)
    }

    /// Whether some term says what `map` holds at `object`.
    pub fn is_fixed(&self, problem: &Problem, case: &Case, map: Node, object: Node) -> bool {
        let (base, written) = self.source(problem, case, map, object);
        written.is_some() || self.read.contains_key(&(base, object))
    }

    /// `None` where nothing is said, which the model takes for `Void`.
    pub fn next(&self, problem: &Problem, case: &Case, link: Node, object: Node) -> Option<Node> {
        let (base, written) = self.source(problem, case, link, object);
        written.or_else(|| {
            self.read.get(&(base, object)).or(self.chosen.get(&(base, object))).copied()
        })
    }

    pub fn walk(&self, problem: &Problem, case: &Case, link: Node, start: Node) -> Vec<Node> {
        let (mut objects, mut at) = (Vec::new(), Some(case.class(start)));
        while let Some(object) =
            at.filter(|at| !case.is_void(problem, *at) && !objects.contains(at))
        {
            objects.push(object);
            at = self.next(problem, case, link, object);
        }
        objects
    }
}

fn void_beside(problem: &Problem, object: Node) -> Option<Node> {
    problem.sat.find(Term::default_of(problem.term(object).ty())?)
}

/// Lets each walk end in `Void` that need not loop, since a list is easier to read than a cycle.
fn end_open_walks(literals: &Literals, next: &mut [Point]) {
    let asked = |&&[_, y, z]: &&order::Triple| y == VOID || z == VOID;
    let mut keeps_looping = vec![false; next.len()];
    for &[start, ..] in literals.failing.iter().filter(asked) {
        keeps_looping[(0..next.len()).fold(start, |point, _| next[point])] = true;
    }
    for point in 0..next.len() {
        if next[point] == point && literals.next[point].is_none() && !keeps_looping[point] {
            next[point] = VOID;
        }
    }
}
