//! Finds values for a lemma's variables that make one of its sides a given term.
//!
//! The match is by text. Whether the values may stand there is for the kernel to say.

use super::place::{paired_children, split};
use crate::stack::deep;
use crate::term::{Expr, Part, Term, Var};

pub fn values(variables: &[Var], pattern: Term, term: Term) -> Option<Vec<(Var, Term)>> {
    let mut matcher = Matcher { variables, values: Vec::new() };
    matcher.term(pattern, term).then_some(matcher.values)
}

struct Matcher<'a> {
    variables: &'a [Var],
    values: Vec<(Var, Term)>,
}

impl Matcher<'_> {
    fn is_fixed(&self, pattern: Part) -> bool {
        !self.variables.iter().any(|var| pattern.may_mention(*var))
    }

    fn part(&mut self, pattern: Part, part: Part) -> bool {
        match (pattern, part) {
            _ if self.is_fixed(pattern) => pattern == part,
            (Part::Term(pattern), Part::Term(term)) => self.term(pattern, term),
            (Part::Instr(i), Part::Instr(j)) => {
                let mut images = part.parts().into_iter();
                i.map_parts(|_| images.next()) == Some(j) && self.parts(pattern, part)
            }
            _ => false,
        }
    }

    fn parts(&mut self, pattern: Part, part: Part) -> bool {
        let mut pairs = pattern.parts().into_iter().zip(part.parts());
        deep(|| pairs.all(|(pattern, part)| self.part(pattern, part)))
    }

    fn term(&mut self, pattern: Term, term: Term) -> bool {
        match (pattern.expr(), term.expr()) {
            _ if pattern.ty() != term.ty() => false,
            (Expr::Var(var), _) if self.variables.contains(&var) => self.bind(var, term),
            (Expr::Dot(step, tail), _) if self.is_variable(step) => self.path(step, tail, term),
            (Expr::After(..), Expr::After(..)) | (Expr::Succeeds(_), Expr::Succeeds(_)) => {
                self.parts(Part::Term(pattern), Part::Term(term))
            }
            _ if paired_children(pattern, term).is_some() => {
                self.parts(Part::Term(pattern), Part::Term(term))
            }
            _ => pattern == term,
        }
    }

    fn is_variable(&self, term: Term) -> bool {
        matches!(term.expr(), Expr::Var(var) if self.variables.contains(&var))
    }

    /// A variable at the start of a path stands for any number of steps, none included.
    fn path(&mut self, start: Term, tail: Term, term: Term) -> bool {
        let (target, rest) = match term.steps().len().checked_sub(tail.steps().len()) {
            None => return false,
            Some(0) => match start.ty().class() {
                Some(class) => (Term::current(class), term),
                None => return false,
            },
            Some(length) => split(term, length),
        };
        self.term(start, target) && self.term(tail, rest)
    }

    fn bind(&mut self, var: Var, value: Term) -> bool {
        match self.values.iter().find(|(other, _)| *other == var) {
            Some((_, known)) => *known == value,
            None => {
                self.values.push((var, value));
                true
            }
        }
    }
}
