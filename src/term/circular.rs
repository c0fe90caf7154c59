//! Routines whose success would depend on itself.
//!
//! With `check not succeeds (r) end` as its body, `r` would succeed exactly if it did not. The type
//! checker refuses such a routine, and for the kernel no call of one ever succeeds.

use std::cell::RefCell;

use super::{Expr, IndexMap, IndexSet, Part, Routine, Stmt};

impl Routine {
    /// Whether checking a run of it may come to ask if a call of it succeeds.
    pub fn is_circular(self) -> bool {
        thread_local!(static KNOWN: RefCell<IndexMap<Routine, bool>> = RefCell::default());
        KNOWN.with_borrow_mut(|known| *known.entry(self).or_insert_with(|| comes_back(self)))
    }

    /// Whether one of its own assertions asks if some call succeeds. Each circle has such a routine.
    pub fn asks_about_calls(self) -> bool {
        checked_calls(self).iter().any(|(_, is_asked)| *is_asked)
    }
}

fn comes_back(routine: Routine) -> bool {
    let (mut met, mut done) = (checked_calls(routine), 0);
    while let Some(&(callee, was_asked)) = met.get_index(done) {
        done += 1;
        met.extend(checked_calls(callee).into_iter().map(|(next, is)| (next, was_asked || is)));
    }
    met.contains(&(routine, true))
}

/// The routines that a checked run calls itself, each with whether it does so under a `succeeds`.
fn checked_calls(routine: Routine) -> IndexSet<(Routine, bool)> {
    let body = routine.body();
    let contract = body.require.iter().chain(&body.ensure).chain(&body.variant);
    let clauses = contract.chain(body.modify.iter().flatten());
    let roots = clauses.map(|clause| Part::Term(clause.assertion.term));
    let mut parts: IndexSet<_> =
        roots.chain([Part::Instr(body.instr)]).map(|p| (p, false)).collect();
    let (mut calls, mut done) = (IndexSet::default(), 0);
    while let Some(&(part, is_asked)) = parts.get_index(done) {
        done += 1;
        match part {
            Part::Term(term) if !term.runs() => {}
            Part::Term(term) => match term.expr() {
                Expr::Succeeds(instr) => parts.extend([(Part::Instr(instr), true)]),
                // Left of `;` nothing is checked, and children leave that side out.
                _ => parts.extend(term.children().into_iter().map(|e| (Part::Term(e), is_asked))),
            },
            Part::Instr(instr) => {
                if let Stmt::Call(call) = instr.stmt() {
                    calls.insert((call.routine, is_asked));
                }
                parts.extend(part.parts().into_iter().map(|inner| (inner, is_asked)));
            }
        }
    }
    calls
}
