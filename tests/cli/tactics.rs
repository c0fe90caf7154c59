//! Rules, written lines, lemmas and logic, as a user types them.

use crate::support::{Desk, Ran};

const CELL: &str = "class CELL feature item: INTEGER ; next: CELL
    set_next (c: CELL) do next := c end
    set_item (v: INTEGER) do item := v end
end
var x, y: CELL
";

const SUM: &str = "function sum (n: INTEGER): INTEGER = if n <= 0 then 0 else sum (n - 1) + n end variant n end\n";

/// Runs the commands, which must all be accepted, and replays what they save.
#[track_caller]
pub fn proves(input: &str) -> Ran {
    let desk = Desk::new();
    desk.copy("examples", "examples");
    let ran = desk.shell(&format!("{input}\nsave out.ron")).exits(0);
    desk.run(&["replay", "out.ron"]).exits(0).says("proved");
    ran
}

#[track_caller]
pub fn refuses(input: &str) -> Ran {
    let desk = Desk::new();
    let ran = desk.copy("examples", "examples").shell(input).exits(1);
    assert!(ran.err.starts_with("line "), "{}", ran.err);
    ran
}

#[test]
fn a_rule_takes_the_first_place_and_lists_the_others() {
    let goal = "goal ((n := 1) ; n) + ((n := 2) ; n)\n";
    proves(&format!("{goal}AX\nqed")).says("= 1 + ((n := 2) ; n)").says("at 2: (n := 2) ; n");
    proves(&format!("{goal}AX at (n := 2) ; n\nqed")).says("= ((n := 1) ; n) + 2");
    proves(&format!("{goal}ax all\nqed")).says("= 1 + 2");
    refuses(&format!("{goal}AX at 3")).says("it has 2");
}

#[test]
fn a_rule_goes_back() {
    proves("goal ((n := 1) ; m) + ((n := 1) ; n)\nDIST back\nqed").says("= (n := 1) ; m + n");
    proves("goal <x> + x.a.∫a given x /= Void, x.⊗a\nNIE back\nqed").says("= x.∫a by NIE back");
    refuses("goal (n := 0) ; (n := 1) ; old n\nASSOC back").says("An `old` belongs");
}

#[test]
fn sie_on_a_path_says_that_it_is_nie() {
    proves("goal x.∫a given x /= Void, x.⊗a\nSIE at x.∫a\nqed").says("SIE is the rule NIE");
}

#[test]
fn by_hand_every_condition_stays_open() {
    let start = "manual on\ngoal x.∫a given x /= Void, x.⊗a\nNIE\n";
    refuses(&format!("{start}qed")).says("? x ≢ x.a.∫a open").says("1 goal is open");
    proves(&format!("{start}focus condition_2\nACYCLIC\nqed"));
}

#[test]
fn a_condition_keeps_its_guard_only_if_it_needs_it() {
    proves("goal y = y and x.∫a = <x> + x.a.∫a given x /= Void, x.⊗a\nNIE\nqed")
        .says("✓ x /= Void given");
    proves("goal x /= Void implies x.∫a = <x> + x.a.∫a given x.⊗a\nNIE\nqed")
        .says("where x /= Void");
}

#[test]
fn void_prefers_the_walk_that_says_void() {
    let ran = proves(&format!("{CELL}goal x.∫next + y.∫next given y = Void\nuse h1\nVOID\nqed"));
    ran.says("= x.∫next + <>");
}

#[test]
fn a_written_line_may_replace_the_left_of_any_comparison() {
    proves("goal (n := n + 1) ; n > n\n= n + 1 by AX\nauto\nqed").says("⇔ n + 1 > n");
}

#[test]
fn logic_takes_claims_apart() {
    proves("goal n > 0 implies n > 0 and n = n\nintro positive\nsplit\nqed");
    proves("goal n * n >= n\ncases n > 0\nauto\nauto\nqed").says("given h1: n <= 0");
    proves("goal m > 0 given m = n + 1, n >= 0\nhave step: n + 1 > 0\nauto\nuse h1\nqed");
    proves("goal ∃ k: 1 .. 9 | k * k = 49\nwitness 7\nauto\nqed");
    refuses("goal ∃ k: 1 .. 9 | k = 10\nwitness 10").says("witness needs");
    proves("goal ∀ k: 1 .. n | k > 0\nintro\nauto\nqed");
    proves("goal n > 0 given some_k: (∃ k: 1 .. n | k > 0)\nuse some_k\nauto\nqed");
    refuses("goal n = n\nsplit").says("`split` needs a goal `P and Q`");
}

