//! Names and variables.

use std::fmt;

use super::Type;
use super::intern::{Pool, handle, hash_of};

handle!(Name(Box<str>));

impl Name {
    pub fn new(text: &str) -> Name {
        thread_local!(static POOL: Pool<Box<str>> = const { Pool::new() });
        Name::wrap(POOL.with(|pool| pool.intern(hash_of(&text), |n| **n == *text, || text.into())))
    }

    pub fn as_str(self) -> &'static str {
        self.data()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VarKind {
    /// Part of the state: an argument, a local or `Result`.
    Local,
    /// Means the same in every state and at every place.
    Bound,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VarData {
    kind: VarKind,
    name: Name,
    ty: Type,
    stamp: u32,
}

handle!(
    /// A variable that is no attribute. Its value does not depend on the place: the type checker
    /// lets a local be named only at its own place, and rules bring in only fresh ones.
    Var(VarData)
);

impl Var {
    pub fn new(kind: VarKind, name: Name, ty: Type, stamp: u32) -> Var {
        thread_local!(static POOL: Pool<VarData> = const { Pool::new() });
        let data = VarData { kind, name, ty, stamp };
        Var::wrap(POOL.with(|pool| pool.intern(hash_of(&data), |v| *v == data, || data)))
    }

    pub fn local(name: Name, ty: Type) -> Var {
        Var::new(VarKind::Local, name, ty, 0)
    }

    pub fn bound(name: Name, ty: Type) -> Var {
        Var::new(VarKind::Bound, name, ty, 0)
    }

    pub fn kind(self) -> VarKind {
        self.data().kind
    }

    pub fn name(self) -> Name {
        self.data().name
    }

    pub fn ty(self) -> Type {
        self.data().ty
    }

    /// 0 for a declared variable. A copy stamped above [`super::Term::stamp`] is fresh for that term.
    pub fn stamp(self) -> u32 {
        self.data().stamp
    }

    pub fn stamped(self, stamp: u32) -> Var {
        Var::new(self.kind(), self.name(), self.ty(), stamp)
    }

    /// This variable's bit in the filters that let a search skip most terms.
    pub(super) fn bit(self) -> u64 {
        1 << (self.0.hash >> 20 & 63)
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stamp() {
            0 => write!(f, "{}", self.name()),
            stamp => write!(f, "{}#{stamp}", self.name()),
        }
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
