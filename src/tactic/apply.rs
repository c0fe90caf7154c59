//! From a command as it was typed to the tactic that it names.

use std::rc::Rc;

use super::bench::Bench;
use super::hoare::{AC, AC_WITH_BODY, ASSIGN, CALL, COND, CONSEQ, GC, SEQ, WHILE};
use super::progress::Progress;
use super::rule::Equations;
use super::select::{Pattern, Selector};
use super::written::Reasons;
use super::{
    AUTO, Attempt, Derived, Effect, GoalKind, INTEGRAL, Library, Named, Note, Proof, Refusal, Rule,
    SIMPLIFY, Step,
};
use crate::prover::auto::Reason;
use crate::prover::routines::Extra;
use crate::syntax::Ident;
use crate::syntax::ast::Expr as Written;
use crate::syntax::command::{self, At, Hoare, LoopClauses};
use crate::term::check::{Assumed, LanguageError, Piece, Scope, Untyped, Wanted, nearest};
use crate::term::{Expr, Name, Quantifier, Term, Type};

enum Meaning {
    Rule(Rule),
    Tactic(Rc<Derived>),
}

impl Proof {
    /// `text` is the command that was read as `step`.
    pub fn apply(&self, library: &Library, text: &str, step: &command::Step) -> Attempt<Proof> {
        let text = text.trim_end();
        let index = match step {
            command::Step::FocusNumber(number) => {
                number.checked_sub(1).filter(|i| *i < self.goals().len())
            }
            command::Step::FocusName(name) => {
                let position = self.goals().position(|goal| goal.name.as_str() == name.text);
                Some(
                    position
                        .ok_or_else(|| unknown(Named::Goal, name, self.goals().map(|g| g.name)))?,
                )
            }
            command::Step::AutoAll => return self.auto_on_all(library, text.trim()),
            _ => return self.apply_to_goal(library, text, step),
        };
        let index = index.ok_or(Refusal::NoSuchGoal { count: self.goals().len() })?;
        let proof = self.focused(index);
        let name = proof.goal().map_or(self.name, |goal| goal.name);
        Ok(proof.with_step(Step::idle(format!("focus {name}"))))
    }

    /// Leaves the goals that `auto` does not prove, and is refused only if that is all of them.
    fn auto_on_all(&self, library: &Library, command: &str) -> Attempt<Proof> {
        let (mut proof, mut command, mut failed) = (self.clone(), command, 0);
        let mut first_refusal = None;
        while failed < proof.goals().len() {
            let at = proof.focused(failed);
            let Some(goal) = at.goal().filter(|goal| goal.kind == GoalKind::Claim) else {
                failed += 1;
                continue;
            };
            let mut bench = at.bench(library, goal);
            match bench.auto(&[]) {
                Ok(progress) => {
                    proof = at.advanced(std::mem::take(&mut command).into(), &bench, progress);
                }
                Err(refusal) if matches!(*refusal, Refusal::Stopped(_)) => return Err(refusal),
                Err(refusal) => {
                    first_refusal.get_or_insert(refusal);
                    failed += 1;
                }
            }
        }
        match (command, first_refusal) {
            ("", _) => Ok(proof),
            (_, Some(refusal)) => Err(refusal),
            (_, None) => Ok(proof.recording(command.into())),
        }
    }

    /// The same proof, with a command on record that changed its setting.
    pub fn recording(self, command: String) -> Proof {
        self.with_step(Step::idle(command))
    }

