//! Sequences: what can be observed of them, and when two are equal.

use super::{applied, before, between, default, distinct, meets, quantified, some, witness};
use crate::kernel::Parameter::{self, Reference, Sequence, Shaped};
use crate::term::{Expr, ModelOp, Op, Quantifier, Term, Type};

pub(super) const BUILT: Parameter = Shaped("<>, <x, y>, s + t, -s, m .. n or p.∫a");
pub(super) const REGROUPED: Parameter = Shaped("the same pieces, bracketed in another way");
pub(super) const LISTED: Parameter = Shaped("a reference or a sequence");
pub(super) const OBJECTS: Parameter = Shaped("a reference, a sequence or a reach");

/// `SAME_PIECES` refuses to open more parts than this.
const MOST_PARTS: usize = 100_000;

/// How a sequence was built.
enum Built {
    Empty,
    One(Term),
    Sum(Term, Term),
    Reverse(Term),
    Range(Term, Term),
    Walk(Term, Term),
}

fn built(sequence: Term) -> Option<Built> {
    if let Expr::Empty(_) = sequence.expr() {
        return Some(Built::Empty);
    }
    Some(match applied(sequence)? {
        (Op::List, &[item]) => Built::One(item),
        (Op::List, items) => {
            let (front, back) = items.split_at(items.len() / 2);
            Built::Sum(Term::op(Op::List, front), Term::op(Op::List, back))
        }
        (Op::Concat, &[s, t]) => Built::Sum(s, t),
        (Op::Reverse, &[s]) => Built::Reverse(s),
        (Op::Range, &[low, high]) => Built::Range(low, high),
        (Op::Model(ModelOp::Walk), &[f, x]) => Built::Walk(f, x),
        _ => return None,
    })
}

/// What is left of a sequence when `<>`, lists, `+` and `-` are opened: single elements and other
/// sequences, each with whether it is reversed.
pub fn pieces(sequence: Term) -> Option<Vec<(Term, bool)>> {
    let (mut pieces, mut pending) = (Vec::new(), vec![(sequence, false)]);
    for _ in 0..MOST_PARTS {
        let Some((part, reversed)) = pending.pop() else { return Some(pieces) };
        match built(part) {
            Some(Built::Empty) => {}
            Some(Built::One(_)) => pieces.push((part, false)),
            Some(Built::Sum(s, t)) if reversed => pending.extend([(s, true), (t, true)]),
            Some(Built::Sum(s, t)) => pending.extend([(t, false), (s, false)]),
            Some(Built::Reverse(s)) => pending.push((s, !reversed)),
            _ => pieces.push((part, reversed)),
        }
    }
    None
}

fn head(s: Term) -> Option<Term> {
    witness(s, &[], |_| Term::bool(true))
}

/// Some element of `s` is not in `t`.
fn exceeds(s: Term, t: Term) -> Option<Term> {
    some(s, &[t], |element| element.member_of(t).negated())
}

/// `p` is among the objects for which a side of `≢` stands, or is `Void`.
fn among(p: Term, side: Term) -> Term {
    match side.ty() {
        Type::Objects => p.member_of(side),
        ty if ty == p.ty() => p.equals(side),
        ty if ty.element() == Some(p.ty()) => p.member_of(side),
        _ => Term::bool(false),
    }
}

