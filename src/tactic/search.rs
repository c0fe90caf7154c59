//! Finds steps between two lines of a calculation, with the rules that the user named.
//!
//! Both lines are rewritten until they meet. The rules that need no naming are applied all at once,
//! so the search chooses only among the named ones, and goes first where the lines differ least.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bench::Bench;
use super::chain::Chain;
use super::rewrite::{Rewrite, usable};
use super::rule::{Direction, Move};
use super::{Attempt, Place, Refusal, Rule, place};
use crate::kernel::{Guards, KernelError, Theorem};
use crate::stack::deep;
use crate::term::{Expr, IndexSet, Name, Op, Term};

pub const UNNAMED_RULES: &[&str] = &["CONST", "OLD", "DIST", "ASSOC", "SUM_ASSOC"];

const MOST_PAIRS: usize = 3_000;
/// How many ways are tried when each meets a false condition.
const MOST_WAYS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    From,
    To,
}

struct Node {
    from: Term,
    to: Term,
    /// The node before this one, and the step on one of its sides.
    origin: Option<(usize, Side, Edge)>,
    steps: u64,
}

#[derive(Clone)]
struct Edge {
    /// The side as it stood, or another form of it.
    root: Term,
    place: Place,
    step: Move,
}

pub struct Search<'r> {
    named: &'r [Rule],
    unnamed: Vec<Rule>,
    /// The whole term, and the place in it of the line that is rewritten.
    frame: (Term, &'r Place),
    normal: FxHashMap<Term, Theorem>,
    edges: FxHashMap<Term, Rc<[Edge]>>,
    /// Steps that met a false condition, as the terms before and after.
    failed: FxHashSet<(Term, Term)>,
    pub unnamed_used: IndexSet<Name>,
}

