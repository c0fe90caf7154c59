//! What the targets in `.fuzz/` run. Besides a panic, a finding is a term that does not read back,
//! a session that does not replay, or a theorem that the evaluator refutes.

use crate::course::sheet::{Checker, Sheet};
use crate::prover::refute::refute;
use crate::prover::{Budget, rationed};
use crate::session::{Session, SessionRecord, Standing};
use crate::shell::{self, Engine, Shell};
use crate::syntax::command::{self, Command};
use crate::syntax::{decode, highlight};
use crate::term::check::{Program, Scope};
use crate::term::print::Printer;
use crate::view::{self, Layout, Source};

/// Searches are cut short, so that the time goes into many inputs.
const STEPS: u64 = 2_000_000;
const REFUTATION_STEPS: u64 = 20_000;

const REVERSAL: &str = include_str!("../examples/reverse.e");

pub fn program(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    highlight(&text);
    let program = match Program::parse(&text) {
        Ok(program) => program,
        Err(error) => {
            return drop(Source::file("", &text).language_error(&error, Layout::default()));
        }
    };
    let printer = Printer::default().with_limit(usize::MAX);
    for routine in program.routines() {
        let scope = Scope::of_routine(&program, routine);
        for clause in routine.body().require.iter().chain(&routine.body().ensure) {
            let printed = printer.term(clause.assertion.term);
            assert_eq!(scope.parse_term(&printed).ok(), Some(clause.assertion.term), "{printed}");
        }
    }
}

/// No file is read or written: any `load` gives the list reversal.
pub fn commands(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    let mut shell = Shell::default();
    let ended = rationed(STEPS, || {
        for (line, text) in shell::commands(&text) {
            match command::parse(text) {
                Ok(Command::Load(_)) => drop(shell.load_text("".as_ref(), REVERSAL.into())),
                Ok(Command::Save { .. } | Command::Walk(_) | Command::Recover { .. }) => {}
                _ => drop(shell.run(text, Some(line))),
            }
        }
    });
    assert_true(shell.session());
    if ended.is_some() {
        let saved = shell.session().record().to_ron();
        let record = SessionRecord::parse(&saved).expect("a saved session reads back");
        let replayed = Session::replay(&record).and_then(|replay| replay.whole());
        assert!(replayed.is_ok(), "{:?}\n{saved}", replayed.err());
    }
}

pub fn session(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    let (file, layout) = (Source::file("", &text), Layout::default());
    let record = match SessionRecord::parse(&text) {
        Ok(record) => record,
        Err(error) => return drop(view::format_error(&error, "", file, layout)),
    };
    match rationed(STEPS, || Session::replay(&record)) {
        Some(Ok(replay)) => {
            replay
                .proofs
                .iter()
                .for_each(|proof| drop(view::replay::text(proof, file, true, layout)));
            assert_true(&replay.session);
        }
        Some(Err(rejection)) => drop(view::rejection(&rejection, file, layout)),
        None => {}
    }
}

/// Also reads the text as a tactic file.
pub fn sheet(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    let (file, layout) = (Source::file("", &text), Layout::default());
    rationed(STEPS, || {
        if let Ok((sheet, ground)) = Sheet::load(file, layout) {
            Checker { sheet: &sheet, file, layout }.solutions(&ground);
        } else if let Err(problem) = Session::default().load_tactics(&text) {
            view::problem(&problem, file, None, layout);
        }
    });
}

fn assert_true(session: &Session) {
    let proved = session.entries().filter(|entry| entry.standing() == Standing::Proved);
    for theorem in proved.filter_map(|entry| Some(&entry.lemma.as_ref()?.theorem)) {
        let found =
            refute(theorem.hypotheses(), theorem.claim(), &mut Budget::new(REFUTATION_STEPS));
        assert!(!matches!(found, Ok(Some(_))), "{theorem:?} is false: {found:?}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each target asserts what it finds, so this also keeps them compiling.
    #[test]
    fn the_targets_find_nothing_in_our_own_files() {
        program(REVERSAL.as_bytes());
        commands(include_bytes!("../tests/transcripts/accept/reversal.txt"));
        session(include_bytes!("../examples/sheet/submissions/shortcuts.ron"));
        sheet(include_bytes!("../tactics/calculus.ron"));
    }
}
