//! The shared cases and the examples.

use super::{assert_expected, programs_in};
use crate::prover::Budget;
use crate::prover::auto::try_prove;
use crate::prover::routines::{Facts, Plan, Proofs, Subject, define, fact_variables};
use crate::syntax::Cursor;
use crate::term::check::{Program, Scope, Wanted};
use crate::term::{Routine, Term};

#[test]
fn each_case_gets_its_verdict() {
    check_folder("tests/cases");
}

#[test]
fn each_example_gets_its_verdict() {
    check_folder("examples");
}

#[test]
fn each_test_program_gets_its_verdict() {
    for path in programs_in("src/prover/routines/tests/programs") {
        assert_expected(&std::fs::read_to_string(path).unwrap());
    }
}

fn check_folder(folder: &str) {
    for path in programs_in(folder) {
        let (program, proofs) = assert_expected(&std::fs::read_to_string(path).unwrap());
        replay(&program, &proofs);
    }
}

/// What a saved session does: it reads the facts from text, and gives each goal to `auto`.
fn replay(program: &Program, found: &Proofs) {
    let mut proofs = Proofs::default();
    for function in program.functions() {
        // One that is refused is used by no proof.
        let _ = define(function, &mut proofs);
    }
    for (routine, verdict) in found.verdicts() {
        let Some(facts) = verdict.facts() else { continue };
        let plan =
            Plan::new(Subject::Routine(routine), &read_back(program, routine, facts)).unwrap();
        let theorems = plan.goals.iter().map(|goal| {
            let budget = &mut Budget::new(10_000_000);
            let proof = try_prove(&goal.given(), goal.claim, &proofs.knowledge(), budget);
            proof.unwrap_or_else(|reason| panic!("{routine}, {}: {reason:?}", goal.name))
        });
        let derivation = plan.assemble(&Vec::from_iter(theorems), &proofs).unwrap();
        proofs.accept(derivation);
    }
    for (routine, verdict) in found.verdicts() {
        assert_eq!(proofs.contract(routine).is_some(), verdict.facts().is_some(), "{routine}");
    }
}

fn read_back(program: &Program, routine: Routine, facts: &Facts) -> Facts {
    let scope = Scope::of_routine(program, routine).with_extras(fact_variables(routine));
    let read = |fact: &Term| {
        let text = fact.to_string();
        let expr = Cursor::new(&text).only(Cursor::expression).unwrap();
        scope.term(&expr, Wanted::BOOLEAN.with_free_old()).unwrap()
    };
    let loops = facts.loops.iter().map(|facts| facts.iter().map(read).collect());
    Facts { loops: loops.collect(), history: facts.history }
}
