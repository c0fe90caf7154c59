//! What a student has done, kept in one file. Each change is made to the file as it then stands, so
//! two terminals do not undo each other's work.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::session::files::{self, Durability, FileError};
use crate::session::{self, FormatError, Located, ProofRecord, VERSION};

const FILE_NAME: &str = "course.ron";

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Progress {
    version: u32,
    /// The exercise that was opened last.
    #[serde(default)]
    pub current: String,
    #[serde(default)]
    exercises: Vec<Work>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Work {
    pub name: String,
    /// It stays so when the exercise is tried again.
    #[serde(default)]
    pub solved: bool,
    /// The proofs that the student stated on the side.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lemmas: Vec<ProofRecord>,
    /// The commands of the latest attempt.
    #[serde(default)]
    pub steps: Vec<Located>,
}

pub struct Notebook {
    /// `None` if nothing can be kept.
    path: Option<PathBuf>,
    pub progress: Progress,
}

#[derive(Debug)]
pub enum NotebookError {
    NoFolder,
    File(PathBuf, FileError),
    /// A later objcalc wrote it, so it is left as it is.
    Newer(PathBuf, u32),
    Damaged(PathBuf),
    /// It was damaged, and now has the second name.
    SetAside(PathBuf, PathBuf),
}

impl Default for Progress {
    fn default() -> Progress {
        Progress { version: VERSION, current: String::new(), exercises: Vec::new() }
    }
}

impl Progress {
    pub fn work(&self, name: &str) -> Option<&Work> {
        self.exercises.iter().find(|work| work.name == name)
    }

    pub fn is_solved(&self, name: &str) -> bool {
        self.work(name).is_some_and(|work| work.solved)
    }

    pub fn is_begun(&self, name: &str) -> bool {
        self.work(name).is_some_and(|work| !work.steps.is_empty() || !work.lemmas.is_empty())
    }

    pub fn put(&mut self, mut work: Work) {
        work.solved |= self.is_solved(&work.name);
        match self.exercises.iter_mut().find(|earlier| earlier.name == work.name) {
            Some(earlier) => *earlier = work,
            None => self.exercises.push(work),
        }
    }
}

impl Notebook {
    /// The progress in `folder`, and what kept it from being read. Nothing is written.
    pub fn read(folder: Option<PathBuf>) -> (Notebook, Option<NotebookError>) {
        let path = folder.map(|folder| folder.join(FILE_NAME));
        match path.as_deref().map_or(Err(NotebookError::NoFolder), read) {
            Ok(progress) => (Notebook { path, progress }, None),
            Err(error) => (Notebook { path, progress: Progress::default() }, Some(error)),
        }
    }

    /// Makes a change here and in the file. A file that cannot be read is never written over.
    pub fn change(&mut self, change: impl Fn(&mut Progress)) -> Result<(), NotebookError> {
        change(&mut self.progress);
        let path = self.path.clone().ok_or(NotebookError::NoFolder)?;
        let mut outcome = Ok(());
        match read(&path) {
            Ok(mut latest) => {
                // What an earlier write failed to keep, or the file has lost.
                for work in &self.progress.exercises {
                    if latest.work(&work.name).is_none_or(|kept| work.solved && !kept.solved) {
                        latest.put(work.clone());
                    }
                }
                change(&mut latest);
                self.progress = latest;
            }
            Err(NotebookError::Damaged(_)) => outcome = Err(set_aside(&path)?),
            Err(error) => return Err(error),
        }
        let written = files::write(&path, &session::to_ron(&self.progress), Durability::Process);
        written.map_err(|error| NotebookError::File(path, error)).and(outcome)
    }
}

fn read(path: &Path) -> Result<Progress, NotebookError> {
    let text = match files::read(path) {
        Ok(text) => text,
        Err(FileError::Io(error)) if error.kind() == ErrorKind::NotFound => {
            return Ok(Progress::default());
        }
        Err(FileError::Decode(_) | FileError::TooLarge) => {
            return Err(NotebookError::Damaged(path.into()));
        }
        Err(error) => return Err(NotebookError::File(path.into(), error)),
    };
    session::parse(&text, session::FileKind::Progress, |progress: &Progress| progress.version)
        .map_err(|error| match error {
            FormatError::Newer(version) => NotebookError::Newer(path.into(), version),
            _ => NotebookError::Damaged(path.into()),
        })
}

fn set_aside(path: &Path) -> Result<NotebookError, NotebookError> {
    let mut names = (1..).map(|number| path.with_extension(format!("damaged-{number}.ron")));
    let aside = names.find(|name| !name.exists()).unwrap_or_default();
    match std::fs::rename(path, &aside) {
        Ok(()) => Ok(NotebookError::SetAside(path.into(), aside)),
        Err(error) => Err(NotebookError::File(path.into(), error.into())),
    }
}
