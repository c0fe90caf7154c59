//! `objcalc run`.

use crate::support::{Desk, Ran};

const TREES: &str = "class TREE feature
    left, right: TREE
    set_right (t: TREE) do right := t end
    rotate: TREE
        require left /= Void
        do Result := left ; left := Result.right ; Result.set_right (Current) end
    spin do from until False loop end end
    climb (n: INTEGER) do climb (n + 1) end
    impossible require left /= left do end
end
theorem halve (n: INTEGER) do n := n // 2 ensure True end";

fn run(arguments: &[&str]) -> Ran {
    let desk = Desk::new();
    desk.copy("examples", ".").write("trees.e", TREES);
    desk.run(&[&["run"], arguments].concat())
}

#[test]
fn the_heap_is_drawn_after_each_instruction_that_changes_it() {
    run(&["reverse.e", "LIST.reverse", "first = [_, _]"])
        .exits(0)
        .says("first ────▶ ① ─right─▶ ② ─right─▶ Void")
        .says("previous.set_right (temp) previous ─▶ ② ─right─▶ ① ─right─▶ Void")
        .says("✓ variant next.↓right -- from 1 to 0")
        .says("every contract has held");
}

#[test]
fn the_chosen_start_state_is_told_and_gives_the_same_run() {
    for (file, name, code) in [
        ("reverse.e", "reverse", 0),
        ("doubly_linked.e", "insert_after", 0),
        ("list_mistakes.e", "reverse_loses_the_rest", 1),
    ] {
        let chosen = run(&[file, name]).exits(code).out;
        let (told, rest) = chosen.split_once('\n').unwrap();
        assert_eq!(run(&[file, name, told.split('\'').nth(1).unwrap()]).exits(code).out, rest);
    }
}

#[test]
fn a_broken_contract_ends_the_run() {
    let ring = "first = [_, _]; first.right.right = first";
    run(&["list_mistakes.e", "reverse_of_any_structure", ring]).exits(1).says("the invariant");
    run(&["reverse.e", "reverse", ring]).exits(1).says("promises nothing for this start state");
}

#[test]
fn a_run_that_never_ends_is_stopped() {
    run(&["trees.e", "spin"]).exits(1).says("the loop never ends");
    run(&["trees.e", "climb", "n = 0"]).exits(1).says("was stopped");
}

#[test]
fn current_is_drawn_as_an_object_where_the_code_treats_it_as_one() {
    run(&["trees.e", "rotate", "left = [_, _] along right"])
        .exits(0)
        .says("Current ─▶ ① ─left─▶ ② ─right─▶ ③")
        .says("Result ──▶ ② ─right─▶ ① ─left─▶ ③");
}

#[test]
fn calls_are_entered_on_request() {
    let arguments = ["lists.e", "length_from", "c = [_, _]", "--calls"];
    run(&arguments[..3]).exits(0).never_says("in LIST.length_from");
    let ran = run(&arguments).exits(0).never_says("no name leads here");
    assert_eq!(ran.out.matches("in LIST.length_from:").count(), 2);
}

#[test]
fn a_long_run_shows_its_start_and_its_end() {
    let ran = run(&["--ascii", "reverse.e", "reverse", "first = [_, _, _]", "--steps", "3"]);
    let ran = ran.exits(0).says("more steps").says("first ----> (3) -right-> (2) -right-> (1)");
    assert!(ran.out.is_ascii());
}

#[test]
fn a_start_state_may_come_unquoted() {
    run(&["trees.e", "halve", "n", "=", "-7"]).exits(0).says("-- n = -3");
}

#[test]
fn a_start_state_that_cannot_be_had_is_bad_input() {
    run(&["reverse.e", "reverse", "frist = [1]"]).exits(2).says("use `first`").says("^^^^^");
    run(&["trees.e", "impossible"]).exits(2).says("No start state was found");
}
