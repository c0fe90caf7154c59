//! What is known about loops, and about calls that are not unfolded.

use rustc_hash::FxHashSet;

use super::leaf::Site;
use super::{Knowledge, Reason, candidate};
use crate::eval::Value;
use crate::kernel::laws::calculus::SAFE_EXACT;
use crate::kernel::laws::model::{ENTER, is_cell};
use crate::kernel::{Theorem, substitute};
use crate::prover::solver::Model;
use crate::term::{Class, Expr, IndexMap, IndexSet, Instr, Op, Part, Term, Var, VarKind};

/// How many models are answered with instances.
const ROUNDS: usize = 60;
/// How many instances of one theorem are tried against one model.
const TUPLES: usize = 1_000;

pub struct Opaque<'a> {
    knowledge: &'a Knowledge,
    runs: IndexMap<(Site, Instr), Run>,
    schemas: Vec<Schema>,
    /// The terms that the solver has shown.
    met: FxHashSet<Term>,
    /// The terms that only instances have brought in. Instances at these would never end.
    derived: FxHashSet<Term>,
    instances: FxHashSet<Term>,
    rounds: usize,
}

/// One instruction, run at one site.
#[derive(Default)]
struct Run {
    read: IndexSet<Term>,
    told: FxHashSet<Term>,
    /// Whether it matters that it succeeds.
    is_checked: bool,
    is_summarised: bool,
}

/// A lowered theorem about any objects.
struct Schema {
    variables: Vec<Var>,
    fact: Theorem,
    /// The claim without its conditions.
    conclusion: Term,
}

/// The instruction that keeps `leaf` from being lowered, and what is read after it.
fn run_in(leaf: Term) -> Option<((Site, Instr), Option<Term>)> {
    if !leaf.runs() {
        return None;
    }
    let (site, core) = Site::of(leaf);
    match core.expr() {
        Expr::Succeeds(instr) => Some(((site, instr), None)),
        _ if is_cell(core) => Some((site.before()?, Some(core))),
        _ => None,
    }
}

