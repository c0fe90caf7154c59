//! Congruence closure that can undo its merges and explain them.
//!
//! A boolean node is merged with `TRUE` or `FALSE` when its literal is set, so the only conflict is
//! that those two meet.

use std::hash::{BuildHasher, Hasher};

use batsat::Lit;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};

use crate::term::{Expr, Op, Term};

/// A term's number. Operands come before the terms that hold them.
pub type Node = usize;

pub const TRUE: Node = 0;
pub const FALSE: Node = 1;

/// Why two nodes were merged.
#[derive(Clone, Copy)]
pub enum Reason {
    /// This literal holds, and says that the two are equal.
    Equation(Lit),
    /// This literal holds, and gives a boolean node its value.
    Value(Lit),
    /// The two apply one operator to equal operands.
    Congruence,
    /// This equation is true, because its sides are equal.
    Sides(Node),
}

/// One link in a chain of equalities.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: Node,
    pub to: Node,
    pub reason: Reason,
}

struct Entry {
    term: Term,
    /// `None` for a node whose inside does not matter here.
    op: Option<Op>,
    op_hash: u64,
    operands: Box<[Node]>,
    /// The next node in its class's ring.
    next: Node,
    /// At a root: the class's size, and the nodes with an operand in it.
    size: usize,
    parents: Vec<Node>,
    /// The edges form a forest, with one tree a class.
    edge: Option<(Node, Reason)>,
    visit: u64,
}

enum Change {
    Edge(Node, Node),
    Union { small: Node, large: Node, parents: usize },
    Signature(u64),
}

#[derive(Default)]
pub struct EGraph {
    entries: Vec<Entry>,
    roots: Vec<Node>,
    signatures: FxHashMap<u64, Node>,
    /// The equations `e = e`, which no merge would ever wake.
    reflexive: Vec<Node>,
    changes: Vec<Change>,
    pending: Vec<Edge>,
    visits: u64,
    /// The nodes that joined `TRUE` or `FALSE` since this list was emptied.
    pub valued: Vec<Node>,
    /// The steps done since this count was taken.
    pub work: u64,
}

/// `TRUE` and `FALSE` have met.
pub struct Conflict;

impl EGraph {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn term(&self, node: Node) -> Term {
        self.entries[node].term
    }

    pub fn op(&self, node: Node) -> Option<Op> {
        self.entries[node].op
    }

    pub fn operands(&self, node: Node) -> &[Node] {
        &self.entries[node].operands
    }

    pub fn roots(&self) -> &[Node] {
        &self.roots
    }

    /// Adds a term, as a leaf if `operands` is empty. All merges must have been undone.
    pub fn add(&mut self, term: Term, operands: Vec<Node>) -> Node {
        let node = self.len();
        let op = match term.expr() {
            Expr::Op(op, _) if !operands.is_empty() => Some(op),
            _ => None,
        };
        for &operand in &operands {
            self.entries[operand].parents.push(node);
        }
        if op == Some(Op::Eq) && operands[0] == operands[1] {
            self.reflexive.push(node);
        }
        self.roots.push(node);
        self.entries.push(Entry {
            term,
            op,
            op_hash: FxBuildHasher.hash_one(op),
            operands: operands.into(),
            next: node,
            size: 1,
            parents: Vec::new(),
            edge: None,
            visit: 0,
        });
        if op.is_some() {
            self.signatures.insert(self.signature(node), node);
        }
        node
    }

    /// Queues what holds before any literal is set.
    pub fn start(&mut self) {
        let truth = |&from: &Node| Edge { from, to: TRUE, reason: Reason::Sides(from) };
        self.pending.extend(self.reflexive.iter().map(truth));
    }

    /// Gives a boolean node the `value` that `literal` says it has.
    pub fn set(&mut self, node: Node, value: bool, literal: Lit) -> Result<(), Conflict> {
        if let (true, Some(Op::Eq), &[from, to]) = (value, self.op(node), self.operands(node)) {
            self.pending.push(Edge { from, to, reason: Reason::Equation(literal) });
        }
        let to = if value { TRUE } else { FALSE };
        self.pending.push(Edge { from: node, to, reason: Reason::Value(literal) });
        self.close()
    }

    pub fn close(&mut self) -> Result<(), Conflict> {
        while let Some(edge) = self.pending.pop() {
            self.merge(edge)?;
        }
        Ok(())
    }

    fn merge(&mut self, Edge { from, to, reason }: Edge) -> Result<(), Conflict> {
        // The truth values stay roots, so that a node's value is its root.
        let weight = |node: Node| match self.roots[node] {
            TRUE | FALSE => usize::MAX,
            root => self.entries[root].size,
        };
        let (from, to) = if weight(from) <= weight(to) { (from, to) } else { (to, from) };
        let (small, large) = (self.roots[from], self.roots[to]);
        if small == large {
            return Ok(());
        }
        let mut turned = (from, Some((to, reason)));
        while let Some((next, reason)) =
            std::mem::replace(&mut self.entries[turned.0].edge, turned.1)
        {
            turned = (next, Some((turned.0, reason)));
        }
        self.changes.push(Change::Edge(from, to));
        if small <= FALSE {
            return Err(Conflict);
        }
        self.set_root(small, large);
        self.swap_rings(small, large);
        self.entries[large].size += self.entries[small].size;
        let parents = self.entries[large].parents.len();
        self.changes.push(Change::Union { small, large, parents });
        for index in 0..self.entries[small].parents.len() {
            let parent = self.entries[small].parents[index];
            self.entries[large].parents.push(parent);
            self.wake(parent);
        }
        Ok(())
    }

