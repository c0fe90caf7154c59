//! A relation as a short list of pairs of paths, for people to read.

use std::collections::BTreeMap;
use std::fmt;

use super::graph::{Graph, Node, Place, Root, Slot};
use super::words::Word;
use crate::term::{Attr, IndexMap, IndexSet, Var};

/// How many paths along edges, and how many pairs before they are merged, a list is made from.
const MOST_PATHS: usize = 400;
const MOST_PAIRS: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tail {
    None,
    /// `.a*`: any number of steps along this link, or none.
    Repeat(Attr),
    /// `.…`: one step or more, by any attributes.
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

    pub fn text(&self, ascii: bool) -> String {
        let mut parts: Vec<String> = self.start.iter().map(Var::to_string).collect();
        parts.extend(self.steps.iter().map(|step| step.name().to_string()));
        if parts.is_empty() {
            parts.push("Current".into());
        }
        match self.tail {
            Tail::None => {}
            Tail::Repeat(link) => parts.push(format!("{}*", link.name())),
            Tail::Any => parts.push(if ascii { "(...)" } else { "…" }.into()),
        }
        parts.join(".")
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
            Tail::Any => !rest.is_empty() || other.tail == Tail::Any,
        })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(false))
    }
}

/// Two paths may be aliased only if they are a pair here, with the same steps added to both.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    pub listed: Vec<[Pattern; 2]>,
    /// Whether there are too many to list them all.
    pub is_cut_short: bool,
}

impl Pairs {
    pub(super) fn of(graph: &Graph) -> Pairs {
        let (paths, mut is_cut_short) = paths(graph);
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
                is_cut_short = true;
                break;
            }
            let (left, right) = (patterns(p), patterns(q));
            for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                if a != b || a.tail != Tail::None {
                    all.extend([[a.clone(), b.clone()], [b.clone(), a.clone()]]);
                }
            }
        }
        Pairs { listed: essential(merged(all)), is_cut_short }
    }

    /// `[x, y]` for each pair.
    pub fn texts(&self, ascii: bool) -> impl Iterator<Item = String> {
        self.listed.iter().map(move |[a, b]| format!("[{}, {}]", a.text(ascii), b.text(ascii)))
    }
}

impl fmt::Display for Pairs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let more = self.is_cut_short.then(|| "…".to_string());
        f.pad(&self.texts(false).chain(more).collect::<Vec<_>>().join(" "))
    }
}

/// The paths along edges to each node, once round each cycle, and whether some were left out.
fn paths(graph: &Graph) -> (BTreeMap<Node, Vec<Pattern>>, bool) {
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
    let mut next = 0;
    while let Some((path, nodes)) = found.get(next).filter(|_| next < MOST_PATHS).cloned() {
        next += 1;
        let Some((&last, earlier)) = nodes.split_last() else { continue };
        for (field, node) in graph.edges(last).filter(|_| !earlier.contains(&last)) {
            let longer = path.then(&[graph.fields.attr(field)], Tail::None);
            found.extend((node != Node::VOID).then(|| (longer, [&nodes[..], &[node]].concat())));
        }
        paths.entry(last).or_default().push(path);
    }
    paths.remove(&Node::VOID);
    (paths, next < found.len())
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
    let order = |pattern: &Pattern| (pattern.tail != Tail::None, pattern.text(true));
    let needed = all.iter().filter(|pair| order(&pair[0]) <= order(&pair[1]));
    let mut needed: Vec<_> = needed.filter(|p| !is_covered(p) && !follows(p)).cloned().collect();
    needed.sort_by_cached_key(|pair| pair.each_ref().map(order));
    needed
}
