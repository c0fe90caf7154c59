//! The names that a goal may use.

use std::rc::Rc;

use rpds::HashTrieSet;

use super::abbreviation::Abbreviation;
use super::checker::{At, Checker, Old};
use super::error::unknown;
use super::setter::setter_of;
use super::table::Table;
use super::{Checked, Feature, NameKind, Piece, Problem, Program, Untyped};
use crate::syntax::{Cursor, Ident, ast};
use crate::term::{Attr, Class, Instr, Name, Part, Routine, RoutineKind, Term, Type, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    ReadOnly,
    Writable,
}

impl Access {
    pub fn of_formals(kind: RoutineKind) -> Access {
        match kind {
            RoutineKind::Feature => Access::ReadOnly,
            RoutineKind::Theorem => Access::Writable,
        }
    }
}

/// What is asked of an expression.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted {
    pub ty: Option<Type>,
    /// Whether an `old` may belong to a `;` outside it.
    pub free_old: bool,
}

impl Wanted {
    pub const ANY: Wanted = Wanted { ty: None, free_old: false };
    #[cfg(test)]
    pub const BOOLEAN: Wanted = Wanted::of(Type::Boolean);

    pub const fn of(ty: Type) -> Wanted {
        Wanted { ty: Some(ty), free_old: false }
    }

    pub const fn with_free_old(self) -> Wanted {
        Wanted { free_old: true, ..self }
    }
}

/// A clone is cheap.
#[derive(Clone)]
pub struct Scope {
    pub(super) program: Program,
    pub(super) class: Class,
    routine: Option<Routine>,
    /// The locals, which are visible only at the place where the goal stands.
    pub(super) variables: Table<Name, (Var, Access)>,
    /// What a proof brought in, by name and stamp. These are visible at every place.
    pub(super) extras: Table<(Name, u32), Var>,
    /// The attributes that goals gave to `Class::any()`.
    pub(super) inferred: Table<Name, Attr>,
    pub(super) abbreviations: Table<Name, Rc<Abbreviation>>,
    /// The names that the abbreviations use.
    pub(super) mentioned: HashTrieSet<Name>,
    /// What the abbreviations stand for, as far as that is known.
    pub(super) meanings: Table<Part, Name>,
}

impl Default for Scope {
    fn default() -> Scope {
        Scope::new(&Program::default())
    }
}

impl Scope {
    /// In no class.
    pub fn new(program: &Program) -> Scope {
        Scope::of_class(program, Class::any())
    }

    pub fn of_class(program: &Program, class: Class) -> Scope {
        Scope {
            program: program.clone(),
            class,
            routine: None,
            variables: Table::default(),
            extras: Table::default(),
            inferred: Table::default(),
            abbreviations: Table::default(),
            mentioned: HashTrieSet::new(),
            meanings: Table::default(),
        }
    }

    /// With the arguments, `Result` and the locals.
    pub fn of_routine(program: &Program, routine: Routine) -> Scope {
        let signature = routine.signature();
        let mut scope =
            Scope { routine: Some(routine), ..Scope::of_class(program, signature.class) };
        for formal in &signature.formals {
            scope.add(*formal, Access::of_formals(signature.kind));
        }
        for local in signature.result.iter().chain(&routine.body().locals) {
            scope.add(*local, Access::Writable);
        }
        scope
    }

    /// `in CLASS`, `in theorem`, or with `feature`, `in CLASS.routine`.
    pub fn named(program: &Program, name: &Ident, feature: Option<&Ident>) -> Checked<Scope> {
        if let Some(feature) = feature {
            let class = program.resolve_class(name)?;
            return match program.feature(class, &feature.text) {
                Some(Feature::Routine(routine)) => Ok(Scope::of_routine(program, routine)),
                _ => Err(unknown(NameKind::Routine(class), feature, program.routine_names(class))),
            };
        }
        match (program.class(&name.text), program.routine(&name.text)) {
            (Some(class), _) => Ok(Scope::of_class(program, class)),
            (_, Some(theorem)) => Ok(Scope::of_routine(program, theorem)),
            _ => {
                let known = program.classes.keys().chain(program.theorems.keys());
                Err(unknown(NameKind::ClassOrTheorem, name, known))
            }
        }
    }

    /// The same names, over a program that extends this scope's own.
    pub fn with_program(&self, program: &Program) -> Scope {
        Scope { program: program.clone(), ..self.clone() }
    }

    /// `var x, y: T`.
    pub fn with_variables(&self, groups: &[ast::Declared]) -> Checked<Scope> {
        let mut scope = self.clone();
        for group in groups {
            let ty = self.program.resolve_type(&group.ty, self.infers().then(Class::any))?;
            for name in &group.names {
                scope.declare(name, ty, Access::Writable)?;
            }
        }
        Ok(scope)
    }