facts! {
    "Sequences";

    MEMBER_OF (p: Reference, s: BUILT)
        "p ∈ s, by the form of s", "An element of the whole is an element of a part."
        => p.member_of(s).equals(match built(s)? {
            Built::Empty => Term::bool(false),
            Built::One(x) => p.equals(x),
            Built::Sum(s, t) => p.member_of(s).or(p.member_of(t)),
            Built::Reverse(s) => p.member_of(s),
            Built::Range(low, high) => low.at_most(p).and(p.at_most(high)),
            Built::Walk(f, x) => p.attached().and(meets(f, x, p)),
        });

    BEFORE_IN (s: BUILT, p: Reference, q: Reference)
        "before (s, p, q), by the form of s", "The order of the whole comes from its parts."
        => before(s, p, q).equals(match built(s)? {
            Built::Empty => Term::bool(false),
            Built::One(x) => p.equals(x).and(q.equals(x)),
            Built::Sum(s, t) => {
                p.member_of(s).and(q.member_of(t)).or(before(s, p, q)).or(before(t, p, q))
            }
            Built::Reverse(s) => before(s, q, p),
            Built::Range(low, high) => low.at_most(p).and(p.at_most(q)).and(q.at_most(high)),
            Built::Walk(f, x) => q.attached().and(between(f, x, p, q)),
        });

    DISTINCT_IN (s: BUILT)
        "distinct (s), by the form of s", "A repetition lies in one part, or in two."
        => match built(s)? {
            Built::Sum(front, back) => {
                let parts = distinct(front).and(distinct(back));
                let overlap = some(front, &[back], |element| element.member_of(back))?;
                Term::if_else(distinct(s), parts, parts.implies(overlap))
            }
            Built::Reverse(inner) => distinct(s).equals(distinct(inner)),
            Built::Empty | Built::One(_) | Built::Range(..) | Built::Walk(..) => distinct(s),
        };

    DISTINCT_PARTS (s: BUILT, p: Reference)
        "distinct (s + t) and p ∈ s implies not p ∈ t", "Parts without repetition share nothing."
        => {
            let Built::Sum(front, back) = built(s)? else { None? };
            distinct(s).and(p.member_of(front)).implies(p.member_of(back).negated())
        };

    COUNT_OF (s: BUILT)
        "s.count, by the form of s", "The length of the whole comes from its parts."
        => match built(s)? {
            Built::Empty => s.count().equals(Term::int(0)),
            Built::One(_) => s.count().equals(Term::int(1)),
            Built::Sum(front, back) => s.count().equals(front.count().plus(back.count())),
            Built::Reverse(inner) => s.count().equals(inner.count()),
            Built::Range(low, high) => {
                let length = high.minus(low).plus(Term::int(1));
                s.count().equals(Term::if_else(low.at_most(high), length, Term::int(0)))
            }
            Built::Walk(_, x) => x.is_void().equals(s.count().at_most(Term::int(0))),
        };

    COUNT_NATURAL (s: Sequence)
        "0 <= s.count", "A length is never negative."
        => Term::int(0).at_most(s.count());

    COUNT_ZERO (s: Sequence)
        "s.count <= 0 implies s = <>", "Only the empty sequence has no length."
        => s.count().at_most(Term::int(0)).implies(s.equals(default(s)?));

    COUNT_SUBSET (s: Sequence, t: Sequence)
        "distinct (s) and s ⊆ t implies s.count <= t.count",
        "A sequence without repetitions is no longer than one that has all its elements."
        => distinct(s).implies(exceeds(s, t)?.or(s.count().at_most(t.count())));

    COUNT_PROPER_SUBSET (s: Sequence, t: Sequence, p: Reference)
        "distinct (s) and s ⊆ t and p ∈ t and not p ∈ s implies s.count < t.count",
        "It is shorter if the other has one more."
        => {
            let misses = distinct(s).and(p.member_of(t)).and(p.member_of(s).negated());
            misses.implies(exceeds(s, t)?.or(s.count().less(t.count())))
        };

    BEFORE_MEMBERS (s: Sequence, p: Reference, q: Reference)
        "(p ∈ s and q ∈ s) = (before (s, p, q) or before (s, q, p))",
        "Of two elements, one comes first."
        => p.member_of(s).and(q.member_of(s)).equals(before(s, p, q).or(before(s, q, p)));

    BEFORE_ONE_WAY (s: Sequence, p: Reference, q: Reference)
        "distinct (s) and before (s, p, q) and before (s, q, p) implies p = q",
        "Without repetitions, only one comes first."
        => distinct(s).and(before(s, p, q)).and(before(s, q, p)).implies(p.equals(q));

    SAME_ORDER (s: Sequence, t: Sequence)
        "distinct (s) and distinct (t) and s /= t implies some element is in only one of them, or \
         two are in another order",
        "Sequences without repetitions are known by their elements and their order."
        => {
            let swapped = |p: Term, q: Term| p.differs(q).and(before(s, p, q)).and(before(t, q, p));
            let p = quantified(Quantifier::First, s, &[t], |p| {
                quantified(Quantifier::Some, s, &[t, p], |q| Some(swapped(p, q)))
            })?;
            let q = witness(s, &[p], |q| swapped(p, q))?;
            let differ = exceeds(s, t)?.or(exceeds(t, s)?).or(swapped(p, q));
            s.differs(t).and(distinct(s)).and(distinct(t)).implies(differ)
        };

    SAME_PIECES (s: BUILT, t: REGROUPED)
        "s = t, if they open to the same pieces",
        "+ is associative with <> as its unit, and - turns a sum around."
        => (pieces(s)? == pieces(t)?).then(|| s.equals(t))?;

    SAME_MIDDLE (front: Sequence, s: Sequence, t: Sequence, back: Sequence)
        "u + s + v = u + t + v implies s = t", "Equal ends cancel."
        => front.concat(s).concat(back).equals(front.concat(t).concat(back)).implies(s.equals(t));

    ALIGN (u: Sequence, s: Sequence, v: Sequence, t: Sequence)
    "u + s = v + t just if v = u + d and s = d + t, or u = v + d and d + s = t",
    "Of two sequences one starts with the other, or they differ in some place." => {
        let same = u.concat(s).equals(v.concat(t));
        let beyond = |s, t| Term::model(ModelOp::Beyond, &[s, t]);
        let extends = |long: Term, short: Term, after_long: Term, after_short: Term| {
            let more = beyond(long, short);
            let rest = after_short.equals(more.concat(after_long));
            long.equals(short.concat(more)).and(same.equals(rest))
        };
        let parts = |own: Term, rest: Term| {
            let next = head(rest)?.singleton();
            let common = Term::model(ModelOp::Common, &[u, v]);
            Some(own.equals(common.concat(next).concat(beyond(rest, next))))
        };
        let (left, right) = (beyond(u, v), beyond(v, u));
        let fork = parts(u, left)?.and(parts(v, right)?).and(head(left)?.differs(head(right)?));
        extends(v, u, t, s).or(extends(u, v, s, t)).or(same.negated().and(fork))
    };

    NOT_EMPTY (s: Sequence)
    "s = <>, or its first element is in s", "A sequence that is not empty has an element."
    => s.equals(default(s)?).or(head(s)?.member_of(s));

    APART_EXCLUDES (s: OBJECTS, t: OBJECTS, p: Reference)
        "s ≢ t and p in s and p in t implies p = Void", "No object is on both sides of ≢."
        => s.apart(t).and(among(p, s)).and(among(p, t)).implies(p.is_void());

    APART_OR_SHARED (s: LISTED, t: OBJECTS)
        "s ≢ t, or some object of s is in t; for a reference s, never both", "Sides that are not apart share an object."
        => {
            let shared = |p: Term| p.attached().and(among(p, t));
            match s.ty() {
                Type::Ref(_) => s.apart(t).equals(shared(s).negated()),
                _ => s.apart(t).or(some(s, &[t], shared)?),
            }
        };

    APART_SYMMETRIC (s: OBJECTS, t: OBJECTS)
        "(s ≢ t) = (t ≢ s)", "The sides of ≢ may be swapped."
        => s.apart(t).equals(t.apart(s));
}
