//! `objcalc verify`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::{Value, json};

use super::keep;
use super::output::{Output, Status};
use super::routine::program_in;
use crate::prover::routines::{self, Options, Proofs, Verdict};
use crate::session::Session;
use crate::term::Routine;
use crate::term::check::Program;
use crate::view::verdict::{Report, Tally, VACUOUS};
use crate::view::{Style, Text};

const OPTIONS: Options = Options { proposals: Some(crate::alias::proposals) };
/// A file that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// Give each routine and theorem a verdict: proved, partial, refuted or unknown
#[derive(clap::Args)]
pub struct Arguments {
    /// Programs, each of which stands alone
    #[arg(required = true, value_name = "FILE.e")]
    files: Vec<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Accept `partial`: assume that loops and recursions without a variant end
    #[arg(long)]
    partial: bool,
    /// Keep the proofs of one program as a session, which `replay` checks
    #[arg(long, value_name = "FILE.ron")]
    save: Option<PathBuf>,
}

pub fn verify(arguments: &Arguments, output: Output) -> Status {
    if let Err(message) = check_save(arguments) {
        output.complain(message);
        return Status::BadInput;
    }
    let (mut saved, results) = (Text::default(), arguments.json.then(Vec::new));
    let mut findings = Findings { output, results, tally: Tally::default() };
    let mut errors = Vec::new();
    for path in &arguments.files {
        if arguments.files.len() > 1 && !arguments.json {
            output.say(Text::of(Style::Faint, format!("{}:", path.display())));
        }
        let file = path.display().to_string();
        let done = program_in(path, output).and_then(|program| {
            let Some(target) = &arguments.save else {
                findings.about(&program, &file);
                return Ok(());
            };
            let session = Session::of_program(&program);
            saved =
                keep::save(session, &findings.about(&program, &file), arguments.partial, target)?;
            Ok(())
        });
        if let Err(message) = done {
            errors.push(json!({ "file": file, "message": message.to_string() }));
            output.complain(message);
        }
    }
    let Findings { results, tally, .. } = findings;
    match results {
        Some(results) => output.json(&json!({ "results": results, "errors": errors })),
        None => {
            output.say(tally.summary(arguments.partial));
            output.say(saved);
        }
    }
    match (errors.is_empty(), tally.is_accepted(arguments.partial)) {
        (false, _) => Status::BadInput,
        (true, false) => Status::NotProved,
        (true, true) => Status::Proved,
    }
}

fn check_save(arguments: &Arguments) -> Result<(), Text> {
    match &arguments.save {
        Some(_) if arguments.files.len() > 1 => {
            Err(Text::of(Style::Bad, "`--save` takes one program, since a session holds one."))
        }
        Some(target) => keep::check_target(target),
        None => Ok(()),
    }
}

/// Text is printed as it is found, and JSON at the end.
struct Findings {
    output: Output,
    results: Option<Vec<Value>>,
    tally: Tally,
}

impl Findings {
    /// Nothing here listens for Ctrl-C, so no search is ever interrupted.
    fn about(&mut self, program: &Program, file: &str) -> Proofs {
        let report = Report::new(program, Some(file), self.output.layout());
        let mut proofs = Proofs::default();
        for function in program.functions() {
            if let Err(why) = routines::define(function, &mut proofs) {
                self.tally.add_function(&why);
                match &mut self.results {
                    Some(results) => results.push(report.function_json(function, &why)),
                    None => self.output.say(report.function(function, &why)),
                }
            }
        }
        let bar = progress_bar(program.routines().count());
        for routine in program.routines() {
            bar.set_message(routine.to_string());
            let _ = routines::verify(&[routine], &mut proofs, &OPTIONS, &mut |_, _| {});
            if let Some(verdict) = proofs.verdict(routine) {
                let is_vacuous =
                    verdict.facts().is_some() && routines::is_vacuous(routine, &proofs);
                bar.suspend(|| self.add(&report, routine, verdict, is_vacuous));
            }
            bar.inc(1);
        }
        bar.finish_and_clear();
        if program.routines().next().is_none() && self.results.is_none() {
            self.output.say(Text::of(Style::Plain, format!("{file} holds no routine or theorem.")));
        }
        proofs
    }

    fn add(&mut self, report: &Report, routine: Routine, verdict: &Verdict, is_vacuous: bool) {
        self.tally.add(verdict);
        if let Some(results) = &mut self.results {
            let mut result = report.json(routine, verdict);
            result["warnings"] = is_vacuous.then_some(VACUOUS).into_iter().collect();
            return results.push(result);
        }
        self.output.say(report.text(routine, verdict));
        if is_vacuous {
            self.output.say(report.vacuous());
        }
    }
}

/// It draws nothing until [`PATIENCE`] has passed.
fn progress_bar(routines: usize) -> ProgressBar {
    let is_shown =
        io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|t| t != "dumb");
    let bar = ProgressBar::with_draw_target(Some(routines as u64), ProgressDrawTarget::hidden());
    if let (true, Ok(style)) =
        (is_shown, ProgressStyle::with_template("[{bar:24}] {pos}/{len} {wide_msg}"))
    {
        bar.set_style(style.progress_chars("=> "));
        let later = bar.downgrade();
        std::thread::spawn(move || {
            std::thread::sleep(PATIENCE);
            if let Some(bar) = later.upgrade().filter(|bar| !bar.is_finished()) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.tick();
            }
        });
    }
    bar
}
