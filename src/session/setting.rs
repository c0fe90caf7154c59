//! The scope of later goals, with the texts that made it, so that a file can make it again.

use std::rc::Rc;

use super::Located;
use crate::syntax::ast::{Declared, Phrase};
use crate::syntax::command::{Qualified, abbreviation};
use crate::syntax::{Cursor, Ident};
use crate::term::check::{LanguageError, Program, Scope};

#[derive(Clone, Default)]
pub struct Setting {
    pub scope: Scope,
    pub texts: Rc<Texts>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Texts {
    /// What follows `in`; empty in no class.
    pub scope: Located,
    pub variables: Vec<Located>,
    pub abbreviations: Vec<Located>,
}

impl Texts {
    pub fn of(scope: &Located, variables: &[Located], abbreviations: &[Located]) -> Texts {
        Texts {
            scope: scope.clone(),
            variables: variables.into(),
            abbreviations: abbreviations.into(),
        }
    }
}

impl Setting {
    fn bare(program: &Program, name: &Located) -> Result<Setting, LanguageError> {
        let scope = match name.text.as_str() {
            "" => Scope::new(program),
            text => {
                let Qualified { name, feature } = Cursor::new(text).only(Qualified::read)?;
                Scope::named(program, &name, feature.as_ref())?
            }
        };
        Ok(Setting { scope, texts: Rc::new(Texts { scope: name.clone(), ..Texts::default() }) })
    }

    /// As much of `texts` as makes sense, and what does not.
    pub fn build(program: &Program, texts: &Texts) -> (Setting, Vec<(Located, LanguageError)>) {
        let mut faults = Vec::new();
        let mut setting = Setting::bare(program, &texts.scope).unwrap_or_else(|error| {
            faults.push((texts.scope.clone(), error));
            Setting { scope: Scope::new(program), texts: Rc::default() }
        });
        for text in &texts.variables {
            let groups =
                Cursor::new(&text.text).only(Cursor::declared_names).map_err(LanguageError::from);
            let added = groups.and_then(|groups| setting.add_variables(&text.text, &groups));
            faults.extend(added.err().map(|error| (text.clone(), error)));
        }
        for text in &texts.abbreviations {
            let read = Cursor::new(&text.text).only(abbreviation).map_err(LanguageError::from);
            let added = read
                .and_then(|(name, phrase)| setting.add_abbreviation(&text.text, &name, &phrase));
            faults.extend(added.err().map(|error| (text.clone(), error)));
        }
        (setting, faults)
    }

    /// In another class or routine, with the variables and abbreviations that still fit there, and
    /// the texts of those that do not.
    pub fn moved(
        &self,
        program: &Program,
        to: &Qualified,
    ) -> Result<(Setting, Vec<String>), LanguageError> {
        Scope::named(program, &to.name, to.feature.as_ref())?;
        let (setting, faults) = self.rebuilt(program, &to.joined().text);
        Ok((setting, faults.into_iter().map(|(text, _)| text.text).collect()))
    }

    fn rebuilt(&self, program: &Program, scope: &str) -> (Setting, Vec<(Located, LanguageError)>) {
        Setting::build(program, &Texts { scope: scope.into(), ..(*self.texts).clone() })
    }

    /// Over a program with more declarations. Once there are classes, goals stand in the last.
    pub fn over(&self, program: &Program) -> Setting {
        match program.classes().last().filter(|_| self.texts.scope.is_empty()) {
            Some(class) => self.rebuilt(program, class.name().as_str()).0,
            None => Setting { scope: self.scope.with_program(program), texts: self.texts.clone() },
        }
    }

    pub fn add_variables(&mut self, text: &str, groups: &[Declared]) -> Result<(), LanguageError> {
        self.scope = self.scope.with_variables(groups)?;
        Rc::make_mut(&mut self.texts).variables.push(text.into());
        Ok(())
    }

    pub fn add_abbreviation(
        &mut self,
        text: &str,
        name: &Ident,
        phrase: &Phrase,
    ) -> Result<(), LanguageError> {
        self.scope = self.scope.with_abbreviation(name, phrase)?;
        Rc::make_mut(&mut self.texts).abbreviations.push(text.into());
        Ok(())
    }
}
