//! What expressions denote in a graph, and what a condition tells about it.

use super::graph::{Graph, Node, Root, Slot};
use super::region::{Region, single};
use super::words::Field;
use crate::stack::deep;
use crate::term::{Class, Expr, Op, Term, Type, Walk};

/// Beyond this many parts, an expression may be anything. Shared terms can be vast.
const MOST_PARTS: usize = 2000;

/// Reads expressions in one running routine.
pub struct Reader<'g> {
    pub graph: &'g mut Graph,
    frame: usize,
    parts_left: usize,
}

impl<'g> Reader<'g> {
    pub fn new(graph: &'g mut Graph, frame: usize) -> Reader<'g> {
        Reader { graph, frame, parts_left: MOST_PARTS }
    }

    pub fn current(&self) -> Node {
        self.slot(Slot::Current).unwrap_or(Node::VOID)
    }

    fn slot(&self, slot: Slot) -> Option<Node> {
        self.graph.roots.get(&Root::Running(self.frame, slot)).copied()
    }

    fn may_go_on(&mut self) -> bool {
        self.parts_left = self.parts_left.saturating_sub(1);
        self.parts_left > 0
    }

    /// The node of a reference.
    pub fn node(&mut self, term: Term) -> Node {
        self.node_at(self.current(), term)
    }

    fn node_at(&mut self, here: Node, term: Term) -> Node {
        let class = term.ty().class().unwrap_or_else(Class::any);
        let known =
            if self.may_go_on() { deep(|| self.known_node(here, term, class)) } else { None };
        known.unwrap_or_else(|| self.graph.anything(class))
    }

    fn known_node(&mut self, here: Node, term: Term, class: Class) -> Option<Node> {
        match term.expr() {
            Expr::Void(_) => Some(Node::VOID),
            Expr::Current(_) => Some(here),
            Expr::Var(var) => self.slot(Slot::Local(var)),
            Expr::Attr(attr) => Some(self.graph.follow(here, self.graph.fields.field(attr)?)),
            Expr::Dot(step, tail) => {
                let there = self.node_at(here, step);
                Some(self.node_at(there, tail))
            }
            Expr::Op(Op::If, &[_, then, otherwise]) => {
                let values = [then, otherwise].map(|value| self.node_at(here, value));
                Some(self.graph.one_of(class, &values))
            }
            Expr::Power(start, link, count) => {
                let (start, link) = (self.node_at(here, start), self.graph.fields.field(link)?);
                Some(match literal(count).filter(|steps| *steps <= self.parts_left) {
                    Some(steps) => (0..steps).fold(start, |node, _| self.graph.follow(node, link)),
                    None => self.graph.somewhere_on(start, link),
                })
            }
            _ => None,
        }
    }

    /// The places that hold all the objects of a reference, a sequence or a `reach`.
    pub fn regions<const N: usize>(&mut self, terms: [Term; N]) -> [Region; N] {
        // Following a field replaces places, so all paths are followed first.
        terms
            .map(|term| self.sets(term).0)
            .map(|sets| sets.iter().flat_map(|set| self.region(set)).collect())
    }

    fn region(&self, set: &Set) -> Region {
        match set {
            Set::One(node) => single(*node),
            Set::List(node, link) => self.graph.list(*node, *link),
            Set::Reach(node, except) => self.graph.reach(*node, except),
        }
    }

    /// Sets that together hold the objects of `term`, and whether they hold no others.
    fn sets(&mut self, term: Term) -> (Vec<Set>, bool) {
        let (mut sets, mut exact, mut pending) = (Vec::new(), true, vec![(self.current(), term)]);
        while let Some((here, term)) = pending.pop() {
            let go_on = self.may_go_on();
            let field = |attr| self.graph.fields.field(attr);
            match (term.expr(), term.ty()) {
                (_, Type::Ref(_)) => sets.push(Set::One(self.node_at(here, term))),
                (Expr::Empty(_), _) => {}
                (Expr::Walk(Walk::Integral, link), _) => {
                    sets.extend(field(link).map(|link| Set::List(here, link)));
                }
                (Expr::Reach(start, except), _) => {
                    let except = except.iter().filter_map(|attr| field(*attr)).collect();
                    sets.push(Set::Reach(self.node_at(here, start), except));
                }
                (Expr::Dot(step, tail), _) if go_on => {
                    pending.push((self.node_at(here, step), tail))
                }
                (Expr::Op(Op::List | Op::Concat | Op::Reverse, operands), _) if go_on => {
                    pending.extend(operands.iter().map(|operand| (here, *operand)));
                }
                (_, ty) => {
                    exact = false;
                    let class = ty.element().and_then(Type::class);
                    let classes = class.map_or_else(|| self.graph.fields.classes(), |c| vec![c]);
                    sets.extend(
                        classes.into_iter().map(|class| Set::One(self.graph.anything(class))),
                    );
                }
            }
        }
        (sets, exact)
    }

    /// Learns that two references, sequences or `reach`es have no object in common.
    pub fn separate(&mut self, left: Term, right: Term) {
        let [(left, exact), (right, also_exact)] = [left, right].map(|term| self.sets(term));
        if exact && also_exact {
            let [left, right] =
                [left, right].map(|sets| sets.iter().flat_map(|set| self.region(set)).collect());
            self.graph.separate(&left, &right);
        }
    }

    /// Learns what it can from the truth value of a condition.
    pub fn assume(&mut self, condition: Term, holds: bool) {
        let mut pending = vec![(condition, holds)];
        while let Some((term, holds)) = pending.pop().filter(|_| self.may_go_on()) {
            match (term.expr(), holds) {
                (Expr::Op(Op::Not, &[inner]), _) => pending.push((inner, !holds)),
                (Expr::Op(Op::And, &[a, b]), true) | (Expr::Op(Op::Or, &[a, b]), false) => {
                    pending.extend([(b, holds), (a, holds)]);
                }
                (Expr::Op(Op::Implies, &[a, b]), false) => pending.extend([(b, false), (a, true)]),
                (Expr::Op(op @ (Op::Eq | Op::Ne), &[a, b]), _) if a.ty().class().is_some() => {
                    if holds == (op == Op::Eq) {
                        self.equate(a, b)
                    } else {
                        self.separate(a, b)
                    }
                }
                (Expr::Op(Op::Apart, &[a, b]), true) => self.separate(a, b),
                (Expr::Op(Op::Member, &[a, b]), _) if a.ty().class().is_some() => {
                    if holds {
                        self.confine(a, b)
                    } else {
                        self.separate(a, b)
                    }
                }
                (_, true) => {
                    if let Some((start, link)) = self.walk(term, Walk::Acyclic) {
                        self.graph.straighten(start, link);
                    }
                }
                _ => {}
            }
        }
    }

    /// References that are never aliased can be equal only as `Void`.
    fn equate(&mut self, left: Term, right: Term) {
        let nodes = [left, right].map(|term| self.node(term));
        if !self.graph.may_overlap(&single(nodes[0]), &single(nodes[1])) {
            nodes.into_iter().for_each(|node| self.graph.make_void(node));
        }
    }

    fn confine(&mut self, member: Term, list: Term) {
        if let Some((start, link)) = self.walk(list, Walk::Integral) {
            let member = self.node(member);
            self.graph.confine(member, start, link);
        }
    }

    /// The start and the link, if `term` is this kind of walk.
    fn walk(&mut self, term: Term, kind: Walk) -> Option<(Node, Field)> {
        let steps = term.steps();
        let (last, path) = steps.split_last()?;
        let Expr::Walk(found, link) = last.expr() else { return None };
        let link = self.graph.fields.field(link).filter(|_| found == kind)?;
        Some((path.iter().fold(self.current(), |here, step| self.node_at(here, *step)), link))
    }
}

enum Set {
    One(Node),
    List(Node, Field),
    Reach(Node, Vec<Field>),
}

fn literal(count: Term) -> Option<usize> {
    let Expr::Int(value) = count.expr() else { return None };
    usize::try_from(value).ok()
}
