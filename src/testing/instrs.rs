//! Random instructions.

use super::{Generator, Scope};
use crate::term::{Assertion, Call, Instr, Loop, Routine, Stmt, Target, Term, Type};

impl Generator {
    /// An instruction, with blocks, conditionals and loops nested up to `depth` deep.
    pub fn instr(&mut self, scope: &Scope, depth: usize) -> Instr {
        match (self.rng.u8(..16), depth.checked_sub(1)) {
            (0..=3, Some(inner)) => {
                let parts = [self.instr(scope, inner), self.instr(scope, inner)];
                Instr::block(parts.into_iter().flat_map(Instr::statements))
            }
            (4 | 5, Some(inner)) => {
                let (test, then) = (self.boolean(&scope.in_code(), 1), self.instr(scope, inner));
                let otherwise =
                    if self.rng.bool() { self.instr(scope, inner) } else { Instr::skip() };
                Instr::new(Stmt::If(test, then, otherwise))
            }
            (6 | 7, Some(inner)) if self.features.loops => self.repetition(scope, inner),
            _ => self.statement(scope),
        }
    }

    /// An instruction with no other in it.
    pub fn statement(&mut self, scope: &Scope) -> Instr {
        let code = scope.in_code();
        let drawn = match self.rng.u8(..16) {
            0 => Some(Stmt::Cut(self.reference(&code, 0), self.reference(&code, 0))),
            1 => Some(Stmt::Check(vec![untagged(self.boolean(&code, 1))].leak())),
            2 | 3 => {
                let class = self.pick(&[self.node, self.node, self.holder]);
                self.target(Type::Ref(class), scope).map(Stmt::Create)
            }
            4..=8 => self.any_call(scope).map(Instr::stmt),
            _ => None,
        };
        drawn.map_or_else(|| self.assignment(scope), Instr::new)
    }

    pub fn assignment(&mut self, scope: &Scope) -> Instr {
        loop {
            let (ty, depth) = (self.stored_type(), self.pick(&[0, 0, 1, 1, 2]));
            if let Some(target) = self.target(ty, scope) {
                return Instr::assign(target, self.term(ty, &scope.in_code(), depth));
            }
        }
    }

    pub fn any_call(&mut self, scope: &Scope) -> Option<Instr> {
        let routine = *self.rng.choice(&self.routines)?;
        self.call(routine, scope)
    }

    /// `None` if nothing in the scope can take the result.
    pub fn call(&mut self, routine: Routine, scope: &Scope) -> Option<Instr> {
        let (signature, code) = (routine.signature(), scope.in_code());
        let result = match signature.result {
            Some(result) => Some(self.target(result.ty(), scope)?),
            None => None,
        };
        let qualified = signature.class != scope.class() || !self.one_in(3);
        let depth = usize::from(self.one_in(8));
        let target = qualified.then(|| self.term(Type::Ref(signature.class), &code, depth));
        let formals = signature.formals.iter();
        let arguments: Vec<_> =
            formals.map(|formal| self.term(formal.ty(), &code, depth)).collect();
        Some(Instr::new(Stmt::Call(Call { result, target, routine, arguments: &arguments })))
    }

    pub fn target(&mut self, ty: Type, scope: &Scope) -> Option<Target> {
        let local = self.variable(&scope.assignable, ty).map(Target::Local);
        let field = self.attribute(scope.class(), ty).map(Target::Attr);
        if self.one_in(3) { local.or(field) } else { field.or(local) }
    }

    /// A loop that counts down or walks along a link. Its body may spoil that.
    pub fn repetition(&mut self, scope: &Scope, depth: usize) -> Instr {
        let ty = self.pick(&[Type::Integer, Type::Ref(self.node)]);
        let Some(cursor) = self.target(ty, scope) else { return self.statement(scope) };
        let (at, link) = (cursor.term(), self.link());
        let (exit, next, variant) = if ty == Type::Integer {
            (at.at_most(Term::int(0)), at.minus(Term::int(1)), at)
        } else {
            (at.is_void(), at.dot(Term::attr(link)), at.walk(crate::term::Walk::Depth, link))
        };
        let from = if self.rng.bool() { self.statement(scope) } else { Instr::skip() };
        let body = self.instr(scope, depth).then(Instr::assign(cursor, next));
        let asserted = Scope { allows_instructions: false, ..scope.with_old() };
        let invariant = self.rng.bool().then(|| untagged(self.any_term(&asserted, 1)));
        let variant = (!self.one_in(4)).then_some(variant);
        Instr::new(Stmt::Loop(Loop { from, invariants: invariant.as_slice(), exit, body, variant }))
    }
}

pub(super) fn untagged(term: Term) -> Assertion {
    Assertion { tag: None, term }
}
