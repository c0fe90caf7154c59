//! Any term has a first-order form, and the same value in it.

use super::super::lower;
use crate::term::{Expr, Part, Term};
use crate::testing::{Features, Generator, rounds};

/// The parts of a lowered term that the solver does not look into, other than plain ones.
fn leftovers(lowered: Term) -> Vec<Term> {
    let mut found = Vec::new();
    Part::Term(lowered).visit(|part| {
        let Part::Term(term) = part else { return false };
        let open = matches!(term.expr(), Expr::Op(..) | Expr::Quantified(..));
        if !open && !term.is_stateless() && !matches!(term.expr(), Expr::Var(_) | Expr::State(_)) {
            found.push(term);
        }
        open
    });
    found
}

#[test]
fn nothing_is_left_of_loop_free_code() {
    let mut generator = Generator::new(1, Features::default());
    for _ in 0..rounds(400) {
        generator.renew_routines();
        let term = generator.any_term(&generator.goal_scope(), 4);
        assert_eq!(leftovers(lower(term).unwrap().sides().unwrap().1), [], "{term}");
    }
}

#[test]
fn the_equation_holds_everywhere() {
    let (mut generator, mut tested) = (Generator::new(2, Features::ALL), 0);
    for _ in 0..rounds(400) {
        generator.renew_routines();
        let term = generator.any_term(&generator.open_scope(), 4);
        let equation = lower(term).unwrap();
        assert_eq!((equation.sides().unwrap().0, equation.hypotheses()), (term, &[][..]));
        tested += generator.assert_valid(&equation, 4);
    }
    assert!(tested > 1_000, "{tested}");
}
