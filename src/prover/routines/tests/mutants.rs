//! Each example, broken in every simple way: no mutant that a run shows wrong is proved.

use super::{programs_in, verified};
use crate::prover::Budget;
use crate::prover::auto::try_prove;
use crate::prover::refute::refute_routine;
use crate::prover::routines::loops::subterms;
use crate::prover::routines::{Facts, Plan, Proofs, Subject};
use crate::term::{Call, Expr, IndexSet, Instr, Op, Part, Routine, RoutineBody, Stmt, Term};
use crate::testing::{Rng, rounds};

#[derive(Debug, Default)]
struct Counts {
    mutants: usize,
    /// By the evaluator. None of these is proved.
    wrong: usize,
}

#[test]
fn a_sample_of_mutants() {
    let mut rng = Rng::with_seed(4);
    let counts = try_mutants(|| rng.usize(..100) < rounds(2));
    assert!(counts.wrong >= 15, "{counts:?}");
}

#[test]
#[ignore = "takes minutes in a debug build"]
fn all_mutants() {
    println!("{:?}", try_mutants(|| true));
}

fn try_mutants(mut is_chosen: impl FnMut() -> bool) -> Counts {
    let mut counts = Counts::default();
    for path in programs_in("examples") {
        let (_, proofs) = verified(&std::fs::read_to_string(path).unwrap());
        let proved = proofs.verdicts().filter_map(|(routine, v)| Some((routine, v.facts()?)));
        for (original, facts) in proved {
            for body in mutants(original).into_iter().filter(|_| is_chosen()) {
                let mutant = declared(original, body);
                counts.mutants += 1;
                if let Ok(Some(_)) = refute_routine(mutant, &mut Budget::new(30_000)) {
                    counts.wrong += 1;
                    let code = mutant.body().instr;
                    assert!(!proves(mutant, facts, &proofs), "{original} is proved as {code}");
                }
            }
        }
    }
    counts
}

/// Looks for no counterexample, which would hide a proof. It takes the original's facts, since runs
/// that fail leave inference with few guesses, and then none of them.
fn proves(mutant: Routine, inherited: &Facts, proofs: &Proofs) -> bool {
    [inherited, &Facts { loops: Vec::new(), history: true }].into_iter().any(|facts| {
        let Ok(plan) = Plan::new(Subject::Routine(mutant), facts) else { return false };
        let theorems = plan.goals.iter().map(|goal| {
            try_prove(&goal.given(), goal.claim, &proofs.knowledge(), &mut Budget::new(400_000))
                .ok()
        });
        let theorems: Option<Vec<_>> = theorems.collect();
        theorems.is_some_and(|theorems| plan.assemble(&theorems, proofs).is_ok())
    })
}

/// A routine with this body, which calls itself where `original` did.
fn declared(original: Routine, body: RoutineBody) -> Routine {
    fn redirected(instr: Instr, from: Routine, to: Routine) -> Instr {
        match instr.stmt() {
            Stmt::Call(call) if call.routine == from => {
                Instr::new(Stmt::Call(Call { routine: to, ..call }))
            }
            _ => instr
                .map_parts(|part| match part {
                    Part::Instr(inner) => Some(Part::Instr(redirected(inner, from, to))),
                    term => Some(term),
                })
                .unwrap(),
        }
    }
    let mutant = Routine::declare(original.signature().clone());
    mutant.define(RoutineBody { instr: redirected(body.instr, original, mutant), ..body });
    mutant
}

fn mutants(routine: Routine) -> Vec<RoutineBody> {
    let body = routine.body();
    let is_variable = |term: &Term| match term.expr() {
        Expr::Var(_) => true,
        Expr::Attr(attr) => attr.class() == routine.signature().class,
        _ => false,
    };
    let mut variables = subterms(Term::succeeds(body.instr));
    variables.retain(|term| is_variable(term) && !term.is_rigid());
    let mut codes = IndexSet::from_iter(changed_code(body.instr, &variables));
    codes.retain(|instr| instr.is_valid() && *instr != body.instr);
    let mut all =
        Vec::from_iter(codes.into_iter().map(|instr| RoutineBody { instr, ..body.clone() }));
    for (index, clause) in body.require.iter().enumerate() {
        let conjuncts = clause.assertion.term.flatten(Op::And);
        for dropped in &conjuncts {
            let mut weaker = body.clone();
            let rest = conjuncts.iter().copied().filter(|conjunct| conjunct != dropped);
            weaker.require[index].assertion.term = Term::all_of(rest);
            all.push(weaker);
        }
    }
    all
}

/// With one statement dropped, two swapped, or one variable for another.
fn changed_code(block: Instr, variables: &[Term]) -> Vec<Instr> {
    let (statements, mut found) = (block.statements(), Vec::new());
    for (index, &statement) in statements.iter().enumerate() {
        let with = |new: &[Instr], replaced: usize| {
            Instr::block([&statements[..index], new, &statements[index + replaced..]].concat())
        };
        found.push(with(&[], 1));
        found.extend(statements.get(index + 1).map(|next| with(&[*next, statement], 2)));
        for (position, part) in Part::Instr(statement).parts().into_iter().enumerate() {
            let images: Vec<_> = match part {
                Part::Instr(inner) => {
                    changed_code(inner, variables).into_iter().map(Part::Instr).collect()
                }
                Part::Term(term) => {
                    changed_term(term, variables).into_iter().map(Part::Term).collect()
                }
            };
            for image in images {
                let mut positions = 0..;
                let replace =
                    |old| Some(if positions.next() == Some(position) { image } else { old });
                found.extend(statement.map_parts(replace).map(|new| with(&[new], 1)));
            }
        }
    }
    found
}

fn changed_term(term: Term, variables: &[Term]) -> Vec<Term> {
    if variables.contains(&term) {
        return variables.iter().copied().filter(|v| *v != term && v.ty() == term.ty()).collect();
    }
    let (children, mut found) = (term.children(), Vec::new());
    for (index, &child) in children.iter().enumerate() {
        for image in changed_term(child, variables) {
            found.push(
                term.with_children(
                    &[&children[..index], &[image], &children[index + 1..]].concat(),
                ),
            );
        }
    }
    found
}
