//! A verdict and its reasons, as text and as JSON.

mod tally;

pub use tally::Tally;

use serde_json::{Value, json};

use super::heap::{Focus, Style, broken_run, drawing};
use super::language::{Diagnostic, Message};
use super::{Layout, Row, Source, Text, Voice};
use crate::eval::{Site, Spot, World, write_start};
use crate::kernel::{Assumption, effects};
use crate::prover::auto::Undefinable;
use crate::prover::refute::BrokenRun;
use crate::prover::routines::{
    Duty, Facts, Hint, Obligation, Open, Standing, Verdict, Why, loops_of,
};
use crate::syntax::Span;
use crate::term::check::Program;
use crate::term::print::Printer;
use crate::term::{Function, Routine, Term, Var};

/// A longer term would bury the sentence that it stands in.
const MAX_TERM_BYTES: usize = 400;

/// Speaks of the verdicts of one program.
pub struct Report<'a> {
    program: &'a Program,
    /// The name under which places are shown; without it they are shown as lines.
    file: Option<&'a str>,
    voice: Voice,
}

impl<'a> Report<'a> {
    pub fn new(program: &'a Program, file: Option<&'a str>, layout: Layout) -> Report<'a> {
        let printer = Printer::default().ascii(layout.ascii);
        Report { program, file, voice: Voice { printer, layout } }
    }

    /// The verdict and the name, and under them the reasons.
    pub fn text(&self, routine: Routine, verdict: &Verdict) -> Text {
        let mut text = heading(verdict.standing(), routine.to_string());
        text.verbatim(0, &self.details(routine, verdict));
        text
    }

    /// Why a function cannot be used.
    pub fn function(&self, function: Function, why: &Undefinable) -> Text {
        let mut text = heading(Standing::of_function(why), function.name().to_string());
        text.verbatim(2, &self.refusal(function, why));
        text
    }

    pub fn function_json(&self, function: Function, why: &Undefinable) -> Value {
        let source = self.program.source_of_function(function).map_or("", |(_, text)| text);
        json!({
            "name": function.name().as_str(),
            "verdict": Standing::of_function(why).word(),
            "file": self.file,
            "line": Diagnostic::new(source, function.body().span, Message::new("")).line(),
            "explanation": self.refusal(function, why),
        })
    }

    fn refusal(&self, function: Function, why: &Undefinable) -> String {
        let text = self.program.source_of_function(function).map_or("", |(_, text)| text);
        let source = Source { text, file: self.file, line: Some(1) };
        let refusal = super::problem::undefinable(function, why, source, &self.voice);
        refusal.wrapped(self.style().width).to_string()
    }

    fn style(&self) -> Style<'_> {
        self.voice.drawing(2)
    }

    /// The lines that belong under `NAME: verdict`, already indented.
    fn details(&self, routine: Routine, verdict: &Verdict) -> String {
        let parts = match verdict {
            Verdict::Proved(facts) => self.inferred(routine, facts),
            Verdict::Partial(facts, assumptions) => {
                let assumed = assumptions.iter().map(|a| self.assumption(routine, *a));
                assumed.chain(self.inferred(routine, facts)).collect()
            }
            Verdict::Refuted(run) => self.refutation(run),
            Verdict::Unknown(open) => open.iter().flat_map(|o| self.open(routine, o)).collect(),
        };
        let lines = parts.iter().flat_map(|part| part.lines());
        lines.map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect()
    }

    pub fn json(&self, routine: Routine, verdict: &Verdict) -> Value {
        let mut object = json!({
            "name": routine.to_string(),
            "verdict": verdict.word(),
            "line": self.line(routine, Some(routine.body().span)),
        });
        if let Some(file) = self.file {
            object["file"] = json!(file);
        }
        if let Some(facts) = verdict.facts() {
            let of_loop = |(line, facts): (Option<usize>, &[Term])| json!({"line": line, "facts": Vec::from_iter(facts.iter().map(|f| self.term(*f)))});
            object["inferred"] = self.facts_by_line(routine, facts).map(of_loop).collect();
        }
        match verdict {
            Verdict::Proved(_) => {}
            Verdict::Partial(_, assumptions) => {
                object["assumes"] =
                    assumptions.iter().map(|a| self.assumption(routine, *a)).collect();
            }
            Verdict::Refuted(run) => {
                object["counterexample"] = json!({
                    "start": write_start(&run.start),
                    "line": self.line(routine, own_site(run).span()),
                    "explanation": broken_run(run, self.program, self.style()),
                });
            }
            Verdict::Unknown(open) => {
                object["open"] = open.iter().map(|open| self.open_json(routine, open)).collect();
            }
        }
        object
    }

    fn open_json(&self, routine: Routine, open: &Open) -> Value {
        let reason = match open.why {
            Why::WeakInvariant { .. } => "weak_invariant",
            Why::WeakContract(_) => "weak_contract",
            Why::UnprovedCallee(_) => "unproved_callee",
            Why::UnprovedFunction(_) => "unproved_function",
            Why::Spent => "spent_budget",
            Why::Undecided => "undecided",
        };
        json!({
            "goal": open.goal.as_ref().map(|goal| goal.name.as_str()),
            "claim": open.goal.as_ref().map(|goal| self.term(goal.claim)),
            "line": self.place(routine, open).map(|place| place.line()),
            "reason": reason,
            "explanation": self.explanation(routine, open).join("\n"),
        })
    }

    fn inferred(&self, routine: Routine, facts: &Facts) -> Vec<String> {
        let of_loop = |(line, facts): (Option<usize>, &[Term])| {
            let heading = format!("inferred for {}:", the_loop(line));
            [heading].into_iter().chain(Vec::from_iter(facts.iter().map(|f| self.shown(*f))))
        };
        self.facts_by_line(routine, facts).flat_map(of_loop).collect()
    }

    fn facts_by_line<'f>(
        &self,
        routine: Routine,
        facts: &'f Facts,
    ) -> impl Iterator<Item = (Option<usize>, &'f [Term])> {
        let loops = loops_of(routine.body().instr).into_iter().zip(&facts.loops);
        let used = loops.filter(|(_, facts)| !facts.is_empty());
        used.map(move |(at, facts)| (self.statement_line(routine, at.statement), facts.as_slice()))
    }

    fn assumption(&self, routine: Routine, assumption: Assumption) -> String {
        match assumption {
            Assumption::Admitted(name) => format!("rests on what was admitted in {name}"),
            Assumption::RecursionEnds(recursive) => {
                format!("assumes that the recursion of {recursive} ends: it has no variant")
            }
            Assumption::LoopEnds(instr) => {
                let callees = effects::callees(routine);
                let mut owners = [routine].into_iter().chain(callees.iter().copied());
                let place = owners.find_map(|owner| {
                    let at =
                        loops_of(owner.body().instr).into_iter().find(|at| at.instr == instr)?;
                    let the_loop = the_loop(self.statement_line(owner, at.statement));
                    Some(if owner == routine { the_loop } else { format!("{the_loop} in {owner}") })
                });
                format!(
                    "assumes that {} ends: it has no variant",
                    place.as_deref().unwrap_or("a loop")
                )
            }
        }
    }

    fn refutation(&self, run: &BrokenRun) -> Vec<String> {
        let place = self.diagnostic(run.routine, own_site(run).span(), "a run fails here".into());
        let story = broken_run(run, self.program, self.style());
        place.iter().map(Diagnostic::to_string).chain([story]).collect()
    }

    fn open(&self, routine: Routine, open: &Open) -> Vec<String> {
        let place = self.place(routine, open).map_or_else(|| headline(open), |p| p.to_string());
        [place].into_iter().chain(self.explanation(routine, open)).collect()
    }

    fn place(&self, routine: Routine, open: &Open) -> Option<Diagnostic<'_>> {
        match open.why {
            Why::UnprovedFunction(function) if open.goal.is_none() => {
                let (_, text) = self.program.source_of_function(function)?;
                Some(self.styled(Diagnostic::new(text, open.span?, Message::new(headline(open)))))
            }
            _ => self.diagnostic(routine, open.span, headline(open)),
        }
    }

    fn explanation(&self, routine: Routine, open: &Open) -> Vec<String> {
        let by_hand = open.goal.as_ref().map_or(String::new(), |goal| {
            format!(" In the shell, `prove {routine}` opens this goal as {}.", goal.name)
        });
        let sentence = match &open.why {
            Why::WeakInvariant { of, state, entry_values, hints } => {
                let claim = open.goal.as_ref().map_or(Term::bool(true), |goal| goal.claim);
                return self.weak_invariant(routine, *of, claim, state, entry_values, hints);
            }
            Why::WeakContract(callee) => format!(
                "The contract of {callee} says too little: a caller knows only its `ensure`, its \
                 `modify`, and which attributes it never assigns."
            ),
            Why::UnprovedCallee(_) => "A contract can be relied on only once it is proved.".into(),
            Why::UnprovedFunction(function) => format!(
                "{} can be used only once its variant is shown to be at least 0 and to get smaller \
                 with each recursive call.",
                function.name()
            ),
            Why::Spent => format!("The prover ran out of steps. A `check` may help it.{by_hand}"),
            Why::Undecided => format!("The prover found no proof and no counterexample.{by_hand}"),
        };
        self.wrapped(&sentence)
    }

    fn weak_invariant(
        &self,
        routine: Routine,
        of: usize,
        claim: Term,
        state: &World,
        entry_values: &[(Var, Term)],
        hints: &[Hint],
    ) -> Vec<String> {
        let at = loops_of(routine.body().instr).get(of).map(|at| at.statement);
        let the_loop = the_loop(at.and_then(|at| self.statement_line(routine, at)));
        let mut lines = self.wrapped(&format!(
            "No run that was tried goes wrong, but the invariant of {the_loop} is too weak. It \
             allows this state at the loop's head:"
        ));
        lines.push(drawing(state, &Focus::of_term(claim).widened(state), self.style()));
        lines.extend(["There this is false:".into(), self.shown(claim)]);
        for (name, value) in entry_values {
            lines.push(format!("{name} stands for  {}", self.term(*value)));
        }
        let hint = |hint: &Hint| match *hint {
            Hint::Unmentioned(cell) => {
                format!(
                    "Hint: the loop changes {}, and its invariant says nothing of it.",
                    self.term(cell)
                )
            }
            Hint::Observed(fact) => format!(
                "Hint: the runs that were tried all have  {}  there. Does the invariant need it?",
                self.term(fact)
            ),
        };
        lines.extend(hints.iter().flat_map(|each| self.wrapped(&hint(each))));
        lines
    }

    fn diagnostic(
        &self,
        routine: Routine,
        span: Option<Span>,
        text: String,
    ) -> Option<Diagnostic<'_>> {
        let (_, source) = self.program.source_of(routine)?;
        Some(self.styled(Diagnostic::new(source, span?, Message::new(text))))
    }

    fn styled<'d>(&'d self, diagnostic: Diagnostic<'d>) -> Diagnostic<'d> {
        let diagnostic =
            diagnostic.ascii(self.style().ascii).width(self.style().width.saturating_sub(2));
        match self.file {
            Some(file) => diagnostic.in_file(file),
            None => diagnostic,
        }
    }

    fn line(&self, routine: Routine, span: Option<Span>) -> Option<usize> {
        Some(self.diagnostic(routine, span, String::new())?.line())
    }

    fn statement_line(&self, routine: Routine, statement: usize) -> Option<usize> {
        self.line(routine, Site { routine: Some(routine), spot: Spot::Statement(statement) }.span())
    }

    fn term(&self, term: Term) -> String {
        self.style().printer.clone().ascii(self.style().ascii).with_limit(MAX_TERM_BYTES).term(term)
    }

    fn shown(&self, term: Term) -> String {
        format!("    {}", self.term(term))
    }

    fn wrapped(&self, sentence: &str) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in sentence.split_inclusive(' ') {
            let fits = |line: &String| {
                line.chars().count() + word.trim_end().chars().count() + 2 <= self.style().width
            };
            match lines.last_mut() {
                Some(line) if fits(line) => line.push_str(word),
                _ => lines.push(word.into()),
            }
        }
        lines
    }
}

