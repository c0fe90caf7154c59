//! What an instruction leaves alone: by its text, or by its `modify` clause.

use super::callee::{Callee, may_hold};
use super::footprint::{Extent, Read, footprint};
use super::shapes::{
    Matched, after, after_call, is_current, old_is_now, require, rewrites, seen_from, split_last,
    target_of, without_old,
};
use crate::kernel::effects::{Effects, may_change};
use crate::kernel::{Form, Instance, Law, Mismatch, Need, substitute};
use crate::term::{Call, Component, Expr, ModelOp, Target, Term, Type, VarKind};

pub static FRAME: Law = Law {
    name: "FRAME",
    statement: "i ; e = e",
    conditions: "e reads no variable or field that i may change; no old in e belongs to this ;",
    explanation: "What an instruction never assigns, even through its calls, keeps its value.",
    form: Form::Rewrite(|term| {
        let (instr, inner) = after(term)?;
        match may_change(instr, without_old(inner)?) {
            Some(changed) => Err(Mismatch::MayChange(changed)),
            None => rewrites(term, inner),
        }
    }),
};

pub static FRAME_BY_MODIFY: Law = Law {
    name: "FRAME",
    statement: "x.r (l) ; e = e",
    conditions: "the call succeeds; e reads the fields that r may change only on objects that are \
                 in use and apart from r's modify clause",
    explanation: "A call that keeps its contract changes no old object outside its modify clause.",
    form: Form::Rewrite(by_modify),
};

fn by_modify(term: Term) -> Matched {
    let ((instr, _), (call, inner)) = (after(term)?, after_call(term)?);
    let clauses = call.routine.body().modify.as_ref().ok_or(Mismatch::Shape)?;
    let reads = footprint(without_old(inner)?, &Effects::of(instr))?;
    require(!reads.is_empty(), Mismatch::Shape)?;
    let listed = clauses.iter().map(|clause| seen_by_client(clause.assertion.term, call, term));
    let listed = listed.collect::<Result<Vec<_>, _>>()?;
    let mut kept = rewrites(term, inner)?.needs(Need::Succeeds, Term::succeeds(instr));
    for read in reads {
        // The client stores the result, and `modify` binds only the callee.
        let stored = call.result == Some(Target::Attr(read.attr));
        require(!stored, Mismatch::MayChange(Term::attr(read.attr)))?;
        for &list in listed.iter().filter(|list| may_hold(list.ty(), Type::Ref(read.attr.class())))
        {
            read.admits(list)?;
            kept = kept.needs(Need::OutsideModify, read.always(read.objects().apart(list)));
        }
        kept = in_use(kept, &read)?;
    }
    Ok(kept)
}

/// The value on entry of one item of the `modify` clause.
fn seen_by_client(list: Term, call: Call<'_>, whole: Term) -> Result<Term, Mismatch> {
    let callee = Callee::of(call, whole)?;
    let renamed = callee.renamed(old_is_now(list))?;
    if renamed.variables().is_empty() {
        return Ok(seen_from(target_of(call), renamed));
    }
    let formals = &call.routine.signature().formals;
    let actuals: Vec<_> = formals.iter().copied().zip(call.arguments.iter().copied()).collect();
    let only_formals = list.variables().iter().all(|var| formals.contains(var));
    match substitute(list, &actuals) {
        Ok(plain) if only_formals && list.is_placeless() && !list.has_old() => Ok(plain),
        _ => Ok(callee.entered(seen_from(target_of(call), renamed))),
    }
}

/// In a well-formed state, locals and fields lead only to objects in use.
fn in_use(instance: Instance, read: &Read) -> Matched {
    let well_formed = Term::state(Component::WellFormed);
    match split_last(read.start).1.expr() {
        Expr::Attr(_) => return Ok(instance.needs(Need::InUse, well_formed)),
        Expr::Var(var) if var.kind() == VarKind::Local => {
            return Ok(instance.needs(Need::InUse, well_formed));
        }
        _ => {}
    }
    let used = Term::state(Component::InUse(read.start.ty().class().ok_or(Mismatch::Shape)?));
    let start_used = Term::model(ModelOp::Select, &[used, read.start]);
    let instance = if is_current(read.start) {
        instance.needs(Need::InUse, start_used)
    } else {
        instance.needs(Need::InUse, read.always(read.start.attached().implies(start_used)))
    };
    let goes_on = read.extent != Extent::Start;
    Ok(if goes_on { instance.needs(Need::InUse, well_formed) } else { instance })
}
