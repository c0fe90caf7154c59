//! What one instruction does to one part of the state.

use super::reading::field;
use crate::kernel::{Form, Instance, Law, Mismatch, effects, substitute};
use crate::term::{
    Call, Component, Expr, IndexSet, Instr, ModelOp, Name, Stmt, Target, Term, Var, VarKind,
};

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
    let (signature, code) = (call.routine.signature(), Term::succeeds(call.routine.body().instr));
    let stamp = term.stamp().max(code.stamp()) + 1;
    // Stamped apart from the copies of the callee's locals, whatever their names.
    let helper = |ty| Var::new(VarKind::Local, Name::new("t"), ty, stamp + 1);
    if let Some(Target::Attr(attr)) = call.result {
        let held = helper(attr.ty());
        let call = Instr::new(Stmt::Call(Call { result: Some(Target::Local(held)), ..call }));
        let both = call.then(Instr::assign(Target::Attr(attr), Term::var(held)));
        return Ok(Instance::equation(term, cell.after(both)));
    }
    let formals = &signature.formals;
    let own: IndexSet<Var> =
        formals.iter().copied().chain(signature.result).chain(code.variables()).collect();
    let plain = own.iter().all(|var| var.kind() == VarKind::Local && var.stamp() == 0);
    if !plain || code.escapes() || effects::is_recursive(call.routine) {
        return Err(Mismatch::Shape);
    }
    let copies: Vec<_> = own.iter().map(|&var| (var, Term::var(var.stamped(stamp)))).collect();
    let Ok(Expr::Succeeds(body)) = substitute(code, &copies).map(Term::expr) else {
        return Err(Mismatch::Shape);
    };
    let target = call.target.unwrap_or(Term::current(signature.class));
    let held = helper(target.ty());
    let mut entry = Instr::assign(Target::Local(held), target);
    for var in own {
        let actual = formals.iter().rposition(|formal| *formal == var).map(|n| call.arguments[n]);
        let value = actual.or(Term::default_of(var.ty())).ok_or(Mismatch::Shape)?;
        entry = entry.then(Instr::assign(Target::Local(var.stamped(stamp)), value));
    }
    let seen = match signature.result {
        Some(result) if call.result.map(Target::term) == Some(cell) => {
            Term::var(result.stamped(stamp))
        }
        _ => cell,
    };
    let held = Term::var(held);
    let inside = Term::if_else(held.is_void(), seen, held.dot(seen.after(body)));
    Ok(Instance::equation(term, inside.after(entry)))
}
