//! The next step of any proof, worked out from its goals alone.
//!
//! Each step is tried before it is offered, so none is refused and none leaves a false goal. Each
//! kind of step makes something smaller: the instructions left in the goal, its logical form, or
//! the number of goals. So following hints comes to an end.

mod finishing;
mod logic;
mod rewriting;
#[cfg(test)]
mod tests;
mod triples;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Attempt, Effect, Goal, GoalKind, Library, Place, Proof, Refusal, SideCondition};
use crate::prover::auto::{self, Answer, Reason};
use crate::prover::refute::Counterexample;
use crate::prover::{Budget, Stop};
use crate::syntax::command::{self, Change, Command};
use crate::term::print::Printer;
use crate::term::{Instr, Name, Term};

/// For one question to the prover: a hint must not keep a student waiting.
const QUESTION_BUDGET: u64 = 2_000_000;
/// For the first look at a goal, which is the only one that seeks a counterexample.
const GLANCE: u64 = 150_000;
/// Of a routine's many obligations, only so many are searched for a false one.
const GOALS_JUDGED: usize = 4;

/// What an exercise tells the search.
#[derive(Default)]
pub struct Aim {
    /// The term at which the calculation is to end.
    pub result: Option<Term>,
    /// Commands of a solution, for the steps that take invention.
    pub ideas: Vec<String>,
}

pub enum Hint {
    Step(Suggestion),
    /// No proof can be finished from here. `undo` is the command that led from true goals to this
    /// one, if there is such, and how many commands lie between, itself included.
    False {
        goal: Goal,
        heap: Box<Counterexample>,
        undo: Option<(String, usize)>,
    },
    /// This loop needs an invariant that only its author can give.
    NeedsInvariant(Instr),
    /// No step was found.
    Stuck(Option<Box<Obstacle>>),
}

pub struct Suggestion {
    pub look: Look,
    /// The rules, lemmas, hypotheses or the tactic that the command names.
    pub names: Vec<Name>,
    pub command: String,
}

/// Where the next step starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Look {
    /// Nothing is left to do on any goal.
    Finished,
    /// Nothing is left to do on this goal, and another waits.
    OtherGoal(Name),
    /// A part of the goal that a rule rewrites.
    Part(Place),
    /// A part that an earlier proof has worked out.
    Known(Term),
    /// Two terms that are to become one.
    Sides(Term, Term),
    /// The goal's outermost operator or quantifier.
    Form,
    /// A triple, by this instruction of it.
    Triple(Instr),
    /// A function that calls itself on a smaller value of this.
    Recursion(Term),
    /// Nothing in it is about the calculus, or too much to do by hand.
    Routine,
}

/// The condition that keeps a rule from removing a `;`, and a state in which it is false.
pub struct Obstacle {
    pub condition: SideCondition,
    pub heap: Option<Counterexample>,
}

#[derive(Clone)]
enum Truth {
    True,
    False(Box<Counterexample>),
    Unknown,
}

/// One kind of step that a guide may find.
type Way<G> = fn(&G) -> Attempt<Option<Suggestion>>;

/// Works on the goal that has the focus.
struct Guide<'a> {
    proof: &'a Proof,
    library: &'a Library,
    /// The same without its policy: the guide may know more than the student may use.
    unrestricted: &'a Library,
    goal: &'a Goal,
    aim: &'a Aim,
    /// The prover's answers so far, by a goal's hypotheses and term.
    judged: &'a RefCell<FxHashMap<Vec<Term>, Truth>>,
}

impl Proof {
    pub fn hint(&self, library: &Library, aim: &Aim) -> Attempt<Hint> {
        let mut unrestricted = library.clone();
        unrestricted.policy = Default::default();
        let (unrestricted, judged) = (&unrestricted, &RefCell::default());
        let guide = |goal| Guide { proof: self, library, unrestricted, goal, aim, judged };
        for goal in self.goals().take(GOALS_JUDGED) {
            if let Truth::False(heap) = guide(goal).truth(goal)? {
                let undo = guide(goal).wrong_turn()?;
                return Ok(Hint::False { goal: goal.clone(), heap, undo });
            }
        }
        for (index, goal) in self.goals().enumerate() {
            if guide(goal).is_finished()? {
                continue;
            }
            if index > 0 {
                let command = format!("focus {}", goal.name);
                return Ok(Hint::Step(suggestion(Look::OtherGoal(goal.name), "focus", command)));
            }
            return guide(goal).advice();
        }
        Ok(Hint::Step(suggestion(Look::Finished, "qed", "qed".into())))
    }
}

fn suggestion(look: Look, name: &str, command: String) -> Suggestion {
    Suggestion { look, names: vec![Name::new(name)], command }
}

