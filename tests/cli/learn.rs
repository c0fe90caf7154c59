//! `objcalc learn`, and what it keeps between runs.

use crate::support::{Desk, Ran, repository};

const PROGRESS: &str = "state/course.ron";

fn learn(desk: &Desk, exercise: &str, input: &str) -> Ran {
    desk.pipe(&["learn", exercise], input)
}

fn resume(desk: &Desk, input: &str) -> Ran {
    desk.pipe(&["learn"], input)
}

fn list(desk: &Desk) -> Ran {
    desk.run(&["learn", "--list"])
}

#[test]
fn progress_is_listed_and_resumes_at_the_next_exercise() {
    let desk = Desk::new();
    list(&desk).exits(0).says("Solved: 0 of").never_says("✓");
    resume(&desk, "AX\nqed\n").exits(0).says("Exercise 1 of").says("Exercise 1 is solved");
    list(&desk).exits(0).says("✓ 1 assigned").says("Solved: 1 of");
    resume(&desk, "").exits(0).says("Welcome back").says("Exercise 2 of");
}

#[test]
fn an_unfinished_proof_resumes_and_can_be_undone() {
    let desk = Desk::new();
    learn(&desk, "untouched", "AY\n").exits(0);
    resume(&desk, "undo\nAY\nAX\nqed\n").exits(0).says("your steps so far").says("2 is solved");
}

#[test]
fn a_lemma_on_the_side_is_kept_and_earns_nothing_itself() {
    let desk = Desk::new();
    learn(&desk, "1", "goal mine: (x := y + 1) ; x\nAX\nqed\n").exits(0).never_says("is solved");
    resume(&desk, "use mine\nqed\n").exits(0).says("1 is solved");
}

#[test]
fn next_waits_for_a_solution_and_skip_does_not() {
    let desk = Desk::new();
    learn(&desk, "untouched", "AY\nnext\n").exits(1).says("not solved yet");
    resume(&desk, "skip\n").exits(0).says("Exercise 3 of");
    list(&desk).says("The other variables (begun)").says("Solved: 0 of");
}

#[test]
fn shortcuts_earn_nothing() {
    let desk = Desk::new();
    learn(&desk, "counter", "admit\nqed\n").exits(1).says("uses `admit`");
    resume(&desk, "restart\nauto\n").exits(1).says("not allowed");
    resume(&desk, "abort\ngoal counter: 1 = 1\n").exits(1);
    resume(&desk, "goal other: 1 = 1\nqed\nsolution\n").exits(0).says("DIST all");
    learn(&desk, "count_up", "WHILE i <= n\nauto all\nqed\n").exits(1).says("variant");
    learn(&desk, "untouched", "AY\nqed\n").exits(1).says("must reach 7");
    list(&desk).says("Solved: 0 of");
}

#[test]
fn a_start_state_is_run_and_drawn() {
    let desk = Desk::new();
    learn(&desk, "ring", "state x = [1, 2]\n").exits(1).says("nothing goes wrong").says("─right─▶");
    resume(&desk, "state x = Void\n").exits(1).says("does not meet `require`");
    resume(&desk, "state z = new\n").exits(1).says("`z` is no argument");
    resume(&desk, "x = new; x.right = x\n").exits(0).says("breaks it").says("is solved");
}

#[test]
fn trying_again_loses_no_credit() {
    let desk = Desk::new();
    learn(&desk, "1", "AX\nqed\nrestart\n").exits(0);
    list(&desk).says("✓ 1 assigned");
}

#[test]
fn a_damaged_file_is_kept_aside() {
    let desk = Desk::new();
    for (number, damage) in [(1, "(version: 1, exer"), (2, "(version: 1, colour: 3)")] {
        desk.write(PROGRESS, damage);
        list(&desk).exits(2).says("is damaged");
        resume(&desk, "AX\nqed\n").exits(0).says("is kept as").says("1 is solved");
        assert_eq!(desk.read(&format!("state/course.damaged-{number}.ron")), damage);
        list(&desk).says("Solved: 1 of");
    }
}

#[test]
fn a_newer_file_is_left_alone() {
    let (desk, newer) = (Desk::new(), "(version: 2, badges: [])");
    desk.write(PROGRESS, newer);
    resume(&desk, "AX\nqed\n").exits(2).says("version 2");
    assert_eq!(desk.read(PROGRESS), newer);
}

#[test]
fn the_course_runs_where_nothing_can_be_saved() {
    let desk = Desk::new();
    desk.write("state", "a file, where the folder should be");
    resume(&desk, "AX\nqed\nnext\n").exits(0).says("is not saved").says("Exercise 2 of");
}

#[test]
fn a_file_of_version_1_resumes() {
    let desk = Desk::new();
    desk.write(PROGRESS, std::fs::read(repository("tests/frozen/v1/progress/course.ron")).unwrap());
    resume(&desk, "use helper\nqed\n").exits(0).says("Exercise 2 is solved: 3 of");
}

#[test]
fn the_file_that_the_manual_shows_resumes() {
    let manual = std::fs::read_to_string(repository("docs/course.md")).unwrap();
    let shown = manual.split("```text").nth(1).and_then(|rest| rest.split("```").next());
    let desk = Desk::new();
    desk.write(PROGRESS, shown.unwrap());
    resume(&desk, "AX\nqed\n").exits(0).says("Exercise 2 is solved: 2 of");
}

#[test]
fn steps_that_no_longer_hold_are_dropped_and_unknown_exercises_kept() {
    let desk = Desk::new();
    let work = r#"(name: "untouched", steps: ["AY", "ICX"]), (name: "retired", solved: true)"#;
    desk.write(PROGRESS, format!("(version: 1, current: \"untouched\", exercises: [{work}])"));
    resume(&desk, "AX\nqed\n").exits(0).says("no longer hold").says("2 is solved: 1 of");
    assert!(desk.read(PROGRESS).contains("retired"));
}

#[test]
fn an_unknown_exercise_is_a_wrong_call() {
    let desk = Desk::new();
    learn(&desk, "conter", "").exits(2).says("Did you mean `counter`?");
    learn(&desk, "0", "").exits(2).says("from 1 to");
}

#[test]
fn every_lesson_can_be_shown_in_ascii() {
    let ran = Desk::new().pipe(&["learn", "--ascii"], "skip\n".repeat(40)).exits(0);
    assert!(ran.out.is_ascii() && !ran.out.contains("??"), "{}", ran.out);
    ran.says("The whole reversal");
}

#[test]
fn hints_come_in_three_grades() {
    let grades = |count: usize| {
        let input = format!("goal (x := y + 1) ; x\n{}", "hint\n".repeat(count));
        Desk::new().shell(&input)
    };
    grades(1).says("Look at").never_says("AX");
    grades(2).says("Use AX").never_says("Type:");
    grades(3).says("Type: AX");
}
