use std::rc::Rc;

use super::{Course, Level, Notebook, Tutor};
use crate::course::sheet::Task;
use crate::shell::{Engine, Outcome};
use crate::view::Layout;

/// Far more than any exercise takes: hints that go round in a circle reach it.
const MOST_STEPS: usize = 60;

fn tutor(number: usize) -> Tutor {
    let notebook = Notebook::read(None).0;
    Tutor::new(Rc::new(Course::built_in()), notebook, Some(number), Layout::default()).0
}

#[track_caller]
fn done(tutor: &mut Tutor, command: &str) -> String {
    let reply = tutor.run(command, None);
    assert_eq!(reply.outcome, Outcome::Done, "{}{command}\n{}", tutor.prompt(), reply.text);
    reply.text.to_string()
}

/// Asks for hints up to the command, and types it, until the exercise is solved.
fn follow_hints(tutor: &mut Tutor) -> Vec<String> {
    let mut typed = Vec::new();
    while typed.len() < MOST_STEPS {
        let mut hint = done(tutor, "hint");
        while hint.contains("`hint` again") {
            hint = done(tutor, "hint");
        }
        let Some((_, command)) = hint.split_once("Type:  ") else {
            panic!("{} after {typed:?}:\n{hint}", tutor.prompt());
        };
        typed.push(command.trim().to_owned());
        if done(tutor, command).contains("is solved") {
            return typed;
        }
    }
    panic!("{} does not end: {typed:?}", tutor.prompt());
}

#[test]
fn each_solution_solves_its_exercise_with_its_last_command() {
    for Level { number, exercise, .. } in Course::built_in().levels() {
        let mut tutor = tutor(number);
        let solves = |command: &_| done(&mut tutor, command).contains("is solved");
        let solved: Vec<bool> =
            exercise.solution.iter().map(|c| c.text.as_str()).map(solves).collect();
        assert_eq!(
            solved.iter().position(|s| *s),
            Some(solved.len() - 1),
            "{}",
            exercise.name.text
        );
    }
}

#[test]
fn hints_alone_finish_every_exercise() {
    for level in Course::built_in().levels() {
        let typed = follow_hints(&mut tutor(level.number));
        if let Task::Calculate { .. } = level.exercise.task {
            let is_shortcut = |command: &String| command.contains("auto") || command == "simplify";
            assert!(!typed.iter().any(is_shortcut), "{}: {typed:?}", level.name());
        }
    }
}

#[test]
fn hints_finish_the_loop_step_from_any_line_of_a_start_by_hand() {
    let number = Course::built_in().find("loop_step").unwrap().number;
    let start = ["DIST all", "ICX", "ICY", "IAX"];
    for taken in 0..=start.len() {
        let mut tutor = tutor(number);
        start[..taken].iter().for_each(|command| drop(done(&mut tutor, command)));
        assert_eq!(follow_hints(&mut tutor).last().unwrap(), "qed");
    }
}

#[test]
fn the_course_has_every_kind_of_exercise_and_no_name_twice() {
    let course = Course::built_in();
    assert!(course.count() >= 24);
    for level in course.levels() {
        assert_eq!(course.find(level.name()).unwrap().number, level.number);
        assert!(!level.exercise.lesson.is_empty() && !level.exercise.title.is_empty());
    }
    let having = |wanted: &str| {
        let is_wanted = |level: &Level| level.exercise.solution[0].text.starts_with(wanted);
        course.levels().filter(is_wanted).count()
    };
    assert!(having("state") >= 3 && having("WHILE") >= 3);
}

#[test]
fn a_calculation_is_not_solved_by_qed_alone() {
    for level in Course::built_in().levels() {
        let mut tutor = tutor(level.number);
        assert_eq!(tutor.run("qed", None).outcome, Outcome::Refused, "{}", level.name());
    }
}

#[test]
fn lessons_fit_a_terminal_of_80_columns() {
    let layout = Layout { ascii: false, width: 80 };
    for level in Course::built_in().levels() {
        let lesson = super::words::lesson(level, 99, &level.ground().unwrap(), layout).wrapped(80);
        lesson.rows.iter().for_each(|row| assert!(row.width() <= 80, "{row:?}"));
    }
}

#[test]
fn each_hint_of_an_exercise_fits_some_goal_on_the_way() {
    for level in Course::built_in().levels().filter(|level| !level.exercise.hints.is_empty()) {
        let (mut tutor, mut said) = (tutor(level.number), String::new());
        for command in &level.exercise.solution {
            (0..level.exercise.hints.len()).for_each(|_| said += &done(&mut tutor, "hint"));
            done(&mut tutor, &command.text);
        }
        for hint in &level.exercise.hints {
            assert!(said.contains(&hint.text), "{}: {}", level.name(), hint.text);
        }
    }
}

#[test]
fn tab_offers_the_commands_and_the_exercises() {
    let tutor = tutor(1);
    let offered = |line| tutor.completions(line).unwrap().1;
    assert_eq!(offered("les"), ["lesson"]);
    assert_eq!(offered("exercise loop_"), ["loop_step"]);
    assert!(offered("A").contains(&"AX".to_owned()) && offered("loa").is_empty());
}

#[test]
fn an_answer_without_a_step_is_told_how_to_write_one() {
    let mut tutor = tutor(1);
    assert!(tutor.run("y + 1", None).text.to_string().contains("= y + 1 by RULE"));
    assert!(!tutor.run("hnt", None).text.to_string().contains("by RULE"));
    assert!(done(&mut tutor, "= y + 1 by AX").contains("`qed` ends the proof"));
}
