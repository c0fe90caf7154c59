//! Tells the solver what it cannot know, about the terms that turn out to matter.

use super::objects::Objects;
use super::summaries::Opaque;
use super::unfold::Unfolding;
use super::{Knowledge, Reason};
use crate::kernel::Theorem;
use crate::prover::solver::{Model, Oracle};
use crate::prover::{Budget, Stop};
use crate::term::{Class, Term};

/// The steps that one fact is taken to cost.
const FACT_COST: u64 = 100;

pub struct Adviser<'a> {
    functions: Unfolding<'a>,
    opaque: Opaque<'a>,
    objects: Objects,
}

impl<'a> Adviser<'a> {
    pub fn new(knowledge: &'a Knowledge) -> Adviser<'a> {
        let (functions, opaque) = (Unfolding::new(knowledge), Opaque::new(knowledge));
        Adviser { functions, opaque, objects: Objects::default() }
    }

    /// The missing knowledge that may be why `model` could not be ruled out.
    pub fn shortfall(&self, model: &Model, class: Option<Class>) -> Option<Reason> {
        self.functions.shortfall(model).or_else(|| self.opaque.shortfall(model, class))
    }
}

/// The facts count as given, so they are handed over even if they overdraw the budget: the
/// solver's next step then stops.
fn charged(facts: Vec<Theorem>, budget: &mut Budget) -> Result<Vec<Theorem>, Stop> {
    budget.spend(budget.left().min(FACT_COST * facts.len() as u64))?;
    Ok(facts)
}

impl Oracle for Adviser<'_> {
    fn on_terms(&mut self, new: &[Term], budget: &mut Budget) -> Result<Vec<Theorem>, Stop> {
        let mut facts = self.functions.on_terms(new);
        facts.extend(self.opaque.on_terms(new));
        facts.extend(self.objects.on_terms(new));
        charged(facts, budget)
    }

    fn on_model(&mut self, model: &Model, budget: &mut Budget) -> Result<Vec<Theorem>, Stop> {
        budget.spend(model.terms().len() as u64)?;
        let mut facts = self.objects.on_model(model);
        facts.extend(self.opaque.on_model(model));
        facts.extend(self.functions.on_model(model));
        charged(facts, budget)
    }
}