impl<'r> Search<'r> {
    pub fn new(bench: &Bench, named: &'r [Rule], whole: Term, line: &'r Place) -> Search<'r> {
        let mut unnamed = Rule::laws(UNNAMED_RULES);
        unnamed.retain(|rule| !bench.library.policy.bans(rule.name().as_str()));
        let (normal, edges, failed, unnamed_used) = Default::default();
        Search { named, unnamed, frame: (whole, line), normal, edges, failed, unnamed_used }
    }

    /// A calculation that puts `to` in the line's place, or `None` if the rules lead elsewhere.
    pub fn connect(&mut self, bench: &mut Bench, to: Term) -> Attempt<Option<Chain>> {
        let from = self.frame.1.subterm(self.frame.0);
        let mut first_refusal = None;
        for _ in 0..MOST_WAYS {
            let Some(way) = self.way(bench, from, to)? else { break };
            match self.follow(bench, way, to) {
                Err(refusal) if matches!(*refusal, Refusal::FalseCondition { .. }) => {
                    first_refusal.get_or_insert(refusal);
                }
                other => return other.map(Some),
            }
        }
        first_refusal.map_or(Ok(None), Err)
    }

    /// Where the named rules lead when each takes about one step.
    pub fn reached(&mut self, bench: &mut Bench) -> Attempt<Option<Term>> {
        let mut seen = vec![self.frame.1.subterm(self.frame.0)];
        while let Some(&term) = seen.last().filter(|_| seen.len() <= self.named.len()) {
            let edges = self.edges(bench, term)?;
            let forward = edges.iter().filter(|edge| !edge.step.by.back);
            match forward.map(Edge::result).find(|next| !seen.contains(next)) {
                Some(next) => seen.push(next),
                None => break,
            }
        }
        Ok(seen.pop().filter(|_| !seen.is_empty()))
    }

    /// The steps from `from` in order, then those towards `to`, each with its side.
    fn way(
        &mut self,
        bench: &mut Bench,
        from: Term,
        to: Term,
    ) -> Attempt<Option<Vec<(Side, Edge)>>> {
        let mut nodes = vec![Node { from, to, origin: None, steps: 0 }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let mut seen = FxHashSet::from_iter([(from, to)]);
        while let Some(Reverse((_, index))) = queue.pop() {
            let Node { from, to, steps, .. } = nodes[index];
            if self.normal_form(bench, from)? == self.normal_form(bench, to)? {
                return Ok(Some(retrace(&nodes, index)));
            }
            if nodes.len() > MOST_PAIRS {
                continue;
            }
            for (side, term) in [(Side::From, from), (Side::To, to)] {
                for edge in self.edges(bench, term)?.iter() {
                    let result = edge.result();
                    let (from, to) = if side == Side::From { (result, to) } else { (from, result) };
                    if self.failed.contains(&(edge.root, result)) || !seen.insert((from, to)) {
                        continue;
                    }
                    let apart =
                        distance(self.normal_form(bench, from)?, self.normal_form(bench, to)?);
                    let cost = if apart == 0 { 0 } else { apart + steps };
                    queue.push(Reverse((cost, nodes.len())));
                    let origin = Some((index, side, edge.clone()));
                    nodes.push(Node { from, to, origin, steps: steps + 1 });
                }
            }
        }
        Ok(None)
    }

    fn edges(&mut self, bench: &mut Bench, term: Term) -> Attempt<Rc<[Edge]>> {
        if let Some(edges) = self.edges.get(&term) {
            return Ok(edges.clone());
        }
        let normal = self.normal_form(bench, term)?;
        let mut forms = vec![term];
        let regroups = self.unnamed.iter().any(|rule| rule.name().as_str() == "SUM_ASSOC");
        for form in [normal].into_iter().chain(regroupings(normal).into_iter().filter(|_| regroups))
        {
            if !forms.contains(&form) {
                forms.push(form);
            }
        }
        let mut edges = Vec::new();
        for direction in [Direction::Forward, Direction::Back] {
            for (&root, rule) in forms.iter().flat_map(|f| self.named.iter().map(move |r| (f, r))) {
                bench.check_size(root)?;
                bench.spend(u64::from(root.size()))?;
                let found = place::collect(root, |place, subterm| {
                    usable(
                        rule,
                        (root, bench.scope.class()),
                        place,
                        rule.moves(subterm, direction).ok()?,
                    )
                    .ok()
                });
                for (place, moves) in found {
                    edges.extend(moves.into_iter().map(|step| Edge {
                        root,
                        place: place.clone(),
                        step,
                    }));
                }
            }
        }
        Ok(self.edges.entry(term).or_insert(edges.into()).clone())
    }

    fn follow(&mut self, bench: &mut Bench, way: Vec<(Side, Edge)>, to: Term) -> Attempt<Chain> {
        let (whole, line) = self.frame;
        let mut chain = Chain::new(whole)?;
        for (side, edge) in way {
            let (root, place) = (line.replace(whole, edge.root), edge.place.under(line));
            // Moves at one place that differ only in their conditions are one step.
            let same = |other: &&Edge| {
                other.place == edge.place
                    && other.root == edge.root
                    && other.step.result == edge.step.result
            };
            let twins: Vec<Move> = self
                .edges
                .values()
                .find(|all| all.iter().any(|e| same(&e)))
                .map(|all| all.iter().filter(same).map(|e| e.step.clone()).collect())
                .unwrap_or_default();
            let mut best: Option<Attempt<_>> = None;
            for step in twins {
                let rewrite = Rewrite::new(root, &place, &step);
                let rewrite =
                    rewrite.and_then(|r| if side == Side::To { r.reversed(&place) } else { Ok(r) });
                let rewrite = rewrite.map_err(|_| KernelError::NoSuchPlace(root))?;
                let start = line.subterm(rewrite.equation.sides()?.0);
                let checked = bench.check(rewrite, bench.effort())?.tenable();
                let open = |c: &Attempt<(Term, super::conditions::Checked)>| {
                    c.as_ref().map_or(usize::MAX, |(_, c)| c.open().count())
                };
                let checked = checked.map(|checked| (start, checked));
                if best.as_ref().is_none_or(|best| open(&checked) < open(best)) {
                    best = Some(checked);
                }
            }
            let best = best.ok_or(KernelError::NoSuchPlace(root))?;
            let (start, checked) = best.inspect_err(|_| {
                self.failed.insert((edge.root, edge.result()));
            })?;
            self.regroup(bench, &mut chain, start)?;
            chain.push(checked)?;
        }
        self.regroup(bench, &mut chain, to)?;
        Ok(chain)
    }

    /// Brings the line to `target`, which has the same normal form.
    fn regroup(&mut self, bench: &mut Bench, chain: &mut Chain, target: Term) -> Attempt<()> {
        let line = self.frame.1;
        let now = line.subterm(chain.term);
        if now == target {
            return Ok(());
        }
        let mut equation =
            self.normalize(bench, now)?.then(&self.normalize(bench, target)?.symmetric()?)?;
        for (parent, index) in line.ancestors(chain.term).0 {
            equation = equation.inside(parent, index, Guards::Ignore)?;
        }
        Ok(chain.slide(&equation)?)
    }

    fn normal_form(&mut self, bench: &mut Bench, term: Term) -> Attempt<Term> {
        Ok(self.normalize(bench, term)?.sides()?.1)
    }

    fn normalize(&mut self, bench: &mut Bench, term: Term) -> Attempt<Theorem> {
        if let Some(known) = self.normal.get(&term) {
            return Ok(known.clone());
        }
        bench.spend(20)?;
        let mut equation = Theorem::reflexive(term)?;
        for index in (0..term.children().len()).rev() {
            let now = equation.sides()?.1;
            let Some(&child) = now.children().get(index) else { continue };
            let inner = deep(|| self.normalize(bench, child))?;
            if inner.sides()?.1 != child
                && let Ok(outer) = inner.inside(now, index, Guards::Ignore)
            {
                equation = equation.then(&outer)?;
            }
        }
        let now = equation.sides()?.1;
        let moves = self.unnamed.iter().filter_map(|rule| rule.moves(now, Direction::Forward).ok());
        if let Some(step) = moves.flatten().find(|step| step.equation.hypotheses().is_empty()) {
            self.unnamed_used.insert(step.by.name);
            let rest = deep(|| self.normalize(bench, step.result))?;
            equation = equation.then(&step.equation)?.then(&rest)?;
        }
        self.normal.insert(term, equation.clone());
        Ok(equation)
    }
}

