//! The elements that each sequence has in a case, as far as they have names.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::super::case::Case;
use super::super::egraph::{FALSE, Node};
use super::super::problem::{Kind, Problem};
use super::{Links, integers, is_built};
use crate::prover::{Budget, Stop, arithmetic};
use crate::stack::deep;
use crate::term::{ModelOp, Op, Type};

/// Elements are classes.
#[derive(Default)]
pub struct Contents {
    /// By class: the member that gave the elements, if one is built, and the elements.
    classes: FxHashMap<Node, (Option<Node>, Rc<[Node]>)>,
    /// Each built sequence, with the elements that its form gives it.
    pub built: Vec<(Node, Rc<[Node]>)>,
}

impl Contents {
    pub fn of(
        problem: &Problem,
        case: &Case,
        links: &Links,
        numbers: &arithmetic::Model,
        budget: &mut Budget,
    ) -> Result<Contents, Stop> {
        let (contents, open) = Default::default();
        let mut search = Search { problem, case, links, numbers, budget, contents, open };
        let is_sequence = |node: &&Node| matches!(problem.term(**node).ty(), Type::Sequence(_));
        let sequences: Vec<Node> = case.nodes.iter().filter(is_sequence).copied().collect();
        for &node in &sequences {
            search.class(case.class(node))?;
        }
        for node in sequences.into_iter().filter(|node| is_built(problem.term(*node))) {
            let elements = match &search.contents.classes[&case.class(node)] {
                (source, elements) if *source == Some(node) => Some(elements.clone()),
                _ => search.form(node)?,
            };
            search.contents.built.extend(elements.map(|elements| (node, elements)));
        }
        Ok(search.contents)
    }

    pub fn of_class(&self, class: Node) -> &[Node] {
        self.classes.get(&class).map_or(&[], |(_, elements)| elements)
    }

    /// The member of a class by whose form its elements were found. These form no cycle.
    pub fn source(&self, class: Node) -> Option<Node> {
        self.classes.get(&class)?.0
    }
}

struct Search<'a> {
    problem: &'a Problem,
    case: &'a Case,
    links: &'a Links,
    numbers: &'a arithmetic::Model,
    budget: &'a mut Budget,
    contents: Contents,
    /// The classes whose elements are being found.
    open: Vec<Node>,
}

impl Search<'_> {
    /// `None` while the class waits for the one that asks.
    fn class(&mut self, class: Node) -> Result<Option<Rc<[Node]>>, Stop> {
        if let Some((_, elements)) = self.contents.classes.get(&class) {
            return Ok(Some(elements.clone()));
        }
        if self.open.contains(&class) {
            return Ok(None);
        }
        self.budget.spend(4)?;
        self.open.push(class);
        let mut members = self.case.equals(class).to_vec();
        members
            .sort_by_key(|node| matches!(self.problem.op(*node), Some(Op::Concat | Op::Reverse)));
        let mut found = None;
        for member in members {
            if let Some(elements) = deep(|| self.form(member))? {
                found = Some((Some(member), elements));
                break;
            }
        }
        self.open.pop();
        let found = found.unwrap_or_else(|| (None, self.observed(class).into()));
        Ok(Some(self.contents.classes.entry(class).or_insert(found).1.clone()))
    }

    fn form(&mut self, node: Node) -> Result<Option<Rc<[Node]>>, Stop> {
        let (problem, case) = (self.problem, self.case);
        let operand = |index: usize| case.class(problem.operands(node)[index]);
        let elements: Option<Vec<Node>> = match problem.op(node) {
            Some(Op::List) => Some((0..problem.operands(node).len()).map(operand).collect()),
            Some(Op::Concat) => {
                self.class(operand(0))?.zip(self.class(operand(1))?).map(|(s, t)| [s, t].concat())
            }
            Some(Op::Reverse) => self.class(operand(0))?.map(|s| s.iter().rev().copied().collect()),
            Some(Op::Range) => Some(self.range(node)),
            Some(Op::Model(ModelOp::Walk)) => {
                Some(self.links.walk(problem, case, operand(0), operand(1)))
            }
            Some(Op::Model(ModelOp::UpTo)) => {
                let front = |s: Rc<[Node]>| s.split(|x| *x == operand(1)).next().map(Vec::from);
                self.class(operand(0))?.and_then(front)
            }
            Some(Op::Model(ModelOp::Keys)) => Some(self.keys(node)),
            _ => is_built(problem.term(node)).then(Vec::new),
        };
        self.budget.spend(elements.as_ref().map_or(0, Vec::len) as u64)?;
        Ok(elements.map(Rc::from))
    }

    fn range(&self, node: Node) -> Vec<Node> {
        let value = |node: Node| self.numbers.value(self.problem.term(node));
        let [low, high] = self.problem.parts(node).map(value);
        let mut points = Vec::from_iter(integers::points(self.problem, self.case));
        points.retain(|point| (&low..=&high).contains(&&value(*point)));
        points.sort_by_key(|point| value(*point));
        points
    }

    /// An object counts as a key unless a term says that it is none.
    fn keys(&self, node: Node) -> Vec<Node> {
        let (problem, case) = (self.problem, self.case);
        let ([map], element) = (problem.parts(node), problem.term(node).ty().element());
        let is_key = |&object: &Node| {
            case.class(object) == object
                && Some(problem.term(object).ty()) == element
                && !case.is_void(problem, object)
                && self.links.next(problem, case, map, object) != Some(FALSE)
        };
        case.nodes.iter().copied().filter(is_key).collect()
    }

    /// The elements of a sequence of which only `∈` and `before` speak.
    fn observed(&self, class: Node) -> Vec<Node> {
        let (problem, case) = (self.problem, self.case);
        let holding = |kind| case.of(kind).iter().copied().filter(|atom| case.holds(*atom));
        let members = holding(Kind::Member).map(|atom| case.classes(problem, atom));
        let mut left: Vec<Node> = members.filter(|[_, s]| *s == class).map(|[p, _]| p).collect();
        left.sort_unstable();
        left.dedup();
        let order: Vec<[Node; 3]> =
            holding(Kind::Before).map(|a| case.classes(problem, a)).collect();
        let mut elements = Vec::new();
        while !left.is_empty() {
            let is_first =
                |&q: &Node| left.iter().all(|&p| p == q || !order.contains(&[class, p, q]));
            elements.push(left.remove(left.iter().position(is_first).unwrap_or(0)));
        }
        elements
    }
}
