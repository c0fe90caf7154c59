//! Refutes a comparison for all ways through a chain of conditional terms at once.
//!
//! After 30 conditionals that each add to `y`, a conflict that names the branches taken rules out
//! one of 2^30 cases. Here the comparison moves back through the chain instead: at each conditional
//! it becomes one that both branches imply, until none is left.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::term_of;
use super::{Answer, Arithmetic, is_comparison, search};
use crate::kernel::Theorem;
use crate::kernel::arithmetic::{Constraint, Monomial, Polynomial, Relation};
use crate::kernel::laws::theory::maps::{IF_FALSE, IF_TRUE, READ_IF, READ_OTHER, READ_WRITTEN};
use crate::prover::solver::tautology;
use crate::prover::{Budget, Stop};
use crate::stack::deep;
use crate::term::{Expr, ModelOp, Op, Term};

/// A search with fewer conflicts about conditionals is quicker without all this.
const PATIENCE: usize = 6;
/// How far the two branches of one conditional are followed to find where they meet.
const REACH: usize = 8;
const STEPS: u64 = 2_000_000;
const STEPS_PER_EQUATION: u64 = 100;

type Literal = (Term, bool);

#[derive(Default)]
pub struct Chains {
    conflicts: usize,
    hopeless: FxHashSet<Literal>,
    /// The hypotheses of each refutation found.
    found: FxHashSet<Vec<Term>>,
    depths: FxHashMap<Term, usize>,
    equations: FxHashMap<(Term, Option<bool>), Option<Theorem>>,
}

/// `False` under one comparison of `conflict`, and other hypotheses that name no branch.
pub fn shorten(
    arithmetic: &mut Arithmetic,
    literals: &[Literal],
    conflict: &Theorem,
    budget: &mut Budget,
) -> Result<Option<Theorem>, Stop> {
    let is_branch = |atom: Term| atom.children().into_iter().any(can_be_opened);
    let branches = conflict.hypotheses().iter().filter(|h| h.as_equation().is_some());
    if branches.filter(|h| is_branch(**h)).count() < 3 {
        return Ok(None);
    }
    arithmetic.chains.conflicts += 1;
    if arithmetic.chains.conflicts < PATIENCE {
        return Ok(None);
    }
    let mut walk = Walk { arithmetic, steady: Vec::new(), decided: Vec::new() };
    let (mut conditions, mut starts) = (FxHashSet::default(), Vec::new());
    for &(atom, holds) in literals {
        let Some(constraint) = walk.arithmetic.ring.constraint(atom, holds) else { continue };
        let unknowns = walk.unknowns(&constraint.polynomial);
        conditions.extend(unknowns.iter().filter_map(|(_, unknown)| condition(*unknown)));
        if walk.latest(&constraint).is_none() {
            walk.steady.push((atom, holds));
        } else if conflict.hypotheses().contains(&stated((atom, holds)))
            && !(constraint.relation == Relation::Zero && is_branch(atom))
        {
            starts.push(Known { literal: (atom, holds), constraint, steps: Vec::new() });
        }
    }
    walk.steady.retain(|(atom, _)| !conditions.contains(atom));
    starts.sort_by_key(|start| conditions.contains(&start.literal.0));
    let is_new = |start: &Known| !walk.arithmetic.chains.hopeless.contains(&start.literal);
    let Some(start) = starts.into_iter().take(2).find(is_new) else { return Ok(None) };
    let literal = start.literal;
    let refutation = match budget.part(STEPS, |budget| walk.refute(start, budget)) {
        Err(Stop::Interrupted) => return Err(Stop::Interrupted),
        outcome => outcome.ok().flatten(),
    };
    // The case in hand may deny what a refutation takes for granted, and so outlive it.
    let chains = &mut arithmetic.chains;
    let refutation = refutation.filter(|found| chains.found.insert(found.hypotheses().to_vec()));
    if refutation.is_none() {
        chains.hopeless.insert(literal);
    }
    Ok(refutation)
}

