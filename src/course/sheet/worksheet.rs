//! A shell that can hold an exercise sheet. The sheet, the answers and each proof's rules live in
//! the session, so `undo`, `save` and recovery cover them.

use std::path::Path;
use std::rc::Rc;

use super::{Exercise, Sheet, Task, Verdict, after_word, retry, words};
use crate::course::grade;
use crate::session::{FileKind, Rejection, Session, kind_of};
use crate::shell::{Engine, Fault, Loaded, Outcome, Reply, Shell, path_of, read};
use crate::syntax::command::{self, Change, Command, Query};
use crate::term::Name;
use crate::term::check::nearest;
use crate::view::{self, Row, Source, Style, Text};

#[derive(Default)]
pub struct Worksheet {
    shell: Shell,
    /// The session's sheet, with the text that it was parsed from.
    parsed: Option<(Rc<str>, Rc<Sheet>)>,
    /// The exercise that waits for a start state, if that was the last one opened.
    awaiting: Option<String>,
}

/// What a command says when it is done, or when it is refused.
type Said = Result<Text, Text>;

fn refuse<T>(sentence: impl std::fmt::Display) -> Result<T, Text> {
    Err(Text::of(Style::Bad, format!("  {sentence}")))
}

impl Engine for Worksheet {
    fn shell(&self) -> &Shell {
        &self.shell
    }

    fn shell_mut(&mut self) -> &mut Shell {
        &mut self.shell
    }

    fn run(&mut self, text: &str, line: Option<usize>) -> Reply {
        let source = Source { text, file: None, line };
        let reply = |said: Said| match said {
            Ok(text) => Reply { text, outcome: Outcome::Done },
            Err(text) => Reply { text: source.introduce(text), outcome: Outcome::Refused },
        };
        let command = command::parse(text).unwrap_or(Command::Empty);
        if let Command::Load(path) = &command {
            return reply(self.load(&path_of(path)).map_err(|(_, text)| text));
        }
        let Some(sheet) = self.sheet() else {
            let is_lemma = |word| self.session().library.lemma(word).is_some();
            let mut own = ["exercises", "exercise", "state"].into_iter();
            return match own.find(|word| after_word(text, word).is_some() && !is_lemma(word)) {
                Some(_) => reply(refuse("No exercise sheet is loaded. `load FILE` opens one.")),
                None => self.shell.run(text, line),
            };
        };
        if let Some(said) = self.own_command(&sheet, text, &command) {
            return reply(said);
        }
        let ran = self.shell.run(text, line);
        match (ran.outcome, command) {
            (Outcome::Done, Command::Change(Change::Qed)) => {
                reply(self.finished(&sheet, ran.text).inspect_err(|_| self.shell.retract()))
            }
            _ => ran,
        }
    }

    fn prompt(&self) -> String {
        match &self.awaiting {
            Some(name) if self.session().current().is_none() => format!("{name}> "),
            _ => self.shell.prompt(),
        }
    }

    fn completions(&self, line: &str) -> Option<(usize, Vec<String>)> {
        let (start, words) = self.shell.completions(line)?;
        let Some((_, sheet)) = self.parsed.as_ref().filter(|_| line[..start].trim() == "exercise")
        else {
            return Some((start, words));
        };
        let names = sheet.exercises.iter().map(|exercise| exercise.name.text.clone());
        Some((start, names.filter(|name| name.starts_with(&line[start..])).collect()))
    }
}

impl Worksheet {
    pub fn session(&self) -> &Session {
        self.shell.session()
    }

    fn sheet(&mut self) -> Option<Rc<Sheet>> {
        let text = self.shell.session().sheet.clone();
        if text.as_ref() != self.parsed.as_ref().map(|(text, _)| text) {
            self.awaiting = None;
            self.parsed =
                text.and_then(|text| Some((text.clone(), Sheet::parse(&text).ok()?.into())));
        }
        self.parsed.as_ref().map(|(_, sheet)| sheet.clone())
    }