    fn apply_to_goal(&self, library: &Library, text: &str, step: &command::Step) -> Attempt<Proof> {
        let closes = matches!(step, command::Step::Auto(_) | command::Step::Admit);
        let first_claim = self.goals().position(|goal| goal.kind == GoalKind::Claim);
        let proof = match first_claim {
            // A calculation has nothing to close, so the user means the claim that waits behind it.
            Some(index @ 1..) if closes => self.focused(index),
            _ => self.clone(),
        };
        let Some(goal) = proof.goal() else {
            let harmless = matches!(step, command::Step::Auto(_) | command::Step::Simplify);
            return if harmless {
                Ok(proof.recording(text.trim().into()))
            } else {
                Refusal::NoGoal.raise()
            };
        };
        let mut reader = Reader {
            bench: proof.bench(library, goal),
            text,
            assumed: Vec::new(),
            proof: self.name,
        };
        let refusal = match reader.run(step) {
            Ok((progress, command)) => {
                let assumed = (!reader.assumed.is_empty()).then_some(Note::Assumed(reader.assumed));
                return Ok(proof.advanced(command, &reader.bench, progress.noting(assumed)));
            }
            Err(refusal) => refusal,
        };
        let misses = matches!(
            *refusal,
            Refusal::NoMatch { .. } | Refusal::WrongForm { .. } | Refusal::DerivedDidNothing(_)
        );
        if misses && let Some(next) = proof.past_evident(library) {
            return crate::stack::deep(|| next.apply_to_goal(library, text, step));
        }
        Err(match *refusal {
            Refusal::NoMatch { rule, back, within, miss, .. } => {
                let others = reader.bench.matching_rules().into_iter().map(|(name, _)| name);
                let others = others.filter(|name| *name != rule.name()).collect();
                Box::new(Refusal::NoMatch { rule, back, within, miss, others })
            }
            _ => refusal,
        })
    }
}

pub fn unknown(what: Named, ident: &Ident, known: impl IntoIterator<Item = Name>) -> Box<Refusal> {
    let nearest = nearest(&ident.text, known.into_iter().map(Name::as_str)).map(Name::new);
    Box::new(Refusal::Unknown { what, name: Name::new(&ident.text), span: ident.span, nearest })
}

struct Reader<'a> {
    bench: Bench<'a>,
    text: &'a str,
    assumed: Vec<Assumed>,
    proof: Name,
}

impl<'a> Reader<'a> {
    /// What the step makes of the goal, and the command to save.
    fn run(&mut self, step: &command::Step) -> Attempt<(Progress, String)> {
        use command::Step::*;
        let progress = match step {
            Rule { name, back, at } => return self.rule(name, *back, at),
            Use { name, values, back, at } => return self.use_fact(name, values, *back, at),
            Unfold { function, back, at } => {
                let functions =
                    self.bench.scope.program().functions().map(|function| function.name());
                let rule = self
                    .definition(function)?
                    .ok_or_else(|| unknown(Named::Function, function, functions))?;
                return self.rewrite("unfold ", &rule, *back, at);
            }
            Unreadable { name, error } => {
                self.meaning(name, Named::Rule)?;
                return Err(LanguageError::from(error.clone()).into());
            }
            Line { term, by } => self.line(term, by)?,
            Have(given) => {
                let (name, claim) =
                    (self.new_name(given.tag.as_ref())?, self.term(&given.claim, Type::Boolean)?);
                self.allowed("have")?.have(name, claim)
            }
            Cases(case) => {
                let case = self.term(case, Type::Boolean)?;
                self.allowed("cases")?.cases(case)?
            }
            Split => self.allowed("split")?.split()?,
            Intro(name) => {
                let name = self.new_name(name.as_ref())?;
                self.allowed("intro")?.intro(name)?
            }
            Witness(value) => {
                let value = self.term(value, self.bench.existential()?.0.ty())?;
                self.allowed("witness")?.witness(value)?
            }
            Induct(subject) => {
                let subject = self.term(subject, Type::Integer)?;
                self.allowed("induct")?.induct(subject)?
            }
            Integral => self.allowed(INTEGRAL)?.integral()?,
            Hoare(rule) => return self.hoare(rule),
            Simplify => self.bench.simplify_goal()?,
            Auto(_) if self.bench.goal.kind == GoalKind::Calculation => {
                self.allowed(AUTO)?.simplify_goal()?
            }
            Auto(lemmas) => {
                let lemmas = self.reasons(lemmas)?.named.into_iter().flat_map(|(_, rules)| rules);
                self.bench.auto(&lemmas.collect::<Vec<_>>())?
            }
            Admit => self.bench.admit(self.proof)?,
            FocusNumber(_) | FocusName(_) | AutoAll => return Refusal::NoGoal.raise(),
        };
        Ok((progress, self.text.trim().to_owned()))
    }

