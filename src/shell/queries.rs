//! Commands that look and change nothing.

use super::{Said, Shell};
use crate::session::Problem;
use crate::syntax::Ident;
use crate::syntax::command::Query;
use crate::tactic::{
    Closer, Effect, Goal, GoalKind, LARGEST_SURVEYED, Named, Proof, Refusal, unknown,
};
use crate::term::Name;
use crate::view::{self, Row, Source, Style, Text, Voice, help};

impl Shell {
    pub(super) fn answer(&mut self, query: &Query, source: Source) -> Said {
        let answer = match query {
            Query::Goals => self.open_proof().map(|proof| self.voice().goals(proof)),
            Query::Proof(name) => self.calculation(name.as_ref().map(|name| name.joined())),
            Query::Lemmas => Ok(self.lemmas()),
            Query::Rules => self.rules(),
            Query::Explain => self.explain(),
            Query::Refute => self.refute(),
            Query::Help(None) => Ok(help::overview(&self.session().library)),
            Query::Help(Some(topic)) => self.help(topic),
            Query::Hint => self.hint(),
            Query::Aliases(block) => return self.aliases(block.as_deref(), source),
            Query::Alias(left, right) => return self.alias([left, right], source),
            Query::Effects(name) => return self.effects(&name.joined().text, source),
            Query::Outline(name) => self.outline(name.as_ref().map(|name| name.joined())),
        };
        answer.map_err(|problem| self.refusal(&problem, source))
    }

    pub(super) fn open_proof(&self) -> Result<&Proof, Problem> {
        self.session().current().map(|entry| &entry.proof).ok_or(Problem::NoProof)
    }

    pub(super) fn open_goal(&self) -> Result<(&Proof, &Goal), Problem> {
        let proof = self.open_proof()?;
        Ok((proof, proof.goal().ok_or(Box::new(Refusal::NoGoal))?))
    }

    /// The open proof, or else the one that was finished last.
    pub(super) fn latest_proof(&self) -> Result<&Proof, Problem> {
        let entry = self.session().current().or(self.session().last_finished());
        entry.map(|entry| &entry.proof).ok_or(Problem::NoProof)
    }

    fn calculation(&self, name: Option<Ident>) -> Result<Text, Problem> {
        let session = self.session();
        let name = match name {
            None => self.latest_proof()?.name,
            Some(ident) if session.entry(Name::new(&ident.text)).is_some() => {
                Name::new(&ident.text)
            }
            Some(ident) => {
                return Err(
                    unknown(Named::Proof, &ident, session.entries().map(|e| e.proof.name)).into()
                );
            }
        };
        let entry = session.entry(name).ok_or(Problem::NoProof)?;
        let mut text = Voice::new(&entry.proof.scope, self.layout).proof(&entry.proof);
        text.rows.extend(entry.lemma.is_some().then(|| view::replay::summary(entry, self.layout)));
        Ok(text)
    }

    fn lemmas(&self) -> Text {
        let rows: Vec<_> = self
            .session()
            .entries()
            .map(|entry| view::replay::summary(entry, self.layout))
            .collect();
        let mut text = if rows.is_empty() {
            Text::of(Style::Plain, "This session has no proof yet.")
        } else {
            Text { rows }
        };
        let mut others: Vec<_> = self
            .session()
            .library
            .lemma_names()
            .filter(|name| self.session().entry(*name).is_none())
            .collect();
        others.reverse();
        text.say(
            Style::Faint,
            format!("From tactic files (`help NAME` states each): {}.", view::commas(others)),
        );
        text
    }

    pub(super) fn rules(&self) -> Result<Text, Problem> {
        let Ok((proof, goal)) = self.open_goal() else {
            return Ok(help::rules(&self.session().library));
        };
        let (voice, mut text) = (self.voice(), Text::default());
        if goal.term.size() > LARGEST_SURVEYED {
            let why = format!(
                "  The goal has more than {LARGEST_SURVEYED} parts: too many to list what matches."
            );
            return Ok(Text::of(Style::Plain, why));
        }
        for (name, places) in proof.bench(&self.session().library, goal).matching_rules() {
            let numbered: Vec<_> = (1..).zip(places).collect();
            text.push(
                Row::new(Style::Name, format!("  {name}")).tab(12).plain(voice.places(&numbered)),
            );
        }
        if text.rows.is_empty() {
            text.say(
                Style::Plain,
                "  No rule matches from left to right. Try `qed`, a tactic of logic, or `auto`.",
            );
        }
        Ok(text)
    }

    fn explain(&self) -> Result<Text, Problem> {
        let proof = self.latest_proof()?;
        let voice = Voice::new(&proof.scope, self.layout);
        for step in proof.steps().rev() {
            match (&step.effect, &step.goal) {
                (Effect::Rewrote { details, .. }, Some(goal)) => {
                    let by_auto = step.notes.iter().find_map(|note| match note {
                        crate::tactic::Note::ClosedBy(Closer::Auto(used)) => Some(used),
                        _ => None,
                    });
                    let (Some(used), [line]) = (by_auto, details.as_slice()) else {
                        return Ok(voice.lines(goal, details));
                    };
                    let equation = goal.claim(
                        "line",
                        line.changed.subterm(goal.term).equals(line.changed.subterm(line.term)),
                    );
                    return Ok(voice.explanation(
                        &equation,
                        &proof.bench(&self.session().library, &equation).explain(used)?,
                    ));
                }
                (Effect::Closed(Closer::Auto(used)), Some(goal)) => {
                    return Ok(voice.explanation(
                        goal,
                        &proof.bench(&self.session().library, goal).explain(used)?,
                    ));
                }
                _ => {}
            }
        }
        Ok(Text::of(
            Style::Plain,
            "  There is nothing to explain yet: it shows what `auto`, `simplify` or a written line did.",
        ))
    }

    fn refute(&self) -> Result<Text, Problem> {
        let (proof, goal) = self.open_goal()?;
        let (voice, mut text) = (self.voice(), Text::default());
        if goal.kind == GoalKind::Calculation {
            return Ok(Text::of(
                Style::Plain,
                "  A calculation is neither true nor false. State `goal E = F` to test a guess.",
            ));
        }
        match proof
            .bench(&self.session().library, goal)
            .decide(Vec::new(), goal.term)
            .map_err(|refusal| *refusal)
        {
            Ok(_) => text.say(Style::Good, "  No state breaks this goal: it has a proof."),
            Err(Refusal::FalseGoal { heap, .. }) => {
                voice.breaking(&mut text, &heap, !goal.hypotheses.is_empty(), "the goal is false")
            }
            Err(Refusal::Undecided { reason, .. }) => {
                text.say(
                    Style::Warning,
                    "  unknown: no state was found that breaks the goal, and that proves nothing.",
                );
                text.say(Style::Plain, format!("  {}", voice.reason(&reason)));
            }
            Err(other) => return Err(Box::new(other).into()),
        }
        Ok(text)
    }

    fn help(&self, topic: &Ident) -> Result<Text, Problem> {
        let library = &self.session().library;
        let known = library.rule_names().chain(library.lemma_names());
        Ok(help::topic(&topic.text, library, &self.voice())
            .ok_or_else(|| unknown(Named::Rule, topic, known))?)
    }
}
