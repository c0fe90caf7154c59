//! The relation after each kind of instruction.

use super::expression::Reader;
use super::graph::{Graph, Node, Root, Slot};
use super::recursion::Cycle;
use super::union::Growth;
use crate::prover::{Budget, Stop};
use crate::stack::deep;
use crate::term::{IndexMap, Instr, Loop, Stmt, Target, Term};

/// A graph is tidied when it has this many nodes more than twice those of the last tidy one.
const SPARE_NODES: usize = 24;

/// `None` where no run arrives.
pub type Flow = Result<Option<Graph>, Stop>;

/// The graphs at the statements of the outermost instruction, by their numbers.
#[derive(Default)]
pub struct Points {
    pub loop_heads: IndexMap<usize, Graph>,
    /// `None` if they are not wanted.
    pub after: Option<IndexMap<usize, Graph>>,
}

pub struct Run<'b> {
    pub budget: &'b mut Budget,
    /// Whether a branch may rely on its condition.
    pub heeds_conditions: bool,
    pub points: Points,
    /// How many calls down the instruction at hand lies.
    pub frame: usize,
    pub cycle: Option<Cycle>,
    tidy_nodes: usize,
}

impl<'b> Run<'b> {
    pub fn new(budget: &'b mut Budget, heeds_conditions: bool, points: Points) -> Run<'b> {
        Run { budget, heeds_conditions, points, frame: 0, cycle: None, tidy_nodes: 0 }
    }

    /// `number` is that of the first statement.
    pub fn block(&mut self, instr: Instr, mut number: usize, mut graph: Graph) -> Flow {
        for statement in instr.statements() {
            self.budget.spend(10 + graph.size() as u64 / 8)?;
            let Some(next) = deep(|| self.statement(statement, number, graph))? else {
                return Ok(None);
            };
            graph = next;
            if graph.node_count() > 2 * self.tidy_nodes + SPARE_NODES {
                self.budget.spend(3 * graph.size() as u64)?;
                graph = graph.tidied();
                self.tidy_nodes = graph.node_count();
            }
            if let (0, Some(after)) = (self.frame, &mut self.points.after) {
                self.budget.spend(graph.size() as u64 / 4)?;
                after.insert(number, graph.clone());
            }
            number = number.saturating_add(statement.statement_count());
        }
        Ok(Some(graph))
    }

    fn statement(&mut self, statement: Instr, number: usize, mut graph: Graph) -> Flow {
        match statement.stmt() {
            Stmt::Assign(target, value) if value.ty().class().is_some() => {
                let value = Reader::new(&mut graph, self.frame).node(value);
                self.assign(&mut graph, target, value)?;
            }
            Stmt::Create(target) => {
                if let Some(class) = target.ty().class() {
                    let object = graph.fresh(class);
                    for field in graph.fields.clone().of(class) {
                        graph.set_edge(object, *field, Node::VOID);
                    }
                    self.assign(&mut graph, target, object)?;
                }
            }
            Stmt::Cut(left, right) => Reader::new(&mut graph, self.frame).separate(left, right),
            Stmt::Check(assertions) => {
                graph = assertions.iter().fold(graph, |graph, a| self.given(graph, a.term, true));
            }
            Stmt::If(condition, then, otherwise) => {
                let first = number.saturating_add(1);
                let second = first.saturating_add(then.statement_count());
                let then = self.block(then, first, self.given(graph.clone(), condition, true))?;
                let otherwise =
                    self.block(otherwise, second, self.given(graph, condition, false))?;
                return Ok(match (then, otherwise) {
                    (Some(a), Some(b)) => Some(self.union(a, b, Growth::Allowed)?),
                    (a, b) => a.or(b),
                });
            }
            Stmt::Loop(whole) => return self.repeat(whole, number, graph),
            Stmt::Call(call) => return self.call(call, graph),
            Stmt::Assign(..) | Stmt::Skip | Stmt::Seq(..) => {}
        }
        Ok(Some(graph))
    }

    pub fn assign(&mut self, graph: &mut Graph, target: Target, value: Node) -> Result<(), Stop> {
        match target {
            Target::Local(var) => {
                graph.roots.insert(Root::Running(self.frame, Slot::Local(var)), value);
            }
            Target::Attr(attr) => {
                let Some(field) = graph.fields.field(attr) else { return Ok(()) };
                let owner = Reader::new(graph, self.frame).current();
                let aliases = graph.partners(owner.itself()).count();
                self.budget.spend((aliases * graph.size() / 4) as u64)?;
                graph.write(owner, field, value);
            }
        }
        Ok(())
    }

    fn given(&self, mut graph: Graph, condition: Term, holds: bool) -> Graph {
        if self.heeds_conditions {
            Reader::new(&mut graph, self.frame).assume(condition, holds);
        }
        graph
    }

    pub fn union(&mut self, first: Graph, second: Graph, growth: Growth) -> Result<Graph, Stop> {
        if first == second {
            return Ok(first);
        }
        let given = first.size() + second.size();
        let union = first.union(second, growth);
        self.budget.spend(2 * (given + union.size()) as u64)?;
        Ok(union)
    }

    fn repeat(&mut self, whole: Loop<'_>, number: usize, graph: Graph) -> Flow {
        let from = number.saturating_add(1);
        let body = from.saturating_add(whole.from.statement_count());
        let Some(mut head) = self.block(whole.from, from, graph)? else { return Ok(None) };
        for passes in 0.. {
            let start = self.given(head.clone(), whole.exit, false);
            let Some(end) = self.block(whole.body, body, start)? else { break };
            let next = self.union(head.clone(), end, Growth::after(passes))?;
            if next == head {
                break;
            }
            head = next;
        }
        if self.frame == 0 {
            self.points.loop_heads.insert(number, head.clone());
        }
        Ok(Some(self.given(head, whole.exit, true)))
    }
}
