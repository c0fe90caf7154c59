//! Puts one proof into words.

use super::Format;
use super::example::{Example, Illustrator, instructions};
use super::glossary::Glossary;
use super::handout::{Chapter, Condition, Line, Mark, Move, Passage};
use super::prose::{Marked, Prose};
use crate::prover::Budget;
use crate::session::{Entry, Planned};
use crate::tactic::{self, Closer, Effect, Goal, GoalKind, Hypothesis, Note, SideCondition, Step};
use crate::term::{IndexSet, Routine, Term, Var};
use crate::view::refusal::why_needed;
use crate::view::{Voice, assumptions};

/// The steps that the search for one example heap may take.
const ONE_EXAMPLE: u64 = 400_000;

/// A line that takes more single steps than this is not spelled out.
const MOST_DETAILS: usize = 60;

pub struct Author<'a, 'l> {
    pub entry: &'a Entry,
    pub voice: Voice,
    pub format: Format,
    pub glossary: &'a mut Glossary<'l>,
    pub budget: &'a mut Budget,
}

impl Author<'_, '_> {
    pub fn chapter(mut self) -> Chapter {
        let (proof, record) = (&self.entry.proof, self.entry.record());
        let example = self.entry.planned().and_then(|&Planned { routine, .. }| {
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
        let inferred = record.inferred.iter().zip(1..).filter(|(facts, _)| !facts.is_empty());
        let inferred = inferred.map(|(facts, number)| {
            let place = if record.inferred.len() == 1 {
                "the loop".into()
            } else {
                format!("loop {number}")
            };
            Prose::new(format!("Inferred at {place}: ")).codes(facts.iter().map(|f| f.text.clone()))
        });
        let named = self.entry.planned().into_iter().flat_map(|planned| {
            let is_used = |var| planned.plan.goals.iter().any(|goal| goal.claim.mentions(var));
            planned.plan.variables.iter().filter(move |(var, _)| is_used(*var))
        });
        let named = named.map(|(var, old)| self.stands_for(*var, *old));
        let later = proof.commands().filter_map(|command| {
            let (word, rest) = command.split_once(char::is_whitespace)?;
            word.eq_ignore_ascii_case("let").then(|| rest.trim().to_owned())
        });
        Chapter {
            name: proof.name.to_string(),
            standing: self.entry.standing(),
            statement: self.statement(),
            setting: scope.into_iter().chain(inferred).chain(named).collect(),
            abbreviations: record.abbreviations.into_iter().map(|a| a.text).chain(later).collect(),
            example,
            passages: self.passages(),
            caveat: self.caveat(),
        }
    }

    fn statement(&self) -> Prose {
        let Entry { proof, lemma, .. } = self.entry;
        if let Some(planned) = self.entry.planned() {
            return self.contract(planned.routine);
        }
        let Some(goal) = proof.stated.first() else { return Prose::default() };
        let claim = lemma.as_ref().map_or(goal.term, |lemma| lemma.theorem.claim());
        let claim = Prose::default().code(self.voice.term(claim));
        if goal.hypotheses.is_empty() {
            claim
        } else {
            self.with(claim, " given ", &goal.hypotheses)
        }
    }

    fn contract(&self, routine: Routine) -> Prose {
        let mut contract = Prose::new("The contract of ").code(routine.to_string());
        for (words, clauses) in
            [(", which ensures ", &routine.body().ensure), (", given ", &routine.body().require)]
        {
            if !clauses.is_empty() {
                contract = contract
                    .words(words)
                    .codes(clauses.iter().map(|c| self.voice.term(c.assertion.term)));
            }
        }
        contract
    }

    fn caveat(&self) -> Option<Prose> {
        let Entry { proof, lemma, .. } = self.entry;
        let open = proof.goals().map(|goal| goal.name.to_string());
        Some(match (lemma, open.len()) {
            (Some(lemma), _) => {
                Prose::new(format!("It holds only {}.", assumptions(lemma.theorem.assumptions())?))
            }
            (None, 0) if self.entry.is_waiting() => {
                Prose::new("It waits for the proofs of the routines that it calls.")
            }
            (None, 0) => Prose::quoted("The proof is not finished: `qed` is missing."),
            (None, _) => {
                Prose::new("The proof is not finished. Still open: ").codes(open).words(".")
            }
        })
    }

    fn passages(&mut self) -> Vec<Passage> {
        let proof = &self.entry.proof;
        let mut worked: Vec<(&Goal, Work)> = Vec::new();
        let open = proof.goals().map(|goal| (goal, Act::Stop));
        for (goal, act) in proof.steps().flat_map(acts).chain(open) {
            let leads_here = |(before, act): &(&Goal, Act)| {
                let is_same = before.name == goal.name && before.hypotheses == goal.hypotheses;
                is_same
                    && matches!(act, Act::Step(step) if step.opened.is_empty() || act.rewrites())
            };
            match worked.last_mut().filter(|(_, acts)| acts.last().is_some_and(leads_here)) {
                Some((_, acts)) => acts.push((goal, act)),
                None => worked.push((goal, vec![(goal, act)])),
            }
        }
        if worked.is_empty() {
            worked.extend(proof.stated.iter().map(|goal| (goal, Vec::new())));
        }
        let mut drawn = IndexSet::default();
        let mut passage = |(index, (goal, acts)): (usize, (&Goal, Work))| {
            let rewrites = acts.iter().any(|(_, act)| act.rewrites());
            // A goal that was only closed or split gets no drawing, unless it is the whole claim.
            let is_whole = index == 0 && !self.entry.is_contract();
            let is_wanted = is_whole || rewrites && !instructions(goal.term).is_empty();
            let is_new = is_wanted && drawn.insert((goal.name, goal.term));
            self.passage(goal, &acts, is_new)
        };
        worked.into_iter().enumerate().map(&mut passage).collect()
    }

    fn passage(&mut self, goal: &Goal, acts: &[(&Goal, Act)], is_drawn: bool) -> Passage {
        let class = self.entry.proof.scope.class();
        let illustrator = Illustrator { voice: &self.voice, format: self.format };
        let search = |budget: &mut Budget| illustrator.goal(goal, class, budget);
        let example = is_drawn.then(|| self.budget.part(ONE_EXAMPLE, search)).flatten();
        let nexts = acts.iter().skip(1).map(|(next, _)| Some(next.term)).chain([None]);
        let moves = acts
            .iter()
            .zip(nexts)
            .map(|((goal, act), next)| self.act(goal, act, next, example.as_ref()))
            .collect();
        let given = |h: &Hypothesis| (h.name.to_string(), self.voice.term(h.term));
        Passage {
            verb: if goal.kind == GoalKind::Claim { "Prove" } else { "Calculate" },
            name: goal.name.to_string(),
            given: goal.hypotheses.iter().map(given).collect(),
            term: self.voice.term(goal.term),
            moves,
            example,
        }
    }

    /// `next` is what the goal becomes, if the passage goes on.
    fn act(
        &mut self,
        goal: &Goal,
        act: &Act,
        next: Option<Term>,
        example: Option<&Example>,
    ) -> Move {
        let step = match act {
            Act::Step(step) => step,
            Act::Close(closer) => return self.end(goal, closer, Vec::new()),
            Act::Stop => {
                let text = Prose::new("The proof stops here.");
                return Move::End { mark: Mark::Owed, text, by: None, conditions: Vec::new() };
            }
        };
        let noted = step.notes.iter().filter_map(|note| match note {
            Note::Condition(condition) => Some(self.condition(condition)),
            _ => None,
        });
        let conditions: Vec<Condition> = noted.collect();
        let remarks: Vec<Prose> = step.notes.iter().filter_map(|note| self.remark(note)).collect();
        let passed = |term| example?.steps_between(goal.term, term);
        if let Effect::Rewrote { line, details } = &step.effect {
            let mut line = Line { passed: passed(line.term), ..self.line(goal, line) };
            if (2..=MOST_DETAILS).contains(&details.len()) {
                line.details = details.iter().map(|detail| self.line(goal, detail)).collect();
            }
            line.conditions.extend(conditions);
            return Move::Line(Line { remarks, ..line });
        }
        if let Effect::Closed(closer) = &step.effect {
            return self.end(goal, closer, conditions);
        }
        let (word, arguments) = step.command.split_once(' ').unwrap_or((&step.command, ""));
        let rule = self.glossary.refer(word, false, goal, &self.voice);
        if let (Some(next), "") = (next, arguments) {
            let term = Marked::new((self.voice.term(next), 0..0));
            let (by, details, passed) = (vec![rule], Vec::new(), passed(next));
            return Move::Line(Line {
                sign: "⇐", term, by, conditions, remarks, details, passed
            });
        }
        let opened = step.opened.iter().map(|goal| goal.name.to_string());
        let mut outcome = match opened.len() {
            0 => Prose::new("changes the goal")
                .words(if next.is_some() { " to " } else { "" })
                .codes(next.map(|next| self.voice.term(next)))
                .words("."),
            1 => Prose::new("opens the goal ").codes(opened).words("."),
            _ => Prose::new("opens the goals ").codes(opened).words("."),
        };
        for remark in remarks {
            outcome = outcome.words(" ");
            outcome.0.extend(remark.0);
        }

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
                Some(Prose::new(format!("Here, {named} is the rule {used}.")))
            }
            Note::Logical(var, old) => Some(self.stands_for(*var, *old).words(".")),
            Note::ClosedBy(closer) => Some(self.closer(Prose::new("This step "), closer)),
            _ => None,
        }
    }

