//! The objects that can be reached by any fields.

use super::sequences::OBJECTS;
use super::{applied, meets, select, store};
use crate::kernel::Parameter::{self, Reference, Shaped};
use crate::term::{Attr, Class, IndexSet, ModelOp, Op, Term, Type};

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

    /// The classes of all that it can hold.
    fn classes(&self) -> Option<IndexSet<Class>> {
        let (mut classes, mut done) = (IndexSet::from_iter(self.start.ty().class()), 0);
        while let Some(&class) = classes.get_index(done) {
            classes.extend(references(class)?.iter().filter_map(|attr| attr.ty().class()));
            done += 1;
        }
        Some(classes)
    }
}

/// The attributes by which a search goes on, if they are all known and all hold one object.
fn references(class: Class) -> Option<Vec<Attr>> {
    let all =
        Vec::from_iter(class.attributes()?.iter().copied().filter(|a| a.ty().holds_objects()));
    all.iter().all(|attr| attr.ty().class().is_some()).then_some(all)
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

    REACH_WRITTEN (set: WRITTEN, q: Reference)
    "what only one side of a write to u.a reaches, it reaches through u and that side's u.a",
    "A path that is new or lost passes the field that was written." => {
        let after = Reach::of(set).filter(|reach| reach.except.is_empty())?;
        let (Op::Model(ModelOp::Replace(attr)), &[heap, map]) = applied(after.heap)? else { None? };
        let (Op::Model(ModelOp::Store), &[_, u, v]) = applied(map)? else { None? };
        let field = Term::model(ModelOp::Project(attr), &[heap]);
        let only = |one: &Reach, other: &Reach, next: Term| {
            let kept = other.from(other.start);
            let diverted = u.member_of(kept).and(q.member_of(other.from(next)));
            q.member_of(one.from(one.start)).implies(q.member_of(kept).or(diverted))
        };
        let before = Reach { heap, ..after };
        let both = only(&after, &before, v).and(only(&before, &after, select(field, u)));
        map.equals(store(field, u, v)).implies(both)
    };

    REACH_FIRST (set: REACH, q: Reference)
    "(q ∈ reach (p)) = (q = p and p /= Void or q ∈ reach (p.a) or q ∈ reach (p.b) or …)",
    "A path is empty, or starts with one of the fields that are not left out." => {
        let reach @ Reach { heap, start, except, .. } = Reach::of(set)?;
        let fields = references(start.ty().class()?)?.into_iter().filter(|a| !except.contains(a));
        let next = fields.map(|a| select(Term::model(ModelOp::Project(a), &[heap]), start));
        let here = (q.ty() == start.ty()).then(|| q.equals(start).and(start.attached()));
        let ways = here.into_iter().chain(next.map(|next| q.member_of(reach.from(next))));
        q.member_of(set).equals(ways.reduce(Term::or).unwrap_or(Term::bool(false)))
    };

    REACH_SHARED (set: REACH, other: REACH)
    "reach (p) ≢ reach (q), or some object is in both", "Sets that are not apart share an object."
    => Reach::of(set)?.classes()?.into_iter().fold(set.apart(other), |either, class| {
        let shared = Term::model(ModelOp::Shared(class), &[set, other]);
        either.or(shared.member_of(set).and(shared.member_of(other)))
    });
}
