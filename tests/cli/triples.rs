//! The rules on triples, `prove` and `outline`.

use crate::support::Desk;
use crate::tactics::{proves, refuses};

const SWAP: &str = "goal {True} t := x ; x := y ; y := t {x = old y and y = old x}\n";
const COUNT: &str =
    "goal {n >= 0} from i := 0 ; s := 0 until i = n loop i := i + 1 ; s := s + 2 end {s = 2 * n}\n";
const REVERSE: &str = "load examples/reverse.e\n";

#[test]
fn assign_works_backward_and_keeps_old_at_the_start() {
    proves(&format!("{SWAP}ASSIGN\nASSIGN\nASSIGN\nqed"))
        .says("{True} t := x ; x := y {x = old y and t = old x}");
    refuses("goal {n >= 0} n := n - 1 {n >= 0}\nASSIGN")
        .says("ASSIGN needs n >= 0 implies n - 1 >= 0");
    refuses("goal {True} n := 1 // d {True}\nASSIGN").says("d /= 0");
}

#[test]
fn assign_minds_aliasing() {
    let code = "x.set_a (1) ; y.set_a (2) {x.a = 1}\nASSIGN\nASSIGN\nqed";
    proves(&format!("goal {{x /= Void and y /= Void and x /= y}} {code}"));
    refuses(&format!("goal {{x /= Void and y /= Void}} {code}")).says("ASSIGN needs");
}

#[test]
fn seq_finds_where_its_assertion_fits_and_names_old_values() {
    let ran = proves(&format!("{SWAP}SEQ t = old x and y = old y\nASSIGN\nASSIGN\nASSIGN\nqed"));
    ran.says("{t = old_x and y = old_y} x := y ; y := t {x = old_y and y = old_x}");
    refuses(&format!("{SWAP}SEQ True at 3")).says("from 1 to 2");
    refuses(&format!("{SWAP}SEQ t = x at 2\nauto")).says("Warning: the goal first_part is false");
}

#[test]
fn the_second_part_keeps_only_hypotheses_that_still_hold() {
    let goal = "goal {True} n := 0 ; m := n + k {m = 2} given n = 1, k = 1\nSEQ True\nauto\n";
    refuses(&format!("{goal}auto"))
        .says("Prove second_part: given h2: k = 1 {True}")
        .says("This is false");
}

#[test]
fn seq_cuts_around_loops_calls_and_creation() {
    let loop_first = "goal {n >= 0} from until n = 0 loop n := n - 1 end ; n := n + 1 {n = 1}";
    proves(&format!("{loop_first}\nSEQ n = 0\nWHILE n >= 0 variant n\nauto all\nqed"));
    let twice =
        "var l: LIST\ngoal {l /= Void and l.first.⊗right} l.reverse ; create l {l.first = Void}";
    proves(&format!("{REVERSE}{twice}\nSEQ True\nCALL\nauto\nASSIGN\nqed"));
    let all = "goal {∀ k: 1 .. n | k * k <= m} m := m + 1 ; m := m + 1 {∀ k: 1 .. n | k * k < m}";
    proves(&format!("{all}\nSEQ ∀ k: 1 .. n | k * k < m\nASSIGN\nASSIGN\nqed"));
}

#[test]
fn cond_splits_and_needs_a_safe_test() {
    let larger = "goal {True} if x > y then m := x else m := y end ; m := m + 1 {m > x and m > y}";
    proves(&format!("{larger}\nCOND\nASSIGN\nASSIGN\nASSIGN\nASSIGN\nqed"))
        .says("{x <= y} m := y ; m := m + 1");
    refuses("goal {True} if x.item > 0 then n := 1 end {True}\nCOND").says("COND needs x /= Void");
    refuses(&format!("{larger}\nWHILE True")).says("COND takes that");
}

#[test]
fn conseq_checks_both_ends() {
    let goal = "goal {x > 5} x := x + 1 {x > 0}\n";
    proves(&format!("{goal}CONSEQ x > 1, x > 2\nASSIGN\nqed"));
    refuses(&format!("{goal}CONSEQ x > 7")).says("x > 5 implies x > 7");
    refuses(&format!("{goal}CONSEQ x > 1, x > -1")).says("x > -1 implies x > 0");
    // The hypothesis is about the start, and must not help at the end.
    refuses("goal {True} x := 0 {x = 1} given x = 1\nCONSEQ True, True").says("True implies x = 1");
    proves("goal {True} x := x + 2 {x > old x}\nCONSEQ True, x = old x + 2\nASSIGN\nqed");
    proves(&format!("manual on\n{goal}CONSEQ x > 1, x > 2\nASSIGN\nauto all\nqed"));
}

