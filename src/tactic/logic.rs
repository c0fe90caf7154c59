//! The tactics of logic: `have`, `cases`, `split`, `intro`, `witness`, `induct` and INTEGRAL.

use super::bench::Bench;
use super::creation::creates;
use super::progress::{Progress, closed_by};
use super::{Attempt, Form, Goal, GoalKind, Hypothesis, Refusal, backward, place};
use crate::kernel::{Context, KernelError, Theorem, substitute};
use crate::prover::solver::tautology;
use crate::term::{Expr, Name, Op, Quantifier, Term, Type, Var, Walk};

/// A quantifier's body at a value.
pub struct Instance {
    pub body: Term,
    /// The value itself, or the variable that holds it.
    pub value: Term,
    /// That variable, where the value's text would mean something else in the body.
    pub naming: Option<(Var, Term)>,
}

impl Instance {
    pub fn goal(&self, goal: Goal) -> Goal {
        match self.naming {
            Some((var, value)) => {
                goal.introducing(var).assuming(None, Term::var(var).equals(value))
            }
            None => goal,
        }
    }
}

pub fn unnamed(theorem: Theorem, naming: Option<(Var, Term)>) -> Result<Theorem, KernelError> {
    match naming {
        Some((var, value)) => theorem.forget(var, value),
        None => Ok(theorem),
    }
}

fn follows(premises: &[Term], claim: Term) -> Result<Theorem, KernelError> {
    let premises: Result<Vec<_>, _> = premises.iter().map(|p| Theorem::assume(*p)).collect();
    tautology(&premises?, claim).ok_or(KernelError::BadCertificate)
}

