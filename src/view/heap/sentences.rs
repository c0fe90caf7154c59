//! Counterexamples and failed runs in words and drawings.

use super::page::{Page, Picture};
use super::{Focus, Style};
use crate::eval::{self, Failure, Fault, Fuel, Object, Site, Value, World};
use crate::prover::refute::{BrokenRun, Counterexample, Reason, reason};
use crate::term::check::Program;
use crate::term::{Assertion, Expr, Op, Term};

const FUEL: u64 = 1_000_000;

/// Of a deep recursion, only the innermost calls are listed.
const MAX_CALLS: usize = 4;

/// The start state, then why the goal is false there. It is meant to follow a line that ends in
/// a colon, and starts with the drawing.
pub fn counterexample(found: &Counterexample, style: Style<'_>) -> String {
    let Counterexample { world, goal, reason } = found;
    let focus = Focus::of_term(*goal).widened(world);
    let mut page = Page::new(style);
    let start = page.picture(world, &focus, &objects_in(reason));
    page.draw(&start);
    if start.is_empty() {
        page.wrapped(page.indent, "(any state will do)");
    }
    Teller { page: &mut page, program: &Program::default(), focus, shown: start }
        .reason(*goal, reason);
    page.finish()
}

/// The start state, what goes wrong in the run from it, and the state then. Lines are named for the
/// routines of `program`.
pub fn broken_run(run: &BrokenRun, program: &Program, style: Style<'_>) -> String {
    let focus = Focus::of_routine(run.routine).widened(&run.start);
    let mut page = Page::new(style);
    let start = page.picture(&run.start, &focus, &[]);
    page.say(if start.is_empty() { "From any start state:" } else { "From this start state:" });
    page.draw(&start);
    Teller { page: &mut page, program, focus, shown: start }.failure(&run.failure);
    page.finish()
}

pub struct Teller<'a, 'p> {
    pub page: &'a mut Page<'p>,
    pub program: &'a Program,
    pub focus: Focus,
    /// The last picture on the page, which need not be drawn again.
    pub shown: Picture,
}

impl Teller<'_, '_> {
    pub fn failure(&mut self, failure: &Failure) {
        let Failure { fault, site, calls, world } = failure;
        let sentence = self.fault(fault);
        let place = line_of(*site, self.program).map_or(String::new(), |n| format!("Line {n}: "));
        self.page.say(&capitalised(&format!("{place}{sentence}.")));
        self.calls(*site, calls);
        if let Some(callee) = site.routine.filter(|_| !calls.is_empty()) {
            self.focus = Focus::of_callee(callee, &self.focus);
        }
        let claim = match fault {
            Fault::Require(assertion)
            | Fault::Ensure(assertion)
            | Fault::Check(assertion)
            | Fault::Invariant { assertion, .. } => Some(assertion.term),
            Fault::Cut(left, right) => Some(left.apart(*right)),
            _ => None,
        };
        let reason = claim.map(|claim| (claim, reason(claim, world)));
        let mut also = reason.as_ref().map_or(Vec::new(), |(_, reason)| objects_in(reason));
        if let Fault::Modify { object, attr, .. } = fault {
            self.focus.fields.insert(*attr);
            also.push(*object);
        }
        match site.routine.filter(|_| !calls.is_empty()) {
            Some(callee) => self.state(&format!("The state then, inside {callee}:"), world, &also),
            None => self.state("The state then:", world, &also),
        }
        if let Some((claim, reason)) = reason {
            self.reason(claim, &reason);
        }
        self.change(fault);
    }

    fn fault(&mut self, fault: &Fault) -> String {
        let style = self.page.labels.style;
        let term = |term: &Term| format!(" {} ", style.term(*term));
        let clause = |assertion: &Assertion| format!(" {} ", style.assertion(*assertion));
        let when = |passes: &usize| match passes {
            0 => "before the first pass".to_owned(),
            _ => format!("after pass {passes}"),
        };
        match fault {
            Fault::VoidRead { target, attr } => {
                format!("{} is Void, so it has no  {}  to read", term(target), attr.name())
            }
            Fault::VoidWrite(attr) => {
                format!("Current is Void, so it has no  {}  to assign", attr.name())
            }
            Fault::VoidCall { target, routine } => {
                let name = routine.signature().name;
                format!("{} is Void, so  {name}  cannot be called on it", term(target))
            }
            Fault::ZeroDivisor(divisor) => format!("the divisor {} is 0", term(divisor)),
            Fault::Require(assertion) => format!("the precondition {} is false", clause(assertion)),
            Fault::Ensure(assertion) => format!("the postcondition {} is false", clause(assertion)),
            Fault::Check(assertion) => format!("the check {} is false", clause(assertion)),
            Fault::Cut(left, right) => {
                format!("the cut is false: {} and {} share an object", term(left), term(right))
            }
            Fault::Invariant { assertion, passes } => {
                format!("the invariant {} is false {}", clause(assertion), when(passes))
            }
            Fault::InvariantChanged { assertion, passes, .. } => {
                format!("the invariant {} has another value {}", clause(assertion), when(passes))
            }
            Fault::VariantNegative { variant, value } => {
                let value = self.page.labels.value(&Value::Int(value.clone()));
                format!("the variant {} is {value}, below 0, and the run goes on", term(variant))
            }
            Fault::VariantNotSmaller { variant, .. } => {
                format!("the variant {} does not get smaller", term(variant))
            }
            Fault::Modify { attr, .. } => {
                format!(" {}  changes on an object that  modify  does not list", attr.name())
            }
            Fault::EndlessLoop => "the loop never ends: it is back in an earlier state".to_owned(),
            Fault::EndlessRecursion(routine) => {
                format!("{routine} never ends: it is called again in the same state")
            }
        }
    }

