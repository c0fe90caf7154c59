//! Which rules a proof may use. An exercise may narrow them.

use super::search::UNNAMED_RULES;
use super::{Attempt, Refusal};
use crate::term::Name;

/// A list of allowed rules need not name these.
const LOGIC: &[&str] = &["use", "have", "cases", "split", "intro", "witness", "unfold", "induct"];

/// Names of laws, derived tactics, lemmas and commands such as `auto`, in any case.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// `None` allows all that is not banned.
    pub allowed: Option<Vec<Name>>,
    pub banned: Vec<Name>,
}

impl Policy {
    pub fn permits(&self, rule: &str) -> bool {
        let free = || LOGIC.contains(&rule) || UNNAMED_RULES.contains(&rule);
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

fn lists(names: &[Name], rule: &str) -> bool {
    names.iter().any(|name| name.as_str().eq_ignore_ascii_case(rule))
}
