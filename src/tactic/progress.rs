//! What a tactic makes of a goal: new goals, and the way back from their theorems.

use std::rc::Rc;

use super::chain::Chain;
use super::{Closer, Goal, GoalKind, Line};
use crate::kernel::{KernelError, Theorem};
use crate::term::{IndexSet, Name, Term};

/// Given a theorem for each new goal in order, makes one for the old goal.
pub type Justification = Rc<dyn Fn(&[Theorem]) -> Result<Theorem, KernelError>>;

pub struct Progress {
    pub goals: Vec<Goal>,
    pub justify: Justification,
    pub effect: Effect,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug)]
pub enum Effect {
    /// The goal goes on with this line, which `details` reach one rule at a time.
    Rewrote {
        line: Line,
        details: Vec<Line>,
    },
    /// Other goals took its place, or it got more hypotheses.
    Reduced,
    Closed(Closer),
    /// The step only changed the focus, a setting or an abbreviation.
    Nothing,
}

#[derive(Clone, Debug)]
pub enum Note {
    /// The other places where the rule matches, by number.
    OtherMatches(Vec<(usize, Term)>),
    /// The rule that the user named stood for another.
    StoodFor {
        named: Name,
        used: Name,
    },
    /// What showed a written line to be true, where no rules did.
    ClosedBy(Closer),
    NotNeeded(Vec<Name>),
    /// A side condition of a step that rewrites nothing.
    Condition(super::SideCondition),
    /// This kept `simplify` from going on.
    Blocked(super::SideCondition),
    /// The invariants and the variant that WHILE was given for this loop.
    Supplied(crate::term::Instr, crate::prover::routines::Extra),
    /// This variable stands for that `old` term.
    Logical(crate::term::Var, Term),
    /// `auto all` left this goal.
    NotProved {
        goal: Name,
        is_false: bool,
    },
    /// Names that the step declared by using them.
    Assumed(Vec<crate::term::check::Assumed>),
}

impl Progress {
    pub fn reduced(
        goals: Vec<Goal>,
        justify: impl Fn(&[Theorem]) -> Result<Theorem, KernelError> + 'static,
    ) -> Progress {
        Progress { goals, justify: Rc::new(justify), effect: Effect::Reduced, notes: Vec::new() }
    }

    /// `step` has the new goals' claims among its hypotheses, and each has the old hypotheses.
    pub fn by_theorem(goals: Vec<Goal>, step: Theorem) -> Progress {
        Progress::reduced(goals, move |proofs| closed_by(&step, proofs))
    }

    pub fn closed(theorem: Theorem, closer: Closer) -> Progress {
        Progress { effect: Effect::Closed(closer), ..Progress::by_theorem(Vec::new(), theorem) }
    }

    /// The goal with the chain's last term, then one goal for each open condition.
    pub fn rewritten(goal: &Goal, chain: Chain, line: Line) -> Progress {
        let mut goals = vec![goal.with_term(chain.term)];
        goals.extend(open_conditions(goal, &line));
        let (kind, equation) = (goal.kind, chain.equation);
        let justify = move |proofs: &[Theorem]| {
            let equation = closed_by(&equation, &proofs[1..])?;
            match kind {
                GoalKind::Calculation => equation.then(&proofs[0]),
                GoalKind::Claim => equation.symmetric()?.applied_to(&proofs[0]),
            }
        };
        let effect = Effect::Rewrote { line, details: chain.lines };
        Progress { effect, ..Progress::reduced(goals, justify) }
    }

    pub fn noting(mut self, notes: impl IntoIterator<Item = Note>) -> Progress {
        self.notes.extend(notes);
        self
    }
}

fn open_conditions(goal: &Goal, line: &Line) -> Vec<Goal> {
    let open = line.conditions.iter().filter(|condition| condition.closer == Closer::Open);
    let mut seen = IndexSet::default();
    let distinct = open.filter(|condition| seen.insert(condition.carried));
    distinct.map(|condition| goal.claim("condition", condition.carried)).collect()
}

/// `step` without the hypotheses that `proofs` prove.
pub fn closed_by(step: &Theorem, proofs: &[Theorem]) -> Result<Theorem, KernelError> {
    // All at once, so that one claim is not taken for a hypothesis of another's proof.
    let implication = proofs.iter().rev().try_fold(step.clone(), |s, p| s.discharge(p.claim()))?;
    proofs.iter().try_fold(implication, |step, proof| step.applied_to(proof))
}
