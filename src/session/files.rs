//! Reading and writing files, so that a failure loses nothing.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::syntax::{DecodeError, decode};

pub const LARGEST_FILE: u64 = 16 << 20;

#[derive(Debug)]
pub enum FileError {
    Folder,
    TooLarge,
    Decode(DecodeError),
    Io(io::Error),
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> FileError {
        FileError::Io(error)
    }
}

pub fn read(path: &Path) -> Result<String, FileError> {
    if path.is_dir() {
        return Err(FileError::Folder);
    }
    read_from(File::open(path)?)
}

pub fn read_from(source: impl Read) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    source.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(FileError::TooLarge);
    }
    decode(&bytes).map_err(FileError::Decode)
}

/// Whose sudden end a written file must outlive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    Process,
    /// Waits for the disk.
    Machine,
}

/// Writes a file beside `path` and renames it, so `path` is always the old text or the new.
pub fn write(path: &Path, text: &str, durability: Durability) -> Result<(), FileError> {
    // A symbolic link stays one: its target is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&path).ok();
    match &existing {
        Some(file) if file.is_dir() => return Err(FileError::Folder),
        Some(file) if !file.is_file() => return Ok(fs::write(&path, text)?),
        Some(file) if file.permissions().readonly() => {
            return Err(io::Error::from(io::ErrorKind::PermissionDenied).into());
        }
        _ => {}
    }
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created as any new file is, so that it gets the user's usual permissions.
    let create = |name: &Path| File::create_new(name);
    let mut file = tempfile::Builder::new().prefix(".objcalc-").make_in(folder, create)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(text.as_bytes())?;
    if durability == Durability::Machine {
        file.as_file().sync_all()?;
    }
    file.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}
