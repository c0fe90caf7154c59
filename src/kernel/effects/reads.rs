//! What the value of a term may depend on.

use super::{Effects, created};
use crate::term::{Attr, Component, Expr, IndexSet, Instr, Part, Stmt, Term, Type};

/// A variable, field or part of the state that `term` may read and `instr` may change.
pub fn may_change(instr: Instr, term: Term) -> Option<Term> {
    Effects::of(instr).read_by(term)
}

impl Effects {
    /// One of these changes that `term` may see, as a variable, field or part of the state.
    pub fn read_by(&self, term: Term) -> Option<Term> {
        find(term, |part, in_callee| match part {
            Part::Term(term) => self.read_at_top_of(term, in_callee),
            // Only objects in use on entry are bound by `modify`.
            Part::Instr(instr) => match instr.stmt() {
                Stmt::Call(call) if call.routine.body().modify.is_some() => self.creation(),
                _ => {
                    created(instr).filter(|class| self.created.contains(*class)).and_then(|class| {
                        self.read_at_top_of(Term::state(Component::InUse(class)), in_callee)
                    })
                }
            },
        })
    }

    fn read_at_top_of(&self, term: Term, in_callee: bool) -> Option<Term> {
        let field = |attr: Attr| self.changes(attr).then(|| Term::attr(attr));
        let any_field = || self.attributes().next().map(Term::attr);
        let is_plain = |ty: Type| matches!(ty, Type::Integer | Type::Boolean);
        match term.expr() {
            Expr::Var(var) => (!in_callee && self.locals.contains(var)).then_some(term),
            Expr::Attr(attr) | Expr::Walk(_, attr) | Expr::Power(_, attr, _) => field(attr),
            Expr::Reach(..) => self.attributes().find(|a| a.ty().holds_objects()).map(Term::attr),
            Expr::State(Component::Field(attr)) => field(attr),
            Expr::State(Component::InUse(class)) => self.created.contains(class).then_some(term),
            Expr::State(Component::Heap) => any_field(),
            Expr::State(Component::WellFormed) => any_field()
                .or_else(|| self.creation())
                .or_else(|| self.locals.iter().find(|var| !is_plain(var.ty())).map(Term::var)),
            _ => None,
        }
    }

    fn creation(&self) -> Option<Term> {
        self.created.iter().next().map(|class| Term::state(Component::InUse(class)))
    }
}

/// Whether `term` speaks of all locals at once, so that none is fresh for it.
pub fn reads_well_formed(term: Term) -> bool {
    let well_formed = Part::Term(Term::state(Component::WellFormed));
    let mut found = false;
    Part::Term(term).visit(|part| {
        found |= part == well_formed;
        !found && !matches!(part, Part::Term(term) if term.is_stateless())
    });
    found
}

/// Searches `term`, then the code and contracts of all that it calls. `look` is told which.
fn find<T>(term: Term, mut look: impl FnMut(Part, bool) -> Option<T>) -> Option<T> {
    let (mut found, mut callees) = (None, IndexSet::default());
    let mut pending = vec![(Part::Term(term), false)];
    while let Some((root, in_callee)) = pending.pop() {
        root.visit(|part| {
            if found.is_some() || matches!(part, Part::Term(term) if term.is_stateless()) {
                return false;
            }
            if let Part::Instr(instr) = part
                && let Stmt::Call(call) = instr.stmt()
                && callees.insert(call.routine)
            {
                let body = call.routine.body();
                let contract = body.require.iter().chain(&body.ensure).chain(&body.variant);
                let clauses = contract.chain(body.modify.iter().flatten());
                pending.extend(clauses.map(|clause| (Part::Term(clause.assertion.term), true)));
                pending.push((Part::Instr(body.instr), true));
            }
            found = look(part, in_callee);
            true
        });
    }
    found
}
