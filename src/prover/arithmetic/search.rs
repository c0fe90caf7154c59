//! The tree of cases. A refutation that does not use its case closes the other branch too.

use std::rc::Rc;

use super::division::{Division, Instances, residues};
use super::fact::{Halt, Log, Point};
use super::fold::term_of;
use super::linear::{self, Linear};
use super::products::{Products, side_to_choose, value_to_try};
use super::system::System;
use super::{Answer, Arithmetic, Model, is_interpreted};
use crate::kernel::Theorem;
use crate::kernel::arithmetic::{Constraint, Relation};
use crate::prover::{Budget, Stop};
use crate::stack::deep;
use crate::term::{Expr, IndexSet, Op, Term};

/// How many wrong guesses about products one branch may hold, in each attempt.
const GUESSES: [usize; 3] = [2, 5, 40];
const FEW_DIVISIONS: usize = 3;
/// Products are undecidable, so one question may spend only this much once it needs them.
const STEPS_FOR_PRODUCTS: u64 = 200_000;

pub fn run(
    arithmetic: &mut Arithmetic,
    literals: &[(Term, bool)],
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let mut search = Search {
        log: Log::new(&mut arithmetic.ring, budget),
        laws: &mut arithmetic.laws,
        literals,
        subterms: None,
        closest: None,
        give_up_at: None,
        wants_guesses: false,
        is_thorough: false,
    };
    let mut system = System::default();
    system.facts.extend(literals.iter().filter_map(|&(atom, holds)| search.log.given(atom, holds)));
    for guesses in GUESSES {
        match search.explore(Branch { system: system.clone(), tried: Vec::new(), guesses })? {
            Outcome::Refuted(conflict) => return Ok(Answer::Conflict(conflict)),
            Outcome::Solved(model) => return Ok(Answer::Model(model)),
            Outcome::Open if std::mem::take(&mut search.wants_guesses) => search.is_thorough = true,
            Outcome::Open => break,
        }
    }
    Ok(Answer::Unknown(search.closest.map(|(_, model)| model).unwrap_or_default()))
}

enum Outcome {
    Refuted(Theorem),
    Solved(Model),
    Open,
}

#[derive(Clone)]
struct Branch {
    system: System,
    /// The claims of the lemmas that it has, or whose conditions it denies.
    tried: Vec<Term>,
    guesses: usize,
}

/// The parts of the literals that the normal form hides.
struct Subterms {
    divisions: Vec<Division>,
    squared: Vec<Term>,
}

struct Search<'a> {
    log: Log<'a>,
    laws: &'a mut Instances,
    literals: &'a [(Term, bool)],
    subterms: Option<Rc<Subterms>>,
    /// The model that broke the fewest literals, and how many.
    closest: Option<(usize, Model)>,
    /// What will be left of the budget when the steps for products are spent.
    give_up_at: Option<u64>,
    wants_guesses: bool,
    /// After the first attempt.
    is_thorough: bool,
}