#[test]
fn while_opens_the_goals_of_the_textbook() {
    let ran = proves(&format!(
        "{COUNT}WHILE s = 2 * i, i <= n variant n - i\ngoals\nauto all\nqed\noutline"
    ));
    ran.says("Still to come: kept, at_exit, bounded, decreases.")
        .says("{s = 2 * i and i <= n and i /= n} i := i + 1 ; s := s + 2 {n - i < old (n - i)}")
        .says("{s + 2 = 2 * (i + 1) and i + 1 <= n} -- must follow");
}

#[test]
fn a_weak_invariant_or_a_bad_variant_proves_nothing() {
    for (clauses, goal) in [
        ("s = 2 * i variant n - i", "bounded"),
        ("i <= n variant n - i", "at_exit"),
        ("s = 2 * n variant n - i", "initially"),
        ("s = 2 * i, i <= n variant n", "decreases"),
    ] {
        let ran = refuses(&format!("{COUNT}WHILE {clauses}\nauto all\nqed"));
        ran.says(&format!("the goal {goal} is false")).says("The proof is not finished");
    }
    let ran = Desk::new().shell(&format!("{COUNT}WHILE s = 2 * i\nauto all\nqed"));
    ran.exits(1).says("only `partial`").says("partial goal_1");
}

#[test]
fn while_takes_nested_loops_and_pointers() {
    let inner = "from j := 0 until j = m loop j := j + 1 ; s := s + 1 end";
    let outer = format!("from i := 0 ; s := 0 until i = n loop {inner} ; i := i + 1 end");
    let clauses = "s = i * m, i <= n variant n - i then s = i * m + j, j <= m variant m - j";
    proves(&format!(
        "goal {{n >= 0 and m >= 0}} {outer} {{s = n * m}}\nWHILE {clauses}\nauto all\nqed"
    ));
    let body =
        "temp := previous ; previous := next ; next := next.right ; previous.set_right (temp)";
    let code = format!("from previous := Void ; next := first until next = Void loop {body} end");
    let goal = format!("goal {{first.⊗right}} {code} {{previous.∫right = -old first.∫right}}");
    let invariant = "-previous.∫right + next.∫right = old first.∫right, next.⊗right, next.∫right ≢ previous.∫right";
    proves(&format!(
        "{REVERSE}in LIST.reverse\n{goal}\nWHILE {invariant} variant next.↓right\nauto all\nqed"
    ));
}

#[test]
fn call_needs_the_precondition_and_a_proved_contract() {
    let call = "l.reverse {l.first.∫right = -old l.first.∫right}\nCALL";
    let start = format!("{REVERSE}var l: LIST\n");
    proves(&format!("{start}goal {{l /= Void and l.first.⊗right}} {call}\nauto\nqed"))
        .says("was proved first, by auto: LINKABLE.set_right and LIST.reverse");
    refuses(&format!("{start}goal {{l /= Void}} {call}")).says("CALL needs l.first.⊗right");
    let liar = "class C feature n: INTEGER\n lie do n := 1 ensure n = 2 end\nend\n";
    refuses(&format!("{liar}goal {{True}} lie {{n = 2}}\nCALL"))
        .says("contract of C.lie, which is not proved");
}

#[test]
fn a_qualified_call_moves_to_its_target() {
    let goal = "goal {x /= Void} x.set_a (c) {(old x).a = c}\n";
    proves(&format!("{goal}AC\nauto\nqed"))
        .says("x.({x'.(x /= Void)} set_a (x'.c) {x'.((old x).a = c)})");
    proves(&format!("{goal}AC'\nauto\nqed")).says("a := f#1");
    proves(&format!("manual on\n{goal}AC\nauto all\nqed"));
    proves("goal {x.b /= Void} x.b.set_a (1) {x.b.a = 1}\nAC\nauto\nqed");
    refuses("goal {True} x.set_a (c) {True}\nAC").says("needs x /= Void");
    proves("goal succeeds (x.set_a (c)) given x /= Void\nGC\nauto\nqed")
        .says("x.(succeeds (set_a (x'.c)))");
}

