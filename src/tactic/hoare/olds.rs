//! Logical variables. When a triple is cut in two, `old` would come to mean the middle, so a bound
//! variable takes its place.

use crate::kernel::{Context, Guards, KernelError, Theorem, effects, substitute};
use crate::tactic::bench::Bench;
use crate::tactic::{Goal, Note, place};
use crate::term::{Expr, Instr, Name, Term, Var};

/// Each variable with the term whose value at the start it holds.
#[derive(Clone, Default)]
pub struct Olds(Vec<(Var, Term)>);

impl Olds {
    /// `assertion` with a variable for each `old e` that `code` may change, or for every one if
    /// there is no code. Fails with an `old` term that has no single value.
    pub fn named(
        &mut self,
        bench: &Bench,
        assertion: Term,
        code: Option<Instr>,
    ) -> Result<Term, Term> {
        let olds = place::collect(assertion, |_, subterm| match subterm.expr() {
            Expr::Old(value) => Some(value),
            _ => None,
        });
        let mut named = assertion;
        for (place, value) in olds {
            let contexts = place.contexts(assertion, Guards::Ignore);
            if contexts.iter().any(|context| matches!(context, Context::After(_) | Context::Old))
                || code.is_some_and(|code| effects::may_change(code, value).is_none())
            {
                continue;
            }
            let varies = |context: &Context| match *context {
                Context::Every(var, _) => value.mentions(var),
                Context::From(_) => !value.is_placeless(),
                _ => false,
            };
            if value.has_old() || contexts.iter().any(varies) {
                return Err(value.old());
            }
            named = place.replace(named, Term::var(self.variable(bench, value)));
        }
        Ok(named)
    }

    fn variable(&mut self, bench: &Bench, value: Term) -> Var {
        if let Some((var, _)) = self.0.iter().find(|(_, other)| *other == value) {
            return *var;
        }
        let stem = match value.expr() {
            Expr::Var(var) => var.name(),
            Expr::Attr(attr) => attr.name(),
            _ => Name::new("value"),
        };
        let is_new = |var: &Var| self.0.iter().all(|(other, _)| other.name() != var.name());
        let names =
            (1..).map(|n| if n == 1 { format!("old_{stem}") } else { format!("old_{stem}_{n}") });
        let mut fresh = names.map(|name| bench.fresh_variable(Name::new(&name), value.ty()));
        let var = fresh.find(is_new).expect("the names never run out");
        self.0.push((var, value));
        var
    }

    /// `assertion` with `old` again, if that means the same.
    pub fn restored(&self, assertion: Term) -> Option<Term> {
        let olds: Vec<_> = self.0.iter().map(|(var, value)| (*var, value.old())).collect();
        substitute(assertion, &olds).ok()
    }

    pub fn equations(&self) -> impl Iterator<Item = Term> {
        self.0.iter().map(|(var, value)| Term::var(*var).equals(*value))
    }

    pub fn introduced(&self, goal: Goal) -> Goal {
        self.0.iter().fold(goal, |goal, (var, _)| goal.introducing(*var))
    }

    /// `theorem` without the [`Olds::equations`].
    pub fn forgotten(&self, theorem: Theorem) -> Result<Theorem, KernelError> {
        self.0.iter().try_fold(theorem, |theorem, (var, value)| theorem.forget(*var, *value))
    }

    pub fn notes(&self) -> Vec<Note> {
        self.0.iter().map(|(var, value)| Note::Logical(*var, value.old())).collect()
    }
}
