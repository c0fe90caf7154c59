//! `aliases`, `alias` and `effects` in the shell, and `objcalc aliases`.

use crate::support::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.copy("examples", ".");
    desk
}

/// The first words of the answers to `alias`.
fn answers(output: &str) -> Vec<&str> {
    let words = output.lines().filter_map(|line| Some(line.trim().split_once(':')?.0));
    words.filter(|word| ["may", "never"].contains(word)).collect()
}

#[test]
fn the_shell_answers_with_no_program_loaded() {
    let reversal = "from previous := Void ; next := first until next = Void loop temp := previous ; \
                    previous := next ; next := next.right ; previous.set_right (temp) end";
    for (instruction, may, never) in [
        ("if k then x := y else y := z end", "y, z", "x, z"),
        ("b := a ; c := b ; b := Void", "a, c", "b, c"),
        ("y := x ; from until k loop y := y.a end", "y.b, x.a.a.b", "y, z"),
        ("y := x ; x := x.a", "x, y.a", "x, y"),
        ("z := x.a ; y := x", "y.a, z", "y, z"),
        ("u.set_a (v.a)", "u.a, v.a", "u, v"),
        (reversal, "previous.right, temp", "previous.∫right, next.∫right"),
    ] {
        let input = format!("aliases {instruction}\nalias {may}\nalias {never}\n");
        let ran = Desk::new().shell(&input).exits(0).never_says("may be cyclic");
        assert_eq!(answers(&ran.out), ["may", "never"], "{}", ran.out);
    }
}

#[test]
fn the_relation_lists_pairs_void_and_cycles() {
    Desk::new()
        .shell("aliases y := x ; from until k loop y := y.a end ; z := Void ; u.set_a (u)")
        .exits(0)
        .says("[y, x.a*]")
        .says("Void: z")
        .says("may be cyclic: u.∫a");
}

#[test]
fn alias_asks_about_the_last_aliases_of_this_scope() {
    let input = "in LIST.reverse\naliases next := first\nalias next, first\n\
                 in LINKABLE\nalias right, Current\n";
    let ran = desk().pipe(&["reverse.e"], input).exits(0).says("No `aliases` came before");
    assert_eq!(answers(&ran.out), ["may", "never"]);
}

#[test]
fn the_shell_shows_a_routine_too() {
    let input = "aliases LIST.reverse\nalias first, previous\n";
    let ran = desk().pipe(&["reverse.e"], input).exits(0).says("before each test of the loop");
    assert_eq!(answers(&ran.out), ["may"]);
}

#[test]
fn bad_questions_are_refused() {
    let refused = |input: &str| desk().pipe(&["reverse.e"], input).exits(1);
    refused("aliases").says("Give an instruction");
    refused("aliases frist := Void").says("first");
    refused("alias first.item, first").says("only objects can be aliased");
    refused("alias (first := Void) ; first, first").says("takes no `;`");
    refused("effects revers").says("Did you mean `reverse`?");
}

#[test]
fn effects_tell_setters_changes_and_prodigal_calls() {
    let program = "class NODE feature a, b: NODE
        set_a (f: NODE) do a := f end
        set_late (f: NODE) do create b ; a := f ensure a = f end
        pass_on (f: NODE) do b.set_a (f) end
    end";
    let effects = |name: &str| Desk::new().shell(&format!("{program}\neffects {name}")).exits(0);
    effects("set_a").says("for a (to f); a simple setter").says("on a if a ≢ Current");
    effects("NODE.set_late").says("by its postcondition").says("directly affects b and a");
    effects("pass_on").says("setter no").says("indirectly affects a").says("not on a");
}

#[test]
fn a_routine_is_printed_with_its_facts() {
    let ran = desk().run(&["aliases", "reverse.e", "reverse"]).exits(0);
    let ran = ran.says("indirectly affects LINKABLE.right");
    let head = ran.out.split("before each test").nth(1).unwrap().split("until").next().unwrap();
    for part in ["[previous.right, temp]", "previous.∫right ≢ next.∫right", "next.⊗right"] {
        assert!(head.contains(part), "{part} is missing from {head}");
    }
    assert!(desk().run(&["aliases", "--ascii", "lists.e", "append"]).exits(0).out.is_ascii());
}

#[test]
fn a_quantifier_s_variable_is_no_part_of_the_state() {
    desk().run(&["aliases", "sorted_insertion.e", "insert"]).exits(0).never_says("c.right*");
}

#[test]
fn a_wrong_file_or_name_is_bad_input() {
    let desk = desk();
    desk.run(&["aliases", "missing.e", "reverse"]).exits(2).says("missing.e");
    desk.run(&["aliases", "reverse.e", "sort"])
        .exits(2)
        .says("LINKABLE.set_right and LIST.reverse");
    desk.write("two.e", "class A feature r do end end class B feature r do end end");
    desk.run(&["aliases", "two.e", "r"]).exits(2).says("A.r or B.r");
    desk.write("bad.e", "class A feature r do x := 1 end end");
    desk.run(&["aliases", "bad.e", "r"]).exits(2).says("bad.e, line 1");
}
