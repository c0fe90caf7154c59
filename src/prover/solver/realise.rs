//! Turns the classes of a case into objects, maps and sequences.

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::Case;
use super::egraph::{Node, TRUE};
use super::model::Model;
use super::problem::{Kind, Problem};
use super::theory::{Picture, counted};
use crate::eval::{self, Fuel, Heap, Integer, Map, Object, Value};
use crate::stack::deep;
use crate::term::{Class, Component, Expr, IndexMap, ModelOp, Op, Quantifier, Type};

/// No sequence is filled up with more elements than this to reach its length.
const MOST_FILLERS: i64 = 10_000;

struct Builder<'a> {
    problem: &'a Problem,
    case: &'a Case,
    picture: &'a Picture,
    /// By class of terms.
    values: FxHashMap<Node, Value>,
    /// How many objects each class of the program has.
    objects: FxHashMap<Class, usize>,
    /// For a link and a named object, the objects without a name that follow it.
    fillers: IndexMap<(Node, Node), Vec<Object>>,
}

pub fn model(problem: &Problem, case: &Case, picture: &Picture) -> Model {
    let (values, objects, fillers) = Default::default();
    let mut builder = Builder { problem, case, picture, values, objects, fillers };
    let (unused, in_use) = builder.references();
    in_use.into_iter().for_each(|class| builder.name_object(class));
    builder.fill_walks();
    unused.into_iter().for_each(|class| builder.name_object(class));
    let (mut leaves, mut calls, mut witnesses): (IndexMap<_, _>, IndexMap<_, _>, FxHashMap<_, _>) =
        Default::default();
    for &node in &case.nodes {
        match (problem.op(node), problem.term(node).expr()) {
            (Some(op @ Op::Apply(_)), _) => {
                calls.insert((op, builder.operands(node)), builder.value(node));
            }
            (_, Expr::Quantified(Quantifier::First, ..))
            | (Some(Op::Model(ModelOp::Shared(_) | ModelOp::FirstUnused)), _) => {
                witnesses.insert(problem.term(node), Some(builder.value(node)));
            }
            (_, Expr::Op(..) | Expr::Quantified(..)) => {}
            (_, Expr::Int(_) | Expr::Bool(_) | Expr::Void(_) | Expr::Empty(_)) => {}
            _ => drop(leaves.insert(problem.term(node), builder.value(node))),
        }
    }
    Model::new(
        case.nodes.iter().map(|node| problem.term(*node)).collect(),
        leaves,
        calls,
        witnesses,
    )
}

