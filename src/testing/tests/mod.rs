//! The generators themselves, and the kernel's logical core.

mod derivations;
mod liars;
mod summaries;
mod traps;

use super::{Features, Generator, truth};
use crate::term::{Term, Type};

#[test]
fn all_that_is_drawn_is_well_typed() {
    let mut generator = Generator::new(1, Features::ALL);
    for round in 0..600 {
        if round % 20 == 0 {
            generator.renew_routines();
            assert!(generator.routines.iter().all(|routine| routine.body().instr.is_valid()));
        }
        let scope = if round % 2 == 0 { generator.open_scope() } else { generator.goal_scope() };
        let ty = generator.any_type();
        let term = generator.term(ty, &scope, 3);
        assert_eq!(term.ty(), ty, "{term:?}");
        assert!(round % 2 == 0 || !term.has_old() && !term.escapes(), "{term}");
        assert!(generator.instr(&scope, 2).is_valid());
    }
}

#[test]
fn one_seed_draws_the_same_terms() {
    let drawn = || {
        let mut generator = Generator::new(7, Features::ALL);
        generator.term(Type::Boolean, &generator.open_scope(), 4).to_string()
    };
    assert_eq!(drawn(), drawn());
}

#[test]
fn worlds_are_of_every_kind() {
    let mut generator = Generator::new(1, Features::default());
    let (current, link) = (Term::current(generator.node), generator.links[0]);
    let (field, formed) = (Term::attr(link), Term::state(crate::term::Component::WellFormed));
    let acyclic = current.walk(crate::term::Walk::Acyclic, link);
    let worlds = generator.worlds(&[], 100);
    for claim in [current.is_void(), field.is_void(), field.equals(field.old()), acyclic, formed] {
        let count = worlds.iter().filter(|world| truth(claim, world) == Some(true)).count();
        assert!((3..97).contains(&count), "{claim} holds in {count} of 100 worlds");
    }
}
