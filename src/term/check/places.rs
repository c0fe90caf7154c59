//! The stack of places, as far as a text shows it: which step led where.

use crate::term::{Class, Expr, IndexSet, Name, Term, Var, VarKind};

/// One stack. Equal stacks have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Entry {
    class: Class,
    depth: usize,
    /// The step that was followed, and from where.
    way_in: Option<(Name, Place)>,
}

pub struct Places(IndexSet<Entry>);

impl Place {
    /// Where the goal or the routine stands, and its locals with it.
    pub const HOME: Place = Place(0);
}

impl Places {
    pub fn new(class: Class) -> Places {
        Places(IndexSet::from_iter([Entry { class, depth: 0, way_in: None }]))
    }

    pub fn class(&self, place: Place) -> Class {
        self.0[place.0].class
    }

    pub fn depth(&self, place: Place) -> usize {
        self.0[place.0].depth
    }

    /// Each step that led here with the place that it left, the last one first.
    pub fn way_back(&self, place: Place) -> impl Iterator<Item = (Name, Place)> {
        std::iter::successors(self.0[place.0].way_in, |(_, from)| self.0[from.0].way_in)
    }

    /// Where one step leads. `None` if it is no reference, or pops the home.
    pub fn after(&mut self, place: Place, step: Term) -> Option<Place> {
        match step.expr() {
            Expr::Current(_) => Some(place),
            Expr::Back(..) => self.way_back(place).next().map(|(_, from)| from),
            _ => {
                let (class, depth) = (step.ty().class()?, self.depth(place) + 1);
                let way_in = Some((step_name(step), place));
                Some(Place(self.0.insert_full(Entry { class, depth, way_in }).0))
            }
        }
    }
}

/// The `x` of the `x'` that undoes a step. A step that is no variable is called `_`.
pub fn step_name(mut step: Term) -> Name {
    while let Expr::Old(inner) = step.expr() {
        step = inner;
    }
    match step.expr() {
        Expr::Var(var) => var.name(),
        Expr::Attr(attr) => attr.name(),
        _ => Name::new("_"),
    }
}

/// Whether the variable can be named only at the home place.
pub fn has_a_home(var: Var) -> bool {
    var.kind() == VarKind::Local && var.stamp() == 0
}
