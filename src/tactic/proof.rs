//! A proof under way: its open goals and the steps so far. A step makes a new proof and leaves the
//! old one whole, sharing nearly all of it, so a refusal changes nothing and `undo` is free.

use std::rc::Rc;

use rpds::{List, Vector};
use rustc_hash::FxHashMap;

use super::bench::Bench;
use super::progress::{Justification, Progress};
use super::{Attempt, Closer, Effect, Goal, GoalKind, Lemma, Library, Note, Refusal};
use crate::kernel::{KernelError, Theorem};
use crate::term::check::Scope;
use crate::term::{IndexSet, Name, Term, VarKind};

#[derive(Clone)]
pub struct Proof {
    pub name: Name,
    pub scope: Scope,
    /// The goals as they were stated: one, or one for each obligation of a routine.
    pub stated: Rc<[Goal]>,
    /// The first has the focus.
    open: List<Open>,
    steps: Vector<Step>,
    goals_made: usize,
    pub manual: bool,
}

#[derive(Clone)]
struct Open {
    id: usize,
    goal: Goal,
}

pub struct Step {
    /// What to type to take it again.
    pub command: String,
    /// The goal as it stood.
    pub goal: Option<Goal>,
    pub effect: Effect,
    /// The goals that it made, but for a rewritten goal's next line.
    pub opened: Vec<Goal>,
    /// The goals that had become evident, and so were closed with it.
    pub also_closed: Vec<(Goal, Closer)>,
    pub notes: Vec<Note>,
    links: Vec<Link>,
    rules: Vec<Name>,
    cited: Vec<Name>,
}

/// How the theorem of one goal follows from those of later ones.
struct Link {
    goal: usize,
    premises: Vec<usize>,
    justify: Justification,
}

/// What `qed` found.
pub struct Closed {
    pub proof: Proof,
    /// One for each stated goal, held against it.
    pub theorems: Vec<Theorem>,
}

impl Step {
    /// Whether its goals rest on an assertion that the user made up.
    pub fn supplies_assertion(&self) -> bool {
        use super::hoare::{CONSEQ, SEQ, WHILE};
        matches!(self.effect, Effect::Reduced)
            && self.rules.iter().any(|rule| [SEQ, WHILE, CONSEQ].contains(&rule.as_str()))
    }

    /// The end of a command of several steps.
    pub(super) fn remarking(notes: Vec<Note>) -> Step {
        Step { notes, ..Step::idle(String::new()) }
    }

    pub(super) fn idle(command: String) -> Step {
        Step {
            command,
            goal: None,
            effect: Effect::Nothing,
            opened: Vec::new(),
            also_closed: Vec::new(),
            notes: Vec::new(),
            links: Vec::new(),
            rules: Vec::new(),
            cited: Vec::new(),
        }
    }
}

impl Proof {
    pub fn new(name: Name, scope: Scope, stated: Vec<Goal>) -> Proof {
        let open = stated.iter().cloned().enumerate().rev();
        let open = open.fold(List::new(), |rest, (id, goal)| rest.push_front(Open { id, goal }));
        let (goals_made, stated) = (stated.len(), stated.into());
        Proof { name, scope, stated, open, steps: Vector::new(), goals_made, manual: false }
    }

    pub fn goal(&self) -> Option<&Goal> {
        self.open.first().map(|open| &open.goal)
    }

    pub fn goals(&self) -> impl ExactSizeIterator<Item = &Goal> {
        self.open.iter().map(|open| &open.goal)
    }

    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &Step> + ExactSizeIterator {
        self.steps.iter()
    }

    /// What to type to make this proof again.
    pub fn commands(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().map(|step| step.command.as_str()).filter(|command| !command.is_empty())
    }

    pub fn last_step(&self) -> Option<&Step> {
        self.steps.last()
    }

    pub fn bench<'a>(&self, library: &'a Library, goal: &'a Goal) -> Bench<'a> {
        Bench::new(library, &self.scope, goal, self.manual)
    }

    pub(super) fn with_step(mut self, step: Step) -> Proof {
        self.steps.push_back_mut(step);
        self
    }

    /// Brings the open goal with this index to the front.
    pub(super) fn focused(&self, index: usize) -> Proof {
        let mut open: Vec<Open> = self.open.iter().cloned().collect();
        open[..=index].rotate_right(1);
        Proof { open: open.into_iter().collect(), ..self.clone() }
    }

    /// Puts what a tactic made of the first goal in its place.
    pub(super) fn advanced(&self, command: String, bench: &Bench, progress: Progress) -> Proof {
        let mut proof = self.clone();
        let mut step = Step {
            goal: self.goal().cloned(),
            effect: progress.effect.clone(),
            notes: progress.notes.clone(),
            rules: bench.rules_used.iter().copied().collect(),
            cited: bench.lemmas_cited.iter().copied().collect(),
            ..Step::idle(command)
        };
        proof.scope = bench.declared.clone();
        let goals = proof.replace_first(progress, &mut step);
        step.opened = goals.into_iter().filter(|goal| goal.name != bench.goal.name).collect();
        // The last goal waits for `qed`, so that the user sees it come out.
        if matches!(step.effect, Effect::Rewrote { .. }) && proof.open.len() > 1 {
            proof.close_evident(bench.library, &mut step);
        }
        proof.with_step(step)
    }

