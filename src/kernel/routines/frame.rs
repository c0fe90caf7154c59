//! The frame of a routine without `modify`, as far as its text shows it.

use crate::kernel::effects::Effects;
use crate::kernel::{Form, Instance, Law, Mismatch, Need};
use crate::term::{Expr, Stmt, Target, Term, VarKind, Walk};

pub static FRAME_BY_TARGET: Law = Law {
    name: "FRAME",
    statement: "x.r (l) ; o.a = o.a, and alike for o.∫a, o.⊗a and o.↓a",
    conditions: "o is a bound variable; r changes a only on its own object; x ≢ o, or x ≢ o.∫a",
    explanation: "A routine that assigns an attribute only itself changes it only on its target.",
    form: Form::Rewrite(by_target),
};

fn by_target(term: Term) -> Result<Instance, Mismatch> {
    let Expr::After(instr, read) = term.expr() else { return Err(Mismatch::Shape) };
    let (Stmt::Call(call), Expr::Dot(object, tail)) = (instr.stmt(), read.expr()) else {
        return Err(Mismatch::Shape);
    };
    let (attr, objects) = match (object.expr(), tail.expr()) {
        (Expr::Var(var), _) if var.kind() == VarKind::Local => return Err(Mismatch::Shape),
        (Expr::Var(_), Expr::Attr(attr)) => (attr, object),
        (Expr::Var(_), Expr::Walk(_, link)) => (link, object.walk(Walk::Integral, link)),
        _ => return Err(Mismatch::Shape),
    };
    if Effects::of_routine(call.routine).indirect.contains(attr) {
        return Err(Mismatch::AffectsIndirectly(call.routine, attr));
    }
    if call.result == Some(Target::Attr(attr)) {
        return Err(Mismatch::MayChange(Term::attr(attr)));
    }
    let target = call.target.unwrap_or(Term::current(call.routine.signature().class));
    Ok(Instance::equation(term, read).needs(Need::Avoids, target.apart(objects)))
}
