//! Holding theorems against the evaluator.

use fastrand::Rng;

use super::{Generator, Vocabulary};
use crate::eval::{Cell, Fuel, World, evaluate, holds};
use crate::kernel::Theorem;
use crate::term::{Expr, Term, VarKind};

const FUEL: u64 = 3_000;

/// `None` if the evaluation takes too long.
pub fn truth(claim: Term, world: &World) -> Option<bool> {
    holds(claim, world, &mut Fuel::new(FUEL)).ok()
}

/// Panics if the theorem is false on one of some random worlds. Tells on how many of them its
/// hypotheses held: 0 means that nothing was tested.
#[track_caller]
pub fn assert_valid(theorem: &Theorem, rng: &mut Rng) -> usize {
    let vocabulary = Vocabulary::of(&parts(theorem));
    assert_valid_on(theorem, (0..40).map(|_| vocabulary.world(rng)))
}

/// A world in which all of `claims` are true, if some thousands of random ones have one.
pub fn find_world(claims: &[Term], rng: &mut Rng) -> Option<World> {
    let vocabulary = Vocabulary::of(claims);
    let mut worlds = (0..5_000).map(|_| with_names(claims, vocabulary.world(rng)));
    worlds.find(|world| claims.iter().all(|claim| truth(*claim, world) == Some(true)))
}

impl Generator {
    /// [`assert_valid`] for a theorem about the generator's own classes, and faster.
    #[track_caller]
    pub fn assert_valid(&mut self, theorem: &Theorem, worlds: usize) -> usize {
        assert_valid_on(theorem, self.worlds(&parts(theorem), worlds))
    }
}

fn parts(theorem: &Theorem) -> Vec<Term> {
    [theorem.hypotheses(), &[theorem.claim()]].concat()
}

#[track_caller]
fn assert_valid_on(theorem: &Theorem, worlds: impl IntoIterator<Item = World>) -> usize {
    let mut tested = 0;
    for world in worlds {
        let world = with_names(theorem.hypotheses(), world);
        if theorem.hypotheses().iter().all(|h| truth(*h, &world) == Some(true)) {
            let claim = truth(theorem.claim(), &world);
            assert!(
                claim != Some(false),
                "{}",
                report(theorem.hypotheses(), theorem.claim(), &world)
            );
            tested += usize::from(claim.is_some());
        }
    }
    tested
}

pub(super) fn report(hypotheses: &[Term], claim: Term, world: &World) -> String {
    let given: String = hypotheses.iter().map(|h| format!("\ngiven {h}")).collect();
    format!("false: {claim}{given}\nin {world:?}")
}

/// Makes each hypothesis `v = e` on a bound variable true, as chance seldom would.
pub(super) fn with_names(hypotheses: &[Term], mut world: World) -> World {
    for (name, value) in hypotheses.iter().filter_map(|h| h.as_equation()) {
        if let Expr::Var(var) = name.expr()
            && var.kind() == VarKind::Bound
            && let Ok(value) = evaluate(value, &world, &mut Fuel::new(FUEL))
        {
            world.set(Cell::Variable(var), value);
        }
    }
    world
}
