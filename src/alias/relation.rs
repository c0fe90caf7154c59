//! The relation at one point of a program, and the questions that it answers.

use std::rc::Rc;

use super::expression::Reader;
use super::graph::{Graph, Node, Root, Slot};
use super::names::Names;
use super::pairs::Pairs;
use super::words::Fields;
use crate::term::{Attr, Class, Part, Term, Var};

/// What is taken for granted before the first instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// Different paths denote different objects.
    Unaliased,
    Unknown,
}

impl Start {
    /// The variables in `void` start as `Void`.
    pub fn graph(self, class: Class, names: &Names, void: &[Var]) -> Graph {
        let mut graph = Graph::new(Rc::new(Fields::default().widened(names)));
        self.add(&mut graph, Slot::Current, class);
        let current = Reader::new(&mut graph, 0).current();
        for field in graph.fields.clone().of(class) {
            graph.follow(current, *field);
        }
        graph.enter(0, &void.iter().map(|var| (Slot::Local(*var), Node::VOID)).collect());
        self.add_variables(&mut graph, names);
        graph
    }

    fn add_variables(self, graph: &mut Graph, names: &Names) {
        for (var, class) in names.variables.iter().filter_map(|var| Some((*var, var.ty().class()?)))
        {
            self.add(graph, Slot::Local(var), class);
        }
    }

    fn add(self, graph: &mut Graph, slot: Slot, class: Class) {
        let root = Root::Running(0, slot);
        if !graph.roots.contains_key(&root) {
            let node =
                if self == Start::Unaliased { graph.fresh(class) } else { graph.anything(class) };
            graph.roots.insert(root, node);
        }
    }
}

/// What may be aliased at one point, in any run that gets there without failing.
#[derive(Clone, Debug)]
pub struct Relation {
    /// `None` if no run gets there.
    pub(super) graph: Option<Graph>,
    pub(super) start: Start,
    pub(super) class: Class,
}

impl Relation {
    pub fn is_reachable(&self) -> bool {
        self.graph.is_some()
    }

    /// Whether two references, sequences of objects or `reach`es may have an object in common.
    pub fn may_alias(&self, left: Term, right: Term) -> bool {
        self.knowing(&[left, right]).is_some_and(|mut graph| {
            let [left, right] = Reader::new(&mut graph, 0).regions([left, right]);
            graph.may_overlap(&left, &right)
        })
    }

    /// Whether the walk from `start` along `link` may never come to `Void`.
    pub fn may_be_cyclic(&self, start: Term, link: Attr) -> bool {
        self.knowing(&[start, Term::attr(link)]).is_some_and(|mut graph| {
            let start = Reader::new(&mut graph, 0).node(start);
            graph.fields.field(link).is_some_and(|link| graph.may_be_cyclic(start, link))
        })
    }

    pub fn pairs(&self) -> Pairs {
        self.graph.as_ref().map(Pairs::of).unwrap_or_default()
    }

    /// The graph, with the names that only these terms have.
    pub(super) fn knowing(&self, terms: &[Term]) -> Option<Graph> {
        let mut graph = self.graph.clone()?;
        let names = Names::of(self.class, terms.iter().copied().map(Part::Term));
        graph.fields = Rc::new(graph.fields.widened(&names));
        self.start.add_variables(&mut graph, &names);
        Some(graph)
    }
}
