//! Conditional terms, and reading a map after it was written.

use super::{applied, default, select, store};
use crate::kernel::Parameter::{self, Boolean, Link, Reference, Shaped};
use crate::term::{ModelOp, Op, Term};

pub(super) const FLAGS: Parameter = Shaped("a map to booleans");
pub(super) const REPLACED: Parameter = Shaped("project_a (replace_b (h, m))");

facts! {
    "Maps";

    IF_TRUE (c: Boolean, a: Reference, b: Reference)
        "c implies if c then a else b end = a", "A true condition picks the first branch."
        => c.implies(Term::if_else(c, a, b).equals(a));

    IF_FALSE (c: Boolean, a: Reference, b: Reference)
        "c or if c then a else b end = b", "A false condition picks the second branch."
        => c.or(Term::if_else(c, a, b).equals(b));

    READ_IF (c: Boolean, m: Link, n: Link, p: Reference)
        "select (if c then m else n end, p) = if c then select (m, p) else select (n, p) end",
        "Reading one of two maps gives one of two values."
        => select(Term::if_else(c, m, n), p).equals(Term::if_else(c, select(m, p), select(n, p)));

    READ_VOID (m: Link, p: Reference)
        "p = Void implies select (m, p) = default", "Void has default fields."
        => p.is_void().implies(select(m, p).equals(default(select(m, p))?));

    READ_WRITTEN (m: Link, u: Reference, v: Reference, p: Reference)
        "p = u and u /= Void implies select (store (m, u, v), p) = v",
        "A field holds what was written to it."
        => p.equals(u).and(u.attached()).implies(select(store(m, u, v), p).equals(v));

    READ_OTHER (m: Link, u: Reference, v: Reference, p: Reference)
        "p /= u implies select (store (m, u, v), p) = select (m, p)",
        "A write leaves other objects alone."
        => p.differs(u).implies(select(store(m, u, v), p).equals(select(m, p)));

    WRITE_VOID (m: Link, u: Reference, v: Reference)
        "u = Void implies store (m, u, v) = m", "Writing to Void changes nothing."
        => u.is_void().implies(store(m, u, v).equals(m));

    UNUSED (m: FLAGS)
        "first_unused (m) /= Void and not select (m, first_unused (m))",
        "There is always an object that is not in use."
        => {
            let new = Term::model(ModelOp::FirstUnused, &[m]);
            new.attached().and(select(m, new).negated())
        };

    KEYS (m: FLAGS, p: Reference)
        "(p ∈ keys (m)) = select (m, p)", "The keys of a map are the objects at which it is true."
        => p.member_of(Term::model(ModelOp::Keys, &[m])).equals(select(m, p));

    PROJECT (read: REPLACED)
        "project_a (replace_b (h, m)) = m if a is b, else project_a (h)",
        "Replacing one attribute's map leaves the others alone."
        => {
            let (Op::Model(project @ ModelOp::Project(a)), &[heap]) = applied(read)? else { None? };
            let (Op::Model(ModelOp::Replace(b)), &[old, map]) = applied(heap)? else { None? };
            read.equals(if a == b { map } else { Term::model(project, &[old]) })
        };
}
