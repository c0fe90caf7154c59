//! Bounds that hold whichever way a conditional goes.
//!
//! A conflict of arithmetic speaks of one path, and thirty conditionals in a row have 2^30. So once
//! conflicts pile up, each sum that the question compares is bounded by an earlier sum on both
//! branches of its last conditional, and that one by a still earlier one. A conflict among these
//! bounds rules out all paths at once.

use rustc_hash::FxHashSet;

use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Matters, Problem};
use crate::eval::Integer;
use crate::kernel::arithmetic::{Monomial, Polynomial, Relation, Ring};
use crate::kernel::certificate::Literal;
use crate::prover::arithmetic::{Answer, Arithmetic, is_comparison, term_of};
use crate::prover::{Budget, Stop};
use crate::term::{Expr, ModelOp, Op, Term};

/// How many nested conditionals one bound may span.
const DEPTH: usize = 4;

type Literals = Vec<(Term, bool)>;

#[derive(Default)]
pub struct Bounds {
    ring: Ring,
    tried: FxHashSet<Polynomial>,
    atoms: Vec<Term>,
}

/// How an unknown gets its value.
struct Choice {
    /// Later choices have higher nodes.
    node: Node,
    /// `None` if both branches are the same.
    condition: Option<Term>,
    branches: [Term; 2],
}

/// What a sum comes to if these literals hold.
#[derive(Clone)]
struct Path {
    literals: Literals,
    sum: Polynomial,
}

impl Bounds {
    /// Those that the case meets.
    pub fn holding(&self, problem: &mut Problem, case: &Case) -> Literals {
        let holds = |atom: &&Term| case.satisfies(problem.literal(**atom));
        self.atoms.iter().filter(holds).map(|atom| (*atom, true)).collect()
    }

    /// Looks for bounds that speak against the literals of the question.
    pub fn extend(
        &mut self,
        problem: &mut Problem,
        case: &Case,
        asked: &[(Term, bool)],
        arithmetic: &mut Arithmetic,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (mut pending, mut known) = (Vec::new(), Vec::new());
        for &(atom, holds) in asked {
            let Some(constraint) = self.ring.constraint(atom, holds) else { continue };
            let sum = self.conditional_part(problem, case, &constraint.polynomial);
            if sum.parts().is_empty() {
                known.push((atom, holds));
            }
            pending.extend((constraint.relation != Relation::NonNegative).then(|| sum.negated()));
            pending.push(sum);
        }
        while let Some(sum) = pending.pop() {
            if !self.tried.insert(sum.clone()) {
                continue;
            }
            let (mut paths, found) =
                (vec![Path { literals: known.clone(), sum: sum.clone() }], pending.len());
            for _ in 0..DEPTH {
                if pending.len() > found || !self.branch(problem, case, &mut paths) {
                    break;
                }
                for bound in candidates(&paths) {
                    let atom = term_of(&sum, &self.ring).at_most(term_of(&bound, &self.ring));
                    if establish(problem, atom, &paths, arithmetic, budget)? {
                        self.atoms.push(atom);
                        pending.push(self.conditional_part(problem, case, &bound));
                    }
                }
            }
        }
        Ok(())
    }

    fn conditional_part(&self, problem: &Problem, case: &Case, sum: &Polynomial) -> Polynomial {
        let is_chosen = |part: &&(Monomial, Integer)| self.choice(problem, case, part.0).is_some();
        Polynomial::new(sum.parts().iter().filter(is_chosen).cloned().collect())
    }

    /// A read after a write takes the way that it takes in this case.
    fn choice(&self, problem: &Problem, case: &Case, unknown: Monomial) -> Option<Choice> {
        let term = self.ring.unknown(unknown)?;
        let (source, object) = source(term);
        let read = |map| object.map_or(map, |object| Term::model(ModelOp::Select, &[map, object]));
        let class = |term| problem.sat.find(term).map(|node| case.class(node));
        let (condition, branches) = match source.expr() {
            Expr::Op(Op::If, &[condition, a, b]) => (Some(condition), [read(a), read(b)]),
            Expr::Op(Op::Model(ModelOp::Store), &[map, written, value]) => {
                (None, [if class(written) == class(object?) { value } else { read(map) }; 2])
            }
            _ => return None,
        };
        Some(Choice { node: problem.sat.find(source)?, condition, branches })
    }