    fn stands_for(&self, var: Var, old: Term) -> Prose {
        Prose::default().code(var.to_string()).words(" stands for ").code(self.voice.term(old))
    }

    fn end(&mut self, goal: &Goal, closer: &Closer, conditions: Vec<Condition>) -> Move {
        let start = Prose::default().code(goal.name.as_str()).words(" ");
        let (text, by) = match closer {
            Closer::Cited(name) => (
                start.words("follows by"),
                Some(self.glossary.refer(name.as_str(), false, goal, &self.voice)),
            ),
            _ => (self.closer(start, closer), None),
        };
        Move::End { mark: Mark::of(closer), text, by, conditions }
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

/// The acts on one goal, each with the goal as it then stood.
type Work<'a> = Vec<(&'a Goal, Act<'a>)>;

/// What happened to a goal.
enum Act<'a> {
    Step(&'a Step),
    /// It had become evident.
    Close(&'a Closer),
    /// It is still open.
    Stop,
}

impl Act<'_> {
    fn rewrites(&self) -> bool {
        matches!(self, Act::Step(Step { effect: Effect::Rewrote { .. }, .. }))
    }
}

fn acts(step: &Step) -> impl Iterator<Item = (&Goal, Act<'_>)> {
    let own = step.goal.as_ref().filter(|_| !matches!(step.effect, Effect::Nothing));
    let closed = step.also_closed.iter().map(|(goal, closer)| (goal, Act::Close(closer)));
    own.map(|goal| (goal, Act::Step(step))).into_iter().chain(closed)
}