impl Bench<'_> {
    pub fn wrong_form<T>(&self, tactic: &'static str, needs: Form) -> Attempt<T> {
        Refusal::WrongForm { tactic, needs, found: self.goal.term }.raise()
    }

    /// The goal's term, which must be a claim.
    pub fn claim(&self, tactic: &'static str) -> Attempt<Term> {
        match self.goal.kind {
            GoalKind::Claim => Ok(self.goal.term),
            GoalKind::Calculation => self.wrong_form(tactic, Form::Claim),
        }
    }

    /// A bound variable that means nothing yet, named as nearly `wanted` as can be.
    pub fn fresh_variable(&self, wanted: Name, ty: Type) -> Var {
        let numbered = (2..).map(|number| Name::new(&format!("{wanted}{number}")));
        let mut names = [wanted].into_iter().chain(numbered);
        let is_free = |name: &Name| {
            !self.scope.declares(*name)
                && self.goal.terms().all(|term| !term.mentions(Var::bound(*name, ty)))
        };
        Var::bound(names.find(is_free).unwrap_or(wanted), ty)
    }

    pub fn instance(&self, var: Var, body: Term, value: Term) -> Attempt<Instance> {
        if creates(value) {
            return Refusal::Creates(value).raise();
        }
        if let Some(body) = substitute(body, &[(var, value)]).ok().filter(|b| self.can_read(*b)) {
            return Ok(Instance { body, value, naming: None });
        }
        let holder = self.fresh_variable(var.name(), var.ty());
        let body = substitute(body, &[(var, Term::var(holder))])?;
        Ok(Instance { body, value: Term::var(holder), naming: Some((holder, value)) })
    }

    pub fn have(&self, name: Option<Name>, claim: Term) -> Progress {
        let aside = self.goal.claim(name.map_or("have", Name::as_str), claim);
        let goals = vec![aside, self.goal.clone().assuming(name, claim)];
        Progress::reduced(goals, |proofs| proofs[1].using(&proofs[0]))
    }

    pub fn cases(&mut self, case: Term) -> Attempt<Progress> {
        let claim = self.claim("cases")?;
        let goals = vec![
            self.goal.claim("case_true", claim).assuming(None, case),
            self.goal.claim("case_false", claim).assuming(None, case.opposite()),
        ];
        let opposite = self.bridge(&[Theorem::assume(case.negated())?], case.opposite())?;
        Ok(Progress::reduced(goals, move |proofs| {
            Theorem::by_cases(case, &proofs[0], &proofs[1].using(&opposite)?)
        }))
    }

    pub fn split(&self) -> Attempt<Progress> {
        let claim = self.claim("split")?;
        let parts = match claim.expr() {
            Expr::Op(Op::And, _) => claim.flatten(Op::And),
            Expr::Op(Op::Eq, &[left, right]) if left.ty() == Type::Boolean => {
                vec![left.implies(right), right.implies(left)]
            }
            _ => return self.wrong_form("split", Form::Conjunction),
        };
        let named =
            |(index, part): (usize, &Term)| self.goal.claim(&format!("part_{}", index + 1), *part);
        Ok(Progress::by_theorem(
            parts.iter().enumerate().map(named).collect(),
            follows(&parts, claim)?,
        ))
    }

    pub fn intro(&mut self, name: Option<Name>) -> Attempt<Progress> {
        let claim = self.claim("intro")?;
        let (premise, conclusion) = match claim.expr() {
            Expr::Op(Op::Implies, &[premise, conclusion]) => (premise, conclusion),
            Expr::Op(Op::Not, &[premise]) => (premise, Term::bool(false)),
            Expr::Quantified(Quantifier::All, var, domain, body) => {
                return self.any_element(
                    self.fresh_variable(name.unwrap_or(var.name()), var.ty()),
                    var,
                    domain,
                    body,
                );
            }
            _ => return self.wrong_form("intro", Form::Introduction),
        };
        let step = follows(&[premise.implies(conclusion)], claim)?;
        let goal = self.goal.with_term(conclusion).assuming(name, premise);
        Ok(Progress::reduced(vec![goal], move |proofs| {
            closed_by(&step, &[proofs[0].discharge(premise)?])
        }))
    }

    fn any_element(&mut self, any: Var, var: Var, domain: Term, body: Term) -> Attempt<Progress> {
        let body = substitute(body, &[(var, Term::var(any))])?;
        let step = self.renamed(Term::for_all(any, domain, body))?;
        let goal = self.goal.with_term(body).introducing(any);
        let goal = goal.assuming(None, Term::var(any).member_of(domain));
        Ok(Progress::reduced(vec![goal], move |proofs| {
            closed_by(&step, &[proofs[0].within(Context::Every(any, domain))?])
        }))
    }

    /// The goal from `variant`, which differs from it at most in a bound variable's name.
    fn renamed(&mut self, variant: Term) -> Attempt<Theorem> {
        let assumed = Theorem::assume(variant)?;
        if variant == self.goal.term {
            Ok(assumed)
        } else {
            self.bridge(&[assumed], self.goal.term)
        }
    }

    pub fn existential(&self) -> Attempt<(Var, Term, Term)> {
        match self.claim("witness")?.expr() {
            Expr::Quantified(Quantifier::Some, var, domain, body) => Ok((var, domain, body)),
            _ => self.wrong_form("witness", Form::Existential),
        }
    }

    pub fn witness(&mut self, value: Term) -> Attempt<Progress> {
        let (var, domain, body) = self.existential()?;
        let instance = self.instance(var, body, value)?;
        let member = self.element_of(&instance, domain)?;
        let step = self.bridge(&[member, Theorem::assume(instance.body)?], self.goal.term)?;
        let (goal, naming) = (instance.goal(self.goal.with_term(instance.body)), instance.naming);
        let progress =
            Progress::reduced(vec![goal], move |proofs| unnamed(closed_by(&step, proofs)?, naming));
        self.provided(progress, Name::new("witness"), &[value.member_of(domain)])
    }

    /// That the instance's value is in `domain`, assuming this of the value as the user wrote it.
    pub fn element_of(&mut self, instance: &Instance, domain: Term) -> Attempt<Theorem> {
        let member = instance.value.member_of(domain);
        let Some((_, value)) = instance.naming else { return Ok(Theorem::assume(member)?) };
        let known = [instance.value.equals(value), value.member_of(domain)];
        self.bridge(&[Theorem::assume(known[0])?, Theorem::assume(known[1])?], member)
    }

    /// Induction on the value of `subject`. The hypotheses that speak of it are part of the claim.
    pub fn induct(&mut self, subject: Term) -> Attempt<Progress> {
        let claim = self.claim("induct")?;
        let name = match subject.expr() {
            Expr::Var(var) => var.name(),
            Expr::Attr(attr) => attr.name(),
            _ => return self.wrong_form("induct", Form::Inductive(subject)),
        };
        let n = Var::bound(name, Type::Integer);
        let general = |term: Term| generalized(term, subject, n);
        let (Some(conclusion), true) =
            (general(claim), subject == Term::var(n) || self.goal.terms().all(|t| !t.mentions(n)))
        else {
            return self.wrong_form("induct", Form::Inductive(subject));
        };
        let (mut kept, mut premises) = (Vec::new(), Vec::new());
        for &hypothesis in self.goal.hypotheses.iter() {
            match general(hypothesis.term) {
                Some(term) => premises.push(Hypothesis { term, ..hypothesis }),
                None => kept.push(hypothesis),
            }
        }
        let whole =
            premises.iter().rev().fold(conclusion, |rest, premise| premise.term.implies(rest));
        let hypotheses = kept.into_iter().chain(premises.iter().copied()).collect();
        let start = Goal { hypotheses, ..self.goal.clone() }.introducing(n);
        let (is_base, positive) =
            (Term::var(n).at_most(Term::int(0)), Term::var(n).greater(Term::int(0)));
        let smaller = Theorem::induction_hypothesis(n, whole)?;
        let Expr::Quantified(_, k, range, at_k) = smaller.expr() else {
            return Err(KernelError::BadCertificate.into());
        };
        let readable = self.fresh_variable(Name::new("k"), Type::Integer);
        let below = Term::for_all(readable, range, substitute(at_k, &[(k, Term::var(readable))])?);
        let mut step = start.claim("step", conclusion).assuming(None, positive);
        let mut facts = vec![self.bridge(&[Theorem::assume(is_base.negated())?], positive)?];
        let known = [Theorem::assume(smaller)?, facts[0].clone()];
        let previous = substitute(whole, &[(n, Term::var(n).minus(Term::int(1)))]).ok();
        for (name, fact) in
            previous.map(|p| ("previous", p)).into_iter().chain([("smaller", below)])
        {
            facts.push(self.bridge(&known, fact)?);
            step = step.assuming(Some(Name::new(name)), fact);
        }
        let base = start.claim("base", conclusion).assuming(None, is_base);
        Ok(Progress::reduced(vec![base, step], move |proofs| {
            let step = facts.iter().try_fold(proofs[1].clone(), |step, fact| step.using(fact))?;
            let whole = |proof: &Theorem| {
                premises.iter().rev().try_fold(proof.clone(), |p, h| p.discharge(h.term))
            };
            let any =
                Theorem::by_cases(is_base, &whole(&proofs[0])?, &whole(&step)?)?.by_induction(n)?;
            premises.iter().try_fold(any.instantiate(&[(n, subject)])?, |theorem, _| {
                let premise =
                    theorem.claim().as_binary(Op::Implies).map_or(theorem.claim(), |(p, _)| p);
                theorem.applied_to(&Theorem::assume(premise)?)
            })
        }))
    }

    /// `∀ o: p.∫a | P` from `P` of `p.a^n`.
    pub fn integral(&mut self) -> Attempt<Progress> {
        let claim = self.claim("INTEGRAL")?;
        let Expr::Quantified(Quantifier::All, var, list, body) = claim.expr() else {
            return self.wrong_form("INTEGRAL", Form::AllOverIntegral);
        };
        let Some(Expr::Walk(Walk::Integral, link)) = list.steps().last().map(|last| last.expr())
        else {
            return self.wrong_form("INTEGRAL", Form::AllOverIntegral);
        };
        let start = backward::start_of(list, link.class());
        let n = self.fresh_variable(Name::new("n"), Type::Integer);
        let cell = Term::new(Expr::Power(start, link, Term::var(n)));
        let instance = self.instance(var, body, cell)?;
        let given = [Term::var(n).at_least(Term::int(0)), cell.attached()];
        let goal = self.goal.with_term(instance.body).introducing(n);
        let goal = instance.goal(goal.assuming(None, given[0]).assuming(None, given[1]));

        // The element is `p.a^n` for the first `n` that reaches it, which `forget` then hides.
        let any = Var::bound(var.name(), var.ty()).stamped(claim.stamp() + 1);
        let element = Term::var(any);
        let positions = Term::op(Op::Range, &[Term::int(0), start.walk(Walk::Depth, link)]);
        let [somewhere, position] = [Quantifier::Some, Quantifier::First]
            .map(|kind| Term::new(Expr::Quantified(kind, n, positions, element.equals(cell))));
        let member = Theorem::assume(element.member_of(list))?;
        let known = [
            self.bridge(std::slice::from_ref(&member), somewhere)?,
            Theorem::assume(Term::var(n).equals(position))?,
        ];
        let found = self.bridge(&known, element.equals(cell))?;
        let facts =
            [self.bridge(&known, given[0])?, self.bridge(&[member, found.clone()], given[1])?];
        let at_element = substitute(body, &[(var, element)])?;
        let mut same = vec![Theorem::assume(instance.body)?, found];
        same.extend(
            instance
                .naming
                .map(|(holder, value)| Theorem::assume(Term::var(holder).equals(value)))
                .transpose()?,
        );
        let transfer = self.bridge(&same, at_element)?;
        let (step, naming) = (self.renamed(Term::for_all(any, list, at_element))?, instance.naming);
        Ok(Progress::reduced(vec![goal], move |proofs| {
            let theorem = unnamed(closed_by(&transfer, proofs)?, naming)?;
            let theorem = facts.iter().try_fold(theorem, |theorem, fact| theorem.using(fact))?;
            closed_by(&step, &[theorem.forget(n, position)?.within(Context::Every(any, list))?])
        }))
    }
}

/// `term` with `var` for `subject`, if that occurs and the kernel agrees that it means the same.
fn generalized(term: Term, subject: Term, var: Var) -> Option<Term> {
    if subject == Term::var(var) {
        return term.mentions(var).then_some(term);
    }
    let places = place::collect(term, |_, subterm| (subterm == subject).then_some(()));
    let general = places.iter().fold(term, |term, (place, ())| place.replace(term, Term::var(var)));
    (general != term && substitute(general, &[(var, subject)]) == Ok(term)).then_some(general)
}