    /// With variables that a proof brought in: bound ones and stamped locals. Each hides an earlier
    /// one that is spelt the same. Other locals are left out, since they belong to one place.
    pub fn with_extras(&self, variables: impl IntoIterator<Item = Var>) -> Scope {
        let mut scope = self.clone();
        for var in variables.into_iter().filter(|var| !super::places::has_a_home(*var)) {
            scope.extras.insert((var.name(), var.stamp()), var);
        }
        scope
    }

    /// With the extras of `other` in place of its own.
    pub fn with_extras_of(&self, other: &Scope) -> Scope {
        Scope { extras: other.extras.clone(), ..self.clone() }
    }

    pub(super) fn declare(&mut self, ident: &Ident, ty: Type, access: Access) -> Checked<Var> {
        let var = Var::local(self.unused_name(ident)?, ty);
        self.add(var, access);
        Ok(var)
    }

    pub(super) fn add(&mut self, var: Var, access: Access) {
        self.variables.insert(var.name(), (var, access));
    }

    pub(super) fn unused_name(&self, ident: &Ident) -> Checked<Name> {
        let name = Name::new(&ident.text);
        if self.attribute(self.class, name).is_some() {
            return Err(Problem::HidesAttribute(name, self.class).at(ident.span));
        }
        match self.declares(name) {
            true => Err(Problem::AlreadyDeclared(name).at(ident.span)),
            false => Ok(name),
        }
    }

    /// Whether a variable, an attribute of the scope's class or an abbreviation has this name.
    pub fn declares(&self, name: Name) -> bool {
        self.variables.contains(name)
            || self.extras.contains((name, 0))
            || self.abbreviations.contains(name)
            || self.attribute(self.class, name).is_some()
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn class(&self) -> Class {
        self.class
    }

    pub fn routine(&self) -> Option<Routine> {
        self.routine
    }

    /// Whether a goal declares its own names: no class is loaded and no theorem is entered.
    pub fn infers(&self) -> bool {
        self.routine.is_none() && self.program.classes.is_empty()
    }

    /// The locals, in the order of their declarations.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.variables.values().map(|(var, _)| *var)
    }

    /// The declared attributes, or for `Class::any()` those that were inferred.
    pub fn attributes(&self, class: Class) -> Vec<Attr> {
        class.attributes().map_or_else(|| self.inferred.values().copied().collect(), Vec::from)
    }

    /// Every name that can start an expression or an instruction, or follow a dot.
    pub fn names(&self) -> Vec<Name> {
        let own = self.variables.keys().chain(self.abbreviations.keys());
        let extras = self.extras.keys().filter(|(_, stamp)| *stamp == 0).map(|(name, _)| name);
        let features = self.program.features.keys().map(|(_, name)| name);
        let shared = self.inferred.keys().chain(features).chain(self.program.functions.keys());
        own.chain(extras).chain(shared).collect::<crate::term::IndexSet<_>>().into_iter().collect()
    }

    pub(super) fn attribute(&self, class: Class, name: Name) -> Option<Attr> {
        match self.program.features.get((class, name)) {
            Some(Feature::Attribute(attr)) => Some(*attr),
            _ => self.inferred.get(name).copied().filter(|attr| attr.class() == class),
        }
    }

    pub(super) fn callable(&self, class: Class, name: Name) -> Option<Routine> {
        if let Some(Feature::Routine(routine)) = self.program.features.get((class, name)) {
            return Some(*routine);
        }
        let attr = self.inferred.get(Name::new(name.as_str().strip_prefix("set_")?))?;
        (attr.class() == class).then(|| setter_of(*attr))
    }

    /// Checks an expression. Where the scope [`Scope::infers`], call [`Scope::infer`] first.
    pub fn term(&self, expr: &ast::Expr, wanted: Wanted) -> Checked<Term> {
        let mut checker = Checker::new(self);
        let old = if wanted.free_old { Old::Allowed } else { Old::Refused };
        let at = At { old, ..checker.home() };
        match wanted.ty {
            Some(ty) => checker.typed(expr, ty, at),
            None => checker.term(expr, None, at),
        }
    }

    pub fn instr(&self, block: &[ast::Statement]) -> Checked<Instr> {
        let mut checker = Checker::new(self);
        checker.block(block, checker.home(), &mut Vec::new())
    }

    /// Reads, infers and checks a whole text. A free `old` is allowed.
    pub fn parse_term(&self, text: &str) -> Checked<Term> {
        let expr = Cursor::new(text).only(Cursor::expression)?;
        let (scope, _) = self.infer(&[Piece::Expr(&expr, None)], Untyped::Integers);
        scope.term(&expr, Wanted::ANY.with_free_old())
    }

    /// Reads, infers and checks a whole text.
    #[cfg(test)]
    pub fn parse_instr(&self, text: &str) -> Checked<Instr> {
        let block = Cursor::new(text).only(Cursor::instruction)?;
        self.infer(&[Piece::Instr(&block)], Untyped::Integers).0.instr(&block)
    }
}