impl<'a> Opaque<'a> {
    pub fn new(knowledge: &'a Knowledge) -> Opaque<'a> {
        let (runs, schemas, met, derived, instances) = Default::default();
        Opaque { knowledge, runs, schemas, met, derived, instances, rounds: 0 }
    }

    pub fn on_terms(&mut self, new: &[Term]) -> Vec<Theorem> {
        self.met.extend(new.iter().filter(|term| term.ty().class().is_some()));
        let (mut facts, mut leaves) = (Vec::new(), new.to_vec());
        while !leaves.is_empty() {
            let (mut grown, known) = (IndexSet::default(), self.schemas.len());
            for (key, cell) in leaves.drain(..).filter_map(run_in) {
                let run = self.runs.entry(key.clone()).or_default();
                let is_new = match cell {
                    Some(cell) => run.read.insert(cell),
                    None => !std::mem::replace(&mut run.is_checked, true),
                };
                grown.extend(is_new.then_some(key));
            }
            facts.extend(grown.into_iter().flat_map(|key| self.ask(key)));
            // A frame leads back to the state before the call, of which the goal may say nothing.
            for schema in &self.schemas[known..] {
                Part::Term(schema.conclusion).visit(|part| {
                    let Part::Term(term) = part else { return false };
                    leaves.push(term);
                    matches!(term.expr(), Expr::Op(..))
                });
            }
        }
        facts
    }

    fn ask(&mut self, key: (Site, Instr)) -> Vec<Theorem> {
        let (site, instr, run) = (&key.0, key.1, &mut self.runs[&key]);
        let read = Vec::from_iter(run.read.iter().copied());
        let mut theorems = self.knowledge.about(instr, &read);
        run.is_summarised |= !theorems.is_empty();
        if !run.is_summarised {
            theorems.extend(read.iter().filter_map(|cell| ENTER.apply(&[cell.after(instr)]).ok()));
            theorems
                .extend(SAFE_EXACT.apply(&[Term::succeeds(instr)]).ok().filter(|_| run.is_checked));
        }
        let mut facts = Vec::new();
        for theorem in theorems {
            let whole = theorem.hypotheses().iter().fold(theorem.claim(), |all, h| h.implies(all));
            if run.told.insert(whole)
                && let Ok(schema) = Schema::new(&theorem, whole, site, instr)
            {
                if schema.variables.is_empty() {
                    facts.push(schema.fact);
                } else {
                    self.schemas.push(schema);
                }
            }
        }
        facts
    }

    /// The instances, at the model's own terms, whose conclusions it breaks.
    pub fn on_model(&mut self, model: &Model) -> Vec<Theorem> {
        if self.schemas.is_empty() || self.rounds == ROUNDS {
            return Vec::new();
        }
        self.rounds += 1;
        let mut objects: IndexMap<(Class, Option<Value>), Term> = IndexMap::default();
        for &term in model.terms().iter().filter(|term| !self.derived.contains(term)) {
            if let Some(class) = term.ty().class() {
                objects.entry((class, model.value(term))).or_insert(term);
            }
        }
        let mut facts = Vec::new();
        for schema in &self.schemas {
            for values in tuples(&schema.variables, &Vec::from_iter(objects.values().copied())) {
                let conclusion = substitute(schema.conclusion, &values);
                if conclusion.is_ok_and(|conclusion| model.truth(conclusion) != Some(true))
                    && let Ok(instance) = schema.fact.instantiate(&values)
                    && self.instances.insert(instance.claim())
                {
                    facts.push(instance);
                }
            }
        }
        for fact in &facts {
            Part::Term(fact.claim()).visit(|part| {
                let Part::Term(term) = part else { return false };
                if term.ty().class().is_some() && !self.met.contains(&term) {
                    self.derived.insert(term);
                }
                matches!(term.expr(), Expr::Op(..))
            });
        }
        facts
    }

    pub fn shortfall(&self, model: &Model, class: Option<Class>) -> Option<Reason> {
        let keys = model.terms().iter().filter_map(|term| Some(run_in(*term)?.0));
        let runs: Vec<_> = keys.filter_map(|key| self.runs.get_key_value(&key)).collect();
        // A call without a summary was unfolded if it could be, and a loop in it comes later.
        if let Some(((_, instr), _)) = runs.iter().rfind(|(_, run)| !run.is_summarised) {
            return Some(Reason::Opaque(*instr));
        }
        let length = |site: &Site| site.around(Term::bool(true)).size();
        let ((site, instr), _) = runs.into_iter().max_by_key(|((site, _), _)| length(site))?;
        Some(Reason::TooWeak(*instr, Box::new(candidate::after(model, class, site, *instr))))
    }
}

impl Schema {
    fn new(theorem: &Theorem, whole: Term, site: &Site, instr: Instr) -> Result<Schema, Reason> {
        let run = Term::succeeds(instr);
        let mut free = whole.variables();
        free.retain(|var| var.kind() == VarKind::Bound && !run.mentions(*var));
        // Apart from each other, and from the variables of the goal at this site.
        let stamp = site.around(whole).stamp() + 1;
        let mut variables: Vec<Var> = (stamp..).zip(&free).map(|(n, v)| v.stamped(n)).collect();
        let renaming: Vec<_> =
            free.into_iter().zip(variables.iter().map(|v| Term::var(*v))).collect();
        let theorem = theorem.instantiate(&renaming)?;
        let mut fact = site.fact(&theorem)?;
        let mut names = Vec::new();
        for (name, value) in theorem.hypotheses().iter().filter_map(|h| h.as_equation()) {
            if let Expr::Var(var) = name.expr()
                && variables.contains(&var)
                && !value.mentions(var)
            {
                variables.retain(|other| *other != var);
                names.push((var, site.value(value)?));
            }
        }
        while let Some(named) = names.pop() {
            fact = fact.instantiate(&[named])?;
            for (_, value) in &mut names {
                *value = substitute(*value, &[named])?;
            }
        }
        variables.retain(|var| var.ty().class().is_some());
        let mut conclusion = fact.claim();
        while let Some((_, rest)) = conclusion.as_binary(Op::Implies) {
            conclusion = rest;
        }
        Ok(Schema { variables, fact, conclusion })
    }
}

fn tuples(variables: &[Var], objects: &[Term]) -> Vec<Vec<(Var, Term)>> {
    variables.iter().fold(vec![Vec::new()], |shorter, &var| {
        let fitting = objects.iter().filter(|object| object.ty() == var.ty());
        let longer =
            |&object| shorter.iter().map(move |tuple| [tuple, &[(var, object)][..]].concat());
        fitting.flat_map(longer).take(TUPLES).collect()
    })
}
