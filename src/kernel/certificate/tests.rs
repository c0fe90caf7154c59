//! A sound certificate, and each way to damage it.

use super::*;
use crate::kernel::Assumption;
use crate::term::{Name, Op, Var};
use crate::testing::{Rng, assert_valid, rounds};

fn atoms() -> [Term; 3] {
    ["p", "q", "r"].map(|name| Term::var(Var::bound(Name::new(name), Type::Boolean)))
}

fn given(claim: Term) -> Step {
    Step::Given(Theorem::assume(claim).unwrap())
}

/// `q or r` from `p` and `p implies q`.
fn sound() -> (Term, Vec<Step>) {
    let [p, q, r] = atoms();
    let steps = vec![
        Step::Denial,
        given(p),
        given(p.implies(q)),
        Step::Definition(p.implies(q), 2),
        Step::Learnt(vec![Literal::of(q)], vec![1, 2, 3]),
        Step::Definition(q.or(r), 0),
        Step::Learnt(Vec::new(), vec![0, 4, 5]),
    ];
    (q.or(r), steps)
}

#[track_caller]
fn assert_refused(goal: Term, steps: &[Step]) {
    assert_eq!(check(goal, steps).err(), Some(KernelError::BadCertificate), "{steps:?}");
}

#[track_caller]
fn assert_refused_with(index: usize, step: Step) {
    let (goal, mut steps) = sound();
    steps[index] = step;
    assert_refused(goal, &steps);
}

#[test]
fn the_theorem_keeps_what_was_given() {
    let ([p, q, _], (goal, steps)) = (atoms(), sound());
    let theorem = check(goal, &steps).unwrap();
    assert_eq!((theorem.claim(), theorem.hypotheses()), (goal, &[p, p.implies(q)][..]));
}

#[test]
fn it_proves_no_other_goal() {
    let ([p, q, r], (goal, steps)) = (atoms(), sound());
    for other in [r, p.and(r), q.and(r), goal.negated(), Term::bool(false)] {
        assert_refused(other, &steps);
    }
    assert_eq!(check(Term::int(1), &steps).err(), Some(KernelError::IllTyped(Term::int(1))));
}

#[test]
fn no_step_can_be_left_out_or_cut_off() {
    let (goal, steps) = sound();
    for index in 0..steps.len() {
        assert_refused(goal, &steps[..index]);
        assert_refused(goal, &[&steps[..index], &steps[index + 1..]].concat());
        assert_refused_with(index, Step::Given(Theorem::truth()));
    }
}

#[test]
fn hints_must_be_earlier_complete_and_in_order() {
    let q = Literal::of(atoms()[1]);
    for hints in [&[][..], &[1, 2], &[1, 3], &[2, 3], &[3, 1, 2], &[4], &[1, 2, 6], &[usize::MAX]] {
        assert_refused_with(4, Step::Learnt(vec![q], hints.to_vec()));
    }
}

#[test]
fn a_learnt_clause_must_be_what_its_hints_show() {
    let [_, q, r] = atoms().map(Literal::of);
    for clause in [vec![], vec![!q], vec![r], vec![r, r]] {
        assert_refused_with(4, Step::Learnt(clause, vec![1, 2, 3]));
    }
}

#[test]
fn a_clause_with_two_open_literals_forces_neither() {
    let [p, q, _] = atoms();
    let either = [given(p.or(q)), Step::Definition(p.or(q), 2), Step::Denial];
    for goal in [p, q] {
        assert_refused(goal, &[&either[..], &[Step::Learnt(Vec::new(), vec![0, 1, 2])]].concat());
    }
}

#[test]
fn only_connectives_have_definitions() {
    let [p, q, _] = atoms();
    let (one, two) = (Term::int(1), Term::int(2));
    let ill_typed = [p.and(one), Term::op(Op::And, &[p]), Term::op(Op::Eq, &[p, q, q])];
    for term in [p, one.equals(two), Term::if_else(p, one, two)].into_iter().chain(ill_typed) {
        assert!(definition(term).is_empty());
    }
    for (term, number) in [(p, 0), (p.implies(q), 0), (p.implies(q), 3), (q.implies(p), 2)] {
        assert_refused_with(3, Step::Definition(term, number));
    }
}

#[test]
fn a_lemma_keeps_its_conditions() {
    let [p, ..] = atoms();
    let circular = Step::Lemma(Theorem::assume(p).unwrap());
    assert_refused(p, &[Step::Denial, circular, Step::Learnt(Vec::new(), vec![0, 1])]);
}

#[test]
fn what_was_admitted_stays_marked() {
    let ([p, ..], name) = (atoms(), Name::new("lemma"));
    let admitted = Theorem::admit(&[], p, name).unwrap();
    for step in [Step::Given(admitted.clone()), Step::Lemma(admitted)] {
        let theorem = check(p, &[Step::Denial, step, Step::Learnt(Vec::new(), vec![0, 1])]);
        assert_eq!(theorem.unwrap().assumptions(), [Assumption::Admitted(name)]);
    }
}

fn formula(rng: &mut Rng, depth: usize) -> Term {
    let Some(depth) = depth.checked_sub(1).filter(|_| rng.u8(..4) != 0) else {
        return if rng.u8(..8) == 0 { Term::bool(rng.bool()) } else { atoms()[rng.usize(..3)] };
    };
    let ops = [Op::Not, Op::And, Op::Or, Op::Implies, Op::Eq, Op::Ne, Op::If];
    let op = ops[rng.usize(..ops.len())];
    let arity = 2 + usize::from(op == Op::If) - usize::from(op == Op::Not);
    Term::op(op, &Vec::from_iter((0..arity).map(|_| formula(rng, depth))))
}

#[test]
fn whatever_it_accepts_is_true() {
    let (rng, mut accepted) = (&mut Rng::with_seed(1), 0);
    for _ in 0..rounds(600) {
        let [goal, known, lemma] = [2, 2, 2].map(|depth| formula(rng, depth));
        let mut steps = vec![Step::Denial, given(known)];
        steps.push(Step::Lemma(Theorem::assume(lemma).unwrap()));
        for part in [goal, known].into_iter().flat_map(|t| [t].into_iter().chain(t.children())) {
            steps.extend((0..definition(part).len()).map(|number| Step::Definition(part, number)));
        }
        let hints = |rng: &mut Rng, known| Vec::from_iter((0..40).map(|_| rng.usize(..known)));
        if rng.bool() {
            steps.push(Step::Learnt(vec![Literal::of(formula(rng, 1))], hints(rng, steps.len())));
        }
        steps.push(Step::Learnt(Vec::new(), hints(rng, steps.len())));
        if let Ok(theorem) = check(goal, &steps) {
            accepted += usize::from(assert_valid(&theorem, rng) > 0);
        }
    }
    assert!(accepted > 30, "{accepted}");
}
