//! A state that meets a goal's hypotheses, and what the goal's instructions make of it.

use std::cmp::Reverse;
use std::ops::Range;

use super::Format;
use super::prose::Prose;
use crate::eval::{self, Cell, Event, Fuel, Object, Trace, Value, World};
use crate::prover::Budget;
use crate::prover::refute::{example_start, samples};
use crate::tactic::{Goal, GoalKind};
use crate::term::print::Printer;
use crate::term::{Class, Expr, IndexSet, Instr, Op, Part, Routine, Term, Type, Var, VarKind};
use crate::view::Voice;
use crate::view::heap::{self, Focus, Medium};

const CANDIDATES: usize = 64;
const FUEL: u64 = 100_000;
/// With more drawings than this, nobody follows the run.
const MOST_STEPS: usize = 24;
/// Besides `Current`: enough for two short lists, and few enough for one row.
const OBJECTS: usize = 4;
const TEXT_WIDTH: usize = 84;
const LONGEST_CAPTION: usize = 120;

pub struct Example {
    /// The state before the first step. Each step's drawing is the state before the next.
    pub start: String,
    pub steps: Vec<Step>,
    /// What the goal comes to in the start state, and whether the run goes on.
    pub remarks: Vec<Prose>,
    /// The goal's instructions, each with the index of its first step.
    starts: Vec<(Instr, usize)>,
}

pub struct Step {
    /// The abbreviation of the instruction, if it has one.
    pub name: Option<String>,
    pub instruction: String,
    pub drawing: String,
}

#[derive(Default)]
struct Run {
    steps: Vec<(Instr, World)>,
    starts: Vec<(Instr, usize)>,
    is_cut: bool,
    fails: bool,
}

pub struct Illustrator<'a> {
    pub voice: &'a Voice,
    pub format: Format,
}

impl Example {
    /// The steps of the instructions that stand in `before`, and no longer in `after`.
    pub fn steps_between(&self, before: Term, after: Term) -> Option<Range<usize>> {
        Some(self.steps_in(after)?..self.steps_in(before)?).filter(|steps| !steps.is_empty())
    }

    fn steps_in(&self, term: Term) -> Option<usize> {
        let left = instructions(term);
        let is_start = left.iter().eq(self.starts.iter().take(left.len()).map(|(instr, _)| instr));
        is_start.then(|| self.starts.get(left.len()).map_or(self.steps.len(), |(_, index)| *index))
    }
}

impl Illustrator<'_> {
    pub fn goal(&self, goal: &Goal, class: Class, budget: &mut Budget) -> Option<Example> {
        let (mut given, mut claim): (Vec<Term>, _) =
            (goal.hypotheses.iter().map(|hypothesis| hypothesis.term).collect(), goal.term);
        while let Some((premise, rest)) = claim.as_binary(Op::Implies) {
            given.push(premise);
            claim = rest;
        }
        let instrs = instructions(claim);
        let block = Instr::block(instrs.iter().copied());
        let read = [claim, Term::new(Expr::Succeeds(block))];
        let starts = states(&given, class, &read, budget).into_iter();
        let runs = starts.filter_map(|start| Some((Run::of(&instrs, &start)?, start)));
        let (run, start) = runs.min_by_key(|(run, start)| Reverse(run.merit(start)))?;
        if run.steps.is_empty() && start.state.objects().count() < 2 {
            return None;
        }
        let shown = match (goal.kind, claim.as_binary(Op::Eq)) {
            (GoalKind::Calculation, _) => Some(("Here every line has the value ", claim)),
            (_, Some((left, _))) if left.ty() != Type::Boolean => {
                Some(("Here the left side has the value ", left))
            }
            _ => None,
        };
        let value = shown.and_then(|(words, term)| {
            Some((words, eval::evaluate(term, &start, &mut Fuel::new(FUEL)).ok()?))
        });
        let focus = Focus::of_term(Term::all_of(given).implies(claim.equals(claim)));
        Some(self.draw(&start, run, &focus, value))
    }

    pub fn routine(&self, routine: Routine, budget: &mut Budget) -> Option<Example> {
        let start = example_start(routine, budget)?;
        let (mut run, mut trace) = (Run::default(), Trace::new(MOST_STEPS * 8, 0));
        let outcome = eval::run_routine(routine, &start, &mut Fuel::new(FUEL), Some(&mut trace));
        run.follow(trace);
        run.is_cut |= !matches!(outcome, Ok(Ok(_)));
        let focus = Focus::of_routine(routine);
        (!run.steps.is_empty()).then(|| self.draw(&start, run, &focus, None))
    }

    fn draw(
        &self,
        start: &World,
        run: Run,
        focus: &Focus,
        value: Option<(&str, Value)>,
    ) -> Example {
        let later = run.steps.iter().map(|(_, world)| world);
        let worlds: Vec<World> = [start].into_iter().chain(later).cloned().collect();
        let medium = if self.format == Format::Html { Medium::Svg } else { Medium::Text };
        let style = heap::Style { width: TEXT_WIDTH, ..self.voice.drawing(0) };
        let (words, value) = value.unzip();
        let frames = heap::frames(&worlds, focus, value.as_ref(), medium, style);
        let (mut drawings, in_full) =
            (frames.drawings.into_iter(), Printer::default().with_limit(LONGEST_CAPTION));
        let start = drawings.next().unwrap_or_default();
        let step = |((instr, _), drawing): (&(Instr, World), String)| {
            let name = self.voice.instr(*instr);
            let name = name.chars().all(|c| c == '_' || c.is_alphanumeric()).then_some(name);
            let instruction = in_full.instr(*instr);
            Step { name: name.filter(|name| *name != instruction), instruction, drawing }
        };
        let value = words.zip(frames.value).map(|(w, value)| Prose::new(w).code(value).words("."));
        let rest = run.is_cut.then(|| Prose::new("The rest of the run is not drawn."));
        Example {
            start,
            steps: run.steps.iter().zip(drawings).map(step).collect(),
            remarks: value.into_iter().chain(rest).collect(),
            starts: run.starts,
        }
    }
}

