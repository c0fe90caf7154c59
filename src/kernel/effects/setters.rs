//! Routines that give an attribute the value of an argument.

use super::Effects;
use crate::term::{Attr, Expr, IndexMap, Op, Routine, Stmt, Target, Term};

/// Whether its body only assigns formals to attributes, each attribute once.
pub fn is_simple_setter(routine: Routine) -> bool {
    assignments(routine).is_some()
}

/// The attributes for which `routine` is a setter, each with the position of its formal. Unless it
/// is a simple setter, only a call that succeeds is sure to set them.
pub fn set_by(routine: Routine) -> IndexMap<Attr, usize> {
    assignments(routine).unwrap_or_else(|| promises(routine))
}

fn assignments(routine: Routine) -> Option<IndexMap<Attr, usize>> {
    let mut set = IndexMap::default();
    for statement in routine.body().instr.statements() {
        let Stmt::Assign(Target::Attr(attr), value) = statement.stmt() else { return None };
        if set.insert(attr, position(routine, value)?).is_some() {
            return None;
        }
    }
    (!set.is_empty()).then_some(set)
}

fn promises(routine: Routine) -> IndexMap<Attr, usize> {
    let body = routine.body();
    let assigned = Effects::of(body.instr).locals;
    let promise = |(field, value): (Term, Term)| match (field.expr(), value.expr()) {
        (Expr::Attr(attr), Expr::Var(formal)) if !assigned.contains(formal) => {
            Some((attr, position(routine, value)?))
        }
        _ => None,
    };
    let clauses = body.ensure.iter().flat_map(|clause| clause.assertion.term.flatten(Op::And));
    let equations = clauses.filter_map(Term::as_equation);
    equations.filter_map(|(l, r)| promise((l, r)).or_else(|| promise((r, l)))).collect()
}

fn position(routine: Routine, value: Term) -> Option<usize> {
    routine.signature().formals.iter().position(|formal| Term::var(*formal) == value)
}
