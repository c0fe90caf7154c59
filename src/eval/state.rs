//! States, and the worlds in which expressions are evaluated.
//!
//! Everything is sparse: what was never set has its default value. A copy shares its parts until
//! one is written, so `i ; e` can keep the state before `i` at no cost.

use std::rc::Rc;

use super::{Map, Object, Value};
use crate::term::{Attr, Class, IndexMap, Type, Var, VarKind};

/// All fields of all objects.
#[derive(Clone, Debug, Default)]
pub struct Heap(Rc<IndexMap<Attr, Map>>);

impl Heap {
    pub fn field(&self, object: Option<Object>, attr: Attr) -> Value {
        let stored = object.and_then(|object| self.stored(object, attr));
        stored.cloned().unwrap_or_else(|| Value::default_of(attr.ty()))
    }

    pub fn set_field(&mut self, object: Object, attr: Attr, value: Value) {
        self.map_mut(attr).set(object, value);
    }

    pub fn map(&self, attr: Attr) -> Map {
        self.0.get(&attr).cloned().unwrap_or_else(|| Map::new(attr.class(), attr.ty()))
    }

    pub fn set_map(&mut self, attr: Attr, map: Map) {
        Rc::make_mut(&mut self.0).insert(attr, map);
    }

    /// The attributes that objects of `class` may have set: for an open class, those met so far.
    pub fn attributes(&self, class: Class) -> Vec<Attr> {
        let met = || self.0.keys().copied().filter(|attr| attr.class() == class).collect();
        class.attributes().map_or_else(met, <[Attr]>::to_vec)
    }

    /// The fields that hold another value than the default.
    pub fn fields(&self) -> impl Iterator<Item = (Object, Attr, &Value)> {
        self.all_stored().filter(|(_, _, value)| !value.is_default())
    }

    pub(super) fn stored(&self, object: Object, attr: Attr) -> Option<&Value> {
        self.0.get(&attr)?.stored(object)
    }

    pub(super) fn all_stored(&self) -> impl Iterator<Item = (Object, Attr, &Value)> {
        let maps = self.0.iter();
        maps.flat_map(|(&attr, map)| map.all_stored().map(move |(key, value)| (key, attr, value)))
    }

    fn map_mut(&mut self, attr: Attr) -> &mut Map {
        Rc::make_mut(&mut self.0).entry(attr).or_insert_with(|| Map::new(attr.class(), attr.ty()))
    }
}

impl PartialEq for Heap {
    fn eq(&self, other: &Heap) -> bool {
        let within = |a: &Heap, b: &Heap| a.0.iter().all(|(attr, map)| *map == b.map(*attr));
        Rc::ptr_eq(&self.0, &other.0) || within(self, other) && within(other, self)
    }
}

impl Eq for Heap {}

/// The locals, the fields, and which objects are in use. It need not be well formed.
#[derive(Clone, Debug, Default)]
pub struct State {
    locals: Rc<IndexMap<Var, Value>>,
    pub heap: Heap,
    in_use: Rc<IndexMap<Class, Map>>,
}

impl State {
    pub fn local(&self, var: Var) -> Value {
        self.stored_local(var).cloned().unwrap_or_else(|| Value::default_of(var.ty()))
    }

    pub fn set_local(&mut self, var: Var, value: Value) {
        Rc::make_mut(&mut self.locals).insert(var, value);
    }

    /// The locals that were set, in that order.
    pub fn locals(&self) -> impl Iterator<Item = (Var, &Value)> {
        self.locals.iter().map(|(var, value)| (*var, value))
    }

    pub fn field(&self, object: Option<Object>, attr: Attr) -> Value {
        self.heap.field(object, attr)
    }

    pub fn set_field(&mut self, object: Object, attr: Attr, value: Value) {
        self.heap.set_field(object, attr, value);
    }

    pub fn is_in_use(&self, object: Object) -> bool {
        self.in_use.get(&object.class).is_some_and(|map| map.get(Some(object)).is_true())
    }

    pub fn set_in_use(&mut self, object: Object, in_use: bool) {
        let map = Rc::make_mut(&mut self.in_use).entry(object.class);
        map.or_insert_with(|| Map::new(object.class, Type::Boolean))
            .set(object, Value::Bool(in_use));
    }

    pub fn in_use_map(&self, class: Class) -> Map {
        self.in_use.get(&class).cloned().unwrap_or_else(|| Map::new(class, Type::Boolean))
    }

