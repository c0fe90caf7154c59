//! Declarations: first the classes' names, then all signatures, then the bodies.

use super::checker::{At, Checker, Old};
use super::scope::Access;
use super::{Checked, Feature, Need, Problem, Program, Scope};
use crate::syntax::Ident;
use crate::syntax::ast::{self, Declaration};
use crate::term::{
    Attr, Class, Clause, Function, FunctionBody, IndexSet, Name, Routine, RoutineBody, RoutineKind,
    Signature, Type, Var,
};

enum Undefined<'a> {
    Routine(Routine, &'a ast::Routine),
    Function(Function, &'a ast::Function),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequences {
    Allowed,
    Refused,
}

fn new_name(ident: &Ident, is_taken: impl FnOnce(Name) -> bool) -> Checked<Name> {
    let name = Name::new(&ident.text);
    if is_taken(name) { Err(Problem::AlreadyDeclared(name).at(ident.span)) } else { Ok(name) }
}

impl Program {
    pub(super) fn add(&mut self, declarations: &[Declaration]) -> Checked<()> {
        for declaration in declarations {
            if let Declaration::Class(class) = declaration {
                let name = new_name(&class.name, |name| {
                    self.names_scope(name)
                        || matches!(name.as_str(), "INTEGER" | "BOOLEAN" | "SEQUENCE")
                })?;
                self.classes.insert(name, Class::declare(name));
            }
        }
        let mut undefined = Vec::new();
        for declaration in declarations {
            match declaration {
                Declaration::Class(class) => self.declare_features(class, &mut undefined)?,
                Declaration::Theorem(text, class) => {
                    let name = new_name(&text.name, |name| self.names_scope(name))?;
                    let class =
                        class.as_ref().map(|class| self.resolve_class(class)).transpose()?;
                    let class = class.unwrap_or_else(Class::any);
                    let theorem = self.declare_routine(text, class, RoutineKind::Theorem)?;
                    self.theorems.insert(name, theorem);
                    undefined.push(Undefined::Routine(theorem, text));
                }
                Declaration::Function(text) => {
                    undefined.push(Undefined::Function(self.declare_function(text)?, text));
                }
            }
        }
        undefined.iter().try_for_each(|next| match *next {
            Undefined::Routine(routine, text) => self.define_routine(routine, text),
            Undefined::Function(function, text) => self.define_function(function, text),
        })?;
        undefined.into_iter().try_for_each(|next| match next {
            Undefined::Routine(routine, text)
                if routine.asks_about_calls() && routine.is_circular() =>
            {
                Err(Problem::Circular(routine).at(text.name.span))
            }
            _ => Ok(()),
        })
    }

    /// Classes and theorems share their names, since `in NAME` takes either.
    fn names_scope(&self, name: Name) -> bool {
        self.classes.contains(name) || self.theorems.contains(name)
    }

    fn typed<'a>(
        &self,
        groups: &'a [ast::Declared],
        sequences: Sequences,
    ) -> Checked<Vec<(&'a Ident, Type)>> {
        let mut all = Vec::new();
        for group in groups {
            let ty = self.declared_type(&group.ty, sequences)?;
            all.extend(group.names.iter().map(|name| (name, ty)));
        }
        Ok(all)
    }

    fn declared_type(&self, ty: &ast::TypeName, sequences: Sequences) -> Checked<Type> {
        if ty.sequences > 0 && sequences == Sequences::Refused {
            return Err(Problem::SequenceInCode.at(ty.span));
        }
        self.resolve_type(ty, None)
    }

    fn declare_features<'a>(
        &mut self,
        text: &'a ast::Class,
        undefined: &mut Vec<Undefined<'a>>,
    ) -> Checked<()> {
        let class = self.resolve_class(&text.name)?;
        let mut attributes = Vec::new();
        for (ident, ty) in self.typed(&text.attributes, Sequences::Refused)? {
            let name = new_name(ident, |name| self.features.contains((class, name)))?;
            let attr = Attr::new(class, name, ty);
            self.features.insert((class, name), Feature::Attribute(attr));
            attributes.push(attr);
        }
        class.close(attributes);
        for text in &text.routines {
            let name = new_name(&text.name, |name| self.features.contains((class, name)))?;
            let routine = self.declare_routine(text, class, RoutineKind::Feature)?;
            self.features.insert((class, name), Feature::Routine(routine));
            undefined.push(Undefined::Routine(routine, text));
        }
        Ok(())
    }

    fn declare_routine(
        &mut self,
        text: &ast::Routine,
        class: Class,
        kind: RoutineKind,
    ) -> Checked<Routine> {
        let sequences = match kind {
            RoutineKind::Feature => Sequences::Refused,
            RoutineKind::Theorem => Sequences::Allowed,
        };
        let formals = self.typed(&text.formals, sequences)?;
        let formals = formals.iter().map(|(name, ty)| Var::local(Name::new(&name.text), *ty));
        let result =
            text.result.as_ref().map(|ty| self.declared_type(ty, sequences)).transpose()?;
        let routine = Routine::declare(Signature {
            kind,
            class,
            name: Name::new(&text.name.text),
            formals: formals.collect(),
            result: result.map(|ty| Var::local(Name::new("Result"), ty)),
        });
        self.routines.insert(routine, self.sources.len());
        Ok(routine)
    }

    fn declare_function(&mut self, text: &ast::Function) -> Checked<Function> {
        let name = new_name(&text.name, |name| self.functions.contains(name))?;
        let (mut names, mut parameters) = (IndexSet::default(), Vec::new());
        for (ident, ty) in self.typed(&text.parameters, Sequences::Allowed)? {
            parameters.push(Var::bound(new_name(ident, |name| !names.insert(name))?, ty));
        }
        let function = Function::declare(name, parameters, self.resolve_type(&text.result, None)?);
        self.functions.insert(name, (function, self.sources.len()));
        Ok(function)
    }

    fn define_routine(&self, routine: Routine, text: &ast::Routine) -> Checked<()> {
        let signature = routine.signature();
        let mut entry = Scope::of_class(self, signature.class);
        let formals = text.formals.iter().flat_map(|group| &group.names);
        for (ident, formal) in formals.zip(&signature.formals) {
            entry.declare(ident, formal.ty(), Access::of_formals(signature.kind))?;
        }
        let mut exit = entry.clone();
        signature.result.into_iter().for_each(|result| exit.add(result, Access::Writable));
        let mut inside = exit.clone();
        let mut locals = Vec::new();
        for (ident, ty) in self.typed(&text.locals, Sequences::Refused)? {
            locals.push(inside.declare(ident, ty, Access::Writable)?);
        }
        if signature.kind == RoutineKind::Theorem {
            exit = inside.clone();
        }

        let clauses = |scope: &Scope, all: &[ast::Assertion], need: Need, old: Old| {
            let mut checker = Checker::of_declaration(scope, &inside);
            let at = At { old, ..checker.home() };
            let clause = |text: &ast::Assertion| {
                Ok(Clause { assertion: checker.assertion(text, need, at)?, span: text.span })
            };
            all.iter().map(clause).collect::<Checked<Vec<Clause>>>()
        };
        let on_entry = |all, need| clauses(&entry, all, need, Old::Refused);
        let require = on_entry(&text.require, Need::Type(Type::Boolean))?;
        let modify = text.modify.as_ref().map(|all| on_entry(all, Need::Objects)).transpose()?;
        let variant = on_entry(text.variant.as_slice(), Need::Type(Type::Integer))?.pop();
        let mut checker = Checker::of_declaration(&inside, &inside);
        let mut statements = Vec::new();
        let instr = checker.block(&text.body, checker.home(), &mut statements)?;
        let ensure = clauses(&exit, &text.ensure, Need::Type(Type::Boolean), Old::Allowed)?;
        let span = text.name.span;
        let body =
            RoutineBody { require, modify, variant, locals, instr, ensure, span, statements };
        routine.define(body);
        Ok(())
    }

    fn define_function(&self, function: Function, text: &ast::Function) -> Checked<()> {
        let scope = Scope::new(self).with_extras(function.parameters().iter().copied());
        let mut checker = Checker::of_declaration(&scope, &scope);
        let at = At { in_function: true, ..checker.home() };
        let value = checker.typed(&text.value, function.result(), at)?;
        let variant = text.variant.as_ref().map(|v| checker.typed(&v.expr, Type::Integer, at));
        function.define(FunctionBody {
            value,
            variant: variant.transpose()?,
            span: text.name.span,
        });
        Ok(())
    }
}
