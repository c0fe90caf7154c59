//! What a handout says, in no format yet.

use std::ops::Range;

use super::Format;
use super::example::{Example, Illustrator, instructions};
use super::glossary::{self, Glossary, Reference};
use super::prose::{Marked, Prose};
use crate::prover::Budget;
use crate::session::{Entry, Session, Standing};
use crate::tactic::{
    self, Closer, Effect, Goal, GoalKind, Hypothesis, Note, SideCondition, Step, scope_of,
};
use crate::term::IndexSet;
use crate::view::refusal::why_needed;
use crate::view::{Layout, Voice, assumptions, count, list};

/// For the example heaps of one handout, and for each one. Without one, a proof is still shown.
const ALL_EXAMPLES: u64 = 20_000_000;
const ONE_EXAMPLE: u64 = 400_000;

/// A line that takes more single steps than this is not spelled out.
const MOST_DETAILS: usize = 60;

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
    pub scope: Option<Prose>,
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
    End(Mark, Prose),
}

pub struct Line {
    /// `=` between values, `⇔` between claims.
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

impl Mark {
    fn of(closer: &Closer) -> Mark {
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

struct Author<'a, 'l> {
    entry: &'a Entry,
    voice: Voice,
    format: Format,
    glossary: &'a mut Glossary<'l>,
    budget: &'a mut Budget,
}

impl Author<'_, '_> {
    fn chapter(mut self) -> Chapter {
        let (proof, record) = (&self.entry.proof, self.entry.record());
        let routine = proof.scope.program().routine(proof.name.as_str());
        let example = routine.filter(|_| self.entry.is_contract()).and_then(|routine| {
            let illustrator = Illustrator { voice: &self.voice, format: self.format };
            self.budget.part(ONE_EXAMPLE, |budget| illustrator.routine(routine, budget))
        });
        let variables = record.variables.iter().map(|group| group.text.clone());
        let scope = match (record.scope.text, record.variables.is_empty()) {
            (scope, true) if scope.is_empty() => None,
            (scope, false) if scope.is_empty() => Some(Prose::new("For any ").codes(variables)),
            (scope, true) => Some(Prose::new("In ").code(scope)),
            (scope, false) => {
                Some(Prose::new("In ").code(scope).words(", for any ").codes(variables))
            }
        };
        let later = proof.commands().filter_map(|command| {
            let (word, rest) = command.split_once(char::is_whitespace)?;
            word.eq_ignore_ascii_case("let").then(|| rest.trim().to_owned())
        });
        Chapter {
            name: proof.name.to_string(),
            standing: self.entry.standing(),
            statement: self.statement(),
            scope,
            abbreviations: record.abbreviations.into_iter().map(|a| a.text).chain(later).collect(),
            example,
            passages: self.passages(),
            caveat: self.caveat(),
        }
    }

    fn statement(&self) -> Prose {
        let Entry { proof, lemma, .. } = self.entry;
        let Some(goal) = proof.stated.first().filter(|_| !self.entry.is_contract()) else {
            return Prose::new("The contract of ").code(proof.name.as_str());
        };
        let claim = lemma.as_ref().map_or(goal.term, |lemma| lemma.theorem.claim());
        let claim = Prose::default().code(self.voice.term(claim));
        if goal.hypotheses.is_empty() {
            claim
        } else {
            self.with(claim, " given ", &goal.hypotheses)
        }
    }

    fn caveat(&self) -> Option<Prose> {
        let Entry { proof, lemma, .. } = self.entry;
        let open = proof.goals().map(|goal| goal.name.to_string());
        Some(match (lemma, open.len()) {
            (Some(lemma), _) => {
                Prose::new(format!("It holds only {}.", assumptions(lemma.theorem.assumptions())?))
            }
            (None, 0) => Prose::quoted("The proof is not finished: `qed` is missing."),
            (None, _) => {
                Prose::new("The proof is not finished. Still open: ").codes(open).words(".")
            }
        })
    }

    fn passages(&mut self) -> Vec<Passage> {
        let proof = &self.entry.proof;
        let mut worked: Vec<(&Goal, Vec<(&Goal, Act)>)> = Vec::new();
        let mut goes_on = None;
        for (goal, act) in proof.steps().flat_map(acts).chain(proof.goals().map(|g| (g, Act::Stop)))
        {
            let next = matches!(act, Act::Step(Step { effect: Effect::Rewrote { .. }, .. }));
            match worked.last_mut().filter(|_| goes_on == Some(goal.name)) {
                Some((_, acts)) => acts.push((goal, act)),
                None => worked.push((goal, vec![(goal, act)])),
            }
            goes_on = next.then_some(goal.name);
        }
        if worked.is_empty() {
            worked.extend(proof.stated.iter().map(|goal| (goal, Vec::new())));
        }
        let mut drawn = IndexSet::default();
        let mut passage = |(index, (goal, acts)): (usize, (&Goal, Vec<(&Goal, Act)>))| {
            let rewrites = acts.iter().any(|(_, act)| {
                matches!(act, Act::Step(Step { effect: Effect::Rewrote { .. }, .. }))
            });
            // A goal that was only closed or split gets no drawing, unless it is the whole claim.
            let is_whole = index == 0 && !self.entry.is_contract();
            let is_wanted = is_whole || rewrites && !instructions(goal.term).is_empty();
            let is_new = is_wanted && drawn.insert((goal.name, goal.term));
            self.passage(goal, &acts, is_new)
        };
        worked.into_iter().enumerate().map(&mut passage).collect()
    }

    fn passage(&mut self, goal: &Goal, acts: &[(&Goal, Act)], is_drawn: bool) -> Passage {
        let class = scope_of(&self.entry.proof.scope, goal).class();
        let illustrator = Illustrator { voice: &self.voice, format: self.format };
        let search = |budget: &mut Budget| illustrator.goal(goal, class, budget);
        let example = is_drawn.then(|| self.budget.part(ONE_EXAMPLE, search)).flatten();
        let given = |h: &Hypothesis| (h.name.to_string(), self.voice.term(h.term));
        Passage {
            verb: if goal.kind == GoalKind::Claim { "Prove" } else { "Calculate" },
            name: goal.name.to_string(),
            given: goal.hypotheses.iter().map(given).collect(),
            term: self.voice.term(goal.term),
            moves: acts.iter().map(|(goal, act)| self.act(goal, act, example.as_ref())).collect(),
            example,
        }
    }

    fn act(&mut self, goal: &Goal, act: &Act, example: Option<&Example>) -> Move {
        let step = match act {
            Act::Step(step) => step,
            Act::Close(closer) => return self.end(goal, closer),
            Act::Stop => return Move::End(Mark::Owed, Prose::new("The proof stops here.")),
        };
        let noted = step.notes.iter().filter_map(|note| match note {
            Note::Condition(condition) => Some(self.condition(condition)),
            _ => None,
        });
        let conditions: Vec<Condition> = noted.collect();
        if let Effect::Rewrote { line, details } = &step.effect {
            let passed =
                example.and_then(|run| Some(run.steps_in(line.term)?..run.steps_in(goal.term)?));
            let mut line =
                Line { passed: passed.filter(|steps| !steps.is_empty()), ..self.line(goal, line) };
            if (2..=MOST_DETAILS).contains(&details.len()) {
                line.details = details.iter().map(|detail| self.line(goal, detail)).collect();
            }
            line.conditions.extend(conditions);
            line.remarks.extend(step.notes.iter().filter_map(|note| self.remark(note)));
            return Move::Line(line);
        }
        if let (Effect::Closed(closer), true) = (&step.effect, conditions.is_empty()) {
            return self.end(goal, closer);
        }
        let (word, arguments) = step.command.split_once(' ').unwrap_or((&step.command, ""));
        let opened = step.opened.iter().map(|goal| goal.name.to_string());
        let outcome = match (&step.effect, opened.len()) {
            (Effect::Closed(_), _) => Prose::new("closes the goal."),
            (_, 0) => Prose::new("gives the goal below."),
            (_, 1) => Prose::new("opens the goal ").codes(opened).words("."),
            (_, _) => Prose::new("opens the goals ").codes(opened).words("."),
        };
        let rule = self.glossary.refer(word, false, goal, &self.voice);
        Move::Reduction { rule, arguments: arguments.trim().into(), outcome, conditions }
    }

    fn line(&mut self, goal: &Goal, line: &tactic::Line) -> Line {
        let refer = |by: &tactic::Citation| {
            self.glossary.refer(by.name.as_str(), by.back, goal, &self.voice)
        };
        Line {
            sign: if goal.kind == GoalKind::Claim { "⇔" } else { "=" },
            by: line.by.iter().map(refer).collect(),
            term: Marked::new(self.voice.marked(line.term, &line.changed)),
            conditions: line.conditions.iter().map(|c| self.condition(c)).collect(),
            remarks: Vec::new(),
            details: Vec::new(),
            passed: None,
        }
    }

    fn remark(&self, note: &Note) -> Option<Prose> {
        match note {
            Note::StoodFor { named, used } => {
                Some(Prose::new(format!("On a path, {named} is the rule {used}.")))
            }
            Note::ClosedBy(closer) => Some(self.closer(Prose::new("This step "), closer)),
            _ => None,
        }
    }

    fn end(&self, goal: &Goal, closer: &Closer) -> Move {
        let start = Prose::default().code(goal.name.as_str()).words(" ");
        Move::End(Mark::of(closer), self.closer(start, closer))
    }

    fn condition(&self, condition: &SideCondition) -> Condition {
        let mut story = Prose::new(format!("{} needs this", condition.rule));
        if let Some(place) = self.voice.arises(condition) {
            story = story.words(format!(" {place}"));
        }
        let is_carried = condition.carried != condition.stated;
        if is_carried {
            story =
                story.words(". At the start it reads ").code(self.voice.term(condition.carried));
        }
        Condition {
            mark: Mark::of(&condition.closer),
            stated: self.voice.term(condition.stated),
            story: self.closer(
                story.words(if is_carried { ", which " } else { ". It " }),
                &condition.closer,
            ),
            why: Prose::quoted(why_needed(condition.need)),
        }
    }

    /// Ends a sentence whose subject is what was closed.
    fn closer(&self, start: Prose, closer: &Closer) -> Prose {
        let by = |start: Prose, how: &str, used: &[Hypothesis]| match used {
            [] => start.words(how),
            _ => self.with(start.words(how), " from ", used),
        };
        let sentence = match closer {
            Closer::Granted => start.words("is always given"),
            Closer::Trivial => start.words("is evident"),
            Closer::Given(_) => start.words("is given"),
            Closer::Acyclic(used) => by(start, "follows by ACYCLIC", used),
            Closer::Auto(used) => by(start, "follows by auto", used),
            Closer::Cited(name) => start.words("follows from ").code(name.as_str()),
            Closer::Admitted => start.words("is admitted, not proved"),
            Closer::Open => start.words("becomes a goal of its own"),
        };
        sentence.words(".")
    }

    fn with(&self, start: Prose, word: &str, hypotheses: &[Hypothesis]) -> Prose {
        start.words(word).codes(hypotheses.iter().map(|h| self.voice.term(h.term)))
    }
}

/// What happened to a goal.
enum Act<'a> {
    Step(&'a Step),
    /// It had become evident.
    Close(&'a Closer),
    /// It is still open.
    Stop,
}

fn acts(step: &Step) -> impl Iterator<Item = (&Goal, Act<'_>)> {
    let own = step.goal.as_ref().filter(|_| !matches!(step.effect, Effect::Nothing));
    let closed = step.also_closed.iter().map(|(goal, closer)| (goal, Act::Close(closer)));
    own.map(|goal| (goal, Act::Step(step))).into_iter().chain(closed)
}
