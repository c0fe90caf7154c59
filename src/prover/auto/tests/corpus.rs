//! The goals in `tests/goals/`, one a line. Those that start with `+` must be proved, those with
//! `-` refuted, and those with `?` must not be proved.

use std::path::Path;

use super::super::{prove, try_prove};
use super::{Answer, BUDGET, Knowledge, check, question, scope_of, verdict};
use crate::prover::Budget;

const STEPS: u64 = 1_500_000;

/// Writes out `[i]` as thirty instructions, with its number for each `#`.
fn repeated(text: &str) -> String {
    let Some((front, (step, back))) =
        text.split_once('[').and_then(|(front, rest)| Some((front, rest.split_once(']')?)))
    else {
        return text.to_string();
    };
    let steps = Vec::from_iter((1..=30).map(|number| step.replace('#', &number.to_string())));
    format!("{front}{}{back}", steps.join(" ; "))
}

fn decides(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/goals");
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    let (scope, mut knowledge) = (scope_of(&read("scope.e")), Knowledge::default());
    for function in scope.program().functions() {
        knowledge.define(function, &mut Budget::new(BUDGET)).unwrap();
    }
    let (lines, mut wrong) = (read(name), Vec::new());
    for line in lines.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (sign, text) = line.split_at(1);
        let ((given, goal), budget) = (question(&scope, &repeated(text)), &mut Budget::new(STEPS));
        let start = std::time::Instant::now();
        let answer = match sign {
            "+" => try_prove(&given, goal, &knowledge, budget)
                .map_or_else(Answer::Unknown, Answer::Proved),
            _ => prove(&given, goal, &knowledge, budget),
        };
        println!("{:>8} {:>9.2?} {line}", STEPS - budget.left(), start.elapsed());
        check(&given, goal, &answer);
        match (sign, verdict(&answer)) {
            ("+", "proved") | ("-", "refuted") | ("?", "refuted" | "unknown") => {}
            _ => wrong.push(format!("{line}\n    {:.60}", format!("{answer:?}"))),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn lists() {
    decides("lists.txt");
}

#[test]
fn sequences() {
    decides("sequences.txt");
}

#[test]
fn lengths() {
    decides("lengths.txt");
}

#[test]
fn quantifiers() {
    decides("quantifiers.txt");
}

#[test]
fn reach() {
    decides("reach.txt");
}

#[test]
fn conditionals() {
    decides("conditionals.txt");
}

#[test]
fn integers() {
    decides("integers.txt");
}

#[test]
#[ignore = "runs the file that OBJCALC_GOALS names"]
fn any_file() {
    std::env::var("OBJCALC_GOALS").iter().for_each(|name| decides(name));
}
