//! Walks as sequences, and steps along a link.

use super::{between, default, meets, select, some, store, walk, witness};
use crate::kernel::Parameter::{Integer, Link, Reference};
use crate::term::{Expr, ModelOp, Op, Term};

fn up_to(f: Term, x: Term, u: Term) -> Term {
    Term::model(ModelOp::UpTo, &[walk(f, x), u])
}

fn follow(f: Term, x: Term, n: Term) -> Term {
    Term::model(ModelOp::Follow, &[f, x, n])
}

/// `n - 1`, worked out if `n` is a numeral.
fn one_less(n: Term) -> Term {
    match n.expr() {
        Expr::Int(value) => Term::int(value - 1),
        _ => n.minus(Term::int(1)),
    }
}

facts! {
    "Walks";

    WALK_VOID (f: Link, x: Reference)
        "x = Void implies x.∫a = <>", "The walk from Void is empty."
        => x.is_void().implies(walk(f, x).equals(default(walk(f, x))?));

    WALK_STEP (f: Link, x: Reference)
        "not R (x.a, x) implies x.∫a = <x> + x.a.∫a",
        "Off a cycle, a walk is its start and the walk from the next object."
        => {
            let off_cycle = meets(f, select(f, x), x).negated();
            off_cycle.implies(walk(f, x).equals(x.singleton().concat(walk(f, select(f, x)))))
        };

    WALK_SPLIT (f: Link, x: Reference, u: Reference)
        "R (x, u) and R (u, Void) implies x.∫a = up_to (x.∫a, u) + u.∫a",
        "A walk that ends can be cut at any object that it meets."
        => {
            let passes = meets(f, x, u).and(meets(f, u, default(u)?));
            passes.implies(walk(f, x).equals(up_to(f, x, u).concat(walk(f, u))))
        };

    WALK_KEPT (f: Link, u: Reference, v: Reference, x: Reference)
        "not R (x, u) implies walk (store (f, u, v), x) = walk (f, x)",
        "A write leaves alone a walk that does not meet its object."
        => meets(f, x, u).or(walk(store(f, u, v), x).equals(walk(f, x)));

    WALK_KEPT_UP_TO (f: Link, u: Reference, v: Reference, x: Reference)
        "up_to (walk (store (f, u, v), x), u) = up_to (walk (f, x), u)",
        "A write leaves alone the way to its object."
        => up_to(store(f, u, v), x, u).equals(up_to(f, x, u));

    WALK_WRITTEN (f: Link, u: Reference, v: Reference)
        "u /= Void and not R (v, u) implies walk (store (f, u, v), u) = <u> + walk (f, v)",
        "Unless it closes a cycle, a write puts its object in front of a walk."
        => {
            let off_cycle = u.attached().and(meets(f, v, u).negated());
            off_cycle.implies(walk(store(f, u, v), u).equals(u.singleton().concat(walk(f, v))))
        };

    WALK_SHORTER (f: Link, x: Reference, y: Reference)
        "R (x, y) implies y.∫a.count < x.∫a.count or R (y, x) and y.∫a.count = x.∫a.count",
        "Further along, less of a walk is left, except on a cycle."
        => {
            let (whole, rest) = (walk(f, x).count(), walk(f, y).count());
            meets(f, x, y).implies(Term::if_else(meets(f, y, x), rest.equals(whole), rest.less(whole)))
        };

    WALK_POSITION (f: Link, x: Reference, p: Reference)
        "p ∈ x.∫a implies x.a^n = p for some n in 0 .. x.∫a.count - 1",
        "Each object of a walk is some steps from its start."
        => {
            let places = Term::op(Op::Range, &[Term::int(0), one_less(walk(f, x).count())]);
            let n = witness(places, &[p], |n| follow(f, x, n).equals(p))?;
            p.member_of(walk(f, x)).implies(n.member_of(places).and(follow(f, x, n).equals(p)))
        };

    WALK_PREVIOUS (f: Link, x: Reference, y: Reference)
    "R (x, y) implies x = y or (∃ p: x.∫a | p.a = y and p /= y and B (x, p, y))",
    "Each object of a walk but the first comes right after another." => {
        let previous = |p| select(f, p).equals(y).and(y.differs(p)).and(between(f, x, p, y));
        meets(f, x, y).implies(x.equals(y).or(some(walk(f, x), &[y], previous)?))
    };

    WALK_LAST (f: Link, x: Reference)
    "x = Void or (∃ p: x.∫a | p.a = Void or B (x, p.a, p))",
    "The last object of a walk leads to Void, or back into the walk." => {
        let last = |p| select(f, p).is_void().or(between(f, x, select(f, p), p));
        x.is_void().or(some(walk(f, x), &[], last)?)
    };

    WALK_ALIKE (f: Link, g: Link, x: Reference)
    "(∀ p: x.∫a | p.a = p.b) implies x.∫a = x.∫b and x.⊗a = x.⊗b",
    "Two links that agree along a walk give the same walk." => {
        let ends = |link| Some(meets(link, x, default(x)?));
        let alike = walk(f, x).equals(walk(g, x)).and(ends(f)?.equals(ends(g)?));
        some(walk(f, x), &[g], |p| select(f, p).differs(select(g, p)))?.or(alike)
    };

    FOLLOW_NONE (f: Link, x: Reference, n: Integer)
        "n <= 0 implies x.a^n = x", "No steps lead to the start."
        => n.at_most(Term::int(0)).implies(follow(f, x, n).equals(x));

    FOLLOW_LAST (f: Link, x: Reference, n: Integer)
        "n > 0 implies x.a^n = x.a^(n - 1).a", "The last step is one along the link."
        => {
            let stepped = select(f, follow(f, x, one_less(n)));
            n.at_most(Term::int(0)).or(follow(f, x, n).equals(stepped))
        };

    FOLLOW_SUM (f: Link, x: Reference, m: Integer, n: Integer)
        "0 <= m and m <= n implies x.a^n = x.a^m.a^(n - m)", "Steps add up."
        => {
            let ordered = Term::int(0).at_most(m).and(m.at_most(n));
            ordered.implies(follow(f, x, n).equals(follow(f, follow(f, x, m), n.minus(m))))
        };

    FOLLOW_KEPT (f: Link, u: Reference, v: Reference, x: Reference, n: Integer)
    "follow (store (f, u, v), x, n) = follow (f, x, n), or fewer steps lead to u",
    "A write leaves alone the steps up to its object." => {
        let fewer = Term::op(Op::Range, &[Term::int(0), one_less(n)]);
        let passes = some(fewer, &[f, x, u], |m| follow(f, x, m).equals(u))?;
        follow(store(f, u, v), x, n).equals(follow(f, x, n)).or(passes)
    };

    FOLLOW_MEETS (f: Link, x: Reference, n: Integer)
        "R (x, x.a^n)", "Steps stay on the walk."
        => meets(f, x, follow(f, x, n));

    FOLLOW_COUNT (f: Link, x: Reference, n: Integer)
        "R (x, Void) and n >= 0 implies x.a^n.∫a.count = max (0, x.∫a.count - n)",
        "Each step shortens a walk that ends, until nothing is left."
        => {
            let (whole, rest) = (walk(f, x).count(), walk(f, follow(f, x, n)).count());
            let left =
                Term::if_else(n.less(whole), rest.equals(whole.minus(n)), follow(f, x, n).is_void());
            meets(f, x, default(x)?).and(Term::int(0).at_most(n)).implies(left)
        };
}