#[test]
fn a_lemma_is_used_under_a_semicolon_with_its_hypotheses_there() {
    let lemma = format!("{CELL}goal head: x.∫next given x /= Void, x.⊗next\nNIE\nqed\n");
    proves(&format!("{lemma}goal (x := y) ; x.∫next given y /= Void, y.⊗next\nuse head\nqed"));
    refuses(&format!("{lemma}goal (x := y) ; x.∫next given x /= Void, x.⊗next\nuse head"))
        .says("head needs");
}

#[test]
fn an_instance_binds_the_value_and_not_the_text() {
    let lemma = "var k, m: INTEGER\ngoal still: (m := m + 1) ; k = k\nAY\nqed\n";
    refuses(&format!("{lemma}goal (m := m + 1) ; m = m\nuse still\nqed")).never_says("proved goal");
    refuses(&format!("{lemma}goal (m := m + 1) ; m = m\nuse still (m, m)\nauto"))
        .says("This is false");
    refuses("goal ∃ k: n .. n | (n := n + 1) ; n = k\nwitness n\nauto").says("This is false");
}

#[test]
fn induction_proves_a_closed_form() {
    let goal = format!("{SUM}goal gauss: 2 * sum (n) = n * (n + 1) given n >= 0\n");
    refuses(&format!("{goal}auto")).says("unknown");
    proves(&format!("{goal}induct n\nauto\nauto\nqed"));
    refuses(&format!("{SUM}goal sum (n) = n given n >= 0\ninduct n\nauto\nauto"))
        .says("This is false");
    proves(&format!("{SUM}goal sum (1)\nunfold sum\nqed")).says("sum (1 - 1) + 1");
}

#[test]
fn a_function_that_does_not_end_is_refused() {
    let function = "function f (n: INTEGER): INTEGER = f (n) + 1 variant n end";
    refuses(function).says("its variant is not proved");
}

#[test]
fn integral_goes_to_the_nth_cell() {
    let ran = proves(&format!("{CELL}goal ∀ o: x.∫next | o /= Void\nINTEGRAL\nqed"));
    ran.says("x.next^n /= Void");
    refuses(&format!("{CELL}goal ∀ o: x.∫next | o.item > 0\nINTEGRAL\nauto")).says("This is false");
}

#[test]
fn explain_names_the_rules_and_the_hypotheses() {
    let goal = "goal x.set_a (c) ; (old x).∫a = <x> + c.∫a given x /= Void, x ≢ c.∫a, n = 1\n";
    proves(&format!("{goal}auto\nexplain\nqed")).says("by ICX").says("✓ x ≢ c.∫a given");
    proves("goal (n := n + 1) ; (n > 0) given n >= 0\nauto\nexplain\nqed")
        .says("by AX")
        .says("arithmetic, from: h1: n >= 0");
    proves("goal (t := x ; x := y) ; (x + t)\nsimplify\nexplain\nqed")
        .says("by ASSOC, AY")
        .says("y + x");
}

#[test]
fn refute_draws_the_smallest_heap_and_changes_nothing() {
    let ran = Desk::new().shell("goal x.a.a = Void given x.⊗a\nrefute\nabort").exits(0);
    ran.says("x ─▶ ① ─a─▶ ② ─a─▶ ③");
}

#[test]
fn contradictory_hypotheses_draw_a_warning() {
    proves("goal n = 5 given n > 0, n < 0\nauto\nqed").says("the hypotheses are contradictory");
}

#[test]
fn what_rests_on_admit_is_marked() {
    let ran =
        Desk::new().shell("goal bad: 1 = 2\nadmit\nqed\ngoal worse: 1 + 1 = 2 + 1\nuse bad\nqed");
    ran.exits(1).says("admitted worse").says("what is admitted in bad");
}

#[test]
fn a_users_tactic_file_is_no_more_trusted() {
    let desk = Desk::new();
    let tactic = r#"(version: 1, derived: [(name: "PAST", script: Repeat(First([Rule("AX"), Rule("ICX")])))])"#;
    desk.write("mine.ron", tactic).shell("load mine.ron\ngoal (n := 1) ; n\nPAST\nqed").exits(0);
    let cycle =
        "load mine.ron\ngoal x.set_a (c) ; (old x).∫a = <x> + c.∫a given x /= Void\nPAST\nqed";
    desk.shell(cycle).exits(1).never_says("proved goal");
    let lemma =
        r#"(version: 1, lemmas: [(name: "absurd", statement: "1 = 2", steps: ["auto", "qed"])])"#;
    desk.write("false.ron", lemma).shell("load false.ron").exits(1).says("This is false");
}

