//! A student's work on a sheet, and a teacher's mistakes in one.

use super::{SAMPLE, desk_with_sample, graded};
use crate::support::Desk;

const BEHIND: &str = "= i1 ; i2 ; i3 ; (<previous> + temp.∫right) by ICX
= i1 ; i2 ; (<previous> + temp.∫right) by AY, IAY
= i1 ; (<next> + temp.∫right) by AX, IAY
= <next> + previous.∫right by AY, IAX
qed";

fn sheet_of(exercises: &str) -> String {
    format!("(version: 1, title: \"T\",\nexercises: [{exercises}])")
}

#[test]
fn saved_answers_resume_with_the_bans_on_and_hold_no_solution() {
    let desk = desk_with_sample();
    let first = "exercise 2\nstate x = new; y = x\nexercise warm_up\nDIST\nsave a.ron";
    desk.pipe(&[SAMPLE], first).says("That state breaks it").says("Saved 1 proof");
    assert!(!desk.read("a.ron").contains("solution"));
    let second = desk.pipe(&["a.ron"], "simplify\nAX\nqed\nAY\nqed\nsave").exits(1);
    let second = second.says("`simplify` is not allowed").says("must reach 2 * n + m");
    second.says("You have 2 of 12");
    assert_eq!(graded(&desk, SAMPLE, &desk.read("a.ron"))["points"], 2);
    desk.run(&["replay", "a.ron"]).exits(0);
}

#[test]
fn each_exercise_keeps_its_own_rules_when_set_aside() {
    let typed = "exercise behind\nexercise counting\nresume behind\nsimplify\nresume counting\nWHILE 0 <= k and k <= n variant n - k\nauto all\nqed";
    desk_with_sample()
        .pipe(&[SAMPLE], typed)
        .says("line 4: refused: simplify")
        .says("That earns 2 points");
}

#[test]
fn an_admitted_exercise_can_be_mended_after_others_cite_it() {
    let desk = Desk::new();
    desk.copy("tests/frozen/v1/sheet", ".");
    let mended = desk.pipe(&["answers.ron"], format!("exercise behind\n{BEHIND}\nsave"));
    mended.exits(0).says("takes the place of the earlier behind").says("You have 10 of 12");
    assert_eq!(graded(&desk, "sheet.ron", &desk.read("answers.ron"))["points"], 10);
    let uncited = desk
        .pipe(&["sheet.ron"], format!("exercise behind\nadmit\nqed\nexercise behind\n{BEHIND}"));
    uncited
        .exits(0)
        .says("That earns no points yet")
        .says("That earns 2 points")
        .never_says("_again");
}

#[test]
fn the_shell_refuses_what_the_grader_would_not_count() {
    let desk = desk_with_sample();
    desk.write("more.e", "function f (n: INTEGER): INTEGER = n end");
    for (typed, reason) in [
        ("load more.e", "The program is the sheet's"),
        ("function f (n: INTEGER): INTEGER = n end", "The program is the sheet's"),
        ("goal behind: True", "`exercise behind` opens it"),
        ("exercise behnd", "Did you mean `behind`?"),
        ("state x = new", "none is open"),
    ] {
        desk.pipe(&[SAMPLE], format!("{typed}\nsave! a.ron")).exits(1).says(reason);
        assert!(!desk.read("a.ron").contains("function f"));
    }
    desk.shell("exercises").exits(1).says("No exercise sheet is loaded");
}

#[test]
fn save_never_replaces_the_sheet() {
    let desk = desk_with_sample();
    let before = desk.read(SAMPLE);
    desk.pipe(&[SAMPLE], format!("exercise 1\nsave\nsave {SAMPLE}")).exits(1).never_says("Saved");
    assert_eq!(desk.read(SAMPLE), before);
}

