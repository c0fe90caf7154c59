//! What Tab offers.

use super::Shell;
use crate::term::{IndexSet, Name};
use crate::view::help::COMMANDS;

const SYMBOLS: &[(&str, &str)] = &[
    ("\\int", "∫"),
    ("\\acyclic", "⊗"),
    ("\\depth", "↓"),
    ("\\apart", "≢"),
    ("\\in", "∈"),
    ("\\all", "∀"),
    ("\\some", "∃"),
];

impl Shell {
    pub fn is_command(&self, word: &str) -> bool {
        let mut known =
            command_names().chain(self.session().library.rule_names().map(Name::as_str));
        known.any(|name| name.eq_ignore_ascii_case(word))
    }

    /// Where the word that ends `line` starts, and what may replace it. `None` for a file's name.
    pub fn completions(&self, line: &str) -> Option<(usize, Vec<String>)> {
        let before = line.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let (word, words) = (&line[before.len()..], before.rsplit('\n').next().unwrap_or_default());
        let command = words.split_whitespace().next().unwrap_or_default().to_lowercase();
        if ["load", "save", "save!", "step"].contains(&command.as_str()) {
            return None;
        }
        if let Some(start) =
            before.strip_suffix('\\').filter(|rest| !rest.ends_with('\\')).map(str::len)
        {
            let typed = &line[start..];
            let exact = SYMBOLS.iter().filter(|(name, _)| *name == typed);
            let mut symbols: Vec<_> = exact.map(|(_, symbol)| symbol.to_string()).collect();
            if symbols.is_empty() {
                let longer: Vec<_> =
                    SYMBOLS.iter().filter(|(name, _)| name.starts_with(typed)).collect();
                symbols = longer
                    .iter()
                    .map(|(name, symbol)| if longer.len() == 1 { symbol } else { name }.to_string())
                    .collect();
            }
            return Some((start, symbols));
        }
        let qualified = ["in", "prove", "proof", "resume", "effects"].contains(&command.as_str());
        let start =
            if qualified { before.rfind(' ').map_or(0, |space| space + 1) } else { before.len() };
        let typed = if qualified { &line[start..] } else { word }.to_lowercase();
        let candidates = self.candidates(&command, words).into_iter();
        let fitting = candidates.filter(|candidate| candidate.to_lowercase().starts_with(&typed));
        Some((start, Vec::from_iter(IndexSet::from_iter(fitting))))
    }

    fn candidates(&self, command: &str, words: &str) -> Vec<String> {
        let (session, library) = (self.session(), &self.session().library);
        let proof = session.current().map(|entry| &entry.proof);
        let goal = proof.and_then(|proof| proof.goal());
        let facts = || {
            let hypotheses = goal.iter().flat_map(|goal| goal.hypotheses.iter().map(|h| h.name));
            hypotheses.chain(library.lemma_names())
        };
        let routines = || session.program().routines().map(|routine| routine.to_string());
        let texts = |names: Vec<Name>| names.iter().map(Name::to_string).collect::<Vec<_>>();
        let commands = || command_names().map(Name::new);
        match command {
            "" => {
                let matching = proof
                    .zip(goal)
                    .map(|(proof, goal)| proof.bench(library, goal).matching_rules());
                let rules = matching.into_iter().flatten().map(|(name, _)| name);
                let derived = library
                    .all_derived()
                    .into_iter()
                    .map(|tactic| tactic.name)
                    .filter(|_| goal.is_some());
                texts(rules.chain(derived).chain(commands()).collect())
            }
            "help" => {
                texts(commands().chain(library.rule_names()).chain(library.lemma_names()).collect())
            }
            "in" => session
                .program()
                .classes()
                .map(|class| class.name().to_string())
                .chain(routines())
                .collect(),
            "prove" | "effects" => routines().collect(),
            "proof" => texts(session.entries().map(|entry| entry.proof.name).collect()),
            "resume" => texts(session.unfinished().map(|entry| entry.proof.name).collect()),
            "focus" => {
                texts(proof.iter().flat_map(|proof| proof.goals().map(|goal| goal.name)).collect())
            }
            "manual" => vec!["on".into(), "off".into()],
            "unfold" => {
                texts(session.program().functions().map(|function| function.name()).collect())
            }
            "use" | "auto" if !words.contains('(') && !words.contains(" at ") => {
                texts(facts().collect())
            }
            _ if words.contains(" by ") => {
                texts(library.rule_names().chain(facts()).chain([Name::new("auto")]).collect())
            }
            _ => {
                let in_goal = proof.zip(goal).filter(|_| command != "goal");
                let scope = in_goal.map_or(session.setting.scope.clone(), |(p, g)| {
                    crate::tactic::scope_of(&p.scope, g)
                });
                let words = ["Current", "Void", "given", "implies", "succeeds"].map(Name::new);
                let types = session
                    .program()
                    .classes()
                    .map(|class| class.name())
                    .chain(["INTEGER", "BOOLEAN"].map(Name::new));
                texts(if command == "var" {
                    types.collect()
                } else {
                    scope.names().into_iter().chain(words).collect()
                })
            }
        }
    }
}

fn command_names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|command| command.name).filter(|name| name.starts_with(char::is_lowercase))
}
