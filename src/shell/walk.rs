//! `step` and `next`: a saved proof, one line at a time.

use std::rc::Rc;

use super::storage::{path_of, read};
use super::{Said, Shell, State, refuse};
use crate::session::{Event, Session, SessionRecord};
use crate::term::check::nearest;
use crate::view::{self, Row, Source, Style, Text};

const MOST_NAMED: usize = 12;

#[derive(Clone)]
pub struct Walk {
    file: Rc<File>,
    proof: usize,
    /// The step that `next` takes.
    step: usize,
}

struct File {
    name: String,
    text: String,
    record: SessionRecord,
}

impl File {
    fn source(&self) -> Source<'_> {
        Source::file(&self.name, &self.text)
    }
}

impl Walk {
    fn coming(&self) -> Text {
        let proofs = &self.file.record.proofs;
        let steps = &proofs[self.proof].steps;
        Text::of(
            Style::Faint,
            match (steps.get(self.step), proofs.get(self.proof + 1)) {
                (Some(_), _) if self.step > 0 => return Text::default(),
                (Some(_), _) => format!(
                    "`next` takes the first of {}, `back` returns, and any step of your own takes over.",
                    view::count(steps.len(), "step")
                ),
                (None, Some(proof)) => format!("`next` goes on with {}.", proof.name.text),
                (None, None) => "That was the last saved step.".into(),
            },
        )
    }
}

impl Shell {
    pub(super) fn start_walk(&mut self, words: &str) -> Said {
        let (path, wanted) = match words.rsplit_once(' ') {
            Some((path, name)) if !path_of(words).exists() && !name.ends_with(".ron") => {
                (path_of(path.trim()), Some(name))
            }
            _ => (path_of(words), None),
        };
        let (name, text) = (path.display().to_string(), read(&path).map_err(|(_, text)| text)?);
        let record = self.parse_session(Source::file(&name, &text)).map_err(|(_, text)| text)?;
        let names = || record.proofs.iter().map(|proof| proof.name.text.as_str());
        let proof = names()
            .position(|name| wanted.is_none_or(|wanted| wanted == name))
            .ok_or_else(|| {
                let Some(wanted) = wanted else { return refuse(format!("{name} holds no proof.")) };
                refuse(match nearest(wanted, names()) {
                    Some(nearest) => {
                        format!("{name} has no proof `{wanted}`. Did you mean `{nearest}`?")
                    }
                    None => {
                        format!("{name} has no proof `{wanted}`. It has {}.", view::commas(names()))
                    }
                })
            })?;
        let file = Rc::new(File { name, text, record });
        let reach = || {
            let mut session = Session::ground_of(&file.record.program, &file.record.tactics)?;
            for earlier in &file.record.proofs[..proof] {
                session.replay_proof(earlier)?;
            }
            session.open_record(&file.record.proofs[proof]).map(|()| session)
        };
        let session =
            reach().map_err(|rejection| view::rejection(&rejection, file.source(), self.layout))?;
        let later = file.record.proofs[proof + 1..].iter().map(|proof| &proof.name.text);
        let later = Some(view::commas(later.take(MOST_NAMED)))
            .filter(|l| wanted.is_none() && !l.is_empty());
        let walk = Walk { file, proof, step: 0 };
        let mut text = self.replace(session, Some(walk.clone()), &format!("step {words}"));
        if let Some(later) = later {
            text.say(
                Style::Faint,
                format!("After this proof come {later}. `step FILE NAME` starts at one of them."),
            );
        }
        text.append(self.position());
        text.append(walk.coming());
        Ok(text)
    }

    pub(super) fn next(&mut self) -> Said {
        let mut walk = self.now.walk.clone().ok_or_else(|| {
            refuse("No saved proof is being walked through. `step FILE.ron` starts, and `back` returns to one that you took over.")
        })?;
        let (file, mut session) = (walk.file.clone(), self.session().clone());
        let rejected = |rejection: Box<_>| view::rejection(&rejection, file.source(), self.layout);
        let mut text = Text::default();
        let (command, event) = match file.record.proofs[walk.proof].steps.get(walk.step) {
            Some(step) => {
                session.replay_step(step).map_err(rejected)?;
                walk.step += 1;
                text.push(Row::new(Style::Faint, self.prompt()).plain(step.text.as_str()));
                (
                    step.text.as_str(),
                    if session.current().is_some() { Event::Stepped } else { Event::Finished },
                )
            }
            None => {
                let proof = file
                    .record
                    .proofs
                    .get(walk.proof + 1)
                    .ok_or_else(|| refuse("The saved proofs end here."))?;
                session.open_record(proof).map_err(rejected)?;
                (walk.proof, walk.step) = (walk.proof + 1, 0);
                ("next", Event::Opened { assumed: Vec::new(), set_aside: None })
            }
        };
        self.advance(State { session, walk: Some(walk.clone()), ..self.now.clone() }, command);
        text.append(self.report(&event));
        text.append(walk.coming());
        Ok(text)
    }
}