    /// The two values of something that should not have changed so.
    fn change(&mut self, fault: &Fault) {
        let (first, before, after) = match fault {
            Fault::InvariantChanged { before, after, .. } => {
                ("at first".to_owned(), before.clone(), after.clone())
            }
            Fault::VariantNotSmaller { before, after, .. } => {
                ("before".to_owned(), Value::Int(before.clone()), Value::Int(after.clone()))
            }
            Fault::Modify { before, after, .. } => {
                ("on entry".to_owned(), before.clone(), after.clone())
            }
            _ => return,
        };
        let labels = &mut self.page.labels;
        let subject = match fault {
            Fault::Modify { object, attr, .. } => {
                format!("{}.{}", labels.target(Some(*object)), attr.name())
            }
            Fault::InvariantChanged { .. } => "The invariant".to_owned(),
            _ => "The variant".to_owned(),
        };
        let (before, after) = (labels.value(&before), labels.value(&after));
        self.page.say(&format!("{subject} was  {before}  {first}, and is now  {after}."));
    }

    fn calls(&mut self, site: Site, calls: &[Site]) {
        let callees = calls.iter().skip(1).chain([&site]).map(|site| site.routine);
        let steps: Vec<_> = calls.iter().zip(callees).collect();
        for (call, callee) in steps.iter().rev().take(MAX_CALLS) {
            let Some(callee) = callee else { continue };
            let caller = call.routine.map_or(String::new(), |caller| format!(" from {caller}"));
            let line =
                line_of(**call, self.program).map_or(String::new(), |n| format!(", line {n}"));
            self.page.wrapped(2, &format!("in the call of {callee}{caller}{line}"));
        }
        if let Some(more) = steps.len().checked_sub(MAX_CALLS).filter(|more| *more > 0) {
            self.page.wrapped(2, &format!("and {more} more further out"));
        }
    }

    fn reason(&mut self, claim: Term, reason: &Reason) {
        let style = self.page.labels.style;
        self.focus = std::mem::take(&mut self.focus).without(&reason.witnesses);
        self.later_state(reason);
        if let Some(failure) = &reason.failure {
            return self.failure(failure);
        }
        let is_drawn =
            |term: Term| matches!(term.expr(), Expr::Var(_) | Expr::Attr(_) | Expr::Current(_));
        let all_drawn = reason.sides.iter().all(|side| is_drawn(side.term));
        let witness = |var: &_| {
            let value = reason.world.get(eval::Cell::Variable(*var));
            format!("{var} = {}", self.page.labels.value(&value))
        };
        let witnesses = reason.witnesses.iter().map(witness).collect::<Vec<_>>().join(", ");
        let verdict = format!(
            " {}  is {}{}",
            style.term(reason.culprit),
            reason.truth,
            if all_drawn { "." } else { ":" }
        );
        if !witnesses.is_empty() {
            self.page.say(&format!("For  {witnesses}, {verdict}"));
        } else if reason.culprit != claim {
            self.page.say(&format!("So {verdict}"));
        } else if !all_drawn {
            let is_equation =
                matches!(claim.expr(), Expr::Op(Op::Eq, _)) && reason.sides.len() == 2;
            self.page.say(if is_equation { "The two sides differ:" } else { "That gives:" });
        }
        if !all_drawn {
            let sides = reason.sides.iter().map(|side| (style.term(side.term), side.value.clone()));
            self.page.table(&sides.collect::<Vec<_>>());
        }
    }

    /// Draws the state after the instructions that the culprit, or else one of its sides, follows.
    fn later_state(&mut self, reason: &Reason) {
        let (mut passed, mut world) = (reason.passed.clone(), reason.world.clone());
        let runs = |term: &Term| matches!(term.expr(), Expr::After(..));
        let mut rest =
            reason.sides.iter().map(|side| side.term).find(runs).filter(|_| passed.is_empty());
        let fuel = &mut Fuel::new(FUEL);
        while let Some(Expr::After(instr, inner)) = rest.map(Term::expr) {
            let Ok(after) = eval::execute(instr, &world, fuel) else { return };
            world.state = after;
            passed.push(instr);
            rest = Some(inner);
        }
        if !passed.is_empty() {
            let style = self.page.labels.style;
            self.state(
                &format!("After  {}  the state is:", style.instrs(&passed)),
                &world,
                &objects_in(reason),
            );
        }
    }

    fn state(&mut self, heading: &str, world: &World, also: &[Object]) {
        let picture = self.page.picture(world, &self.focus, also);
        if picture != self.shown && !picture.is_empty() {
            self.page.say(heading);
            self.page.draw(&picture);
            self.shown = picture;
        }
    }
}

fn objects_in(reason: &Reason) -> Vec<Object> {
    reason.sides.iter().flat_map(|side| side.value.objects()).collect()
}

pub fn line_of(site: Site, program: &Program) -> Option<usize> {
    let (_, source) = program.source_of(site.routine?)?;
    let before = source.as_bytes().get(..site.span()?.start)?;
    Some(before.iter().filter(|byte| **byte == b'\n').count() + 1)
}

/// A sentence that starts with a term starts with a space, and keeps the term's spelling.
fn capitalised(sentence: &str) -> String {
    match sentence.strip_prefix("the ") {
        Some(rest) => format!("The {rest}"),
        None => sentence.trim_start().to_owned(),
    }
}
