//! The goals of a plan. No counterexample is looked for here, so a wrong routine must be stopped by
//! its goals alone.

use super::verified;
use crate::kernel::Theorem;
use crate::prover::Budget;
use crate::prover::auto::try_prove;
use crate::prover::routines::{
    Facts, Item, Options, Plan, Proofs, Subject, call_rule, infer, outline, while_rule,
};
use crate::term::check::{Program, Scope};
use crate::testing::{Rng, assert_valid};

const CELL: &str = "class CELL feature item: INTEGER; right: CELL
    set_item (v: INTEGER) do item := v end
    set_right (c: CELL) do right := c end
    lower (n: INTEGER): INTEGER require positive: n > 0 do Result := n - 1 ensure Result < n end";

fn proofs_of(plan: &Plan, proofs: &Proofs) -> Vec<Option<Theorem>> {
    let goals = plan.goals.iter();
    let budget = || Budget::new(1_000_000);
    goals.map(|g| try_prove(&g.given(), g.claim, &proofs.knowledge(), &mut budget()).ok()).collect()
}

/// `feature` is the routine `r`, which is wrong in one way only.
#[track_caller]
fn assert_stopped_by(goal: &str, feature: &str) {
    let (program, proofs) = verified(&format!("{CELL}\n r {feature} end"));
    let routine = program.routine("CELL.r").unwrap();
    assert_eq!(proofs.verdict(routine).unwrap().word(), "refuted");
    for history in [false, true] {
        let plan = Plan::new(Subject::Routine(routine), &Facts { loops: vec![], history }).unwrap();
        let open = plan.goals.iter().zip(proofs_of(&plan, &proofs)).filter(|(_, p)| p.is_none());
        // A goal that two paths lead to is numbered.
        let open = open.map(|(goal, _)| goal.name.as_str().trim_end_matches("_2"));
        assert_eq!(Vec::from_iter(open), [goal]);
    }
}

#[test]
fn each_condition_of_a_loop_is_needed() {
    let counting = |invariant: &str, exit: &str, body: &str, variant: &str| {
        format!(
            "local i: INTEGER do from invariant {invariant} until {exit} loop {body} \
             variant {variant} end end"
        )
    };
    assert_stopped_by("invariant_initially", &counting("i > 0", "i >= 3", "i := i + 1", "3 - i"));
    assert_stopped_by("invariant_kept", &counting("i < 3", "i >= 3", "i := i + 1", "3 - i"));
    assert_stopped_by("invariant_kept", &counting("2 * i", "i >= 3", "i := i + 1", "3 - i"));
    assert_stopped_by(
        "invariant_kept",
        &counting("i <= old i + 1", "i >= 3", "i := i + 1", "3 - i"),
    );
    assert_stopped_by("variant_bounded", &counting("True", "i >= 3", "i := i + 1", "1 - i"));
    assert_stopped_by("variant_decreases", &counting("True", "i >= 3", "i := i + 1", "3"));
    assert_stopped_by("safe", &counting("True", "i >= 3 or 1 // i > 9", "i := i + 1", "3 - i"));
}

#[test]
fn a_loop_forgets_what_it_changes() {
    assert_stopped_by(
        "postcondition",
        "require item = 0 local i: INTEGER
         do from until i >= 1 loop i := 1 ; set_item (1) variant 1 - i end ensure item = 0 end",
    );
    assert_stopped_by(
        "check_holds",
        "(b: BOOLEAN) local i: INTEGER do
            if b then from until i >= 1 loop i := 1 variant 1 - i end end
            check i >= 1 end
         end",
    );
    assert_stopped_by(
        "loop_1_variant_decreases",
        "local i: INTEGER do
            from until i >= 2 loop
                i := i + 1
                from until i <= 0 loop i := i - 1 variant i end
            variant 2 - i end
         end",
    );
}

#[test]
fn each_condition_of_a_call_is_needed() {
    assert_stopped_by("safe", "do right.set_item (0) end");
    assert_stopped_by("safe", "do set_item (right.item) end");
    assert_stopped_by("lower_positive", "do item := lower (item) end");
    assert_stopped_by(
        "postcondition",
        "require item > 0 do item := lower (item) ensure item < item end",
    );
    assert_stopped_by(
        "modify_item",
        "require right /= Void modify Current do right.set_item (1) end",
    );
    assert_stopped_by(
        "recursion_bounded",
        "(n: INTEGER) variant n do if n /= 0 then r (n - 1) end end",
    );
    assert_stopped_by(
        "recursion_decreases",
        "(n: INTEGER) variant n do if n > 0 then r (n) end end",
    );
}

#[test]
fn a_call_that_is_not_made_promises_nothing() {
    assert_stopped_by("postcondition", "do if False then r end ensure False end");
    assert_stopped_by(
        "postcondition",
        "(n: INTEGER) variant n do if n > 0 then r (n - 1) end ensure False end",
    );
}

fn reversal() -> (Subject, Proofs) {
    let (program, proofs) = verified(include_str!("../../../../examples/reverse.e"));
    (Subject::Routine(program.routine("LIST.reverse").unwrap()), proofs)
}

