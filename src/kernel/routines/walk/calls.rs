//! CALL: what a call needs, and what may be assumed after it.

use super::{Path, Walked, Walker, after, given, joined};
use crate::eval::Spot;
use crate::kernel::laws::calculus::safe;
use crate::kernel::routines::subject::terms;
use crate::kernel::routines::{Duty, Premise, at_call};
use crate::kernel::{Assumption, effects};
use crate::term::{Call, IndexSet, Instr, Op, Routine, Stmt, Target, Term, VarKind};

impl Walker<'_> {
    pub(super) fn call(
        &mut self,
        mut call: Call<'_>,
        spot: Spot,
        paths: &mut [Path],
    ) -> Walked<Instr> {
        for (duty, term) in before_call(call) {
            self.demand(paths, duty, spot, term)?;
        }
        let callee = call.routine;
        match self.found.subject.routine().filter(|_| self.is_recursive(callee)) {
            Some(caller) => self.recursion(caller, call, spot, paths)?,
            None => drop(self.found.callees.insert(callee)),
        }
        // `ensure` speaks of the state before an attribute takes the result.
        let mut stored = Instr::skip();
        if let Some(attr @ Target::Attr(_)) = call.result {
            let local = self.entry.fresh(VarKind::Local, "returned", attr.ty());
            (call.result, stored) =
                (Some(Target::Local(local)), Instr::assign(attr, Term::var(local)));
        }
        let instr = Instr::new(Stmt::Call(call));
        for path in paths.iter_mut().filter(|_| !effects::is_simple_setter(callee)) {
            path.given.push(given(Premise::Succeeded)(after(path.code, Term::succeeds(instr))));
        }
        Ok(self.advance(paths, joined(instr, stored)))
    }

    fn recursion(&mut self, caller: Routine, call: Call<'_>, spot: Spot, paths: &[Path]) -> Walked {
        self.found.recursive.insert(call.routine);
        let variant = |routine: Routine| routine.body().variant.map(|v| v.assertion.term);
        let lacking = [caller, call.routine].into_iter().filter(|r| variant(*r).is_none());
        self.found.assumptions.extend(lacking.map(Assumption::RecursionEnds));
        let Some(own) = variant(caller).map(Term::old) else { return Ok(()) };
        self.demand(paths, Duty::RecursionBounded, spot, own.at_least(Term::int(0)))?;
        let Some(next) = variant(call.routine) else { return Ok(()) };
        self.demand(paths, Duty::RecursionDecreases, spot, at_call(call, next, |v| v.less(own)))
    }

    pub(super) fn is_recursive(&self, callee: Routine) -> bool {
        self.found.subject.routine().is_some_and(|own| effects::callees(callee).contains(&own))
    }
}

/// What a call needs besides a proved contract, where `Current` is an object.
pub fn before_call(call: Call<'_>) -> Vec<(Duty, Term)> {
    let operands: Vec<_> = call.target.into_iter().chain(call.arguments.iter().copied()).collect();
    let safe = safety(&operands, call.target).map(|term| (Duty::Safe, term));
    let required =
        |(clause, term)| (Duty::Require(call.routine, clause), at_call(call, term, |t| t));
    let require = terms(&call.routine.body().require).into_iter().enumerate().map(required);
    safe.into_iter().chain(require).collect()
}

/// What lets `operands` be evaluated and `target` be called, where `Current` is an object.
pub(super) fn safety(operands: &[Term], target: Option<Term>) -> Option<Term> {
    let evident = |term: &Term| {
        let attached = term.current_class().map(|class| Term::current(class).attached());
        *term == Term::bool(true) || Some(*term) == attached
    };
    let all = operands.iter().flat_map(|operand| safe(*operand).flatten(Op::And));
    let all: IndexSet<_> = all.chain(target.map(Term::attached)).filter(|t| !evident(t)).collect();
    all.into_iter().reduce(Term::and)
}
