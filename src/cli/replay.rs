//! `objcalc replay`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::output::{Output, Status};
use crate::session::{Rejection, Replay, Session, SessionRecord, Standing};
use crate::shell::{Fault, Loaded, fault_of, read};
use crate::view::{self, Layout, Source, Style, Text};

/// Check every step of saved sessions again
#[derive(clap::Args)]
pub struct Arguments {
    /// Sessions that `save` or `verify --save` wrote
    #[arg(required = true, value_name = "FILE.ron")]
    files: Vec<PathBuf>,
    /// Print each calculation
    #[arg(long, conflicts_with = "json")]
    show: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Accept `partial`: assume that loops and recursions without a variant end
    #[arg(long)]
    partial: bool,
}

pub fn replay(arguments: &Arguments, output: Output) -> Status {
    let (paths, as_json) = (&arguments.files, arguments.json);
    let mut results = as_json.then(Vec::new);
    let (mut status, mut errors) = (Status::Proved, Vec::new());
    for path in paths {
        if paths.len() > 1 && !as_json {
            output.say(Text::of(Style::Faint, format!("{}:", path.display())));
        }
        status = status.max(one(path, arguments, results.as_mut(), output).unwrap_or_else(
            |(fault, message)| {
                errors.push(
                    json!({ "file": path.display().to_string(), "message": message.to_string() }),
                );
                output.complain(message);
                fault.into()
            },
        ));
    }
    if let Some(results) = results {
        output.json(&json!({ "results": results, "errors": errors }));
    }
    status
}

fn one(
    path: &Path,
    arguments: &Arguments,
    mut results: Option<&mut Vec<Value>>,
    output: Output,
) -> Loaded<Status> {
    let (text, name, layout) = (read(path)?, path.display().to_string(), output.layout());
    let file = Source::file(&name, &text);
    let replay = replay_file(file, layout)?;
    for replayed in &replay.proofs {
        match &mut results {
            Some(results) => results.push(view::replay::json(replayed, file, layout)),
            None => output.say(view::replay::text(replayed, file, arguments.show, layout)),
        }
    }
    if replay.proofs.is_empty() && results.is_none() {
        output.say(Text::of(Style::Plain, format!("{name} holds no proof.")));
    }
    let is_enough = |standing| {
        standing == Standing::Proved || arguments.partial && standing == Standing::Partial
    };
    let proved =
        replay.proofs.iter().all(|r| r.outcome.as_ref().is_ok_and(|e| is_enough(e.standing())));
    Ok(if proved { Status::Proved } else { Status::NotProved })
}

pub fn replay_file(file: Source, layout: Layout) -> Loaded<Replay> {
    let record = SessionRecord::parse(file.text).map_err(|error| {
        (Fault::Unreadable, view::format_error(&error, "a session", file, layout))
    })?;
    Session::replay(&record).map_err(|rejection| rejected(&rejection, file, layout))
}

pub fn rejected(rejection: &Rejection, file: Source, layout: Layout) -> (Fault, Text) {
    (fault_of(&rejection.problem), view::rejection(rejection, file, layout))
}