impl Edge {
    fn result(&self) -> Term {
        self.place.replace(self.root, self.step.result)
    }
}

fn retrace(nodes: &[Node], mut index: usize) -> Vec<(Side, Edge)> {
    let (mut outward, mut homeward) = (Vec::new(), Vec::new());
    while let Some((before, side, edge)) = &nodes[index].origin {
        let steps = if *side == Side::From { &mut outward } else { &mut homeward };
        steps.push((*side, edge.clone()));
        index = *before;
    }
    outward.into_iter().rev().chain(homeward).collect()
}

/// `term` with two neighbours in the middle of a sum put in brackets, in each way.
fn regroupings(term: Term) -> Vec<Term> {
    let regrouped = place::collect(term, |_, subterm| {
        let (first, rest) = subterm.as_binary(Op::Concat)?;
        let (second, rest) = rest.as_binary(Op::Concat)?;
        Some(first.concat(second).concat(rest))
    });
    regrouped.into_iter().map(|(place, sum)| place.replace(term, sum)).collect()
}

/// The size of the parts in which two terms differ. A `;` weighs more, since most rules remove one.
fn distance(left: Term, right: Term) -> u64 {
    if left == right {
        return 0;
    }
    match place::paired_children(left, right) {
        Some(pairs) => pairs.into_iter().map(|(l, r)| deep(|| distance(l, r))).sum(),
        None => weight(left) + weight(right),
    }
}

fn weight(term: Term) -> u64 {
    u64::from(term.size()) + if matches!(term.expr(), Expr::After(..)) { 2 } else { 0 }
}