impl Builder<'_> {
    /// The classes that stand for objects: those that `create` takes, in its order, and the others.
    fn references(&self) -> (Vec<Node>, Vec<Node>) {
        let (problem, case) = (self.problem, self.case);
        let creates = |node: &&Node| problem.op(**node) == Some(Op::Model(ModelOp::FirstUnused));
        let unused: Vec<_> = case.nodes.iter().filter(creates).map(|n| case.class(*n)).collect();
        let is_other = |node: &Node| {
            problem.term(*node).ty().class().is_some() && !unused.contains(&case.class(*node))
        };
        let others = case.nodes.iter().copied().filter(is_other).collect();
        (unused, others)
    }

    fn new_object(&mut self, class: Class) -> Object {
        let count = self.objects.entry(class).or_default();
        *count += 1;
        Object { class, index: *count - 1 }
    }

    fn name_object(&mut self, node: Node) {
        if !self.case.is_void(self.problem, node)
            && !self.values.contains_key(&self.case.class(node))
            && let Some(class) = self.problem.term(node).ty().class()
        {
            let object = self.new_object(class);
            self.values.insert(self.case.class(node), Value::object(object));
        }
    }

    /// Makes each counted walk as long as arithmetic said, shorter ones first.
    fn fill_walks(&mut self) {
        let (problem, case, links) = (self.problem, self.case, &self.picture.links);
        let mut walks = counted(problem, case, self.picture);
        walks.retain(|walk| problem.kind(walk.sequence) == Kind::Walk);
        walks.sort_by(|a, b| a.length.cmp(&b.length));
        let mut settled = FxHashSet::default();
        for walk in walks {
            let [link, start] = problem.parts(walk.sequence);
            let open = walk.elements.iter().filter(|o| !links.is_fixed(problem, case, link, **o));
            let gaps: Vec<_> = open.map(|&o| (links.source(problem, case, link, o).0, o)).collect();
            let filled: usize =
                gaps.iter().filter_map(|gap| self.fillers.get(gap)).map(Vec::len).sum();
            let missing = shortfall(&walk.length, walk.elements.len() + filled);
            if let Some(&gap) = gaps.iter().rfind(|gap| !settled.contains(*gap))
                && let Some(class) = problem.term(start).ty().class()
            {
                let objects = (0..missing).map(|_| self.new_object(class)).collect();
                self.fillers.insert(gap, objects);
            }
            settled.extend(gaps);
        }
    }

    fn operands(&mut self, node: Node) -> Vec<Value> {
        self.problem.operands(node).iter().map(|operand| self.value(*operand)).collect()
    }

    fn value(&mut self, node: Node) -> Value {
        let (class, term) = (self.case.class(node), self.problem.term(node));
        if let Some(value) = self.values.get(&class) {
            return value.clone();
        }
        // A class that is defined through itself sees this.
        self.values.insert(class, Value::default_of(term.ty()));
        let value = deep(|| match term.ty() {
            Type::Boolean => Some(Value::Bool(class == TRUE)),
            Type::Integer => self.picture.integers.value(term).map(Value::Int),
            Type::Sequence(element) => match self.picture.contents.source(class) {
                Some(source) => self.by_form(source),
                None => Some(self.sequence(class, *element)),
            },
            Type::Map(keys, values) => match self.case.write(class) {
                Some(store) => self.by_form(store),
                None => Some(Value::Map(self.map(class, keys, *values))),
            },
            Type::Heap => Some(Value::Heap(self.heap(class))),
            Type::Ref(_) | Type::Objects | Type::Invalid => None,
        });
        let value = value.unwrap_or_else(|| Value::default_of(term.ty()));
        self.values.insert(class, value.clone());
        value
    }

    fn by_form(&mut self, node: Node) -> Option<Value> {
        let (op, operands) = (self.problem.op(node)?, self.operands(node));
        eval::apply(op, &operands, &mut Fuel::new(10 * MOST_FILLERS as u64)).ok()
    }

    fn sequence(&mut self, class: Node, element: Type) -> Value {
        let named = self.picture.contents.of_class(class);
        let mut items: Vec<Value> = named.iter().map(|item| self.value(*item)).collect();
        let counts = counted(self.problem, self.case, self.picture);
        if let Some(counted) = counts.iter().find(|c| self.case.class(c.sequence) == class) {
            let filler = items.last().cloned().unwrap_or(Value::default_of(element));
            items.resize(items.len() + shortfall(&counted.length, items.len()), filler);
        }
        Value::sequence(items)
    }

    fn map(&mut self, class: Node, keys: Class, values: Type) -> Map {
        let (links, mut map) = (&self.picture.links, Map::new(keys, values));
        let in_use = self.problem.sat.find(crate::term::Term::state(Component::InUse(keys)));
        if in_use.is_some_and(|node| self.case.class_if_any(node) == Some(class)) {
            for index in 0..self.objects.get(&keys).copied().unwrap_or(0) {
                map.set(Object { class: keys, index }, Value::Bool(true));
            }
        }
        for (&(owner, key), &value) in links.chosen.iter().chain(&links.read) {
            if owner == class
                && let Some(object) = self.value(key).as_object()
            {
                map.set(object, self.value(value));
            }
        }
        for ((link, key), fillers) in self.fillers.clone() {
            let Some(mut last) = self.value(key).as_object().filter(|o| o.class == keys) else {
                continue;
            };
            let value = map.get(Some(last));
            for filler in fillers {
                if link == class {
                    map.set(last, Value::object(filler));
                }
                // With the other fields of the object before it, it fulfils what that one does.
                map.set(filler, value.clone());
                last = filler;
            }
        }
        map
    }

    fn heap(&mut self, class: Node) -> Heap {
        let mut heap = Heap::default();
        for &node in self.case.of(Kind::Project) {
            if let Some(Op::Model(ModelOp::Project(attr))) = self.problem.op(node)
                && self.case.classes(self.problem, node) == [class]
                && let Value::Map(map) = self.value(node)
            {
                heap.set_map(attr, map);
            }
        }
        heap
    }
}

/// How many elements a sequence that has `present` needs to be as long as `length`.
fn shortfall(length: &Integer, present: usize) -> usize {
    let missing = length.to_i64().map(|length| length.saturating_sub(present as i64));
    missing.filter(|missing| (0..=MOST_FILLERS).contains(missing)).unwrap_or(0) as usize
}
