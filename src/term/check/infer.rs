//! With no program, a goal declares its own names. Their types come from how they are used.

use super::Scope;
use super::checker::{Checker, Use};
use super::path::is_count;
use super::scope::Access;
use super::setter::setter_of;
use super::unify::{Shape, Slot, Slots};
use crate::stack::deep;
use crate::syntax::ast::{self, ExprKind, StatementKind, Step, StepKind, WalkSign};
use crate::syntax::{BinaryOp, Habit, Ident, Level, Span};
use crate::term::{Attr, Class, IndexMap, IndexSet, Name, Routine, Type, Var};

/// One part of a command.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    /// With the type that it must have, if there is one.
    Expr(&'a ast::Expr, Option<Type>),
    Instr(&'a [ast::Statement]),
}

/// What the names are whose use says nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Untyped {
    Integers,
    References,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumed {
    Attribute(Attr),
    /// A name for a sequence, which no attribute can hold.
    Variable(Var),
    Setter(Routine, Attr),
}

impl Scope {
    /// The scope with the names that the pieces bring, and what was assumed of those. A scope that
    /// does not [`Scope::infers`] stays as it is. Mistakes are left for the check to report.
    pub fn infer(&self, pieces: &[Piece<'_>], untyped: Untyped) -> (Scope, Vec<Assumed>) {
        if !self.infers() {
            return (self.clone(), Vec::new());
        }
        let mut inference = Inference { scope: self, found: Found::default(), bound: Vec::new() };
        for piece in pieces {
            match *piece {
                Piece::Expr(expr, Some(ty)) => inference.typed(expr, ty),
                Piece::Expr(expr, None) => _ = inference.expr(expr),
                Piece::Instr(block) => inference.block(block),
            }
        }
        inference.settle();
        self.assuming(inference.found, untyped)
    }

    fn assuming(&self, mut found: Found, untyped: Untyped) -> (Scope, Vec<Assumed>) {
        let default = match untyped {
            Untyped::Integers => Type::Integer,
            Untyped::References => reference(),
        };
        let (mut scope, mut assumed) = (self.clone(), Vec::new());
        for (&(name, _), &slot) in found.names.iter().filter(|((_, stamp), _)| *stamp == 0) {
            let ty = found.slots.resolve(slot, default);
            if ty.element().is_some() {
                scope.add(Var::local(name, ty), Access::Writable);
                assumed.push(Assumed::Variable(Var::local(name, ty)));
            } else {
                let attr = Attr::new(Class::any(), name, ty);
                scope.inferred.insert(name, attr);
                assumed.push(Assumed::Attribute(attr));
            }
        }
        let is_new = |name: &&Name| !self.inferred.contains(**name);
        let set = found.set.iter().filter(is_new).filter_map(|name| scope.inferred.get(*name));
        assumed.extend(set.map(|attr| Assumed::Setter(setter_of(*attr), *attr)));

        let typed = scope.clone();
        let mut checker = Checker::new(&typed);
        for &(name, usage) in found.abbreviations.keys() {
            let ident = Ident { text: name.to_string(), stamp: 0, span: Span::default() };
            if let Ok(Some(meaning)) = checker.expand(&ident, usage, checker.home()) {
                scope.remember(name, meaning);
            }
        }
        (scope, assumed)
    }
}

fn reference() -> Type {
    Type::Ref(Class::any())
}

#[derive(Default)]
struct Found {
    slots: Slots,
    /// The new names, with their stamps.
    names: IndexMap<(Name, u32), Slot>,
    /// The attributes whose setters are called.
    set: IndexSet<Name>,
    abbreviations: IndexMap<(Name, Use), Slot>,
    /// Operands of `+` and `-`: integers, unless they turn out to be sequences.
    sums: Vec<Slot>,
    /// Sides of `≢`: references, unless they turn out to be sequences.
    objects: Vec<Slot>,
    /// The `s` of each `s.count`, the name and the value: `count` may be an attribute.
    counts: Vec<(Slot, Ident, Slot)>,
}

struct Inference<'a> {
    scope: &'a Scope,
    found: Found,
    bound: Vec<((Name, u32), Slot)>,
}

impl Inference<'_> {
    fn slot(&mut self, shape: Shape) -> Slot {
        self.found.slots.add(shape)
    }

    fn of(&mut self, ty: Type) -> Slot {
        self.found.slots.of(ty)
    }

    fn typed(&mut self, expr: &ast::Expr, ty: Type) {
        let slot = self.expr(expr);
        self.found.slots.require(slot, ty);
    }

    fn fitting(&mut self, expr: &ast::Expr, wanted: Slot) {
        let slot = self.expr(expr);
        self.found.slots.unify(slot, wanted);
    }

    fn alike<'e>(&mut self, exprs: impl IntoIterator<Item = &'e ast::Expr>) -> Slot {
        let common = self.slot(Shape::Free);
        exprs.into_iter().for_each(|expr| self.fitting(expr, common));
        common
    }

    fn objects(&mut self, expr: &ast::Expr) {
        let slot = self.expr(expr);
        self.found.objects.push(slot);
    }

    fn summed(&mut self, operands: &[ast::Expr]) -> Slot {
        let slot = self.alike(operands);
        self.found.sums.push(slot);
        slot
    }

    /// The type of the elements of a sequence or a `reach`.
    fn element_of(&mut self, expr: &ast::Expr) -> Slot {
        let group = self.expr(expr);
        if self.found.slots.shape(group) == Shape::Known(Type::Objects) {
            return self.of(reference());
        }
        let element = self.slot(Shape::Free);
        let sequence = self.slot(Shape::Sequence(element));
        self.found.slots.unify(group, sequence);
        element
    }

    fn expr(&mut self, expr: &ast::Expr) -> Slot {
        deep(|| self.by_form(expr))
    }

    fn by_form(&mut self, expr: &ast::Expr) -> Slot {
        match &expr.kind {
            ExprKind::Int(_) => return self.of(Type::Integer),
            ExprKind::Void => return self.of(reference()),
            ExprKind::Path(steps) => return self.path(steps),
            ExprKind::Old(inner) => return self.expr(inner),
            ExprKind::Minus(inner) => return self.summed(std::slice::from_ref(inner)),
            ExprKind::Chain(operands, operators) => return self.chain(operands, operators),
            ExprKind::List(elements) => {
                let element = self.alike(elements);
                return self.slot(Shape::Sequence(element));
            }
            ExprKind::After(block, value) => {
                self.block(block);
                return self.expr(value);
            }
            ExprKind::If(branches, otherwise) => {
                branches.iter().for_each(|(test, _)| self.typed(test, Type::Boolean));
                return self.alike(branches.iter().map(|(_, value)| value).chain([&**otherwise]));
            }
            ExprKind::Reach(start, except) => {
                self.typed(start, reference());
                except.iter().for_each(|name| self.link(name));
                return self.of(Type::Objects);
            }
            ExprKind::Bool(_) => {}
            ExprKind::Not(inner) => self.typed(inner, Type::Boolean),
            ExprKind::Succeeds(block) => self.block(block),
            ExprKind::Triple(pre, block, post) => {
                self.typed(pre, Type::Boolean);
                self.block(block);
                self.typed(post, Type::Boolean);
            }
            ExprKind::Quantified(text) => {
                let element = self.element_of(&text.domain);
                self.bound.push(((Name::new(&text.variable.text), text.variable.stamp), element));
                self.typed(&text.body, Type::Boolean);
                self.bound.pop();
            }
        }
        self.of(Type::Boolean)
    }

    fn chain(&mut self, operands: &[ast::Expr], operators: &[BinaryOp]) -> Slot {
        let mut each = |ty| operands.iter().for_each(|operand| self.typed(operand, ty));
        match operators[0] {
            BinaryOp::Implies | BinaryOp::Or | BinaryOp::And => each(Type::Boolean),
            BinaryOp::Eq | BinaryOp::Ne => _ = self.alike(operands),
            BinaryOp::Apart => operands.iter().for_each(|operand| self.objects(operand)),
            BinaryOp::Member => {
                let (item, element) = (self.expr(&operands[0]), self.element_of(&operands[1]));
                self.found.slots.unify(item, element);
            }
            _ if operators.iter().all(|op| *op == BinaryOp::Plus) => return self.summed(operands),
            _ => each(Type::Integer),
        }
        self.of(match operators[0].level() {
            Level::Range => Type::sequence_of(Type::Integer),
            Level::Sum | Level::Product => Type::Integer,
            _ => Type::Boolean,
        })
    }

    fn path(&mut self, steps: &[Step]) -> Slot {
        let mut last = self.step(&steps[0], false);
        for step in &steps[1..] {
            if let (StepKind::Name(name), true) = (&step.kind, is_count(step)) {
                let value = self.slot(Shape::Free);
                self.found.counts.push((last, name.clone(), value));
                last = value;
            } else {
                self.found.slots.require(last, reference());
                last = self.step(step, true);
            }
        }
        last
    }

    fn step(&mut self, step: &Step, after_dot: bool) -> Slot {
        match &step.kind {
            StepKind::Name(name) => return self.name(name, after_dot),
            StepKind::Group(inner) => return self.expr(inner),
            StepKind::Old(inner) => return deep(|| self.step(inner, true)),
            StepKind::Walk(sign, link) => return self.walk(*sign, link),
            StepKind::Apply(name, arguments) => return self.application(name, arguments),
            StepKind::Power(link, count) => {
                self.link(link);
                self.typed(count, Type::Integer);
            }
            StepKind::Back(_) | StepKind::Current => {}
        }
        self.of(reference())
    }

    fn link(&mut self, name: &Ident) {
        let slot = self.name(name, true);
        self.found.slots.require(slot, reference());
    }

    fn walk(&mut self, sign: WalkSign, link: &Ident) -> Slot {
        self.link(link);
        self.of(match sign {
            WalkSign::Integral => Type::sequence_of(reference()),
            WalkSign::Acyclic => Type::Boolean,
            WalkSign::Depth => Type::Integer,
        })
    }

    fn application(&mut self, name: &Ident, arguments: &[ast::Expr]) -> Slot {
        if let Some(function) = self.scope.program.function(&name.text) {
            for (parameter, argument) in function.parameters().iter().zip(arguments) {
                self.typed(argument, parameter.ty());
            }
            return self.of(function.result());
        }
        match (WalkSign::spelt(&name.text), arguments.first().and_then(ast::Expr::as_name)) {
            (Some(sign), Some(link)) => self.walk(sign, link),
            _ => self.slot(Shape::Free),
        }
    }

    fn name(&mut self, ident: &Ident, after_dot: bool) -> Slot {
        let (scope, key @ (name, stamp)) = (self.scope, (Name::new(&ident.text), ident.stamp));
        if !after_dot || stamp > 0 {
            if let Some((_, slot)) = self.bound.iter().rev().find(|(own, _)| *own == key) {
                return *slot;
            }
            if let Some(var) = scope.extras.get(key) {
                return self.of(var.ty());
            }
        }
        if stamp == 0 {
            let variable = scope.variables.get(name).map(|(var, _)| var.ty());
            let attribute = scope.inferred.get(name).map(|attr| attr.ty());
            let function = scope.program.function(&ident.text).map(|function| function.result());
            if let Some(ty) = variable.or(attribute).or(function) {
                return self.of(ty);
            }
            if scope.abbreviations.contains(name) {
                return self.abbreviation(name, Use::Value(None));
            }
            if matches!(Habit::of_word(&ident.text), Some(Habit::Null | Habit::This)) {
                return self.of(reference());
            }
        }
        let slots = &mut self.found.slots;
        *self.found.names.entry(key).or_insert_with(|| slots.add(Shape::Free))
    }

    fn abbreviation(&mut self, name: Name, usage: Use) -> Slot {
        if let Some(slot) = self.found.abbreviations.get(&(name, usage)) {
            return *slot;
        }
        let slot = self.slot(Shape::Free);
        self.found.abbreviations.insert((name, usage), slot);
        let outer = std::mem::take(&mut self.bound);
        let phrase = self.scope.abbreviations.get(name).map(|abbreviation| &abbreviation.phrase);
        match (usage, phrase) {
            (Use::Value(_), Some(ast::Phrase { expression: Some(expr), .. })) => {
                self.fitting(expr, slot);
            }
            (Use::Instruction, Some(ast::Phrase { instruction: Some(block), .. })) => {
                self.block(block);
            }
            _ => {}
        }
        self.bound = outer;
        slot
    }

    fn block(&mut self, block: &[ast::Statement]) {
        block.iter().for_each(|statement| deep(|| self.statement(&statement.kind)));
    }

    fn statement(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Assign(target, value) => {
                let slot = self.name(target, false);
                self.fitting(value, slot);
            }
            StatementKind::Create(target) => {
                let slot = self.name(target, false);
                self.found.slots.require(slot, reference());
            }
            StatementKind::Call(call) => self.call(call),
            StatementKind::Bracketed(block) => self.block(block),
            StatementKind::Check(all) => {
                all.iter().for_each(|a| self.typed(&a.expr, Type::Boolean))
            }
            StatementKind::Cut(left, right) => {
                [left, right].into_iter().for_each(|e| self.objects(e))
            }
            StatementKind::If(branches, otherwise) => {
                for branch in branches {
                    self.typed(&branch.condition, Type::Boolean);
                    self.block(&branch.block);
                }
                self.block(otherwise);
            }
            StatementKind::Loop(text) => {
                self.block(&text.from);
                text.invariants.iter().for_each(|invariant| _ = self.expr(&invariant.expr));
                self.typed(&text.exit, Type::Boolean);
                self.block(&text.body);
                text.variant.iter().for_each(|variant| self.typed(&variant.expr, Type::Integer));
            }
        }
    }

    fn call(&mut self, call: &ast::Call) {
        let name = Name::new(&call.name.text);
        if !call.target.is_empty() {
            let target = self.path(&call.target);
            self.found.slots.require(target, reference());
        } else if self.scope.abbreviations.contains(name) {
            self.abbreviation(name, Use::Instruction);
            return;
        }
        if let Some(text) = call.name.text.strip_prefix("set_").filter(|text| !text.is_empty()) {
            let slot = self.name(&Ident { text: text.into(), ..call.name }, true);
            self.found.set.insert(Name::new(text));
            call.arguments.iter().for_each(|argument| self.fitting(argument, slot));
        }
    }

    /// Decides what the uses left open.
    fn settle(&mut self) {
        let sums = std::mem::take(&mut self.found.sums);
        let summed: IndexSet<Slot> = sums.iter().map(|slot| self.found.slots.root(*slot)).collect();
        for (owner, name, value) in std::mem::take(&mut self.found.counts) {
            let slots = &mut self.found.slots;
            if matches!(slots.shape(owner), Shape::Sequence(_))
                || summed.contains(&slots.root(owner))
            {
                let element = slots.add(Shape::Free);
                let sequence = slots.add(Shape::Sequence(element));
                slots.unify(owner, sequence);
                slots.require(value, Type::Integer);
            } else {
                slots.require(owner, reference());
                let attribute = self.name(&name, true);
                self.found.slots.unify(value, attribute);
            }
        }
        let slots = &mut self.found.slots;
        for &slot in &self.found.objects {
            if summed.contains(&slots.root(slot)) {
                slots.require(slot, Type::sequence_of(reference()));
            }
            match slots.shape(slot) {
                Shape::Sequence(element) => slots.require(element, reference()),
                _ => slots.require(slot, reference()),
            }
        }
        sums.into_iter().for_each(|slot| slots.require(slot, Type::Integer));
    }
}
