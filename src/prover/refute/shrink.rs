//! Making a state smaller while it stays a counterexample.

use rustc_hash::FxHashMap;

use super::AMPLE_FUEL;
use super::problem::Problem;
use crate::eval::{Cell, Fuel, Integer, Object, Value, Watch, World};
use crate::term::{IndexSet, Type};

/// Integers that hold each other up shrink a little in each round, so the rounds need an end.
const ROUNDS: usize = 8;

pub struct Shrinker<'a> {
    problem: &'a Problem,
    /// Once it is spent, the state stays as it is.
    fuel: Fuel,
}

impl<'a> Shrinker<'a> {
    pub fn new(problem: &'a Problem) -> Shrinker<'a> {
        Shrinker { problem, fuel: Fuel::new(AMPLE_FUEL / 8) }
    }

    /// For a state that the search found, in which only a constant can be needlessly large.
    pub fn integers(mut self, world: World) -> World {
        let is_large = |value: Value| !(-3..=3).any(|small| value.as_integer() == small.into());
        if world.cells().any(|cell| is_large(world.get(cell))) { self.shrink(world) } else { world }
    }

    /// `None` unless the part of `model` that the problem reads is a state that it wants.
    pub fn everything(mut self, model: &World) -> Option<World> {
        let world = excerpt(self.problem, model, &mut Fuel::new(AMPLE_FUEL))?;
        Some(self.shrink(world))
    }

    fn shrink(&mut self, mut world: World) -> World {
        for _ in 0..ROUNDS {
            let before = world.clone();
            while self.attempt(&mut world, halve_all) {}
            for cell in before.cells() {
                self.shrink_cell(&mut world, cell);
            }
            if let Some(smaller) = excerpt(self.problem, &world, &mut self.fuel) {
                world = smaller;
            }
            if world == before {
                break;
            }
        }
        world
    }

    fn shrink_cell(&mut self, world: &mut World, cell: Cell) {
        let mut attempt = |world: &mut World, value| self.attempt(world, |w| w.set(cell, value));
        if attempt(world, Value::default_of(cell.ty())) {
            return;
        }
        match world.get(cell) {
            Value::Int(value) => {
                // Bisects between a value that does not do and one that does.
                let (mut fails, mut works) = (Integer::ZERO, value);
                for _ in 0..256 {
                    let middle = fails.plus(&works).quotient(&2.into());
                    if middle == fails || middle == works {
                        break;
                    }
                    let side = attempt(world, Value::Int(middle.clone()));
                    *(if side { &mut works } else { &mut fails }) = middle;
                }
            }
            Value::Ref(Some(target)) => {
                for link in world.state.heap.attributes(target.class) {
                    if link.is_link() && attempt(world, world.state.field(Some(target), link)) {
                        break;
                    }
                }
            }
            Value::Sequence(items) => {
                for index in (0..items.len()).rev() {
                    let mut rest = world.get(cell).items().to_vec();
                    rest.remove(index);
                    attempt(world, Value::sequence(rest));
                }
            }
            _ => {}
        }
    }

    /// Makes the change if it is one, and the state is still wanted after it.
    fn attempt(&mut self, world: &mut World, change: impl FnOnce(&mut World)) -> bool {
        let mut changed = world.clone();
        change(&mut changed);
        changed.old = changed.state.clone();
        let differs = world.cells().any(|cell| world.get(cell) != changed.get(cell));
        let works = differs && self.problem.wants(&changed, &mut Watch::default(), &mut self.fuel);
        if works {
            *world = changed;
        }
        works
    }
}

fn halve_all(world: &mut World) {
    for cell in world.clone().cells().filter(|cell| cell.ty() == Type::Integer) {
        world.set(cell, Value::Int(world.get(cell).as_integer().quotient(&2.into())));
    }
}

/// A well-formed copy of as much of a model as a problem reads.
struct Excerpt {
    world: World,
    copies: FxHashMap<Object, Object>,
    originals: FxHashMap<Object, Object>,
}

fn excerpt(problem: &Problem, model: &World, fuel: &mut Fuel) -> Option<World> {
    let world = problem.blank();
    let currents = model.current().zip(world.current()).filter(|(a, b)| a.class == b.class);
    let copies = currents.into_iter().collect();
    let originals = currents.into_iter().map(|(original, copy)| (copy, original)).collect();
    let mut excerpt = Excerpt { world, copies, originals };
    loop {
        let mut watch = Watch::default();
        let wanted = problem.wants(&excerpt.world, &mut watch, fuel);
        // What was read after a value that differs from the model's may never be read with it.
        if watch.unset.into_iter().all(|cell| excerpt.copy_cell(cell, model)) {
            return wanted.then_some(excerpt.world);
        }
        excerpt.world.old = excerpt.world.state.clone();
    }
}

impl Excerpt {
    /// Whether the cell still has the default value with which it was read.
    fn copy_cell(&mut self, cell: Cell, model: &World) -> bool {
        let original = match cell {
            Cell::Variable(_) => cell,
            Cell::Field(object, attr) => match self.originals.get(&object) {
                Some(original) => Cell::Field(*original, attr),
                None => return true,
            },
        };
        let value = self.copy(&model.get(original));
        let unchanged = value.is_default();
        self.world.set(cell, value);
        unchanged
    }

    fn copy(&mut self, value: &Value) -> Value {
        match value {
            Value::Ref(Some(original)) => Value::object(self.copy_object(*original)),
            Value::Sequence(items) => Value::sequence(items.iter().map(|item| self.copy(item))),
            Value::Objects(objects) => {
                let copies = objects.iter().map(|object| self.copy_object(*object));
                Value::Objects(copies.collect::<IndexSet<_>>().into())
            }
            _ => value.clone(),
        }
    }

    fn copy_object(&mut self, original: Object) -> Object {
        let create = || self.world.state.create(original.class);
        let copy = *self.copies.entry(original).or_insert_with(create);
        self.originals.insert(copy, original);
        copy
    }
}
