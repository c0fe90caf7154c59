//! An alias relation, kept finite.
//!
//! A node names one reference: an object or `Void`. Each variable has a node, and an edge
//! `n.a = m` says that the field surely holds that reference. So every path follows edges as far
//! as it can, and then belongs to a [`Place`]. Pairs of places say what may be aliased.
//!
//! If two different paths lead to one object, their places are a pair, unless both paths end by
//! reading the same field of the same object. Those need no pair: their prefixes are aliased.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::words::{Classes, Field, Fields, Word};
use crate::term::{Class, IndexMap, Routine, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    /// It is in no pair, and all its fields lead back to it.
    pub const VOID: Node = Node(0);

    pub fn at(self, word: Word) -> Place {
        Place { node: self, word }
    }

    pub fn itself(self) -> Place {
        self.at(Word::Empty)
    }
}

/// The paths of one kind from a node. They do not start along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub node: Node,
    pub word: Word,
}

impl Place {
    pub fn then(self, next: Word) -> Place {
        self.node.at(self.word.then(next))
    }
}

/// Something by which a running routine holds a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Current,
    Local(Var),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    /// In the routine that runs this many calls down.
    Running(usize, Slot),
    /// In any one run of the routine that waits for a recursive call.
    Waiting(Routine, Slot),
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Shape {
    class: Class,
    edges: BTreeMap<Field, Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub fields: Rc<Fields>,
    pub roots: IndexMap<Root, Node>,
    nodes: Vec<Shape>,
    /// Each in both orders. A place is paired with itself if two of its paths may meet.
    pairs: BTreeSet<(Place, Place)>,
}

impl Graph {
    pub fn new(fields: Rc<Fields>) -> Graph {
        let void = Shape { class: Class::any(), edges: BTreeMap::new() };
        Graph { fields, roots: IndexMap::default(), nodes: vec![void], pairs: BTreeSet::new() }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// About the steps that it takes to go over it once.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.pairs.len()
    }

    /// All but [`Node::VOID`].
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (1..self.nodes.len() as u32).map(Node)
    }

    /// A reference from which all paths lead to objects of their own.
    pub fn fresh(&mut self, class: Class) -> Node {
        self.nodes.push(Shape { class, edges: BTreeMap::new() });
        Node(self.nodes.len() as u32 - 1)
    }

    /// A reference about which nothing is known.
    pub fn anything(&mut self, class: Class) -> Node {
        let node = self.fresh(class);
        let all: Vec<Place> = self.nodes().flat_map(|other| self.places(other)).collect();
        self.pair_all(&self.places(node), &all);
        node
    }

    pub fn class(&self, node: Node) -> Class {
        self.nodes[node.0 as usize].class
    }

    pub fn edge(&self, node: Node, field: Field) -> Option<Node> {
        let own = self.nodes[node.0 as usize].edges.get(&field).copied();
        own.or((node == Node::VOID).then_some(node))
    }

    pub fn edges(&self, node: Node) -> impl Iterator<Item = (Field, Node)> {
        self.nodes[node.0 as usize].edges.iter().map(|(field, target)| (*field, *target))
    }

    /// Gives back the pairs of the paths that start with the field, which are no longer kept.
    pub fn set_edge(&mut self, node: Node, field: Field, target: Node) -> Vec<(Place, Place)> {
        self.nodes[node.0 as usize].edges.insert(field, target);
        let places = self.fields.starting(field).map(|word| node.at(word));
        let dropped: Vec<_> = places.flat_map(|p| self.partners(p).map(move |q| (p, q))).collect();
        dropped.iter().for_each(|&(p, q)| self.part(p, q));
        dropped
    }

    pub fn places(&self, node: Node) -> Vec<Place> {
        let fields = self.fields.of(self.class(node)).iter();
        let open = fields.filter(|field| self.edge(node, **field).is_none());
        let words = open.flat_map(|field| self.fields.starting(*field));
        [Word::Empty].into_iter().chain(words).map(|word| node.at(word)).collect()
    }

    pub fn partners(&self, place: Place) -> impl Iterator<Item = Place> {
        let from = self.pairs.range((place, Node::VOID.itself())..);
        from.take_while(move |(own, _)| *own == place).map(|(_, other)| *other)
    }

    /// The pairs whose first place belongs to `node`.
    pub fn pairs_of(&self, node: Node) -> impl Iterator<Item = (Place, Place)> {
        let from = self.pairs.range((node.itself(), Node::VOID.itself())..);
        from.take_while(move |(own, _)| own.node == node).copied()
    }

    pub fn are_paired(&self, p: Place, q: Place) -> bool {
        self.pairs.contains(&(p, q))
    }

    /// Does nothing where the types, or `Void`, rule the pair out.
    pub fn pair(&mut self, p: Place, q: Place) {
        let is_possible = self.ends(p) & self.ends(q) != 0 && !(p == q && p.word.is_one_path());
        if is_possible && self.pairs.insert((p, q)) {
            self.pairs.insert((q, p));
        }
    }

    pub fn pair_all(&mut self, left: &[Place], right: &[Place]) {
        left.iter().for_each(|p| right.iter().for_each(|q| self.pair(*p, *q)));
    }

    pub fn part(&mut self, p: Place, q: Place) {
        self.pairs.remove(&(p, q));
        self.pairs.remove(&(q, p));
    }

    fn ends(&self, place: Place) -> Classes {
        match place {
            Place { node: Node::VOID, .. } => 0,
            Place { node, word: Word::Empty } => self.fields.bit(self.class(node)),
            Place { word, .. } => self.fields.ends(word),
        }
    }

    /// The node of `node.field`. A new one takes over the pairs of the paths through it.
    pub fn follow(&mut self, node: Node, field: Field) -> Node {
        if let Some(known) = self.edge(node, field) {
            return known;
        }
        let (next, fields) = (self.fresh(self.fields.target(field)), self.fields.clone());
        let renamed = |place: Place| {
            if place.node == node && place.word.first() == Some(field) {
                fields.rest(place.word).into_iter().map(|word| next.at(word)).collect()
            } else {
                vec![place]
            }
        };
        for (p, q) in self.set_edge(node, field, next) {
            self.pair_all(&renamed(p), &renamed(q));
        }
        // Whatever may be `node` may lead to `next` by the same field.
        for alias in self.partners(node.itself()).collect::<Vec<_>>() {
            if alias.word != Word::Empty || self.edge(alias.node, field).is_none() {
                self.pair(alias.then(Word::One(field)), next.itself());
            }
        }
        next
    }

    /// Learns that the reference is `Void`, and so are all that it leads to.
    pub fn make_void(&mut self, node: Node) {
        let void = self.descendants([node]);
        for (p, q) in void.iter().flat_map(|node| self.pairs_of(*node)).collect::<Vec<_>>() {
            self.part(p, q);
        }
        let edges = self.nodes.iter_mut().flat_map(|shape| shape.edges.values_mut());
        for target in edges.chain(self.roots.values_mut()).filter(|target| void.contains(target)) {
            *target = Node::VOID;
        }
    }

    /// These nodes and all that their edges lead to, without [`Node::VOID`].
    pub fn descendants(&self, starts: impl IntoIterator<Item = Node>) -> BTreeSet<Node> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(starts));
        while let Some(node) = pending.pop() {
            if node != Node::VOID && found.insert(node) {
                pending.extend(self.edges(node).map(|(_, target)| target));
            }
        }
        found
    }
}
