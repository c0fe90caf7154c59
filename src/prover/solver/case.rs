//! One answer of the SAT search, cut down to the terms that make the question's formulas true.
//!
//! The search gives every atom a value, also those of branches not taken and of earlier questions.
//! The theories see only the rest.

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::egraph::{FALSE, Node, TRUE};
use super::equality::index;
use super::problem::{KINDS, Kind, Lemma, Problem};
use super::sat::{Assignment, Meaning};
use crate::term::{Expr, Term, Type};

/// A class of equal terms is named by one of them: `Void`, a truth value, or else the one that the
/// fewest instances lead to.
pub struct Case {
    assignment: Assignment,
    /// The nodes that matter, oldest first.
    pub nodes: Vec<Node>,
    by_kind: [Vec<Node>; KINDS],
    /// By root.
    names: Vec<Option<Node>>,
    /// For classes of sequences, maps and heaps.
    members: FxHashMap<Node, Vec<Node>>,
    /// For a class of maps: the write that makes it of another class. These form no cycle.
    writes: FxHashMap<Node, Node>,
}

impl Case {
    pub fn new(problem: &Problem, assignment: Assignment, assumed: &[Lit]) -> Case {
        let marks = Marks::of(problem, &assignment, assumed);
        let nodes: Vec<Node> = (0..marks.len()).filter(|&node| marks[node]).collect();
        let mut names = vec![None; marks.len()];
        let mut nearest = nodes.clone();
        nearest.sort_by_key(|node| problem.generation(*node));
        for &node in [TRUE, FALSE].iter().chain(&problem.voids).chain(&nearest) {
            names[assignment.roots[node]].get_or_insert(node);
        }
        let (members, writes) = Default::default();
        let by_kind = Default::default();
        let mut case = Case { assignment, nodes: Vec::new(), by_kind, names, members, writes };
        for &node in &nodes {
            case.by_kind[problem.kind(node) as usize].push(node);
            if let Type::Sequence(_) | Type::Map(..) | Type::Heap = problem.term(node).ty() {
                case.members.entry(case.class(node)).or_default().push(node);
            }
        }
        case.nodes = nodes;
        case.choose_writes(problem);
        case
    }

    fn choose_writes(&mut self, problem: &Problem) {
        // For each class, one further down its chain of writes; kept short, as chains can be long.
        let mut below: FxHashMap<Node, Node> = FxHashMap::default();
        for store in self.of(Kind::Store).to_vec() {
            let (class, mut base) = (self.class(store), self.class(problem.operands(store)[0]));
            while let Some(&lower) = below.get(&base) {
                base = lower;
            }
            if base != class && !self.writes.contains_key(&class) {
                self.writes.insert(class, store);
                below.insert(class, base);
            }
        }
    }

    /// How many nodes there were when the search gave this answer.
    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    pub fn of(&self, kind: Kind) -> &[Node] {
        &self.by_kind[kind as usize]
    }

    /// The name of a node's class, if the node is equal to one that matters.
    pub fn class_if_any(&self, node: Node) -> Option<Node> {
        self.names[*self.assignment.roots.get(node)?]
    }

    pub fn class(&self, node: Node) -> Node {
        self.class_if_any(node).unwrap_or(node)
    }

    pub fn holds(&self, atom: Node) -> bool {
        self.assignment.roots.get(atom) == Some(&TRUE)
    }

    pub fn satisfies(&self, literal: Lit) -> bool {
        self.assignment.holds(literal)
    }

    pub fn is_void(&self, problem: &Problem, node: Node) -> bool {
        matches!(problem.term(self.class(node)).expr(), Expr::Void(_))
    }

    /// The sequences, maps or heaps that matter and are equal to this one, oldest first.
    pub fn equals(&self, node: Node) -> &[Node] {
        self.members.get(&self.class(node)).map_or(&[], Vec::as_slice)
    }

    /// The store by which a map's value is found from that of another.
    pub fn write(&self, map: Node) -> Option<Node> {
        self.writes.get(&self.class(map)).copied()
    }

