//! Goals are written in the calculus and lowered as `auto` does, so that they can be read.

use super::*;
use crate::prover::auto::lower;
use crate::term::check::{Program, Scope};

const PROGRAM: &str = "
class NODE feature
    item: INTEGER
    a, b: detachable NODE
    set_a (f: detachable NODE) do a := f end
    set_b (f: detachable NODE) do b := f end
    set_item (f: INTEGER) do item := f end
end
theorem names (u, v, w, x, y, z: detachable NODE; i, j, k, n: INTEGER; p, q, r: BOOLEAN;
    e, s, t: SEQUENCE [NODE]; g, h: SEQUENCE [INTEGER]) in NODE
    ensure True
    end
function twice (n: INTEGER): INTEGER = n + n end
";

const STEPS: u64 = 5_000_000;

/// The oracle that knows nothing.
impl Oracle for () {}

struct Setting(Scope);

impl Setting {
    fn new() -> Setting {
        let program = Program::parse(PROGRAM).unwrap();
        Setting(Scope::of_routine(&program, program.routine("names").unwrap()))
    }

    fn term(&self, text: &str) -> Term {
        let term = self.0.parse_term(text).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        lower(term).unwrap().sides().unwrap().1
    }

    /// Hypotheses stand before `⊢`, with `&` between them.
    fn question(&self, text: &str) -> (Vec<Term>, Term) {
        let (hypotheses, goal) = text.split_once('⊢').unwrap_or(("True", text));
        (hypotheses.split('&').map(|text| self.term(text.trim())).collect(), self.term(goal.trim()))
    }
}

fn breaks(model: &Model, hypotheses: &[Term], goal: Term) -> bool {
    hypotheses.iter().all(|h| model.truth(*h) == Some(true)) && model.truth(goal) == Some(false)
}

/// Each line is a question. One that starts with `+` must be proved, and one with `-` must get a
/// model that really breaks it.
fn decides(lines: &str) {
    let setting = Setting::new();
    let mut wrong = Vec::new();
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (hypotheses, goal) = setting.question(&line[1..]);
        let budget = &mut Budget::new(STEPS);
        let start = std::time::Instant::now();
        let outcome = Solver::new().prove(&hypotheses, goal, &mut (), budget);
        println!("{:>8} {:>9.2?} {line}", STEPS - budget.left(), start.elapsed());
        match (&line[..1], outcome) {
            ("+", Outcome::Proved(theorem)) => {
                assert_eq!(theorem.claim(), goal);
                assert!(theorem.hypotheses().iter().all(|h| hypotheses.contains(h)));
            }
            ("-", Outcome::Satisfiable(model)) if breaks(&model, &hypotheses, goal) => {}
            (_, Outcome::Satisfiable(model)) => {
                let leaves = model.leaves().map(|(leaf, value)| format!("{leaf} = {value:?}"));
                wrong.push(format!("{line}\n    {}", leaves.collect::<Vec<_>>().join(", ")));
            }
            (_, outcome) => wrong.push(format!("{line}\n    {outcome:?}")),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

mod goals;
