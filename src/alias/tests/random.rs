//! What the calculus rules out never happens in a run.

use super::programs::Writer;
use crate::alias::pattern::{Pattern, Tail};
use crate::alias::{self, Analysis, Relation};
use crate::eval::{self, Event, Fuel, Object, Spot, State, Trace, Value, World};
use crate::prover::Budget;
use crate::term::check::Program;
use crate::term::{Attr, Expr, IndexMap, IndexSet, Op, Routine, Term, Walk};
use crate::testing::{Rng, rounds};

const STEPS: u64 = 300_000;
/// Of the pairs that are aliased at one point, about so many are asked about.
const QUESTIONS: usize = 20;
const FUEL: u64 = 4_000;

/// One random program, and the terms that are asked about it.
struct Trial {
    text: String,
    main: Routine,
    links: Vec<Attr>,
    paths: Vec<(Pattern, Term)>,
    /// The paths, then some integrals and `reach`es.
    sets: Vec<Term>,
}

#[derive(Default, Debug)]
struct Tally {
    states: usize,
    /// Of the pairs asked at random, those that were ruled out.
    never: usize,
    facts: usize,
}

impl Trial {
    fn new(rng: &mut Rng, with_require: bool) -> Trial {
        let links: &[&str] = if rng.bool() { &["a"] } else { &["a", "b"] };
        let text = Writer { rng, links }.program(with_require);
        let program = Program::parse(&text).unwrap_or_else(|error| panic!("{error:?}\n{text}"));
        let main = program.routine("main").unwrap();
        let class = main.signature().class;
        let links: Vec<Attr> = links.iter().map(|a| program.attribute(class, a).unwrap()).collect();
        let starts = main.signature().formals.iter().copied().map(Some).chain([None]);
        let (mut paths, mut sets) = (Vec::new(), Vec::new());
        for start in starts {
            let mut term = start.map_or(Term::current(class), Term::var);
            let mut pattern = Pattern { start, steps: Vec::new(), tail: Tail::None };
            let link = links[rng.usize(..links.len())];
            let except = &[link][..rng.usize(..2)];
            sets.extend([term.walk(Walk::Integral, link), Term::new(Expr::Reach(term, except))]);
            for _ in 0..4 {
                paths.push((pattern.clone(), term));
                pattern.steps.push(links[rng.usize(..links.len())]);
                term = term.follow(Term::attr(pattern.steps[pattern.steps.len() - 1]));
            }
        }
        let sets = paths.iter().map(|(_, term)| *term).chain(sets).collect();
        Trial { text, main, links, paths, sets }
    }

    /// Each reference gets its value from `next`, or else a new object.
    fn world(
        &self,
        rng: &mut Rng,
        mut next: impl FnMut(&mut Rng, &[Object]) -> Option<Option<Object>>,
    ) -> World {
        let (class, mut state) = (self.main.signature().class, State::default());
        let mut objects = vec![state.create(class)];
        let mut draw = |rng: &mut Rng, state: &mut State, objects: &mut Vec<_>| {
            Value::Ref(next(rng, objects).unwrap_or_else(|| {
                objects.push(state.create(class));
                objects.last().copied()
            }))
        };
        for formal in &self.main.signature().formals {
            let value = draw(rng, &mut state, &mut objects);
            state.set_local(*formal, value);
        }
        let counter = class.attributes().unwrap()[self.links.len()];
        for index in 0.. {
            let Some(&object) = objects.get(index) else { break };
            state.set_field(object, counter, Value::int(rng.i64(0..28)));
            for link in &self.links {
                let value = draw(rng, &mut state, &mut objects);
                state.set_field(object, *link, value);
            }
        }
        World::start(state, Some(objects[0]))
    }

    #[track_caller]
    fn check(&self, analysis: &Analysis, relation: &Relation, worlds: &[World], at: &str) -> usize {
        let value = |term, world| eval::evaluate(term, world, &mut Fuel::new(FUEL)).unwrap();
        let (mut aliased, mut cyclic) = (IndexSet::default(), IndexSet::default());
        let facts = analysis.facts(relation);
        for world in worlds {
            let held: Vec<_> = self.sets.iter().map(|set| value(*set, world).objects()).collect();
            for (i, left) in held.iter().enumerate() {
                let meets = |j: &usize| held[*j].iter().any(|object| left.contains(object));
                aliased.extend((0..=i).filter(meets).map(|j| (i, j)));
            }
            for (&(_, path), &link) in self.paths.iter().zip(self.links.iter().cycle()) {
                let ends = value(path.walk(Walk::Acyclic, link), world).is_true();
                cyclic.extend((!ends).then_some((path, link)));
            }
            for fact in &facts {
                assert!(value(*fact, world).is_true(), "{fact} is false {at} in\n{}", self.text);
            }
        }
        let (pairs, code) = (relation.pairs(), Term::succeeds(self.main.body().instr));
        let stride = aliased.len() / QUESTIONS + 1;
        for (i, j) in aliased.into_iter().step_by(stride) {
            let (left, right) = (self.sets[i], self.sets[j]);
            assert!(relation.may_alias(left, right), "{left}, {right} {at} in\n{}", self.text);
            if let Some(((a, _), (b, _))) = self.paths.get(i).zip(self.paths.get(j)) {
                let is_listed = pairs.goes_round
                    || ![a, b].iter().all(|path| path.start.is_none_or(|var| code.mentions(var)))
                    || follows(&pairs.listed, a, b);
                assert!(is_listed, "{left}, {right} is not listed {at} in\n{}", self.text);
            }
        }
        for (path, link) in cyclic {
            assert!(relation.may_be_cyclic(path, link), "{path} {link:?} {at} in\n{}", self.text);
        }
        facts.iter().filter(|fact| fact.as_binary(Op::Apart).is_some()).count()
    }

