//! A [`World`] in borrowed form, so that a step along a path or under a quantifier copies nothing.

use super::{Object, State, Value, World};
use crate::term::{Class, IndexMap, Var};

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub state: &'a State,
    pub old: &'a State,
    pub place: Place<'a>,
    pub bound: Bindings<'a>,
    pub reading: Reading,
}

/// Whether a void target or a zero divisor is a failure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Total,
    Checked,
}

#[derive(Clone, Copy)]
pub enum Place<'a> {
    Given(&'a [Option<Object>]),
    Entered(Option<Object>, &'a Place<'a>),
}

#[derive(Clone, Copy)]
pub enum Bindings<'a> {
    None,
    Given(&'a IndexMap<Var, Value>),
    Added(&'a [Var], &'a [Value], &'a Bindings<'a>),
}

impl<'a> Scope<'a> {
    pub fn of(world: &'a World) -> Scope<'a> {
        Scope {
            state: &world.state,
            old: &world.old,
            place: Place::Given(&world.stack),
            bound: Bindings::Given(&world.bound),
            reading: Reading::Total,
        }
    }

    pub fn to_world(self) -> World {
        let (stack, bound) = (self.place.stack(), self.bound.all());
        World { state: self.state.clone(), old: self.old.clone(), stack, bound }
    }
}

impl<'a> Place<'a> {
    /// The current object, which counts as `Void` if it is of another class.
    pub fn current(self, class: Class) -> Option<Object> {
        let current = match self {
            Place::Given(stack) => stack.last().copied().flatten(),
            Place::Entered(current, _) => current,
        };
        current.filter(|object| object.class == class)
    }

    pub fn back(self) -> Place<'a> {
        match self {
            Place::Given(stack) => Place::Given(&stack[..stack.len().saturating_sub(1)]),
            Place::Entered(_, behind) => *behind,
        }
    }

    fn stack(mut self) -> Vec<Option<Object>> {
        let mut entered = Vec::new();
        loop {
            match self {
                Place::Given(stack) => {
                    return stack.iter().copied().chain(entered.into_iter().rev()).collect();
                }
                Place::Entered(current, _) => entered.push(current),
            }
            self = self.back();
        }
    }
}

impl<'a> Bindings<'a> {
    pub fn get(mut self, var: Var) -> Option<&'a Value> {
        loop {
            match self {
                Bindings::None => return None,
                Bindings::Given(values) => return values.get(&var),
                Bindings::Added(vars, values, outer) => match vars.iter().position(|v| *v == var) {
                    Some(index) => return values.get(index),
                    None => self = *outer,
                },
            }
        }
    }

    fn all(mut self) -> IndexMap<Var, Value> {
        let mut inner_first = Vec::new();
        while let Bindings::Added(vars, values, outer) = self {
            inner_first.extend(vars.iter().copied().zip(values.iter().cloned()));
            self = *outer;
        }
        let mut all =
            if let Bindings::Given(all) = self { all.clone() } else { IndexMap::default() };
        all.extend(inner_first.into_iter().rev());
        all
    }
}
