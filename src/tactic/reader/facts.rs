//! `use`: a lemma or hypothesis closes the goal, rewrites it, or gives an instance.

use crate::syntax::Ident;
use crate::syntax::ast::Expr as Written;
use crate::syntax::command::At;
use crate::tactic::progress::Progress;
use crate::tactic::{Attempt, Named, Refusal, Rule};
use crate::term::{Expr, Quantifier};

use super::{Meaning, Reader};

impl Reader<'_> {
    pub(super) fn use_fact(
        &mut self,
        name: &Ident,
        values: &[Written],
        back: bool,
        at: &At,
    ) -> Attempt<(Progress, String)> {
        let rule = match self.meaning(name, Named::Fact)? {
            Meaning::Rule(rule @ (Rule::Lemma(..) | Rule::Hypothesis(..))) => rule,
            _ => return self.rule(name, back, at),
        };
        self.allowed("use")?.admit_rule(&rule, None)?;
        let typed = self.text.trim().to_owned();
        if !values.is_empty() {
            return Ok((self.instance(&rule, name, values)?, typed));
        }
        let anywhere = !back && matches!(at, At::First);
        if anywhere && let Some(progress) = self.bench.conclude(&rule)? {
            return Ok((progress, typed));
        }
        match (self.rewrite("use ", &rule, back, at), &rule) {
            (Err(refusal), _)
                if !anywhere || !matches!(*refusal, Refusal::NoMatch { miss: None, .. }) =>
            {
                Err(refusal)
            }
            (Err(_), Rule::Lemma(lemma, _))
                if lemma
                    .variables
                    .iter()
                    .all(|var| self.bench.scope.variables().any(|v| v == *var)) =>
            {
                Ok((self.bench.cite(lemma, &[])?, typed))
            }
            (Err(refusal), Rule::Hypothesis(hypothesis, _)) => match hypothesis.term.expr() {
                Expr::Quantified(Quantifier::Some, var, domain, body) => {
                    Ok((self.bench.obtain(var, domain, body)?, typed))
                }
                Expr::Quantified(..) => Ok((self.instance(&rule, name, &[])?, typed)),
                _ => Err(refusal),
            },
            (other, _) => other,
        }
    }

    fn instance(&mut self, rule: &Rule, name: &Ident, values: &[Written]) -> Attempt<Progress> {
        let wanted = match rule {
            Rule::Lemma(lemma, _) => lemma.variables.clone(),
            Rule::Hypothesis(hypothesis, _) => match hypothesis.term.expr() {
                Expr::Quantified(Quantifier::All, var, ..) => vec![var],
                _ => Vec::new(),
            },
            _ => Vec::new(),
        };
        if wanted.len() != values.len() {
            return Refusal::ArgumentCount {
                name: rule.name(),
                wanted,
                found: values.len(),
                span: name.span,
            }
            .raise();
        }
        let pairs =
            wanted.iter().zip(values).map(|(var, value)| Ok((*var, self.term(value, var.ty())?)));
        let pairs: Vec<_> = pairs.collect::<Attempt<_>>()?;
        match (rule, pairs.as_slice()) {
            (Rule::Lemma(lemma, _), _) => self.bench.cite(lemma, &pairs),
            (Rule::Hypothesis(hypothesis, _), &[(_, value)]) => {
                self.bench.at_element(*hypothesis, value)
            }
            _ => Refusal::NoGoal.raise(),
        }
    }
}
