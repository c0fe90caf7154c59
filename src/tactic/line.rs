//! The record of a calculation: its lines, their rules and their side conditions.

use super::{Hypothesis, Place};
use crate::kernel::{Context, Need};
use crate::term::{Instr, Name, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Citation {
    pub name: Name,
    pub back: bool,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub term: Term,
    /// The part of `term` that is new.
    pub changed: Place,
    pub by: Vec<Citation>,
    pub conditions: Vec<SideCondition>,
}

#[derive(Clone, Debug)]
pub struct SideCondition {
    pub rule: Name,
    pub need: Need,
    /// As the rule states it, where it applies.
    pub stated: Term,
    /// The instruction that the rule gets past, if it does.
    pub before: Option<Instr>,
    /// What lies between there and the top of the goal, innermost first.
    pub contexts: Vec<Context>,
    /// What it says of the start state.
    pub carried: Term,
    pub closer: Closer,
}

/// What showed a condition or a goal to be true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Closer {
    /// Every goal may assume it, as it may `Current /= Void`.
    Granted,
    /// It is `True` or `e = e`.
    Trivial,
    Given(Vec<Hypothesis>),
    Acyclic(Vec<Hypothesis>),
    Auto(Vec<Hypothesis>),
    /// It is an instance of this lemma or hypothesis.
    Cited(Name),
    Admitted,
    /// Nothing: it became a goal.
    Open,
}
