//! A relation as a short list of pairs of paths, for people to read.

use std::collections::BTreeMap;

use super::graph::{Graph, Node, Place, Root, Slot};
use super::pattern::{Pattern, Tail};
use super::words::Word;
use crate::term::{IndexMap, IndexSet};

/// From more paths along edges, or more pairs, than these no short list comes.
const MOST_PATHS: usize = 200;
const MOST_PAIRS: usize = 500;

/// A longer list is summarised.
const READABLE: usize = 12;

/// Two paths may be aliased only if they are a pair here, with the same steps added to both.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    pub listed: Vec<[Pattern; 2]>,
    /// Whether some fields are sure to form a cycle, round which the paths listed go only once.
    pub goes_round: bool,
}

impl Pairs {
    pub(super) fn of(graph: &Graph) -> Pairs {
        Pairs::detailed(graph)
            .unwrap_or_else(|| Pairs { listed: by_roots(graph), goes_round: false })
    }

    fn detailed(graph: &Graph) -> Option<Pairs> {
        let (paths, goes_round) = paths(graph)?;
        let patterns = |place: Place| -> Vec<Pattern> {
            let attr = |field| graph.fields.attr(field);
            let extended = |path: &Pattern| match place.word {
                Word::Empty => path.clone(),
                Word::One(a) => path.then(&[attr(a)], Tail::None),
                Word::Run(a) => path.then(&[attr(a); 2], Tail::Repeat(attr(a))),
                Word::Mixed(a) => path.then(&[attr(a)], Tail::Any),
            };
            paths.get(&place.node).into_iter().flatten().map(extended).collect()
        };
        let same = paths.keys().map(|node| (node.itself(), node.itself()));
        let mut all = IndexSet::default();
        for (p, q) in same.chain(paths.keys().flat_map(|node| graph.pairs_of(*node))) {
            if all.len() > MOST_PAIRS {
                return None;
            }
            let (left, right) = (patterns(p), patterns(q));
            for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                if a != b || a.tail != Tail::None {
                    all.extend([[a.clone(), b.clone()], [b.clone(), a.clone()]]);
                }
            }
        }
        let listed = essential(merged(all));
        let listed = if listed.len() > READABLE { coarse(listed) } else { listed };
        Some(Pairs { listed, goes_round })
    }

    /// `[x, y]` for each pair. Variables from which anything may be aliased share one entry.
    pub fn texts(&self) -> Vec<String> {
        let has = |a: &Pattern, b: &Pattern| {
            self.listed.iter().any(|[p, q]| (p, q) == (a, b) || (p, q) == (b, a))
        };
        let mut free: Vec<&Pattern> = Vec::new();
        for [a, b] in &self.listed {
            if a == b && a.tail == Tail::Any && free.iter().all(|other| has(a, other)) {
                free.push(a);
            }
        }
        let roots: Vec<String> = free.iter().map(|pattern| pattern.path()).collect();
        let together = (!free.is_empty()).then(|| format!("[all paths from {}]", roots.join(", ")));
        let others = self.listed.iter().filter(|pair| !pair.iter().all(|p| free.contains(&p)));
        together.into_iter().chain(others.map(|[a, b]| format!("[{a}, {b}]"))).collect()
    }
}

/// Puts one summary in place of the many pairs between two variables. It allows more than they do.
fn coarse(listed: Vec<[Pattern; 2]>) -> Vec<[Pattern; 2]> {
    let mut between: IndexMap<[Pattern; 2], IndexSet<[Pattern; 2]>> = IndexMap::default();
    for [a, b] in listed {
        between.entry([a.root(), b.root()]).or_default().insert([a.clone(), b.clone()]);
        between.entry([b.root(), a.root()]).or_default().insert([b, a]);
    }
    let is_whole_list = |p: &Pattern| p.tail != Tail::None && p.steps == p.root().steps;
    let kept = |(roots, pairs): (_, IndexSet<[Pattern; 2]>)| {
        let is_broad = pairs.len() > 2 || pairs.iter().any(|pair| pair.iter().all(is_whole_list));
        if is_broad { IndexSet::from_iter([roots]) } else { pairs }
    };
    essential(between.into_iter().flat_map(kept).collect())
}

