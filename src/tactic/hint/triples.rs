//! Hints for Hoare's rules. Each takes an instruction out of the triple, or cuts its code in two.

use super::{Guide, Look, Suggestion, Truth, suggestion, unless_refused};
use crate::kernel::effects::is_simple_setter;
use crate::prover::routines::loops_of;
use crate::tactic::Attempt;
use crate::term::{Instr, Stmt};

impl Guide<'_> {
    pub(super) fn by_hoare_rule(&self) -> Attempt<Option<Suggestion>> {
        let Some((_, code, post)) = self.goal.term.as_triple() else { return Ok(None) };
        if let Some(step) = self.by_idea(code)? {
            return Ok(Some(step));
        }
        if let Some(instr) = self.first_loop() {
            let is_annotated = matches!(instr.stmt(), Stmt::Loop(l) if l.variant.is_some() || !l.invariants.is_empty());
            return match is_annotated {
                true => self.offer(Look::Triple(instr), "WHILE", "WHILE".into()),
                false => Ok(None),
            };
        }
        let statements = code.statements();
        let (first, last) =
            (*statements.first().unwrap_or(&code), *statements.last().unwrap_or(&code));
        if let Stmt::If(..) = first.stmt()
            && let Some(step) = self.undoubted(first, "COND", "COND".into())?
        {
            return Ok(Some(step));
        }
        match last.stmt() {
            Stmt::Call(call) if !is_simple_setter(call.routine) => Ok(None),
            Stmt::If(..) if statements.len() > 1 => {
                let mut bench = self.proof.bench(self.unrestricted, self.goal);
                let needed = unless_refused(bench.carry_back(post.after(last)))?;
                let Some(needed) = needed.filter(|needed| !needed.term.runs() && !post.has_old())
                else {
                    return Ok(None);
                };
                let command = format!("SEQ {} at {}", self.text(needed.term), statements.len() - 1);
                self.offer(Look::Triple(code), "SEQ", command)
            }
            _ => self.undoubted(last, "ASSIGN", "ASSIGN".into()),
        }
    }

    /// The first loop of a goal that is a triple.
    pub(super) fn first_loop(&self) -> Option<Instr> {
        loops_of(self.goal.term.as_triple()?.1).first().map(|at| at.instr)
    }

    /// A command of the exercise's solution that supplies an assertion, which takes invention.
    fn by_idea(&self, code: Instr) -> Attempt<Option<Suggestion>> {
        let is_stated = self.proof.stated.iter().any(|stated| stated.term == self.goal.term);
        let (rule, instr) = match self.first_loop() {
            Some(instr) => ("WHILE", instr),
            None if is_stated => ("SEQ", code),
            None => return Ok(None),
        };
        let supplies = |idea: &&String| idea.to_uppercase().starts_with(&format!("{rule} "));
        for idea in self.aim.ideas.iter().filter(supplies) {
            if let Some(step) = self.offer(Look::Triple(instr), rule, idea.clone())? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// A rule that invents nothing, unless it leaves a false goal: it drops some hypotheses.
    fn undoubted(&self, instr: Instr, rule: &str, command: String) -> Attempt<Option<Suggestion>> {
        let Some(proof) = self.after(&command)? else { return Ok(None) };
        for goal in self.made(&proof) {
            if let Truth::False(_) = self.truth(goal)? {
                return Ok(None);
            }
        }
        Ok(Some(suggestion(Look::Triple(instr), rule, command)))
    }

    /// CALL adds a contract to the hypotheses, and is refused once they are all there.
    pub(super) fn by_contract(&self) -> Attempt<Option<Suggestion>> {
        let Some((_, code, _)) = self.goal.term.as_triple() else { return Ok(None) };
        let is_call = |instr: &Instr| matches!(instr.stmt(), Stmt::Call(_));
        match code.statements().into_iter().find(is_call) {
            Some(call) => self.offer(Look::Triple(call), "CALL", "CALL".into()),
            None => Ok(None),
        }
    }
}