    /// The classes of the first operands of a node.
    pub fn classes<const N: usize>(&self, problem: &Problem, node: Node) -> [Node; N] {
        problem.parts(node).map(|operand| self.class(operand))
    }

    /// The equations that matter between terms of a type that `wanted` accepts.
    pub fn equations<'a>(
        &'a self,
        problem: &'a Problem,
        wanted: impl Fn(Type) -> bool + 'a,
    ) -> impl Iterator<Item = Node> + 'a {
        let typed =
            move |&equation: &Node| wanted(problem.term(problem.operands(equation)[0]).ty());
        self.of(Kind::Equation).iter().copied().filter(typed)
    }
}

/// The domain of a quantifier, which is no operand of its node.
pub fn domain(quantifier: Term) -> Option<Term> {
    match quantifier.expr() {
        Expr::Quantified(_, _, domain, _) => Some(domain),
        _ => None,
    }
}

/// Finds what matters: for each formula that must hold, one reason why it does.
struct Marks<'a> {
    problem: &'a Problem,
    assignment: &'a Assignment,
    variables: Vec<bool>,
    nodes: Vec<bool>,
    new_literals: Vec<Lit>,
    new_nodes: Vec<Node>,
    new_lemmas: Vec<Lemma>,
}

impl Marks<'_> {
    fn of(problem: &Problem, assignment: &Assignment, assumed: &[Lit]) -> Vec<bool> {
        let mut marks = Marks {
            problem,
            assignment,
            variables: vec![false; problem.sat.variable_count()],
            nodes: vec![false; problem.node_count()],
            new_literals: assumed.to_vec(),
            new_nodes: problem.voids.clone(),
            new_lemmas: problem.lasting.outright.clone(),
        };
        loop {
            // Lemmas wait, as a literal that matters anyway may turn up to satisfy them.
            if let Some(literal) = marks.new_literals.pop() {
                marks.literal(literal);
            } else if let Some(node) = marks.new_nodes.pop() {
                marks.node(node);
            } else if let Some(lemma) = marks.new_lemmas.pop() {
                marks.one_of(&problem.lemmas[lemma]);
            } else {
                return marks.nodes;
            }
        }
    }

    fn one_of(&mut self, clause: &[Lit]) {
        let holding = || clause.iter().copied().filter(|literal| self.assignment.holds(*literal));
        if !holding().any(|literal| self.variables[index(literal)]) {
            self.new_literals.extend(holding().next());
        }
    }

    fn literal(&mut self, literal: Lit) {
        if std::mem::replace(&mut self.variables[index(literal)], true) {
            return;
        }
        let value = self.assignment.holds(Lit::new(literal.var(), true));
        match self.problem.sat.meaning(literal) {
            Meaning::Atom(node) => self.new_nodes.push(node),
            Meaning::Both(sign, both) if sign == value => self.new_literals.extend(both),
            Meaning::Both(_, [a, b]) => self.one_of(&[!a, !b]),
            Meaning::Choice([condition, then, otherwise]) => {
                let taken = if self.assignment.holds(condition) { then } else { otherwise };
                self.new_literals.extend([condition, taken]);
            }
            Meaning::Opaque => {}
        }
    }

    fn node(&mut self, node: Node) {
        if std::mem::replace(&mut self.nodes[node], true) {
            return;
        }
        let problem = self.problem;
        self.new_literals.extend(problem.sat.literal_of(node));
        match problem.kind(node) {
            // Its lemmas lead to the branch that is taken.
            Kind::If => {}
            Kind::Quantifier => {
                self.new_nodes.extend(domain(problem.term(node)).and_then(|d| problem.sat.find(d)));
            }
            _ => self.new_nodes.extend(problem.operands(node)),
        }
        for attached in [&problem.lasting, &problem.passing] {
            self.new_lemmas.extend(attached.by_node.get(node).into_iter().flatten());
        }
    }
}
