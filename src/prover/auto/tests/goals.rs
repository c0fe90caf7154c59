//! Single goals, one for each thing that lowering must get right.

use super::super::{Reason, contradictory, lower, prove, try_prove};
use super::{Answer, BUDGET, Knowledge, NODES, ask, assert_all, checked, scope_of, term, verdict};
use crate::prover::Budget;
use crate::term::{Expr, Instr, Part, Target, Term};

fn assert_nodes(expected: &str, questions: &[&str]) {
    assert_all(&scope_of(NODES), &Knowledge::default(), expected, questions);
}

#[test]
fn states_and_places_move_to_the_leaves() {
    assert_nodes(
        "proved",
        &[
            "(x := y) ; (x.(old a) = old y.a)",
            "x /= Void ⊢ (x.set_a (y)) ; (x.(old a) = old x.a)",
            "a /= Void ⊢ a.((item := 3) ; item) = 3",
            "a.b.b'.a'.item = item",
            "a /= Void ⊢ a.((set_item (a'.item + 1)) ; item) = item + 1",
            "(n := 1) ; (∀ k: 1 .. n | k = 1)",
            "(x.set_item (1)) ; (∀ c: old y.∫a | c = x or c.item = old c.item)",
            "(n := bump (2) ; m := bump (3)) ; (m = n + 2 and item = old item + 5)",
            "(item := bump (2)) ; item = item",
            "x = Void ⊢ (n := x.bump (2)) ; (n = 0 and item = old item)",
            "(a := a.next) ; a = a.a",
            "succeeds (x.set_a (y.a)) = (x /= Void and y /= Void)",
            "x /= Void & y /= Void & x /= y ⊢ {True} (x.splice (y)) {x.a = y and y.a = old x.a}",
        ],
    );
}

#[test]
fn a_bound_variable_is_not_captured() {
    let scope = scope_of(NODES);
    let inner = term(&scope, "∀ k: 1 .. 2 | n >= k");
    let Expr::Quantified(_, k, ..) = inner.expr() else { unreachable!() };
    let n = scope.variables().find(|var| var.name().as_str() == "n").unwrap();
    let assigned = inner.after(Instr::assign(Target::Local(n), Term::var(k)));
    let answer = |range| {
        let goal = Term::for_all(k, term(&scope, range), assigned);
        verdict(&checked(&[], goal, &Knowledge::default()))
    };
    assert_eq!((answer("<2, 3>"), answer("<1, 2>")), ("proved", "refuted"));
}

#[test]
fn new_objects_are_apart_from_old_ones() {
    assert_nodes(
        "proved",
        &[
            "(create x) ; (x /= Void and x /= Current and x /= y and x /= y.a.b and x.a = Void)",
            "(create x ; create y ; create z) ; (x /= y and y /= z and x /= z)",
            "(create x) ; (x.∫a = <x> and x ≢ y.∫a and x ≢ b.∫b)",
            "(create x) ; (∀ c: y.∫a | c.b /= x)",
            "(create x) ; (x ≢ reach (y))",
            "x /= Void ⊢ (x.grow) ; (x.a /= x and x.a.item = 0 and x.⊗a)",
            "(if n > 0 then create x else x := Void end ; create y) ; (x /= y)",
            "(clear (1) ; create x) ; (x /= a and x.item = 0)",
        ],
    );
    assert_nodes("refuted", &["(create x ; y := x) ; (x /= y)", "(create a) ; (x ≢ y.∫a)"]);
}

#[test]
fn what_fails_only_on_large_states_is_not_proved() {
    assert_nodes(
        "refuted",
        &[
            "x.⊗a ⊢ x.a^9 = Void",
            "x.⊗a ⊢ x.a.a.a.a.a.a.a.a.a.a.a.a = Void",
            "x.∫a.count < 12",
            "n > 0 ⊢ (n := n * 3) ; n /= 3000000000000000000000021",
        ],
    );
    let far = ask(&scope_of(NODES), "x.⊗a ⊢ x.a^1000000 = Void", &Knowledge::default());
    assert_ne!(verdict(&far), "proved");
}

#[test]
fn a_theorem_rests_only_on_what_it_used() {
    let scope = scope_of(NODES);
    let given = ["m > 0", "a = b", "n > m"].map(|text| term(&scope, text));
    let (knowledge, budget) = (Knowledge::default(), &mut Budget::new(BUDGET));
    let theorem = try_prove(&given, term(&scope, "n > 1"), &knowledge, budget).unwrap();
    assert_eq!(theorem.hypotheses().len(), 2);
    assert!(!theorem.hypotheses().contains(&given[1]));
    assert!(contradictory(&given, &knowledge, budget).is_none());
    let clash = ["x.⊗a", "x /= Void", "x.a = x"].map(|text| term(&scope, text));
    assert_eq!(contradictory(&clash, &knowledge, budget).unwrap().claim(), Term::bool(false));
}

#[test]
fn a_spent_budget_is_named() {
    let goal = term(&scope_of(NODES), "(x.splice (y) ; z.splice (x)) ; (x.⊗a or not x.a.⊗a)");
    let answer = prove(&[], goal, &Knowledge::default(), &mut Budget::new(50));
    assert!(matches!(answer, Answer::Unknown(Reason::Spent)), "{answer:?}");
}

fn nodes_in(term: Term) -> usize {
    let mut count = 0;
    Part::Term(term).visit(|_| {
        count += 1;
        true
    });
    count
}

#[test]
fn long_programs_stay_small() {
    let scope = scope_of(NODES);
    let repeated = |text, times| Instr::block(vec![scope.parse_instr(text).unwrap(); times]);
    let correct = |instr, post| Term::succeeds(instr).and(term(&scope, post).after(instr));
    let counted = correct(repeated("n := n + 1", 2_000), "n = old n + 2000");
    let step = "if m > n then n := n + 1 else m := m + 2 end";
    let branched = correct(repeated(step, 30), "n >= old n and item = old item");
    for (goal, limit) in [(counted, 4_200), (branched, 400)] {
        assert!(nodes_in(lower(goal).unwrap().sides().unwrap().1) < limit);
        assert_eq!(verdict(&checked(&[], goal, &Knowledge::default())), "proved");
    }
}
