//! Puts each object of a scene into exactly one chain, which is drawn from left to right.

use super::scene::Scene;
use crate::eval::{Object, Value};
use crate::term::{Attr, IndexSet};

pub type Chain = Vec<Stop>;

pub struct Stop {
    pub object: Object,
    /// The link that the chain follows. At its last stop, that leads to `Void` or elsewhere.
    pub onward: Option<(Attr, Option<Object>)>,
    /// The other links that lead to a chain of their own.
    pub branches: Vec<(Attr, Chain)>,
    /// All other fields.
    pub notes: Vec<(Attr, Value)>,
}

/// The chains that are no branch of another. Each starts as far upstream as it can, and those that
/// start at a name come first.
pub fn plan(scene: &Scene) -> Vec<Chain> {
    let mut planner = Planner { scene, taken: IndexSet::default() };
    let named: Vec<Object> = scene.pointers.iter().filter_map(|(_, target)| *target).collect();
    let all: Vec<Object> = scene.nodes.keys().copied().collect();
    let mut chains = Vec::new();
    while let Some(head) = planner.head_among(&named).or_else(|| planner.head_among(&all)) {
        chains.push(planner.chain(head, None));
    }
    chains
}

struct Planner<'a> {
    scene: &'a Scene,
    taken: IndexSet<Object>,
}

impl Planner<'_> {
    fn is_free(&self, target: Option<Object>) -> bool {
        target.is_some_and(|o| self.scene.nodes.contains_key(&o) && !self.taken.contains(&o))
    }

    /// The first free candidate that leads back to each other one that leads to it.
    fn head_among(&self, candidates: &[Object]) -> Option<Object> {
        let free = candidates.iter().copied().filter(|object| self.is_free(Some(*object)));
        let free: Vec<_> = free.map(|object| (object, self.downstream(object))).collect();
        let is_head = |(object, below): &&(Object, IndexSet<Object>)| {
            free.iter().all(|(other, beyond)| !beyond.contains(object) || below.contains(other))
        };
        free.iter().find(is_head).map(|(object, _)| *object)
    }

    fn downstream(&self, start: Object) -> IndexSet<Object> {
        let mut found: IndexSet<Object> = [start].into_iter().collect();
        let mut done = 0;
        while let Some(&object) = found.get_index(done) {
            let targets = self.scene.links(object).map(|(_, target)| target);
            found.extend(targets.filter(|target| self.is_free(*target)).flatten());
            done += 1;
        }
        found
    }

    fn chain(&mut self, head: Object, mut came_by: Option<Attr>) -> Chain {
        let mut chain = Chain::new();
        let mut next = Some(head);
        while let Some(object) = next {
            self.taken.insert(object);
            // Best is a link to a new object, then the one followed so far, then any object.
            let merit = |&(attr, target): &(Attr, Option<Object>)| {
                (!self.is_free(target), Some(attr) != came_by, !attr.is_link(), target.is_none())
            };
            let onward = self.scene.links(object).min_by_key(merit);
            chain.push(Stop { object, onward, branches: Vec::new(), notes: Vec::new() });
            came_by = onward.map(|(attr, _)| attr);
            next = onward.and_then(|(_, target)| target).filter(|o| self.is_free(Some(*o)));
        }
        // Branches further right are drawn first, so that no two lines cross.
        for stop in chain.iter_mut().rev() {
            for (attr, value) in &self.scene.nodes[&stop.object] {
                match value.as_object() {
                    _ if stop.onward.is_some_and(|(followed, _)| followed == *attr) => {}
                    Some(target) if self.is_free(Some(target)) => {
                        stop.branches.push((*attr, self.chain(target, Some(*attr))));
                    }
                    _ => stop.notes.push((*attr, value.clone())),
                }
            }
        }
        chain
    }
}

/// The chains and all their branches, from top to bottom.
pub fn rows(chains: &[Chain]) -> Vec<&Chain> {
    let (mut rows, mut pending) = (Vec::new(), chains.iter().rev().collect::<Vec<_>>());
    while let Some(chain) = pending.pop() {
        rows.push(chain);
        pending.extend(chain.iter().flat_map(|stop| stop.branches.iter().rev()).map(|(_, c)| c));
    }
    rows
}