    /// A sheet, or whatever else the shell loads.
    pub fn load(&mut self, path: &Path) -> Loaded<Text> {
        let (text, name) = (read(path)?, path.display().to_string());
        let mut said = if kind_of(&text) == Some(FileKind::Sheet) {
            self.load_sheet(Source::file(&name, &text)).map_err(|text| (Fault::Unreadable, text))?
        } else {
            self.shell.load_text(path, text)?
        };
        let Some(sheet) = self.sheet() else { return Ok(said) };
        if !sheet.has_program(self.session().program().sources()) {
            self.shell.retract();
            return refuse(words::FIXED_PROGRAM).map_err(|text| (Fault::Rejected, text));
        }
        said.append(words::overview(&sheet, self.session()));
        Ok(said)
    }

    /// A new edition of the sheet in hand keeps the answers that still hold.
    fn load_sheet(&mut self, file: Source) -> Said {
        let (sheet, mut ground) = Sheet::load(file, self.shell.layout())?;
        ground.sheet = Some(sheet.student_copy().into());
        let command = format!("load {}", file.file.unwrap_or_default());
        if self.sheet().is_none_or(|earlier| earlier.title != sheet.title) {
            return Ok(self.shell.start_on(ground, &command));
        }
        let mut answers = self.session().record();
        for proof in &mut answers.proofs {
            let exercise = sheet.exercises.iter().find(|e| *e.proof_name() == proof.name);
            if let Some(exercise) = exercise {
                *proof = sheet.restated(exercise, proof.clone());
            }
        }
        let replay = grade::Replay::of(&sheet, ground, &answers);
        let lost = view::list(replay.failed.iter().map(|(name, _)| name), "and");
        self.shell.commit(replay.session, &command);
        Ok(match lost.as_str() {
            "" => Text::of(
                Style::Plain,
                "Your answers are carried over to this edition of the sheet.",
            ),
            _ => Text::of(
                Style::Warning,
                format!(
                    "With this edition of the sheet, what you did for {lost} no longer holds, and is dropped. `undo` brings it back."
                ),
            ),
        })
    }

    /// `None` leaves the command to the shell.
    fn own_command(&mut self, sheet: &Sheet, text: &str, command: &Command) -> Option<Said> {
        let bare = text.split(" --").next().unwrap_or(text);
        if after_word(bare, "exercises").is_some() {
            return Some(Ok(words::overview(sheet, self.session())));
        }
        if let Some(name) = after_word(bare, "exercise") {
            return Some(self.find(sheet, name).and_then(|found| self.open(sheet, found, text)));
        }
        if let Some(state) = after_word(bare, "state") {
            return Some(self.answer(sheet, state, text));
        }
        let proved_as = |name: &str| {
            let proves = |e: &&Exercise| e.proof_name().text == retry::original(name);
            sheet.exercises.iter().filter(|e| !matches!(e.task, Task::Break(_))).find(proves)
        };
        match command {
            Command::Change(Change::Declare) => Some(refuse(words::FIXED_PROGRAM)),
            Command::Change(Change::Prove(name)) => {
                let routine = self.session().routine_named(&name.joined()).ok()?;
                Some(self.open(sheet, proved_as(&routine.to_string())?, text))
            }
            Command::Change(Change::Goal { name: Some(name), .. }) => {
                let name = &proved_as(&name.text)?.name.text;
                Some(refuse(format!(
                    "That name belongs to an exercise: `exercise {name}` opens it."
                )))
            }
            Command::Query(Query::Hint) => {
                let typed = Source { text, file: None, line: None };
                Some(self.in_hand(sheet)?.hint(&mut self.shell, typed))
            }
            _ => None,
        }
    }

