//! Why a step was not taken, with all that a student needs to know.

use super::{Goal, Hypothesis, Misfit, Rule, SideCondition};
use crate::kernel::{Context, KernelError, Mismatch};
use crate::prover::Stop;
use crate::prover::auto::Reason;
use crate::prover::refute::Counterexample;
use crate::syntax::Span;
use crate::term::check::LanguageError;
use crate::term::{Instr, Name, Routine, Term, Var};

pub type Attempt<T> = Result<T, Box<Refusal>>;

#[derive(Debug)]
pub enum Refusal {
    Language(LanguageError),
    Unknown {
        what: Named,
        name: Name,
        span: Span,
        nearest: Option<Name>,
    },
    NameTaken {
        name: Name,
        span: Span,
    },
    /// The lemma cited is the proof under way, or another that is not finished.
    NotYetProved(Name),
    ArgumentCount {
        name: Name,
        wanted: Vec<Var>,
        found: usize,
        span: Span,
    },
    NoGoal,
    NoSuchGoal {
        count: usize,
    },
    NoMatch {
        rule: Rule,
        back: bool,
        within: Term,
        miss: Option<Box<NearMiss>>,
        others: Vec<Name>,
    },
    NoSuchMatch {
        rule: Name,
        matches: Vec<Term>,
    },
    NoSuchSubterm {
        span: Span,
        goal: Term,
    },
    FalseCondition {
        condition: SideCondition,
        heap: Counterexample,
        elsewhere: Vec<(usize, Term)>,
    },
    FalseGoal {
        goal: Term,
        heap: Counterexample,
    },
    Undecided {
        goal: Term,
        reason: Reason,
    },
    LineNotReached {
        from: Term,
        to: Term,
        rules: Vec<Name>,
        why: Shortfall,
    },
    WrongForm {
        tactic: &'static str,
        needs: Form,
        found: Term,
    },
    /// A rule on triples does not fit the goal's instruction.
    Misfit {
        rule: &'static str,
        instr: Instr,
        why: Misfit,
    },
    /// The contract of this routine is needed.
    UnprovedContract(Routine),
    /// A value that creates an object cannot be an instance: the object exists only afterwards.
    Creates(Term),
    NothingToSimplify {
        term: Term,
        blocked: Option<SideCondition>,
    },
    /// This rule makes goals, or needs a triple, so a written line cannot cite it.
    NoReason(Name),
    DerivedBackwards(Name),
    DerivedDidNothing(Name),
    OpenGoals(Vec<Goal>),
    /// `through` is the lemma or derived tactic that uses it.
    Banned {
        rule: Name,
        through: Option<Name>,
    },
    TooLarge {
        limit: u32,
    },
    Endless {
        name: Name,
        limit: usize,
    },
    Stopped(Stop),
    Kernel(KernelError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    Rule,
    Fact,
    Function,
    Goal,
    Proof,
    Routine,
}

/// The form of goal that a tactic works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Claim,
    Conjunction,
    Introduction,
    Existential,
    AllOverIntegral,
    Triple,
    /// It speaks of a call, after nothing but other instructions.
    Call,
    SuccessOfQualifiedCall,
    /// The variable occurs in the goal, and under no `;`, `old` or dot.
    Inductive(Term),
}

/// A subterm that a rule nearly matches.
#[derive(Clone, Debug)]
pub struct NearMiss {
    pub subterm: Term,
    pub why: Miss,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    Law(Mismatch),
    /// A hypothesis would be used in another state or on another object.
    Elsewhere(Hypothesis, Context),
    /// The value would mean something else where the lemma has the variable.
    Captured(Var, Term),
    PopsThroughTarget,
    /// `x'.old x` does not stand directly in `x.(i ; □)`.
    NotWhereFollowed,
    /// The result would name a local or a negative variable where it means nothing.
    OutOfScope(Term),
}

/// Why the named rules did not lead to a line.
#[derive(Debug)]
pub struct Shortfall {
    /// A start state in which the two lines differ.
    pub heap: Option<Counterexample>,
    /// Rules that do lead to it.
    pub wanted: Vec<Name>,
    /// Where the named rules lead, if they apply at all.
    pub reached: Option<Term>,
    pub miss: Option<(Rule, NearMiss)>,
}

impl From<KernelError> for Box<Refusal> {
    fn from(error: KernelError) -> Self {
        Box::new(Refusal::Kernel(error))
    }
}

impl From<LanguageError> for Box<Refusal> {
    fn from(error: LanguageError) -> Self {
        Box::new(Refusal::Language(error))
    }
}

impl From<Stop> for Box<Refusal> {
    fn from(stop: Stop) -> Self {
        Box::new(Refusal::Stopped(stop))
    }
}

impl Refusal {
    pub fn raise<T>(self) -> Attempt<T> {
        Err(Box::new(self))
    }
}
