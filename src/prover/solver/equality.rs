//! Equality as a theory of the SAT search, and the theorems behind the clauses that it reports.

use std::cell::Cell;

use batsat::{Lit, Theory, TheoryArg, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

use super::egraph::{Conflict, EGraph, Edge, FALSE, Node, Reason, TRUE};
use crate::kernel::certificate::{self, Step};
use crate::kernel::{KernelError, Theorem};
use crate::prover::{Budget, Stop};
use crate::stack::deep;
use crate::term::Term;

pub fn index(literal: Lit) -> usize {
    literal.var().idx() as usize
}

/// The nodes, and their ties to the search's variables.
#[derive(Default)]
pub struct Equality {
    pub graph: EGraph,
    /// By variable: the boolean nodes that have its value, or with `false` the opposite one.
    followers: Vec<Vec<(Node, bool)>>,
    literals: Vec<Option<Lit>>,
    /// By variable: the node that gave it its value.
    sources: Vec<Node>,
    reported: FxHashSet<Vec<Lit>>,
    /// The clauses that the search has relied on, and that nobody has collected yet.
    pub clauses: Vec<Vec<Lit>>,
}

impl Equality {
    /// Makes a boolean node follow a literal.
    pub fn tie(&mut self, node: Node, literal: Lit) {
        if self.followers.len() <= index(literal) {
            self.followers.resize(index(literal) + 1, Vec::new());
            self.sources.resize(index(literal) + 1, TRUE);
        }
        if self.literals.len() <= node {
            self.literals.resize(node + 1, None);
        }
        if self.literals[node].replace(literal).is_none() {
            self.followers[index(literal)].push((node, literal.sign()));
        }
    }

    fn assert(&mut self, literal: Lit) -> Result<(), Conflict> {
        for &(node, same) in self.followers.get(index(literal)).into_iter().flatten() {
            self.graph.set(node, same == literal.sign(), literal)?;
        }
        Ok(())
    }

    fn report(&mut self, clause: Vec<Lit>) {
        if !self.reported.contains(&clause) {
            self.reported.insert(clause.clone());
            self.clauses.push(clause);
        }
    }

    /// The literals that forced `literal`.
    fn causes(&mut self, literal: Lit) -> Vec<Lit> {
        let node = self.sources[index(literal)];
        let causes = self.graph.explain(node, self.graph.roots()[node]);
        self.report(causes.iter().map(|cause| !*cause).chain([literal]).collect());
        causes
    }

    /// The theorem that reads as `clause` or as a part of it. `term` says what a literal stands for.
    pub fn prove(
        &mut self,
        clause: &[Lit],
        term: &dyn Fn(Lit) -> Term,
    ) -> Result<Theorem, KernelError> {
        self.graph.start();
        let closed = self.graph.close();
        let refuted = closed.and_then(|()| clause.iter().try_for_each(|l| self.assert(!*l)));
        let mut proofs = Proofs { graph: &mut self.graph, term, done: FxHashMap::default() };
        let absurd = match refuted {
            Ok(()) => Err(KernelError::BadCertificate),
            Err(Conflict) => proofs.equal(TRUE, FALSE),
        };
        self.graph.undo(0);
        absurd?.applied_to(&Theorem::truth())
    }
}

struct Proofs<'a> {
    graph: &'a mut EGraph,
    term: &'a dyn Fn(Lit) -> Term,
    done: FxHashMap<(Node, Node), Theorem>,
}

