//! `objcalc export`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::output::{Output, Status};
use super::replay::{rejected, replay_file};
use crate::session::files::{self, Durability};
use crate::session::{Session, Standing};
use crate::shell::{Fault, Loaded, read};
use crate::view::export::{Format, Handout, is_export};
use crate::view::{self, Source, Style, Text};

/// Write a session as a web page, as LaTeX or as Markdown
#[derive(clap::Args)]
pub struct Arguments {
    /// The saved session
    #[arg(value_name = "FILE.ron")]
    session: PathBuf,
    /// The file to write: .html, .tex or .md
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The heading [default: the name of the session's file]
    #[arg(long)]
    title: Option<String>,
    /// Replace OUT even if it is not an earlier export
    #[arg(long)]
    force: bool,
}

pub fn export(arguments: &Arguments, output: Output) -> Status {
    write(arguments, output).unwrap_or_else(|(fault, mut message)| {
        message.say(Style::Plain, "Nothing was written.");
        output.complain(message);
        fault.into()
    })
}

fn write(arguments: &Arguments, output: Output) -> Loaded<Status> {
    let Arguments { session: path, output: target, title, .. } = arguments;
    let format = target.extension().and_then(|found| Format::of_extension(found.to_str()?));
    let format = format.ok_or_else(|| {
        wrong(format!(
            "{} must end in .html, .tex or .md, which sets the format.",
            target.display()
        ))
    })?;
    let text = read(path)?;
    check_target(arguments)?;
    let session = replayed(path, &text, output)?;
    let name = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let handout = Handout::new(title.clone().unwrap_or_else(name), &session, format);
    files::write(target, &format.render(&handout), Durability::Machine)
        .map_err(|error| wrong(view::file_error(target, &error)))?;

    let mut said =
        Text::of(Style::Plain, format!("Wrote {}: {}", target.display(), handout.summary()));
    let unproved = session.entries().filter(|entry| entry.standing() != Standing::Proved);
    unproved.for_each(|entry| said.push(view::replay::summary(entry, output.layout())));
    let status = if said.rows.len() > 1 { Status::NotProved } else { Status::Proved };
    output.say(said);
    Ok(status)
}

fn check_target(Arguments { session, output: target, force, .. }: &Arguments) -> Loaded<()> {
    let name = target.display();
    let Ok(existing) = target.canonicalize() else {
        let folder = target.parent().filter(|f| !f.as_os_str().is_empty() && !f.is_dir());
        let missing = folder.map(|folder| format!("There is no folder {}.", folder.display()));
        return missing.map_or(Ok(()), |message| Err(wrong(message)));
    };
    if session.canonicalize().is_ok_and(|session| session == existing) {
        return Err(wrong(format!("{name} is the session itself.")));
    }
    if *force || !existing.is_file() || is_replaceable(&existing) {
        return Ok(());
    }
    Err(wrong(format!("{name} exists, and is not an export. To replace it, add --force.")))
}

/// Only the start of the file is read, as an export may be larger than any input.
fn is_replaceable(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
    read.is_ok() && (start.is_empty() || is_export(&String::from_utf8_lossy(&start)))
}

fn replayed(path: &Path, text: &str, output: Output) -> Loaded<Session> {
    let (name, layout) = (path.display().to_string(), output.layout());
    let file = Source::file(&name, text);
    let replay = replay_file(file, layout)?;
    if replay.proofs.is_empty() {
        return Err(wrong(format!("{name} holds no proof.")));
    }
    replay.whole().map_err(|rejection| rejected(&rejection, file, layout))
}

fn wrong(message: String) -> (Fault, Text) {
    (Fault::Unreadable, Text::of(Style::Bad, message))
}
