//! `load`, `save` and `recover`.

use std::path::{Path, PathBuf};

use super::{Said, Shell, State, refuse};
use crate::session::files::{self, Durability};
use crate::session::{FileKind, Problem, Session, SessionRecord, is_ron, kind_of};
use crate::view::{self, Source, Style, Text};

#[derive(Default)]
pub struct Storage {
    /// The sessions that this shell loaded or saved, latest last. It may replace these.
    known: Vec<PathBuf>,
    /// The revision that is in a file.
    saved: u64,
    offered: Option<PathBuf>,
    recovered: Option<PathBuf>,
}

/// Why a file was not loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It could not be read, parsed or typed.
    Unreadable,
    /// Something in it does not hold.
    Rejected,
}

pub type Loaded<T> = Result<T, (Fault, Text)>;

/// Where the history, the recovery files and the course's progress are kept.
pub fn state_folder() -> Option<PathBuf> {
    let own =
        std::env::var_os("OBJCALC_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder =
        own.or_else(|| Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("objcalc")))?;
    std::fs::create_dir_all(&folder).ok().map(|()| folder)
}

/// A name as people type or drag it in: perhaps quoted, with escaped spaces, or starting with `~`.
pub fn path_of(typed: &str) -> PathBuf {
    let unquoted = |quote: char| typed.strip_prefix(quote)?.strip_suffix(quote);
    let name =
        unquoted('"').or(unquoted('\'')).map_or_else(|| typed.replace("\\ ", " "), str::to_owned);
    match name.strip_prefix("~/").zip(dirs::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => name.into(),
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub fn read(path: &Path) -> Loaded<String> {
    files::read(path)
        .map_err(|error| (Fault::Unreadable, Text::of(Style::Bad, view::file_error(path, &error))))
}

pub fn fault_of(problem: &Problem) -> Fault {
    if problem.is_about_form() { Fault::Unreadable } else { Fault::Rejected }
}

impl Shell {
    /// A program, a session or a tactic file, told apart by what it holds.
    pub fn load(&mut self, path: &Path) -> Loaded<Text> {
        self.load_text(path, read(path)?)
    }

    /// `text` was read from `path`.
    pub fn load_text(&mut self, path: &Path, text: String) -> Loaded<Text> {
        let name = path.display().to_string();
        let (file, command) = (Source::file(&name, &text), format!("load {name}"));
        let is_named_ron =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
        if text.trim().is_empty() {
            return Err((Fault::Unreadable, Text::of(Style::Bad, format!("{name} is empty."))));
        }
        if !is_ron(&text) && (!is_named_ron || crate::syntax::starts_declaration(&text)) {
            let state = self.with_program(identity(path), file)?;
            let said = self.declared(&state.session, &format!("Loaded {name}"));
            self.advance(state, &command);
            return Ok(said);
        }
        if kind_of(&text) == Some(FileKind::Tactics) {
            let mut session = self.session().clone();
            let names =
                session.load_tactics(&text).map_err(|problem| self.fault(&problem, file))?;
            self.advance(State { session, ..self.now.clone() }, &command);
            let what = if names.is_empty() { "nothing new".into() } else { view::commas(names) };
            return Ok(Text::of(Style::Plain, format!("Loaded {name}: {what}.")));
        }
        let said = self.replace_session(file, &command)?;
        self.storage.known.push(identity(path));
        self.storage.saved = self.revision();
        Ok(said)
    }

    fn fault(&self, problem: &Problem, file: Source) -> (Fault, Text) {
        (fault_of(problem), view::problem(problem, file, None, self.layout))
    }

    /// A file that was loaded before takes the place of its earlier text, and the proofs are
    /// checked against the new one.
    fn with_program(&self, origin: PathBuf, file: Source) -> Loaded<State> {
        let mut state = State { walk: None, ..self.now.clone() };
        let same = |(text, from): (&str, &Option<PathBuf>)| {
            text == file.text || from.as_ref() == Some(&origin)
        };
        let Some(index) = self.session().program().sources().zip(&self.now.origins).position(same)
        else {
            state.session.declare(file.text).map_err(|problem| self.fault(&problem, file))?;
            state.origins.push_back_mut(Some(origin));
            return Ok(state);
        };
        let mut record = self.session().record();
        record.program[index] = file.text.into();
        let replayed = Session::replay(&record).and_then(|replay| replay.whole());
        state.session = replayed.map_err(|rejection| {
            if rejection.at.text == file.text {
                return self.fault(&rejection.problem, file);
            }
            let mut text = refuse(format!(
                "With the new text, `{}` no longer holds up, so the old text stays.",
                rejection.at.text
            ));
            let source = Source { text: &rejection.at.text, file: None, line: None };
            text.append(view::problem(
                &rejection.problem,
                source,
                rejection.proof.as_ref(),
                self.layout,
            ));
            (Fault::Rejected, text)
        })?;
        Ok(state)
    }

    pub(super) fn parse_session(&self, file: Source) -> Loaded<SessionRecord> {
        let unreadable =
            |error| (Fault::Unreadable, view::format_error(&error, "a session", file, self.layout));
        SessionRecord::parse(file.text).map_err(unreadable)
    }

    fn replace_session(&mut self, file: Source, command: &str) -> Loaded<Text> {
        let rejected = |fault, rejection: &crate::session::Rejection| {
            (fault, view::rejection(rejection, file, self.layout))
        };
        let replay = Session::replay(&self.parse_session(file)?)
            .map_err(|r| rejected(fault_of(&r.problem), &r))?;
        let session = replay.whole().map_err(|rejection| rejected(Fault::Rejected, &rejection))?;
        let count = view::count(session.entries().count(), "proof");
        let mut text =
            Text::of(Style::Plain, format!("Loaded {count}, with every step checked again."));
        text.append(self.replace(session, None, command));
        text.append(self.loose_ends());
        text.append(self.position());
        Ok(text)
    }

    /// Puts another session in the place of this one, and warns if that hides unsaved work.
    pub(super) fn replace(
        &mut self,
        session: Session,
        walk: Option<super::Walk>,
        command: &str,
    ) -> Text {
        let warning = "The proofs that were here are not saved: `undo` brings them back.";
        let text = if self.has_unsaved_work() {
            Text::of(Style::Warning, warning)
        } else {
            Text::default()
        };
        let origins = session.program().sources().map(|_| None).collect();
        self.advance(State { session, walk, origins, revision: 0 }, command);
        text
    }

    /// Starts other work on `session`, which holds nothing to save yet and belongs in no known file.
    pub fn start_on(&mut self, session: Session, command: &str) -> Text {
        let warning = self.replace(session, None, command);
        self.storage.known.clear();
        self.storage.saved = self.revision();
        warning
    }

    pub(super) fn save(&mut self, typed: Option<&str>, overwrite: bool) -> Said {
        let path = typed.map(path_of).or(self.storage.known.last().cloned());
        let path =
            path.ok_or_else(|| refuse("`save` needs the name of a file, as in `save mine.ron`."))?;
        if path.is_file() && !overwrite && !self.storage.known.contains(&identity(&path)) {
            let name = path.display();
            return Err(refuse(format!(
                "{name} exists, and this shell has neither loaded nor saved it. `save! {name}` replaces it."
            )));
        }
        let record = self.session().record();
        files::write(&path, &record.to_ron(), Durability::Machine).map_err(|error| {
            refuse(format!(
                "Nothing is saved, and your work is still here. {}",
                view::file_error(&path, &error)
            ))
        })?;
        self.storage.known.push(identity(&path));
        self.storage.saved = self.revision();
        Ok(Text::of(
            Style::Plain,
            format!("Saved {} in {}.", view::count(record.proofs.len(), "proof"), path.display()),
        ))
    }

    pub fn has_unsaved_work(&self) -> bool {
        let typed_in = self.now.origins.iter().any(Option::is_none)
            || self.session().entries().next().is_some();
        typed_in && self.storage.saved != self.revision() && self.now.walk.is_none()
    }

    /// The text of a session file, if there is work that no file of the user's holds.
    pub fn unsaved_work(&self) -> Option<String> {
        self.has_unsaved_work().then(|| self.session().record().to_ron())
    }

    pub fn offer_recovery(&mut self, file: PathBuf) -> Text {
        let record = files::read(&file).ok().and_then(|text| SessionRecord::parse(&text).ok());
        let names = record
            .iter()
            .flat_map(|record| &record.proofs)
            .rev()
            .take(3)
            .map(|proof| &proof.name.text);
        let names = Some(view::commas(names)).filter(|names| !names.is_empty());
        self.storage.offered = Some(file);
        Text::of(
            Style::Warning,
            format!(
                "An earlier run left unsaved work{}. `recover` brings it back, and `recover discard` drops it.",
                names.map_or(String::new(), |names| format!(" ({names})"))
            ),
        )
    }

    /// The recovery file whose work this shell has taken over.
    pub fn recovered(&self) -> Option<&Path> {
        self.storage.recovered.as_deref()
    }

    pub(super) fn recover(&mut self, discard: bool) -> Said {
        let path = self
            .storage
            .offered
            .clone()
            .ok_or_else(|| refuse("There is no unsaved work to recover."))?;
        let said = if discard {
            std::fs::remove_file(&path)
                .map_err(|error| refuse(view::file_error(&path, &error.into())))?;
            Text::of(Style::Plain, "Dropped it.")
        } else {
            let (text, name) = (read(&path).map_err(|(_, text)| text)?, path.display().to_string());
            let said = self
                .replace_session(Source::file(&name, &text), "recover")
                .map_err(|(_, text)| text)?;
            self.storage.recovered = Some(path);
            said
        };
        self.storage.offered = None;
        Ok(said)
    }
}
