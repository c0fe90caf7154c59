//! Types that are partly known. A conflict is ignored here: the checker reports it afterwards.

use crate::syntax::MAX_NESTING;
use crate::term::Type;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Free,
    /// Any type but a sequence.
    Known(Type),
    Sequence(Slot),
}

#[derive(Default)]
pub struct Slots {
    parents: Vec<Slot>,
    shapes: Vec<Shape>,
}

impl Slots {
    pub fn add(&mut self, shape: Shape) -> Slot {
        let slot = Slot(self.shapes.len());
        self.parents.push(slot);
        self.shapes.push(shape);
        slot
    }

    pub fn of(&mut self, ty: Type) -> Slot {
        let shape = match ty.element() {
            Some(element) => Shape::Sequence(self.of(element)),
            None => Shape::Known(ty),
        };
        self.add(shape)
    }

    pub fn root(&mut self, mut slot: Slot) -> Slot {
        while self.parents[slot.0] != slot {
            self.parents[slot.0] = self.parents[self.parents[slot.0].0];
            slot = self.parents[slot.0];
        }
        slot
    }

    pub fn shape(&mut self, slot: Slot) -> Shape {
        let root = self.root(slot);
        self.shapes[root.0]
    }

    pub fn unify(&mut self, mut left: Slot, mut right: Slot) {
        loop {
            (left, right) = (self.root(left), self.root(right));
            match (self.shapes[left.0], self.shapes[right.0]) {
                _ if left == right => {}
                (Shape::Free, _) => self.parents[left.0] = right,
                (_, Shape::Free) => self.parents[right.0] = left,
                (Shape::Sequence(first), Shape::Sequence(second)) => {
                    self.parents[left.0] = right;
                    (left, right) = (first, second);
                    continue;
                }
                _ => {}
            }
            return;
        }
    }

    pub fn require(&mut self, slot: Slot, ty: Type) {
        let known = self.of(ty);
        self.unify(slot, known);
    }

    /// The type, with `default` for what is still free. `x = <x>` has none, and gets `default` too.
    pub fn resolve(&mut self, mut slot: Slot, default: Type) -> Type {
        for depth in 0..MAX_NESTING {
            let base = match self.shape(slot) {
                Shape::Sequence(element) => {
                    slot = element;
                    continue;
                }
                Shape::Known(Type::Objects) | Shape::Free => default,
                Shape::Known(ty) => ty,
            };
            return (0..depth).fold(base, |element, _| Type::sequence_of(element));
        }
        default
    }
}