fn heading(standing: Standing, name: String) -> Text {
    let style = match standing {
        Standing::Proved => super::Style::Good,
        Standing::Refuted => super::Style::Bad,
        Standing::Partial | Standing::Unknown => super::Style::Warning,
    };
    let word = Row::new(style, format!("{:9}", standing.word()));
    Text { rows: vec![word.add(super::Style::Name, name)] }
}

/// Where the routine itself is when its run fails, perhaps inside a callee.
fn own_site(run: &BrokenRun) -> Site {
    run.failure.calls.first().copied().unwrap_or(run.failure.site)
}

fn the_loop(line: Option<usize>) -> String {
    line.map_or("the loop".into(), |line| format!("the loop on line {line}"))
}

fn headline(open: &Open) -> String {
    match (&open.goal, &open.why) {
        (Some(goal), _) => format!("could not show that {}", duty(goal)),
        (None, Why::UnprovedCallee(callee)) => {
            format!("this relies on {callee}, which is not proved")
        }
        (None, Why::UnprovedFunction(function)) => {
            format!("the function {} is not shown to end", function.name())
        }
        (None, _) => "could not show that this is correct".into(),
    }
}

fn duty(goal: &Obligation) -> String {
    match goal.duty {
        Duty::Safe => "this meets no Void and divides by no 0".into(),
        Duty::Succeeds => "nothing fails in the instructions that start here".into(),
        Duty::Require(callee, _) => format!("this call meets the precondition of {callee}"),
        Duty::Check => "this holds".into(),
        Duty::Initially { .. } => "the invariant holds when the loop starts".into(),
        Duty::Kept { .. } => "a pass keeps the invariant".into(),
        Duty::VariantBounded { .. } => "the variant is at least 0 before a pass".into(),
        Duty::VariantDecreases { .. } => "a pass makes the variant smaller".into(),
        Duty::RecursionBounded => "the variant is at least 0 at this recursive call".into(),
        Duty::RecursionDecreases => "this recursive call has a smaller variant".into(),
        Duty::Ensure(_) => "the postcondition holds".into(),
        Duty::Modify(attr) => format!("{} changes only on the objects listed", attr.name()),
    }
}

#[cfg(test)]
mod tests;
