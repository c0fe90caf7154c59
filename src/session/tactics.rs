//! Tactic files: derived tactics and lemmas as RON. Ours are compiled in, and read as a user's are.

use std::rc::Rc;

use serde::Deserialize;

use super::{FileKind, FormatError, Located, Problem, ProofRecord, Rejection, Session, record};
use crate::tactic::{Action, Derived, LazyLemma, Lemma, Library, Script};
use crate::term::Name;
use crate::term::check::nearest;

const BUILT_IN: [&str; 3] = [
    include_str!("../../tactics/calculus.ron"),
    include_str!("../../tactics/sequences.ron"),
    include_str!("../../tactics/integers.ron"),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TacticFile {
    version: u32,
    #[serde(default)]
    lemmas: Vec<ProofRecord>,
    #[serde(default)]
    derived: Vec<DerivedRecord>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DerivedRecord {
    name: Located,
    #[serde(default)]
    explanation: String,
    script: Script<Located>,
}

/// Each `Located` is a part of the tactic file.
#[derive(Debug)]
pub enum TacticFileError {
    Format(FormatError),
    Rejected(Box<Rejection>),
    Unfinished(Located),
    /// The name is taken, or is no single word.
    BadName(Located),
    UnknownRule {
        name: Located,
        nearest: Option<Name>,
    },
}

impl TacticFile {
    fn parse(text: &str) -> Result<TacticFile, TacticFileError> {
        record::parse(text, FileKind::Tactics, |file: &TacticFile| file.version)
            .map_err(TacticFileError::Format)
    }
}

impl DerivedRecord {
    fn resolved(&self, library: &Library) -> Result<Derived, TacticFileError> {
        let name = self.name.text.as_str();
        let is_bare_name =
            crate::syntax::command::parse(name).is_ok_and(|command| command.names_rule(name));
        if !is_bare_name
            || library.rule_names().any(|taken| taken.as_str().eq_ignore_ascii_case(name))
        {
            return Err(TacticFileError::BadName(self.name.clone()));
        }
        let script = self.script.resolve(&|rule: &Located| {
            Action::named(&rule.text, library).ok_or_else(|| {
                let known = library.rule_names().chain(library.lemma_names()).map(Name::as_str);
                TacticFileError::UnknownRule {
                    name: rule.clone(),
                    nearest: nearest(&rule.text, known).map(Name::new),
                }
            })
        })?;
        Ok(Derived { name: Name::new(name), explanation: self.explanation.clone(), script })
    }
}

fn prove(session: &mut Session, record: &ProofRecord) -> Result<Rc<Lemma>, TacticFileError> {
    let entry = session.replay_proof(record).map_err(TacticFileError::Rejected)?;
    entry.lemma.ok_or_else(|| TacticFileError::Unfinished(record.name.clone()))
}

/// A test loads these files as a user's, so a fault in them does not go unseen.
pub fn built_in() -> Library {
    let mut library = Library::default();
    for file in BUILT_IN.into_iter().flat_map(TacticFile::parse) {
        for record in file.lemmas {
            let (name, earlier) = (Name::new(&record.name.text), library.clone());
            let lemma = move || prove(&mut Session::with_library(earlier), &record).ok();
            library.add_stock(name, LazyLemma::new(Box::new(lemma)));
        }
        for record in &file.derived {
            record
                .resolved(&library)
                .into_iter()
                .for_each(|tactic| library.add_derived(Rc::new(tactic)));
        }
    }
    library
}

impl Session {
    /// Proves the file's lemmas and adds its tactics. Gives the names of all.
    pub fn load_tactics(&mut self, text: &str) -> Result<Vec<Name>, Problem> {
        self.add_tactics(text).map_err(|error| Problem::TacticFile(Box::new(error)))
    }

    fn add_tactics(&mut self, text: &str) -> Result<Vec<Name>, TacticFileError> {
        if self.tactic_files.iter().any(|loaded| **loaded == *text) {
            return Ok(Vec::new());
        }
        let (file, mut names) = (TacticFile::parse(text)?, Vec::new());
        // A replay loads the file before any proof, so it must not lean on one now.
        let mut scratch = self.without_proofs();
        for record in &file.lemmas {
            let lemma = prove(&mut scratch, record)?;
            if self.entry(lemma.name).is_some() {
                return Err(TacticFileError::BadName(record.name.clone()));
            }
            names.push(lemma.name);
            self.library.add_lemma(lemma);
        }
        for record in &file.derived {
            let tactic = Rc::new(record.resolved(&scratch.library)?);
            names.push(tactic.name);
            scratch.library.add_derived(tactic.clone());
            self.library.add_derived(tactic);
        }
        self.tools = scratch.library;
        self.tactic_files.push_back_mut(text.into());
        Ok(names)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_files_load_as_a_users_would() {
        let mut session = Session::with_library(Library::default());
        let shipped = built_in();
        for text in BUILT_IN {
            let names = session.load_tactics(text).unwrap();
            assert!(!names.is_empty());
            for name in names.iter().map(|name| name.as_str()) {
                let proved =
                    shipped.lemma(name).is_some_and(|l| l.theorem.assumptions().is_empty());
                assert!(proved || shipped.derived(name).is_some(), "{name}");
            }
        }
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tactics"));
        assert_eq!(folder.unwrap().count(), BUILT_IN.len());
    }
}
