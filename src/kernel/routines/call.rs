//! A callee's contract as its caller sees it. Arguments are bound as values, never as text.

use rustc_hash::FxHashMap;

use super::subject::{any_part, is_closed, terms};
use crate::kernel::{KernelError, Theorem, substitute};
use crate::stack::deep;
use crate::term::{Call, Expr, Instr, Name, Part, Stmt, Target, Term, Var, VarKind};

/// What `says` says of the value of `clause`, a part of the callee's contract, when it is read
/// just before `call`.
pub fn at_call(call: Call<'_>, clause: Term, says: impl FnOnce(Term) -> Term) -> Term {
    let whole = Term::succeeds(Instr::new(Stmt::Call(call)));
    let stamp = whole.stamp().max(clause.stamp()).saturating_add(1);
    let formals = &call.routine.signature().formals;
    let names: Vec<_> = formals.iter().map(|formal| (*formal, bound(*formal, stamp))).collect();
    let seen = renamed(clause, &names);
    let said = says(call.target.map_or(seen, |target| seen_from(target, seen)));
    let values = names.iter().zip(call.arguments);
    values.fold(said, |said, ((_, name), value)| with_value(said, *name, *value))
}

/// What a call that succeeds has achieved. It needs no proved contract, since `succeeds` includes
/// the callee's `ensure`.
pub struct Promise {
    /// Bound variables for the target, if there is one, and the arguments, with their values.
    pub names: Vec<(Var, Term)>,
    /// One for each clause, under `succeeds (call)` and each `name = value`.
    pub theorems: Vec<Theorem>,
}

impl Promise {
    /// A call that assigns an attribute promises nothing: `ensure` speaks of the state before that.
    pub fn of(instr: Instr) -> Result<Promise, KernelError> {
        let succeeds = Term::succeeds(instr);
        let call = match instr.stmt() {
            Stmt::Call(call) if instr.is_valid() && is_closed(call.routine) => call,
            _ => return Err(KernelError::IllTyped(succeeds)),
        };
        let signature = call.routine.signature();
        let mut clauses = terms(&call.routine.body().ensure);
        let stamp = clauses.iter().fold(succeeds.stamp(), |most, c| most.max(c.stamp()));
        let stamp = stamp.saturating_add(1);
        let locals = signature.formals.iter().copied().chain(signature.result);
        let renaming: Vec<_> = locals.map(|local| (local, bound(local, stamp))).collect();
        let target = call.target.map(|target| {
            let name = Name::new("target");
            (Var::new(VarKind::Bound, name, target.ty(), stamp.saturating_add(1)), target)
        });
        let arguments = renaming.iter().map(|(_, name)| *name).zip(call.arguments.iter().copied());
        let names: Vec<_> = target.into_iter().chain(arguments).collect();
        if let Some(result) = signature.result {
            let is_local = matches!(call.result, Some(Target::Local(_)));
            clauses.retain(|clause| is_local && !under_old(*clause, result));
        }
        let theorem = |clause: Term| {
            let mut claim = renamed(clause, &renaming);
            if let Some((name, _)) = target {
                claim = seen_from(Term::var(name), claim);
            }
            if let Some((result, assigned)) = signature.result.zip(call.result) {
                claim = with_value(claim, bound(result, stamp), assigned.term());
            }
            let namings = names.iter().map(|(name, value)| Term::var(*name).equals(*value));
            Theorem::derive(namings.chain([succeeds]), claim.after(instr), [])
        };
        let theorems = clauses.into_iter().map(theorem).collect::<Result<_, _>>()?;
        Ok(Promise { names, theorems })
    }
}

/// `target.(term)`, with the dot moved inward where that reads better.
fn seen_from(target: Term, term: Term) -> Term {
    match term.expr() {
        _ if term.is_placeless() => term,
        Expr::Current(_) => target,
        Expr::Op(op, operands) if term.size() < 200 => {
            Term::op(op, &Vec::from_iter(operands.iter().map(|e| seen_from(target, *e))))
        }
        _ => target.follow(term),
    }
}

fn bound(local: Var, stamp: u32) -> Var {
    Var::new(VarKind::Bound, local.name(), local.ty(), stamp.saturating_add(local.stamp()))
}

/// `claim` with `value` for `name`; where that would mean something else, `∀ name: <value> | claim`.
fn with_value(claim: Term, name: Var, value: Term) -> Term {
    substitute(claim, &[(name, value)])
        .unwrap_or_else(|_| Term::for_all(name, value.singleton(), claim))
}

fn under_old(clause: Term, var: Var) -> bool {
    any_part(
        Part::Term(clause),
        |part| matches!(part, Part::Term(term) if matches!(term.expr(), Expr::Old(_)) && term.mentions(var)),
    )
}

/// `term` with fresh bound variables for locals that keep their value. It is ill typed if it
/// assigns one of them.
fn renamed(term: Term, names: &[(Var, Var)]) -> Term {
    fn image(part: Part, done: &mut FxHashMap<Part, Part>) -> Part {
        if let Some(image) = done.get(&part) {
            return *image;
        }
        let new = deep(|| match part {
            Part::Instr(instr) => {
                Part::Instr(instr.map_parts(|inner| Some(image(inner, done))).unwrap_or(instr))
            }
            Part::Term(term) => {
                let parts: Vec<_> = part.parts().into_iter().map(|p| image(p, done)).collect();
                Part::Term(match (term.expr(), parts.as_slice()) {
                    (Expr::After(..), &[Part::Instr(instr), Part::Term(e)]) => e.after(instr),
                    (Expr::Succeeds(_), &[Part::Instr(instr)]) => Term::succeeds(instr),
                    _ => {
                        term.with_children(&parts.into_iter().flat_map(as_term).collect::<Vec<_>>())
                    }
                })
            }
        });
        done.insert(part, new);
        new
    }
    let part = |var: Var| Part::Term(Term::var(var));
    let mut done = names.iter().map(|&(local, name)| (part(local), part(name))).collect();
    as_term(image(Part::Term(term), &mut done)).unwrap_or(term)
}

fn as_term(part: Part) -> Option<Term> {
    match part {
        Part::Term(term) => Some(term),
        Part::Instr(_) => None,
    }
}
