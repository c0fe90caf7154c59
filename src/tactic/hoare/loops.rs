//! WHILE. The kernel's rule for loops has a condition for each clause and each thing that can fail.
//! Here they are gathered into the few triples of the textbook, from which they all follow.

use super::{Misfit, Triple, WHILE, assumed, conjoined};
use crate::kernel::Theorem;
use crate::kernel::effects::may_change;
use crate::prover::arithmetic::fold;
use crate::prover::routines::{
    Duty, Extra, Obligation, Origin, Premise, Subject, loops_of, while_rule,
};
use crate::prover::solver::tautology;
use crate::tactic::bench::Bench;
use crate::tactic::progress::{Progress, closed_by};
use crate::tactic::{Attempt, Goal, Hypothesis, Note, Refusal};
use crate::term::{Expr, IndexMap, Instr, Name, Op, Term, Type};

/// What the conditions in one goal have in common.
#[derive(PartialEq, Eq, Hash)]
struct Group {
    name: Name,
    /// The hypotheses that stay outside the braces.
    given: Vec<(Name, Term)>,
    pre: Term,
    code: Instr,
}

impl Bench<'_> {
    /// The goal as a triple. `succeeds (i)`, `i ; Q` and `(i ; E) = F` each follow from one.
    pub fn about_code(&self) -> Attempt<Triple> {
        let (claim, pre) = (self.claim(WHILE)?, Term::bool(true));
        match claim.expr() {
            Expr::Succeeds(instr) => Ok(Triple { pre, instr, post: pre }),
            Expr::After(instr, post) => Ok(Triple { pre, instr, post }),
            Expr::Op(op, &[now, before])
                if let Expr::After(instr, value) = now.expr()
                    && !before.runs()
                    && !before.has_old() =>
            {
                Ok(Triple { pre, instr, post: compared(op, value, before) })
            }
            _ => self.triple(WHILE),
        }
    }

    /// WHILE, with what the user supplied for the first loops.
    pub fn repetition(&mut self, supplied: &[Extra]) -> Attempt<Progress> {
        let (triple, claim) = (self.about_code()?, self.goal.term);
        let loops = loops_of(triple.instr);
        if loops.len() < supplied.len() {
            let why = if loops.is_empty() { Misfit::Kind } else { Misfit::Loops(loops.len()) };
            return triple.misfit(WHILE, why);
        }
        let pre = [self.hypotheses(), triple.pre.flatten(Op::And)].concat();
        let Triple { instr, post, .. } = triple;
        let subject = Subject::Triple { class: self.scope.class(), pre, instr, post };
        let plan = while_rule(&subject, supplied, &self.starting_values(instr, &supplied[0])?)?;
        let contracts = self.library.proofs().clone();
        if let Some(callee) = plan.callees().into_iter().find(|c| contracts.contract(*c).is_none())
        {
            return Refusal::UnprovedContract(callee).raise();
        }
        let start =
            plan.variables.iter().fold(self.goal.clone(), |g, (var, _)| g.introducing(*var));
        let mut groups: IndexMap<Group, Vec<Term>> = IndexMap::default();
        let ordered =
            super::in_reading_order(&plan.goals).into_iter().map(|index| &plan.goals[index]);
        for (group, post) in ordered.filter_map(|o| self.group_of(o, loops.len())) {
            groups.entry(group).or_default().push(post);
        }
        let mut goals: Vec<Goal> =
            groups.into_iter().map(|(group, posts)| group.goal(&start, conjoined(posts))).collect();
        let mut steps = Vec::new();
        for obligation in &plan.goals {
            steps.push(self.step_to(obligation, &start, &mut goals)?);
        }
        let mut notes: Vec<_> =
            loops.iter().zip(supplied).map(|(at, e)| Note::Supplied(at.instr, e.clone())).collect();
        let shown = |var| goals.iter().flat_map(Goal::terms).any(|term| term.mentions(var));
        notes.extend(
            plan.variables
                .iter()
                .filter(|(v, _)| shown(*v))
                .map(|(v, old)| Note::Logical(*v, *old)),
        );
        let (pre, stated) = (triple.pre, assumed(&[triple.term()])?);
        let conclusion = match tautology(&stated, claim) {
            Some(conclusion) => conclusion,
            None => self.bridge(&stated, claim)?,
        };
        let justify = move |proofs: &[Theorem]| {
            let proved = |(step, used): &(Theorem, Vec<usize>)| {
                closed_by(step, &Vec::from_iter(used.iter().map(|index| proofs[*index].clone())))
            };
            let theorems: Vec<_> = steps.iter().map(proved).collect::<Result<_, _>>()?;
            let whole = super::implied_by(pre, &plan.assemble(&theorems, &contracts)?.theorem()?)?;
            conclusion.using(&whole)
        };
        Ok(Progress::reduced(goals, justify).noting(notes))
    }

    /// `E = value` for each invariant of the first loop that is no claim, where the rules find it.
    fn starting_values(&mut self, code: Instr, supplied: &Extra) -> Attempt<Vec<Term>> {
        let (first, statements) = (loops_of(code)[0], code.statements());
        let Some(at) = statements.iter().position(|statement| *statement == first.instr) else {
            return Ok(Vec::new());
        };
        let before =
            Instr::block(statements[..at].iter().copied().chain(first.parts.from.statements()));
        let written = first.parts.invariants.iter().map(|assertion| assertion.term);
        let mut facts = Vec::new();
        for kept in written.chain(supplied.invariants.clone()).filter(|e| e.ty() != Type::Boolean) {
            let value = self.carry_back(kept.after(before))?.term;
            let value = fold(value).and_then(|tidy| tidy.sides().ok()).map_or(value, |tidy| tidy.1);
            let on_entry = if may_change(code, value).is_some() { value.old() } else { value };
            facts.extend((!value.runs()).then(|| kept.equals(on_entry)));
        }
        Ok(facts)
    }

    /// The textbook goal that a condition belongs to, if any, and its share of the postcondition.
    fn group_of(&self, obligation: &Obligation, loops: usize) -> Option<(Group, Term)> {
        let (name, of) = match obligation.duty {
            Duty::Initially { of, .. } => ("initially", Some(of)),
            Duty::Kept { of, .. } => ("kept", Some(of)),
            Duty::VariantBounded { of } => ("bounded", Some(of)),
            Duty::VariantDecreases { of } => ("decreases", Some(of)),
            Duty::Ensure(_) => ("at_exit", None),
            _ => return None,
        };
        let name = match of.filter(|_| loops > 1) {
            Some(of) => Name::new(&format!("loop_{}_{name}", of + 1)),
            None => Name::new(name),
        };
        let (code, post) = as_postcondition(obligation.claim);
        let (mut given, mut pre) = (Vec::new(), Vec::new());
        for hypothesis in &obligation.hypotheses {
            let (name, term) = (hypothesis.name, hypothesis.term);
            let own = self.goal.hypotheses.iter().find(|h| h.term == term);
            match hypothesis.premise {
                // The triple says that itself.
                Premise::Succeeded | Premise::Checked if term.runs() => {}
                Premise::Named => given.push((name, term)),
                Premise::Require(_) if own.is_some() => given.extend(own.map(|h| (h.name, term))),
                Premise::Require(_) if obligation.origin != Origin::Entry => {
                    given.push((name, term));
                }
                Premise::NoExit { .. } | Premise::Branch => pre.push(term.plainly()),
                _ => pre.push(term),
            }
        }
        Some((Group { name, given, pre: conjoined(pre), code }, post))
    }

    /// The condition from some of `goals`, by their indices. If they do not show it, it joins them.
    fn step_to(
        &mut self,
        obligation: &Obligation,
        start: &Goal,
        goals: &mut Vec<Goal>,
    ) -> Attempt<(Theorem, Vec<usize>)> {
        let given = obligation.given();
        let applies =
            |index: &usize| goals[*index].hypotheses.iter().all(|h| given.contains(&h.term));
        let mut used: Vec<usize> = (0..goals.len()).filter(applies).collect();
        let claims = used.iter().map(|index| goals[*index].term).chain(given.iter().copied());
        if let Some(step) =
            self.follows_quickly(&assumed(&Vec::from_iter(claims))?, obligation.claim)?
        {
            used.retain(|index| !given.contains(&goals[*index].term));
            return Ok((step, used));
        }
        let hypotheses =
            obligation.hypotheses.iter().map(|h| Hypothesis { name: h.name, term: h.term });
        let goal = start.claim(obligation.name.as_str(), obligation.claim);
        goals.push(Goal { hypotheses: hypotheses.collect(), ..goal });
        Ok((Theorem::assume(obligation.claim)?, vec![goals.len() - 1]))
    }
}

impl Group {
    fn goal(self, start: &Goal, post: Term) -> Goal {
        let claim = match self.code {
            code if code == Instr::skip() && !post.has_old() => super::implication(self.pre, post),
            code => Term::triple(self.pre, code, post),
        };
        let hypotheses = self.given.into_iter().map(|(name, term)| Hypothesis { name, term });
        Goal { hypotheses: hypotheses.collect(), ..start.claim(self.name.as_str(), claim) }
    }
}

/// `claim` as `code ; post`. `(i ; V) < V` is `i ; (V < old V)`.
fn as_postcondition(claim: Term) -> (Instr, Term) {
    match claim.expr() {
        Expr::After(code, post) => (code, post),
        Expr::Op(op @ (Op::Eq | Op::Lt), &[now, before])
            if let Expr::After(code, value) = now.expr()
                && !before.runs() =>
        {
            (code, compared(op, value, before))
        }
        _ => (Instr::skip(), claim),
    }
}

/// Compares a value after some code with one before it, as a postcondition does.
fn compared(op: Op, value: Term, before: Term) -> Term {
    Term::op(op, &[value, if before.is_stateless() { before } else { before.old() }])
}
