//! Instances bind values, not text: a term replaces a variable only where it means what it means
//! outside.

use rustc_hash::FxHashMap;

use super::effects::reads_well_formed;
use super::{KernelError, Theorem};
use crate::stack::deep;
use crate::term::{Expr, Part, Term, Type, Var, VarKind};

/// `term` with each variable replaced by its value, all at once.
///
/// A value that is not rigid goes under no `;`, `old` or `succeeds`, and under a dot only if it is
/// the same at every place. A local that is assigned can only be renamed, to a local of its own.
pub fn substitute(term: Term, values: &[(Var, Term)]) -> Result<Term, KernelError> {
    let mut substitution = Substitution::new(values, term)?;
    substitution.term(term, Depth::TOP)
}

impl Theorem {
    /// The instance of a theorem at some values of its variables.
    pub(crate) fn instantiate(&self, values: &[(Var, Term)]) -> Result<Theorem, KernelError> {
        let whole = self.hypotheses().iter().fold(self.claim(), |whole, h| h.implies(whole));
        let mut substitution = Substitution::new(values, whole)?;
        let mut image = |term: &Term| substitution.term(*term, Depth::TOP);
        let hypotheses: Result<Vec<_>, _> = self.hypotheses().iter().map(&mut image).collect();
        Theorem::derive(hypotheses?, image(&self.claim())?, [self])
    }
}

/// What lies between the top of the term and a subterm.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Depth {
    other_state: bool,
    other_place: bool,
}

impl Depth {
    const TOP: Depth = Depth { other_state: false, other_place: false };
    const INSTRUCTION: Depth = Depth { other_state: true, other_place: true };
}

struct Substitution {
    values: Vec<(Var, Term)>,
    /// The locals that only get another name, which is sound at any depth.
    renamed: Vec<Var>,
    done: FxHashMap<(Part, Depth), Part>,
}

impl Substitution {
    fn new(values: &[(Var, Term)], whole: Term) -> Result<Substitution, KernelError> {
        let mut own: Vec<(Var, Term)> = Vec::new();
        for &(var, value) in values {
            if var.ty() != value.ty() || own.iter().any(|(other, _)| *other == var) {
                return Err(KernelError::IllTyped(Term::var(var).equals(value)));
            }
            own.push((var, value));
        }
        own.retain(|&(var, value)| value != Term::var(var));
        let replaced = |var: Var| own.iter().any(|(other, _)| *other == var);
        let is_renaming = |&&(var, value): &&(Var, Term)| match (var.kind(), value.expr()) {
            (VarKind::Local, Expr::Var(new)) if new.kind() == VarKind::Local => {
                own.iter().all(|(other, image)| *other == var || !image.mentions(new))
                    && (replaced(new) || !whole.mentions(new))
            }
            _ => false,
        };
        let renamed: Vec<Var> = own.iter().filter(is_renaming).map(|(var, _)| *var).collect();
        // A renaming permutes the locals. Any other new value of one may be an unused object.
        let may_hold_unused = |(var, _): &&(Var, Term)| {
            let plain = matches!(var.ty(), Type::Integer | Type::Boolean);
            var.kind() == VarKind::Local && !plain && !renamed.contains(var)
        };
        if let Some(&(var, value)) = own.iter().find(may_hold_unused)
            && reads_well_formed(whole)
        {
            return Err(KernelError::Captured { var, value });
        }
        Ok(Substitution { values: own, renamed, done: FxHashMap::default() })
    }

    fn term(&mut self, term: Term, depth: Depth) -> Result<Term, KernelError> {
        match self.part(Part::Term(term), depth)? {
            Part::Term(image) if image.ty() != Type::Invalid => Ok(image),
            _ => Err(KernelError::IllTyped(term)),
        }
    }

    fn part(&mut self, part: Part, depth: Depth) -> Result<Part, KernelError> {
        if !self.values.iter().any(|(var, _)| part.may_mention(*var)) {
            return Ok(part);
        }
        if let Some(image) = self.done.get(&(part, depth)) {
            return Ok(*image);
        }
        let image = deep(|| self.rebuild(part, depth))?;
        self.done.insert((part, depth), image);
        Ok(image)
    }

    fn rebuild(&mut self, part: Part, depth: Depth) -> Result<Part, KernelError> {
        let term = match part {
            Part::Term(term) => term,
            Part::Instr(instr) => {
                let mut failure = KernelError::IllTyped(Term::succeeds(instr));
                let image = instr.map_parts(|inner| {
                    self.part(inner, Depth::INSTRUCTION).map_err(|error| failure = error).ok()
                });
                return image.map(Part::Instr).ok_or(failure);
            }
        };
        let later = Depth { other_state: true, ..depth };
        Ok(Part::Term(match term.expr() {
            Expr::Var(var) => self.value(var, depth)?,
            Expr::Old(inner) => self.term(inner, later)?.old(),
            Expr::After(instr, _) | Expr::Succeeds(instr) => {
                let Part::Instr(instr) = self.part(Part::Instr(instr), Depth::INSTRUCTION)? else {
                    return Err(KernelError::IllTyped(term));
                };
                match term.expr() {
                    Expr::After(_, inner) => self.term(inner, later)?.after(instr),
                    _ => Term::succeeds(instr),
                }
            }
            Expr::Dot(step, tail) => self.dot(step, tail, depth)?,
            Expr::Quantified(kind, var, domain, body) => {
                let (domain, body) = (self.term(domain, depth)?, self.under(var, body, depth)?);
                Term::new(Expr::Quantified(kind, var, domain, body))
            }
            _ => {
                let children = term.children().into_iter().map(|child| self.term(child, depth));
                term.with_children(&children.collect::<Result<Vec<_>, _>>()?)
            }
        }))
    }

    fn value(&self, var: Var, depth: Depth) -> Result<Term, KernelError> {
        let Some(&(_, value)) = self.values.iter().find(|(other, _)| *other == var) else {
            return Ok(Term::var(var));
        };
        // A local may have changed on the way, so not even a rigid value stands for it later.
        let same_later = value.is_rigid() && var.kind() == VarKind::Bound;
        let fits =
            (!depth.other_state || same_later) && (!depth.other_place || value.is_placeless());
        if fits || self.renamed.contains(&var) {
            Ok(value)
        } else {
            Err(KernelError::Captured { var, value })
        }
    }

    fn dot(&mut self, step: Term, tail: Term, depth: Depth) -> Result<Term, KernelError> {
        let target = self.term(step, depth)?;
        let pushes_once =
            !matches!(target.expr(), Expr::Dot(..) | Expr::Current(_) | Expr::Back(..));
        if target != step && !pushes_once && tail.escapes() {
            return Err(KernelError::PopsThroughTarget(tail));
        }
        Ok(target.dot(self.term(tail, Depth { other_place: true, ..depth })?))
    }

    fn under(&mut self, bound: Var, body: Term, depth: Depth) -> Result<Term, KernelError> {
        let free = |&(var, _): &(Var, Term)| var != bound && body.mentions(var);
        let values: Vec<_> = self.values.iter().copied().filter(free).collect();
        if let Some(&(var, value)) = values.iter().find(|(_, value)| value.mentions(bound)) {
            return Err(KernelError::Captured { var, value });
        }
        let renamed = self.renamed.clone();
        Substitution { values, renamed, done: FxHashMap::default() }.term(body, depth)
    }
}