/// A comparison that follows from the one at the start.
struct Known {
    literal: Literal,
    constraint: Constraint,
    /// Each comparison on the way, with `False` under its negation and the one before.
    steps: Vec<(Term, Theorem)>,
}

impl Known {
    /// From `False` under this comparison, `False` under the one at the start.
    fn back(&self, refutation: Theorem) -> Option<Theorem> {
        self.steps.iter().rev().try_fold(refutation, |later, (atom, denied)| {
            Theorem::by_cases(*atom, &later, denied).ok()
        })
    }
}

struct Walk<'a> {
    arithmetic: &'a mut Arithmetic,
    /// The comparisons that depend on no conditional.
    steady: Vec<Literal>,
    /// The conditions of the branches that the walk is in.
    decided: Vec<Literal>,
}

type Tried<T> = Result<Option<T>, Stop>;

impl Walk<'_> {
    fn refute(&mut self, start: Known, budget: &mut Budget) -> Tried<Theorem> {
        let Some(mut known) = self.opened(start, budget)? else { return Ok(None) };
        while self.latest(&known.constraint).is_some() {
            let Some(earlier) = self.step(known, budget)? else { return Ok(None) };
            known = earlier;
        }
        let refutation = self.conflict(&[known.literal], budget)?;
        Ok(refutation.and_then(|refutation| known.back(refutation)))
    }

    /// Moves back over the latest conditional.
    fn step(&mut self, mut known: Known, budget: &mut Budget) -> Tried<Known> {
        let Some((_, test)) = self.latest(&known.constraint) else { return Ok(None) };
        let mut sides = Vec::new();
        for holds in [true, false] {
            let (literal, constraint) = (known.literal, known.constraint.clone());
            let start = Known { literal, constraint, steps: Vec::new() };
            let side = self.assuming((test, holds), |walk| walk.opened(start, budget))?;
            let Some(side) = side else { return Ok(None) };
            sides.push((holds, side));
        }
        for _ in 0..REACH {
            let mut meetings = meetings(&sides[0].1.constraint, &sides[1].1.constraint);
            // One that has lost sight of the earlier conditionals leads nowhere.
            meetings[1..].sort_by_key(|constraint| self.latest(constraint).is_none());
            for constraint in meetings {
                let atom = self.atom(&constraint);
                if let Some(denied) = self.on_both_sides(test, &sides, atom, budget)? {
                    known.steps.push((atom, denied));
                    return Ok(Some(Known { literal: (atom, true), constraint, ..known }));
                }
            }
            let depths = [0, 1].map(|at| self.latest(&sides[at].1.constraint).map(|l| l.0));
            let (holds, side) = sides.remove(usize::from(depths[1] > depths[0]));
            if self.decided.len() >= REACH {
                break;
            }
            let side = self.assuming((test, holds), |walk| deep(|| walk.step(side, budget)))?;
            let Some(side) = side else { break };
            sides.insert(usize::from(!holds), (holds, side));
        }
        Ok(None)
    }

    /// `False` under `not atom`, if each side implies `atom`.
    fn on_both_sides(
        &mut self,
        test: Term,
        sides: &[(bool, Known)],
        atom: Term,
        budget: &mut Budget,
    ) -> Tried<Theorem> {
        let mut denied = Vec::new();
        for (holds, side) in sides {
            let literals = [side.literal, (atom, false)];
            let conflict =
                self.assuming((test, *holds), |walk| walk.conflict(&literals, budget))?;
            let Some(conflict) = conflict.and_then(|found| side.back(found)) else {
                return Ok(None);
            };
            denied.push(conflict);
        }
        Ok(Theorem::by_cases(test, &denied[0], &denied[1]).ok())
    }

    /// With each decided conditional replaced by its branch, and each read of a write by its value.
    fn opened(&mut self, mut known: Known, budget: &mut Budget) -> Tried<Known> {
        let mut equations = Vec::new();
        loop {
            let polynomial = &known.constraint.polynomial;
            let mut unknowns = self.unknowns(polynomial).into_iter();
            let found = unknowns.find_map(|(m, unknown)| Some((m, self.equation(unknown)?)));
            let Some((monomial, equation)) = found else { break };
            budget.spend(STEPS_PER_EQUATION)?;
            let Some(zero) = self.arithmetic.ring.constraint(equation.claim(), true) else { break };
            let factor = polynomial.coefficient(monomial).negated();
            known.constraint.polynomial = polynomial.combined(&1.into(), &zero.polynomial, &factor);
            equations.push(equation);
        }
        if equations.is_empty() {
            return Ok(Some(known));
        }
        let atom = self.atom(&known.constraint);
        let mut literals = vec![known.literal, (atom, false)];
        literals.extend(equations.iter().map(|equation| (equation.claim(), true)));
        let Answer::Conflict(denied) = search::run(self.arithmetic, &literals, budget)? else {
            return Ok(None);
        };
        Ok(equations.iter().try_fold(denied, |all, one| all.using(one)).ok().map(|denied| {
            known.steps.push((atom, denied));
            Known { literal: (atom, true), ..known }
        }))
    }

    fn assuming<R>(&mut self, literal: Literal, work: impl FnOnce(&mut Self) -> R) -> R {
        self.decided.push(literal);
        let result = work(self);
        self.decided.pop();
        result
    }

    /// Leaves out the steady comparisons that share no unknown with the rest: they may be many.
    fn conflict(&mut self, literals: &[Literal], budget: &mut Budget) -> Tried<Theorem> {
        let decided = self.decided.iter().filter(|(atom, _)| is_comparison(*atom));
        let mut all = Vec::from_iter(literals.iter().chain(decided).copied());
        let ring = &mut self.arithmetic.ring;
        let mut monomials = |&(atom, holds): &Literal| {
            let constraint = ring.constraint(atom, holds);
            Vec::from_iter(constraint.iter().flat_map(|c| c.polynomial.varying()).map(|p| p.0))
        };
        let met: FxHashSet<Monomial> = all.iter().flat_map(&mut monomials).collect();
        budget.spend(self.steady.len() as u64)?;
        all.extend(self.steady.iter().filter(|l| monomials(l).iter().any(|m| met.contains(m))));
        Ok(match search::run(self.arithmetic, &all, budget)? {
            Answer::Conflict(conflict) => Some(conflict),
            Answer::Model(_) | Answer::Unknown(_) => None,
        })
    }

    fn atom(&self, constraint: &Constraint) -> Term {
        let op = match constraint.relation {
            Relation::Zero => Op::Eq,
            Relation::NonZero => Op::Ne,
            Relation::NonNegative => Op::Ge,
        };
        Term::op(op, &[term_of(&constraint.polynomial, &self.arithmetic.ring), Term::int(0)])
    }

    /// Those that stand outside products.
    fn unknowns(&self, polynomial: &Polynomial) -> Vec<(Monomial, Term)> {
        let ring = &self.arithmetic.ring;
        polynomial.varying().iter().filter_map(|(m, _)| Some((*m, ring.unknown(*m)?))).collect()
    }

    /// The depth and the condition of a conditional that stands in no other.
    fn latest(&mut self, constraint: &Constraint) -> Option<(usize, Term)> {
        let unknowns = self.unknowns(&constraint.polynomial).into_iter();
        let choices = unknowns.filter_map(|(_, unknown)| Some((unknown, condition(unknown)?)));
        let depths = &mut self.arithmetic.chains.depths;
        choices.map(|(unknown, test)| (depth(unknown, depths), test)).max_by_key(|found| found.0)
    }

    fn equation(&mut self, unknown: Term) -> Option<Theorem> {
        let decided = |test| self.decided.iter().find(|(other, _)| *other == test);
        let side = condition(unknown).and_then(decided).map(|(_, holds)| *holds);
        let known = self.arithmetic.chains.equations.entry((unknown, side));
        known.or_insert_with(|| equation(unknown, side)).clone()
    }
}

