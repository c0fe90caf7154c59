//! What is left to prove.

use std::rc::Rc;

use crate::term::{Name, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hypothesis {
    pub name: Name,
    pub term: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalKind {
    /// The term is to be shown true.
    Claim,
    /// The term is to be rewritten until the user is content.
    Calculation,
}

#[derive(Clone, Debug)]
pub struct Goal {
    /// The same through all the steps that only rewrite the term.
    pub name: Name,
    pub kind: GoalKind,
    pub term: Term,
    pub hypotheses: Rc<[Hypothesis]>,
    /// The bound variables that steps brought in.
    pub variables: Rc<[Var]>,
}

impl Goal {
    pub fn with_term(&self, term: Term) -> Goal {
        Goal { term, ..self.clone() }
    }

    /// Another claim under the same hypotheses. The proof makes `name` unique.
    pub fn claim(&self, name: &str, term: Term) -> Goal {
        Goal { name: Name::new(name), kind: GoalKind::Claim, term, ..self.clone() }
    }

    pub fn assuming(mut self, name: Option<Name>, term: Term) -> Goal {
        let name = name.unwrap_or_else(|| free_name(&self.hypotheses));
        let others = self.hypotheses.iter().copied();
        self.hypotheses = others.chain([Hypothesis { name, term }]).collect();
        self
    }

    pub fn introducing(mut self, var: Var) -> Goal {
        self.variables = self.variables.iter().copied().chain([var]).collect();
        self
    }

    pub fn hypothesis(&self, name: &str) -> Option<Hypothesis> {
        self.hypotheses.iter().rev().find(|h| h.name.as_str() == name).copied()
    }

    /// The term and the hypotheses.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.hypotheses.iter().map(|h| h.term).chain([self.term])
    }
}

/// `h1`, `h2`, …: the first that is free, counting from the hypothesis's position.
pub fn free_name(taken: &[Hypothesis]) -> Name {
    let mut number = taken.len() + 1;
    while taken.iter().any(|h| h.name.as_str() == format!("h{number}")) {
        number += 1;
    }
    Name::new(&format!("h{number}"))
}
