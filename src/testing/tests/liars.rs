//! A routine that asks whether it succeeds itself would let anything be proved.

use crate::kernel::laws::calculus::{SAFE, SAFE_EXACT};
use crate::kernel::routines::{Conditions, Promise, Subject};
use crate::syntax::Span;
use crate::term::check::{Problem, Program};
use crate::term::{
    Assertion, Call, Class, Instr, Name, Routine, RoutineBody, RoutineKind, Signature,
    StatementSpans, Stmt, Term,
};

fn problem(features: &str) -> Option<Problem> {
    let source = format!("class C feature n: INTEGER; next: C\n{features}\nend");
    Program::parse(&source).err().map(|error| error.problem)
}

#[test]
fn the_type_checker_refuses_every_way_round() {
    for features in [
        "r do check not succeeds (r) end end",
        "r require not succeeds (r) do end",
        "r do ensure not succeeds (next.r) end",
        "r do from invariant succeeds (r) until True loop end end",
        "r do from until True loop variant if succeeds (r) then 0 else 1 end end end",
        "r modify if succeeds (r) then Void else Current end do n := 1 end",
        "r do ensure (n := 1) ; succeeds (if n = 1 then r end) end",
        "r do s end\ns do ensure not succeeds (r) end",
        "r do ensure succeeds (s) end\ns do ensure not succeeds (r) end",
    ] {
        assert!(matches!(problem(features), Some(Problem::Circular(_))), "{features}");
    }
}

#[test]
fn recursion_and_questions_about_other_routines_stay() {
    for features in [
        "r do next.r ensure succeeds (s) end\ns do s end",
        "r do n := 1 ensure r ; n = 1 end",
        "r do ensure s ; n = 1 end\ns do ensure succeeds (r) end",
    ] {
        assert_eq!(problem(features), None, "{features}");
    }
}

#[test]
fn the_kernel_does_not_rely_on_that() {
    let (kind, class, name) = (RoutineKind::Feature, Class::any(), Name::new("liar"));
    let routine = Routine::declare(Signature { kind, class, name, formals: vec![], result: None });
    let call = Instr::new(Stmt::Call(Call { result: None, target: None, routine, arguments: &[] }));
    let denial = Assertion { tag: None, term: Term::succeeds(call).negated() };
    routine.define(RoutineBody {
        require: Vec::new(),
        modify: None,
        variant: None,
        locals: Vec::new(),
        instr: Instr::new(Stmt::Check(&[denial])),
        ensure: Vec::new(),
        span: Span::default(),
        statements: vec![StatementSpans::default()],
    });
    assert!([&SAFE, &SAFE_EXACT].iter().all(|law| law.apply(&[Term::succeeds(call)]).is_err()));
    assert!(Promise::of(call).is_err());
    assert!(Conditions::of(&Subject::Routine(routine), &[], false).is_err());
}
