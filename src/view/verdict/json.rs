//! Verdicts for other programs to read.

use serde_json::{Value, json};

use super::{Report, own_site};
use crate::eval::write_start;
use crate::prover::auto::Undefinable;
use crate::prover::routines::{Open, Standing, Verdict, Why};
use crate::term::{Function, Routine, Term};
use crate::view::heap::broken_run;

impl Report<'_> {
    pub fn json(&self, routine: Routine, verdict: &Verdict) -> Value {
        let mut object = json!({
            "name": routine.to_string(),
            "verdict": verdict.word(),
            "file": self.file,
            "line": self.line(routine, Some(routine.body().span)),
        });
        if let Some(facts) = verdict.facts() {
            let of_loop = |(line, facts): (Option<usize>, &[Term])| {
                let facts = Vec::from_iter(facts.iter().map(|fact| self.voice.term(*fact)));
                json!({ "line": line, "facts": facts })
            };
            object["inferred"] = self.facts_by_line(routine, facts).map(of_loop).collect();
        }
        match verdict {
            Verdict::Proved(_) => {}
            Verdict::Partial(_, assumptions) => {
                object["assumptions"] =
                    assumptions.iter().map(|one| self.assumption(routine, *one)).collect();
            }
            Verdict::Refuted(run) => {
                object["counterexample"] = json!({
                    "start": write_start(&run.start),
                    "line": self.line(routine, own_site(run).span()),
                    "explanation": broken_run(run, self.program, self.voice.drawing(0)),
                });
            }
            Verdict::Unknown(open) => {
                object["open"] = open.iter().map(|open| self.open_json(routine, open)).collect();
            }
        }
        object
    }

    pub fn function_json(&self, function: Function, why: &Undefinable) -> Value {
        let source = self.program.source_of_function(function);
        json!({
            "name": function.name().as_str(),
            "verdict": Standing::of_function(why).word(),
            "file": self.file,
            "line": self.line_in(source, Some(function.body().span)),
            "explanation": self.refusal(function, why).to_string(),
        })
    }

    fn open_json(&self, routine: Routine, open: &Open) -> Value {
        let reason = match open.why {
            Why::WeakInvariant(_) => "weak_invariant",
            Why::WeakContract { .. } => "weak_contract",
            Why::UnprovedCallee(_) => "unproved_callee",
            Why::UnprovedFunction(_) => "unproved_function",
            Why::Spent => "spent_budget",
            Why::Undecided => "undecided",
        };
        json!({
            "goal": open.goal.as_ref().map(|goal| goal.name.as_str()),
            "claim": open.goal.as_ref().map(|goal| self.voice.term(goal.claim)),
            "line": self.line(routine, open.span),
            "reason": reason,
            "explanation": self.explanation(routine, open).to_string(),
        })
    }
}