/// What two comparisons may both imply, with `False` first.
fn meetings(one: &Constraint, other: &Constraint) -> Vec<Constraint> {
    let absurd = Relation::NonNegative.of(Polynomial::of(Monomial::ONE, (-1).into()));
    let mut found = vec![absurd, one.clone(), other.clone()];
    let is_shared = |part: &&(Monomial, _)| other.polynomial.varying().contains(part);
    let shared =
        Polynomial::new(one.polynomial.varying().iter().filter(is_shared).cloned().collect());
    if one.relation == Relation::NonNegative && !shared.varying().is_empty() {
        let mut constants = [one, other].map(|c| c.polynomial.coefficient(Monomial::ONE));
        constants.sort();
        found.extend(constants.map(|constant| one.relation.of(shared.shifted(constant))));
    }
    Vec::from_iter(crate::term::IndexSet::from_iter(found))
}

fn can_be_opened(term: Term) -> bool {
    let is_write = |map: Term| matches!(map.expr(), Expr::Op(Op::Model(ModelOp::Store), _));
    condition(term).is_some()
        || matches!(term.expr(), Expr::Op(Op::Model(ModelOp::Select), &[map, _]) if is_write(map))
}

/// Of a conditional, or of a read from one.
fn condition(term: Term) -> Option<Term> {
    match term.expr() {
        Expr::Op(Op::If, &[test, ..]) => Some(test),
        Expr::Op(Op::Model(ModelOp::Select), &[map, _]) => match map.expr() {
            Expr::Op(Op::If, &[test, ..]) => Some(test),
            _ => None,
        },
        _ => None,
    }
}

