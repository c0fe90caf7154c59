//! The steps by which the logical core could be led to a false theorem.

use crate::kernel::laws::calculus::AX;
use crate::kernel::{Context, Guards, KernelError, Theorem};
use crate::term::check::{Program, Scope};
use crate::term::{Component, Expr, Instr, ModelOp, Name, Term, Type, Var};
use crate::testing::{Rng, find_world};

const PROGRAM: &str = "
class NODE feature item: INTEGER; a, x: NODE end
theorem scope (v, w: NODE; m, n: INTEGER) in NODE ensure True end";

thread_local! {
    static SCOPE: Scope = {
        let program = Program::parse(PROGRAM).unwrap();
        let bound = Var::bound(Name::new("k"), Type::Integer);
        Scope::of_routine(&program, program.routine("scope").unwrap()).with_extras([bound])
    };
}

#[track_caller]
fn term(text: &str) -> Term {
    SCOPE.with(|scope| scope.parse_term(text)).unwrap()
}

fn instr(text: &str) -> Instr {
    SCOPE.with(|scope| scope.parse_instr(text)).unwrap()
}

fn var(name: &str) -> Var {
    let Expr::Var(var) = term(name).expr() else { panic!("{name} is no variable") };
    var
}

fn assume(text: &str) -> Theorem {
    Theorem::assume(term(text)).unwrap()
}

#[track_caller]
fn assert_can_fail(claim: Term) {
    assert!(find_world(&[claim.negated()], &mut Rng::with_seed(1)).is_some(), "{claim} holds");
}

#[test]
fn a_hypothesis_travels_with_its_theorem() {
    let moved = |given: &str, parent: Term, index| {
        assume(given).inside(parent, index, Guards::Use).unwrap().hypotheses().to_vec()
    };
    assert_eq!(moved("n = 1", term("(n := 2) ; n"), 0), [term("(n := 2) ; (n = 1)")]);
    assert_eq!(moved("item = 1", term("x.item"), 1), [term("x.(item = 1)")]);
    assert_eq!(moved("n = 1", term("n").old(), 0), [term("n = 1").old()]);
    assert_can_fail(term("n = 1 implies (n := 2) ; n = 1"));
    assert_can_fail(term("item = 1 implies x.item = 1"));
}

#[test]
fn a_guard_meets_a_condition_only_where_it_holds() {
    let choice = term("if n = 1 then n else n end");
    let left = |index| assume("n = 1").inside(choice, index, Guards::Use).unwrap();
    assert_eq!(left(1).hypotheses(), []);
    assert_eq!(left(2).hypotheses(), [term("not n = 1 implies n = 1")]);
    let under = assume("n = 1").within(Context::After(instr("n := 2"))).unwrap();
    assert_eq!(under.within(Context::Given(term("n = 1"))).unwrap().hypotheses().len(), 1);
}

#[test]
fn a_quantifier_binds_the_conditions_on_its_variable() {
    let every = |domain| Context::Every(var("k"), term(domain));
    let left = |given, domain| assume(given).within(every(domain)).unwrap().hypotheses().to_vec();
    assert_eq!(left("k ∈ <m, n>", "<m, n>"), []);
    assert_eq!(left("k > 0", "<m>"), [every("<m>").around(term("k > 0"))]);
    assert_eq!(left("k ∈ <k + 1>", "<k + 1>").len(), 1);
    assert_can_fail(every("<k + 1>").around(term("k ∈ <k + 1>")));
}

#[test]
fn an_assignment_seen_from_void_keeps_its_condition() {
    let seen = AX.apply(&[term("(item := 1) ; item")]).unwrap().within(Context::From(term("x")));
    assert_eq!(seen.as_ref().unwrap().hypotheses(), [term("x.(Current /= Void)")]);
    assert_can_fail(seen.unwrap().claim());
}

#[test]
fn equal_targets_differ_on_the_way_back() {
    let back = term("x.x'").children()[1];
    assert_eq!(
        assume("x.x = x").followed_by(back).err(),
        Some(KernelError::PopsThroughTarget(back))
    );
    assert_can_fail(term("x.x = x implies x.x.x' = x.x'"));
    let there_and_back = assume("v.v' = Current").instantiate(&[(var("v"), term("x.a"))]);
    assert!(matches!(there_and_back, Err(KernelError::PopsThroughTarget(_))));
}

#[test]
fn no_value_is_carried_to_where_it_means_another() {
    for (general, name, value, false_instance) in [
        ("(n := 0) ; k = k", "k", "n", "(n := 0) ; n = n"),
        ("x.(k) = k", "k", "item", "x.item = item"),
        ("(n := 0) ; m = m", "m", "n", "(n := 0) ; n = n"),
        ("(m := 0) ; m = 0", "m", "1", "(m := 0) ; 1 = 0"),
        ("∃ k: 0 .. 1 | k /= n", "n", "k", "∃ k: 0 .. 1 | k /= k"),
    ] {
        let instance = assume(general).instantiate(&[(var(name), term(value))]);
        assert!(matches!(instance, Err(KernelError::Captured { .. })), "{name} := {value}");
        assert_can_fail(term(false_instance));
    }
}

#[test]
fn a_local_of_a_well_formed_state_stands_for_no_unused_object() {
    let used = Term::state(Component::InUse(var("v").ty().class().unwrap()));
    let is_used = |object: Term| object.is_void().or(Term::model(ModelOp::Select, &[used, object]));
    let held = |object| Term::state(Component::WellFormed).implies(is_used(object));
    let unused = Term::model(ModelOp::FirstUnused, &[used]);
    let instance = Theorem::assume(held(term("v"))).unwrap().instantiate(&[(var("v"), unused)]);
    assert!(matches!(instance, Err(KernelError::Captured { .. })));
    assert_can_fail(held(unused));
}

#[test]
fn only_a_name_that_nothing_else_uses_is_forgotten() {
    let refused = |theorem: Theorem, name, value| {
        matches!(theorem.forget(var(name), term(value)), Err(KernelError::NotFresh { .. }))
    };
    let needing = |text| Theorem::truth().discharge(term(text)).unwrap().applied_to(&assume(text));
    assert!(refused(assume("k = n"), "k", "n"));
    assert!(refused(needing("k = k + 1").unwrap(), "k", "k + 1"));
    assert!(refused(needing("m = n").unwrap(), "m", "n"));
    assert_eq!(needing("k = n").unwrap().forget(var("k"), term("n")).unwrap().hypotheses(), []);
}

#[test]
fn induction_is_on_a_variable_that_no_hypothesis_fixes() {
    assert!(matches!(assume("k = 1").by_induction(var("k")), Err(KernelError::NotFresh { .. })));
    assert!(Theorem::reflexive(term("n")).unwrap().by_induction(var("n")).is_err());
}

#[test]
fn cases_must_be_opposite_and_agree() {
    let (positive, case) = (assume("n > 0"), term("n > 0"));
    assert_eq!(Theorem::by_cases(case, &positive, &positive).unwrap().hypotheses(), [case]);
    assert!(Theorem::by_cases(case, &positive, &assume("not n > 0")).is_err());
}