    fn replace_first(&mut self, progress: Progress, step: &mut Step) -> Vec<Goal> {
        let Some(first) = self.open.first().cloned() else { return Vec::new() };
        self.open.drop_first_mut();
        let mut made: Vec<Open> = Vec::new();
        for mut goal in progress.goals {
            let goes_on =
                goal.name == first.goal.name && made.iter().all(|o| o.goal.name != goal.name);
            if !goes_on {
                goal.name = self.unused_name(goal.name, &made);
            }
            made.push(Open { id: self.goals_made, goal });
            self.goals_made += 1;
        }
        let premises = made.iter().map(|open| open.id).collect();
        step.links.push(Link { goal: first.id, premises, justify: progress.justify });
        let goals = made.iter().map(|open| open.goal.clone()).collect();
        made.into_iter().rev().for_each(|open| self.open.push_front_mut(open));
        goals
    }

    fn unused_name(&self, wanted: Name, made: &[Open]) -> Name {
        let earlier = self.steps.iter().flat_map(|step| &step.opened).chain(self.stated.iter());
        let taken: IndexSet<Name> =
            earlier.chain(made.iter().map(|o| &o.goal)).map(|g| g.name).collect();
        let numbered = (2..).map(|number| Name::new(&format!("{wanted}_{number}")));
        [wanted].into_iter().chain(numbered).find(|name| !taken.contains(name)).unwrap_or(wanted)
    }

    /// Closes the first goal if it is an evident claim.
    fn close_evident(&mut self, library: &Library, step: &mut Step) -> bool {
        let Some(goal) = self.goal().filter(|goal| goal.kind == GoalKind::Claim).cloned() else {
            return false;
        };
        let Some((theorem, closer)) = self.bench(library, &goal).evident(goal.term) else {
            return false;
        };
        self.replace_first(Progress::closed(theorem, closer.clone()), step);
        step.also_closed.push((goal, closer));
        true
    }

    /// Without its first goal, if that is evident and others wait: a command that does not fit it
    /// is meant for the next. The same command does the same again, so the saved step says nothing.
    pub(super) fn past_evident(&self, library: &Library) -> Option<Proof> {
        let (mut proof, mut step) = (self.clone(), Step::idle(String::new()));
        (self.open.len() > 1 && proof.close_evident(library, &mut step))
            .then(|| proof.with_step(step))
    }

    /// `qed`: ends calculations, closes what is evident, and has the kernel put the steps together.
    pub fn close(&self, library: &Library) -> Attempt<Closed> {
        let (mut proof, mut step, mut left) = (self.clone(), Step::idle("qed".into()), Vec::new());
        while let Some(goal) = proof.goal().cloned() {
            if goal.kind == GoalKind::Calculation {
                let end = Progress::closed(Theorem::reflexive(goal.term)?, Closer::Trivial);
                proof.replace_first(end, &mut step);
            } else if !proof.close_evident(library, &mut step) {
                proof.open.drop_first_mut();
                left.push(goal);
            }
        }
        if !left.is_empty() {
            return Refusal::OpenGoals(left).raise();
        }
        let proof = proof.with_step(step);
        let theorems = proof.theorems()?;
        for (goal, theorem) in self.stated.iter().zip(&theorems) {
            hold_against(goal, theorem, &self.bench(library, goal))?;
        }
        Ok(Closed { proof, theorems })
    }

    fn theorems(&self) -> Result<Vec<Theorem>, KernelError> {
        let mut proved: FxHashMap<usize, Theorem> = FxHashMap::default();
        let take = |proved: &mut FxHashMap<usize, Theorem>, id: usize| {
            proved.remove(&id).ok_or(KernelError::BadCertificate)
        };
        for link in self.steps.iter().rev().flat_map(|step| step.links.iter().rev()) {
            let premises = link.premises.iter().map(|id| take(&mut proved, *id));
            let theorem = (link.justify)(&premises.collect::<Result<Vec<_>, _>>()?)?;
            proved.insert(link.goal, theorem);
        }
        (0..self.stated.len()).map(|id| take(&mut proved, id)).collect()
    }

    /// The finished proof as a lemma that says `theorem`.
    pub fn lemma(&self, hypotheses: Rc<[super::Hypothesis]>, theorem: Theorem) -> Lemma {
        let [attached, others @ ..] = crate::prover::auto::granted(self.scope.class());
        let whole = Term::all_of(hypotheses.iter().map(|h| h.term))
            .implies(theorem.claim().equals(theorem.claim()));
        let needed = |term: &Term| theorem.hypotheses().contains(term);
        let speaks_of_current = whole.current_class().is_some() || needed(&attached);
        let granted = speaks_of_current.then_some(attached).into_iter();
        let distinct = |names: fn(&Step) -> &Vec<Name>| {
            Vec::from_iter(IndexSet::from_iter(self.steps.iter().flat_map(names).copied()))
        };
        let mut variables = whole.variables();
        variables.retain(|var| var.stamp() == 0 || var.kind() == VarKind::Bound);
        variables.sort_by_key(|var| self.scope.variables().position(|declared| declared == *var));
        Lemma {
            name: self.name,
            granted: granted.chain(others.into_iter().filter(needed)).collect(),
            variables,
            rules: distinct(|step| &step.rules),
            cited: distinct(|step| &step.cited),
            hypotheses,
            theorem,
        }
    }
}

/// The tactics are not trusted: the kernel's theorem must say what was stated, from no more.
fn hold_against(goal: &Goal, theorem: &Theorem, bench: &Bench) -> Result<(), KernelError> {
    let found = match goal.kind {
        GoalKind::Claim => theorem.claim(),
        GoalKind::Calculation => theorem.sides()?.0,
    };
    let stray = theorem.hypotheses().iter().copied().find(|h| !bench.knows(*h));
    match stray.or((found != goal.term).then_some(found)) {
        Some(found) => Err(KernelError::WrongPremise { expected: goal.term, found }),
        None => Ok(()),
    }
}
