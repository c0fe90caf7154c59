//! The declarations that have been read so far.

use std::rc::Rc;

use rpds::Vector;

use super::error::unknown;
use super::table::Table;
use super::{Checked, NameKind};
use crate::syntax::{self, Ident, ast};
use crate::term::{Attr, Class, Function, Name, Routine, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Attribute(Attr),
    Routine(Routine),
}

/// A clone is cheap. Every list is in the order of the texts.
#[derive(Clone, Default)]
pub struct Program {
    pub(super) sources: Vector<Rc<str>>,
    pub(super) classes: Table<Name, Class>,
    pub(super) features: Table<(Class, Name), Feature>,
    pub(super) theorems: Table<Name, Routine>,
    /// Features and theorems, each with the index of its source.
    pub(super) routines: Table<Routine, usize>,
    pub(super) functions: Table<Name, (Function, usize)>,
}

/// What some texts added to a program.
pub struct Additions {
    pub classes: Vec<Class>,
    pub routines: Vec<Routine>,
    pub functions: Vec<Function>,
}

impl Program {
    pub fn parse(source: &str) -> Checked<Program> {
        Program::default().extended(source)
    }

    /// With the declarations of one more text, which may use each other in any order.
    pub fn extended(&self, source: &str) -> Checked<Program> {
        let mut program = self.clone();
        program.add(&syntax::declarations(source)?)?;
        program.sources.push_back_mut(source.into());
        Ok(program)
    }

    /// What the texts after those of `earlier` declare. With no more texts than that, it is a
    /// program read anew, and all of it counts.
    pub fn since(&self, earlier: &Program) -> Additions {
        let nothing = Program::default();
        let earlier = if earlier.sources.len() < self.sources.len() { earlier } else { &nothing };
        Additions {
            classes: self.classes.since(&earlier.classes).map(|(_, class)| *class).collect(),
            routines: self.routines.since(&earlier.routines).map(|(routine, _)| routine).collect(),
            functions: self.functions.since(&earlier.functions).map(|(_, own)| own.0).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.classes.is_empty() && self.routines.is_empty() && self.functions.is_empty()
    }

    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.sources.iter().map(|source| &**source)
    }

    /// The text into which the routine's spans point, and its index among the sources.
    pub fn source_of(&self, routine: Routine) -> Option<(usize, &str)> {
        self.source(*self.routines.get(routine)?)
    }

    pub fn source_of_function(&self, function: Function) -> Option<(usize, &str)> {
        self.source(self.functions.get(function.name()).filter(|(own, _)| *own == function)?.1)
    }

    fn source(&self, index: usize) -> Option<(usize, &str)> {
        Some((index, self.sources.get(index)?))
    }

    pub fn classes(&self) -> impl Iterator<Item = Class> {
        self.classes.values().copied()
    }

    /// The routines of all classes, and the theorems.
    pub fn routines(&self) -> impl Iterator<Item = Routine> {
        self.routines.keys()
    }

    pub fn functions(&self) -> impl Iterator<Item = Function> {
        self.functions.values().map(|(function, _)| *function)
    }

    pub fn class(&self, name: &str) -> Option<Class> {
        self.classes.get(Name::new(name)).copied()
    }

    pub fn feature(&self, class: Class, name: &str) -> Option<Feature> {
        self.features.get((class, Name::new(name))).copied()
    }

    #[cfg(test)]
    pub fn attribute(&self, class: Class, name: &str) -> Option<Attr> {
        match self.feature(class, name)? {
            Feature::Attribute(attr) => Some(attr),
            Feature::Routine(_) => None,
        }
    }

    /// By the name under which it prints: `LIST.reverse`, or a theorem's own.
    pub fn routine(&self, name: &str) -> Option<Routine> {
        let Some((class, feature)) = name.split_once('.') else {
            return self.theorems.get(Name::new(name)).copied();
        };
        match self.feature(self.class(class)?, feature)? {
            Feature::Routine(routine) => Some(routine),
            Feature::Attribute(_) => None,
        }
    }

    pub fn function(&self, name: &str) -> Option<Function> {
        self.functions.get(Name::new(name)).map(|(function, _)| *function)
    }

    pub(super) fn routine_names(&self, class: Class) -> impl Iterator<Item = Name> {
        self.features.values().filter_map(move |feature| match feature {
            Feature::Routine(routine) if routine.signature().class == class => {
                Some(routine.signature().name)
            }
            _ => None,
        })
    }

    /// The first class that has a feature of this name.
    pub(super) fn owner_of(&self, name: &str) -> Option<Class> {
        self.classes().find(|class| self.feature(*class, name).is_some())
    }

    pub(super) fn resolve_class(&self, name: &Ident) -> Checked<Class> {
        self.class(&name.text).ok_or_else(|| unknown(NameKind::Class, name, self.classes.keys()))
    }

    /// `extra` is a class that the program does not declare.
    pub(super) fn resolve_type(&self, ty: &ast::TypeName, extra: Option<Class>) -> Checked<Type> {
        let extra_named = |name: &str| extra.filter(|class| class.name().as_str() == name);
        let base = match ty.name.text.as_str() {
            "INTEGER" => Type::Integer,
            "BOOLEAN" => Type::Boolean,
            name => Type::Ref(self.class(name).or_else(|| extra_named(name)).ok_or_else(|| {
                let basic = ["INTEGER", "BOOLEAN"].map(Name::new);
                let classes = self.classes.keys().chain(extra.map(Class::name));
                unknown(NameKind::Type, &ty.name, classes.chain(basic))
            })?),
        };
        Ok((0..ty.sequences).fold(base, |element, _| Type::sequence_of(element)))
    }
}
