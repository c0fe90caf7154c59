//! The clauses gathered so far, and when each of them matters.

use batsat::Lit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::egraph::Node;
use super::sat::{Logic, Sat};
use super::trace::Origin;
use crate::kernel::certificate::{Literal, clause_of, definition};
use crate::kernel::{Law, Theorem};
use crate::term::{Expr, ModelOp, Op, Quantifier, Term};

/// The forms of term that some theory looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Equation,
    Comparison,
    If,
    Select,
    Store,
    Between,
    Walk,
    Follow,
    Member,
    Before,
    Distinct,
    Count,
    Apart,
    Quantifier,
    Apply,
    Project,
    Reach,
    Other,
}

pub const KINDS: usize = Kind::Other as usize + 1;

impl Kind {
    fn of(term: Term, op: Option<Op>) -> Kind {
        match (op, term.expr()) {
            (_, Expr::Quantified(Quantifier::All | Quantifier::Some, ..)) => Kind::Quantifier,
            (Some(Op::Eq), _) => Kind::Equation,
            (Some(Op::Lt | Op::Le | Op::Gt | Op::Ge), _) => Kind::Comparison,
            (Some(Op::If), _) => Kind::If,
            (Some(Op::Member), _) => Kind::Member,
            (Some(Op::Count), _) => Kind::Count,
            (Some(Op::Apart), _) => Kind::Apart,
            (Some(Op::Apply(_)), _) => Kind::Apply,
            (Some(Op::Model(op)), _) => match op {
                ModelOp::Select => Kind::Select,
                ModelOp::Store => Kind::Store,
                ModelOp::Between => Kind::Between,
                ModelOp::Walk => Kind::Walk,
                ModelOp::Follow => Kind::Follow,
                ModelOp::Before => Kind::Before,
                ModelOp::Distinct => Kind::Distinct,
                ModelOp::Project(_) => Kind::Project,
                ModelOp::Reach | ModelOp::ReachExcept(_) => Kind::Reach,
                _ => Kind::Other,
            },
            _ => Kind::Other,
        }
    }
}

/// When the theories must look at the literals of a lemma. The SAT search always has it.
#[derive(Clone, Copy)]
pub enum Matters {
    /// It only records why a case fails.
    Never,
    /// Whenever this node does.
    With(Node),
    /// Whenever this node does, until the next question.
    NowWith(Node),

    Always,
}

/// A lemma's number.
pub type Lemma = usize;

/// Lemmas, by what makes them matter.
#[derive(Default)]
pub struct Attached {
    pub outright: Vec<Lemma>,
    pub by_node: Vec<Vec<Lemma>>,
}

impl Attached {
    /// Whether the lemma is new there.
    fn insert(&mut self, node: Option<Node>, lemma: Lemma) -> bool {
        if let Some(node) = node.filter(|node| *node >= self.by_node.len()) {
            self.by_node.resize(node + 1, Vec::new());
        }
        let list = node.map_or(&mut self.outright, |node| &mut self.by_node[node]);
        list.binary_search(&lemma).map_err(|place| list.insert(place, lemma)).is_err()
    }
}

/// No law has more parameters.
const MOST_TERMS: usize = 6;

pub struct Problem {
    pub sat: Sat,
    pub lemmas: Vec<Vec<Lit>>,
    pub lasting: Attached,
    pub passing: Attached,
    /// By the law's address and its terms; `None` where the law does not match.
    instances: FxHashMap<(*const Law, [Option<Term>; MOST_TERMS]), Option<Lemma>>,
    facts: FxHashMap<Vec<Literal>, Lemma>,
    /// By node: its kind, and how many rounds of instances lie between it and the question.
    nodes: Vec<(Kind, u8)>,
    pub voids: Vec<Node>,
    /// The atoms and connectives of which the question is made.
    pub asked: FxHashSet<Term>,
    /// The nodes below this one were unfolded.
    pub unfolded: Node,
    /// Counts each lemma added or attached, so that a stage can tell whether it found anything.
    pub changes: u64,
}

