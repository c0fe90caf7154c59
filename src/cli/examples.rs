//! `objcalc examples`.

use std::fs;
use std::path::{Path, PathBuf};

use super::output::{Output, Status};
use crate::session::files::{self, Durability, FileError};
use crate::session::shipped;
use crate::view::{Style, Text, count, file_error};

/// Write out the example programs and saved proofs; no file is replaced
#[derive(clap::Args)]
pub struct Arguments {
    /// Where to make the folders examples and sessions [default: here]
    #[arg(value_hint = clap::ValueHint::DirPath)]
    folder: Option<PathBuf>,
}

pub fn examples(arguments: &Arguments, output: Output) -> Status {
    let folder = arguments.folder.clone().unwrap_or_default();
    let (mut written, mut said) = (0, Text::default());
    for (name, text) in shipped::FILES {
        let path = folder.join(name);
        if path.symlink_metadata().is_ok() {
            if files::read(&path).ok().as_deref() != Some(text) {
                said.say(Style::Warning, format!("Kept your own {}.", path.display()));
            }
        } else if let Err(error) = write(&path, text) {
            output.complain(Text::of(Style::Bad, file_error(&path, &error)));
            return Status::BadInput;
        } else {
            written += 1;
        }
    }
    let [programs, proofs] = ["examples", "sessions"].map(|name| folder.join(name));
    let (files, programs) = (count(written, "file"), programs.display());
    said.say(Style::Plain, format!("Wrote {files} in {programs} and {}.", proofs.display()));
    let first = proofs.join("reverse.ron");
    said.say(Style::Faint, format!("Try:  objcalc replay --show {}", first.display()));
    output.say(said);
    Status::Proved
}

fn write(path: &Path, text: &str) -> Result<(), FileError> {
    path.parent().map(fs::create_dir_all).transpose()?;
    files::write(path, text, Durability::Process)
}
