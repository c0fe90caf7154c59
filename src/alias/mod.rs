//! The alias calculus, and the facts that it proposes.
//!
//! It says which paths may denote one object, in the runs that do not fail. Nothing trusts it: what
//! a proof uses of it, the kernel has proved.

mod call;
mod expression;
mod facts;
mod graph;
mod names;
mod pairs;
mod pattern;
mod recursion;
mod region;
mod relation;
mod run;
mod transfer;
mod union;
mod words;

#[cfg(test)]
mod tests;

pub use relation::Relation;

use crate::prover::routines::{Subject, loops_of};
use crate::prover::{Budget, Stop};
use crate::term::{Class, IndexMap, Instr, Part, Routine, Term, Var, Walk};
use expression::Reader;
use facts::Topics;
use graph::Graph;
use names::{Names, references};
use relation::Start;
use run::{Points, Run};

/// A budget that suffices for all but unreasonable programs.
pub const STEPS: u64 = 20_000_000;

/// A proof can often do without proposals, and should not wait long for them.
const PROPOSAL_STEPS: u64 = 300_000;

/// The relations along an instruction.
pub struct Analysis {
    pub entry: Relation,
    pub exit: Relation,
    /// By statement number. A statement that no run gets past is missing, here and below.
    after: IndexMap<usize, Relation>,
    loop_heads: IndexMap<usize, Relation>,
    topics: Topics,
}

/// Some code, and what is known before it.
struct Question<'a> {
    class: Class,
    start: Start,
    given: &'a [Term],
    void: &'a [Var],
    instr: Instr,
}

/// The relation after `instr`, from the one in which different paths denote different objects.
/// As in Meyer's rules, conditions are not read.
pub fn after(instr: Instr, class: Class, budget: &mut Budget) -> Result<Analysis, Stop> {
    let question = Question { class, start: Start::Unaliased, given: &[], void: &[], instr };
    question.answer(Points::default(), budget)
}

/// The relations in a routine. At its entry all may be aliased that `require` does not rule out.
pub fn of_routine(routine: Routine, budget: &mut Budget) -> Result<Analysis, Stop> {
    let points = Points { after: Some(IndexMap::default()), ..Points::default() };
    of_subject(&Subject::Routine(routine), points, budget)
}

/// For each loop of `subject`, facts about the heap's shape that the kernel may be able to prove.
pub fn proposals(subject: &Subject) -> Vec<Vec<Term>> {
    let budget = &mut Budget::new(PROPOSAL_STEPS);
    let Ok(analysis) = of_subject(subject, Points::default(), budget) else { return Vec::new() };
    let heads = loops_of(subject.instr()).into_iter().map(|at| analysis.at_loop_head(at.statement));
    heads.map(|head| head.map(|head| analysis.facts(head)).unwrap_or_default()).collect()
}

fn of_subject(subject: &Subject, points: Points, budget: &mut Budget) -> Result<Analysis, Stop> {
    let (given, void) = match subject {
        Subject::Triple { pre, .. } => (pre.clone(), Vec::new()),
        Subject::Routine(routine) => (
            routine.body().require.iter().map(|clause| clause.assertion.term).collect(),
            references(*routine).filter(|var| !routine.signature().formals.contains(var)).collect(),
        ),
    };
    let (class, instr) = (subject.class(), subject.instr());
    Question { class, start: Start::Unknown, given: &given, void: &void, instr }
        .answer(points, budget)
}

impl Question<'_> {
    fn answer(&self, points: Points, budget: &mut Budget) -> Result<Analysis, Stop> {
        let parts = [Part::Instr(self.instr)].into_iter();
        let parts = parts.chain(self.given.iter().copied().map(Part::Term));
        let names = Names::of(self.class, parts.clone());
        if self.start == Start::Unknown {
            budget.spend((names.places() as u64).saturating_pow(2))?;
        }
        let mut entry = self.start.graph(self.class, &names, self.void);
        // Twice, since `x ∈ s` passes on to `x` what a later clause says of `s`.
        for clause in self.given.iter().chain(self.given) {
            budget.spend(entry.size() as u64)?;
            Reader::new(&mut entry, 0).assume(*clause, true);
        }
        let mut run = Run::new(budget, self.start == Start::Unknown, points);
        let exit = run.block(self.instr, 0, entry.clone())?;
        let relation = |graph| Relation { graph, start: self.start, class: self.class };
        let relations = |graphs: IndexMap<usize, Graph>| {
            graphs.into_iter().map(|(number, graph)| (number, relation(Some(graph)))).collect()
        };
        Ok(Analysis {
            entry: relation(Some(entry)),
            exit: relation(exit),
            after: relations(run.points.after.unwrap_or_default()),
            loop_heads: relations(run.points.loop_heads),
            topics: Topics::of(parts, &names),
        })
    }
}

impl Analysis {
    /// The relation after a statement of a routine. See [`Instr::statement_count`] for its number.
    pub fn after(&self, statement: usize) -> Option<&Relation> {
        self.after.get(&statement)
    }

    /// The relation each time that the loop with this statement number tests its exit condition.
    pub fn at_loop_head(&self, statement: usize) -> Option<&Relation> {
        self.loop_heads.get(&statement)
    }

    /// What one of its relations says about the references that the code uses.
    pub fn facts(&self, relation: &Relation) -> Vec<Term> {
        relation.facts(&self.topics)
    }

    /// The lists of the code that may have no end in one of its relations.
    pub fn cycles(&self, relation: &Relation) -> Vec<Term> {
        let Topics { paths, links } = &self.topics;
        let lists = paths.iter().flat_map(|path| links.iter().map(move |link| (*path, *link)));
        lists
            .filter(|(path, link)| path.ty() == link.ty() && relation.may_be_cyclic(*path, *link))
            .map(|(path, link)| path.walk(Walk::Integral, link))
            .collect()
    }
}