#[test]
fn prove_opens_one_named_goal_for_each_obligation() {
    let ran = proves(&format!("{REVERSE}prove LIST.reverse\noutline\nauto all\nqed"));
    ran.says("Inferred at the loop")
        .says("invariant_kept, fact_1_kept, fact_2_kept, postcondition, variant_bounded")
        .says("-(<next> + previous.∫right) + next.right.∫right = old first.∫right");
    refuses(&format!("{REVERSE}prove LIST.reverse\nqed")).says("goals are open");
}

#[test]
fn what_auto_proved_can_be_proved_again_by_hand() {
    let by_hand = "prove set_right\nDIST\nAX\nAY\nqed\n";
    proves(&format!("{REVERSE}prove reverse\nauto all\nqed\n{by_hand}proof LINKABLE.set_right"))
        .says("by AX");
    refuses(&format!("{REVERSE}{by_hand}prove set_right")).says("has its proof already");
}

#[test]
fn a_theorem_is_a_lemma_once_it_is_proved() {
    let theorem =
        "class C feature end\ntheorem twice (k: INTEGER) in C require k > 0 ensure k + k > k end\n";
    let goal = "var m: INTEGER\ngoal m + m > m given m > 3\nuse twice\n";
    refuses(&format!("{theorem}{goal}")).says("`prove twice`");
    proves(&format!("{theorem}prove twice\nauto\nqed\n{goal}qed"));
}

const PARITY: &str = "class C feature
    even (n: INTEGER): BOOLEAN require n >= 0 variant n
        do if n = 0 then Result := True else Result := odd (n - 1) end ensure Result = (n \\\\ 2 = 0) end
    odd (n: INTEGER): BOOLEAN require n >= 0 variant n
        do if n = 0 then Result := False else Result := even (n - 1) end ensure Result = (n \\\\ 2 = 1) end
end
";

#[test]
fn routines_that_call_each_other_count_only_together() {
    let first = format!("{PARITY}prove even\nauto all\nqed\n");
    Desk::new().shell(&first).exits(1).says("it counts once C.odd is proved too");
    proves(&format!("{first}prove odd\nauto all\nqed"));
    let ran = Desk::new().shell(&format!("{first}prove odd\nadmit\nauto all\nqed"));
    ran.exits(1).says("admitted C.even");
}

#[test]
fn a_caller_waits_for_its_callee() {
    let program = "class C feature n: INTEGER
        lie do n := 1 ensure n = 2 end
        user do lie ensure n = 2 end
    end\n";
    refuses(&format!("{program}prove user\nauto all\nqed")).says("contract of C.lie");
    let ran =
        Desk::new().shell(&format!("{program}prove lie\nadmit\nqed\nprove user\nauto all\nqed"));
    ran.exits(1).says("admitted C.user");
}

#[test]
fn loop_takes_claims_that_are_no_triples() {
    let code = "(from until n = 0 loop n := n - 1 ; m := m + 1 end)";
    proves(&format!("goal succeeds {code} given n >= 0\nLOOP n >= 0 variant n\nauto all\nqed"));
    let value = format!("goal {code} ; (m = old (m + n)) given n >= 0");
    proves(&format!("{value}\nLOOP m + n, n >= 0 variant n\nauto all\nqed"));
    refuses(&format!("{value}\nLOOP m - n, n >= 0 variant n\nauto all\nqed"));
}

#[test]
fn an_invariant_that_is_a_value_gets_its_starting_value() {
    let code = "from q := 0 ; r := n until r < d loop r := r - d ; q := q + 1 end";
    let goal = format!("goal {{n >= 0 and d > 0}} {code} {{q * d + r = n}}");
    let ran = proves(&format!("{goal}\nWHILE q * d + r variant r\nauto all\nqed"));
    ran.says("q := 0 ; r := n {q * d + r = n}").never_says("passes");
}

#[test]
fn an_assertion_may_stand_in_braces() {
    proves(
        "goal {n > 0} n := n + 1 ; m := n {m > 1}\nSEQ {n > 1}\nCONSEQ {n > 0} {n >= 2}\nauto all\nqed",
    );
}

#[test]
fn loop_proves_that_a_value_is_kept() {
    let code = "(from until m <= 0 loop m := m - 1 ; n := n + 1 end)";
    proves(&format!("goal {code} ; (m + n) = m + n\nLOOP m + n variant m\nauto all\nqed"));
    proves(&format!("goal {code} ; m <= 0\nLOOP variant m\nauto all\nqed"));
    refuses(&format!("goal {code} ; n = n\nLOOP n variant m\nauto all\nqed")).says("is false");
}