    /// Splits the paths at the last choice in any of their sums, if there is one.
    fn branch(&mut self, problem: &Problem, case: &Case, paths: &mut Vec<Path>) -> bool {
        let unknowns = paths.iter().flat_map(|path| path.sum.parts());
        let choices = unknowns.filter_map(|(unknown, _)| self.choice(problem, case, *unknown));
        let Some(last) = choices.max_by_key(|choice| choice.node) else { return false };
        for path in std::mem::take(paths) {
            let mut sides = [path.clone(), path.clone()];
            for (unknown, factor) in path.sum.parts() {
                let choice = self.choice(problem, case, *unknown);
                let choice = choice.filter(|choice| choice.condition == last.condition);
                let Some((choice, term)) = choice.zip(self.ring.unknown(*unknown)) else {
                    continue;
                };
                for (side, branch) in sides.iter_mut().zip(choice.branches) {
                    side.literals.push((term.equals(branch), true));
                    side.sum =
                        side.sum.combined(&1.into(), &self.ring.form(branch.minus(term)), factor);
                }
            }
            let is_split =
                last.condition.is_some() && sides[0].literals.len() > path.literals.len();
            for (mut side, taken) in
                sides.into_iter().zip([true, false]).take(1 + usize::from(is_split))
            {
                side.literals.extend(
                    last.condition.filter(|_| is_split).iter().flat_map(|c| comparisons(*c, taken)),
                );
                paths.push(side);
            }
        }
        true
    }
}

/// Whether a conditional or a write gives the term its value.
pub fn is_chosen(term: Term) -> bool {
    matches!(source(term).0.expr(), Expr::Op(Op::If | Op::Model(ModelOp::Store), _))
}

/// The map and the object of a read, or else the term itself.
fn source(term: Term) -> (Term, Option<Term>) {
    match term.expr() {
        Expr::Op(Op::Model(ModelOp::Select), &[map, object]) => (map, Some(object)),
        _ => (term, None),
    }
}

/// The comparisons that follow at once if `condition` has this value.
fn comparisons(condition: Term, value: bool) -> Literals {
    let (literal, op) = (Literal::of(condition), [Op::Or, Op::And]);
    let value = value == literal.is_positive();
    let parts = literal.atom().flatten(op[usize::from(value)]).into_iter();
    parts.filter(|part| is_comparison(*part)).map(|part| (part, value)).collect()
}

/// The sums of the paths, and what they have in common, each with the largest constant.
fn candidates(paths: &[Path]) -> Vec<Polynomial> {
    let sums = || paths.iter().map(|path| &path.sum);
    let is_common = |part: &&(Monomial, Integer)| sums().all(|sum| sum.varying().contains(part));
    let common = Vec::from_iter(paths[0].sum.varying().iter().filter(is_common).cloned());
    let mut found = Vec::new();
    for varying in sums().map(Polynomial::varying).chain([&common[..]]) {
        let alike = sums().filter(|sum| varying == common || sum.varying() == varying);
        let constant = alike.map(|sum| sum.coefficient(Monomial::ONE)).max();
        let bound = Polynomial::new(varying.to_vec()).shifted(constant.unwrap_or(Integer::ZERO));
        if !found.contains(&bound) {
            found.push(bound);
        }
    }
    found
}

/// Whether `atom` holds on every path. If so, adds the lemmas that say it.
fn establish(
    problem: &mut Problem,
    atom: Term,
    paths: &[Path],
    arithmetic: &mut Arithmetic,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut lemmas = Vec::new();
    for path in paths {
        match arithmetic.check(&[&path.literals[..], &[(atom, false)]].concat(), budget)? {
            Answer::Conflict(lemma) => lemmas.push(lemma),
            Answer::Model(_) | Answer::Unknown(_) => return Ok(false),
        }
    }
    problem.literal(atom);
    lemmas.into_iter().for_each(|lemma| problem.fact(lemma, Matters::Never));
    Ok(true)
}