    fn ask_at_random(&self, relation: &Relation, rng: &mut Rng) -> usize {
        let [left, right] = [(); 2].map(|()| self.sets[rng.usize(..self.sets.len())]);
        usize::from(!relation.may_alias(left, right))
    }
}

/// Whether a reader of the list would conclude that the two paths may be aliased.
fn follows(listed: &[[Pattern; 2]], left: &Pattern, right: &Pattern) -> bool {
    let (mut a, mut b) = (left.clone(), right.clone());
    loop {
        let fits =
            |[p, q]: &[Pattern; 2]| p.covers(&a) && q.covers(&b) || p.covers(&b) && q.covers(&a);
        if a == b || listed.iter().any(fits) {
            return true;
        }
        if a.steps.pop().is_none_or(|last| b.steps.pop() != Some(last)) {
            return false;
        }
    }
}

#[test]
fn from_trees_only_what_may_be_aliased_is() {
    let mut tally = Tally::default();
    for seed in 0..rounds(60) as u64 {
        let rng = &mut Rng::with_seed(seed);
        let trial = Trial::new(rng, false);
        let (instr, class) = (trial.main.body().instr, trial.main.signature().class);
        let Ok(analysis) = alias::after(instr, class, &mut Budget::new(STEPS)) else { continue };
        let run = |_| {
            let tree = |rng: &mut Rng, objects: &[Object]| {
                (objects.len() > 30 || rng.u8(..12) == 0).then_some(None)
            };
            let start = trial.world(rng, tree);
            let end = eval::run_checked(instr, &start, &mut Fuel::new(FUEL), None).ok()?.ok()?;
            Some(World { state: end, ..start })
        };
        let ends: Vec<World> = (0..12).filter_map(run).collect();
        tally.states += ends.len();
        tally.facts += trial.check(&analysis, &analysis.exit, &ends, "at the end");
        tally.never += trial.ask_at_random(&analysis.exit, rng);
    }
    assert!(tally.states > 150 && tally.never > 15 && tally.facts > 30, "{tally:?}");
}

#[test]
fn from_any_state_only_what_may_be_aliased_is_at_any_point() {
    let mut tally = Tally::default();
    for seed in 0..rounds(20) as u64 {
        let rng = &mut Rng::with_seed(seed);
        let trial = Trial::new(rng, true);
        let Ok(analysis) = alias::of_routine(trial.main, &mut Budget::new(STEPS)) else { continue };
        let mut met: IndexMap<Spot, Vec<World>> = IndexMap::default();
        for _ in 0..30 {
            let sharing = rng.u8(2..12);
            let any = |rng: &mut Rng, objects: &[Object]| match rng.u8(..sharing) {
                0 => Some(Some(objects[rng.usize(..objects.len())])),
                _ => (objects.len() > 12 || rng.u8(..10) == 0).then_some(None),
            };
            let (start, mut trace) = (trial.world(rng, any), Trace::new(60, 0));
            let _ = eval::run_routine(trial.main, &start, &mut Fuel::new(FUEL), Some(&mut trace));
            for step in trace.steps {
                if matches!(step.event, Event::Done(_) | Event::LoopHead { .. }) {
                    met.entry(step.site.spot).or_default().push(step.world);
                }
            }
        }
        for (spot, worlds) in met {
            let relation = match spot {
                Spot::Statement(number) => analysis.after(number),
                Spot::Condition(number) => analysis.at_loop_head(number),
                _ => continue,
            };
            let relation = relation.unwrap_or_else(|| panic!("{spot:?} is met in\n{}", trial.text));
            tally.states += worlds.len();
            tally.facts += trial.check(&analysis, relation, &worlds, &format!("at {spot:?}"));
            tally.never += trial.ask_at_random(relation, rng);
        }
    }
    assert!(tally.states > 300 && tally.never > 3 && tally.facts > 10, "{tally:?}");
}
