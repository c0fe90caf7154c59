//! States of the program, read off a model of the solver.

use super::leaf::Site;
use crate::eval::{Cell, Object, State, Value, World};
use crate::kernel::laws::model::is_cell;
use crate::prover::solver::Model;
use crate::term::{Attr, Class, Component, Expr, IndexSet, Instr, Term};

/// The start state.
pub fn start(model: &Model, class: Option<Class>) -> World {
    world(model, class, |term| model.value(term))
}

/// The state right after `instr` has run at `site`.
pub fn after(model: &Model, class: Option<Class>, site: &Site, instr: Instr) -> World {
    let class = Term::succeeds(instr).current_class().or(class.filter(|_| site.is_start()));
    let mut world = world(model, class, |term| model.value(site.value(term.after(instr)).ok()?));
    world.old = start(model, class).state;
    world
}

/// A well-formed state with the objects that the variables lead to.
fn world(model: &Model, class: Option<Class>, value: impl Fn(Term) -> Option<Value>) -> World {
    let (mut variables, mut attributes) = (IndexSet::default(), IndexSet::<Attr>::default());
    for (leaf, _) in model.leaves() {
        let (site, core) = Site::of(leaf);
        match core.expr() {
            // Stamped locals after a call are the callee's.
            Expr::Var(var) if site.is_start() || (is_cell(core) && var.stamp() == 0) => {
                variables.insert(var);
            }
            Expr::State(Component::Field(attr)) => drop(attributes.insert(attr)),
            _ => {}
        }
    }
    let current = class.and_then(|class| value(Term::current(class))?.as_object());
    let mut world = World::start(State::default(), current);
    let mut objects = IndexSet::<Object>::from_iter(current);
    for var in variables {
        if let Some(value) = value(Term::var(var)) {
            objects.extend(value.objects());
            world.set(Cell::Variable(var), value);
        }
    }
    let heap = model.leaves().any(|(leaf, _)| leaf == Term::state(Component::Heap));
    let heap = heap.then(|| value(Term::state(Component::Heap))).flatten();
    let mut heap = if let Some(Value::Heap(heap)) = heap { heap } else { Default::default() };
    for attr in attributes {
        if let Some(Value::Map(map)) = value(Term::state(Component::Field(attr))) {
            heap.set_map(attr, map);
        }
    }
    let mut done = 0;
    while let Some(&object) = objects.get_index(done) {
        world.state.set_in_use(object, true);
        for attr in heap.attributes(object.class) {
            let value = heap.field(Some(object), attr);
            if !value.is_default() {
                objects.extend(value.objects());
                world.state.set_field(object, attr, value);
            }
        }
        done += 1;
    }
    world.old = world.state.clone();
    world
}