impl Problem {
    pub fn new() -> Problem {
        Problem {
            sat: Sat::new(Logic::Equality),
            lemmas: Vec::new(),
            lasting: Attached::default(),
            passing: Attached::default(),
            instances: FxHashMap::default(),
            facts: FxHashMap::default(),
            nodes: Vec::new(),
            voids: Vec::new(),
            asked: FxHashSet::default(),
            unfolded: 0,
            changes: 0,
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn term(&self, node: Node) -> Term {
        self.sat.graph().term(node)
    }

    pub fn op(&self, node: Node) -> Option<Op> {
        self.sat.graph().op(node)
    }

    pub fn kind(&self, node: Node) -> Kind {
        self.nodes[node].0
    }

    pub fn generation(&self, node: Node) -> u8 {
        self.nodes[node].1
    }

    pub fn operands(&self, node: Node) -> &[Node] {
        self.sat.graph().operands(node)
    }

    /// The first operands of a node whose kind promises as many.
    pub fn parts<const N: usize>(&self, node: Node) -> [Node; N] {
        std::array::from_fn(|index| self.operands(node)[index])
    }

    pub fn terms<const N: usize>(&self, node: Node) -> [Term; N] {
        self.parts(node).map(|operand| self.term(operand))
    }

    /// Starts on the question whether all of `formulas` can hold.
    pub fn ask(&mut self, formulas: &[Term]) -> Vec<Lit> {
        (self.passing, self.asked) = Default::default();
        let mut pending = formulas.to_vec();
        while let Some(atom) = pending.pop().map(|formula| Literal::of(formula).atom()) {
            if self.asked.insert(atom) && !definition(atom).is_empty() {
                pending.extend(atom.children());
            }
        }
        formulas.iter().map(|formula| self.literal(*formula)).collect()
    }

    pub fn literal(&mut self, formula: Term) -> Lit {
        let literal = self.sat.literal(formula);
        self.register(0);
        literal
    }

    pub fn node(&mut self, term: Term, generation: u8) -> Node {
        let node = self.sat.node(term);
        self.register(generation);
        node
    }

    fn register(&mut self, generation: u8) {
        while self.nodes.len() < self.sat.graph().len() {
            let (node, term) = (self.nodes.len(), self.term(self.nodes.len()));
            self.nodes.push((Kind::of(term, self.op(node)), generation));
            if let Expr::Void(_) = term.expr() {
                self.voids.push(node);
            } else if let Some(class) = term.ty().class() {
                self.sat.node(Term::void(class));
            }
        }
    }

    /// Adds an instance of a law, unless the law does not match.
    pub fn law(&mut self, law: &'static Law, terms: &[Term], matters: Matters) {
        let generation = match matters {
            Matters::With(node) | Matters::NowWith(node) => self.generation(node),
            _ => 0,
        };
        self.law_of(generation, law, terms, matters);
    }

    /// As [`Problem::law`], with a generation for its new terms.
    pub fn law_of(&mut self, generation: u8, law: &'static Law, terms: &[Term], matters: Matters) {
        let key = (std::ptr::from_ref(law), std::array::from_fn(|at| terms.get(at).copied()));
        let lemma = self.instances.get(&key).copied().unwrap_or_else(|| {
            let lemma = law.instance(terms).ok().map(|instance| {
                let clause = clause_of(&[], instance.claim);
                self.add(&clause, Origin::Law(law, terms.into()), generation)
            });
            self.instances.insert(key, lemma);
            lemma
        });
        lemma.into_iter().for_each(|lemma| self.attach(lemma, matters));
    }

    pub fn fact(&mut self, fact: Theorem, matters: Matters) {
        let clause = clause_of(fact.hypotheses(), fact.claim());
        let lemma = self.facts.get(&clause).copied().unwrap_or_else(|| {
            let lemma = self.add(&clause, Origin::Fact(fact), 0);
            self.facts.insert(clause, lemma);
            lemma
        });
        self.attach(lemma, matters);
    }

    /// Makes the theories take a side on whether two terms are equal.
    pub fn decide_equal(&mut self, a: Node, b: Node, matters: Matters) {
        let equal = Literal::of(self.term(a).equals(self.term(b)));
        let either = vec![!equal, equal];
        let lemma = self.facts.get(&either).copied().unwrap_or_else(|| {
            self.lemmas.push(self.sat.clause(&either));
            self.register(self.generation(a).max(self.generation(b)));
            self.facts.insert(either, self.lemmas.len() - 1);
            self.lemmas.len() - 1
        });
        self.attach(lemma, matters);
    }

    fn add(&mut self, clause: &[Literal], origin: Origin, generation: u8) -> Lemma {
        let clause = self.sat.clause(clause);
        self.register(generation);
        self.sat.add(clause.clone(), origin);
        self.lemmas.push(clause);
        self.changes += 1;
        self.lemmas.len() - 1
    }

    fn attach(&mut self, lemma: Lemma, matters: Matters) {
        let new = match matters {
            Matters::Never => false,
            Matters::With(node) => self.lasting.insert(Some(node), lemma),
            Matters::NowWith(node) => self.passing.insert(Some(node), lemma),

            Matters::Always => self.lasting.insert(None, lemma),
        };
        self.changes += u64::from(new);
    }
}
