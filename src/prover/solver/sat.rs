//! Terms as clauses: the SAT search modulo equality, and the certificate of its refutation.

use std::cell::Cell;
use std::rc::Rc;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

use super::egraph::{EGraph, FALSE, Node, TRUE};
use super::equality::{Equality, Hook, index};
use super::trace::{Entry, Origin, Trace};
use crate::kernel::certificate::{self, Literal, Step};
use crate::kernel::{KernelError, Theorem};
use crate::prover::{Budget, Stop};
use crate::stack::deep;
use crate::term::{Expr, Op, Term, Type};

/// How far the search looks into atoms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    Propositional,
    Equality,
}

/// What a variable of the search stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Atom(Node),
    /// With this sign, it holds just if both literals do.
    Both(bool, [Lit; 2]),
    /// It is the second literal if the first holds, else the third.
    Choice([Lit; 3]),
    Opaque,
}

/// A value for every variable, and the classes of equal nodes that these give.
pub struct Assignment {
    pub values: Vec<lbool>,
    pub roots: Vec<Node>,
}

impl Assignment {
    pub fn holds(&self, literal: Lit) -> bool {
        self.values.get(index(literal)).is_some_and(|value| *value == lbool::new(literal.sign()))
    }
}

pub enum Answer {
    Satisfied(Assignment),
    /// These assumptions cannot all hold.
    Refuted(Vec<Lit>),
}

#[derive(Default)]
struct Recorder {
    learnt: Vec<Vec<Lit>>,
    stopped: Rc<Cell<Option<Stop>>>,
}

impl Callbacks for Recorder {
    fn on_new_clause(&mut self, clause: &[Lit], kind: ClauseKind) {
        if !matches!(kind, ClauseKind::Axiom) {
            self.learnt.push(clause.to_vec());
        }
    }

    fn stop(&self) -> bool {
        self.stopped.get().is_some()
    }
}

pub struct Sat {
    logic: Logic,
    search: batsat::Solver<Recorder>,
    equality: Equality,
    trace: Trace,
    variables: Vec<(Term, Meaning)>,
    literals: FxHashMap<Term, Lit>,
    nodes: FxHashMap<Term, Node>,
    /// By node: its literal, if it is boolean.
    node_literals: Vec<Option<Lit>>,
}

impl Sat {
    pub fn new(logic: Logic) -> Sat {
        let options = SolverOpts { min_learnts_lim: 2000, ..SolverOpts::default() };
        let mut sat = Sat {
            logic,
            search: batsat::Solver::new(options, Recorder::default()),
            equality: Equality::default(),
            trace: Trace::default(),
            variables: Vec::new(),
            literals: FxHashMap::default(),
            nodes: FxHashMap::default(),
            node_literals: Vec::new(),
        };
        let truth = sat.new_variable(Term::bool(true), Meaning::Opaque);
        sat.add_node(Term::bool(true), Vec::new(), None);
        sat.add_node(Term::bool(false), Vec::new(), None);
        sat.add(vec![truth], Origin::Truth);
        sat
    }

