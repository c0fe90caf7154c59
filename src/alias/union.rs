//! The union of two relations. It also forgets the nodes that no short path leads to, which keeps
//! graphs small and lets loops come to a fixpoint.

use std::collections::BTreeSet;

use super::graph::{Graph, Node};
use super::words::Field;
use crate::term::IndexMap;

/// The longest path from a variable that keeps a node.
const DEPTH: usize = 4;
/// How many nodes may lie more than one step from all variables.
const DEEP_NODES: usize = 64;

/// Whether a union may have edges that its first operand lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    Allowed,
    Stopped,
}

impl Growth {
    /// The first pass of a loop shows which paths matter.
    pub fn after(passes: usize) -> Growth {
        if passes == 0 { Growth::Allowed } else { Growth::Stopped }
    }
}

struct Union {
    sides: [Graph; 2],
    graph: Graph,
    /// The new node for each two old ones, and how far it lies from a variable.
    nodes: IndexMap<[Node; 2], (Node, usize)>,
    deep_nodes: usize,
}

impl Graph {
    /// Both have the same roots. Equal relations come out as equal graphs.
    pub fn union(self, other: Graph, growth: Growth) -> Graph {
        let graph = Graph::new(self.fields.clone());
        let nodes = IndexMap::from_iter([([Node::VOID; 2], (Node::VOID, 0))]);
        let mut union = Union { sides: [self, other], graph, nodes, deep_nodes: 0 };
        for (root, node) in union.sides[0].roots.clone() {
            let other = union.sides[1].roots.get(&root).copied().unwrap_or(Node::VOID);
            let node = union.node([node, other], 0);
            union.graph.roots.insert(root, node);
        }
        let mut next = 1;
        while let Some((&origins, &(node, depth))) = union.nodes.get_index(next) {
            next += 1;
            let edges = union.sides.iter().zip(origins).flat_map(|(side, old)| side.edges(old));
            for field in BTreeSet::from_iter(edges.map(|(field, _)| field)) {
                if let Some(target) = union.edge(origins, field, depth + 1, growth) {
                    union.graph.set_edge(node, field, target);
                }
            }
        }
        for (index, side) in union.sides.iter().enumerate() {
            let origins = union.nodes.iter().map(|(origins, (node, _))| (*node, origins[index]));
            union.graph.inherit(side, origins);
        }
        union.graph
    }

    pub fn tidied(self) -> Graph {
        let void = Graph::new(self.fields.clone());
        self.union(void, Growth::Stopped)
    }
}

impl Union {
    fn node(&mut self, origins: [Node; 2], depth: usize) -> Node {
        let side = usize::from(origins[0] == Node::VOID);
        let entry = self.nodes.entry(origins).or_insert_with(|| {
            self.deep_nodes += usize::from(depth > 1);
            (self.graph.fresh(self.sides[side].class(origins[side])), depth)
        });
        entry.0
    }

    fn edge(
        &mut self,
        origins: [Node; 2],
        field: Field,
        depth: usize,
        growth: Growth,
    ) -> Option<Node> {
        let has_room = depth <= 1 || (depth <= DEPTH && self.deep_nodes < DEEP_NODES);
        let is_wanted = match [0, 1].map(|side| self.sides[side].edge(origins[side], field)) {
            [Some(first), Some(second)] => has_room || self.nodes.contains_key(&[first, second]),
            [None, _] if growth == Growth::Stopped => false,
            [first, second] => has_room && first.or(second) != Some(Node::VOID),
        };
        is_wanted.then(|| {
            let targets = [0, 1].map(|side| self.sides[side].follow(origins[side], field));
            self.node(targets, depth)
        })
    }
}
