//! The objects that can be reached by any fields.

use super::sequences::OBJECTS;
use super::{applied, meets, select, store};
use crate::kernel::Parameter::{self, Reference, Shaped};
use crate::term::{Attr, ModelOp, Op, Term, Type};

pub(super) const REACH: Parameter = Shaped("reachable (h, p) or reachable_except (h, p)");
pub(super) const WRITTEN: Parameter = Shaped("reachable (replace_a (h, m), p)");
pub(super) const FIELD: Parameter = Shaped("project_a (h)");

/// A `reach`, taken apart.
struct Reach {
    op: ModelOp,
    heap: Term,
    start: Term,
    except: &'static [Attr],
}

impl Reach {
    fn of(set: Term) -> Option<Reach> {
        let (Op::Model(op), &[heap, start]) = applied(set)? else { return None };
        match op {
            ModelOp::Reach => Some(Reach { op, heap, start, except: &[] }),
            ModelOp::ReachExcept(except) => Some(Reach { op, heap, start, except }),
            _ => None,
        }
    }

    /// The attribute whose map in this heap `field` is, if a search from an object follows it.
    fn attribute(&self, field: Term) -> Option<Attr> {
        let (Op::Model(ModelOp::Project(attr)), &[heap]) = applied(field)? else { return None };
        let declared = attr.class().attributes().is_none_or(|all| all.contains(&attr));
        (declared && heap == self.heap).then_some(attr)
    }

    /// That all fields of `q` count, as they do for every object but the start.
    fn opens(&self, q: Term) -> Term {
        let exempt = self.except.is_empty() || q.ty() != self.start.ty();
        if exempt { Term::bool(true) } else { q.differs(self.start) }
    }

    fn from(&self, q: Term) -> Term {
        Term::model(ModelOp::Reach, &[self.heap, q])
    }
}

facts! {
    "Reach";

    REACH_START (set: REACH)
        "p /= Void implies p ∈ reach (p)", "An object reaches itself."
        => Reach::of(set).map(|reach| reach.start.attached().implies(reach.start.member_of(set)))?;

    REACH_OBJECTS (set: REACH, q: Reference)
        "q ∈ reach (p) implies q /= Void and p /= Void", "Void is not reached, and reaches nothing."
        => q.member_of(set).implies(q.attached().and(Reach::of(set)?.start.attached()));

    REACH_FIELD (set: REACH, field: FIELD, q: Reference)
        "q ∈ reach (p) and q.a /= Void implies q.a ∈ reach (p)",
        "What is reached leads on, unless the field is left out at the start."
        => {
            let (reach, next) = (Reach::of(set)?, select(field, q));
            let left_out = reach.except.contains(&reach.attribute(field)?);
            let followed = if left_out { reach.opens(q) } else { Term::bool(true) };
            q.member_of(set).and(followed).and(next.attached()).implies(next.member_of(set))
        };

    REACH_WALK (set: REACH, field: FIELD, q: Reference, r: Reference)
        "q ∈ reach (p) and r ∈ q.∫a implies r ∈ reach (p)",
        "The walk from what is reached is reached, unless its link is left out at the start."
        => {
            let reach = Reach::of(set)?;
            (!reach.except.contains(&reach.attribute(field)?)).then_some(())?;
            q.member_of(set).and(meets(field, q, r)).and(r.attached()).implies(r.member_of(set))
        };

    REACH_ONWARD (set: REACH, q: Reference, r: Reference)
        "q ∈ reach (p) and r ∈ reach (q) implies r ∈ reach (p)", "Reaching is transitive."
        => {
            let reach = Reach::of(set).filter(|reach| reach.except.is_empty())?;
            q.member_of(set).and(r.member_of(reach.from(q))).implies(r.member_of(set))
        };

    REACH_WIDER (set: REACH, q: Reference)
        "q ∈ reach (p - {a}) implies q ∈ reach (p)", "Leaving out fields reaches no more."
        => Reach::of(set).map(|reach| q.member_of(set).implies(q.member_of(reach.from(reach.start))))?;

    REACH_APART (set: REACH, inner: REACH, other: OBJECTS)
        "q ∈ reach (p) and reach (p) ≢ s implies reach (q) ≢ s",
        "What is apart from a whole is apart from its parts."
        => {
            let (whole, part) = (Reach::of(set)?, Reach::of(inner)?);
            (whole.except.is_empty() && whole.heap == part.heap).then_some(())?;
            let within = part.start.is_void().or(part.start.member_of(set));
            within.and(set.apart(other)).implies(inner.apart(other))
        };

    REACH_KEPT (set: WRITTEN)
        "reach (p) is as before a write, if the field holds no objects or its object is not reached",
        "A search sees only the fields of what it reaches."
        => {
            let Reach { op, heap, start, .. } = Reach::of(set)?;
            let (Op::Model(ModelOp::Replace(attr)), &[old, map]) = applied(heap)? else { None? };
            let earlier = Term::model(op, &[old, start]);
            if matches!(attr.ty(), Type::Integer | Type::Boolean) {
                set.equals(earlier)
            } else {
                let (Op::Model(ModelOp::Store), &[_, u, v]) = applied(map)? else { None? };
                let written = store(Term::model(ModelOp::Project(attr), &[old]), u, v);
                map.equals(written).and(u.member_of(earlier).negated()).implies(set.equals(earlier))
            }
        };
}