impl Search<'_> {
    fn explore(&mut self, branch: Branch) -> Result<Outcome, Stop> {
        match deep(|| self.examine(branch)) {
            Ok(outcome) => Ok(outcome),
            Err(Halt::Absurd(line)) => {
                Ok(self.log.certify(line).map_or(Outcome::Open, Outcome::Refuted))
            }
            Err(Halt::Stopped(stop)) => Err(stop),
        }
    }

    fn examine(&mut self, mut branch: Branch) -> Result<Outcome, Halt> {
        if self.give_up_at.is_some_and(|least| self.log.budget.left() < least) {
            return Ok(Outcome::Open);
        }
        branch.system.simplify(&mut self.log)?;
        let point = match linear::solve(&branch.system.facts, &mut self.log)? {
            Linear::Solved(point) => point,
            Linear::Side(case) => return Ok(self.split(branch, &case, 0)?),
            Linear::Split { case, learnt } => {
                branch.system.facts.extend(learnt);
                return Ok(self.split(branch, &case, 0)?);
            }
        };
        let unknowns = branch.system.completed(&point, &mut self.log)?;
        if let Some(model) = self.try_model(&unknowns)? {
            return Ok(Outcome::Solved(model));
        }
        let subterms = self.subterms();
        let Branch { system, tried, .. } = &branch;
        match self.laws.broken(&subterms.divisions, &unknowns, system, tried, &mut self.log)? {
            Some(lemma) => Ok(self.with_lemma(branch, &lemma)?),
            None => self.multiply(branch, point, &subterms),
        }
    }

    /// Goes on from a linear solution that gets some products wrong.
    fn multiply(
        &mut self,
        mut branch: Branch,
        mut point: Point,
        subterms: &Subterms,
    ) -> Result<Outcome, Halt> {
        self.give_up_at.get_or_insert(self.log.budget.left().saturating_sub(STEPS_FOR_PRODUCTS));
        let products = Products::of(&branch.system.facts, self.log.ring);
        let mut suspects = products.suspects(&point, self.log.ring);
        let mut unused = products.consequences(&branch.system, &subterms.squared, &mut self.log)?;
        let mut facts = branch.system.facts.clone();
        loop {
            self.log.spend(unused.len())?;
            let known = facts.len();
            let broken =
                unused.extract_if(.., |fact| !point.meets(self.log.ring, &fact.constraint));
            facts.extend(broken);
            if facts.len() == known {
                break;
            }
            point = match linear::solve(&facts, &mut self.log)? {
                Linear::Solved(next) => next,
                Linear::Side(case) => return Ok(self.split(branch, &case, 0)?),
                // Such cases about the consequences seldom matter, and could go on for ever.
                Linear::Split { .. } => break,
            };
            let unknowns = branch.system.completed(&point, &mut self.log)?;
            if let Some(model) = self.try_model(&unknowns)? {
                return Ok(Outcome::Solved(model));
            }
            suspects.extend(products.suspects(&point, self.log.ring));
        }
        // A law that a guess needs would be found again for each later guess.
        if subterms.divisions.len() <= FEW_DIVISIONS {
            let unknowns = branch.system.completed(&point, &mut self.log)?;
            let (divisions, tried) = (&subterms.divisions, &branch.tried);
            if let Some(lemma) = self.laws.untried(divisions, &unknowns, tried, &mut self.log)? {
                return Ok(self.with_lemma(branch, &lemma)?);
            }
        }
        if self.is_thorough {
            let unknowns = branch.system.completed(&point, &mut self.log)?;
            let residues = residues(&subterms.divisions, self.log.ring);
            if let Some(lemma) = self.laws.defining(&residues, &branch.tried, &mut self.log)? {
                return Ok(self.with_lemma(branch, &lemma)?);
            }
            let mut cases = residues.iter().map(|residue| {
                let remainder = Term::op(Op::Mod, residue);
                let form = self.log.ring.form(remainder);
                remainder.equals(Term::int(unknowns.value(self.log.ring, &form).to_big()))
            });
            if let Some(case) = cases.find(|case| !branch.tried.contains(case)) {
                branch.tried.push(case);
                return Ok(self.by_cases(branch, case, 0, Self::explore)?);
            }
        }
        if let Some(case) = side_to_choose(&branch.system.facts, &suspects) {
            return Ok(self.split(branch, &case, 0)?);
        }
        self.log.spend(branch.system.facts.len() * suspects.len())?;
        match value_to_try(&branch.system.facts, &suspects, &point, self.log.ring) {
            Some(case) => Ok(self.split(branch, &case, 1)?),
            None => Ok(Outcome::Open),
        }
    }

    fn try_model(&mut self, unknowns: &Point) -> Result<Option<Model>, Stop> {
        let model = Model::at(unknowns, self.log.ring);
        let wrong = self.literals.iter().filter(|(atom, holds)| model.truth(*atom) != Some(*holds));
        let wrong = wrong.count();
        self.log.spend(self.literals.len() + model.work())?;
        if wrong == 0 {
            return Ok(Some(model));
        }
        if self.closest.as_ref().is_none_or(|(fewest, _)| wrong < *fewest) {
            self.closest = Some((wrong, model));
        }
        Ok(None)
    }

    fn subterms(&mut self) -> Rc<Subterms> {
        let collect = || {
            let (mut divisions, mut squared) = (IndexSet::default(), Vec::new());
            let mut seen = IndexSet::from_iter(self.literals.iter().map(|(atom, _)| *atom));
            let mut next = 0;
            while let Some(&term) = seen.get_index(next) {
                next += 1;
                match term.expr() {
                    Expr::Op(Op::Div | Op::Mod, &[n, d]) => drop(divisions.insert([n, d])),
                    Expr::Op(Op::Mul, &[left, right]) if left == right => squared.push(left),
                    _ => {}
                }
                seen.extend(term.children().into_iter().filter(|child| is_interpreted(*child)));
            }
            Rc::new(Subterms { divisions: divisions.into_iter().collect(), squared })
        };
        self.subterms.get_or_insert_with(collect).clone()
    }

    /// Explores `case`, then its opposite, which costs `guesses`.
    fn split(
        &mut self,
        branch: Branch,
        case: &Constraint,
        guesses: usize,
    ) -> Result<Outcome, Stop> {
        let side = term_of(&case.polynomial, self.log.ring);
        let op = if case.relation == Relation::Zero { Op::Eq } else { Op::Ge };
        let atom = Term::op(op, &[side, Term::int(0)]);
        self.by_cases(branch, atom, guesses, Self::explore)
    }

    fn with_lemma(&mut self, mut branch: Branch, lemma: &Theorem) -> Result<Outcome, Stop> {
        branch.tried.push(lemma.claim());
        self.with_claim(branch, lemma, lemma.hypotheses())
    }

    /// Explores the branch with the claim of `lemma`, where its `conditions` hold.
    fn with_claim(
        &mut self,
        mut branch: Branch,
        lemma: &Theorem,
        conditions: &[Term],
    ) -> Result<Outcome, Stop> {
        if let [first, rest @ ..] = conditions {
            return self.by_cases(branch, *first, 0, |search, b| search.with_claim(b, lemma, rest));
        }
        branch.system.facts.extend(self.log.given(lemma.claim(), true));
        Ok(match self.explore(branch)? {
            Outcome::Refuted(conflict) => {
                conflict.using(lemma).map_or(Outcome::Open, Outcome::Refuted)
            }
            other => other,
        })
    }

    fn by_cases(
        &mut self,
        mut branch: Branch,
        atom: Term,
        guesses: usize,
        if_true: impl FnOnce(&mut Self, Branch) -> Result<Outcome, Stop>,
    ) -> Result<Outcome, Stop> {
        self.log.spend(20 + branch.system.size())?;
        let mut assuming = branch.clone();
        assuming.system.facts.extend(self.log.given(atom, true));
        let first = match if_true(self, assuming)? {
            Outcome::Refuted(conflict) if conflict.hypotheses().contains(&atom) => Some(conflict),
            Outcome::Open => None,
            closed => return Ok(closed),
        };
        let Some(guesses) = branch.guesses.checked_sub(guesses) else {
            self.wants_guesses = true;
            return Ok(Outcome::Open);
        };
        branch.guesses = guesses;
        branch.system.facts.extend(self.log.given(atom, false));
        Ok(match self.explore(branch)? {
            Outcome::Refuted(second) if second.hypotheses().contains(&atom.negated()) => {
                let both = first.and_then(|first| Theorem::by_cases(atom, &first, &second).ok());
                both.map_or(Outcome::Open, Outcome::Refuted)
            }
            other => other,
        })
    }
}
