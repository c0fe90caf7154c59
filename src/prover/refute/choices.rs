//! The values that a variable or a field may get, plainest first.
//!
//! A value has a weight: how much harder it makes a counterexample to read. Each further unit of
//! weight about doubles the integers on offer, and a reference to a known object costs one.
//! `Current` counts as an object only once something refers to it, as in a drawing.

use super::problem::Problem;
use crate::eval::{Integer, Object, Value};
use crate::term::{IndexSet, Type};

/// The constants of a problem are on offer from this weight, long before their neighbours.
const CONSTANT_WEIGHT: u32 = 3;
const CONSTANTS_AT_FIRST: usize = 6;

/// An amount of what makes a state large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub objects: usize,
    pub weight: u32,
}

/// Which limits have kept some value from being tried.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pinched {
    pub objects: bool,
    pub weight: bool,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub value: Value,
    pub weight: u32,
    /// The objects in the value that nothing referred to before.
    pub new: Vec<Object>,
}

impl Choice {
    pub fn of(value: Value, weight: u32) -> Choice {
        Choice { value, weight, new: Vec::new() }
    }
}

pub struct Menu {
    current: Option<Object>,
    /// The constants that are not yet on offer, last first.
    constants: Vec<Integer>,
    integers: IndexSet<Integer>,
    /// For each weight, how many of `integers` have at most that weight.
    ends: Vec<usize>,
}

impl Menu {
    pub fn new(problem: &Problem) -> Menu {
        let one = Integer::from(1);
        let near = problem.constants.iter().flat_map(|c| [c.minus(&one), c.clone(), c.plus(&one)]);
        let mut all: IndexSet<Integer> = near.collect();
        all.extend(all.clone().iter().map(Integer::negated));
        let is_plain = |c: &Integer| c.to_i64().is_some_and(|c| (-2..=3).contains(&c));
        let constants = all.into_iter().rev().filter(|c| !is_plain(c)).collect();
        let current = problem.blank().current();
        Menu { current, constants, integers: IndexSet::default(), ends: Vec::new() }
    }

    /// All values of `ty` that fit into `room`. The default value comes first.
    pub fn choices(
        &mut self,
        ty: Type,
        known: &[Object],
        room: Size,
        pinched: &mut Pinched,
    ) -> Vec<Choice> {
        let mut all = vec![Choice::of(Value::default_of(ty), 0)];
        match ty {
            Type::Integer => {
                pinched.weight = true;
                self.extend_to(room.weight);
                for weight in 1..=room.weight {
                    let range = self.ends[weight as usize - 1]..self.ends[weight as usize];
                    let values = self.integers[range].iter().cloned().map(Value::Int);
                    all.extend(values.map(|value| Choice::of(value, weight)));
                }
            }
            Type::Boolean => all.push(Choice::of(Value::Bool(true), 1)),
            Type::Ref(class) => {
                let alike = known.iter().filter(|object| object.class == class);
                let stranger = self.current.filter(|o| o.class == class && !known.contains(o));
                let index = alike.clone().count() + usize::from(stranger.is_some());
                let first = |object, weight| Choice {
                    value: Value::object(object),
                    weight,
                    new: vec![object],
                };
                if room.objects > 0 {
                    all.push(first(Object { class, index }, 0));
                    all.extend(stranger.map(|current| first(current, 1)));
                }
                pinched.objects |= room.objects == 0;
                all.extend(alike.map(|object| Choice::of(Value::object(*object), 1)));
            }
            Type::Sequence(element) => {
                pinched.weight = true;
                let mut extended = 0;
                while let Some(start) = all.get(extended).cloned() {
                    all.extend(self.one_longer(&start, *element, known, room, pinched));
                    extended += 1;
                }
            }
            Type::Objects | Type::Map(..) | Type::Heap | Type::Invalid => {}
        }
        pinched.weight |= all.iter().any(|choice| choice.weight > room.weight);
        all.retain(|choice| choice.weight <= room.weight);
        all
    }

    /// An element weighs one more than its value.
    fn one_longer(
        &mut self,
        start: &Choice,
        element: Type,
        known: &[Object],
        room: Size,
        pinched: &mut Pinched,
    ) -> Vec<Choice> {
        let Some(weight) = room.weight.checked_sub(start.weight + 1) else { return Vec::new() };
        let room = Size { objects: room.objects - start.new.len(), weight };
        let lasts = self.choices(element, &[known, &start.new].concat(), room, pinched);
        let append = |last: Choice| Choice {
            value: Value::sequence(start.value.items().iter().cloned().chain([last.value])),
            weight: start.weight + 1 + last.weight,
            new: [start.new.as_slice(), &last.new].concat(),
        };
        lasts.into_iter().map(append).collect()
    }

    /// Offers 0, then 1, then -1 and 2, then -2 and 3, then up to 5, 9, 17 and so on.
    fn extend_to(&mut self, weight: u32) {
        for weight in self.ends.len() as u32..=weight {
            if weight < 2 {
                self.integers.insert(i64::from(weight).into());
            } else {
                let reach = 1_i64 << (weight - 2);
                let pairs = (reach / 2 + 1..=reach).flat_map(|n| [-n, n + 1]);
                self.integers.extend(pairs.map(Integer::from));
            }
            if let Some(beyond) = weight.checked_sub(CONSTANT_WEIGHT) {
                let kept = self.constants.len().saturating_sub(CONSTANTS_AT_FIRST << beyond);
                self.integers.extend(self.constants.drain(kept..).rev());
            }
            self.ends.push(self.integers.len());
        }
    }
}
