//! The endlessly many paths from an object, sorted into a few kinds.

use super::names::Names;
use crate::term::{Attr, Class, IndexMap, IndexSet};

/// An attribute that holds references, by its number in [`Fields`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field(u32);

/// A kind of path. The kind of two paths joined follows from their kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Word {
    Empty,
    /// `a`
    One(Field),
    /// `a.a`, `a.a.a` and so on.
    Run(Field),
    /// All other paths that start with `a`.
    Mixed(Field),
}

impl Word {
    pub fn first(self) -> Option<Field> {
        match self {
            Word::Empty => None,
            Word::One(field) | Word::Run(field) | Word::Mixed(field) => Some(field),
        }
    }

    pub fn then(self, next: Word) -> Word {
        match (self, next) {
            (Word::Empty, word) | (word, Word::Empty) => word,
            (Word::One(a) | Word::Run(a), Word::One(b) | Word::Run(b)) if a == b => Word::Run(a),
            (Word::One(a) | Word::Run(a) | Word::Mixed(a), _) => Word::Mixed(a),
        }
    }

    pub fn is_one_path(self) -> bool {
        matches!(self, Word::Empty | Word::One(_))
    }
}

/// A set of classes. Classes may share a bit, which only loses precision.
pub type Classes = u64;

/// The attributes that paths are made of.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    /// With the class at the end of each, and those at the end of any path that starts with it.
    attributes: IndexMap<Attr, (Classes, Classes)>,
    classes: IndexMap<Class, Vec<Field>>,
}

impl Fields {
    /// With all the attributes that these classes and attributes lead to.
    fn new(
        classes: impl IntoIterator<Item = Class>,
        attributes: impl IntoIterator<Item = Attr>,
    ) -> Fields {
        let target = |attr: &Attr| attr.ty().class();
        let mut attributes: IndexSet<Attr> = attributes.into_iter().collect();
        let mut met: IndexSet<Class> = classes.into_iter().collect();
        met.extend(
            attributes.iter().flat_map(|attr| target(attr).into_iter().chain([attr.class()])),
        );
        let mut next = 0;
        while let Some(class) = met.get_index(next) {
            next += 1;
            let own = class.attributes().unwrap_or_default();
            attributes.extend(own);
            met.extend(own.iter().filter_map(target));
        }
        let classes = met.into_iter().map(|class| (class, Vec::new())).collect();
        let mut fields = Fields { attributes: IndexMap::default(), classes };
        for attr in attributes {
            let Some(end) = target(&attr).map(|class| fields.bit(class)) else { continue };
            let (index, _) = fields.attributes.insert_full(attr, (end, end));
            fields.classes[&attr.class()].push(Field(index as u32));
        }
        fields.spread_ends();
        fields
    }

    fn spread_ends(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for index in 0..self.attributes.len() {
                let next = self.of(self.target(Field(index as u32))).iter();
                let known = self.attributes[index].1;
                let all = next.fold(known, |all, field| all | self.ends(Word::Mixed(*field)));
                changed |= all != known;
                self.attributes[index].1 = all;
            }
        }
    }

    /// The same numbers for the same attributes, and further ones for these.
    pub fn widened(&self, names: &Names) -> Fields {
        let classes = self.classes.keys().chain(&names.classes).copied();
        Fields::new(classes, self.attributes.keys().chain(&names.attributes).copied())
    }

    pub fn classes(&self) -> Vec<Class> {
        self.classes.keys().copied().collect()
    }

    /// `None` for an attribute that holds no reference.
    pub fn field(&self, attr: Attr) -> Option<Field> {
        self.attributes.get_index_of(&attr).map(|index| Field(index as u32))
    }

    pub fn attr(&self, field: Field) -> Attr {
        self.attributes.keys()[field.0 as usize]
    }

    pub fn target(&self, field: Field) -> Class {
        self.attr(field).ty().class().unwrap_or_else(Class::any)
    }

    pub fn of(&self, class: Class) -> &[Field] {
        self.classes.get(&class).map_or(&[], Vec::as_slice)
    }

    pub fn bit(&self, class: Class) -> Classes {
        self.classes.get_index_of(&class).map_or(Classes::MAX, |index| 1 << (index % 64))
    }

    /// The classes of the objects that paths of this kind may lead to.
    pub fn ends(&self, word: Word) -> Classes {
        match word {
            Word::Empty => Classes::MAX,
            Word::One(field) | Word::Run(field) => self.attributes[field.0 as usize].0,
            Word::Mixed(field) => self.attributes[field.0 as usize].1,
        }
    }

    /// The kinds of the paths that start with `field`.
    pub fn starting(&self, field: Field) -> impl Iterator<Item = Word> + use<> {
        let has_mixed = self.of(self.target(field)).iter().any(|next| *next != field);
        let run = self.attr(field).is_link().then_some(Word::Run(field));
        [Some(Word::One(field)), run, has_mixed.then_some(Word::Mixed(field))].into_iter().flatten()
    }

    /// The kinds that paths of this kind may have once their first step is taken.
    pub fn rest(&self, word: Word) -> Vec<Word> {
        match word {
            Word::Empty => Vec::new(),
            Word::One(_) => vec![Word::Empty],
            Word::Run(field) => vec![Word::One(field), Word::Run(field)],
            Word::Mixed(field) => {
                let all = self.of(self.target(field)).iter().flat_map(|next| self.starting(*next));
                all.filter(|rest| Word::One(field).then(*rest) == word).collect()
            }
        }
    }
}
