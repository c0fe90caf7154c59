//! Goals, tactics and whole routines.
//!
//! Nothing here is trusted. A tactic makes new goals and a way back from their theorems, and `qed`
//! holds what the kernel then makes against the goal that was stated.

mod apply;
mod automatic;
mod backward;
mod bench;
mod chain;
mod cite;
mod conditions;
mod creation;
mod derived;
mod evident;
mod goal;
mod hoare;
mod library;
mod line;
mod logic;
mod matching;
mod place;
mod policy;
mod progress;
mod proof;
mod reader;
mod refusal;
mod rewrite;
mod rule;
mod search;
mod select;
mod simplify;
mod written;

pub mod hint;

pub use apply::unknown;
pub use automatic::Explanation;
pub use derived::{Action, Derived, Script};
pub use goal::{Goal, GoalKind, Hypothesis};
pub use hoare::{HOARE_RULES, Misfit, in_reading_order, outline};
pub use library::{LazyLemma, Lemma, Library};
pub use line::{Citation, Closer, Line, SideCondition};
pub use place::Place;
pub use policy::{AUTO_ON_CODE, Policy};
pub use progress::{Effect, Note};
pub use proof::{Proof, Step};
pub use refusal::{Attempt, Form, Miss, Named, NearMiss, Refusal, Shortfall};
pub use rule::{ARITHMETIC, Rule, user_laws};
pub use select::LARGEST_SURVEYED;

use crate::term::IndexSet;
use crate::term::check::Scope;

/// Commands that count as rules: a lemma remembers them, and an exercise may ban them.
pub const AUTO: &str = "auto";
pub const SIMPLIFY: &str = "simplify";
pub const ADMIT: &str = "admit";
pub const INTEGRAL: &str = "INTEGRAL";

/// The rules that rewrite, in the order of the table of laws.
pub fn law_names() -> Vec<&'static str> {
    Vec::from_iter(IndexSet::from_iter(user_laws().map(|law| law.name).chain([ARITHMETIC])))
}

/// `scope` with the variables that steps brought into `goal`.
pub fn scope_of(scope: &Scope, goal: &Goal) -> Scope {
    let stamped = goal.terms().filter(|term| term.stamp() > 0).flat_map(|term| term.variables());
    scope.with_extras(stamped.chain(goal.variables.iter().copied()))
}
