//! Calls, by the text of the routine.

use super::callee::{Callee, fresh_stamp};
use super::negative::way_back;
use super::shapes::{Matched, after, after_call, is_current, require, without_old};
use crate::kernel::effects::is_recursive;
use crate::kernel::{Form, Instance, Law, Mismatch, Need, Parameter};
use crate::term::{Call, Class, Expr, Instr, Stmt, Target, Term};

pub static UC: Law = Law {
    name: "UC",
    statement: "r (l) ; e = (formals := l ; locals := defaults ; body) ; e",
    conditions: "Current /= Void; if r is recursive, the call succeeds",
    explanation: "A call runs the body on fresh variables that hold the values of the arguments.",
    form: Form::Rewrite(unfold),
};

fn unfold(term: Term) -> Matched {
    let (call, inner) = after_call(term)?;
    if let Some(target) = call.target.filter(|target| !is_current(*target)) {
        return Err(Mismatch::Qualified(target));
    }
    let callee = Callee::of(call, term)?;
    let returns = call.result.zip(callee.result).map(|(to, result)| Instr::assign(to, result));
    let statements = callee.entry.then(callee.body).statements().into_iter().chain(returns);
    let unfolded = Instance::equation(term, inner.after(Instr::block(statements)));
    Ok(if is_recursive(call.routine) {
        unfolded.needs(Need::Succeeds, Term::succeeds(after(term)?.0))
    } else {
        unfolded.needs_current(call.routine.signature().class)
    })
}

pub static QC: Law = Law {
    name: "QC",
    statement: "x.r (l) ; e = x.(r (x'.l) ; x'.e)",
    conditions: "x /= Void",
    explanation: "Go to x and call r there. The arguments and e belong to the client, behind x'.",
    form: Form::Rewrite(|term| seen_from_target(term, term.current_class())),
};

/// A term of locals alone does not tell the class to which `x'` leads, and [`QC`] then writes none.
pub static QC_IN_CLASS: Law = Law {
    name: "QC",
    statement: QC.statement,
    conditions: QC.conditions,
    explanation: "QC, told the class of the client.",
    form: Form::Fact(&[Parameter::Shaped("x.r (l) ; e"), Parameter::Shaped("Current")], |terms| {
        require(is_current(terms[1]), Mismatch::Shape)?;
        seen_from_target(terms[0], terms[1].ty().class())
    }),
};

/// The second term tells the class of the client, as for [`QC_IN_CLASS`].
pub static GC: Law = Law {
    name: "GC",
    statement: "succeeds (x.r (l)) = x.(succeeds (r (x'.l)))",
    conditions: "x /= Void",
    explanation: "A qualified call succeeds if the call that its target makes on itself does.",
    form: Form::Fact(
        &[Parameter::Shaped("succeeds (x.r (l))"), Parameter::Shaped("Current")],
        |t| {
            let Expr::Succeeds(instr) = t[0].expr() else { return Err(Mismatch::Shape) };
            let Stmt::Call(call) = instr.stmt() else { return Err(Mismatch::Shape) };
            let target = call.target.ok_or(Mismatch::Unqualified(call.routine))?;
            // Any other target can fail to be evaluated and still have a value.
            let (is_field, steps) = (|e: &Term| matches!(e.expr(), Expr::Attr(_)), target.steps());
            let starts_at_a_name = is_field(&steps[0]) || matches!(steps[0].expr(), Expr::Var(_));
            let is_path = starts_at_a_name && steps[1..].iter().all(is_field);
            require(is_current(t[1]) && is_path, Mismatch::Shape)?;
            require(call.result.is_none(), Mismatch::AssignsCall(call.routine))?;
            let there = at_target(call, &way_back(target, t[1].ty().class())?, None);
            Ok(Instance::equation(t[0], target.dot(Term::succeeds(there))).needs_object(target))
        },
    ),
};

/// The call as its target makes it on itself. `backs` lead from there to the client.
fn at_target(call: Call<'_>, backs: &[Term], result: Option<Target>) -> Instr {
    let arguments: Vec<_> = call.arguments.iter().map(|a| Term::along(backs, *a)).collect();
    Instr::new(Stmt::Call(Call { result, target: None, arguments: &arguments, ..call }))
}

fn seen_from_target(term: Term, client: Option<Class>) -> Matched {
    let (call, mut inner) = after_call(term)?;
    let target = call.target.ok_or(Mismatch::Unqualified(call.routine))?;
    require(client.is_some() || term.is_placeless(), Mismatch::NoWayBack(target))?;
    let backs = way_back(target, client)?;
    let mut result = None;
    // The client's variable is out of reach at the target, so the result waits in a fresh local.
    if let Some((to, own)) = call.result.zip(call.routine.signature().result) {
        let waiting = Target::Local(own.stamped(fresh_stamp(term)?));
        inner = without_old(inner)?.after(Instr::assign(to, waiting.term()));
        result = Some(waiting);
    }
    let moved = target.dot(Term::along(&backs, inner).after(at_target(call, &backs, result)));
    Ok(Instance::equation(term, moved).needs_object(target))
}
