//! Random worlds for the terms of any program: with cycles, sharing and `Void`, a void `Current`,
//! another old state, and now and then a state that is not well formed.

use std::rc::Rc;

use fastrand::Rng;

use crate::eval::{Cell, Heap, Map, Object, State, Value, World};
use crate::term::{Attr, Class, Component, Expr, IndexSet, Part, Term, Type, Var, VarKind};

/// The classes, attributes and variables that get values.
#[derive(Default)]
pub struct Vocabulary {
    current: Option<Class>,
    classes: IndexSet<Class>,
    attributes: IndexSet<Attr>,
    variables: IndexSet<Var>,
}

/// How values are drawn in one world.
#[derive(Clone, Copy)]
struct Style {
    /// How many objects of each class variables and fields may hold.
    objects: usize,
    /// One reference in so many is `Void`.
    void: usize,
    /// Fields lead only to later objects, so that lists are long and end.
    ordered: bool,
}

impl Vocabulary {
    pub fn of(terms: &[Term]) -> Vocabulary {
        let current = terms.iter().find_map(|term| term.current_class());
        let mut all = Vocabulary { current, ..Vocabulary::default() };
        for &root in terms {
            Part::Term(root).visit(|part| {
                if let Part::Term(term) = part {
                    all.meet_term(term);
                }
                true
            });
        }
        all
    }

    fn meet_term(&mut self, term: Term) {
        self.meet_type(term.ty());
        match term.expr() {
            Expr::Var(var) => drop(self.variables.insert(var)),
            Expr::Attr(attr)
            | Expr::Walk(_, attr)
            | Expr::Power(_, attr, _)
            | Expr::State(Component::Field(attr)) => self.meet_attribute(attr),
            _ => term.current_class().into_iter().for_each(|c| self.meet_type(Type::Ref(c))),
        }
    }

    fn meet_attribute(&mut self, attr: Attr) {
        if self.attributes.insert(attr) {
            self.meet_type(Type::map(attr.class(), attr.ty()));
        }
    }

    fn meet_type(&mut self, ty: Type) {
        match ty {
            Type::Ref(class) if self.classes.insert(class) => {
                class.attributes().into_iter().flatten().for_each(|a| self.meet_attribute(*a));
            }
            Type::Sequence(element) => self.meet_type(*element),
            Type::Map(keys, values) => {
                self.meet_type(Type::Ref(keys));
                self.meet_type(*values);
            }
            _ => {}
        }
    }

    pub fn world(&self, rng: &mut Rng) -> World {
        let style = Style::new(rng);
        let state = self.state(style, rng);
        let old = if rng.u8(..4) == 0 { state.clone() } else { self.state(style, rng) };
        let mut place = || {
            let class = self.current.or(self.classes.first().copied())?;
            Style { void: 8, ..style }.reference(class, 0, rng).as_object()
        };
        let stack = vec![place(), place(), place()];
        let mut world = World { state, old, stack, ..World::default() };
        for &var in self.variables.iter().filter(|var| var.kind() == VarKind::Bound) {
            let beyond = Style { objects: style.objects + usize::from(rng.u8(..4) == 0), ..style };
            world.bound.insert(var, self.value(var.ty(), beyond, 0, rng));
        }
        world
    }

    /// Gives further variables values among the objects that `world` has.
    pub fn give_values(&self, variables: &[Var], world: &mut World, rng: &mut Rng) {
        for &var in variables {
            let objects = world.state.objects().map(|object| object.index + 1).max().unwrap_or(1);
            let style = Style { objects, ..Style::new(rng) };
            world.set(Cell::Variable(var), self.value(var.ty(), style, 0, rng));
            if var.kind() == VarKind::Local {
                world.old.set_local(var, self.value(var.ty(), style, 0, rng));
            }
        }
    }

    fn state(&self, style: Style, rng: &mut Rng) -> State {
        let mut state = State::default();
        state.heap = self.heap(style, rng);
        let well_formed = rng.u8(..4) != 0;
        for object in self.objects(style) {
            state.set_in_use(object, well_formed || rng.u8(..3) != 0);
        }
        for &var in self.variables.iter().filter(|var| var.kind() == VarKind::Local) {
            state.set_local(var, self.value(var.ty(), style, 0, rng));
        }
        state
    }

    fn objects(&self, style: Style) -> impl Iterator<Item = Object> {
        let of_class = move |&class| (0..style.objects).map(move |index| Object { class, index });
        self.classes.iter().flat_map(of_class)
    }

    fn heap(&self, style: Style, rng: &mut Rng) -> Heap {
        let mut heap = Heap::default();
        for &attr in &self.attributes {
            heap.set_map(attr, self.map(attr.class(), attr.ty(), style, rng));
        }
        heap
    }

    fn map(&self, class: Class, values: Type, style: Style, rng: &mut Rng) -> Map {
        let mut map = Map::new(class, values);
        for index in 0..style.objects {
            let least = if style.ordered && values == Type::Ref(class) { index + 1 } else { 0 };
            map.set(Object { class, index }, self.value(values, style, least, rng));
        }
        map
    }

    /// A reference leads to no object before the one with index `least`.
    fn value(&self, ty: Type, style: Style, least: usize, rng: &mut Rng) -> Value {
        match ty {
            Type::Integer if rng.u8(..8) == 0 => Value::int(rng.i64(-9..10)),
            Type::Integer => Value::int(rng.i64(-1..4)),
            Type::Boolean | Type::Invalid => Value::Bool(rng.bool()),
            Type::Ref(class) => style.reference(class, least, rng),
            Type::Sequence(element) => {
                Value::sequence((0..rng.usize(..4)).map(|_| self.value(*element, style, 0, rng)))
            }
            Type::Objects => {
                Value::Objects(Rc::new(self.objects(style).filter(|_| rng.bool()).collect()))
            }
            Type::Map(class, values) => Value::Map(self.map(class, *values, style, rng)),
            Type::Heap => Value::Heap(self.heap(style, rng)),
        }
    }
}

impl Style {
    fn new(rng: &mut Rng) -> Style {
        Style { objects: rng.usize(1..6), void: rng.usize(2..10), ordered: rng.u8(..3) == 0 }
    }

    fn reference(self, class: Class, least: usize, rng: &mut Rng) -> Value {
        if least >= self.objects || rng.usize(..self.void) == 0 {
            return Value::VOID;
        }
        Value::object(Object { class, index: rng.usize(least..self.objects) })
    }
}
