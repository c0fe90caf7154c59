//! What one instruction does to one part of the state.

use super::reading::field;
use crate::kernel::laws::calculus::Callee;
use crate::kernel::{Form, Instance, Law, Mismatch, effects};
use crate::term::{Call, Component, Expr, Instr, ModelOp, Name, Stmt, Target, Term, Var, VarKind};

pub static EFFECT: Law = Law {
    name: "EFFECT",
    statement: "(a := e) ; a = store (a, Current, e), and alike for locals, the heap and `create`",
    conditions: "",
    explanation: "An assignment changes its target; `create` also takes one object into use.",
    form: Form::Rewrite(effect),
};

pub static ENTER: Law = Law {
    name: "ENTER",
    statement: "p.r (l) ; e = (t := p ; formals := l) ; if t = Void then e else t.(body ; e) end",
    conditions: "r is not recursive; e is a local, a map or the heap",
    explanation: "A call runs its body at its target, on fresh locals.",
    form: Form::Rewrite(enter),
};

/// Whether `term` names a part of the state that is the same at every place and that no other
/// local can affect.
pub fn is_cell(term: Term) -> bool {
    match term.expr() {
        Expr::Var(var) => var.kind() == VarKind::Local,
        Expr::State(component) => component != Component::WellFormed,
        _ => false,
    }
}

fn cell_after(term: Term) -> Result<(Stmt<'static>, Term), Mismatch> {
    match term.expr() {
        Expr::After(instr, cell) if is_cell(cell) => Ok((instr.stmt(), cell)),
        _ => Err(Mismatch::Shape),
    }
}

fn effect(term: Term) -> Result<Instance, Mismatch> {
    let (stmt, cell) = cell_after(term)?;
    let value = match stmt {
        Stmt::Assign(target, value) => written(cell, target, value),
        Stmt::Create(target) => {
            let in_use = Term::state(Component::InUse(target.ty().class().ok_or(Mismatch::Shape)?));
            let new = Term::model(ModelOp::FirstUnused, &[in_use]);
            if cell == in_use {
                Term::model(ModelOp::Store, &[in_use, new, Term::bool(true)])
            } else {
                written(cell, target, new)
            }
        }
        _ => return Err(Mismatch::Shape),
    };
    Ok(Instance::equation(term, value))
}

fn written(cell: Term, target: Target, value: Term) -> Term {
    let stored = |a| Term::model(ModelOp::Store, &[field(a), Term::current(a.class()), value]);
    match (target, cell.expr()) {
        (Target::Local(_), _) if cell == target.term() => value,
        (Target::Attr(attr), _) if cell == field(attr) => stored(attr),
        (Target::Attr(attr), Expr::State(Component::Heap)) => {
            Term::model(ModelOp::Replace(attr), &[cell, stored(attr)])
        }
        _ => cell,
    }
}

fn enter(term: Term) -> Result<Instance, Mismatch> {
    let (Stmt::Call(call), cell) = cell_after(term)? else { return Err(Mismatch::Shape) };
    if effects::is_recursive(call.routine) {
        return Err(Mismatch::Recursive(call.routine));
    }
    // The callee's variables take the stamp below this one.
    let stamp = term.stamp().checked_add(2).ok_or(Mismatch::Shape)?;
    let fresh = |ty| Target::Local(Var::new(VarKind::Local, Name::new("t"), ty, stamp));
    if let Some(result @ Target::Attr(_)) = call.result {
        let held = fresh(result.ty());
        let call = Instr::new(Stmt::Call(Call { result: Some(held), ..call }));
        let both = call.then(Instr::assign(result, held.term()));
        return Ok(Instance::equation(term, cell.after(both)));
    }
    let callee = Callee::of(call, term)?;
    let target = call.target.unwrap_or(Term::current(call.routine.signature().class));
    let held = fresh(target.ty());
    let seen =
        callee.result.filter(|_| call.result.map(Target::term) == Some(cell)).unwrap_or(cell);
    let inside =
        Term::if_else(held.term().is_void(), seen, held.term().dot(seen.after(callee.body)));
    Ok(Instance::equation(term, callee.entered(inside).after(Instr::assign(held, target))))
}