    fn hoare(&mut self, rule: &Hoare) -> Attempt<(Progress, String)> {
        let progress = match rule {
            Hoare::Seq { middle, after } => {
                self.allowed(SEQ)?.triple(SEQ)?;
                let assertion = self.assertion(middle, Some(Type::Boolean))?;
                let (progress, cut) = self.bench.sequence(assertion, *after)?;
                let text = self.text.get(middle.span.start..middle.span.end).unwrap_or_default();
                let place = cut.map_or(String::new(), |cut| format!(" at {cut}"));
                return Ok((progress, format!("{SEQ} {text}{place}")));
            }
            Hoare::Assign => self.allowed(ASSIGN)?.assignment()?,
            Hoare::Cond => self.allowed(COND)?.conditional()?,
            Hoare::While(loops) => {
                self.allowed(WHILE)?.triple(WHILE)?;
                let extras = loops.iter().map(|clauses| self.extra(clauses));
                let extras: Vec<_> = extras.collect::<Attempt<_>>()?;
                self.bench.repetition(&extras)?
            }
            Hoare::Conseq { pre, post } => {
                self.allowed(CONSEQ)?.triple(CONSEQ)?;
                let pre = self.term(pre, Type::Boolean)?;
                let post = post.as_ref().map(|post| self.assertion(post, Some(Type::Boolean)));
                self.bench.consequence(pre, post.transpose()?)?
            }
            Hoare::Call => self.allowed(CALL)?.by_contract()?,
            Hoare::Ac => self.allowed(AC)?.at_target(AC)?,
            Hoare::AcWithBody => self.allowed(AC_WITH_BODY)?.at_target(AC_WITH_BODY)?,
            Hoare::Gc => self.allowed(GC)?.success_at_target()?,
        };
        Ok((progress, self.text.trim().to_owned()))
    }

    fn extra(&mut self, clauses: &LoopClauses) -> Attempt<Extra> {
        let invariants = clauses.invariants.iter().map(|written| self.assertion(written, None));
        let invariants = invariants.collect::<Attempt<_>>()?;
        let variant = clauses.variant.as_ref().map(|v| self.assertion(v, Some(Type::Integer)));
        Ok(Extra { invariants, variant: variant.transpose()? })
    }

