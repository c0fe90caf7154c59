//! Random terms of the heap's first-order model.

use super::{Generator, Scope};
use crate::term::{Attr, Component, ModelOp, Quantifier, Term, Type};

impl Generator {
    /// A map from `NODE`s to `NODE`s, perhaps with stores.
    pub fn link_map(&mut self, scope: &Scope, depth: usize) -> Term {
        self.whole(Type::map(self.node, Type::Ref(self.node)), scope, depth)
    }

    pub fn any_attribute(&mut self) -> Attr {
        let class = if self.one_in(5) { self.holder } else { self.node };
        let any = self.pick(class.attributes().expect("a closed class"));
        if self.rng.bool() { self.link() } else { any }
    }

    pub fn component(&mut self) -> Term {
        Term::state(match self.rng.u8(..6) {
            0 => Component::Heap,
            1 => Component::WellFormed,
            2 => Component::InUse(self.pick(&[self.node, self.holder])),
            _ => Component::Field(self.any_attribute()),
        })
    }

    /// A heap, or a map of the type of some attribute.
    pub(super) fn whole(&mut self, ty: Type, scope: &Scope, depth: usize) -> Term {
        let inner = depth.checked_sub(1).filter(|_| self.rng.bool());
        let Type::Map(class, &values) = ty else {
            let Some(inner) = inner else { return Term::state(Component::Heap) };
            let attr = self.any_attribute();
            let map = self.whole(Type::map(attr.class(), attr.ty()), scope, inner);
            return Term::model(ModelOp::Replace(attr), &[self.whole(ty, scope, inner), map]);
        };
        let attr = self.attribute(class, values);
        let attr = attr.filter(|_| values != Type::Boolean || self.rng.bool());
        match (inner, attr, self.rng.u8(..8)) {
            (None, ..) => Term::state(attr.map_or(Component::InUse(class), Component::Field)),
            (Some(inner), Some(attr), 0) => {
                Term::model(ModelOp::Project(attr), &[self.whole(Type::Heap, scope, inner)])
            }
            (Some(inner), _, 1) if scope.allows_old => self.whole(ty, scope, inner).old(),
            (Some(inner), ..) => {
                let (map, at) = (self.whole(ty, scope, inner), self.path(class, scope));
                Term::model(ModelOp::Store, &[map, at, self.term(values, scope, inner)])
            }
        }
    }

    /// A term of a type that users have too, whose top is the model's.
    pub fn modelled(&mut self, ty: Type, scope: &Scope, depth: usize) -> Option<Term> {
        use Type::{Boolean, Heap, Integer, Objects, Ref};
        let node = Ref(self.node);
        let link = Type::map(self.node, node);
        let (op, operands) = match (ty, self.rng.u8(..6)) {
            (Boolean, 0) => return Some(Term::state(Component::WellFormed)),
            (Boolean, 1..=3) => (ModelOp::Between, vec![link, node, node, node]),
            (Ref(class), 0) => (ModelOp::FirstUnused, vec![Type::map(class, Boolean)]),
            (_, 1) if ty == node => (ModelOp::Follow, vec![link, node, Integer]),
            (_, 2) if ty == node || ty == Integer => {
                return Some(self.quantified(Quantifier::First, ty, scope, depth));
            }
            (Boolean | Integer | Ref(_), _) => {
                (ModelOp::Select, vec![Type::map(self.node, ty), node])
            }
            (Objects, 0..=2) => (ModelOp::Reach, vec![Heap, node]),
            (Objects, _) => (ModelOp::ReachExcept(vec![self.link()].leak()), vec![Heap, node]),
            _ if ty.element() == Some(node) => (ModelOp::Walk, vec![link, node]),
            _ => return None,
        };
        let operands: Vec<_> = operands.into_iter().map(|ty| self.term(ty, scope, depth)).collect();
        Some(Term::model(op, &operands))
    }
}
