//! A leaf of a lowered term, as something simple that is looked at from elsewhere.

use super::{Reason, lower};
use crate::kernel::{Context, Theorem};
use crate::term::{Expr, Instr, Term};

/// The states and places that lie between the goal and a part of a leaf, outermost first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site(Vec<Context>);

impl Site {
    /// Takes off every `i ;`, `old` and `x.( )`.
    pub fn of(leaf: Term) -> (Site, Term) {
        let (mut contexts, mut core) = (Vec::new(), leaf);
        loop {
            let (context, inner) = match core.expr() {
                Expr::After(instr, inner) => (Context::After(instr), inner),
                Expr::Old(inner) => (Context::Old, inner),
                Expr::Dot(step, inner) => (Context::From(step), inner),
                _ => return (Site(contexts), core),
            };
            contexts.push(context);
            core = inner;
        }
    }

    /// Goes back to before the last instruction, if the site lies right after one.
    pub fn before(mut self) -> Option<(Site, Instr)> {
        match self.0.pop()? {
            Context::After(instr) => Some((self, instr)),
            _ => None,
        }
    }

    pub fn is_start(&self) -> bool {
        self.0.is_empty()
    }

    pub fn around(&self, inner: Term) -> Term {
        self.0.iter().rev().fold(inner, |inner, context| context.around(inner))
    }

    /// What `inner` is at this site, as a first-order term.
    pub fn value(&self, inner: Term) -> Result<Term, Reason> {
        Ok(lower(self.around(inner))?.sides()?.1)
    }

    /// What `theorem` says at this site, as a first-order theorem without hypotheses.
    pub fn fact(&self, theorem: &Theorem) -> Result<Theorem, Reason> {
        let mut fact = theorem.clone();
        for &hypothesis in theorem.hypotheses() {
            fact = fact.discharge(hypothesis)?;
        }
        for &context in self.0.iter().rev() {
            fact = fact.within(context)?;
        }
        Ok(lower(fact.claim())?.applied_to(&fact)?)
    }
}
