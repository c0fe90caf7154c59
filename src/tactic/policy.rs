//! Which rules a proof may use. An exercise may narrow them.
//!
//! A ban covers what the student chooses: steps, the rules inside lemmas and derived tactics, and
//! the premises of lemmas. The side conditions of a law are closed by the shell in any exercise.

use super::search::UNNAMED_RULES;
use super::{ADMIT, AUTO, Attempt, Refusal, SIMPLIFY};
use crate::kernel::Theorem;
use crate::term::Name;

/// Where this is banned, `auto` decides only what holds no `;` and no `succeeds`.
pub const AUTO_ON_CODE: &str = "auto on code";

/// A list of allowed rules need not name these.
const LOGIC: &[&str] = &["use", "have", "cases", "split", "intro", "witness", "unfold", "induct"];

/// Names of laws, derived tactics, lemmas and commands such as `auto`, in any case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Policy {
    /// `None` allows all that is not banned.
    pub allowed: Option<Vec<Name>>,
    pub banned: Vec<Name>,
}

impl Policy {
    /// What a policy may name besides rules and lemmas.
    pub fn commands() -> impl Iterator<Item = &'static str> {
        [ADMIT, AUTO, AUTO_ON_CODE, SIMPLIFY].into_iter().chain(LOGIC.iter().copied())
    }

    pub fn permits(&self, rule: &str) -> bool {
        let free =
            || LOGIC.contains(&rule) || UNNAMED_RULES.contains(&rule) || rule == AUTO_ON_CODE;
        self.allowed.as_ref().is_none_or(|allowed| lists(allowed, rule) || free())
            && !self.bans(rule)
    }

    /// A lemma or derived tactic needs no leave of its own: the rules in it are checked.
    pub fn bans(&self, rule: &str) -> bool {
        lists(&self.banned, rule)
    }

    pub fn check(&self, rule: Name, through: Option<Name>) -> Attempt<()> {
        if self.permits(rule.as_str()) { Ok(()) } else { Refusal::Banned { rule, through }.raise() }
    }

    pub fn check_unbanned(&self, rule: Name) -> Attempt<()> {
        if self.bans(rule.as_str()) {
            Refusal::Banned { rule, through: None }.raise()
        } else {
            Ok(())
        }
    }
}

/// Whether `auto` would count as [`AUTO_ON_CODE`] in making this theorem.
pub fn speaks_of_code(theorem: &Theorem) -> bool {
    theorem.claim().runs() || theorem.hypotheses().iter().any(|hypothesis| hypothesis.runs())
}

fn lists(names: &[Name], rule: &str) -> bool {
    names.iter().any(|name| name.as_str().eq_ignore_ascii_case(rule))
}
