//! A relation as a short list of pairs of paths, for people to read.

use std::collections::BTreeMap;
use std::fmt;

use super::graph::{Graph, Node, Place, Root, Slot};
use super::words::Word;
use crate::term::{Attr, IndexMap, IndexSet, Var};

/// How many paths along edges, and how many pairs before they are merged, a list is made from.
const MOST_PATHS: usize = 400;
const MOST_PAIRS: usize = 3000;

/// From more pairs than these no short list comes, and the search for one is slow.
const WORTH_MERGING: usize = 500;

/// A longer list is summarised.
const READABLE: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tail {
    None,
    /// `.a*`: any number of steps along this link, or none.
    Repeat(Attr),
    /// `reach (p)`: any number of steps by any attributes, or none.
    Any,
}

/// A path, or a summary of many.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// `None` for `Current`.
    pub start: Option<Var>,
    pub steps: Vec<Attr>,
    pub tail: Tail,
}

impl Pattern {
    fn then(&self, steps: &[Attr], tail: Tail) -> Pattern {
        Pattern { start: self.start, steps: [&self.steps, steps].concat(), tail }
    }

    /// The variable, the attribute of `Current` or `Current` itself, and all that it leads to.
    fn root(&self) -> Pattern {
        let own = usize::from(self.start.is_none()).min(self.steps.len());
        Pattern { start: self.start, steps: self.steps[..own].to_vec(), tail: Tail::Any }
    }

    fn path(&self) -> String {
        let steps = self.steps.iter().map(|step| step.name().to_string());
        let parts: Vec<String> = self.start.iter().map(Var::to_string).chain(steps).collect();
        if parts.is_empty() { "Current".into() } else { parts.join(".") }
    }

    /// For `p.a.a*`, the patterns `p` and `p.a*`: the second is the first and this one together.
    fn shortened(&self) -> Option<[Pattern; 2]> {
        let (last, steps) = self.steps.split_last()?;
        let with = |tail| Pattern { start: self.start, steps: steps.to_vec(), tail };
        (self.tail == Tail::Repeat(*last)).then(|| [with(Tail::None), with(self.tail)])
    }

    /// Whether each path of `other` is one of these.
    pub fn covers(&self, other: &Pattern) -> bool {
        let rest = other.steps.strip_prefix(&self.steps[..]).filter(|_| self.start == other.start);
        rest.is_some_and(|rest| match self.tail {
            Tail::None => rest.is_empty() && other.tail == Tail::None,
            Tail::Repeat(link) => {
                rest.iter().all(|step| *step == link)
                    && [Tail::None, self.tail].contains(&other.tail)
            }
            Tail::Any => true,
        })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tail {
            Tail::None => write!(f, "{}", self.path()),
            Tail::Repeat(link) => write!(f, "{}.{}*", self.path(), link.name()),
            Tail::Any => write!(f, "reach ({})", self.path()),
        }
    }
}

/// Two paths may be aliased only if they are a pair here, with the same steps added to both.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    pub listed: Vec<[Pattern; 2]>,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    #[default]
    Whole,
    /// Some fields are sure to form a cycle, and the paths listed go round it once.
    OnceRound,
    CutShort,
}

impl Pairs {
    pub(super) fn of(graph: &Graph) -> Pairs {
        let (paths, mut extent) = paths(graph);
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
            if all.len() > 2 * MOST_PAIRS {
                extent = Extent::CutShort;
                break;
            }
            let (left, right) = (patterns(p), patterns(q));
            for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                if a != b || a.tail != Tail::None {
                    all.extend([[a.clone(), b.clone()], [b.clone(), a.clone()]]);
                }
            }
        }
        let listed = if all.len() > WORTH_MERGING { coarse(all) } else { essential(merged(all)) };
        Pairs { listed: if listed.len() > READABLE { coarse(listed) } else { listed }, extent }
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
fn coarse(listed: impl IntoIterator<Item = [Pattern; 2]>) -> Vec<[Pattern; 2]> {
    let mut between: IndexMap<[Pattern; 2], IndexSet<[Pattern; 2]>> = IndexMap::default();
    for [a, b] in listed {
        between.entry([a.root(), b.root()]).or_default().insert([a.clone(), b.clone()]);
        between.entry([b.root(), a.root()]).or_default().insert([b, a]);
    }
    let kept = |(roots, pairs): (_, IndexSet<_>)| {
        if pairs.len() > 2 { IndexSet::from_iter([roots]) } else { pairs }
    };
    essential(between.into_iter().flat_map(kept).collect())
}

/// The paths along edges to each node.
fn paths(graph: &Graph) -> (BTreeMap<Node, Vec<Pattern>>, Extent) {
    let mut found: Vec<(Pattern, Vec<Node>)> = Vec::new();
    for (root, node) in &graph.roots {
        let start = match root {
            Root::Running(0, Slot::Current) => None,
            Root::Running(0, Slot::Local(var)) => Some(*var),
            _ => continue,
        };
        found.push((Pattern { start, steps: Vec::new(), tail: Tail::None }, vec![*node]));
    }
    let mut paths: BTreeMap<Node, Vec<Pattern>> = BTreeMap::new();
    let (mut next, mut extent) = (0, Extent::Whole);
    while let Some((path, nodes)) = found.get(next).filter(|_| next < MOST_PATHS).cloned() {
        next += 1;
        let Some((&last, earlier)) = nodes.split_last() else { continue };
        if earlier.contains(&last) {
            extent = Extent::OnceRound;
        }
        for (field, node) in graph.edges(last).filter(|_| !earlier.contains(&last)) {
            let longer = path.then(&[graph.fields.attr(field)], Tail::None);
            found.extend((node != Node::VOID).then(|| (longer, [&nodes[..], &[node]].concat())));
        }
        paths.entry(last).or_default().push(path);
    }
    paths.remove(&Node::VOID);
    (paths, if next < found.len() { Extent::CutShort } else { extent })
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
