//! The order in which a walk meets objects.
//!
//! `B (x, y, z)` says that walking from `x` meets `y` no later than `z`, and meets `z`. `R (x, y)`
//! is `B (x, y, y)`. A walk that ends meets `Void`.

use super::{between, default, meets, select, store};
use crate::kernel::Parameter::{Link, Reference};
use crate::term::Term;

/// From `x`, the walk meets `y` without first passing `z`.
fn unblocked(f: Term, x: Term, y: Term, z: Term) -> Term {
    between(f, x, y, z).or(meets(f, x, y).and(meets(f, x, z).negated()))
}

facts! {
    "Links";

    MEETS_START (f: Link, x: Reference)
        "R (x, x)", "A walk meets its start."
        => meets(f, x, x);

    MEETS_NEXT (f: Link, x: Reference, s: Reference)
        "x.a = s implies R (x, s)", "A walk meets the next object."
        => select(f, x).equals(s).implies(meets(f, x, s));

    MEETS_ONWARD (f: Link, x: Reference, y: Reference, z: Reference)
        "R (x, y) and R (y, z) implies R (x, z)", "A walk goes on from each object that it meets."
        => meets(f, x, y).and(meets(f, y, z)).implies(meets(f, x, z));

    MEETS_MIDDLE (f: Link, x: Reference, y: Reference, z: Reference)
        "B (x, y, z) implies R (x, y)", "What comes earlier is met."
        => between(f, x, y, z).implies(meets(f, x, y));

    MEETS_END (f: Link, x: Reference, y: Reference, z: Reference)
        "B (x, y, z) implies R (y, z)", "What comes earlier leads to what comes later."
        => between(f, x, y, z).implies(meets(f, y, z));

    STAYS_AT_LOOP (f: Link, x: Reference, y: Reference)
        "x.a = x and R (x, y) implies x = y", "An object linked to itself leads nowhere else."
        => select(f, x).equals(x).and(meets(f, x, y)).implies(x.equals(y));

    STAYS_AT_VOID (f: Link, y: Reference)
        "R (Void, y) implies y = Void", "Void leads to no object."
        => meets(f, default(y)?, y).implies(y.is_void());

    START_FIRST (f: Link, x: Reference, y: Reference)
        "R (x, y) implies B (x, x, y)", "The start comes first."
        => meets(f, x, y).implies(between(f, x, x, y));

    START_ALONE (f: Link, x: Reference, y: Reference)
        "B (x, y, x) implies x = y", "Nothing comes before the start."
        => between(f, x, y, x).implies(x.equals(y));

    NEXT_SECOND (f: Link, x: Reference, s: Reference, y: Reference)
        "x.a = s and R (x, y) implies x = y or B (x, s, y)", "The next object comes second."
        => select(f, x).equals(s).and(meets(f, x, y)).implies(x.equals(y).or(between(f, x, s, y)));

    VOID_LAST (f: Link, x: Reference, y: Reference)
        "R (x, y) and R (x, Void) implies B (x, y, Void)", "Void comes last."
        => meets(f, x, y).and(meets(f, x, default(x)?)).implies(between(f, x, y, default(x)?));

    ORDER_TOTAL (f: Link, x: Reference, y: Reference, z: Reference)
        "R (x, y) and R (x, z) implies B (x, y, z) or B (x, z, y)",
        "Of two objects that a walk meets, one comes first."
        => meets(f, x, y).and(meets(f, x, z)).implies(between(f, x, y, z).or(between(f, x, z, y)));

    LATER_FOLLOWS (f: Link, x: Reference, y: Reference, u: Reference, z: Reference)
        "B (x, y, z) and B (y, u, z) implies B (x, y, u)", "The second leg starts at the middle."
        => between(f, x, y, z).and(between(f, y, u, z)).implies(between(f, x, y, u));

    LATER_INSIDE (f: Link, x: Reference, y: Reference, u: Reference, z: Reference)
        "B (x, y, z) and B (y, u, z) implies B (x, u, z)", "The second leg is part of the whole."
        => between(f, x, y, z).and(between(f, y, u, z)).implies(between(f, x, u, z));

    EARLIER_PRECEDES (f: Link, x: Reference, u: Reference, y: Reference, z: Reference)
        "B (x, y, z) and B (x, u, y) implies B (u, y, z)", "The first leg ends at the middle."
        => between(f, x, y, z).and(between(f, x, u, y)).implies(between(f, u, y, z));

    EARLIER_INSIDE (f: Link, x: Reference, u: Reference, y: Reference, z: Reference)
        "B (x, y, z) and B (x, u, y) implies B (x, u, z)", "The first leg is part of the whole."
        => between(f, x, y, z).and(between(f, x, u, y)).implies(between(f, x, u, z));

    MEETS_WRITTEN (f: Link, u: Reference, v: Reference, x: Reference, z: Reference)
        "u /= Void implies R' (x, z) = (A (x, z, u) or R (x, u) and A (v, z, u))",
        "Once u is linked to v, a walk goes as before up to u, and then on from v. \
         A (x, y, z) is B (x, y, z) or R (x, y) and not R (x, z)."
        => {
            let was = unblocked(f, x, z, u).or(meets(f, x, u).and(unblocked(f, v, z, u)));
            u.attached().implies(meets(store(f, u, v), x, z).equals(was))
        };

    ORDER_WRITTEN (f: Link, u: Reference, v: Reference, x: Reference, y: Reference, z: Reference)
        "u /= Void implies B' (x, y, z) = (B (x, y, z) and A (x, z, u) or u /= z and A (x, u, z) \
         and A (v, z, u) and (B (x, y, u) or B (v, y, z)))",
        "Once u is linked to v, a walk meets z before it passes u, or after it goes on from v."
        => {
            let direct = between(f, x, y, z).and(unblocked(f, x, z, u));
            let diverted = u.differs(z).and(unblocked(f, x, u, z)).and(unblocked(f, v, z, u));
            let was = direct.or(diverted.and(between(f, x, y, u).or(between(f, v, y, z))));
            u.attached().implies(between(store(f, u, v), x, y, z).equals(was))
        };
}
