//! The operators of the heap's first-order model. Users never write them.
//!
//! With an attribute as a map from objects to values, reading a field is an operator like any
//! other. `;` then distributes down to variables and whole maps, whatever the aliasing.

use super::{Attr, Class, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModelOp {
    /// `(map, object)`. Every map has its type's default value at `Void`.
    Select,
    /// `(map, object, value)`. Storing at `Void` changes nothing.
    Store,
    /// `(link, start)`: the integral.
    Walk,
    /// `(link, x, y, z)`: walking from `x` meets `y` no later than `z`, and meets `z`.
    Between,
    /// `(link, start, n)`: `n` steps, or none for `n <= 0`.
    Follow,
    /// `(in_use)`: the object that `create` takes.
    FirstUnused,
    /// `(in_use)`: the objects at which it is true, as a sequence.
    Keys,
    /// `(heap)`: one attribute's map.
    Project(Attr),
    /// `(heap, map)`: the heap with another map for one attribute.
    Replace(Attr),
    /// `(heap, start)`: the objects reachable by any fields.
    Reach,
    /// `(heap, start)`: the objects reachable when the first step is by none of these attributes.
    ReachExcept(&'static [Attr]),
    /// `(sequence, p, q)`: some `p` in it stands no later than some `q`.
    Before,
    /// `(sequence)`: it has no repetition.
    Distinct,
    /// `(sequence, p)`: its elements before the first `p`, or all if there is none.
    UpTo,
    /// `(s, t)`: the longest sequence with which both start.
    Common,
    /// `(s, t)`: what is left of `s` after that.
    Beyond,
    /// `(objects, objects)`: an object of this class that is in both sets, or `Void`.
    Shared(Class),
}

impl ModelOp {
    pub(super) fn result(self, operands: &[Type]) -> Option<Type> {
        use Type::{Boolean, Heap, Integer, Map, Objects, Ref, Sequence};
        let walks = |map: Type, objects: &[Type]| {
            matches!(map, Map(keys, values) if *values == Ref(keys)
                && objects.iter().all(|object| object == values))
        };
        let map_of = |attr: Attr| Type::map(attr.class(), attr.ty());
        Some(match (self, operands) {
            (Self::Select, &[Map(keys, values), key]) if key == Ref(keys) => *values,
            (Self::Store, &[map @ Map(keys, values), key, value])
                if key == Ref(keys) && value == *values =>
            {
                map
            }
            (Self::Walk, &[link, start]) if walks(link, &[start]) => Type::sequence_of(start),
            (Self::Between, &[link, x, y, z]) if walks(link, &[x, y, z]) => Boolean,
            (Self::Follow, &[link, start, Integer]) if walks(link, &[start]) => start,
            (Self::FirstUnused, &[Map(class, Boolean)]) => Ref(class),
            (Self::Keys, &[Map(class, Boolean)]) => Type::sequence_of(Ref(class)),
            (Self::Project(attr), [Heap]) => map_of(attr),
            (Self::Replace(attr), &[Heap, map]) if map == map_of(attr) => Heap,
            (Self::Reach | Self::ReachExcept(_), [Heap, Ref(_)]) => Objects,
            (Self::Before, &[Sequence(element), p, q]) if p == *element && q == p => Boolean,
            (Self::Distinct, [Sequence(_)]) => Boolean,
            (Self::UpTo, &[sequence @ Sequence(element), p]) if p == *element => sequence,
            (Self::Common | Self::Beyond, &[s @ Sequence(_), t]) if s == t => s,
            (Self::Shared(class), [Objects, Objects]) => Ref(class),
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Select => "select",
            Self::Store => "store",
            Self::Walk => "walk",
            Self::Between => "between",
            Self::Follow => "follow",
            Self::FirstUnused => "first_unused",
            Self::Keys => "keys",
            Self::Project(_) => "project",
            Self::Replace(_) => "replace",
            Self::Reach => "reachable",
            Self::ReachExcept(_) => "reachable_except",
            Self::Before => "before",
            Self::Distinct => "distinct",
            Self::UpTo => "up_to",
            Self::Common => "common",
            Self::Beyond => "beyond",
            Self::Shared(_) => "shared",
        }
    }
}
