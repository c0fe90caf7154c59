//! A whole run as text: each instruction with what it changed, each check, and how it ended.

use std::mem::replace;

use super::page::{Page, Picture};
use super::sentences::{Teller, line_of};
use super::{Focus, Style};
use crate::eval::{self, Cell, Event, Fuel, OutOfFuel, Spot, Step, Trace, World};
use crate::term::check::Program;
use crate::term::{Expr, Routine, Type};

const FUEL: u64 = 20_000_000;

/// In fewer columns than these, a drawing needs them all.
const NARROW: usize = 70;

/// The columns for a line number.
const GUTTER: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The run ended, and every contract held.
    Correct,
    /// The start state does not meet `require`.
    Rejected,
    Failed,
    /// It was given up, which shows nothing either way.
    TooLong,
}

/// How much of a run is shown.
#[derive(Clone, Copy)]
pub struct Detail {
    /// A longer run shows its start and its end.
    pub steps: usize,
    /// Without this, a call is one step.
    pub calls: bool,
}

pub struct RunReport {
    pub text: String,
    pub ending: Ending,
}

/// Runs `routine` from `start`, and tells of it.
pub fn run(
    routine: Routine,
    start: &World,
    program: &Program,
    detail: Detail,
    style: Style<'_>,
) -> RunReport {
    let focus = Focus::of_routine(routine).widened(start);
    let start = with_all_names(start, &focus);
    let mut trace = Trace::new(detail.steps, if detail.calls { usize::MAX } else { 0 });
    let outcome = eval::run_routine(routine, &start, &mut Fuel::new(FUEL), Some(&mut trace));

    let mut page = Page::new(style);
    page.indent = indent(style, 0);
    let shown = page.picture(&start, &focus, &[]);
    page.say(&format!("{routine} starts{}", if shown.is_empty() { "." } else { " from:" }));
    page.draw(&shown);
    let mut teller = Teller { page: &mut page, program, focus: focus.clone(), shown };
    let mut callers = Vec::new();
    for step in &trace.steps {
        follow_calls(&mut teller, &mut callers, step);
        tell_step(&mut teller, step);
    }
    (teller.focus, teller.page.indent) = (focus, indent(style, 0));
    if trace.omitted > 0 {
        let more = format!("{} and {} more steps", style.ellipsis(), trace.omitted);
        teller.page.wrapped(GUTTER + 2, &more);
    }
    let ending = match outcome {
        Ok(Ok(state)) => {
            let end = teller.page.picture(&World { state, ..start }, &teller.focus, &[]);
            let is_news = trace.omitted > 0 && !end.is_empty();
            let stop = if is_news { ":" } else { "." };
            teller.page.say(&format!("{routine} ends, and every contract has held{stop}"));
            if is_news {
                teller.page.draw(&end);
            }
            Ending::Correct
        }
        Ok(Err(failure)) if failure.rejects_start() => {
            teller.shown = teller.page.picture(&failure.world, &teller.focus, &[]);
            teller.failure(&failure);
            teller.page.say(&format!("{routine} promises nothing for this start state."));
            Ending::Rejected
        }
        Ok(Err(failure)) => {
            teller.failure(&failure);
            Ending::Failed
        }
        Err(OutOfFuel) => {
            teller
                .page
                .say("The run takes too long or goes too deep, and was stopped. It may never end.");
            Ending::TooLong
        }
    };
    RunReport { text: page.finish(), ending }
}

/// Gives the variables and attributes in focus their values explicitly, so that they are drawn.
fn with_all_names(start: &World, focus: &Focus) -> World {
    let cells = focus.names.iter().filter_map(|name| match name.expr() {
        Expr::Attr(attr) => Some(Cell::Field(start.current()?, attr)),
        Expr::Var(var) => Some(Cell::Variable(var)),
        _ => None,
    });
    let mut world = start.clone();
    for cell in cells {
        world.set(cell, start.get(cell));
    }
    world
}

/// The columns by which the steps of a routine stand in, so many calls down.
fn nesting(style: Style<'_>, depth: usize) -> usize {
    (4 * depth).min(style.width / 4)
}

/// The columns before a drawing.
fn indent(style: Style<'_>, depth: usize) -> usize {
    if style.width < NARROW { 2 } else { GUTTER + 6 + nesting(style, depth) }
}

/// Turns to the names of the routine that takes this step. `callers` has those of the others.
fn follow_calls(teller: &mut Teller<'_, '_>, callers: &mut Vec<(Focus, Picture)>, step: &Step) {
    let style = teller.page.labels.style;
    teller.page.indent = indent(style, step.depth);
    if let Some(caller) = callers.drain(step.depth.min(callers.len())..).next() {
        (teller.focus, teller.shown) = caller;
    }
    let (Event::Entered, Some(callee)) = (&step.event, step.site.routine) else { return };
    let focus = Focus::of_callee(callee, &teller.focus);
    let shown = teller.page.picture(&step.world, &focus, &[]);
    callers.push((replace(&mut teller.focus, focus), replace(&mut teller.shown, shown)));
}

fn tell_step(teller: &mut Teller<'_, '_>, step: &Step) {
    let (style, page) = (teller.page.labels.style, &mut *teller.page);
    let tick = style.pick("✓", "ok");
    let mut redrawn = None;
    let text = match &step.event {
        Event::Entered => {
            redrawn = Some(teller.shown.clone());
            step.site.routine.map_or(String::new(), |callee| format!("in {callee}:"))
        }
        Event::Done(instr) => {
            let picture = page.picture(&step.world, &teller.focus, &[]);
            let is_new = |value: &&String| !teller.shown.values.contains(value);
            let changed: Vec<_> = picture.values.iter().filter(is_new).cloned().collect();
            if picture.heap != teller.shown.heap {
                redrawn = Some(Picture { heap: picture.heap.clone(), values: Vec::new() });
            }
            teller.shown = picture;
            let comment = if changed.is_empty() { "" } else { "    -- " };
            format!("{}{comment}{}", style.instr(*instr), changed.join(", "))
        }
        Event::Branch(condition, taken) => {
            format!("if {}    -- {}", style.term(*condition), if *taken { "yes" } else { "no" })
        }
        Event::LoopHead { exit, done: true, .. } => {
            format!("until {}    -- yes: the loop ends", style.term(*exit))
        }
        Event::LoopHead { exit, passes, .. } => {
            format!("until {}    -- no: pass {}", style.term(*exit), passes + 1)
        }
        Event::Met(assertion, value) => {
            let met = format!("{tick} {} {}", keyword(step), style.assertion(*assertion));
            match assertion.term.ty() {
                Type::Boolean => met,
                _ => format!("{met}    -- {}", page.labels.value(value)),
            }
        }
        Event::Decreased(variant, before, after) => {
            let (before, after) = (page.labels.value(before), page.labels.value(after));
            format!("{tick} variant {}    -- from {before} to {after}", style.term(*variant))
        }
    };
    let line = line_of(step.site, teller.program).map_or(String::new(), |line| line.to_string());
    page.hanging(&format!("{line:>GUTTER$}  {:1$}", "", nesting(style, step.depth)), &text, 8);
    if let Some(picture) = redrawn {
        page.draw(&picture);
    }
}

fn keyword(step: &Step) -> &'static str {
    match step.site.spot {
        Spot::Require(_) => "require",
        Spot::Ensure(_) => "ensure",
        Spot::Check { .. } => "check",
        _ => "invariant",
    }
}
