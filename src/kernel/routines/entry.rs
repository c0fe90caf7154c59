//! Bound variables for values on entry, which `old` cannot reach from the head of a loop.

use rustc_hash::FxHashMap;

use crate::stack::deep;
use crate::term::{
    Attr, Component, Expr, IndexMap, IndexSet, ModelOp, Name, Part, Term, Type, Var, VarKind, Walk,
};

pub(super) struct Entry {
    /// For each term, the variable that holds its value on entry.
    pub named: IndexMap<Term, Var>,
    taken: IndexSet<Name>,
    done: FxHashMap<(Term, Position), Option<Term>>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Position {
    under_old: bool,
    under_dot: bool,
    quantified: Vec<Var>,
}

impl Entry {
    /// The new variables are fresh for `whole`.
    pub fn new(whole: Term) -> Entry {
        let mut taken = IndexSet::default();
        Part::Term(whole).visit(|part| {
            if let Part::Term(term) = part {
                match term.expr() {
                    Expr::Var(var) | Expr::Quantified(_, var, ..) => taken.insert(var.name()),
                    Expr::Attr(attr) => taken.insert(attr.name()),
                    _ => false,
                };
            }
            true
        });
        Entry { named: IndexMap::default(), taken, done: FxHashMap::default() }
    }

    pub fn fresh(&mut self, kind: VarKind, stem: &str, ty: Type) -> Var {
        let mut name = Name::new(stem);
        let mut number = 1;
        while !self.taken.insert(name) {
            number += 1;
            name = Name::new(&format!("{stem}_{number}"));
        }
        Var::new(kind, name, ty, 0)
    }

    /// `term` without its `old`s. `None` if one of them runs code that depends on a quantifier or
    /// on a dot around it.
    pub fn without_old(&mut self, term: Term) -> Option<Term> {
        self.image(term, &Position::default())
    }

    fn image(&mut self, term: Term, at: &Position) -> Option<Term> {
        if !term.has_old() && (!at.under_old || term.is_stateless()) {
            return Some(term);
        }
        let key = (term, at.clone());
        if let Some(image) = self.done.get(&key) {
            return *image;
        }
        let image = deep(|| self.rebuild(term, at));
        self.done.insert(key, image);
        image
    }

    fn rebuild(&mut self, term: Term, at: &Position) -> Option<Term> {
        let has_one_value = at.under_old
            && !term.has_old()
            && (!at.under_dot || term.is_placeless())
            && at.quantified.iter().all(|var| !term.mentions(*var));
        let mut inner = at.clone();
        Some(match term.expr() {
            Expr::Op(op, operands) => {
                let images: Option<Vec<_>> = operands.iter().map(|o| self.image(*o, at)).collect();
                Term::op(op, &images?)
            }
            _ if has_one_value => self.name(term),
            Expr::Old(value) => self.image(value, &Position { under_old: true, ..inner })?,
            Expr::Quantified(_, var, domain, body) => {
                inner.quantified.push(var);
                term.with_children(&[self.image(domain, at)?, self.image(body, &inner)?])
            }
            Expr::Dot(step, tail) => {
                inner.under_dot = true;
                let target = self.image(step, at)?;
                match tail.expr() {
                    Expr::Attr(_) | Expr::Walk(..) if at.under_old => self.read(target, tail)?,
                    // A changed step may push other places than the tail wants to pop.
                    _ if target != step && tail.escapes() => return None,
                    _ => target.dot(self.image(tail, &inner)?),
                }
            }
            Expr::Attr(attr) | Expr::Walk(_, attr) => {
                self.read(Term::current(attr.class()), term)?
            }
            Expr::Power(start, link, count) if at.under_old => {
                let operands = [self.field(link), self.image(start, at)?, self.image(count, at)?];
                Term::model(ModelOp::Follow, &operands)
            }
            Expr::Power(..) | Expr::Reach(..) if !at.under_old => {
                let children = term.children().into_iter().map(|child| self.image(child, at));
                term.with_children(&children.collect::<Option<Vec<_>>>()?)
            }
            _ => return None,
        })
    }

    /// A field of `object` or a walk from it, in the maps on entry.
    fn read(&mut self, object: Term, what: Term) -> Option<Term> {
        let (Expr::Attr(attr) | Expr::Walk(_, attr)) = what.expr() else { return None };
        let (map, void) = (self.field(attr), Term::void(attr.class()));
        let list = || Term::model(ModelOp::Walk, &[map, object]);
        Some(match what.expr() {
            Expr::Walk(Walk::Integral, _) => list(),
            Expr::Walk(Walk::Depth, _) => list().count().minus(Term::int(1)),
            Expr::Walk(..) => Term::model(ModelOp::Between, &[map, object, void, void]),
            _ => Term::model(ModelOp::Select, &[map, object]),
        })
    }

    fn field(&mut self, attr: Attr) -> Term {
        self.name(Term::state(Component::Field(attr)))
    }

    fn name(&mut self, value: Term) -> Term {
        if !self.named.contains_key(&value) {
            let words: Vec<_> = value.steps().into_iter().take(4).map(word).collect();
            let var = self.fresh(VarKind::Bound, &format!("old_{}", words.join("_")), value.ty());
            self.named.insert(value, var);
        }
        Term::var(self.named[&value])
    }
}

fn word(step: Term) -> String {
    match step.expr() {
        Expr::Var(var) => var.name().to_string(),
        Expr::Attr(attr) => attr.name().to_string(),
        Expr::State(Component::Field(attr)) => format!("{}_fields", attr.name()),
        Expr::Walk(Walk::Integral, _) => "list".into(),
        Expr::Walk(Walk::Depth, _) => "depth".into(),
        _ => "value".into(),
    }
}
