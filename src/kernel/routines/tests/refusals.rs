//! Wrong requests give errors, never contracts.

use super::soundness::admit_all;
use crate::kernel::routines::{Conditions, Contract, Derivation, Extra, Subject};
use crate::kernel::{Assumption, Theorem};
use crate::term::check::{Program, Scope};
use crate::term::{Instr, Name, Routine, RoutineBody, Target, Term, Type, Var};

const SOURCE: &str = "
class C feature
    next: C
    half (n: INTEGER): INTEGER require n >= 0 do Result := n // 2 ensure Result <= n end
    user local k: INTEGER do k := half (4) end
    ping (n: INTEGER) variant n do if n > 0 then pong (n - 1) end end
    pong (n: INTEGER) do if n > 0 then ping (n - 1) end end
    spin local k: INTEGER do from until k > 3 loop k := k + 1 end end
end";

fn conditions(program: &Program, name: &str) -> Conditions {
    Conditions::of(&Subject::Routine(program.routine(name).unwrap()), &[], false).unwrap()
}

fn admitted(program: &Program, name: &str) -> Derivation {
    let conditions = conditions(program, name);
    conditions.derive(&admit_all(&conditions), |_| None).unwrap()
}

#[test]
fn each_condition_needs_its_own_theorem() {
    let program = Program::parse(SOURCE).unwrap();
    let half = conditions(&program, "C.half");
    let claim = half.list()[0].claim;
    assert!(half.derive(&[], |_| None).is_err());
    assert!(half.derive(&[Theorem::truth()], |_| None).is_err());
    assert!(half.derive(&[Theorem::assume(claim).unwrap()], |_| None).is_err());
    let given = [half.list()[0].given[3].term];
    let admitted = Theorem::admit(&given, claim, Name::new("half")).unwrap();
    let contracts = Contract::of_group(&[half.derive(&[admitted], |_| None).unwrap()]).unwrap();
    assert_eq!(contracts[0].assumptions(), [Assumption::Admitted(Name::new("half"))]);
    assert!(contracts[0].theorems().unwrap().iter().all(|t| !t.assumptions().is_empty()));
}

#[test]
fn a_caller_needs_the_contract_of_its_own_callee() {
    let program = Program::parse(SOURCE).unwrap();
    let [half, spin] = ["C.half", "C.spin"]
        .map(|name| Contract::of_group(&[admitted(&program, name)]).unwrap().remove(0));
    let user = conditions(&program, "C.user");
    let theorems = admit_all(&user);
    assert!(user.derive(&theorems, |_| None).is_err());
    assert!(user.derive(&theorems, |_| Some(&spin)).is_err());
    assert!(user.derive(&theorems, |_| Some(&half)).is_ok());
    let call = program.routine("C.user").unwrap().body().instr;
    assert!(spin.admits(call).is_err() && half.admits(call).is_ok());
}

#[test]
fn a_recursion_is_proved_only_as_a_whole() {
    let program = Program::parse(SOURCE).unwrap();
    let group = ["C.ping", "C.pong"].map(|name| admitted(&program, name));
    assert!(group[0].theorem().is_err());
    assert!(Contract::of_group(&group[..1]).is_err());
    let ends = Assumption::RecursionEnds(program.routine("C.pong").unwrap());
    let contracts = Contract::of_group(&group).unwrap();
    assert!(contracts.len() == 2 && contracts.iter().all(|c| c.assumptions().contains(&ends)));
}

#[test]
fn a_loop_ends_by_a_variant_or_by_assumption() {
    let program = Program::parse(SOURCE).unwrap();
    let spin = program.routine("C.spin").unwrap();
    let assumed = Vec::from_iter(admitted(&program, "C.spin").assumptions());
    assert_eq!(assumed, [Assumption::LoopEnds(spin.body().instr)]);
    let variant = Scope::of_routine(&program, spin).parse_term("3 - k").ok();
    let extras = [Extra { invariants: Vec::new(), variant }];
    let with_variant = Conditions::of(&Subject::Routine(spin), &extras, false).unwrap();
    assert_eq!(with_variant.list().len(), 2);
    let derivation = with_variant.derive(&admit_all(&with_variant), |_| None).unwrap();
    assert!(derivation.assumptions().all(|a| matches!(a, Assumption::Admitted(_))));
}

#[test]
fn what_the_type_checker_forbids_is_refused_again() {
    let program = Program::parse(SOURCE).unwrap();
    let half = program.routine("C.half").unwrap();
    let is_refused = |change: &dyn Fn(&mut RoutineBody)| {
        let (copy, mut body) = (Routine::declare(half.signature().clone()), half.body().clone());
        change(&mut body);
        copy.define(body);
        Conditions::of(&Subject::Routine(copy), &[], false).is_err()
    };
    let (n, stranger) = (half.signature().formals[0], Var::local(Name::new("s"), Type::Integer));
    assert!(!is_refused(&|_| {}));
    assert!(is_refused(&|body| body.instr = Instr::assign(Target::Local(n), Term::int(0))));
    assert!(is_refused(&|body| body.instr = Instr::assign(Target::Local(stranger), Term::int(0))));
    assert!(is_refused(&|body| body.locals.push(n)));
    assert!(is_refused(&|body| body.require[0].assertion.term = body.ensure[0].assertion.term));
    assert!(is_refused(
        &|body| body.require[0].assertion.term = body.require[0].assertion.term.old()
    ));

    // An object from a bound variable may not be in use, so the state may cease to be well formed.
    let (class, next) = (half.signature().class, half.signature().class.attributes().unwrap()[0]);
    let instr = Instr::assign(Target::Attr(next), Term::var(Var::bound(Name::new("o"), next.ty())));
    let triple = Subject::Triple { class, pre: Vec::new(), instr, post: Term::bool(true) };
    assert!(Conditions::of(&triple, &[], false).is_err());
}