    pub fn graph(&self) -> &EGraph {
        &self.equality.graph
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub fn meaning(&self, literal: Lit) -> Meaning {
        self.variables[index(literal)].1
    }

    pub fn find(&self, term: Term) -> Option<Node> {
        self.nodes.get(&term).copied()
    }

    pub fn literal_of(&self, node: Node) -> Option<Lit> {
        self.node_literals[node]
    }

    pub fn literal(&mut self, formula: Term) -> Lit {
        self.encode(Literal::of(formula))
    }

    pub fn clause(&mut self, literals: &[Literal]) -> Vec<Lit> {
        literals.iter().map(|literal| self.encode(*literal)).collect()
    }

    pub fn add(&mut self, clause: Vec<Lit>, origin: Origin) {
        self.search.add_clause_reuse(&mut clause.clone());
        self.trace.record(clause, origin);
    }

    fn encode(&mut self, literal: Literal) -> Lit {
        let known = self.literals.get(&literal.atom()).copied();
        known
            .unwrap_or_else(|| deep(|| self.define(literal.atom())))
            .apply_sign(literal.is_positive())
    }

    fn new_variable(&mut self, atom: Term, meaning: Meaning) -> Lit {
        // Maps or sequences that are equal for no reason make much work for the theories.
        let is_whole =
            |side: Term| matches!(side.ty(), Type::Map(..) | Type::Heap | Type::Sequence(_));
        let is_shunned = atom.as_equation().is_some_and(|(side, _)| is_whole(side));
        let guess = if is_shunned { lbool::FALSE } else { lbool::UNDEF };
        let literal = Lit::new(self.search.new_var(guess, true), true);
        self.variables.push((atom, meaning));
        self.literals.insert(atom, literal);
        literal
    }

    fn define(&mut self, atom: Term) -> Lit {
        let definition = certificate::definition(atom);
        if let (Expr::Op(op, operands), false) = (atom.expr(), definition.is_empty()) {
            let (a, b) = (self.literal(operands[0]), self.literal(operands[1]));
            let meaning = match op {
                Op::And => Meaning::Both(true, [a, b]),
                Op::Or => Meaning::Both(false, [!a, !b]),
                Op::Implies => Meaning::Both(false, [a, !b]),
                Op::Eq => Meaning::Choice([a, b, !b]),
                _ => Meaning::Choice([a, b, self.literal(operands[2])]),
            };
            let literal = self.new_variable(atom, meaning);
            for (number, clause) in definition.iter().enumerate() {
                let clause = self.clause(clause);
                self.add(clause, Origin::Definition(atom, number));
            }
            return literal;
        }
        if self.logic == Logic::Propositional {
            return self.new_variable(atom, Meaning::Opaque);
        }
        let operands = self.operands(atom);

        let literal = self.new_variable(atom, Meaning::Atom(self.graph().len()));
        let node = self.add_node(atom, operands, Some(literal));
        self.equality.tie(node, literal);
        literal
    }

    fn operands(&mut self, term: Term) -> Vec<Node> {
        match term.expr() {
            Expr::Op(_, operands) => operands.iter().map(|operand| self.node(*operand)).collect(),
            _ => Vec::new(),
        }
    }

    fn add_node(&mut self, term: Term, operands: Vec<Node>, literal: Option<Lit>) -> Node {
        let node = self.equality.graph.add(term, operands);
        self.nodes.insert(term, node);
        self.node_literals.push(literal);
        node
    }

    /// The node of a term that is to be an operand.
    pub fn node(&mut self, term: Term) -> Node {
        if term.ty() != Type::Boolean {
            return self.find(term).unwrap_or_else(|| {
                let operands = deep(|| self.operands(term));
                self.add_node(term, operands, None)
            });
        }
        let literal = self.literal(term);
        let node =
            self.find(term).unwrap_or_else(|| self.add_node(term, Vec::new(), Some(literal)));
        if node != TRUE && node != FALSE {
            self.equality.tie(node, literal);
        }
        node
    }

    pub fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Answer, Stop> {
        let stopped = self.search.cb().stopped.clone();
        let mut hook = Hook::new(&mut self.equality, budget, &stopped);
        let result = self.search.solve_limited_preserving_trail_th(&mut hook, assumed);
        let roots = hook.graph().roots().to_vec();
        self.search.pop_model(&mut hook);
        // Nodes are added only to a graph without merges; the next search makes them again.
        self.equality.graph.undo(0);
        for clause in self.equality.clauses.drain(..) {
            self.trace.record(clause, Origin::Equality);
        }
        for clause in self.search.cb_mut().learnt.drain(..) {
            self.trace.record(clause, Origin::Learnt(Vec::new()));
        }
        let stop = stopped.take();
        if result == lbool::FALSE {
            Ok(Answer::Refuted(self.search.unsat_core().iter().map(|l| !*l).collect()))
        } else if result == lbool::TRUE {
            Ok(Answer::Satisfied(Assignment { values: self.search.get_model().to_vec(), roots }))
        } else {
            Err(stop.unwrap_or(Stop::Spent))
        }
    }

    /// The theorem `goal`, after the search refuted `core`. A literal of it either denies the goal,
    /// or has the number under which `given` has its theorem.
    pub fn certify(
        &mut self,
        goal: Term,
        core: &[(Lit, Option<usize>)],
        given: impl Fn(usize) -> Result<Theorem, KernelError>,
    ) -> Result<Theorem, KernelError> {
        let assumed: Vec<Lit> = core.iter().map(|(literal, _)| *literal).collect();
        let refutation = self.trace.refute(&assumed, self.variables.len());
        let refutation = refutation.ok_or(KernelError::BadCertificate)?;
        let used: FxHashSet<&Lit> = refutation.assumed.iter().collect();
        let step = |at: Option<usize>| at.map_or(Ok(Step::Denial), |at| given(at).map(Step::Given));
        let steps =
            core.iter().filter(|(literal, _)| used.contains(literal)).map(|(_, at)| step(*at));
        let mut steps = steps.collect::<Result<Vec<_>, _>>()?;
        let mut last: Vec<usize> = (0..steps.len()).collect();
        let mut numbers: FxHashMap<usize, usize> = FxHashMap::default();
        let variables = &self.variables;
        let term = |literal: Lit| match variables[index(literal)].0 {
            atom if literal.sign() => atom,
            atom => atom.negated(),
        };
        let renumbered = |hints: &[usize], numbers: &FxHashMap<usize, usize>| -> Vec<usize> {
            hints.iter().filter_map(|hint| numbers.get(hint).copied()).collect()
        };
        for entry in self.trace.core(&refutation) {
            let Entry { clause, origin } = self.trace.entry(entry);
            steps.push(match origin {
                Origin::Truth => continue,
                Origin::Definition(atom, number) => Step::Definition(*atom, *number),
                Origin::Law(law, terms) => Step::Lemma(law.apply(terms)?),
                Origin::Fact(theorem) => Step::Lemma(theorem.clone()),
                Origin::Equality => Step::Lemma(self.equality.prove(clause, &term)?),
                Origin::Learnt(hints) => {
                    let literal = |l: &Lit| match Literal::of(variables[index(*l)].0) {
                        atom if l.sign() => atom,
                        atom => !atom,
                    };
                    Step::Learnt(clause.iter().map(literal).collect(), renumbered(hints, &numbers))
                }
            });
            numbers.insert(entry, steps.len() - 1);
        }
        last.extend(renumbered(&refutation.hints, &numbers));
        steps.push(Step::Learnt(Vec::new(), last));
        certificate::check(goal, &steps)
    }
}
