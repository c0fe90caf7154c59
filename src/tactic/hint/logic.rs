//! Hints that take a claim apart by its outermost operator.

use super::{Guide, Look, Suggestion, suggestion};
use crate::tactic::{Attempt, GoalKind, place};
use crate::term::{Expr, IndexSet, Op, Quantifier};

const WITNESSES_TRIED: usize = 12;

impl Guide<'_> {
    pub(super) fn by_form(&self) -> Attempt<Option<Suggestion>> {
        match self.goal.term.expr() {
            Expr::Op(Op::Implies, _) | Expr::Quantified(Quantifier::All, ..) => self.plain("intro"),
            Expr::Quantified(Quantifier::Some, var, ..) if self.goal.kind == GoalKind::Claim => {
                let fitting =
                    |term| place::collect(term, |_, part| (part.ty() == var.ty()).then_some(part));
                let values = self.goal.terms().flat_map(fitting).map(|(_, value)| value);
                let values = values.filter(|value| !value.mentions(var));
                for value in IndexSet::from_iter(values).into_iter().take(WITNESSES_TRIED) {
                    let command = format!("witness {}", self.text(value));
                    if let Some(step) = self.offer(Look::Form, "witness", command)? {
                        return Ok(Some(step));
                    }
                }
                Ok(None)
            }
            // Each part is then short, and its hints are about it alone.
            Expr::Op(Op::And, _) if self.goal.term.runs() => self.plain("split"),
            _ => Ok(None),
        }
    }

    pub(super) fn by_splitting(&self) -> Attempt<Option<Suggestion>> {
        match self.goal.term.expr() {
            Expr::Op(Op::And, _) => self.plain("split"),
            _ => Ok(None),
        }
    }

    /// A tactic whose new goals are as true as this one.
    fn plain(&self, tactic: &str) -> Attempt<Option<Suggestion>> {
        Ok(self.after(tactic)?.map(|_| suggestion(Look::Form, tactic, tactic.into())))
    }
}
