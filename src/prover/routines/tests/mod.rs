//! Whole programs, from their text to their verdicts.

mod files;
mod goals;
mod mutants;
mod verdicts;

use std::path::{Path, PathBuf};

use super::{Options, Proofs, Verdict, verify};
use crate::term::IndexMap;
use crate::term::check::Program;

fn verified(source: &str) -> (Program, Proofs) {
    let program = Program::parse(source).unwrap_or_else(|error| panic!("{error:?} in {source}"));
    let (routines, mut proofs) = (Vec::from_iter(program.routines()), Proofs::default());
    verify(&routines, &mut proofs, &Options::default(), &mut |_, _| {}).unwrap();
    (program, proofs)
}

/// The programs in a folder of the project.
fn programs_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "e"));
    assert!(!paths.is_empty());
    paths.sort();
    paths
}

/// Holds the verdicts against the lines `-- expect NAME: VERDICT`. All else must be proved.
#[track_caller]
fn assert_expected(source: &str) -> (Program, Proofs) {
    let (program, proofs) = verified(source);
    let expected = source.lines().filter_map(|line| line.trim().strip_prefix("-- expect "));
    let names = Vec::from_iter(program.routines().map(|routine| routine.to_string()));
    let all = names.iter().map(|name| (name.as_str(), "proved"));
    let expected = IndexMap::from_iter(all.chain(expected.map(|l| l.split_once(": ").unwrap())));
    assert!(!expected.is_empty());
    let wrong = |(name, word): (&str, &str)| {
        let verdict = proofs.verdict(program.routine(name).expect(name)).unwrap();
        let fits = word == verdict.word() || word == "unproved" && verdict.word() != "proved";
        (!fits).then(|| format!("{name} is {}, not {word}{}", verdict.word(), open_goals(verdict)))
    };
    let wrong: Vec<_> = expected.into_iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    (program, proofs)
}

fn open_goals(verdict: &Verdict) -> String {
    let Verdict::Unknown(open) = verdict else { return String::new() };
    let goals = open.iter().filter_map(|open| open.goal.as_ref());
    goals.map(|goal| format!("\n  {}: {}", goal.name, goal.claim)).collect()
}
