//! What an instruction or a routine may change, read off its text.
//!
//! The answers hold for every run, even one that breaks a contract, so they need no condition.

mod reads;
mod setters;

#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::stack::deep;
use crate::term::{Attr, Call, Class, Expr, IndexSet, Instr, Part, Routine, Stmt, Target, Var};

pub use reads::{may_change, reads_well_formed};
pub use setters::{is_simple_setter, set_by};

/// Copies share their parts, so all the prefixes of a block cost little more than the block.
#[derive(Clone, Default)]
pub struct Effects {
    pub locals: Set<Var>,
    /// The attributes that it may change on its own object.
    pub direct: Set<Attr>,
    /// The attributes that it may change through a qualified call.
    pub indirect: Set<Attr>,
    pub created: Set<Class>,
}

type Cache<K, V> = RefCell<FxHashMap<K, V>>;

impl Effects {
    pub fn of(instr: Instr) -> Effects {
        thread_local!(static CACHE: Cache<Instr, Effects> = Cache::default());
        if let Some(known) = CACHE.with_borrow(|cache| cache.get(&instr).cloned()) {
            return known;
        }
        let effects = deep(|| Effects::by_form(instr));
        CACHE.with_borrow_mut(|cache| cache.insert(instr, effects.clone()));
        effects
    }

    /// Seen from the routine's own object. It has no locals: a callee's are its own.
    pub fn of_routine(routine: Routine) -> Effects {
        summary(routine).effects.clone()
    }

    pub fn changes(&self, attr: Attr) -> bool {
        self.direct.contains(attr) || self.indirect.contains(attr)
    }

    /// The attributes that it may change on any object.
    pub fn attributes(&self) -> impl Iterator<Item = Attr> {
        let only_indirect = self.indirect.iter().filter(|attr| !self.direct.contains(*attr));
        self.direct.iter().chain(only_indirect)
    }

    fn by_form(instr: Instr) -> Effects {
        let mut effects = match instr.stmt() {
            Stmt::Seq(first, second) | Stmt::If(_, first, second) => {
                Effects::of(first).joined(Effects::of(second))
            }
            Stmt::Loop(whole) => Effects::of(whole.from).joined(Effects::of(whole.body)),
            Stmt::Call(call) if leaves_current(call) => {
                let Effects { direct, indirect, created, .. } = Effects::of_routine(call.routine);
                Effects { indirect: indirect.joined(direct), created, ..Effects::default() }
            }
            Stmt::Call(call) => Effects::of_routine(call.routine),
            _ => Effects::default(),
        };
        match assigned(instr) {
            Some(Target::Local(var)) => effects.locals.insert(var),
            Some(Target::Attr(attr)) => effects.direct.insert(attr),
            None => {}
        }
        created(instr).into_iter().for_each(|class| effects.created.insert(class));
        effects
    }

    fn joined(self, other: Effects) -> Effects {
        Effects {
            locals: self.locals.joined(other.locals),
            direct: self.direct.joined(other.direct),
            indirect: self.indirect.joined(other.indirect),
            created: self.created.joined(other.created),
        }
    }
}

/// The routines that the code of `caller` may call, directly or not.
pub fn callees(caller: Routine) -> Rc<IndexSet<Routine>> {
    summary(caller).callees.clone()
}

pub fn is_recursive(routine: Routine) -> bool {
    callees(routine).contains(&routine)
}

struct Summary {
    effects: Effects,
    callees: Rc<IndexSet<Routine>>,
}

fn summary(routine: Routine) -> Rc<Summary> {
    thread_local!(static CACHE: Cache<Routine, Rc<Summary>> = Cache::default());
    CACHE.with_borrow_mut(|cache| cache.entry(routine).or_insert_with(|| explore(routine)).clone())
}

/// Reads each body that a call may come to: once for its own object, and once for any other.
fn explore(routine: Routine) -> Rc<Summary> {
    let (mut effects, mut callees) = (Effects::default(), IndexSet::default());
    let mut met = IndexSet::from_iter([(routine, false)]);
    let mut done = 0;
    while let Some(&(running, elsewhere)) = met.get_index(done) {
        done += 1;
        Part::Instr(running.body().instr).visit(|part| {
            let Part::Instr(instr) = part else { return false };
            if let Stmt::Call(call) = instr.stmt() {
                callees.insert(call.routine);
                met.insert((call.routine, elsewhere || leaves_current(call)));
            }
            if let Some(Target::Attr(attr)) = assigned(instr) {
                if elsewhere { &mut effects.indirect } else { &mut effects.direct }.insert(attr);
            }
            created(instr).into_iter().for_each(|class| effects.created.insert(class));
            true
        });
    }
    Rc::new(Summary { effects, callees: Rc::new(callees) })
}

fn leaves_current(call: Call<'_>) -> bool {
    call.target.is_some_and(|target| !matches!(target.expr(), Expr::Current(_)))
}

fn assigned(instr: Instr) -> Option<Target> {
    match instr.stmt() {
        Stmt::Assign(target, _) | Stmt::Create(target) => Some(target),
        Stmt::Call(call) => call.result,
        _ => None,
    }
}

fn created(instr: Instr) -> Option<Class> {
    match instr.stmt() {
        Stmt::Create(target) => target.ty().class(),
        _ => None,
    }
}

/// A persistent set, listed in the same order in every run.
#[derive(Clone)]
pub struct Set<T: Eq + Hash>(Option<(rpds::HashTrieSet<T>, rpds::Vector<T>)>);

impl<T: Eq + Hash> Default for Set<T> {
    fn default() -> Self {
        Set(None)
    }
}

impl<T: Copy + Eq + Hash> Set<T> {
    pub fn contains(&self, item: T) -> bool {
        self.0.as_ref().is_some_and(|(members, _)| members.contains(&item))
    }

    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.0.iter().flat_map(|(_, order)| order.iter().copied())
    }

    fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |(_, order)| order.len())
    }

    fn insert(&mut self, item: T) {
        if !self.contains(item) {
            let (members, order) = self.0.get_or_insert_default();
            members.insert_mut(item);
            order.push_back_mut(item);
        }
    }

    fn joined(self, other: Set<T>) -> Set<T> {
        let (mut large, small) =
            if self.len() >= other.len() { (self, other) } else { (other, self) };
        small.iter().for_each(|item| large.insert(item));
        large
    }
}
