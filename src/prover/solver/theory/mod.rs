//! Looks at one case, and adds the instances of laws that it breaks.
//!
//! The stages run from the cheap and certain to those that bring in new terms. As soon as one has
//! added something, the SAT search gets another turn.

mod bounds;
mod contents;
mod counts;
mod instances;
mod integers;
mod links;
mod order;
mod ranges;
mod reach;
mod sequences;
mod steps;
pub mod unfold;
mod words;

pub use contents::Contents;
pub use counts::counted;
pub use integers::Integers;
pub use links::Links;

use super::Model;
use super::case::Case;
use super::problem::Problem;
use crate::prover::arithmetic;
use crate::prover::{Budget, Stop};
use crate::term::{Expr, ModelOp, Op, Term};

/// The steps that making and adding one instance takes.
pub const LAW_COST: u64 = 25;

/// What the theories made of a case.
pub struct Picture {
    pub links: Links,
    pub integers: arithmetic::Model,
    pub contents: Contents,
}

/// Whether the laws can take this sequence apart.
fn is_built(sequence: Term) -> bool {
    use Op::{Concat, List, Model, Range, Reverse};
    matches!(
        sequence.expr(),
        Expr::Empty(_) | Expr::Op(List | Concat | Reverse | Range | Model(ModelOp::Walk), _)
    )
}

/// `None` if lemmas were added, which the case may break.
pub fn examine(
    problem: &mut Problem,
    integers: &mut Integers,
    case: &Case,
    budget: &mut Budget,
) -> Result<Option<Picture>, Stop> {
    let before = problem.changes;
    let unchanged = |problem: &Problem| problem.changes == before;
    unfold::through_equalities(problem, case);
    sequences::open_walks(problem, case);
    if !unchanged(problem) {
        return Ok(None);
    }
    let Some(links) = Links::of(problem, case, budget)? else { return Ok(None) };
    words::compare(problem, case, budget)?;
    if !unchanged(problem) {
        return Ok(None);
    }
    let Some(numbers) = integers.check(problem, case, budget)? else { return Ok(None) };
    let contents = Contents::of(problem, case, &links, &numbers, budget)?;
    let picture = Picture { links, integers: numbers, contents };
    let stages: [&[Stage]; 4] = [
        &[sequences::apart, sequences::equal_members, instances::at_given_terms, reach::close],
        &[
            sequences::observations,
            sequences::equal_order,
            integers::share_equalities,
            counts::along_walks,
        ],
        &[sequences::unequal, counts::subsets, steps::relate],
        &[instances::at_derived_terms],
    ];
    for stage in stages {
        stage.iter().try_for_each(|part| part(problem, case, &picture, budget))?;
        if !unchanged(problem) {
            return Ok(None);
        }
    }
    Ok(Some(picture))
}

/// For a case that stands, and whose model is no answer to the question. If `is_hopeful`, it goes on
/// to instances that may never come to an end.
pub fn press(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    model: &Model,
    is_hopeful: bool,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let before = problem.changes;
    sequences::align(problem, case, picture, budget)?;
    if !is_hopeful || problem.changes != before {
        return Ok(());
    }
    sequences::align_broken(problem, case, model);
    ranges::instantiate(problem, case, model, budget)?;
    let stages: [&[Stage]; 4] = [
        &[sequences::equal_lengths, instances::alike_walks, reach::across_writes, steps::unfold],
        &[instances::neighbours, reach::first_steps],
        &[instances::induction, instances::at_remote_terms, counts::supersets],
        &[steps::shorten, instances::generalise],
    ];
    for stage in stages {
        stage.iter().try_for_each(|part| part(problem, case, picture, budget))?;
        if problem.changes != before {
            break;
        }
    }
    Ok(())
}

type Stage = fn(&mut Problem, &Case, &Picture, &mut Budget) -> Result<(), Stop>;
