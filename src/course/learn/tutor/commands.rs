//! The commands that the course adds to the shell's, and those that it watches over.

use super::{Said, Tutor, level, typed};
use crate::course::learn::{Level, words};
use crate::course::sheet::{Task, Verdict, after_word};
use crate::syntax::command::{self, Change, Command};
use crate::term::Name;
use crate::view::{self, Style, Text};

impl Tutor {
    /// `None` for a command of the shell.
    pub(super) fn own_command(&mut self, text: &str) -> Option<Said> {
        let text = text.split("--").next().unwrap_or_default().trim();
        let word = text.split_whitespace().next()?.to_lowercase();
        let rest = after_word(text, &word)?;
        let asks_for_state = matches!(self.level().exercise.task, Task::Break(_));
        Some(match (word.as_str(), rest) {
            ("lesson", "") => Ok(self.lesson()),
            ("list" | "exercises" | "exercise", "") => {
                Ok(words::contents(&self.course, &self.notebook.progress))
            }
            ("exercise", wanted) => match self.course.find(wanted) {
                Ok(Level { number, .. }) => self.open(number),
                Err(sentence) => Err(refuse(&sentence)),
            },
            ("next", "") if !self.is_solved() => Err(refuse(
                "This exercise is not solved yet. `hint` helps, and `skip` goes on without it.",
            )),
            ("next" | "skip", "") => match self.following() {
                Some(number) => self.open(number),
                None if self.is_solved() => Ok(words::finished()),
                None => Err(refuse("This is the only exercise that is left.")),
            },
            ("restart", "") => Ok(self.restart()),
            ("solution", "") => Ok(self.solution()),
            ("program", "") => Ok(self.program()),
            ("help" | "?", "") => Ok(words::help()),
            ("help", "all") => Ok(view::help::overview(&self.shell.session().library)),
            ("help", topic) => Ok(words::help_on(topic)?),
            ("hint", "") if self.verdict(self.shell.session()).earns() => {
                Ok(Text::of(Style::Plain, "  This exercise is solved. Type:  next"))
            }
            ("hint", "") => {
                let course = self.course.clone();
                let Level { exercise, .. } = level(&course, self.number);
                exercise.hint(&mut self.shell, typed(text))
            }
            ("state", state) if asks_for_state => self.answer(state, text),
            ("state", _) => Err(refuse("This exercise asks for a proof, not for a state.")),
            _ => return None,
        })
    }

    /// For a term that was typed as if it were the answer.
    pub(super) fn bare_term(&self, text: &str) -> Option<Text> {
        let scope = &self.shell.session().current()?.proof.scope;
        let is_known = |name: &str| scope.declares(Name::new(name)) || name.parse::<u64>().is_ok();
        // A goal that declares its own names would take any misspelt command for one.
        let first =
            text.split(|c: char| !c.is_alphanumeric() && c != '_').find(|w| !w.is_empty())?;
        (is_known(first) && scope.parse_term(text).is_ok()).then(|| {
            let mut said = refuse("That is a term, and the shell wants a step that leads to it.");
            said.say(Style::Plain, "  Type the name of a rule, or write the line with its rules:");
            said.append(view::to_type("    ", &format!("= {} by RULE", text.trim())));
            said
        })
    }

    fn restart(&mut self) -> Text {
        self.shell.commit(self.start.clone(), "restart");
        let mut text =
            Text::of(Style::Faint, "From the start again. `undo` brings your steps back.");
        text.append(self.shell.position());
        text
    }

    fn solution(&self) -> Text {
        let mut text =
            Text::of(Style::Plain, "One solution, from the start (`restart` goes there):");
        for command in &self.level().exercise.solution {
            text.append(view::to_type("    ", &command.text));
        }
        text
    }

    fn program(&self) -> Text {
        let sheet = self.level().sheet;
        if sheet.program.is_empty() {
            return Text::of(
                Style::Plain,
                "  The goal is all there is: its variables are integers.",
            );
        }
        // The theorems belong to other exercises.
        let classes = sheet.program.text.split("\ntheorem").next().unwrap_or_default();
        let mut text = Text::default();
        text.verbatim(4, classes.trim());
        sheet.variables.iter().for_each(|group| text.verbatim(4, &format!("var {}", group.text)));
        text
    }

    fn answer(&mut self, state: &str, command: &str) -> Said {
        if state.is_empty() {
            return Err(refuse("Give the values after `state`, as in  state n = 3; x = new"));
        }
        let session = self.level().exercise.answered(self.shell.session(), state.into());
        let verdict = self.verdict(&session);
        let mut text = self.reason(&verdict, &session);
        if let (Verdict::HarmlessState, Some(run)) = (&verdict, self.run_from(state)) {
            text.verbatim(2, &run);
        }
        if !verdict.earns() {
            return Err(text);
        }
        self.shell.commit(session, command);
        Ok(text)
    }

    /// The run of the exercise's theorem from `state`, drawn.
    fn run_from(&self, state: &str) -> Option<String> {
        let Task::Break(name) = &self.level().exercise.task else { return None };
        let (session, layout) = (self.shell.session(), self.shell.layout());
        let routine = session.program().routine(&name.text)?;
        let start = crate::eval::read_start(state, routine).ok()?;
        let voice = view::Voice::new(&session.setting.scope, layout);
        Some(
            view::heap::run(
                routine,
                &start,
                session.program(),
                view::heap::Detail { steps: 12, calls: false },
                voice.drawing(2),
            )
            .text,
        )
    }

    /// `None` for a command that the shell may run as it is.
    pub(super) fn guarded(&mut self, text: &str) -> Option<Said> {
        let session = self.shell.session();
        let on_exercise = session.current().is_some_and(|e| e.proof.name == self.proof_name());
        let is_idle = session.current().is_none();
        let asks_for_state = matches!(self.level().exercise.task, Task::Break(_));
        match command::parse(text) {
            // The word `state` is easily forgotten.
            _ if asks_for_state && self.run_from(text).is_some() && text.contains('=') => {
                Some(self.answer(text.trim(), text))
            }
            Ok(
                Command::Load(_)
                | Command::Walk(_)
                | Command::Recover { .. }
                | Command::Change(Change::Declare),
            ) => Some(Err(refuse(
                "The course brings its own programs. For your own, leave it and run `objcalc`.",
            ))),
            Ok(Command::Change(Change::Abort)) if on_exercise => Some(Ok(self.restart())),
            Ok(Command::Change(Change::Qed)) if on_exercise => {
                let (after, _) = session.changed(text, &Change::Qed).ok()?;
                let verdict = Some(self.verdict(&after)).filter(|verdict| !verdict.earns())?;
                let mut text = self.reason(&verdict, &after);
                text.say(Style::Plain, match verdict {
                    Verdict::StopsShort { .. } => "The exercise stays open: go on, or ask for a `hint`.",
                    Verdict::Partial(_) => "You must also show that the loop ends: `restart`, and give WHILE a variant.",
                    _ => "The exercise stays open: `undo` goes back, and `restart` starts again.",
                });
                Some(Err(text))
            }
            Ok(Command::Change(Change::Step(_) | Change::Qed)) if is_idle => {
                Some(Err(refuse(match self.verdict(session).earns() {
                    true => {
                        "This exercise is solved: `next` goes on, and `restart` starts it again."
                    }
                    false => {
                        "This exercise asks for a start state: type `state` and its values. `help` lists the other commands."
                    }
                })))
            }
            _ => None,
        }
    }
}

fn refuse(sentence: &str) -> Text {
    Text::of(Style::Bad, format!("  {sentence}"))
}
