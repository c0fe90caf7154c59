//! The loop-free routines and theorems of the shared cases, each as one goal.

use super::super::prefix::Prefixes;
use super::{Knowledge, checked, verdict};
use crate::term::check::Program;
use crate::term::{Clause, Instr, Routine, Target, Term};

fn contract(routine: Routine) -> (Vec<Term>, Term) {
    let body = routine.body();
    let terms = |clauses: &[Clause]| Vec::from_iter(clauses.iter().map(|c| c.assertion.term));
    let locals = body.locals.iter().chain(&routine.signature().result);
    let start =
        |local: &_| Instr::assign(Target::Local(*local), Term::default_of(local.ty()).unwrap());
    let correct =
        Term::succeeds(body.instr).and(Term::all_of(terms(&body.ensure)).after(body.instr));
    (terms(&body.require), correct.after(Instr::block(locals.map(start))))
}

fn assert_verdicts(source: &str, loop_free: usize) {
    let program = Program::parse(source).unwrap();
    let lines = source.lines().filter_map(|line| line.trim().strip_prefix("-- expect "));
    let cases = lines.filter_map(|line| line.split_once(": "));
    let cases = cases.map(|(name, expected)| (program.routine(name).unwrap(), expected));
    let cases: Vec<_> =
        cases.filter(|(routine, _)| Prefixes::default().unfolds(*routine)).collect();
    assert_eq!(cases.len(), loop_free);
    let mut wrong = Vec::new();
    for (routine, expected) in cases {
        let (hypotheses, goal) = contract(routine);
        let found = verdict(&checked(&hypotheses, goal, &Knowledge::default()));
        if found != expected {
            wrong.push((routine, found));
        }
    }
    assert_eq!(wrong, []);
}

#[test]
fn laws() {
    assert_verdicts(include_str!("../../../../tests/cases/laws.e"), 39);
}

#[test]
fn traps() {
    assert_verdicts(include_str!("../../../../tests/cases/traps.e"), 41);
}

#[test]
fn integers() {
    assert_verdicts(include_str!("../../../../tests/cases/integers.e"), 9);
}

#[test]
fn lists() {
    assert_verdicts(include_str!("../../../../tests/cases/lists.e"), 6);
}
