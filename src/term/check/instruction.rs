//! Instructions, and where each of their statements is written.

use super::checker::{At, Checker, Old, Use};
use super::error::unknown;
use super::scope::Access;
use super::{Checked, LanguageError, NameKind, Need, Problem};
use crate::stack::deep;
use crate::syntax::ast::{self, ExprKind, StatementKind, Step};
use crate::syntax::{Ident, Span};
use crate::term::{
    Assertion, Call, Class, Expr, Instr, Loop, Name, Part, Routine, StatementSpans, Stmt, Target,
    Term, Type, Var, VarKind,
};

type Spans = Vec<StatementSpans>;

fn in_code(at: At) -> At {
    At { in_code: true, ..at }
}

fn in_assertion(at: At) -> At {
    At { in_code: false, old: Old::Allowed, ..at }
}

/// The right side of an assignment.
enum Source {
    Value(Term),
    Call(Option<Term>, Routine, Vec<Term>),
}

impl Checker<'_> {
    /// Adds each statement's spans, in the order of their numbers.
    pub fn block(&mut self, block: &[ast::Statement], at: At, spans: &mut Spans) -> Checked<Instr> {
        let each = block.iter().map(|statement| self.statement(statement, at, spans));
        Ok(Instr::block(each.collect::<Checked<Vec<_>>>()?))
    }

    pub fn statement(
        &mut self,
        text: &ast::Statement,
        at: At,
        spans: &mut Spans,
    ) -> Checked<Instr> {
        let mut own = StatementSpans { whole: text.span, ..StatementSpans::default() };
        let instr = match &text.kind {
            StatementKind::Bracketed(block) => return deep(|| self.block(block, at, spans)),
            StatementKind::If(branches, otherwise) => {
                return deep(|| self.branching(branches, otherwise, text.span, at, spans));
            }
            StatementKind::Loop(repeated) => {
                return deep(|| self.repetition(repeated, text.span, at, spans));
            }
            StatementKind::Assign(target, value) => self.assignment(target, value, in_code(at))?,
            StatementKind::Call(call) => self.call(call, in_code(at))?,
            StatementKind::Create(name) => {
                let target = match self.target(name, at)? {
                    Some(target) => target,
                    None => self.fresh_local(name, self.namesake_type(name)),
                };
                Need::Reference.check(target.ty(), name.span)?;
                Instr::new(Stmt::Create(target))
            }
            StatementKind::Check(all) => {
                own.assertions = all.iter().map(|assertion| assertion.span).collect();
                Instr::new(Stmt::Check(&self.assertions(all, Need::Type(Type::Boolean), at)?))
            }
            StatementKind::Cut(left, right) => {
                let mut side = |expr| self.meeting(expr, Need::Objects, in_assertion(at));
                Instr::new(Stmt::Cut(side(left)?, side(right)?))
            }
        };
        spans.push(own);
        Ok(instr)
    }

    fn assertions(
        &mut self,
        all: &[ast::Assertion],
        need: Need,
        at: At,
    ) -> Checked<Vec<Assertion>> {
        all.iter().map(|text| self.assertion(text, need, in_assertion(at))).collect()
    }

    /// Each `elseif` is a statement of its own, inside the one before it.
    fn branching(
        &mut self,
        branches: &[ast::Branch],
        otherwise: &[ast::Statement],
        whole: Span,
        at: At,
        spans: &mut Spans,
    ) -> Checked<Instr> {
        let mut checked = Vec::new();
        for branch in branches {
            let (whole, condition) = (branch.keyword.to(whole), Some(branch.condition.span));
            spans.push(StatementSpans { whole, condition, ..StatementSpans::default() });
            let condition = self.typed(&branch.condition, Type::Boolean, in_code(at))?;
            checked.push((condition, self.block(&branch.block, at, spans)?));
        }
        let choose = |rest, (condition, then)| Instr::new(Stmt::If(condition, then, rest));
        Ok(checked.into_iter().rfold(self.block(otherwise, at, spans)?, choose))
    }

    fn repetition(
        &mut self,
        text: &ast::Loop,
        whole: Span,
        at: At,
        spans: &mut Spans,
    ) -> Checked<Instr> {
        spans.push(StatementSpans {
            whole,
            condition: Some(text.exit.span),
            assertions: text.invariants.iter().map(|invariant| invariant.span).collect(),
            variant: text.variant.as_ref().map(|variant| variant.span),
        });
        let from = self.block(&text.from, at, spans)?;
        let invariants = &self.assertions(&text.invariants, Need::Anything, at)?;
        let exit = self.typed(&text.exit, Type::Boolean, in_code(at))?;
        let body = self.block(&text.body, at, spans)?;
        let variant = self.assertions(text.variant.as_slice(), Need::Type(Type::Integer), at)?;
        let variant = variant.first().map(|variant| variant.term);
        Ok(Instr::new(Stmt::Loop(Loop { from, invariants, exit, body, variant })))
    }

    /// `None` for a stamped name that is new.
    fn target(&self, ident: &Ident, at: At) -> Checked<Option<Target>> {
        let name = Name::new(&ident.text);
        let is_argument = |var| self.scope.variables.get(name) == Some(&(var, Access::ReadOnly));
        let problem = match self.variable(ident, at, false).map(Term::expr) {
            Some(Expr::Attr(attr)) => return Ok(Some(Target::Attr(attr))),
            Some(Expr::Var(var)) if var.kind() == VarKind::Bound => Problem::NotAssignable(name),
            Some(Expr::Var(var)) if is_argument(var) => Problem::ReadOnly(name),
            Some(Expr::Var(var)) if var.ty().element().is_some() => Problem::SequenceInCode,
            Some(Expr::Var(var)) => return Ok(Some(Target::Local(var))),
            _ if ident.stamp > 0 && self.body.is_none() => return Ok(None),
            _ if self.scope.abbreviations.contains(name)
                || self.scope.callable(self.class(at), name).is_some() =>
            {
                Problem::NotAssignable(name)
            }
            _ => return Err(self.no_variable(ident, at, false)),
        };
        Err(problem.at(ident.span))
    }

    fn fresh_local(&mut self, ident: &Ident, ty: Type) -> Target {
        let var = Var::local(Name::new(&ident.text), ty).stamped(ident.stamp);
        self.fresh.insert((var.name(), var.stamp()), var);
        Target::Local(var)
    }

    /// The class of a routine's variable of this name: `f#1` is a copy of some `f`.
    fn namesake_type(&self, ident: &Ident) -> Type {
        let variables = self.scope.program.routines().flat_map(|routine| {
            let signature = routine.signature();
            signature.formals.iter().chain(&signature.result).chain(&routine.body().locals)
        });
        let namesakes = variables.filter(|var| var.name().as_str() == ident.text);
        let class = namesakes.filter_map(|var| var.ty().class()).next();
        Type::Ref(class.unwrap_or_else(|| self.likeliest_class()))
    }

    fn assignment(&mut self, ident: &Ident, value: &ast::Expr, at: At) -> Checked<Instr> {
        let known = self.target(ident, at)?;
        let hint = match known {
            None if self.is_untyped(value) => Some(self.namesake_type(ident)),
            _ => known.map(Target::ty),
        };
        let source = self.source(value, hint, at)?;
        let ty = match source {
            Source::Value(term) => term.ty(),
            Source::Call(_, routine, _) => match routine.signature().result {
                Some(result) => result.ty(),
                None => return Err(Problem::GivesNoResult(routine).at(value.span)),
            },
        };
        Need::Type(hint.unwrap_or(ty)).check(ty, value.span)?;
        if matches!(ty, Type::Sequence(_) | Type::Objects) {
            return Err(Problem::SequenceInCode.at(value.span));
        }
        let result = known.unwrap_or_else(|| self.fresh_local(ident, ty));
        Ok(match source {
            Source::Value(term) => Instr::assign(result, term),
            Source::Call(target, routine, ref arguments) => {
                Instr::new(Stmt::Call(Call { result: Some(result), target, routine, arguments }))
            }
        })
    }

    fn source(&mut self, value: &ast::Expr, hint: Option<Type>, at: At) -> Checked<Source> {
        if let ExprKind::Path(steps) = &value.kind
            && let Some((last, path)) = steps.split_last()
            && let Some((ident, actuals)) = last.as_call()
            && let Ok((target, class)) = self.callee_target(path, ident, at)
            && let Some(routine) = self.routine(class, ident)
            && (target.is_some()
                || !actuals.is_empty()
                || self.variable(ident, at, false).is_none())
        {
            let arguments = self.arguments(ident, &routine.signature().formals, actuals, at)?;
            return Ok(Source::Call(target, routine, arguments));
        }
        self.term(value, hint, at).map(Source::Value)
    }

    fn routine(&self, class: Class, ident: &Ident) -> Option<Routine> {
        self.scope.callable(class, Name::new(&ident.text)).filter(|_| ident.stamp == 0)
    }

    /// The target of a call, if it is qualified, and the class that must have the routine.
    fn callee_target(
        &mut self,
        path: &[Step],
        routine: &Ident,
        at: At,
    ) -> Checked<(Option<Term>, Class)> {
        let (Some(first), Some(last)) = (path.first(), path.last()) else {
            return Ok((None, self.class(at)));
        };
        let hint = if self.is_untyped_step(last) { self.likeliest_owner(routine) } else { None };
        let target = self.path(path, hint, at, false)?;
        Ok((Some(target), self.class_of(target, first.span.to(last.span))?))
    }

    fn call(&mut self, call: &ast::Call, at: At) -> Checked<Instr> {
        let ident = &call.name;
        if call.target.is_empty()
            && call.arguments.is_empty()
            && ident.stamp == 0
            && let Some(Part::Instr(instr)) = self.expand(ident, Use::Instruction, at)?
        {
            return Ok(instr);
        }
        let (target, class) = self.callee_target(&call.target, ident, at)?;
        let routine = self.routine(class, ident).ok_or_else(|| self.no_routine(call, class, at))?;
        if routine.signature().result.is_some() {
            return Err(Problem::UnusedResult(routine).at(ident.span));
        }
        let arguments =
            &self.arguments(ident, &routine.signature().formals, &call.arguments, at)?;
        Ok(Instr::new(Stmt::Call(Call { result: None, target, routine, arguments })))
    }

    fn no_routine(&self, call: &ast::Call, class: Class, at: At) -> LanguageError {
        let (scope, ident, name) = (self.scope, &call.name, Name::new(&call.name.text));
        let unqualified = call.target.is_empty();
        let is_value = scope.attribute(class, name).is_some()
            || unqualified && self.variable(ident, at, false).is_some()
            || unqualified && scope.program.functions.contains(name);
        if is_value {
            return Problem::NotAnInstruction(name).at(ident.span);
        }
        if let Some(owner) = scope.program.owner_of(&ident.text)
            && unqualified
            && owner != class
        {
            return Problem::OtherClass { name, owner, current: class }.at(ident.span);
        }
        let abbreviations = scope.abbreviations.keys().filter(|_| unqualified);
        let known = scope.program.routine_names(class).chain(abbreviations);
        unknown(NameKind::Routine(class), ident, known)
    }
}
