//! The rules and lemmas that the proofs of a handout cite.

use super::prose::Prose;
use crate::tactic::{Goal, Library, user_laws};
use crate::term::{IndexMap, Name};
use crate::view::corrections::CORRECTIONS;
use crate::view::help::{COMMANDS, OTHER_RULES, TRIPLE_RULES};
use crate::view::{Voice, assumptions};

pub struct Entry {
    pub name: String,
    /// Several laws may share a name.
    pub forms: Vec<Form>,
    /// The proof of a lemma, as an index of the handout's chapters.
    pub chapter: Option<usize>,
}

pub struct Form {
    /// Empty for a tactic.
    pub statement: String,
    pub remarks: Vec<Prose>,
}

/// A name after `by`.
pub struct Reference {
    pub name: String,
    pub back: bool,
    /// An index of [`Glossary::entries`]. A hypothesis has none.
    pub entry: Option<usize>,
}

pub struct Glossary<'a> {
    library: &'a Library,
    chapters: IndexMap<Name, usize>,
    entries: IndexMap<String, Entry>,
}

impl<'a> Glossary<'a> {
    pub fn new(library: &'a Library, proofs: impl Iterator<Item = Name>) -> Glossary<'a> {
        Glossary { library, chapters: proofs.zip(0..).collect(), entries: IndexMap::default() }
    }

    pub fn refer(&mut self, name: &str, back: bool, goal: &Goal, voice: &Voice) -> Reference {
        let entry = goal.hypothesis(name).is_none().then(|| self.entry(name, voice)).flatten();
        Reference { name: name.into(), back, entry }
    }

    pub fn entries(self) -> Vec<Entry> {
        self.entries.into_values().collect()
    }

    fn entry(&mut self, name: &str, voice: &Voice) -> Option<usize> {
        if let Some(index) = self.entries.get_index_of(name) {
            return Some(index);
        }
        let (forms, chapter) = match self.lemma(name, voice) {
            Some(form) => (vec![form], self.chapters.get(&Name::new(name)).copied()),
            None => (self.rule(name), None),
        };
        let entry = (!forms.is_empty()).then(|| Entry { name: name.into(), forms, chapter })?;
        Some(self.entries.insert_full(name.into(), entry).0)
    }

    fn lemma(&self, name: &str, voice: &Voice) -> Option<Form> {
        let lemma = self.library.lemma(name)?;
        let given = lemma.hypotheses.iter().map(|hypothesis| voice.term(hypothesis.term));
        let mut remarks = vec![match lemma.hypotheses.len() {
            0 => Prose::new("A lemma without hypotheses."),
            _ => Prose::new("A lemma, given ").codes(given).words("."),
        }];
        let rests = assumptions(lemma.theorem.assumptions());
        remarks.extend(rests.map(|rests| Prose::new(format!("It holds only {rests}."))));
        Some(Form { statement: voice.term(lemma.theorem.claim()), remarks })
    }

    fn rule(&self, name: &str) -> Vec<Form> {
        let is_it = |other: &str| other.eq_ignore_ascii_case(name);
        let form = |statement: &str, explanation: &str| Form {
            statement: statement.into(),
            remarks: vec![Prose::quoted(explanation)],
        };
        let mut forms = Vec::new();
        for law in user_laws().filter(|law| is_it(law.name)) {
            let mut form = form(law.statement, law.explanation);
            if !law.conditions.is_empty() {
                form.remarks.push(Prose::quoted(&format!("Conditions: {}.", law.conditions)));
            }
            for correction in CORRECTIONS.iter().filter(|correction| correction.law == law) {
                let remark = format!("This corrects the printed rule. {}", correction.printed);
                form.remarks.push(Prose::quoted(&remark));
            }
            forms.push(form);
        }
        let others = TRIPLE_RULES.iter().chain(OTHER_RULES).filter(|rule| is_it(rule.name));
        forms.extend(others.map(|rule| form(rule.statement, rule.explanation)));
        if let Some(tactic) = self.library.derived(name) {
            let mut form = form("", &tactic.explanation);
            let rules = tactic.rules().into_iter().map(|rule| rule.name().to_string());
            form.remarks.push(Prose::new("It is derived from ").codes(rules).words("."));
            forms.push(form);
        }
        if forms.is_empty() {
            let commands = COMMANDS.iter().filter(|command| is_it(command.name));
            forms.extend(commands.map(|command| form("", command.summary)));
        }
        forms
    }
}
