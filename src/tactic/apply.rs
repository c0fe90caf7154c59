//! Which goal a command is meant for, and the proof after it.

use super::reader::Reader;
use super::{Attempt, GoalKind, Library, Named, Note, Proof, Refusal, Step};
use crate::syntax::Ident;
use crate::syntax::command::{self};
use crate::term::Name;
use crate::term::check::nearest;

impl Proof {
    /// `text` is the command that was read as `step`.
    pub fn apply(&self, library: &Library, text: &str, step: &command::Step) -> Attempt<Proof> {
        let text = text.trim_end();
        let index = match step {
            command::Step::FocusNumber(number) => {
                number.checked_sub(1).filter(|i| *i < self.goals().len())
            }
            command::Step::FocusName(name) => {
                let position = self.goals().position(|goal| goal.name.as_str() == name.text);
                Some(
                    position
                        .ok_or_else(|| unknown(Named::Goal, name, self.goals().map(|g| g.name)))?,
                )
            }
            command::Step::AutoAll => return self.auto_on_all(library, text.trim()),
            _ => return self.apply_to_goal(library, text, step),
        };
        let index = index.ok_or(Refusal::NoSuchGoal { count: self.goals().len() })?;
        let proof = self.focused(index);
        let name = proof.goal().map_or(self.name, |goal| goal.name);
        Ok(proof.with_step(Step::idle(format!("focus {name}"))))
    }

    /// Leaves the goals that `auto` does not prove, and is refused only if that is all of them.
    fn auto_on_all(&self, library: &Library, command: &str) -> Attempt<Proof> {
        let (mut proof, mut command, mut failed) = (self.clone(), command, 0);
        let (mut first_refusal, mut notes) = (None, Vec::new());
        while failed < proof.goals().len() {
            let at = proof.focused(failed);
            let Some(goal) = at.goal().filter(|goal| goal.kind == GoalKind::Claim) else {
                failed += 1;
                continue;
            };
            let mut bench = at.bench(library, goal);
            match bench.auto(&[]) {
                Ok(progress) => {
                    proof = at.advanced(std::mem::take(&mut command).into(), &bench, progress);
                }
                Err(refusal) if matches!(*refusal, Refusal::Stopped(_)) => return Err(refusal),
                Err(refusal) => {
                    let is_false = matches!(*refusal, Refusal::FalseGoal { .. });
                    notes.push(Note::NotProved { goal: goal.name, is_false });
                    first_refusal.get_or_insert(refusal);
                    failed += 1;
                }
            }
        }
        match (command, first_refusal) {
            ("", None) => Ok(proof),
            ("", _) => Ok(proof.with_step(Step::remarking(notes))),
            (_, Some(refusal)) => Err(refusal),
            (_, None) => Ok(proof.recording(command.into())),
        }
    }

    /// The same proof, with a command on record that changed its setting.
    pub fn recording(self, command: String) -> Proof {
        self.with_step(Step::idle(command))
    }

    fn apply_to_goal(&self, library: &Library, text: &str, step: &command::Step) -> Attempt<Proof> {
        let closes = matches!(step, command::Step::Auto(_) | command::Step::Admit);
        let first_claim = self.goals().position(|goal| goal.kind == GoalKind::Claim);
        let proof = match first_claim {
            // A calculation has nothing to close, so the user means the claim that waits behind it.
            Some(index @ 1..) if closes => self.focused(index),
            _ => self.clone(),
        };
        let Some(goal) = proof.goal() else {
            let harmless = matches!(step, command::Step::Auto(_) | command::Step::Simplify);
            return if harmless {
                Ok(proof.recording(text.trim().into()))
            } else {
                Refusal::NoGoal.raise()
            };
        };
        let mut reader = Reader {
            bench: proof.bench(library, goal),
            text,
            assumed: Vec::new(),
            proof: self.name,
        };
        let refusal = match reader.run(step) {
            Ok((progress, command)) => {
                let assumed = (!reader.assumed.is_empty()).then_some(Note::Assumed(reader.assumed));
                return Ok(proof.advanced(command, &reader.bench, progress.noting(assumed)));
            }
            Err(refusal) => refusal,
        };
        let misses = matches!(
            *refusal,
            Refusal::NoMatch { .. } | Refusal::WrongForm { .. } | Refusal::DerivedDidNothing(_)
        );
        if misses && let Some(next) = proof.past_evident(library) {
            return crate::stack::deep(|| next.apply_to_goal(library, text, step));
        }
        Err(match *refusal {
            Refusal::NoMatch { rule, back, within, miss, .. } => {
                let others = reader.bench.matching_rules().into_iter().map(|(name, _)| name);
                let others = others.filter(|name| *name != rule.name()).collect();
                Box::new(Refusal::NoMatch { rule, back, within, miss, others })
            }
            _ => refusal,
        })
    }
}

pub fn unknown(what: Named, ident: &Ident, known: impl IntoIterator<Item = Name>) -> Box<Refusal> {
    let nearest = nearest(&ident.text, known.into_iter().map(Name::as_str)).map(Name::new);
    Box::new(Refusal::Unknown { what, name: Name::new(&ident.text), span: ident.span, nearest })
}