#[test]
fn the_built_in_tactics_and_lemmas_work() {
    proves("goal x.set_a (c) ; (old x).a given x /= Void\nQC'\nRETURN\nqed");
    proves("goal (t := x ; x := y) ; (x + t)\nSUBST\nqed").says("= y + x");
    proves("goal a + b\nuse add_commutes\nqed").says("= b + a");
}

#[test]
fn bad_input_gets_a_caret_and_the_nearest_name_and_changes_nothing() {
    let start = "load examples/reverse.e\nin LIST.reverse\ngoal (next := previous) ; next.∫right\n";
    for (bad, message) in [
        ("IAZ", "Did you mean"),
        ("= previus.∫right by IAX", "`previous`"),
        ("= previous.∫rigth by IAX", "`right`"),
        ("simplfy", "`simplify`"),
        ("goal next == null", "`=`"),
        ("in LIST.revers", "`reverse`"),
        ("prove LIST.revrse", "`LIST.reverse`"),
        ("= previous + 1 by IAX", "INTEGER"),
    ] {
        let ran =
            refuses(&format!("{start}{bad}\nIAX\nqed")).says("line 4").says("^").says(message);
        ran.says("proved goal_1: (next := previous) ; next.∫right = previous.∫right");
    }
}

#[test]
fn help_shows_each_correction_with_a_heap() {
    for rule in ["SIE", "NIE", "PCX", "ICX", "PCY", "ICY"] {
        Desk::new().shell(&format!("help {rule}")).exits(0).says("the rule is false").says("▶ ①");
    }
}

#[test]
fn create_gives_a_new_object_with_default_fields() {
    let ran = proves(&format!("{CELL}goal (y := y) ; (create x) ; x.item\nCREATE\nqed"));
    ran.says("= (y := y) ; 0 by CREATE").never_says("@");
    for claim in ["x /= Void", "x /= y", "x ≢ old y.∫next"] {
        proves(&format!("{CELL}goal (create x) ; ({claim})\nCREATE\nqed")).never_says("@");
    }
    refuses(&format!("{CELL}goal (create x) ; x\nCREATE")).says("CREATE matches no part");
}

#[test]
fn a_rule_sees_a_sum_whichever_way_it_is_bracketed() {
    let ran = proves("goal y.∫a + <x> + x.a.∫a given x /= Void, x.⊗a\nNIE back\nqed");
    ran.says("= y.∫a + x.∫a by SUM_ASSOC, NIE back");
}

#[test]
fn near_misses_are_shown_the_right_form() {
    for (typed, message) in [
        ("AY, AX", "a command takes one rule"),
        ("AX 1", "`at N`"),
        ("= 1 by AX AY", "a comma before the next rule"),
        ("undo 2", "once for each step"),
        ("{n > 0} n := 1 {True}", "a goal starts with `goal`"),
        ("prove {n > 0} n := 1 {True}", "starts with `goal`"),
        ("verify", "`objcalc verify"),
        ("= x.\\int a", "`p.integral (a)`"),
    ] {
        refuses(&format!("goal (n := 1) ; n\n{typed}")).says(message);
    }
    Desk::new().run(&["lern"]).exits(2).says("Did you mean `objcalc learn`?");
}

#[test]
fn help_knows_the_symbols() {
    Desk::new().shell("help symbols").exits(0).says("s ≢ t s apart t no object in common");
    Desk::new().shell("help ∫\nhelp variant").exits(0).says("p.integral (a)").says("WHILE:");
}

#[test]
fn qed_and_auto_all_say_which_goals_are_false() {
    let goal = "goal n = n and n > 0 and n < 5\nsplit\n";
    refuses(&format!("{goal}qed")).says("the goal part_2 is false").says("False too: part_3");
    refuses(&format!("{goal}auto all\nqed")).says("✗ part_2 is false").says("✗ part_3 is false");
}

#[test]
fn qc_goes_back_among_locals() {
    let ran = proves(&format!("{CELL}goal x.set_next (y) ; y given x /= Void\nQC\nQC back\nqed"));
    ran.says("= x.set_next (y) ; y by QC back");
}

#[test]
fn nie_takes_the_empty_path() {
    proves("goal ∫a given ⊗a\nNIE\nqed").says("= <Current> + a.∫a").says("NIE is the rule SIE");
}

#[test]
fn a_rule_on_triples_is_no_reason_for_a_line() {
    refuses("goal {True} n := 1 {n = 1}\n= True by ASSIGN").says("a command of its own");
}
