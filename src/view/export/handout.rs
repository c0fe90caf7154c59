//! What a handout says, in no format yet.

use std::ops::Range;

use super::Format;
use super::author::Author;
use super::example::Example;
use super::glossary::{self, Glossary, Reference};
use super::prose::{Marked, Prose};
use crate::prover::Budget;
use crate::session::{Entry, Session, Standing};
use crate::tactic::Closer;
use crate::term::IndexSet;
use crate::view::{Layout, Voice, count, list};

/// The steps that all searches for example heaps may take. Past them, proofs get no drawings.
const ALL_EXAMPLES: u64 = 20_000_000;

pub struct Handout {
    pub(super) title: String,
    pub(super) program: Vec<String>,
    pub(super) chapters: Vec<Chapter>,
    pub(super) glossary: Vec<glossary::Entry>,
}

/// One proof.
pub struct Chapter {
    pub name: String,
    pub standing: Standing,
    /// What is proved, or would be.
    pub statement: Prose,
    /// Its scope, its variables, and the facts that were inferred for it.
    pub setting: Vec<Prose>,
    /// `i1 = (temp := previous)`, and the like.
    pub abbreviations: Vec<String>,
    /// A run of the routine whose contract it proves.
    pub example: Option<Example>,
    pub passages: Vec<Passage>,
    /// What it rests on, or what is left to do.
    pub caveat: Option<Prose>,
}

/// The work on one goal, until the proof turns to another.
pub struct Passage {
    pub verb: &'static str,
    pub name: String,
    pub given: Vec<(String, String)>,
    pub term: String,
    pub moves: Vec<Move>,
    pub example: Option<Example>,
}

pub enum Move {
    Line(Line),
    /// Other goals took this one's place.
    Reduction {
        rule: Reference,
        arguments: String,
        outcome: Prose,
        conditions: Vec<Condition>,
    },
    End {
        mark: Mark,
        text: Prose,
        by: Option<Reference>,
        conditions: Vec<Condition>,
    },
}

pub struct Line {
    /// `=` between values, `⇔` between claims, and `⇐` before a claim that is enough.
    pub sign: &'static str,
    pub term: Marked,
    pub by: Vec<Reference>,
    pub conditions: Vec<Condition>,
    pub remarks: Vec<Prose>,
    /// The same, one rule at a time.
    pub details: Vec<Line>,
    /// The steps of the passage's example that this line gets past.
    pub passed: Option<Range<usize>>,
}

pub struct Condition {
    pub mark: Mark,
    pub stated: String,
    /// Which rule needs it where, what that says of the start state, and what closed it.
    pub story: Prose,
    pub why: Prose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Shown,
    /// Admitted, or left as a goal.
    Owed,
}

impl Handout {
    pub fn new(title: String, session: &Session, format: Format) -> Handout {
        let names = session.entries().map(|entry| entry.proof.name);
        let (mut glossary, mut budget) =
            (Glossary::new(&session.library, names), Budget::new(ALL_EXAMPLES));
        let chapter = |entry: &Entry| {
            let voice = Voice::new(&entry.proof.scope, Layout::default());
            Author { entry, voice, format, glossary: &mut glossary, budget: &mut budget }.chapter()
        };
        let chapters = session.entries().map(chapter).collect();
        let program = session.program().sources().map(str::to_owned).collect();
        Handout { title, program, chapters, glossary: glossary.entries() }
    }

    /// `4 proofs: 3 proved and 1 admitted.`
    pub fn summary(&self) -> String {
        let standings: IndexSet<&str> = self.chapters.iter().map(Chapter::verdict).collect();
        let number = |word: &str| self.chapters.iter().filter(|c| c.verdict() == word).count();
        let parts = standings.iter().map(|word| format!("{} {word}", number(word)));
        match (
            count(self.chapters.len(), "proof"),
            standings.first().filter(|_| standings.len() == 1),
        ) {
            (proofs, Some(word)) if self.chapters.len() == 1 => format!("{proofs}, {word}."),
            (proofs, Some(word)) => format!("{proofs}, all {word}."),
            (proofs, None) => format!("{proofs}: {}.", list(parts, "and")),
        }
    }
}

impl Chapter {
    pub fn verdict(&self) -> &'static str {
        match self.standing {
            Standing::Open => "unfinished",
            standing => crate::view::replay::word(standing).1,
        }
    }

    /// The words before the statement at the end of the proof.
    pub fn conclusion(&self) -> &'static str {
        match self.standing {
            Standing::Proved => "Proved:",
            Standing::Partial => "Proved if it ends:",
            Standing::Admitted => "Admitted, not proved:",
            Standing::Open => "Not proved yet:",
        }
    }

    pub fn mark(&self) -> Mark {
        if self.standing == Standing::Proved { Mark::Shown } else { Mark::Owed }
    }
}

impl Passage {
    /// What follows the goal's name in a sentence. Empty without hypotheses.
    pub fn given_clause(&self) -> Prose {
        let given = self.given.iter().map(|(name, term)| format!("{name}: {term}"));
        if self.given.is_empty() { Prose::default() } else { Prose::new(", given ").codes(given) }
    }
}

impl Mark {
    pub fn of(closer: &Closer) -> Mark {
        if matches!(closer, Closer::Open | Closer::Admitted) { Mark::Owed } else { Mark::Shown }
    }

    /// What the style sheets call its colour.
    pub fn name(self) -> &'static str {
        if self == Mark::Shown { "shown" } else { "owed" }
    }

    pub fn symbol(self) -> &'static str {
        if self == Mark::Shown { "✓" } else { "?" }
    }
}
