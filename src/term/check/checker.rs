//! The state of one check, and what a name means.

use super::error::unknown;
use super::places::{Place, Places};
use super::{Checked, LanguageError, NameKind, Problem, Scope};
use crate::syntax::{Ident, Span};
use crate::term::{Attr, Class, IndexMap, Name, Op, Part, Term, Type, Var};

/// What an `old` means here.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Old {
    Refused,
    Allowed,
    /// Nothing: the state is the old one already.
    Redundant,
}

/// What surrounds the text being checked.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct At {
    pub place: Place,
    pub old: Old,
    /// In an instruction, outside its assertions.
    pub in_code: bool,
    pub in_function: bool,
}

impl At {
    pub fn reading_state(self, span: Span) -> Checked<At> {
        if self.in_function { Err(Problem::FunctionReadsState.at(span)) } else { Ok(self) }
    }

    pub fn under_old(self, span: Span) -> Checked<At> {
        match self.reading_state(span)?.old {
            _ if self.in_code => Err(Problem::OldInInstruction.at(span)),
            Old::Refused => Err(Problem::StrayOld.at(span)),
            Old::Allowed | Old::Redundant => Ok(At { old: Old::Redundant, ..self }),
        }
    }

    /// `old inner`, where `inner` was checked [`At::under_old`].
    pub fn old_of(self, inner: Term) -> Term {
        if self.old == Old::Redundant { inner } else { inner.old() }
    }

    pub fn after_instruction(self, span: Span) -> Checked<At> {
        match self.reading_state(span)?.in_code {
            true => Err(Problem::RunInInstruction.at(span)),
            false => Ok(At { old: Old::Allowed, ..self }),
        }
    }
}

/// How an abbreviation is used.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Use {
    Value(Option<Type>),
    Instruction,
}

pub struct Checker<'a> {
    pub scope: &'a Scope,
    /// In a declaration: the scope of its body, which may see more than a clause does.
    pub body: Option<&'a Scope>,
    pub places: Places,
    /// The variables of the quantifiers around the text, outermost first.
    pub bound: Vec<Var>,
    /// The stamped locals that the text has assigned so far.
    pub fresh: IndexMap<(Name, u32), Var>,
    pub expanded: IndexMap<(Name, At, Use), Part>,
}

impl<'a> Checker<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let (bound, fresh, expanded) = Default::default();
        Checker { scope, body: None, places: Places::new(scope.class), bound, fresh, expanded }
    }

    pub fn of_declaration(scope: &'a Scope, body: &'a Scope) -> Self {
        Checker { body: Some(body), ..Checker::new(scope) }
    }

    pub fn home(&self) -> At {
        At { place: Place::HOME, old: Old::Allowed, in_code: false, in_function: false }
    }

    pub fn class(&self, at: At) -> Class {
        self.places.class(at.place)
    }

    /// A variable that is visible at every place.
    pub fn placeless(&self, ident: &Ident) -> Option<Var> {
        let key = (Name::new(&ident.text), ident.stamp);
        let bound = self.bound.iter().rev().find(|var| (var.name(), var.stamp()) == key);
        bound.or_else(|| self.scope.extras.get(key)).or_else(|| self.fresh.get(&key)).copied()
    }

    /// The variable or attribute of this name. Straight after a dot, a bound variable does not count.
    pub fn variable(&self, ident: &Ident, at: At, after_dot: bool) -> Option<Term> {
        let placeless = if after_dot && ident.stamp == 0 { None } else { self.placeless(ident) };
        if placeless.is_some() || ident.stamp > 0 {
            return placeless.map(Term::var);
        }
        let name = Name::new(&ident.text);
        match self.scope.variables.get(name) {
            Some((local, _)) if at.place == Place::HOME => Some(Term::var(*local)),
            _ => self.scope.attribute(self.class(at), name).map(Term::attr),
        }
    }

    pub fn value(
        &mut self,
        ident: &Ident,
        hint: Option<Type>,
        at: At,
        after_dot: bool,
    ) -> Checked<Term> {
        if let Some(term) = self.variable(ident, at, after_dot) {
            return Ok(term);
        }
        if !after_dot && ident.stamp == 0 {
            if let Some(Part::Term(term)) = self.expand(ident, Use::Value(hint), at)? {
                return Ok(term);
            }
            if let Some(function) = self.scope.program.function(&ident.text) {
                let expected = function.parameters().len();
                let name = function.name();
                return match expected {
                    0 => Ok(Term::op(Op::Apply(function), &[])),
                    _ => Err(Problem::ArgumentCount { name, expected, found: 0 }.at(ident.span)),
                };
            }
        }
        Err(self.no_variable(ident, at, after_dot))
    }

    pub fn attribute(&self, class: Class, ident: &Ident) -> Checked<Attr> {
        let found = self.scope.attribute(class, Name::new(&ident.text));
        found.filter(|_| ident.stamp == 0).ok_or_else(|| {
            let known = self.scope.attributes(class).into_iter().map(Attr::name);
            unknown(NameKind::Attribute(class), ident, known)
        })
    }

    /// Why [`Checker::variable`] found nothing.
    pub fn no_variable(&self, ident: &Ident, at: At, after_dot: bool) -> LanguageError {
        let (scope, class, name) = (self.scope, self.class(at), Name::new(&ident.text));
        let owner = scope.program.owner_of(&ident.text);
        let problem = if ident.stamp > 0 {
            return unknown(NameKind::Variable, ident, []);
        } else if scope.callable(class, name).is_some() {
            Problem::NotAValue(name)
        } else if scope.variables.contains(name) {
            let way = self.places.way_back(at.place).map(|(step, _)| step);
            Problem::LocalOutOfReach(name, way.collect())
        } else if self.body.is_some_and(|body| body.variables.contains(name)) && !after_dot {
            Problem::NotVisible(name)
        } else if ident.text == "Result" {
            Problem::NoResult
        } else if owner.is_some() && at.in_function {
            Problem::FunctionReadsState
        } else if let Some(owner) = owner.filter(|_| !after_dot) {
            Problem::OtherClass { name, owner, current: class }
        } else {
            let attributes = scope.attributes(class).into_iter().map(Attr::name);
            if after_dot {
                let known = attributes.chain(scope.program.routine_names(class));
                return unknown(NameKind::Attribute(class), ident, known);
            }
            let placeless = self.bound.iter().chain(scope.extras.values());
            let placeless = placeless.filter(|var| var.stamp() == 0).map(|var| var.name());
            let known = (placeless.chain(scope.variables.keys()).chain(attributes))
                .chain(scope.abbreviations.keys())
                .chain(scope.program.routine_names(class))
                .chain(scope.program.functions.keys())
                .chain(["Current", "Void", "True", "False"].map(Name::new));
            return unknown(NameKind::Variable, ident, known);
        };
        problem.at(ident.span)
    }

    /// The class of a `Void` about which nothing else is known: the first that the scope refers to.
    pub fn likeliest_class(&self) -> Class {
        let attributes = self.scope.class.attributes().unwrap_or_default();
        let types = attributes.iter().map(|attr| attr.ty());
        let mut types = types.chain(self.scope.variables().map(Var::ty));
        types.find_map(Type::class).unwrap_or(self.scope.class)
    }
}