/// `term = e` for a smaller `e`, where its condition has the value `side`. It takes objects to be
/// the same only if they are written alike.
fn equation(term: Term, side: Option<bool>) -> Option<Theorem> {
    let select = |map, object| Term::model(ModelOp::Select, &[map, object]);
    let (law, given, value) = match (term.expr(), side) {
        (Expr::Op(Op::If, operands @ &[test, then, otherwise]), Some(holds)) => {
            let (law, value) = if holds { (&IF_TRUE, then) } else { (&IF_FALSE, otherwise) };
            (law.apply(operands), stated((test, holds)), value)
        }
        (Expr::Op(Op::Model(ModelOp::Select), &[map, p]), _) => match map.expr() {
            Expr::Op(Op::If, &[test, m, n]) => {
                let read = READ_IF.apply(&[test, m, n, p]).ok()?;
                return read.then(&equation(read.sides().ok()?.1, side)?).ok();
            }
            Expr::Op(Op::Model(ModelOp::Store), &[m, u, v]) if u == p => {
                (READ_WRITTEN.apply(&[m, u, v, p]), u.attached(), v)
            }
            Expr::Op(Op::Model(ModelOp::Store), &[m, u, v]) => {
                (READ_OTHER.apply(&[m, u, v, p]), p.differs(u), select(m, p))
            }
            _ => return None,
        },
        _ => return None,
    };
    let same = Theorem::reflexive(*term.children().last()?).ok()?;
    tautology(&[law.ok()?, Theorem::assume(given).ok()?, same], term.equals(value))
}

fn stated((atom, holds): Literal) -> Term {
    if holds { atom } else { atom.negated() }
}

fn depth(term: Term, known: &mut FxHashMap<Term, usize>) -> usize {
    if let Some(depth) = known.get(&term) {
        return *depth;
    }
    let below = term.children().into_iter().map(|child| deep(|| depth(child, known))).max();
    *known.entry(term).or_insert(below.unwrap_or(0) + 1)
}