#[test]
fn the_goals_of_the_reversal_read_as_on_paper() {
    let (subject, proofs) = reversal();
    let facts = infer(&subject, &proofs, &Options::default()).unwrap();
    assert!(!facts.history && facts.loops[0].len() <= 4, "{facts:?}");
    let plan = Plan::new(subject, &facts).unwrap();
    let goal = |name: &str| plan.goals.iter().find(|goal| goal.name.as_str() == name).unwrap();
    let body =
        "(temp := previous ; previous := next ; next := next.right ; previous.set_right (temp))";
    let invariant = "-previous.∫right + next.∫right";
    assert_eq!(
        goal("invariant_kept").claim.to_string(),
        format!("{body} ; {invariant} = {invariant}")
    );
    assert_eq!(
        goal("variant_decreases").claim.to_string(),
        format!("{body} ; next.↓right < next.↓right")
    );
    assert_eq!(
        goal("postcondition").claim.to_string(),
        "(first := previous) ; (first.∫right = -old_first_list)"
    );
    let known = Vec::from_iter(goal("postcondition").given().iter().map(|h| h.to_string()));
    assert!(known.contains(&format!("{invariant} = old_first_list")), "{known:?}");
    assert!(known.contains(&"next = Void".into()), "{known:?}");
}

fn triple(program: &Program, text: &str) -> (Subject, Scope) {
    let class = program.class("CELL").unwrap();
    let scope = Scope::of_class(program, class);
    let (pre, instr, post) = scope.parse_term(text).unwrap().as_triple().unwrap();
    (Subject::Triple { class, pre: vec![pre], instr, post }, scope)
}

#[test]
fn while_takes_an_invariant_and_a_variant() {
    let (program, proofs) = verified("class CELL feature x, y: INTEGER end");
    let text = "{x >= 0} (from until x = 0 loop x := x - 1 ; y := y + 1 end) {y = old x + old y}";
    let (subject, scope) = triple(&program, text);
    let term = |text| scope.parse_term(text).unwrap();
    let theorem = |invariants: &[_], variant| {
        let plan = while_rule(
            &subject,
            &[super::super::Extra { invariants: invariants.to_vec(), variant }],
            &[],
        )
        .unwrap();
        let theorems: Option<Vec<_>> = proofs_of(&plan, &proofs).into_iter().collect();
        Some(plan.assemble(&theorems?, &proofs).unwrap().theorem().unwrap())
    };
    let total = theorem(&[term("x + y"), term("x >= 0")], Some(term("x"))).unwrap();
    assert!(total.assumptions().is_empty());
    assert!(assert_valid(&total, &mut Rng::with_seed(1)) > 0);
    assert_eq!(theorem(&[term("x + y")], None).unwrap().assumptions().len(), 1);
    assert!(theorem(&[term("x + y")], Some(term("x"))).is_none());
    assert!(theorem(&[term("x >= 0")], None).is_none());
}

#[test]
fn call_states_a_contract_in_the_terms_of_the_caller() {
    let (program, proofs) = verified(include_str!("../../../../examples/lists.e"));
    let scope = Scope::of_routine(&program, program.routine("reverse_twice").unwrap());
    let theorem = call_rule(scope.parse_instr("l.reverse").unwrap(), &proofs).unwrap();
    let claim = "succeeds (l.reverse) and \
                 (l.reverse) ; (l.first.∫right = -old l.first.∫right and l.first.⊗right)";
    assert_eq!(theorem.claim(), scope.parse_term(claim).unwrap(), "{}", theorem.claim());
    for condition in ["l /= Void", "l.first.⊗right"] {
        assert!(theorem.hypotheses().contains(&scope.parse_term(condition).unwrap()));
    }
    assert!(assert_valid(&theorem, &mut Rng::with_seed(1)) > 0);
    let unproved = call_rule(scope.parse_instr("l.reverse").unwrap(), &Proofs::default()).unwrap();
    assert!(unproved.hypotheses().contains(&scope.parse_term("succeeds (l.reverse)").unwrap()));
}

#[test]
fn an_outline_works_backward_from_the_postcondition() {
    let program = Program::parse(include_str!("../../../../examples/integers.e")).unwrap();
    let assertions = |name| {
        let lines = outline(
            &Subject::Routine(program.routine(name).unwrap()),
            &Facts::default(),
            &mut |_, _| None,
        );
        let shown = lines.into_iter().filter_map(|line| match line.item {
            Item::Known(term) => Some(format!("{} known {term}", line.depth)),
            Item::Needed(term) => Some(format!("{} needed {term}", line.depth)),
            _ => None,
        });
        Vec::from_iter(shown)
    };
    let swap = [
        "0 known t = 0",
        "0 needed y = old y and x = old x",
        "0 needed y = old y and t = old x",
        "0 needed x = old y and t = old x",
        "0 needed x = old y and y = old x",
    ];
    assert_eq!(assertions("swap"), swap);
    let root = assertions("square_root");
    assert!(root.contains(&"1 needed r + 1 >= 0 and (r + 1) * (r + 1) <= n".into()), "{root:?}");
    assert!(root.contains(&"0 known r >= 0 and r * r <= n and (r + 1) * (r + 1) > n".into()));
}