impl Run {
    /// `None` if it takes too long.
    fn of(instrs: &[Instr], start: &World) -> Option<Run> {
        let (mut run, mut world, fuel) = (Run::default(), start.clone(), &mut Fuel::new(FUEL));
        for &instr in instrs {
            run.starts.push((instr, run.steps.len()));
            let mut trace = Trace::new(MOST_STEPS * 8, 0);
            match eval::run_checked(instr, &world, fuel, Some(&mut trace)).ok()? {
                Ok(state) => {
                    world.state = state;
                    run.follow(trace);
                }
                // Left of `;` an instruction has a meaning even where it fails.
                Err(_) => {
                    world.state = eval::execute(instr, &world, fuel).ok()?;
                    run.fails = true;
                    run.add(instr, world.clone());
                }
            }
        }
        Some(run)
    }

    fn follow(&mut self, trace: Trace) {
        for step in trace.steps {
            if let Event::Done(instr) = step.event {
                self.add(instr, step.world);
            }
        }
        self.is_cut |= trace.omitted > 0;
    }

    fn add(&mut self, instr: Instr, world: World) {
        self.is_cut |= self.steps.len() == MOST_STEPS;
        if !self.is_cut {
            self.steps.push((instr, world));
        }
    }

    /// A run to learn from succeeds, does much, and has a few objects and distinct values.
    fn merit(&self, start: &World) -> impl Ord + use<> {
        let before = [start].into_iter().chain(self.steps.iter().map(|(_, world)| world));
        let changes = before.zip(&self.steps).filter(|(a, (_, b))| a.state != b.state);
        let busy: IndexSet<Instr> = changes.map(|(_, (instr, _))| *instr).collect();
        let is_name =
            |cell: &Cell| !matches!(cell, Cell::Field(o, _) if Some(*o) != start.current());
        let values: Vec<Value> = start.cells().filter(is_name).map(|c| start.get(c)).collect();
        let distinct: IndexSet<_> = values.iter().filter(|value| !value.is_default()).collect();
        let dull = values.len() - distinct.len();
        let has_fields = |object: Object| start.state.heap.fields().any(|(o, ..)| o == object);
        let bare =
            distinct.iter().filter_map(|v| v.as_object()).filter(|o| !has_fields(*o)).count();
        let misfit = start.state.objects().count().abs_diff(OBJECTS + 1);
        // Shared tails and rings make a drawing harder to read.
        let links: Vec<_> = start.cells().filter_map(|c| start.get(c).as_object()).collect();
        let sharing = links.len() - links.iter().collect::<IndexSet<_>>().len();
        let plain = Reverse((dull, sharing + misfit, bare, sharing));
        (!self.fails, !self.is_cut, busy.len(), plain, self.steps.len().min(MOST_STEPS / 3))
    }
}

/// States that meet `given`. Where that says `e = v` of a bound variable, as it does for each `old`
/// in an invariant, `v` is worked out afterwards: a search would seldom hit on it.
fn states(given: &[Term], class: Class, read: &[Term], budget: &mut Budget) -> Vec<World> {
    let definition = |hypothesis: Term| {
        let (value, name) = hypothesis.as_binary(Op::Eq)?;
        let Expr::Var(var) = name.expr() else { return None };
        let is_alone = given.iter().filter(|other| other.mentions(var)).count() == 1;
        (var.kind() == VarKind::Bound && is_alone && !value.mentions(var)).then_some((var, value))
    };
    let defined: Vec<(Var, Term)> = given.iter().filter_map(|h| definition(*h)).collect();
    let searched: Vec<Term> = given.iter().copied().filter(|h| definition(*h).is_none()).collect();
    let is_free = |term: &Term| defined.iter().all(|(var, _)| !term.mentions(*var));
    let read = read.iter().copied().filter(is_free).chain(defined.iter().map(|(_, value)| *value));
    let complete = |mut world: World| {
        for (var, value) in &defined {
            let value = eval::evaluate(*value, &world, &mut Fuel::new(FUEL)).ok()?;
            world.set(Cell::Variable(*var), value);
        }
        Some(world)
    };
    let found = samples(&searched, class, &Vec::from_iter(read), CANDIDATES, budget);
    found.into_iter().filter_map(complete).collect()
}

/// The longest run of instructions that `term` starts from the start state.
pub fn instructions(term: Term) -> Vec<Instr> {
    let mut longest = Vec::new();
    Part::Term(term).visit(|part| {
        let Part::Term(mut term) = part else { return false };
        let mut run = Vec::new();
        match term.expr() {
            Expr::Op(..) | Expr::Quantified(..) => return term.runs(),
            Expr::Succeeds(instr) => run = instr.statements(),
            _ => {}
        }
        while let Expr::After(instr, rest) = term.expr() {
            run.extend(instr.statements());
            term = rest;
        }
        if run.len() > longest.len() {
            longest = run;
        }
        false
    });
    longest
}