    fn allowed(&mut self, tactic: &str) -> Attempt<&mut Bench<'a>> {
        self.bench.admit_name(Name::new(tactic), None)?;
        Ok(&mut self.bench)
    }

    fn new_name(&self, ident: Option<&Ident>) -> Attempt<Option<Name>> {
        let Some(ident) = ident else { return Ok(None) };
        let name = Name::new(&ident.text);
        match self.bench.goal.hypothesis(&ident.text) {
            Some(_) => Refusal::NameTaken { name, span: ident.span }.raise(),
            None => Ok(Some(name)),
        }
    }

    /// The term, the scope with the names that it declares, and those names.
    fn reading(
        &self,
        written: &Written,
        wanted: Wanted,
    ) -> Result<(Term, Scope, Vec<Assumed>), LanguageError> {
        let (scope, assumed) =
            self.bench.scope.infer(&[Piece::Expr(written, wanted.ty)], Untyped::Integers);
        Ok((scope.term(written, wanted)?, scope, assumed))
    }

    /// A term of this type that stands where the goal does.
    fn wanted(&self, ty: Type) -> Wanted {
        Wanted { ty: Some(ty), free_old: self.bench.goal.terms().any(Term::has_old) }
    }

    fn term(&mut self, written: &Written, ty: Type) -> Attempt<Term> {
        self.read(written, self.wanted(ty))
    }

    /// About a point in a triple's code, where `old` is the triple's start.
    fn assertion(&mut self, written: &Written, ty: Option<Type>) -> Attempt<Term> {
        self.read(written, Wanted { ty, free_old: true })
    }

    fn read(&mut self, written: &Written, wanted: Wanted) -> Attempt<Term> {
        let (term, scope, assumed) = self.reading(written, wanted)?;
        self.bench.declared = scope.with_extras_of(&self.bench.declared);
        self.bench.scope = scope;
        self.assumed.extend(assumed);
        Ok(term)
    }

    fn selector(&self, at: &At) -> Selector<'a> {
        match *at {
            At::First => Selector::First,
            At::Number(number) => Selector::Number(number),
            At::All => Selector::All,
            At::Subterm { ref term, span, occurrence } => Selector::Subterm(Pattern {
                text: self.text.get(span.start..span.end).unwrap_or_default(),
                span,
                meaning: self.bench.scope.term(term, Wanted::ANY.with_free_old()).ok(),
                occurrence,
            }),
        }
    }

    fn definition(&self, ident: &Ident) -> Attempt<Option<Rule>> {
        let Some(function) = self.bench.scope.program().function(&ident.text) else {
            return Ok(None);
        };
        let Some(theorem) = self.bench.library.knowledge.definition(function) else {
            return Refusal::Undecided {
                goal: self.bench.goal.term,
                reason: Reason::Undefined(function),
            }
            .raise();
        };
        Ok(Some(Rule::Definition(function, Equations::of(&theorem, function.parameters(), &[]))))
    }

    /// A fact's name is case-sensitive, so it goes before a rule's, except where a rule is expected.
    fn meaning(&self, ident: &Ident, expected: Named) -> Attempt<Meaning> {
        let (library, name) = (self.bench.library, ident.text.as_str());
        let tactic = || {
            Rule::law(name)
                .map(Meaning::Rule)
                .or_else(|| library.derived(name).map(Meaning::Tactic))
        };
        let hypothesis = self.bench.goal.hypothesis(name).map(Rule::hypothesis).transpose()?;
        let fact =
            || hypothesis.or_else(|| library.lemma(name).map(Rule::lemma)).map(Meaning::Rule);
        let found =
            if expected == Named::Rule { tactic().or_else(fact) } else { fact().or_else(tactic) };
        if let Some(meaning) = found {
            return Ok(meaning);
        }
        if let Some(definition) = self.definition(ident)? {
            return Ok(Meaning::Rule(definition));
        }
        if name == self.proof.as_str() {
            return Refusal::NotYetProved(self.proof).raise();
        }
        if let Some(routine) = self.bench.scope.program().routine(name) {
            return Refusal::UnprovedContract(routine).raise();
        }
        let hypotheses = self.bench.goal.hypotheses.iter().map(|hypothesis| hypothesis.name);
        Err(unknown(
            expected,
            ident,
            hypotheses.chain(library.rule_names()).chain(library.lemma_names()),
        ))
    }

    fn rule(&mut self, name: &Ident, back: bool, at: &At) -> Attempt<(Progress, String)> {
        match self.meaning(name, Named::Rule)? {
            Meaning::Rule(Rule::Lemma(..) | Rule::Hypothesis(..)) => {
                self.use_fact(name, &[], back, at)
            }
            Meaning::Rule(rule) => self.rewrite("", &rule, back, at),
            Meaning::Tactic(tactic) => {
                let (name, at) = (tactic.name, self.selector(at));
                let (progress, place) = self.bench.apply_derived(tactic, back, &at)?;
                Ok((progress, format!("{name}{place}")))
            }
        }
    }

    fn rewrite(
        &mut self,
        verb: &str,
        rule: &Rule,
        back: bool,
        at: &At,
    ) -> Attempt<(Progress, String)> {
        let (progress, place) = self.bench.apply_rule(rule, back, &self.selector(at))?;
        Ok((progress, format!("{verb}{}{}{place}", rule.name(), if back { " back" } else { "" })))
    }

    fn use_fact(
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

    fn reasons(&mut self, names: &[Ident]) -> Attempt<Reasons> {
        let mut reasons = Reasons::default();
        for name in names {
            if name.text.eq_ignore_ascii_case(AUTO) {
                reasons.auto = true;
            } else if name.text.eq_ignore_ascii_case(SIMPLIFY) {
                reasons.simplify = true;
            } else {
                reasons.named.push(match self.meaning(name, Named::Fact)? {
                    Meaning::Rule(rule) => (rule.name(), vec![rule]),
                    Meaning::Tactic(tactic) => {
                        let (names, rules) = tactic.parts();
                        names.into_iter().try_for_each(|name| self.bench.admit_citation(name))?;
                        (tactic.name, rules)
                    }
                });
            }
        }
        Ok(reasons)
    }

    fn line(&mut self, written: &Written, by: &[Ident]) -> Attempt<Progress> {
        let (whole, places) = (self.bench.goal.term, self.bench.line_places());
        let fits = |place: &&super::Place| {
            self.reading(written, self.wanted(place.subterm(whole).ty())).is_ok()
        };
        let place = places.iter().find(fits).unwrap_or(&places[0]);
        let term = self.term(written, place.subterm(whole).ty())?;
        self.bench.check_size(whole.equals(whole))?;
        let reasons = self.reasons(by)?;
        self.bench.write_line(place, term, &reasons)
    }
}