    /// By name or number. With neither, the one in hand, or else the first that is left to do.
    fn find<'a>(&self, sheet: &'a Sheet, name: &str) -> Result<&'a Exercise, Text> {
        if name.is_empty() {
            let undone =
                || sheet.exercises.iter().find(|e| !sheet.judge(self.session(), e).earns());
            let next = self.in_hand(sheet).or_else(undone);
            return next.map_or_else(
                || refuse("Every exercise is done. `save FILE` keeps your answers."),
                Ok,
            );
        }
        let numbered = || sheet.exercises.get(name.parse::<usize>().ok()?.checked_sub(1)?);
        sheet.exercise(name).or_else(numbered).map_or_else(
            || {
                let near = nearest(name, sheet.exercises.iter().map(|e| e.name.text.as_str()));
                let hint = near
                    .map_or("`exercises` lists them.".into(), |n| format!("Did you mean `{n}`?"));
                refuse(format!("There is no exercise `{name}`. {hint}"))
            },
            Ok,
        )
    }

    fn in_hand<'a>(&self, sheet: &'a Sheet) -> Option<&'a Exercise> {
        let Some(entry) = self.session().current() else {
            return sheet.exercise(self.awaiting.as_ref()?);
        };
        let name = retry::original(entry.proof.name.as_str());
        sheet.exercises.iter().find(|exercise| exercise.proof_name().text == name)
    }

    fn rejected(&self, rejection: &Rejection) -> Text {
        let source = Source { text: &rejection.at.text, file: None, line: None };
        view::problem(&rejection.problem, source, rejection.proof.as_ref(), self.shell.layout())
    }

    fn reason(&self, verdict: &Verdict, exercise: &Exercise, session: &Session) -> Text {
        let typed = Source { text: "", file: None, line: None };
        words::reason(verdict, exercise, session, typed, self.shell.layout())
    }

    fn open(&mut self, sheet: &Sheet, exercise: &Exercise, command: &str) -> Said {
        let (mut session, verdict) =
            (self.session().clone(), sheet.judge(self.session(), exercise));
        let mut text = words::introduction(sheet, exercise, session.program());
        let own = Name::new(&exercise.proof_name().text);
        let entry = session.entry(retry::second_name(exercise)).or(session.entry(own)).cloned();
        self.awaiting = None;
        let opened = match entry {
            _ if verdict.earns() || matches!(verdict, Verdict::Assuming(_)) => {
                text.append(self.reason(&verdict, exercise, &session));
                return Ok(text);
            }
            _ if matches!(exercise.task, Task::Break(_)) => {
                self.awaiting = Some(exercise.name.text.clone());
                session.set_aside();
                Ok(session)
            }
            None => sheet.open(&session, exercise),
            Some(entry) if entry.record().is_automatic() => sheet.open(&session, exercise),
            Some(entry) if entry.lemma.is_some() => sheet.reopen(&session, exercise, &entry),
            Some(entry) => Ok(session.resumed(entry.proof.name)),
        };
        self.shell.commit(opened.map_err(|rejection| self.rejected(&rejection))?, command);
        text.append(self.shell.position());
        Ok(text)
    }

    fn answer(&mut self, sheet: &Sheet, state: &str, command: &str) -> Said {
        let Some(exercise) = self.in_hand(sheet).filter(|e| matches!(e.task, Task::Break(_)))
        else {
            return refuse(
                "`state` answers an exercise that asks for a start state, and none is open.",
            );
        };
        let session = exercise.answered(self.session(), state.into());
        let verdict = sheet.judge(&session, exercise);
        let mut text = self.reason(&verdict, exercise, &session);
        if !verdict.earns() {
            return Err(words::indented(text, 2));
        }
        self.shell.commit(session, command);
        self.awaiting = None;
        text.push(words::earned(sheet, exercise, self.session()));
        Ok(text)
    }

    /// After the shell's `qed`, which said `text`. A refusal must take that `qed` back.
    fn finished(&mut self, sheet: &Sheet, mut text: Text) -> Said {
        let Some(name) = self.session().last_finished().map(|entry| entry.proof.name.as_str())
        else {
            return Ok(text);
        };
        let replaced = retry::replaced(self.session()).transpose();
        let replaced = replaced.map_err(|rejection| self.rejected(&rejection))?;
        let name = if replaced.is_some() { retry::original(name) } else { name };
        let session = replaced.as_ref().unwrap_or(self.session());
        if replaced.is_some() {
            text.say(Style::Plain, format!("This proof takes the place of the earlier {name}."));
        }
        if let Some(exercise) = sheet.exercises.iter().find(|e| e.proof_name().text == name) {
            match sheet.judge(session, exercise) {
                verdict if verdict.earns() => text.push(words::earned(sheet, exercise, session)),
                verdict @ Verdict::StopsShort { .. } => {
                    return Err(words::indented(self.reason(&verdict, exercise, session), 2));
                }
                verdict => {
                    text.push(Row::new(Style::Warning, "That earns no points yet."));
                    text.append(self.reason(&verdict, exercise, session));
                }
            }
        }
        if let Some(session) = replaced {
            self.shell.retract();
            self.shell.commit(session, "qed");
        }
        Ok(text)
    }
}
