//! A routine as one call sees it: with variables of its own, and arguments passed by value.

use super::shapes::{is_current, require};
use crate::kernel::effects::{Effects, reads_well_formed};
use crate::kernel::{Mismatch, substitute};
use crate::term::{
    Attr, Call, Component, Expr, Instr, ModelOp, Name, Routine, Target, Term, Type, Var,
};

pub struct Callee {
    routine: Routine,
    renaming: Vec<(Var, Term)>,
    /// Gives the formals the values of the arguments, and the locals their defaults.
    pub entry: Instr,
    pub body: Instr,
    pub result: Option<Term>,
}

impl Callee {
    /// The variables are fresh for `whole`, which must hold the call.
    pub fn of(call: Call<'_>, whole: Term) -> Result<Callee, Mismatch> {
        let (signature, body) = (call.routine.signature(), call.routine.body());
        let locals = body.locals.iter().chain(&signature.result);
        let defaults = locals.map(|local| (*local, Term::default_of(local.ty())));
        let formals = signature.formals.iter().zip(call.arguments);
        let (stamp, mut renaming, mut entry) = (fresh_stamp(whole)?, Vec::new(), Vec::new());
        for (var, value) in formals.map(|(formal, value)| (*formal, Some(*value))).chain(defaults) {
            require(var.stamp() == 0, Mismatch::Shape)?;
            renaming.push((var, Term::var(var.stamped(stamp))));
            let value = value.ok_or(Mismatch::Shape)?;
            entry.push(Instr::assign(Target::Local(var.stamped(stamp)), value));
        }
        let result = signature.result.map(|result| Term::var(result.stamped(stamp)));
        let (routine, entry) = (call.routine, Instr::block(entry));
        let callee = Callee { routine, renaming, entry, body: body.instr, result };
        match callee.renamed(Term::succeeds(body.instr))?.expr() {
            Expr::Succeeds(body) => Ok(Callee { body, ..callee }),
            _ => Err(Mismatch::Shape),
        }
    }

    /// A part of the routine's text, in the fresh variables.
    pub fn renamed(&self, term: Term) -> Result<Term, Mismatch> {
        let is_own = |var: &Var| self.renaming.iter().any(|(own, _)| own == var);
        let class = self.routine.signature().class;
        // Text that is put into the caller must not come to see the caller's variables or places.
        let closed = term.variables().iter().all(is_own) && !reads_well_formed(term);
        let at_home = !term.escapes() && term.current_class().is_none_or(|own| own == class);
        require(closed && at_home, Mismatch::Shape)?;
        substitute(term, &self.renaming).map_err(|_| Mismatch::Shape)
    }

    /// `term`, once the callee's variables have their first values.
    pub fn entered(&self, term: Term) -> Term {
        if self.renaming.is_empty() { term } else { term.after(self.entry) }
    }
}

/// A stamp for locals on which the value of `whole` does not depend.
pub fn fresh_stamp(whole: Term) -> Result<u32, Mismatch> {
    require(!reads_well_formed(whole), Mismatch::MayChange(Term::state(Component::WellFormed)))?;
    whole.stamp().checked_add(1).ok_or(Mismatch::Shape)
}

/// What the `modify` clause of `routine` asks, as postconditions: one for each attribute that the
/// body may change on an object that is not listed.
pub fn keeps_frame(routine: Routine) -> Vec<Term> {
    let Some(clauses) = &routine.body().modify else { return Vec::new() };
    let listed: Vec<Term> = clauses.iter().map(|clause| clause.assertion.term).collect();
    let effects = Effects::of_routine(routine);
    let kept = |attr: Attr| {
        let (class, field) = (attr.class(), Term::attr(attr));
        let in_use = Term::state(Component::InUse(class));
        let unlisted = |object: Term, claim: Term| {
            let lists = listed.iter().rev().filter(|list| may_hold(list.ty(), object.ty()));
            lists.fold(claim, |claim, list| object.apart(list.old()).implies(claim))
        };
        if effects.indirect.contains(attr) {
            let var = Var::bound(Name::new("o"), Type::Ref(class));
            let (all, value) = (Term::model(ModelOp::Keys, &[in_use]), Term::var(var).dot(field));
            let claim = unlisted(Term::var(var), value.equals(value.old()));
            return Some(Term::for_all(var, all.old(), claim));
        }
        let current = Term::current(class);
        let existed = Term::model(ModelOp::Select, &[in_use, current]).old();
        let claim = unlisted(current, existed.implies(field.equals(field.old())));
        (!listed.iter().copied().any(is_current)).then_some(claim)
    };
    effects.attributes().filter_map(kept).collect()
}

/// False if a value of type `list` is sure to hold no object of type `object`.
pub fn may_hold(list: Type, object: Type) -> bool {
    let element = list.element().unwrap_or(list);
    element.class().is_none() || element == object
}
