//! From a command as it was typed to the tactic that it names.

mod facts;
mod triples;

use std::rc::Rc;

use crate::prover::auto::Reason;
use crate::syntax::Ident;
use crate::syntax::ast::Expr as Written;
use crate::syntax::command::{self, At};
use crate::tactic::bench::Bench;
use crate::tactic::progress::Progress;
use crate::tactic::rule::Equations;
use crate::tactic::select::{Pattern, Selector};
use crate::tactic::written::Reasons;
use crate::tactic::{AUTO, Attempt, Derived, GoalKind, INTEGRAL, Named, Refusal, Rule, SIMPLIFY};
use crate::term::check::{Assumed, LanguageError, Piece, Scope, Untyped, Wanted};
use crate::term::{Name, Term, Type};

use crate::tactic::{Place, unknown};

enum Meaning {
    Rule(Rule),
    Tactic(Rc<Derived>),
}

pub struct Reader<'a> {
    pub bench: Bench<'a>,
    pub text: &'a str,
    /// The names that the command declared by using them.
    pub assumed: Vec<Assumed>,
    pub proof: Name,
}

impl<'a> Reader<'a> {
    /// What the step makes of the goal, and the command to save.
    pub fn run(&mut self, step: &command::Step) -> Attempt<(Progress, String)> {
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
        if let Some(rule) =
            library.rule_names().find(|rule| rule.as_str().eq_ignore_ascii_case(name))
        {
            return Refusal::NoReason(rule).raise();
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
        let fits =
            |place: &&Place| self.reading(written, self.wanted(place.subterm(whole).ty())).is_ok();
        let place = places.iter().find(fits).unwrap_or(&places[0]);
        let term = self.term(written, place.subterm(whole).ty())?;
        self.bench.check_size(whole.equals(whole))?;
        let reasons = self.reasons(by)?;
        self.bench.write_line(place, term, &reasons)
    }
}
