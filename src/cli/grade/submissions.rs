//! Which files are submissions, and what each is called.

use std::fs;
use std::path::{Path, PathBuf};

use crate::view::file_error;

pub fn same(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// The files named and those in the folders named, but for hidden ones and the sheet itself.
pub fn gather(named: &[PathBuf], sheet: &Path) -> Result<Vec<PathBuf>, String> {
    let mut found = Vec::new();
    for path in named {
        let unusable = |error: std::io::Error| file_error(path, &error.into());
        if fs::symlink_metadata(path).map_err(unusable)?.is_dir() || path.is_dir() {
            search(path, &mut found).map_err(unusable)?;
        } else {
            found.push(path.clone());
        }
    }
    found.retain(|path| !same(path, sheet));
    Ok(found)
}

/// A link is not followed into a folder. What cannot be searched is kept, to be reported.
fn search(folder: &Path, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if !is_folder || search(&entry.path(), found).is_err() {
            found.push(entry.path());
        }
    }
    Ok(())
}

/// Each path without `.ron`, and without the folders that all of them share.
pub fn names(paths: &[PathBuf]) -> Vec<String> {
    let mut folders = paths.first().into_iter().flat_map(|first| first.ancestors().skip(1));
    let shared = folders.find(|folder| paths.iter().all(|path| path.starts_with(folder)));
    let name = |path: &PathBuf| {
        let own = shared.and_then(|folder| path.strip_prefix(folder).ok()).unwrap_or(path);
        let own = own.display().to_string();
        own.strip_suffix(".ron").unwrap_or(&own).to_owned()
    };
    paths.iter().map(name).collect()
}
