//! Goals with known verdicts, and random ones held against the evaluator.

mod cases;
mod corpus;
mod functions;
mod goals;
mod lowering;
mod opaque;
mod random;

use super::{Answer, Knowledge, granted, prove};
use crate::eval::{self, Fuel};
use crate::prover::Budget;
use crate::term::check::{Program, Scope};
use crate::term::{Class, Term};

const BUDGET: u64 = 10_000_000;

const NODES: &str = "
class NODE feature
    item: INTEGER
    a, b: detachable NODE
    set_a (f: detachable NODE) do a := f ensure a = f end
    set_b (f: detachable NODE) do b := f end
    set_item (v: INTEGER) do item := v end
    splice (f: detachable NODE) do f.set_a (a) ; a := f end
    next: detachable NODE do Result := a end
    bump (k: INTEGER): INTEGER do Result := item ; item := item + k end
    grow do create a end
    clear (k: INTEGER) do from until item <= 0 loop item := item - 1 end ; b := Void end
    down (k: INTEGER) variant k do if k > 0 then item := item + 1 ; down (k - 1) end end
end
theorem scope (x, y, z: detachable NODE; m, n: INTEGER) in NODE ensure True end
";

fn scope_of(source: &str) -> Scope {
    let program = Program::parse(source).unwrap();
    Scope::of_routine(&program, program.routine("scope").unwrap())
}

fn term(scope: &Scope, text: &str) -> Term {
    scope.parse_term(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

fn checked(hypotheses: &[Term], goal: Term, knowledge: &Knowledge) -> Answer {
    let answer = prove(hypotheses, goal, knowledge, &mut Budget::new(BUDGET));
    check(hypotheses, goal, &answer);
    answer
}

/// Checks that `answer` is an answer to this very question.
fn check(hypotheses: &[Term], goal: Term, answer: &Answer) {
    match answer {
        Answer::Proved(theorem) => {
            let class = Term::all_of(hypotheses.iter().copied()).and(goal).current_class();
            let silent = granted(class.unwrap_or_else(Class::any));
            assert_eq!(theorem.claim(), goal);
            assert!(
                theorem.hypotheses().iter().all(|h| hypotheses.contains(h) || silent.contains(h))
            );
        }
        Answer::Refuted(counterexample) => {
            let holds = |term| eval::holds(term, &counterexample.world, &mut Fuel::new(BUDGET));
            assert!(hypotheses.iter().all(|hypothesis| holds(*hypothesis) == Ok(true)), "{goal}");
            assert_eq!(holds(goal), Ok(false), "{goal}");
        }
        Answer::Unknown(_) | Answer::Interrupted => {}
    }
}

/// For a question written as `hypothesis & hypothesis ⊢ goal`.
fn question(scope: &Scope, text: &str) -> (Vec<Term>, Term) {
    let (given, goal) = text.split_once('⊢').unwrap_or(("", text));
    let given = given.split('&').filter(|text| !text.trim().is_empty());
    (given.map(|text| term(scope, text)).collect(), term(scope, goal))
}

fn ask(scope: &Scope, text: &str, knowledge: &Knowledge) -> Answer {
    let (given, goal) = question(scope, text);
    checked(&given, goal, knowledge)
}

fn verdict(answer: &Answer) -> &'static str {
    match answer {
        Answer::Proved(_) => "proved",
        Answer::Refuted(_) => "refuted",
        Answer::Unknown(_) | Answer::Interrupted => "unknown",
    }
}

fn assert_all(scope: &Scope, knowledge: &Knowledge, expected: &str, questions: &[&str]) {
    let verdicts = questions.iter().map(|text| (*text, verdict(&ask(scope, text, knowledge))));
    let wrong: Vec<_> = verdicts.filter(|(_, found)| *found != expected).collect();
    assert!(wrong.is_empty(), "not {expected}: {wrong:#?}");
}
