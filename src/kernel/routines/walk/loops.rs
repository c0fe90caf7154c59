//! LOOP: the invariants hold at the head, and a pass keeps them and lowers the variant.

use super::{Path, Walked, Walker, after, joined, may_change};
use crate::eval::Spot;
use crate::kernel::Assumption;
use crate::kernel::routines::{Duty, Given, Origin, Premise};
use crate::term::{IndexSet, Instr, Loop, Op, Stmt, Target, Term, Type, VarKind};

impl Walker<'_> {
    pub(super) fn repeat(
        &mut self,
        instr: Instr,
        whole: Loop<'_>,
        at: usize,
        paths: &mut Vec<Path>,
    ) -> Walked<Instr> {
        let Loop { from, exit, body, .. } = whole;
        let of = self.loops;
        self.loops += 1;
        let extra = self.extras.get(of).cloned().unwrap_or_default();
        let written = whole.invariants.iter().map(|assertion| assertion.term);
        let invariants: Vec<_> = written.chain(extra.invariants).enumerate().collect();
        let (claims, values): (Vec<_>, Vec<_>) =
            invariants.into_iter().partition(|(_, term)| term.ty() == Type::Boolean);
        let variants: IndexSet<_> = whole.variant.into_iter().chain(extra.variant).collect();
        if variants.is_empty() {
            self.found.assumptions.insert(Assumption::LoopEnds(instr));
        }
        let spot = |clause| Spot::Invariant { statement: at, clause };
        let from_code = self.block(from, at.saturating_add(1), paths)?;
        for &(invariant, term) in &claims {
            self.demand(paths, Duty::Initially { of, invariant }, spot(invariant), term)?;
        }

        let passes = self.arrive(of, body, &values, paths)?;
        for &(invariant, term) in &claims {
            self.assume(paths, Premise::Invariant { of, invariant }, term)?;
        }
        self.demand_safe(paths, Spot::Condition(at), exit)?;

        let mut inner = paths.clone();
        self.assume(&mut inner, Premise::NoExit { of }, exit.negated())?;
        for &variant in &variants {
            let bounded = variant.at_least(Term::int(0));
            self.demand(&inner, Duty::VariantBounded { of }, Spot::LoopVariant(at), bounded)?;
        }
        let kept =
            values.iter().map(|&(n, e)| (Duty::Kept { of, invariant: n }, spot(n), Op::Eq, e));
        let smaller = |&v| (Duty::VariantDecreases { of }, Spot::LoopVariant(at), Op::Lt, v);
        let mut compared = Vec::new();
        for (duty, spot, op, term) in kept.chain(variants.iter().map(smaller)) {
            compared.push((duty, spot, op, term, self.remember(&mut inner[0], term, body)?));
        }
        self.block(body, at.saturating_add(1).saturating_add(from.statement_count()), &mut inner)?;
        for (duty, spot, op, term, before) in compared {
            for path in &inner {
                let claim = Term::op(op, &[self.read(path, term)?, before]);
                self.record(path, duty, spot, claim);
            }
        }
        for &(invariant, term) in &claims {
            // `E = c` needs no second proof where `E` keeps its value.
            let is_value = |side: Term| values.iter().any(|(_, value)| *value == side);
            let rest = term.as_equation().filter(|sides| is_value(sides.0)).map_or(term, |s| s.1);
            if self.entry.without_old(rest).is_none_or(|rest| may_change(body, rest)) {
                self.demand(&inner, Duty::Kept { of, invariant }, spot(invariant), term)?;
            }
        }
        self.assume(paths, Premise::Exit { of }, exit)?;
        Ok(joined(from_code, passes))
    }

    /// Leaves one path, to the head of a loop after any number of passes.
    fn arrive(
        &mut self,
        of: usize,
        body: Instr,
        values: &[(usize, Term)],
        paths: &mut Vec<Path>,
    ) -> Walked<Instr> {
        if !self.history {
            let mut known = paths[0].known.clone();
            known.retain(|fact| paths.iter().all(|path| path.known.contains(fact)));
            known.retain(|fact| !may_change(body, fact.term));
            *paths = vec![self.path(Origin::Loop(of), known)];
            return Ok(Instr::skip());
        }
        // A theorem holds for each value of `count`, so also for that of the run.
        let count = self.entry.fresh(VarKind::Bound, "passes", Type::Integer);
        let left = self.entry.fresh(VarKind::Local, "passes_left", Type::Integer);
        let set = |value| Instr::assign(Target::Local(left), value);
        let passes = Instr::new(Stmt::Loop(Loop {
            from: set(Term::var(count)),
            invariants: &[],
            exit: Term::var(left).at_most(Term::int(0)),
            body: body.then(set(Term::var(left).minus(Term::int(1)))),
            variant: None,
        }));
        let before = paths[0].code;
        self.advance(paths, passes);
        let path = &mut paths[0];
        for &(invariant, value) in values {
            let term = after(path.code, value).equals(after(before, value));
            path.given.push(Given { premise: Premise::Invariant { of, invariant }, term });
        }
        for fact in &self.always[1..] {
            path.given.push(Given { term: after(path.code, fact.term), ..*fact });
        }
        Ok(passes)
    }

    /// The value of `term` before a pass, in a form that means the same for each path after it.
    fn remember(&mut self, path: &mut Path, term: Term, body: Instr) -> Walked<Term> {
        if self.history || !self.holds(body).a_loop {
            return self.read(path, term);
        }
        let name = Term::var(self.entry.fresh(VarKind::Bound, "before_pass", term.ty()));
        self.assume(std::slice::from_mut(path), Premise::Named, term.equals(name))?;
        Ok(name)
    }
}
