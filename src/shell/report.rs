//! What the shell says after a command has changed the session.

use super::Shell;
use crate::session::{Entry, Event, Session};
use crate::tactic::Goal;
use crate::view::{self, Style, Text};

/// A warning must not keep the user waiting.
const MOST_TESTED: usize = 8;

impl Shell {
    pub(super) fn report(&self, event: &Event) -> Text {
        let (session, mut text) = (self.session(), Text::default());
        match event {
            Event::Declared | Event::Abbreviated => {}
            Event::Scoped { dropped } if dropped.is_empty() => {}
            Event::Scoped { dropped } => {
                text.say(
                    Style::Warning,
                    format!("These do not fit here, and are dropped: {}.", dropped.join("; ")),
                );
            }
            Event::Manual(true) => {
                text.say(Style::Plain, "Every side condition now stays open for you.")
            }
            Event::Manual(false) => {
                text.say(Style::Plain, "Side conditions are now closed for you where they can be.")
            }
            Event::Opened { assumed, set_aside } => {
                if let Some(name) = set_aside {
                    text.say(Style::Warning, format!("{name} is not finished, and is set aside: `resume {name}` returns to it."));
                }
                text.append(view::assumed(assumed));
                let planned = session.current().and_then(Entry::planned);
                text.append(
                    planned.map(|planned| self.voice().planned(planned)).unwrap_or_default(),
                );
                text.append(self.position());
                text.append(self.contradiction());
            }
            Event::Stepped => {
                text = session
                    .current()
                    .map(|entry| self.voice().last_step(&entry.proof))
                    .unwrap_or_default();
                text.append(self.false_part());
            }
            Event::Finished => {
                text.rows.extend(
                    session.last_finished().map(|entry| view::replay::summary(entry, self.layout)),
                );
            }
            Event::Aborted(name) => text.say(Style::Plain, format!("Dropped {name}.")),
        }
        text
    }

    fn contradiction(&self) -> Text {
        let Some(proof) = self.session().current().map(|entry| &entry.proof) else {
            return Text::default();
        };
        let clash = proof
            .goal()
            .and_then(|goal| proof.bench(&self.session().library, goal).contradiction());
        let Some(clash) = clash else { return Text::default() };
        let voice = self.voice();
        let terms = view::list(clash.iter().map(|hypothesis| voice.term(hypothesis.term)), "and");
        Text::of(
            Style::Warning,
            format!(
                "  Warning: the hypotheses are contradictory. No state meets  {terms}, so anything follows, and a proof says nothing."
            ),
        )
    }

    /// An assertion that the user supplied may have made a goal false. Better to hear it now.
    fn false_part(&self) -> Text {
        let Some(proof) = self.session().current().map(|entry| &entry.proof) else {
            return Text::default();
        };
        let made = proof.last_step().filter(|step| step.supplies_assertion());
        let made = proof.goals().take(made.map_or(0, |step| step.opened.len().max(1)));
        self.false_goals(made, "`undo` takes the step back, for another assertion.")
    }

    /// Draws a state that breaks the first of `goals` that is false, and names the others.
    pub(super) fn false_goals<'g>(
        &self,
        goals: impl Iterator<Item = &'g Goal>,
        advice: &str,
    ) -> Text {
        let (session, mut text) = (self.session(), Text::default());
        let Some(proof) = session.current().map(|entry| &entry.proof) else { return text };
        let mut broken = goals.take(MOST_TESTED).filter_map(|goal| {
            Some((goal, proof.bench(&session.library, goal).refute_quickly(goal.term).ok()??))
        });
        let Some((goal, heap)) = broken.next() else { return text };
        let voice = self.voice();
        text.say(
            Style::Warning,
            format!("  Warning: the goal {} is false:  {}", goal.name, voice.term(goal.term)),
        );
        voice.breaking(&mut text, &heap, !goal.hypotheses.is_empty(), "it is false");
        let others = view::list(broken.map(|(goal, _)| goal.name), "and");
        if !others.is_empty() {
            text.say(Style::Warning, format!("  False too: {others}."));
        }
        text.say(Style::Plain, format!("  {advice}"));
        text
    }

    /// What `session` declares that the present one does not.
    pub(super) fn declared(&self, session: &Session, verb: &str) -> Text {
        let added = session.program().since(self.session().program());
        let (classes, routines, functions) =
            (added.classes, added.routines.len(), added.functions.len());
        let mut parts = Vec::new();
        if !classes.is_empty() {
            let noun = if classes.len() == 1 { "class" } else { "classes" };
            parts
                .push(format!("{noun} {}", view::commas(classes.iter().map(|class| class.name()))));
        }
        parts.extend(
            (routines > 0).then(|| format!("{} to prove", view::count(routines, "contract"))),
        );
        parts.extend((functions > 0).then(|| view::count(functions, "function")));
        let what = if parts.is_empty() { "no declarations".into() } else { parts.join("; ") };
        let mut text = Text::of(Style::Plain, format!("{verb}: {what}."));
        let scope = &session.setting.texts.scope;
        if *scope != self.session().setting.texts.scope {
            text.say(
                Style::Faint,
                format!("Goals now stand in {}; `in` changes that.", scope.text),
            );
        }
        text
    }
}
