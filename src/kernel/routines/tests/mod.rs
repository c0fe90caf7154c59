//! The rule against the evaluator, and the requests that it must refuse.

mod refusals;
mod soundness;

use super::GROUPS;
use crate::kernel::Law;
use crate::term::{Term, Walk};
use crate::testing::{Generator, Scope, check_law};

fn read_after_call(generator: &mut Generator, scope: &Scope, _: &Law) -> Vec<Term> {
    let object =
        Term::var(if generator.one_in(4) { generator.locals[0] } else { generator.bound[0] });
    let link = generator.link();
    let read = match generator.rng.u8(..5) {
        0 => object.walk(Walk::Integral, link),
        1 => object.walk(Walk::Acyclic, link),
        2 => object.walk(Walk::Depth, link),
        _ => object.dot(Term::attr(link)),
    };
    Vec::from_iter(generator.any_call(scope).map(|call| read.after(call)))
}

#[test]
fn each_law_on_calls_is_sound() {
    GROUPS.iter().flat_map(|group| group.laws).for_each(|law| check_law(law, read_after_call, &[]));
}
