//! The objects on which a term reads the fields that may change.
//!
//! If none of them does change, each step of the evaluation goes as before, and so does its value.

use rustc_hash::FxHashMap;

use super::shapes::{require, seen_from};
use crate::kernel::effects::Effects;
use crate::kernel::{Instance, Mismatch, Need};
use crate::stack::deep;
use crate::term::{Attr, Expr, IndexSet, Routine, Term, Var, Walk};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Read {
    pub attr: Attr,
    pub start: Term,
    pub extent: Extent,
    /// The quantifiers around it with their domains, innermost first.
    binders: Vec<(Var, Term)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Extent {
    Start,
    List,
    Reach,
}

impl Read {
    pub fn objects(&self) -> Term {
        match self.extent {
            Extent::Start => self.start,
            Extent::List => self.start.walk(Walk::Integral, self.attr),
            Extent::Reach => Term::new(Expr::Reach(self.start, &[])),
        }
    }

    /// `claim` for each value of the quantifiers' variables.
    pub fn always(&self, claim: Term) -> Term {
        self.binders.iter().fold(claim, |claim, &(var, domain)| Term::for_all(var, domain, claim))
    }

    /// Checks that `outer` may stand under the quantifiers.
    pub fn admits(&self, outer: Term) -> Result<(), Mismatch> {
        let mut binders = self.binders.iter();
        binders.try_for_each(|&(var, _)| require(!outer.mentions(var), Mismatch::Captures(var)))
    }

    /// The same read, by a term that stands after `path.`.
    pub fn seen_from(&self, path: Term) -> Result<Read, Mismatch> {
        self.admits(path)?;
        let binders = self.binders.iter().map(|&(var, domain)| (var, path.follow(domain)));
        Ok(Read { start: seen_from(path, self.start), binders: binders.collect(), ..*self })
    }
}

/// Fails if `term` may see one of the `effects` in another way than by reading a field.
pub fn footprint(term: Term, effects: &Effects) -> Result<IndexSet<Read>, Mismatch> {
    Search { effects, done: FxHashMap::default() }.reads(term)
}

struct Search<'a> {
    effects: &'a Effects,
    done: FxHashMap<Term, IndexSet<Read>>,
}

impl Search<'_> {
    fn reads(&mut self, term: Term) -> Result<IndexSet<Read>, Mismatch> {
        if let Some(known) = self.done.get(&term) {
            return Ok(known.clone());
        }
        let reads = deep(|| self.by_form(term))?;
        self.done.insert(term, reads.clone());
        Ok(reads)
    }

    fn by_form(&mut self, term: Term) -> Result<IndexSet<Read>, Mismatch> {
        let mut found = IndexSet::default();
        match term.expr() {
            Expr::Old(_) => return Err(Mismatch::MovesOld(term)),
            Expr::Var(_) | Expr::State(_) | Expr::After(..) | Expr::Succeeds(_) => {
                return self
                    .effects
                    .read_by(term)
                    .map_or(Ok(found), |x| Err(Mismatch::MayChange(x)));
            }
            Expr::Dot(step, tail) => {
                found = self.reads(step)?;
                for read in self.reads(tail)? {
                    found.insert(read.seen_from(step)?);
                }
            }
            Expr::Quantified(_, var, domain, body) => {
                found = self.reads(domain)?;
                for mut read in self.reads(body)? {
                    read.binders.push((var, domain));
                    found.insert(read);
                }
            }
            _ => {
                for child in term.children() {
                    found.extend(self.reads(child)?);
                }
            }
        }
        found.extend(self.effects.attributes().filter_map(|attr| own_read(term, attr)));
        Ok(found)
    }
}

/// Where `term` itself reads `attr`, apart from its operands.
fn own_read(term: Term, attr: Attr) -> Option<Read> {
    let (start, extent) = match term.expr() {
        Expr::Attr(own) if own == attr => (Term::current(attr.class()), Extent::Start),
        Expr::Walk(_, link) if link == attr => (Term::current(attr.class()), Extent::List),
        Expr::Power(start, link, _) if link == attr => (start, Extent::List),
        Expr::Reach(start, _) if attr.ty().holds_objects() => (start, Extent::Reach),
        _ => return None,
    };
    Some(Read { attr, start, extent, binders: Vec::new() })
}

/// A change to the fields of one object, and perhaps to others through qualified calls.
pub struct Change {
    pub object: Term,
    /// Seen from that object.
    pub effects: Effects,
    /// `None` for an assignment.
    pub routine: Option<Routine>,
}

impl Change {
    /// Adds what keeps `term`, seen from `start` if there is one, clear of the change.
    pub fn spare(
        &self,
        mut instance: Instance,
        start: Option<Term>,
        term: Term,
        need: Need,
    ) -> Result<Instance, Mismatch> {
        require(start.is_none() || !term.escapes(), Mismatch::NoWayBack(term))?;
        for read in footprint(term, &self.effects)? {
            let read = start.map_or(Ok(read.clone()), |start| read.seen_from(start))?;
            if self.effects.indirect.contains(read.attr) {
                let anywhere = |routine| Mismatch::AffectsIndirectly(routine, read.attr);
                return Err(self.routine.map_or(Mismatch::Shape, anywhere));
            }
            read.admits(self.object)?;
            let (need, apart) = match (read.extent, need) {
                (Extent::Start, Need::Avoids) => (need, read.start.apart(self.object)),
                (Extent::Start, _) => (need, self.object.apart(read.start)),
                _ => (Need::OffTheList, self.object.apart(read.objects())),
            };
            instance = instance.needs(need, read.always(apart));
        }
        Ok(instance)
    }
}
