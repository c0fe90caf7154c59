//! Names given by `let`. Each keeps its text, and is checked where it is used.

use std::rc::Rc;

use super::checker::{At, Checker, Use};
use super::{Checked, LanguageError, Problem, Scope};
use crate::stack::deep;
use crate::syntax::Ident;
use crate::syntax::ast::Phrase;
use crate::term::{Name, Part};

/// How many tokens an abbreviation may have once those in it are written out.
pub const MAX_ABBREVIATION_SIZE: usize = 250_000;

pub struct Abbreviation {
    pub phrase: Phrase,
    size: usize,
    /// Whether its use decides its type.
    pub is_untyped: bool,
}

impl Scope {
    /// `let name = phrase`.
    pub fn with_abbreviation(&self, ident: &Ident, phrase: &Phrase) -> Checked<Scope> {
        let name = self.unused_name(ident)?;
        let mut scope = self.clone();
        let mut size = phrase.token_count;
        for used in phrase.names.iter().map(|used| Name::new(&used.text)) {
            size = size.saturating_add(self.abbreviations.get(used).map_or(0, |inner| inner.size));
            scope.mentioned.insert_mut(used);
        }
        // This also rules out cycles.
        if scope.mentioned.contains(&name) {
            return Err(Problem::AbbreviationUsed(name).at(ident.span));
        }
        if size > MAX_ABBREVIATION_SIZE {
            return Err(Problem::AbbreviationTooLarge.at(phrase.span));
        }
        if !self.infers() {
            scope.remember(name, self.meaning(phrase)?);
        }
        let is_untyped =
            phrase.expression.as_ref().is_some_and(|e| Checker::new(self).is_untyped(e));
        let abbreviation = Abbreviation { phrase: phrase.clone(), size, is_untyped };
        scope.abbreviations.insert(name, Rc::new(abbreviation));
        Ok(scope)
    }

    /// What each abbreviation stands for. With no program, only those that a goal has used.
    pub fn abbreviations(&self) -> impl Iterator<Item = (Name, Part)> {
        self.meanings.values().copied().zip(self.meanings.keys())
    }

    pub(super) fn remember(&mut self, name: Name, meaning: Part) {
        if !self.meanings.contains(meaning) {
            self.meanings.insert(meaning, name);
        }
    }

    fn meaning(&self, phrase: &Phrase) -> Checked<Part> {
        let mut checker = Checker::new(self);
        let at = checker.home();
        let value = checker.phrase(phrase, Use::Value(None), at).transpose();
        if let Some(Ok(part)) = value {
            return Ok(part);
        }
        let is_wrong_reading = |error: &LanguageError| {
            matches!(error.problem, Problem::NotAValue(_) | Problem::NotAnInstruction(_))
        };
        match (value, checker.phrase(phrase, Use::Instruction, at).transpose()) {
            (_, Some(Ok(part))) => Ok(part),
            (Some(Err(error)), Some(other)) if is_wrong_reading(&error) => other,
            (Some(only), _) | (None, Some(only)) => only,
            (None, None) => Ok(Part::Instr(crate::term::Instr::skip())),
        }
    }
}

impl Checker<'_> {
    /// `None` if the phrase cannot be read in this way.
    fn phrase(&mut self, phrase: &Phrase, usage: Use, at: At) -> Checked<Option<Part>> {
        Ok(match (usage, &phrase.expression, &phrase.instruction) {
            (Use::Value(hint), Some(expr), _) => Some(Part::Term(self.term(expr, hint, at)?)),
            (Use::Instruction, _, Some(block)) => {
                Some(Part::Instr(self.block(block, at, &mut Vec::new())?))
            }
            _ => None,
        })
    }

    /// What the name stands for here, or `None` if it is no abbreviation.
    pub fn expand(&mut self, ident: &Ident, usage: Use, at: At) -> Checked<Option<Part>> {
        let name = Name::new(&ident.text);
        let Some(abbreviation) = self.scope.abbreviations.get(name) else { return Ok(None) };
        if let Some(part) = self.expanded.get(&(name, at, usage)) {
            return Ok(Some(*part));
        }
        // The quantifiers around a use bind nothing in the abbreviation.
        let outer = std::mem::take(&mut self.bound);
        let found = deep(|| self.phrase(&abbreviation.phrase, usage, at));
        self.bound = outer;
        let problem = match (found.map_err(|error| error.problem), usage) {
            (Ok(Some(part)), _) => {
                self.expanded.insert((name, at, usage), part);
                return Ok(Some(part));
            }
            (Ok(None) | Err(Problem::NotAValue(_)), Use::Value(_)) => Problem::NotAValue(name),
            (Ok(None) | Err(Problem::NotAnInstruction(_)), Use::Instruction) => {
                Problem::NotAnInstruction(name)
            }
            (Err(Problem::InAbbreviation(_, inner)), _) => Problem::InAbbreviation(name, inner),
            (Err(inner), _) => Problem::InAbbreviation(name, Box::new(inner)),
        };
        Err(problem.at(ident.span))
    }
}