    fn set_root(&mut self, ring: Node, root: Node) {
        let mut node = ring;
        loop {
            self.roots[node] = root;
            self.work += 1;
            if root <= FALSE {
                self.valued.push(node);
            }
            node = self.entries[node].next;
            if node == ring {
                return;
            }
        }
    }

    /// Joins two rings, or parts again the two that it joined.
    fn swap_rings(&mut self, a: Node, b: Node) {
        let next = self.entries[a].next;
        self.entries[a].next = std::mem::replace(&mut self.entries[b].next, next);
    }

    fn wake(&mut self, node: Node) {
        self.work += 1;
        if let (Some(Op::Eq), &[left, right]) = (self.op(node), self.operands(node))
            && self.roots[left] == self.roots[right]
        {
            self.pending.push(Edge { from: node, to: TRUE, reason: Reason::Sides(node) });
            return;
        }
        let signature = self.signature(node);
        match self.signatures.get(&signature) {
            None => {
                self.signatures.insert(signature, node);
                self.changes.push(Change::Signature(signature));
            }
            Some(&to) if self.roots[to] != self.roots[node] && self.congruent(node, to) => {
                self.pending.push(Edge { from: node, to, reason: Reason::Congruence });
            }
            Some(_) => {}
        }
    }

    fn signature(&self, node: Node) -> u64 {
        let mut hasher = FxHasher::default();
        hasher.write_u64(self.entries[node].op_hash);
        self.operands(node).iter().for_each(|&operand| hasher.write_usize(self.roots[operand]));
        hasher.finish()
    }

    fn congruent(&self, a: Node, b: Node) -> bool {
        let roots = |node| self.operands(node).iter().map(|&operand| self.roots[operand]);
        self.op(a) == self.op(b) && roots(a).eq(roots(b))
    }

    /// A moment to which [`EGraph::undo`] can return.
    pub fn moment(&self) -> usize {
        self.changes.len()
    }

    pub fn undo(&mut self, moment: usize) {
        self.pending.clear();
        self.valued.clear();
        while self.changes.len() > moment {
            match self.changes.pop() {
                Some(Change::Edge(a, b)) => {
                    let forward = matches!(self.entries[a].edge, Some((to, _)) if to == b);
                    self.entries[if forward { a } else { b }].edge = None;
                }
                Some(Change::Union { small, large, parents }) => {
                    self.swap_rings(small, large);
                    self.set_root(small, small);
                    self.entries[large].size -= self.entries[small].size;
                    self.entries[large].parents.truncate(parents);
                }
                Some(Change::Signature(signature)) => drop(self.signatures.remove(&signature)),
                None => {}
            }
        }
    }

    /// The chain of equalities between two nodes of one class.
    pub fn path(&mut self, from: Node, to: Node) -> Vec<Edge> {
        self.visits += 1;
        let mut at = Some(from);
        while let Some(node) = at {
            self.entries[node].visit = self.visits;
            self.work += 1;
            at = self.entries[node].edge.map(|(next, _)| next);
        }
        let (mut back, mut meeting) = (Vec::new(), to);
        while self.entries[meeting].visit != self.visits
            && let Some((next, reason)) = self.entries[meeting].edge
        {
            back.push(Edge { from: next, to: meeting, reason });
            meeting = next;
        }
        let (mut path, mut at) = (Vec::new(), from);
        while at != meeting
            && let Some((next, reason)) = self.entries[at].edge
        {
            path.push(Edge { from: at, to: next, reason });
            at = next;
        }
        path.extend(back.into_iter().rev());
        path
    }

    /// The literals that make two nodes equal.
    pub fn explain(&mut self, a: Node, b: Node) -> Vec<Lit> {
        let (mut literals, mut pending, mut seen) =
            (Vec::new(), vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            if a == b || !seen.insert((a.min(b), a.max(b))) {
                continue;
            }
            for Edge { from, to, reason } in self.path(a, b) {
                match reason {
                    Reason::Equation(literal) | Reason::Value(literal) => literals.push(literal),
                    Reason::Congruence => {
                        let (left, right) = (self.operands(from), self.operands(to));
                        pending.extend(left.iter().copied().zip(right.iter().copied()));
                    }
                    Reason::Sides(node) => {
                        pending.push((self.operands(node)[0], self.operands(node)[1]));
                    }
                }
            }
        }
        literals.sort_unstable();
        literals.dedup();
        literals
    }
}
