//! Functions are usable once their variants are proved, and not before.

use super::super::{Reason, Undefinable};
use super::{Answer, BUDGET, Knowledge, ask, assert_all, scope_of};
use crate::kernel::Theorem;
use crate::kernel::functions::{self, Definition, Malformed};
use crate::prover::Budget;
use crate::term::check::Program;

const FUNCTIONS: &str = "
function factorial (n: INTEGER): INTEGER = if n <= 0 then 1 else n * factorial (n - 1) end variant n end
function fibonacci (n: INTEGER): INTEGER =
    if n <= 0 then 0 elseif n = 1 then 1 else fibonacci (n - 1) + fibonacci (n - 2) end
    variant n
    end
function even (n: INTEGER): BOOLEAN = n <= 0 or odd (n - 1) variant n end
function odd (n: INTEGER): BOOLEAN = n > 0 and even (n - 1) variant n end
function gcd (a, b: INTEGER): INTEGER = if b <= 0 or a < 0 then a else gcd (b, a \\\\ b) end variant b end
function double (n: INTEGER): INTEGER = n + n end
function all_below (n: INTEGER): BOOLEAN = ∀ k: 0 .. n - 1 | all_below (k) variant n end
theorem scope (m, n: INTEGER) ensure True end
";

fn defining(source: &str, name: &str) -> Result<(), Undefinable> {
    let function = Program::parse(source).unwrap().function(name).unwrap();
    let mut knowledge = Knowledge::default();
    let result = knowledge.define(function, &mut Budget::new(BUDGET));
    assert_eq!(knowledge.definition(function).is_some(), result.is_ok());
    result
}

#[test]
fn definitions_unfold_at_the_goals_arguments() {
    let (scope, mut knowledge) = (scope_of(FUNCTIONS), Knowledge::default());
    for function in scope.program().functions() {
        knowledge.define(function, &mut Budget::new(BUDGET)).unwrap();
    }
    let true_ones = [
        "factorial (5) = 120",
        "fibonacci (15) = 610",
        "n = 15 ⊢ fibonacci (n) = 610",
        "n >= 0 ⊢ (n := n + 1) ; factorial (n) = (n + 1) * factorial (n)",
        "n >= 0 ⊢ fibonacci (n + 3) = 2 * fibonacci (n + 1) + fibonacci (n)",
        "n >= 0 & even (n) ⊢ even (n + 2)",
        "m > 0 & n >= 0 ⊢ gcd (n, m) = gcd (m, n \\\\ m)",
        "double (double (double (double (double (n))))) = 32 * n",
        "all_below (n) & n > 3 ⊢ all_below (2)",
    ];
    assert_all(&scope, &knowledge, "proved", &true_ones);
    let false_ones = ["factorial (5) = 121", "n >= 0 ⊢ fibonacci (n) <= n", "even (n) = odd (n)"];
    assert_all(&scope, &knowledge, "refuted", &false_ones);
    assert_all(&scope, &knowledge, "unknown", &["all_below (n)"]);
}

#[test]
fn an_unproved_function_is_named() {
    let answer = ask(&scope_of(FUNCTIONS), "factorial (0) = 1", &Knowledge::default());
    assert!(matches!(answer, Answer::Unknown(Reason::Undefined(_))), "{answer:?}");
}

#[test]
fn a_call_that_does_not_descend_is_refused() {
    for source in [
        "function f (n: INTEGER): INTEGER = f (n) + 1 variant n end",
        "function f (n: INTEGER): INTEGER = f (n - 1) + 1 variant n end",
        "function f (n: INTEGER): BOOLEAN = not f (n - 1) and n > 0 variant n end",
        "function f (n: INTEGER): BOOLEAN = ∀ k: 0 .. n | not f (k) variant n end",
        "function f (n: INTEGER): INTEGER = if n > 0 then g (n - 1) else 0 end variant n end
         function g (n: INTEGER): INTEGER = if n >= 0 then f (n + 1) + 1 else 0 end variant n end",
    ] {
        assert!(matches!(defining(source, "f"), Err(Undefinable::Refuted { .. })), "{source}");
    }
}

#[test]
fn a_variant_must_exist_and_stand_on_its_own() {
    let malformed = |source| match defining(source, "f") {
        Err(Undefinable::Malformed(malformed)) => malformed,
        other => panic!("{other:?}"),
    };
    let bare = "function f (n: INTEGER): INTEGER = if n > 0 then f (n - 1) else 0 end end";
    assert!(matches!(malformed(bare), Malformed::NoVariant(_)));
    let circular = "function f (n: INTEGER): INTEGER = f (n - 1) variant f (n) end";
    assert!(matches!(malformed(circular), Malformed::CircularVariant(_)));
    let caller = "function f (n: INTEGER): INTEGER = g (n) end
        function g (n: INTEGER): INTEGER = g (n) + 1 variant n end";
    assert!(matches!(defining(caller, "f"), Err(Undefinable::Calls(_))));
}

#[test]
fn the_kernel_wants_the_obligation_itself() {
    let program = Program::parse("function f (n: INTEGER): INTEGER = f (n) + 1 variant n end");
    let function = program.unwrap().function("f").unwrap();
    let (_, obligation) = functions::obligations(function).unwrap()[0];
    for proofs in [vec![], vec![Theorem::truth()], vec![Theorem::assume(obligation).unwrap()]] {
        assert!(Definition::new(function, &proofs).is_err());
    }
}
