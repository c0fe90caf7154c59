//! Paths: each step is checked at the place to which the steps before it lead.

use super::checker::{At, Checker};
use super::error::unknown;
use super::{Checked, NameKind, Need, Problem};
use crate::stack::deep;
use crate::syntax::ast::{self, Step, StepKind, WalkSign};
use crate::syntax::{Habit, Ident, MAX_NESTING, MAX_PATH, Span, SyntaxProblem};
use crate::term::{Attr, Class, Expr, Name, Op, Term, Type, Var, Walk};

impl Checker<'_> {
    /// `after_dot` says that the first step, too, stands straight after a dot.
    pub fn path(
        &mut self,
        steps: &[Step],
        hint: Option<Type>,
        start: At,
        after_dot: bool,
    ) -> Checked<Term> {
        let (mut followed, mut at) = (Vec::new(), start);
        let mut last = match steps {
            [only] => return self.step(only, hint, start, after_dot),
            _ => self.step(&steps[0], self.head_type(&steps[0], &steps[1]), start, after_dot)?,
        };
        for (index, step) in steps.iter().enumerate().skip(1) {
            let so_far = steps[0].span.to(steps[index - 1].span);
            if last.ty().element().is_some() && is_count(step) {
                last = Term::along(&std::mem::take(&mut followed), last).count();
                at = start;
                continue;
            }
            let class = self.class_of(last, so_far)?;
            at.reading_state(step.span)?;
            if let StepKind::Power(link, count) = &step.kind {
                let origin = Term::along(&std::mem::take(&mut followed), last);
                let link = self.link(class, link)?;
                last =
                    Term::new(Expr::Power(origin, link, self.typed(count, Type::Integer, start)?));
                at = start;
                continue;
            }
            for part in last.steps() {
                at.place = self.places.after(at.place, part).unwrap_or(at.place);
                followed.push(part);
            }
            if followed.len() >= MAX_PATH {
                return Err(Problem::PathTooLong.at(step.span));
            }
            let hint = steps.get(index + 1).map_or(hint, |next| self.head_type(step, next));
            last = self.step(step, hint, at, true)?;
        }
        Ok(Term::along(&followed, last))
    }

    pub fn class_of(&self, term: Term, span: Span) -> Checked<Class> {
        let found = term.ty();
        found.class().ok_or_else(|| Problem::Mismatch { expected: Need::Reference, found }.at(span))
    }

    /// In `Void.right`, the feature tells the class.
    fn head_type(&self, head: &Step, next: &Step) -> Option<Type> {
        if !self.is_untyped_step(head) {
            return None;
        }
        let feature = match &next.kind {
            StepKind::Apply(word, arguments) if WalkSign::spelt(&word.text).is_some() => {
                arguments.first()?.as_name()?
            }
            StepKind::Name(_) if is_count(next) && !is_void(head) => return None,
            StepKind::Name(name) | StepKind::Power(name, _) | StepKind::Walk(_, name) => name,
            StepKind::Old(inner) => return self.head_type(head, inner),
            _ => return None,
        };
        self.likeliest_owner(feature)
    }

    pub fn likeliest_owner(&self, feature: &Ident) -> Option<Type> {
        let (program, likeliest) = (&self.scope.program, self.likeliest_class());
        match program.feature(likeliest, &feature.text) {
            Some(_) => Some(Type::Ref(likeliest)),
            None => program.owner_of(&feature.text).map(Type::Ref),
        }
    }

    fn step(&mut self, step: &Step, hint: Option<Type>, at: At, after_dot: bool) -> Checked<Term> {
        let class = self.class(at);
        match &step.kind {
            StepKind::Name(name) => self.value(name, hint, at, after_dot),
            StepKind::Group(inner) => self.term(inner, hint, at),
            StepKind::Apply(name, arguments) => self.application(name, arguments, at, after_dot),
            StepKind::Current => at.reading_state(step.span).map(|_| Term::current(class)),
            StepKind::Walk(sign, link) => self.walk(*sign, link, at.reading_state(step.span)?),
            StepKind::Back(name) => self.back(name, at, step.span),
            StepKind::Power(link, count) => {
                if self.variable(link, at, after_dot).is_some_and(|v| v.ty() == Type::Integer) {
                    return Err(
                        Problem::Syntax(SyntaxProblem::Habit(Habit::Exponent)).at(step.span)
                    );
                }
                at.reading_state(step.span)?;
                let (link, count) =
                    (self.link(class, link)?, self.typed(count, Type::Integer, at)?);
                Ok(Term::new(Expr::Power(Term::current(class), link, count)))
            }
            StepKind::Old(inner) => {
                let earlier = at.under_old(step.span)?;
                Ok(at.old_of(deep(|| self.step(inner, hint, earlier, true))?))
            }
        }
    }

    fn link(&self, class: Class, ident: &Ident) -> Checked<Attr> {
        let name = Name::new(&ident.text);
        match self.attribute(class, ident) {
            Ok(attr) if attr.is_link() => Ok(attr),
            Err(error) if !self.scope.declares(name) => Err(error),
            _ => Err(Problem::NotALink(name, class).at(ident.span)),
        }
    }

    fn walk(&self, sign: WalkSign, link: &Ident, at: At) -> Checked<Term> {
        let walk = match sign {
            WalkSign::Integral => Walk::Integral,
            WalkSign::Acyclic => Walk::Acyclic,
            WalkSign::Depth => Walk::Depth,
        };
        Ok(Term::new(Expr::Walk(walk, self.link(self.class(at), link)?)))
    }

    /// `x'`, with a negative variable for each step that was taken after `x`.
    fn back(&self, ident: &Ident, at: At, span: Span) -> Checked<Term> {
        if self.places.depth(at.place) > MAX_NESTING {
            return Err(Problem::TooFarBack.at(span));
        }
        let name = Name::new(&ident.text);
        let mut undone = Vec::new();
        for (step, from) in self.places.way_back(at.place) {
            let back = Term::new(Expr::Back(step, self.places.class(from)));
            if step == name {
                return Ok(Term::along(&undone, back));
            }
            undone.push(back);
        }
        Err(Problem::NoWayBack(name).at(span))
    }

    fn application(
        &mut self,
        ident: &Ident,
        arguments: &[ast::Expr],
        at: At,
        after_dot: bool,
    ) -> Checked<Term> {
        let (class, name) = (self.class(at), Name::new(&ident.text));
        let function = self.scope.program.function(&ident.text);
        let function = function.filter(|_| !after_dot && ident.stamp == 0);
        let routine = self.scope.callable(class, name);
        if let (Some(sign), [argument]) = (WalkSign::spelt(&ident.text), arguments)
            && let Some(link) = argument.as_name()
            && (function.is_none() && routine.is_none() || self.link(class, link).is_ok())
        {
            return self.walk(sign, link, at.reading_state(ident.span)?);
        }
        if let Some(function) = function {
            let arguments = self.arguments(ident, function.parameters(), arguments, at)?;
            return Ok(Term::op(Op::Apply(function), &arguments));
        }
        Err(if routine.is_some() {
            Problem::NotAValue(name).at(ident.span)
        } else if self.variable(ident, at, after_dot).is_some() {
            Problem::ArgumentCount { name, expected: 0, found: arguments.len() }.at(ident.span)
        } else {
            let walks = ["integral", "acyclic", "depth"].map(Name::new);
            let known = self.scope.program.routine_names(class).chain(walks);
            match after_dot {
                true => unknown(NameKind::Routine(class), ident, known),
                false => {
                    let functions = self.scope.program.functions.keys();
                    let keywords = ["reach", "succeeds"].map(Name::new);
                    unknown(NameKind::Function, ident, functions.chain(known).chain(keywords))
                }
            }
        })
    }

    pub fn arguments(
        &mut self,
        callee: &Ident,
        formals: &[Var],
        actuals: &[ast::Expr],
        at: At,
    ) -> Checked<Vec<Term>> {
        let (expected, found) = (formals.len(), actuals.len());
        if expected != found {
            let name = Name::new(&callee.text);
            return Err(Problem::ArgumentCount { name, expected, found }.at(callee.span));
        }
        formals
            .iter()
            .zip(actuals)
            .map(|(formal, actual)| self.typed(actual, formal.ty(), at))
            .collect()
    }
}

pub fn is_count(step: &Step) -> bool {
    matches!(&step.kind, StepKind::Name(name) if name.text.eq_ignore_ascii_case("count"))
}

fn is_void(step: &Step) -> bool {
    matches!(&step.kind, StepKind::Group(inner) if matches!(inner.kind, ast::ExprKind::Void))
}
