//! Types, classes and attributes.

use std::cell::OnceCell;
use std::fmt;

use super::Name;
use super::intern::{Pool, handle, hash_of, store};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    Boolean,
    Ref(Class),
    Sequence(&'static Type),
    /// A set of objects of any classes: the value of `reach`.
    Objects,
    /// A value for each object of a class. Only the prover's terms have this type.
    Map(Class, &'static Type),
    /// All fields of all objects. Only the prover's terms have this type.
    Heap,
    /// The type of a term whose parts do not fit. No theorem holds such a term.
    Invalid,
}

impl Type {
    pub fn sequence_of(element: Type) -> Type {
        Type::Sequence(element.shared())
    }

    pub fn map(keys: Class, values: Type) -> Type {
        Type::Map(keys, values.shared())
    }

    fn shared(self) -> &'static Type {
        thread_local!(static POOL: Pool<Type> = const { Pool::new() });
        let stored = POOL.with(|pool| pool.intern(hash_of(&self), |ty| *ty == self, || self));
        &stored.value
    }

    pub fn class(self) -> Option<Class> {
        match self {
            Type::Ref(class) => Some(class),
            _ => None,
        }
    }

    pub fn element(self) -> Option<Type> {
        match self {
            Type::Sequence(element) => Some(*element),
            _ => None,
        }
    }

    /// Whether a value of this type stands for some objects, as each side of `≢` must.
    pub fn holds_objects(self) -> bool {
        matches!(self, Type::Ref(_) | Type::Sequence(Type::Ref(_)) | Type::Objects)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Integer => write!(f, "INTEGER"),
            Type::Boolean => write!(f, "BOOLEAN"),
            Type::Ref(class) => write!(f, "{}", class.name()),
            Type::Sequence(element) => write!(f, "SEQUENCE [{element}]"),
            Type::Objects => write!(f, "a set of objects"),
            Type::Map(keys, values) => write!(f, "MAP [{}, {values}]", keys.name()),
            Type::Heap => write!(f, "HEAP"),
            Type::Invalid => write!(f, "no type"),
        }
    }
}

pub struct ClassData {
    name: Name,
    attributes: OnceCell<Vec<Attr>>,
}

handle!(
    /// A class. Two declarations are two classes, even under one name.
    Class(ClassData)
);

impl Class {
    pub fn declare(name: Name) -> Class {
        Class::wrap(store(hash_of(&name), ClassData { name, attributes: OnceCell::new() }))
    }

    /// The class of goals that stand in no declared class. It is never closed, so each such goal
    /// may give it attributes of its own.
    pub fn any() -> Class {
        thread_local!(static ANY: Class = Class::declare(Name::new("ANY")));
        ANY.with(|class| *class)
    }

    /// Fixes the attributes. Only the first call counts.
    pub fn close(self, attributes: Vec<Attr>) {
        self.data().attributes.get_or_init(|| attributes);
    }

    pub fn name(self) -> Name {
        self.data().name
    }

    /// `None` for a class that is not closed, and so may have any attribute.
    pub fn attributes(self) -> Option<&'static [Attr]> {
        self.data().attributes.get().map(Vec::as_slice)
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AttrData {
    class: Class,
    name: Name,
    ty: Type,
}

handle!(Attr(AttrData));

impl Attr {
    pub fn new(class: Class, name: Name, ty: Type) -> Attr {
        thread_local!(static POOL: Pool<AttrData> = const { Pool::new() });
        let data = AttrData { class, name, ty };
        Attr::wrap(POOL.with(|pool| pool.intern(hash_of(&data), |a| *a == data, || data)))
    }

    pub fn class(self) -> Class {
        self.data().class
    }

    pub fn name(self) -> Name {
        self.data().name
    }

    pub fn ty(self) -> Type {
        self.data().ty
    }

    /// Whether it leads to its own class, so that it can be followed again and again.
    pub fn is_link(self) -> bool {
        self.ty() == Type::Ref(self.class())
    }
}

impl fmt::Debug for Attr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name())
    }
}
