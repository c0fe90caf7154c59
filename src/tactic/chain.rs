//! A calculation under way.

use super::conditions::Checked;
use super::rewrite::Rewrite;
use super::{Citation, Line, Place, SideCondition};
use crate::kernel::{KernelError, Theorem};
use crate::term::Term;

#[derive(Clone, Debug)]
pub struct Chain {
    pub term: Term,
    /// `start = term`, under the goal's hypotheses and the open conditions.
    pub equation: Theorem,
    pub lines: Vec<Line>,
}

pub struct Mark {
    term: Term,
    equation: Theorem,
    lines: usize,
}

impl Chain {
    pub fn new(start: Term) -> Result<Chain, KernelError> {
        Ok(Chain { term: start, equation: Theorem::reflexive(start)?, lines: Vec::new() })
    }

    pub fn push(&mut self, step: Checked) -> Result<(), KernelError> {
        let Rewrite { by, result, changed, equation, .. } = step.rewrite;
        self.extend(
            &equation,
            Line { term: result, changed, by: vec![by], conditions: step.conditions },
        )
    }

    pub fn extend(&mut self, equation: &Theorem, line: Line) -> Result<(), KernelError> {
        self.equation = self.equation.then(equation)?;
        self.term = line.term;
        self.lines.push(line);
        Ok(())
    }

    /// Takes a step that has no conditions and that no line shows.
    pub fn slide(&mut self, equation: &Theorem) -> Result<(), KernelError> {
        self.equation = self.equation.then(equation)?;
        self.term = equation.sides()?.1;
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        Mark { term: self.term, equation: self.equation.clone(), lines: self.lines.len() }
    }

    pub fn rewind(&mut self, mark: Mark) {
        (self.term, self.equation) = (mark.term, mark.equation);
        self.lines.truncate(mark.lines);
    }

    pub fn conditions(&self) -> impl Iterator<Item = &SideCondition> {
        self.lines.iter().flat_map(|line| &line.conditions)
    }

    /// Each rule that it used, once.
    pub fn citations(&self) -> Vec<Citation> {
        let mut all: Vec<Citation> = Vec::new();
        for citation in self.lines.iter().flat_map(|line| &line.by) {
            if all.iter().all(|other| other.name != citation.name) {
                all.push(*citation);
            }
        }
        all
    }

    /// All of it as one line.
    pub fn summary(&self, start: Term, by: Vec<Citation>) -> Line {
        let mut conditions: Vec<SideCondition> = Vec::new();
        for condition in self.conditions() {
            if conditions.iter().all(|other| other.carried != condition.carried) {
                conditions.push(condition.clone());
            }
        }
        Line { term: self.term, changed: Place::of_difference(start, self.term), by, conditions }
    }
}