/// Only which variables may lead to a common object.
fn by_roots(graph: &Graph) -> Vec<[Pattern; 2]> {
    let mut roots = Vec::new();
    for (path, node) in starts(graph) {
        let is_alone = graph.places(node).len() == 1
            && graph.partners(node.itself()).next().is_none()
            && graph.nodes().all(|other| graph.edges(other).all(|(_, next)| next != node))
            && graph.roots.values().filter(|held| **held == node).count() == 1;
        if path.start.is_none() && is_alone {
            let attribute =
                |(field, next)| (path.then(&[graph.fields.attr(field)], Tail::Any), next);
            roots.extend(graph.edges(node).map(attribute));
        } else {
            roots.push((path.root(), node));
        }
    }
    let reached: Vec<_> = roots.iter().map(|(_, node)| graph.reach(*node, &[])).collect();
    let mut all = IndexSet::default();
    for ((a, node), left) in roots.iter().zip(&reached) {
        let nodes = graph.descendants([*node]);
        let edges = nodes.iter().flat_map(|n| graph.edges(*n)).filter(|(_, n)| *n != Node::VOID);
        let is_tree = edges.count() < nodes.len().max(1)
            && left.iter().all(|p| graph.partners(*p).all(|q| !left.contains(&q)));
        for ((b, _), right) in roots.iter().zip(&reached) {
            let may_meet = if a == b { !is_tree } else { graph.may_overlap(left, right) };
            all.extend(may_meet.then(|| [a.clone(), b.clone()]));
        }
    }
    essential(all)
}

/// `Current` and the variables.
fn starts(graph: &Graph) -> impl Iterator<Item = (Pattern, Node)> {
    graph.roots.iter().filter_map(|(root, node)| {
        let start = match root {
            Root::Running(0, Slot::Current) => None,
            Root::Running(0, Slot::Local(var)) => Some(*var),
            _ => return None,
        };
        Some((Pattern { start, steps: Vec::new(), tail: Tail::None }, *node))
    })
}

/// The paths along edges to each node, and whether one goes round a cycle.
fn paths(graph: &Graph) -> Option<(BTreeMap<Node, Vec<Pattern>>, bool)> {
    let mut found: Vec<_> = starts(graph).map(|(path, node)| (path, vec![node])).collect();
    let mut paths: BTreeMap<Node, Vec<Pattern>> = BTreeMap::new();
    let (mut next, mut goes_round) = (0, false);
    while let Some((path, nodes)) = found.get(next).filter(|_| next < MOST_PATHS).cloned() {
        next += 1;
        let Some((&last, earlier)) = nodes.split_last() else { continue };
        goes_round |= earlier.contains(&last);
        for (field, node) in graph.edges(last).filter(|_| !earlier.contains(&last)) {
            let longer = path.then(&[graph.fields.attr(field)], Tail::None);
            found.extend((node != Node::VOID).then(|| (longer, [&nodes[..], &[node]].concat())));
        }
        paths.entry(last).or_default().push(path);
    }
    paths.remove(&Node::VOID);
    (next == found.len()).then_some((paths, goes_round))
}

/// Adds `[p.a*, q]` wherever `[p, q]` and `[p.a.a*, q]` are there. A path counts as its own alias.
fn merged(mut all: IndexSet<[Pattern; 2]>) -> IndexSet<[Pattern; 2]> {
    loop {
        let known = all.len();
        for index in 0..known {
            let [long, other] = all[index].clone();
            let Some([head, whole]) = long.shortened() else { continue };
            if long == other && all.contains(&[head.clone(), other.clone()]) {
                all.insert([whole.clone(), whole.clone()]);
            }
            if all.contains(&[head, other.clone()]) {
                all.extend([[whole.clone(), other.clone()], [other, whole]]);
            }
        }
        if all.len() == known {
            return all;
        }
    }
}

/// Without the pairs that others imply, and each in one order only.
fn essential(all: IndexSet<[Pattern; 2]>) -> Vec<[Pattern; 2]> {
    let mut summaries: IndexMap<_, Vec<&[Pattern; 2]>> = IndexMap::default();
    let starts = |pair: &[Pattern; 2]| pair.each_ref().map(|pattern| pattern.start);
    for pair in all.iter().filter(|pair| pair.iter().any(|pattern| pattern.tail != Tail::None)) {
        summaries.entry(starts(pair)).or_default().push(pair);
    }
    let is_covered = |pair: &[Pattern; 2]| {
        let mut others = summaries.get(&starts(pair)).into_iter().flatten();
        others.any(|other| *other != pair && other[0].covers(&pair[0]) && other[1].covers(&pair[1]))
    };
    let follows = |pair: &[Pattern; 2]| {
        let [mut a, mut b] = pair.clone();
        let are_paths = a.tail == Tail::None && b.tail == Tail::None;
        while are_paths && a.steps.pop().is_some_and(|last| b.steps.pop() == Some(last)) {
            let prefixes = [a.clone(), b.clone()];
            if all.contains(&prefixes) || is_covered(&prefixes) {
                return true;
            }
        }
        false
    };
    let order = |pattern: &Pattern| (pattern.tail != Tail::None, pattern.to_string());
    let needed = all.iter().filter(|pair| order(&pair[0]) <= order(&pair[1]));
    let mut needed: Vec<_> = needed.filter(|p| !is_covered(p) && !follows(p)).cloned().collect();
    needed.sort_by_cached_key(|pair| pair.each_ref().map(order));
    needed
}
