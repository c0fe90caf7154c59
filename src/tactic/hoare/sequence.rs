//! SEQ and ASSIGN.

use super::olds::Olds;
use super::{ASSIGN, Later, Misfit, SEQ, Triple, assumed, assuming_parts, conjoined, implied_by};
use crate::kernel::{KernelError, Theorem, effects};
use crate::prover::solver::tautology;
use crate::tactic::bench::Bench;
use crate::tactic::progress::{Progress, closed_by};
use crate::tactic::{Attempt, Goal};
use crate::term::{Instr, Stmt, Term};

/// In longer code, SEQ does not look for the place where its assertion fits.
const CUTS_TRIED: usize = 8;

/// A triple in two parts.
struct Cut {
    first: Triple,
    /// With variables for `old`.
    second: Triple,
    olds: Olds,
}

/// The way from proofs of both parts to one of the whole.
struct Joint {
    second: Later,
    step: Theorem,
    olds: Olds,
}

impl Joint {
    fn joined(&self, first: &Theorem, second: &Theorem) -> Result<Theorem, KernelError> {
        let whole = closed_by(&self.step, &[first.clone(), self.second.lifted(second)?])?;
        self.olds.forgotten(whole)
    }
}

impl Bench<'_> {
    /// SEQ, and after how many instructions it cut if there was a choice. Unless told, it takes the
    /// last place where neither part is false.
    pub fn sequence(
        &mut self,
        middle: Term,
        after: Option<usize>,
    ) -> Attempt<(Progress, Option<usize>)> {
        let triple = self.triple(SEQ)?;
        let count = triple.instr.statements().len();
        let at = match after {
            _ if count < 2 => return triple.misfit(SEQ, Misfit::Kind),
            Some(at) if at == 0 || at >= count => return triple.misfit(SEQ, Misfit::Cut(count)),
            Some(at) => at,
            None => self.likeliest_cut(triple, middle, count)?,
        };
        let cut = self.cut(triple, middle, at)?;
        let (joint, notes) = (self.joint(&cut)?, cut.olds.notes());
        let goals =
            vec![self.goal.claim("first_part", cut.first.term()), joint.second.goal.clone()];
        let progress = Progress::reduced(goals, move |proofs| joint.joined(&proofs[0], &proofs[1]));
        Ok((progress.noting(notes), (count > 2).then_some(at)))
    }

    fn likeliest_cut(&mut self, triple: Triple, middle: Term, count: usize) -> Attempt<usize> {
        for at in (1..count).rev().filter(|_| (3..=CUTS_TRIED).contains(&count)) {
            let Ok(cut) = self.cut(triple, middle, at) else { continue };
            let second = self.later("second_part", cut.first.instr, cut.second.term())?.goal;
            if self.refute_quickly(cut.first.term())?.is_none()
                && self.beside(&second).refute_quickly(second.term)?.is_none()
            {
                return Ok(at);
            }
        }
        Ok(count - 1)
    }

    fn cut(&self, triple: Triple, middle: Term, at: usize) -> Attempt<Cut> {
        let (mut olds, statements) = (Olds::default(), triple.instr.statements());
        let [code, rest] =
            [&statements[..at], &statements[at..]].map(|part| Instr::block(part.to_vec()));
        // In a precondition, `old` would belong to nothing.
        let named = olds.named(self, middle, None).and_then(|pre| {
            let unchanged = if middle.has_old() { None } else { Some(code) };
            Ok((pre, olds.named(self, triple.post, unchanged)?))
        });
        match named {
            Ok(_) if rest.has_old() => triple.misfit(SEQ, Misfit::Old(Term::succeeds(rest))),
            Ok((pre, post)) => {
                let first = Triple { instr: code, post: middle, ..triple };
                Ok(Cut { first, second: Triple { pre, instr: rest, post }, olds })
            }
            Err(old) => triple.misfit(SEQ, Misfit::Old(old)),
        }
    }

    fn joint(&mut self, cut: &Cut) -> Attempt<Joint> {
        let mut second = self.later("second_part", cut.first.instr, cut.second.term())?;
        second.goal = cut.olds.introduced(second.goal);
        let premises = [cut.first.term(), second.claim()].into_iter().chain(cut.olds.equations());
        let step = self.bridge(&assumed(&Vec::from_iter(premises))?, self.goal.term)?;
        Ok(Joint { second, step, olds: cut.olds.clone() })
    }

    /// ASSIGN. It takes the last instruction off a block, and proves a triple with only one.
    pub fn assignment(&mut self) -> Attempt<Progress> {
        let triple = self.triple(ASSIGN)?;
        let statements = triple.instr.statements();
        let last = statements.last().copied().unwrap_or(triple.instr);
        match last.stmt() {
            Stmt::Call(call) if effects::is_simple_setter(call.routine) => {}
            Stmt::Call(_) | Stmt::If(..) | Stmt::Loop(_) => {
                return triple.misfit(ASSIGN, Misfit::Kind);
            }
            _ => {}
        }
        if statements.len() > 1 {
            return self.last_assignment(triple, &statements);
        }
        let knowing = assuming_parts(self.goal, triple.pre);
        let (needed, enough) = self.weakest(&knowing, last, triple.post)?;
        let condition = super::implication(triple.pre, needed);
        let premises = [implied_by(triple.pre, &enough)?, Theorem::assume(condition)?];
        let step = tautology(&premises, self.goal.term).ok_or(KernelError::BadCertificate)?;
        self.on_conditions(Progress::by_theorem(Vec::new(), step), ASSIGN, &[condition])
    }

    fn last_assignment(&mut self, triple: Triple, statements: &[Instr]) -> Attempt<Progress> {
        let (code, last) = statements.split_at(statements.len() - 1);
        let (code, last, mut olds) = (Instr::block(code.to_vec()), last[0], Olds::default());
        let post = match olds.named(self, triple.post, None) {
            Ok(post) => post,
            Err(old) => return triple.misfit(ASSIGN, Misfit::Old(old)),
        };
        let knowing = olds.introduced(self.later("last", code, post)?.goal);
        let (needed, enough) = self.weakest(&knowing, last, post)?;
        let (mut goal, mut notes) = (self.goal.clone(), Vec::new());
        let middle = olds.restored(needed).unwrap_or_else(|| {
            notes = olds.notes();
            goal = olds.equations().fold(olds.introduced(goal.clone()), |g, e| g.assuming(None, e));
            needed
        });
        let first = Triple { instr: code, post: middle, ..triple };
        let joint =
            self.joint(&Cut { first, second: Triple { pre: needed, instr: last, post }, olds })?;
        let goals = vec![goal.with_term(first.term())];
        Ok(Progress::reduced(goals, move |proofs| joint.joined(&proofs[0], &enough)).noting(notes))
    }

    /// What `instr` needs for `post` to hold after it, and the theorem of that triple under the
    /// hypotheses of `knowing`.
    fn weakest(&mut self, knowing: &Goal, instr: Instr, post: Term) -> Attempt<(Term, Theorem)> {
        let chain =
            self.beside(knowing).carry_back(Term::succeeds(instr).and(post.after(instr)))?;
        let needed = conjoined([chain.term]);
        let enough = tautology(&[chain.equation], Term::triple(needed, instr, post));
        Ok((needed, enough.ok_or(KernelError::BadCertificate)?))
    }
}
