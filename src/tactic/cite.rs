//! `use` of a lemma or hypothesis as a fact, where it does not rewrite.

use super::bench::Bench;
use super::creation::creates;
use super::logic::unnamed;
use super::progress::{Progress, closed_by};
use super::rule::Direction;
use super::{Attempt, Closer, GoalKind, Hypothesis, Lemma, Refusal, Rule};
use crate::kernel::{Context, KernelError, Theorem, substitute};
use crate::term::{Expr, Instr, Name, Op, Quantifier, Target, Term, Var, VarKind};

impl Bench<'_> {
    /// Closes a goal that is an instance of the fact, but for the fact's own conditions.
    pub fn conclude(&mut self, fact: &Rule) -> Attempt<Option<Progress>> {
        let (claim, truth) = (self.goal.term, Term::bool(true));
        let moves = fact.moves(claim, Direction::Forward).unwrap_or_default();
        let is_claim = self.goal.kind == GoalKind::Claim;
        let Some(step) = moves.into_iter().find(|step| is_claim && step.result == truth) else {
            return Ok(None);
        };
        let theorem = step.equation.symmetric()?.applied_to(&Theorem::truth())?;
        let conditions: Vec<Term> =
            step.conditions.iter().map(|condition| condition.term).collect();
        self.provided(
            Progress::closed(theorem, Closer::Cited(fact.name())),
            fact.name(),
            &conditions,
        )
        .map(Some)
    }

    /// Adds the lemma, at these values of its variables, to the hypotheses.
    pub fn cite(&mut self, lemma: &Lemma, values: &[(Var, Term)]) -> Attempt<Progress> {
        if let Some(&(_, value)) = values.iter().find(|(_, value)| creates(*value)) {
            return Refusal::Creates(value).raise();
        }
        let premises = lemma.premises();
        let stated =
            premises.iter().rev().try_fold(lemma.theorem.clone(), |all, p| all.discharge(*p))?;
        let (mut fact, mut conditions) = (stated.instantiate(values), Vec::new());
        if let Ok(instance) = &mut fact {
            for _ in &premises {
                conditions
                    .extend(instance.claim().as_binary(Op::Implies).map(|(premise, _)| premise));
                *instance =
                    instance.applied_to(&Theorem::assume(conditions[conditions.len() - 1])?)?;
            }
        }
        let fact = match fact {
            Ok(fact) => fact,
            Err(captured) => {
                let fact = assigned(lemma, values).map_err(|_| captured)?;
                conditions = fact.hypotheses().to_vec();
                fact
            }
        };
        if !self.can_read(fact.claim()) {
            let (wanted, span) = (lemma.variables.clone(), Default::default());
            return Refusal::ArgumentCount { name: lemma.name, wanted, found: values.len(), span }
                .raise();
        }
        let goal = self.goal.clone().assuming(None, fact.claim());
        let progress = Progress::reduced(vec![goal], move |proofs| proofs[0].using(&fact));
        self.provided(progress, lemma.name, &conditions)
    }

    /// Adds a `∀` hypothesis at one element.
    pub fn at_element(&mut self, hypothesis: Hypothesis, value: Term) -> Attempt<Progress> {
        let Expr::Quantified(_, var, domain, body) = hypothesis.term.expr() else {
            return Err(KernelError::BadCertificate.into());
        };
        let instance = self.instance(var, body, value)?;
        let member = self.element_of(&instance, domain)?;
        let fact = self.bridge(&[Theorem::assume(hypothesis.term)?, member], instance.body)?;
        let goal = instance.goal(self.goal.clone()).assuming(None, instance.body);
        let naming = instance.naming;
        let progress =
            Progress::reduced(vec![goal], move |proofs| unnamed(proofs[0].using(&fact)?, naming));
        self.provided(progress, hypothesis.name, &[value.member_of(domain)])
    }

    /// Names the element that a hypothesis `∃ var: domain | body` promises.
    pub fn obtain(&mut self, var: Var, domain: Term, body: Term) -> Attempt<Progress> {
        let some = self.fresh_variable(var.name(), var.ty());
        let [promise, first] = [Quantifier::Some, Quantifier::First]
            .map(|kind| Term::new(Expr::Quantified(kind, var, domain, body)));
        let known = [Theorem::assume(promise)?, Theorem::assume(Term::var(some).equals(first))?];
        let claims =
            [Term::var(some).member_of(domain), substitute(body, &[(var, Term::var(some))])?];
        let facts = [self.bridge(&known, claims[0])?, self.bridge(&known, claims[1])?];
        let goal =
            self.goal.clone().introducing(some).assuming(None, claims[0]).assuming(None, claims[1]);
        Ok(Progress::reduced(vec![goal], move |proofs| {
            closed_by(&proofs[0], &facts)?.forget(some, first)
        }))
    }
}

/// The lemma after its variables are assigned their values: where a value's text cannot stand for
/// a variable, this binds the value itself.
fn assigned(lemma: &Lemma, values: &[(Var, Term)]) -> Result<Theorem, KernelError> {
    let stamps = values.iter().map(|(_, value)| value.stamp());
    let stamp = stamps.chain([lemma.theorem.claim().stamp()]).max().unwrap_or(0) + 1;
    let fresh =
        |var: Var| Var::new(VarKind::Local, Name::new(var.name().as_str()), var.ty(), stamp);
    let renaming: Vec<_> = values.iter().map(|(var, _)| (*var, Term::var(fresh(*var)))).collect();
    let binding =
        values.iter().map(|&(var, value)| Instr::assign(Target::Local(fresh(var)), value));
    let needed =
        lemma.premises().into_iter().map(Theorem::assume).collect::<Result<Vec<_>, _>>()?;
    closed_by(&lemma.theorem, &needed)?
        .instantiate(&renaming)?
        .within(Context::After(Instr::block(binding)))
}
