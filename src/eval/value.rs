//! What expressions evaluate to.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::{Heap, Integer};
use crate::term::{Class, IndexSet, Type};

/// Each class has endlessly many objects, numbered from 0. A state tells which are in use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Object {
    pub class: Class,
    /// Keep it small: a map has a slot for each index up to the highest that it holds.
    pub index: usize,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    Int(Integer),
    Bool(bool),
    Ref(Option<Object>),
    Sequence(Rc<[Value]>),
    Objects(Rc<IndexSet<Object>>),
    Map(Map),
    Heap(Heap),
}

impl Value {
    pub const VOID: Value = Value::Ref(None);

    pub fn int(value: i64) -> Value {
        Value::Int(value.into())
    }

    pub fn object(object: Object) -> Value {
        Value::Ref(Some(object))
    }

    pub fn sequence(items: impl IntoIterator<Item = Value>) -> Value {
        Value::Sequence(items.into_iter().collect())
    }

    pub fn default_of(ty: Type) -> Value {
        match ty {
            Type::Integer => Value::Int(Integer::ZERO),
            Type::Boolean | Type::Invalid => Value::Bool(false),
            Type::Ref(_) => Value::VOID,
            Type::Sequence(_) => Value::sequence([]),
            Type::Objects => Value::Objects(Rc::default()),
            Type::Map(keys, values) => Value::Map(Map::new(keys, *values)),
            Type::Heap => Value::Heap(Heap::default()),
        }
    }

    pub fn is_default(&self) -> bool {
        match self {
            Value::Int(value) => *value == Integer::ZERO,
            Value::Bool(value) => !value,
            Value::Ref(target) => target.is_none(),
            Value::Sequence(items) => items.is_empty(),
            Value::Objects(objects) => objects.is_empty(),
            Value::Map(map) => map.entries().next().is_none(),
            Value::Heap(heap) => heap.fields().next().is_none(),
        }
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    /// `0` for a value of another type.
    pub fn as_integer(&self) -> Integer {
        match self {
            Value::Int(value) => value.clone(),
            _ => Integer::ZERO,
        }
    }

    /// `None` for `Void`, and for a value of another type.
    pub fn as_object(&self) -> Option<Object> {
        match self {
            Value::Ref(target) => *target,
            _ => None,
        }
    }

    /// Empty for a value that is no sequence.
    pub fn items(&self) -> &[Value] {
        match self {
            Value::Sequence(items) => items,
            _ => &[],
        }
    }

    /// The objects that a reference, a sequence or a set stands for. `Void` is no object.
    pub fn objects(&self) -> Vec<Object> {
        match self {
            Value::Ref(target) => target.iter().copied().collect(),
            Value::Sequence(items) => items.iter().flat_map(Value::objects).collect(),
            Value::Objects(objects) => objects.iter().copied().collect(),
            _ => Vec::new(),
        }
    }

    /// The fuel that it takes to look at all of it.
    pub(super) fn weight(&self) -> usize {
        match self {
            Value::Int(value) => value.words(),
            Value::Sequence(items) => items.iter().map(Value::weight).sum(),
            Value::Objects(objects) => objects.len(),
            Value::Map(map) => map.capacity(),
            _ => 1,
        }
    }
}

/// Sets, maps and heaps can be equal and stored differently, so they add nothing to a hash.
impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Value::Int(value) => value.hash(state),
            Value::Bool(value) => value.hash(state),
            Value::Ref(target) => target.hash(state),
            Value::Sequence(items) => items.hash(state),
            Value::Objects(_) | Value::Map(_) | Value::Heap(_) => {}
        }
    }
}

/// A value for each object of a class: the default value at `Void`, and at all but finitely many.
#[derive(Clone)]
pub struct Map {
    keys: Class,
    values: Type,
    slots: Rc<Vec<Option<Value>>>,
}

impl Map {
    pub fn new(keys: Class, values: Type) -> Map {
        Map { keys, values, slots: Rc::default() }
    }

    pub fn get(&self, key: Option<Object>) -> Value {
        let stored = key.and_then(|object| self.stored(object));
        stored.cloned().unwrap_or_else(|| Value::default_of(self.values))
    }

    pub fn set(&mut self, key: Object, value: Value) {
        let slots = Rc::make_mut(&mut self.slots);
        if slots.len() <= key.index {
            slots.resize(key.index + 1, None);
        }
        slots[key.index] = Some(value);
    }

    /// The objects at which it has another value than the default.
    pub fn entries(&self) -> impl Iterator<Item = (Object, &Value)> {
        self.all_stored().filter(|(_, value)| !value.is_default())
    }

    /// The first object at which it has the default value.
    pub fn first_default(&self) -> Object {
        let taken = |slot: &&Option<Value>| slot.as_ref().is_some_and(|value| !value.is_default());
        Object { class: self.keys, index: self.slots.iter().take_while(taken).count() }
    }

    pub(super) fn capacity(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn stored(&self, key: Object) -> Option<&Value> {
        self.slots.get(key.index)?.as_ref()
    }

    pub(super) fn all_stored(&self) -> impl Iterator<Item = (Object, &Value)> {
        let slots = self.slots.iter().enumerate();
        slots.filter_map(|(index, slot)| Some((Object { class: self.keys, index }, slot.as_ref()?)))
    }

    pub(super) fn unset(&mut self, key: Object) {
        if let Some(slot) = Rc::make_mut(&mut self.slots).get_mut(key.index) {
            *slot = None;
        }
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Map) -> bool {
        Rc::ptr_eq(&self.slots, &other.slots) || self.entries().eq(other.entries())
    }
}

impl Eq for Map {}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}#{}", self.class, self.index)
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.entries()).finish()
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Int(value) => value.fmt(f),
            Value::Bool(value) => value.fmt(f),
            Value::Ref(None) => f.write_str("Void"),
            Value::Ref(Some(object)) => object.fmt(f),
            Value::Sequence(items) => items.fmt(f),
            Value::Objects(objects) => objects.fmt(f),
            Value::Map(map) => map.fmt(f),
            Value::Heap(heap) => heap.fmt(f),
        }
    }
}
