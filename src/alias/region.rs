//! Sets of objects: a reference, an integral or a `reach`.
//!
//! Such a set holds each prefix of its paths. So two of them overlap only if they share a node or
//! two of their places are a pair.

use std::collections::BTreeSet;

use super::graph::{Graph, Node, Place};
use super::words::{Field, Word};

pub type Region = BTreeSet<Place>;

pub fn single(node: Node) -> Region {
    (node != Node::VOID).then(|| node.itself()).into_iter().collect()
}

impl Graph {
    /// The integral along `link`.
    pub fn list(&self, start: Node, link: Field) -> Region {
        self.walk(start, link).0
    }

    /// Also tells whether the edges themselves go round.
    fn walk(&self, start: Node, link: Field) -> (Region, bool) {
        let (mut region, mut node) = (Region::new(), start);
        while node != Node::VOID {
            if !region.insert(node.itself()) {
                return (region, true);
            }
            let Some(next) = self.edge(node, link) else {
                region.extend([node.at(Word::One(link)), node.at(Word::Run(link))]);
                break;
            };
            node = next;
        }
        (region, false)
    }

    /// What `start` leads to, if the first step is by no field in `except`.
    pub fn reach(&self, start: Node, except: &[Field]) -> Region {
        if start == Node::VOID {
            return Region::new();
        }
        let is_free = |field: Field| !except.contains(&field);
        let next = self.edges(start).filter(|(field, _)| is_free(*field)).map(|(_, node)| node);
        let beyond = self.descendants(next).into_iter().flat_map(|node| self.places(node));
        let own = self.places(start).into_iter().filter(|p| p.word.first().is_none_or(is_free));
        own.chain(beyond).collect()
    }

    pub fn may_overlap(&self, left: &Region, right: &Region) -> bool {
        left.iter().any(|p| right.contains(p) || self.partners(*p).any(|q| right.contains(&q)))
    }

    pub fn may_be_cyclic(&self, start: Node, link: Field) -> bool {
        let (list, goes_round) = self.walk(start, link);
        goes_round || list.iter().any(|p| list.iter().any(|q| self.are_paired(*p, *q)))
    }

    /// Learns that two sets have no object in common.
    pub fn separate(&mut self, left: &Region, right: &Region) {
        self.drop_pairs(left, right);
        for shared in left.intersection(right).filter(|place| place.word == Word::Empty) {
            self.make_void(shared.node);
        }
    }

    /// Learns that the walk along `link` ends.
    pub fn straighten(&mut self, start: Node, link: Field) {
        let list = self.list(start, link);
        self.drop_pairs(&list, &list);
    }

    /// Learns that `member` lies on the list from `start`, so its own list is a part of that.
    pub fn confine(&mut self, member: Node, start: Node, link: Field) {
        if !self.may_be_cyclic(start, link) {
            self.straighten(member, link);
        }
        let (whole, part) = (self.list(start, link), self.list(member, link));
        for node in self.nodes() {
            let mut others = [self.list(node, link), single(node)].into_iter();
            if let Some(apart) = others.find(|other| !self.may_overlap(&whole, other)) {
                self.drop_pairs(&part, &apart);
            }
        }
    }

    fn drop_pairs(&mut self, left: &Region, right: &Region) {
        left.iter().for_each(|p| right.iter().for_each(|q| self.part(*p, *q)));
    }
}
