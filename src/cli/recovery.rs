//! Work at a terminal that is not saved yet is kept in a file of its own, for the next start.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use crate::session::files::{self, Durability};
use crate::shell::Shell;
use crate::view::{Style, Text};

/// Files that nobody took back are dropped beyond this many.
const MOST_KEPT: usize = 20;

pub struct Recovery {
    folder: Option<PathBuf>,
    /// This shell's file, and the lock by which others see that the shell is still running.
    own: Option<(PathBuf, File)>,
    /// The revision last dealt with, and whether it was unsaved then.
    written: Option<(u64, bool)>,
    warned: bool,
}

impl Recovery {
    pub fn start(state_folder: Option<PathBuf>) -> Recovery {
        let folder = state_folder.map(|folder| folder.join("recovery"));
        Recovery { folder, own: None, written: None, warned: false }
    }

    /// The latest file of a shell that has ended.
    pub fn earlier(&self) -> Option<PathBuf> {
        let entries = fs::read_dir(self.folder.as_ref()?).ok()?.flatten().map(|entry| entry.path());
        let mut left: Vec<PathBuf> = Vec::new();
        for path in entries.filter(|path| has_ended(path)) {
            match path.extension().and_then(|extension| extension.to_str()) {
                Some("ron") => left.push(path),
                Some("lock") => drop(fs::remove_file(path)),
                _ => {}
            }
        }
        left.sort();
        for old in left.iter().rev().skip(MOST_KEPT) {
            let _ = fs::remove_file(old);
        }
        left.pop()
    }

    pub fn holds_work(&self) -> bool {
        self.own.as_ref().is_some_and(|(path, _)| path.exists())
    }

    /// Brings the file up to date. The first failure gives a warning.
    pub fn keep(&mut self, shell: &Shell) -> Option<Text> {
        let now = (shell.revision(), shell.has_unsaved_work());
        if self.written.replace(now) == Some(now) {
            return None;
        }
        let error = self.write(shell).err()?;
        let warning = format!("No recovery file is kept, so remember to `save`: {error}");
        (!std::mem::replace(&mut self.warned, true)).then(|| Text::of(Style::Warning, warning))
    }

    fn write(&mut self, shell: &Shell) -> Result<(), String> {
        let Some(work) = shell.unsaved_work() else {
            self.own.iter().for_each(|(path, _)| drop(fs::remove_file(path)));
            return Ok(());
        };
        if self.own.is_none() {
            let folder = self.folder.as_ref().ok_or("there is no home folder.")?;
            self.own =
                Some(claim(folder).map_err(|error| format!("{}: {error}.", folder.display()))?);
        }
        if let Some((path, _)) = &self.own {
            let written = files::write(path, &work, Durability::Process);
            written.map_err(|error| crate::view::file_error(path, &error))?;
        }
        // What was recovered is now in this shell's own file.
        shell.recovered().iter().for_each(|earlier| drop(fs::remove_file(earlier)));
        Ok(())
    }
}

fn claim(folder: &Path) -> std::io::Result<(PathBuf, File)> {
    fs::create_dir_all(folder)?;
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
    let path = folder.join(format!("{now:016}-{}.ron", std::process::id()));
    let lock = File::create(path.with_extension("lock"))?;
    // Where files cannot be locked, another shell may offer this work early, which harms nothing.
    let _ = lock.try_lock();
    Ok((path, lock))
}

fn has_ended(file: &Path) -> bool {
    let lock = File::open(file.with_extension("lock"));
    !lock.is_ok_and(|lock| matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)))
}