impl Guide<'_> {
    fn is_finished(&self) -> Attempt<bool> {
        let term = self.goal.term;
        Ok(match (self.goal.kind, self.aim.result) {
            (GoalKind::Claim, _) => {
                self.proof.bench(self.library, self.goal).evident(term).is_some()
            }
            (GoalKind::Calculation, Some(aim)) => term == aim,
            (GoalKind::Calculation, None) => !term.runs() && self.tidying()?.is_none(),
        })
    }

    fn advice(&self) -> Attempt<Hint> {
        if let Some(step) = self.by_fact()?.map_or_else(|| self.by_hoare_rule(), |s| Ok(Some(s)))? {
            return Ok(Hint::Step(step));
        }
        if let Some(instr) = self.first_loop()
            && !self.holds(self.goal)?
        {
            return Ok(Hint::NeedsInvariant(instr));
        }
        let ways: &[Way<Self>] = &[
            Self::by_contract,
            Self::by_auto_if_long,
            Self::by_form,
            Self::by_lemma,
            Self::by_paper_rule,
            Self::tidying,
            Self::by_written_line,
            Self::by_acyclic,
            Self::by_auto,
            Self::by_induction,
            Self::by_opening_rule,
            Self::by_splitting,
        ];
        for way in ways {
            if let Some(suggestion) = way(self)? {
                return Ok(Hint::Step(suggestion));
            }
        }
        Ok(Hint::Stuck(self.obstacle()?.map(Box::new)))
    }

    fn truth(&self, goal: &Goal) -> Attempt<Truth> {
        if goal.kind == GoalKind::Calculation {
            return Ok(Truth::True);
        }
        let given = Vec::from_iter(self.proof.bench(self.library, goal).known());
        let question = Vec::from_iter(goal.terms());
        if let Some(truth) = self.judged.borrow().get(&question) {
            return Ok(truth.clone());
        }
        let knowledge = &self.library.knowledge;
        let truth = match auto::prove(&given, goal.term, knowledge, &mut Budget::new(GLANCE)) {
            Answer::Proved(_) => Truth::True,
            Answer::Refuted(heap) => Truth::False(Box::new(heap)),
            Answer::Unknown(Reason::Spent) => {
                let budget = &mut Budget::new(QUESTION_BUDGET);
                auto::try_prove(&given, goal.term, knowledge, budget)
                    .map_or(Truth::Unknown, |_| Truth::True)
            }
            Answer::Unknown(_) => Truth::Unknown,
            Answer::Interrupted => return Err(Stop::Interrupted.into()),
        };
        self.judged.borrow_mut().insert(question, truth.clone());
        Ok(truth)
    }

    fn holds(&self, goal: &Goal) -> Attempt<bool> {
        Ok(matches!(self.truth(goal)?, Truth::True))
    }

    /// The step that made this false goal, or a false one before it, from a goal that is not false.
    fn wrong_turn(&self) -> Attempt<Option<(String, usize)>> {
        let (mut name, mut commands) = (self.goal.name, 0);
        for step in self.proof.steps().rev() {
            commands += usize::from(!step.command.is_empty());
            let Some(from) = &step.goal else { continue };
            let made = step.opened.iter().any(|goal| goal.name == name);
            // A rewritten goal means what it meant before.
            let changed = from.name == name && matches!(step.effect, Effect::Reduced);
            if made || changed {
                if !matches!(self.truth(from)?, Truth::False(_)) {
                    return Ok(Some((step.command.clone(), commands)));
                }
                name = from.name;
            }
        }
        Ok(None)
    }

    /// The proof after `command`, unless that is refused.
    fn after(&self, command: &str) -> Attempt<Option<Proof>> {
        let Ok(Command::Change(Change::Step(step))) = command::parse(command) else {
            return Ok(None);
        };
        unless_refused(self.proof.apply(self.library, command, &step))
    }

    /// The proof after `command`, if the goals that it adds are known to be true.
    fn safely_after(&self, command: &str) -> Attempt<Option<Proof>> {
        let Some(proof) = self.after(command)? else { return Ok(None) };
        let rewrote = proof.last_step().is_some_and(|s| matches!(s.effect, Effect::Rewrote { .. }));
        // A rewritten goal is as true as it was.
        for goal in self.made(&proof).filter(|goal| !rewrote || goal.name != self.goal.name) {
            // A condition that is the goal itself would be suggested for ever.
            if goal.term == self.goal.term && goal.hypotheses == self.goal.hypotheses {
                return Ok(None);
            }
            if !self.holds(goal)? {
                return Ok(None);
            }
        }
        Ok(Some(proof))
    }

    /// The goals of `later` that this proof does not have as they stand.
    fn made<'p>(&self, later: &'p Proof) -> impl Iterator<Item = &'p Goal> {
        later.goals().take((later.goals().len() + 1).saturating_sub(self.proof.goals().len()))
    }

    /// `command`, which is the tactic `name` and its arguments, if it is safe.
    fn offer(&self, look: Look, name: &str, command: String) -> Attempt<Option<Suggestion>> {
        Ok(self.safely_after(&command)?.map(|_| suggestion(look, name, command)))
    }

    fn text(&self, term: Term) -> String {
        Printer::new(&super::scope_of(&self.proof.scope, self.goal)).term(term)
    }
}

/// Only Ctrl-C ends the search for a hint.
fn unless_refused<T>(attempt: Attempt<T>) -> Attempt<Option<T>> {
    match attempt {
        Err(refusal) if matches!(*refusal, Refusal::Stopped(Stop::Interrupted)) => Err(refusal),
        other => Ok(other.ok()),
    }
}
