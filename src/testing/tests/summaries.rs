//! What a term says of itself must be true of its value.

use crate::eval::{Fuel, World, evaluate};
use crate::term::{Term, VarKind};
use crate::testing::{Features, Generator, rounds};

/// For each term that `qualifies`, replacing a part of the world by `swap` changes nothing.
fn ignores(qualifies: fn(Term) -> bool, swap: fn(&mut World, World)) {
    let mut generator = Generator::new(2, Features::ALL);
    let (scope, mut compared) = (generator.open_scope(), 0);
    for round in 0..rounds(800) {
        let term = generator.any_term(&scope, 1 + round % 3);
        if !qualifies(term) {
            continue;
        }
        for _ in 0..3 {
            let [world, other] = generator.worlds(&[], 2).try_into().unwrap();
            let mut changed = world.clone();
            swap(&mut changed, other);
            let value = |world| evaluate(term, world, &mut Fuel::new(3_000));
            if let (Ok(before), Ok(after)) = (value(&world), value(&changed)) {
                assert_eq!(before, after, "{term}");
                compared += 1;
            }
        }
    }
    assert!(compared > 100);
}

#[test]
fn a_term_without_old_ignores_the_old_state() {
    ignores(|term| !term.has_old(), |world, other| world.old = other.old);
}

#[test]
fn a_stateless_term_ignores_both_states() {
    let swap = |world: &mut World, other: World| {
        (world.state, world.old) = (other.state, other.old);
    };
    ignores(|term| term.is_stateless(), swap);
}

#[test]
fn a_placeless_term_ignores_the_stack() {
    ignores(|term| term.is_placeless(), |world, other| world.stack = other.stack);
}

#[test]
fn a_term_that_does_not_escape_ignores_the_places_behind() {
    let swap = |world: &mut World, other: World| {
        world.stack = [&other.stack[..], &[world.current()]].concat();
    };
    ignores(|term| !term.escapes(), swap);
}

#[test]
fn a_term_without_a_class_ignores_the_current_object() {
    let swap = |world: &mut World, other: World| world.stack[2] = other.current();
    ignores(|term| term.current_class().is_none(), swap);
}

#[test]
fn a_term_ignores_the_bound_variables_that_it_does_not_mention() {
    let closed = |term: Term| term.variables().iter().all(|v| v.kind() == VarKind::Local);
    ignores(closed, |world, other| world.bound = other.bound);
}