impl Proofs<'_> {
    fn equal(&mut self, a: Node, b: Node) -> Result<Theorem, KernelError> {
        if a == b {
            return Theorem::reflexive(self.graph.term(a));
        }
        if let Some(theorem) = self.done.get(&(a, b)) {
            return Ok(theorem.clone());
        }
        let path = self.graph.path(a, b);
        let theorem = deep(|| self.chain(&path))?;
        self.done.insert((a, b), theorem.clone());
        Ok(theorem)
    }

    /// By halves, since each step copies the hypotheses so far.
    fn chain(&mut self, path: &[Edge]) -> Result<Theorem, KernelError> {
        match path {
            [] => Err(KernelError::BadCertificate),
            [edge] => self.link(*edge),
            _ => {
                let (first, second) = path.split_at(path.len() / 2);
                self.chain(first)?.then(&self.chain(second)?)
            }
        }
    }

    fn link(&mut self, Edge { from, to, reason }: Edge) -> Result<Theorem, KernelError> {
        let wanted = self.graph.term(from).equals(self.graph.term(to));
        match reason {
            Reason::Equation(literal) => {
                let given = Theorem::assume((self.term)(literal))?;
                if given.claim() == wanted { Ok(given) } else { given.symmetric() }
            }
            Reason::Value(literal) => truth_value(wanted, Theorem::assume((self.term)(literal))?),
            Reason::Sides(node) => {
                let sides = self.graph.operands(node);
                truth_value(wanted, self.equal(sides[0], sides[1])?)
            }
            Reason::Congruence => {
                let op = self.graph.op(from).ok_or(KernelError::BadCertificate)?;
                let left = self.graph.operands(from).to_vec();
                let pairs = left.into_iter().zip(self.graph.operands(to).to_vec());
                let equal: Result<Vec<_>, _> = pairs.map(|(a, b)| self.equal(a, b)).collect();
                Theorem::congruent(op, &equal?.iter().collect::<Vec<_>>())
            }
        }
    }
}

/// From `P` or `not P`, the equation `wanted` between `P` and its truth value.
fn truth_value(wanted: Term, given: Theorem) -> Result<Theorem, KernelError> {
    let steps = [
        Step::Denial,
        Step::Given(given),
        Step::Definition(wanted, 1),
        Step::Definition(wanted, 3),
        Step::Learnt(Vec::new(), vec![0, 1, 2, 3]),
    ];
    certificate::check(wanted, &steps)
}

/// [`Equality`] during one SAT search. It also pays for that search.
pub struct Hook<'a> {
    equality: &'a mut Equality,
    budget: &'a mut Budget,
    stopped: &'a Cell<Option<Stop>>,
    /// How much of the search's trail was read.
    read: usize,
    /// For each decision: the graph's moment, and `read`.
    levels: Vec<(usize, usize)>,
    causes: Vec<Lit>,
}

impl<'a> Hook<'a> {
    pub fn new(
        equality: &'a mut Equality,
        budget: &'a mut Budget,
        stopped: &'a Cell<Option<Stop>>,
    ) -> Hook<'a> {
        equality.graph.start();
        Hook { equality, budget, stopped, read: 0, levels: Vec::new(), causes: Vec::new() }
    }

    pub fn graph(&self) -> &EGraph {
        &self.equality.graph
    }

    fn read_trail(&mut self, trail: &[Lit]) -> Result<(), Conflict> {
        self.equality.graph.close()?;
        while let Some(&literal) = trail.get(self.read) {
            self.read += 1;
            self.equality.graph.work += 2;
            self.equality.assert(literal)?;
        }
        Ok(())
    }

    fn propagate(&mut self, search: &mut TheoryArg) {
        while let Some(node) = self.equality.graph.valued.pop() {
            let Some(&Some(literal)) = self.equality.literals.get(node) else { continue };
            if search.value(literal.var()) != lbool::UNDEF {
                continue;
            }
            let literal = literal.apply_sign(self.equality.graph.roots()[node] == TRUE);
            self.equality.sources[index(literal)] = node;
            search.propagate(literal);
            // The search never asks why a literal holds before any decision.
            if self.levels.is_empty() {
                self.equality.causes(literal);
            }
        }
    }
}

impl Theory for Hook<'_> {
    fn partial_check(&mut self, search: &mut TheoryArg) {
        if self.read_trail(search.model()).is_ok() {
            self.propagate(search);
        } else {
            let causes = self.equality.graph.explain(TRUE, FALSE);
            let clause: Vec<Lit> = causes.into_iter().map(|cause| !cause).collect();
            search.raise_conflict(&clause, false);
            self.equality.report(clause);
        }
        let work = std::mem::take(&mut self.equality.graph.work);
        if let Err(stop) = self.budget.spend(1 + work / 4) {
            self.stopped.set(Some(stop));
        }
    }

    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn create_level(&mut self) {
        self.levels.push((self.equality.graph.moment(), self.read));
    }

    fn pop_levels(&mut self, count: usize) {
        let level = self.levels.len() - count;
        let (moment, read) = self.levels[level];
        self.equality.graph.work += (self.read - read) as u64;
        self.equality.graph.undo(moment);
        self.read = read;
        self.levels.truncate(level);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, literal: Lit) -> &[Lit] {
        self.causes = self.equality.causes(literal);
        &self.causes
    }
}
