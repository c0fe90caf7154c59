//! Definitions of functions, at the arguments that the goal gives them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::leaf::Site;
use super::{Knowledge, Reason};
use crate::eval::Value;
use crate::kernel::{Theorem, substitute};
use crate::prover::solver::Model;
use crate::term::{Expr, Function, Op, Part, Term};

/// How many recursive calls deep a definition is followed.
const DEPTH: usize = 4;
/// How many applications that come from definitions are unfolded in all.
const UNFOLDINGS: usize = 200;
/// How many times a function is computed at the arguments of a model.
const SAMPLES: usize = 32;

pub struct Unfolding<'a> {
    knowledge: &'a Knowledge,
    /// For each application met, the recursive unfoldings that led to it.
    depths: FxHashMap<Term, usize>,
    unfolded: FxHashSet<Term>,
    further: usize,
    sampled: FxHashSet<Term>,
}

fn application(term: Term) -> Option<(Function, &'static [Term])> {
    match term.expr() {
        Expr::Op(Op::Apply(function), arguments) => Some((function, arguments)),
        _ => None,
    }
}

/// Whether the variant is a constant at these arguments, so that unfolding ends by itself.
fn counts_down(function: Function, arguments: &[Term]) -> bool {
    let values =
        Vec::from_iter(function.parameters().iter().copied().zip(arguments.iter().copied()));
    let variant = function.body().variant.and_then(|variant| substitute(variant, &values).ok());
    variant.is_some_and(|variant| variant.is_rigid() && variant.variables().is_empty())
}

impl<'a> Unfolding<'a> {
    pub fn new(knowledge: &'a Knowledge) -> Unfolding<'a> {
        let (depths, unfolded, sampled) = Default::default();
        Unfolding { knowledge, depths, unfolded, further: 0, sampled }
    }

    /// Unfolds the goal's own applications once.
    pub fn on_terms(&mut self, new: &[Term]) -> Vec<Theorem> {
        let mut own: Vec<Term> =
            new.iter().copied().filter(|t| application(*t).is_some()).collect();
        // A quantifier in a definition makes applications that look like the goal's own.
        own.retain(|term| !self.depths.contains_key(term) && self.further == 0);
        self.depths.extend(own.iter().map(|term| (*term, 0)));
        own.into_iter().filter_map(|term| self.unfold(term)).collect()
    }

    /// Goes one level deeper, and corrects the model where it has a value wrong.
    pub fn on_model(&mut self, model: &Model) -> Vec<Theorem> {
        let mut facts = Vec::new();
        for &term in model.terms().iter().filter(|term| application(**term).is_some()) {
            let depth = *self.depths.entry(term).or_insert(1);
            if depth == 0 && self.sampled.len() < SAMPLES {
                facts.extend(self.sample(term, model));
            }
            if depth < DEPTH && self.further < UNFOLDINGS && !self.unfolded.contains(&term) {
                self.further += 1;
                facts.extend(self.unfold(term));
            }
        }
        facts
    }

    fn unfold(&mut self, term: Term) -> Option<Theorem> {
        self.unfolded.insert(term);
        let (function, arguments) = application(term)?;
        let known = self.knowledge.function(function)?;
        if let Ok(value) = known.definition.computed(arguments) {
            return Some(value);
        }
        let values = function.parameters().iter().copied().zip(arguments.iter().copied());
        let equation = Site::default().fact(known.definition.equation()).ok()?;
        let instance = equation.instantiate(&Vec::from_iter(values)).ok()?;
        let depth = self.depths[&term]
            + usize::from(known.is_recursive && !counts_down(function, arguments));
        let (body, mut quantifies) = (equation.sides().ok()?.1, false);
        Part::Term(body).visit(|part| {
            quantifies |= matches!(part, Part::Term(t) if matches!(t.expr(), Expr::Quantified(..)));
            true
        });
        self.further += usize::from(quantifies);
        let known_before = |inner: Term| arguments.contains(&inner);
        Part::Term(instance.sides().ok()?.1).visit(|part| {
            let Part::Term(inner) = part else { return false };
            if application(inner).is_some() && !known_before(inner) {
                self.depths.entry(inner).or_insert(depth);
            }
            !known_before(inner)
        });
        Some(instance)
    }

    fn sample(&mut self, term: Term, model: &Model) -> Option<Theorem> {
        let (function, arguments) = application(term)?;
        let constant = |term: &Term| match model.value(*term)? {
            Value::Int(value) => Some(Term::int(value.to_big())),
            Value::Bool(value) => Some(Term::bool(value)),
            _ => None,
        };
        let constants: Vec<Term> = arguments.iter().map(constant).collect::<Option<_>>()?;
        let fact = self.knowledge.function(function)?.definition.computed(&constants).ok()?;
        let (applied, value) = fact.sides().ok()?;
        self.depths.entry(applied).or_insert(DEPTH);
        (constant(&term) != Some(value) && self.sampled.insert(applied)).then_some(fact)
    }

    pub fn shortfall(&self, model: &Model) -> Option<Reason> {
        let mut functions = model.terms().iter().filter_map(|term| Some(application(*term)?.0));
        functions
            .find(|function| self.knowledge.function(*function).is_none())
            .map(Reason::Undefined)
    }
}
