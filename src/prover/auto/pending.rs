//! The solver's interface, with a search that only finds a goal among the hypotheses.

use crate::eval::Value;
use crate::kernel::{KernelError, Theorem};
use crate::prover::{Budget, Stop};
use crate::term::Term;

pub struct Solver;
pub struct Model(Vec<(Term, Value)>);
pub enum Outcome {
    Proved(Theorem),
    Satisfiable(Model),
    Unknown(Unknown),
}
pub enum Unknown {
    Stopped(Stop),
    Refused(KernelError),
}
pub trait Oracle {
    fn on_terms(&mut self, new: &[Term], budget: &mut Budget) -> Result<Vec<Theorem>, Stop>;
    fn on_model(&mut self, model: &Model, budget: &mut Budget) -> Result<Vec<Theorem>, Stop>;
}
impl Solver {
    pub fn new() -> Solver {
        Solver
    }
    pub fn prove(
        &mut self,
        given: &[Term],
        goal: Term,
        _: &mut dyn Oracle,
        _: &mut Budget,
    ) -> Outcome {
        let found = match goal.as_equation() {
            Some((left, right)) if left == right => Theorem::reflexive(left),
            _ if given.contains(&goal) => Theorem::assume(goal),
            _ => return Outcome::Satisfiable(Model(Vec::new())),
        };
        found.map_or_else(|error| Outcome::Unknown(Unknown::Refused(error)), Outcome::Proved)
    }
}
impl Model {
    pub fn terms(&self) -> &[Term] {
        &[]
    }
    pub fn truth(&self, _: Term) -> Option<bool> {
        None
    }
    pub fn value(&self, _: Term) -> Option<Value> {
        None
    }
    pub fn leaves(&self) -> impl Iterator<Item = (Term, &Value)> {
        self.0.iter().map(|(t, v)| (*t, v))
    }
}