#[test]
fn a_new_edition_keeps_the_answers_that_still_hold() {
    let (desk, task) = (Desk::new(), |name, claim| {
        format!(r#"(name: "{name}", task: Prove(statement: "{claim}")),"#)
    });
    desk.write(
        "old.ron",
        sheet_of(&(task("a", "(x := 1) ; x = 1") + &task("b", "(x := 2) ; x = 2"))),
    );
    desk.write(
        "new.ron",
        sheet_of(&(task("a", "(x := 3) ; x = 3") + &task("b", "(x := 2) ; y = y"))),
    );
    let typed = "exercise a\nAX\nqed\nexercise b\nAX\nqed\nload new.ron";
    desk.pipe(&["old.ron"], typed).says("for b no longer holds").says("a proved 1 point 2 b to do");
}

#[test]
fn a_mistake_in_a_sheet_is_shown_at_its_line() {
    let desk = Desk::new();
    let prove = r#"task: Prove(statement: "x = x + 0")"#;
    for (exercises, message) in [
        (String::new(), "has no exercise"),
        (format!(r#"(name: "a", {prove}, banned: ["simplfy"])"#), "Did you mean `simplify`?"),
        (format!(r#"(name: "a", {prove}), (name: "a", {prove})"#), "line 2: An earlier exercise"),
        (format!(r#"(name: "a b", {prove})"#), "line 2: This cannot be the name"),
        (format!(r#"(name: "a", {prove}, pionts: 2)"#), "pionts"),
        (r#"(name: "a", task: Prove(statement: "x + 1"))"#.into(), "its task is `Calculate`"),
        (r#"(name: "a", task: Calculate(term: "x + 1", result: "True"))"#.into(), "BOOLEAN"),
        (r#"(name: "a", task: Break("absent"))"#.into(), "absent"),
    ] {
        desk.write("sheet.ron", sheet_of(&exercises));
        desk.run(&["grade", "sheet.ron"]).exits(2).says(message);
        desk.run(&["sheet.ron"]).exits(2).says(message);
    }
    desk.write("sheet.ron", "(version: 2, exercises: [], new: 1)");
    desk.run(&["grade", "sheet.ron"]).exits(2).says("format version 2");
}

#[test]
fn an_exercise_that_is_too_easy_or_impossible_is_faulty() {
    let desk = Desk::new();
    for (rest, message) in [
        (r#"Calculate(term: "x + 1")"#, "`qed` alone earns"),
        (r#"Prove(statement: "x > 0")"#, "it is false"),
        (r#"Calculate(term: "(x := 1) ; x", result: "2")"#, "it is false"),
        (r#"Prove(statement: "x > 0", hypotheses: ["y < y"])"#, "contradictory"),
        (
            r#"Prove(statement: "x + 0 = x"), banned: ["auto"], solution: ["auto", "qed"]"#,
            "not allowed",
        ),
        (r#"Prove(statement: "x + 0 = x"), solution: ["auto"]"#, "`qed`"),
    ] {
        desk.write("sheet.ron", sheet_of(&format!(r#"(name: "a", task: {rest})"#)));
        desk.run(&["grade", "sheet.ron", "--student-copy", "out.ron"])
            .exits(1)
            .says("faulty a")
            .says(message);
        assert!(!desk.path("out.ron").exists());
    }
}

#[test]
fn the_student_copy_has_no_solutions_and_replaces_only_its_like() {
    let desk = Desk::new();
    let sheet =
        sheet_of(r#"(name: "a", task: Prove(statement: "x + 0 = x"), solution: ["auto", "qed"])"#);
    desk.write("sheet.ron", &sheet).write("other.ron", &sheet);
    let copy = |to| desk.run(&["grade", "sheet.ron", "--student-copy", to]);
    for _ in 0..2 {
        copy("out.ron").exits(0);
    }
    desk.run(&["grade", "out.ron"]).exits(0).says("unsolved a");
    for kept in ["sheet.ron", "other.ron"] {
        copy(kept).exits(2);
        assert_eq!(desk.read(kept), sheet);
    }
}