    /// The objects in use, class by class.
    pub fn objects(&self) -> impl Iterator<Item = Object> {
        self.in_use.values().flat_map(|map| map.entries().map(|(object, _)| object))
    }

    /// Takes the first unused object of `class` into use, and changes no field.
    pub fn create(&mut self, class: Class) -> Object {
        let object = self.in_use_map(class).first_default();
        self.set_in_use(object, true);
        object
    }

    /// Whether locals and fields hold only objects in use, and unused objects have default fields.
    pub fn is_well_formed(&self) -> bool {
        let holds_used = |value: &Value| value.objects().into_iter().all(|o| self.is_in_use(o));
        self.locals.values().all(holds_used)
            && self
                .heap
                .fields()
                .all(|(owner, _, value)| self.is_in_use(owner) && holds_used(value))
    }

    /// The same objects, with other locals.
    pub fn with_locals(&self, locals: impl IntoIterator<Item = (Var, Value)>) -> State {
        State { locals: Rc::new(locals.into_iter().collect()), ..self.clone() }
    }

    pub(super) fn stored_local(&self, var: Var) -> Option<&Value> {
        self.locals.get(&var)
    }

    /// Takes over all but the locals, as a caller does when its callee returns.
    pub(super) fn take_objects_of(&mut self, other: State) {
        (self.heap, self.in_use) = (other.heap, other.in_use);
    }

    /// The fuel that it takes to copy or compare it. Slots are cheaper than nodes.
    pub(super) fn weight(&self) -> usize {
        self.heap.0.values().map(Map::capacity).sum::<usize>() / 16
    }
}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        let within = |a: &State, b: &State| {
            a.locals().all(|(var, value)| *value == b.local(var))
                && a.in_use.iter().all(|(class, map)| *map == b.in_use_map(*class))
        };
        within(self, other) && within(other, self) && self.heap == other.heap
    }
}

impl Eq for State {}

/// Something that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    Variable(Var),
    Field(Object, Attr),
}

impl Cell {
    pub fn ty(self) -> Type {
        match self {
            Cell::Variable(var) => var.ty(),
            Cell::Field(_, attr) => attr.ty(),
        }
    }
}

/// All that the value of an expression can depend on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct World {
    pub state: State,
    pub old: State,
    /// The current object comes last, after the places behind it. Beyond the first lies `Void`.
    pub stack: Vec<Option<Object>>,
    pub bound: IndexMap<Var, Value>,
}

impl World {
    /// At the start of a routine or a goal: the old state is the state, and no place lies behind.
    pub fn start(state: State, current: Option<Object>) -> World {
        World { old: state.clone(), state, stack: vec![current], bound: IndexMap::default() }
    }

    pub fn current(&self) -> Option<Object> {
        self.stack.last().copied().flatten()
    }

    pub fn get(&self, cell: Cell) -> Value {
        match cell {
            Cell::Field(object, attr) => self.state.field(Some(object), attr),
            Cell::Variable(var) if var.kind() == VarKind::Local => self.state.local(var),
            Cell::Variable(var) => {
                self.bound.get(&var).cloned().unwrap_or_else(|| Value::default_of(var.ty()))
            }
        }
    }

    /// The cells that were set, even if to a default value.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        let variables = self.state.locals.keys().chain(self.bound.keys());
        let fields =
            self.state.heap.all_stored().map(|(object, attr, _)| Cell::Field(object, attr));
        variables.map(|var| Cell::Variable(*var)).chain(fields)
    }

    /// Leaves the old state alone.
    pub fn set(&mut self, cell: Cell, value: Value) {
        match cell {
            Cell::Field(object, attr) => self.state.set_field(object, attr, value),
            Cell::Variable(var) if var.kind() == VarKind::Local => self.state.set_local(var, value),
            Cell::Variable(var) => drop(self.bound.insert(var, value)),
        }
    }

    /// Takes back [`World::set`]: the cell has its default value, and a [`super::Watch`] notes it.
    pub fn unset(&mut self, cell: Cell) {
        match cell {
            Cell::Field(object, attr) => self.state.heap.map_mut(attr).unset(object),
            Cell::Variable(var) if var.kind() == VarKind::Local => {
                Rc::make_mut(&mut self.state.locals).shift_remove(&var);
            }
            Cell::Variable(var) => drop(self.bound.shift_remove(&var)),
        }
    }
}
