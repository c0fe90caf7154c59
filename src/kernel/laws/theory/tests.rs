//! Each law against the evaluator: on random terms, premise by premise, and on every small heap.

use super::*;
use crate::eval::{Cell, Object, Value, World};
use crate::kernel::certificate::{Literal, clause_of};
use crate::kernel::{Form, Law, Parameter};
use crate::term::{Component, IndexMap, Type};
use crate::testing::{Features, Generator, Scope, Vocabulary, check_law, rounds, truth};

fn laws() -> impl Iterator<Item = &'static Law> {
    GROUPS.iter().flat_map(|group| group.laws).copied()
}

fn parameters(law: &Law) -> &'static [Parameter] {
    let Form::Fact(parameters, _) = law.form() else { panic!("{law:?} is no fact") };
    parameters
}

/// Terms from which the arguments of a law are built.
struct Stock {
    references: Vec<Term>,
    sequences: Vec<Term>,
    integers: Vec<Term>,
    links: Vec<Term>,
    boolean: Term,
    /// The body of a quantifier, and its variable.
    body: (Var, Term),
}

impl Stock {
    fn of_variables(g: &Generator) -> Stock {
        let node = Type::Ref(g.node);
        let variables = |name, ty| {
            Vec::from_iter((1..=6).map(|n| Term::var(Var::bound(Name::new(name), ty).stamped(n))))
        };
        let (references, element) = (variables("x", node), g.bound[0]);
        let links = Vec::from_iter(g.links.map(|link| Term::state(Component::Field(link))));
        Stock {
            body: (element, meets(links[0], Term::var(element), references[5])),
            sequences: variables("t", Type::sequence_of(node)),
            integers: variables("i", Type::Integer),
            boolean: variables("c", Type::Boolean)[0],
            references,
            links,
        }
    }

    fn random(g: &mut Generator, scope: &Scope) -> Stock {
        let depths = [(); 6].map(|()| g.pick(&[0, 0, 1]));
        Stock {
            references: depths.map(|depth| g.reference(scope, depth)).into(),
            sequences: depths.map(|depth| g.sequence(scope, depth)).into(),
            integers: depths.map(|depth| g.integer(scope, depth)).into(),
            links: vec![g.link_map(scope, 1), g.link_map(scope, 1)],
            boolean: g.boolean(scope, 1),
            body: (g.bound[0], g.boolean(&scope.with(g.bound[0]), 2)),
        }
    }

    /// The forms that the parameter at this position may take.
    fn forms(&self, g: &Generator, parameter: Parameter, at: usize) -> Vec<Term> {
        let ([x, y], [s, t]) = (
            [self.references[at], self.references[5 - at]],
            [self.sequences[at], self.sequences[5 - at]],
        );
        let (heap, link) = (Term::state(Component::Heap), g.links[0]);
        let field = Term::model(ModelOp::Project(link), &[heap]);
        let replaced = |attr, map| Term::model(ModelOp::Replace(attr), &[heap, map]);
        let reaches = |heap| {
            [ModelOp::Reach, ModelOp::ReachExcept(vec![link].leak())]
                .map(|op| Term::model(op, &[heap, x]))
        };
        match parameter {
            Parameter::Boolean => vec![self.boolean],
            Parameter::Integer => vec![self.integers[at]],
            Parameter::Reference => vec![x],
            Parameter::Sequence => vec![s],
            Parameter::Link => vec![self.links[at % 2]],
            sequences::BUILT => {
                let list = Term::op(Op::List, &self.references[3..]);
                let built = [x.singleton(), list, s.concat(t), s.reversed()];
                built.into_iter().chain(default(s)).chain([walk(self.links[0], x)]).collect()
            }
            sequences::REGROUPED => {
                let (s, t) = (self.sequences[0], self.sequences[5]);
                vec![t.reversed().concat(s.reversed()).reversed(), t.concat(s), s, s.reversed()]
            }
            sequences::OBJECTS | sequences::LISTED => vec![x, s, reaches(heap)[0]],
            quantifiers::QUANTIFIED => [Quantifier::All, Quantifier::Some]
                .map(|kind| Term::new(Expr::Quantified(kind, self.body.0, s, self.body.1)))
                .into(),
            maps::FLAGS => vec![Term::state(Component::InUse(g.node))],
            maps::REPLACED => g
                .links
                .map(|other| Term::model(ModelOp::Project(link), &[replaced(other, self.links[1])]))
                .into(),
            reach::REACH => reaches(heap).into(),
            reach::FIELD => g.links.map(|a| Term::model(ModelOp::Project(a), &[heap])).into(),
            reach::WRITTEN => {
                let item = g.node.attributes().unwrap()[2];
                let counted = store(Term::state(Component::Field(item)), y, self.integers[0]);
                let linked = |map| replaced(link, store(map, y, self.references[1]));
                let heaps = [replaced(item, counted), linked(field), linked(self.links[1])];
                heaps.into_iter().flat_map(reaches).collect()
            }
            Parameter::Shaped(shape) => panic!("no terms of the form {shape}"),
        }
    }

    /// Each combination of forms, and for the laws about any elements also a range of integers.
    fn arguments(&self, g: &Generator, law: &Law) -> Vec<Vec<Term>> {
        let mut all = vec![Vec::new()];
        let mut of_range = Vec::new();
        for (at, &parameter) in parameters(law).iter().enumerate() {
            let longer = |form| all.iter().map(move |terms| [&terms[..], &[form]].concat());
            all = self.forms(g, parameter, at).into_iter().flat_map(longer).collect();
            of_range.push(match parameter {
                sequences::BUILT => Term::op(Op::Range, &self.integers[4..]),
                _ => self.integers[at],
            });
        }
        all.push(of_range);
        all.retain(|terms| law.instance(terms).is_ok());
        all
    }
}

#[test]
fn each_law_holds_of_any_terms_at_any_place() {
    let arguments = |g: &mut Generator, scope: &Scope, law: &Law| {
        let mut all = Stock::random(g, scope).arguments(g, law);
        if all.is_empty() { Vec::new() } else { all.swap_remove(g.rng.usize(..all.len())) }
    };
    laws().for_each(|law| check_law(law, arguments, &[]));
}

/// A law is a clause, and its premises are literals. One that is never the only true literal could
/// be dropped unnoticed.
#[test]
fn each_premise_is_needed() {
    let mut g = Generator::new(1, Features::ALL);
    let stock = Stock::of_variables(&g);
    let terms = [&stock.references[..], &stock.sequences, &stock.integers, &[stock.boolean]];
    let (vocabulary, mut worlds) = (Vocabulary::of(&terms.concat()), Vec::new());
    let mut idle = Vec::new();
    for law in laws() {
        let clause = |terms: &Vec<Term>| clause_of(&[], law.instance(terms).unwrap().claim);
        let mut clauses = Vec::from_iter(stock.arguments(&g, law).iter().map(clause));
        assert!(!clauses.is_empty(), "{law:?} never matches");
        clauses.iter_mut().for_each(|c| c.retain(|l| *l != Literal::of(Term::bool(false))));
        let mut unshown = IndexMap::default();
        for clause in &clauses {
            unshown.extend(clause.iter().enumerate().map(|(at, l)| ((clause.len(), at), l.atom())));
        }
        for round in 0..20_000 {
            if round >= rounds(200) && unshown.is_empty() {
                break;
            }
            if round == worlds.len() {
                worlds.push(vocabulary.world(&mut g.rng));
            }
            for clause in &clauses {
                let holds = |l: Literal| truth(l.atom(), &worlds[round]) == Some(l.is_positive());
                let mut holding = (0..clause.len()).filter(|at| holds(clause[*at]));
                let first = holding.next();
                let first = first.unwrap_or_else(|| panic!("{law:?} fails in {:?}", worlds[round]));
                if holding.next().is_none() {
                    unshown.swap_remove(&(clause.len(), first));
                }
            }
        }
        idle.extend(unshown.values().map(|atom| format!("{law:?}: {atom}")));
    }
    assert!(idle.is_empty(), "{idle:#?}");
}

/// All lists of `length` numbers up to `most`; 0 stands for `Void`.
fn tuples(length: usize, most: usize) -> Vec<Vec<usize>> {
    (0..length).fold(vec![Vec::new()], |shorter, _| {
        let longer = |last| shorter.iter().map(move |tuple| [&tuple[..], &[last]].concat());
        (0..=most).flat_map(longer).collect()
    })
}

#[test]
fn the_laws_of_one_link_hold_on_every_small_heap() {
    let g = Generator::new(0, Features::ALL);
    let (stock, objects) = (Stock::of_variables(&g), rounds(3).min(4));
    let object = |n: usize| n.checked_sub(1).map(|index| Object { class: g.node, index });
    let heaps = Vec::from_iter(tuples(objects, objects).into_iter().map(|next| {
        let mut world = World::default();
        for (index, next) in next.into_iter().enumerate() {
            let cell = Cell::Field(Object { class: g.node, index }, g.links[0]);
            world.set(cell, Value::Ref(object(next)));
        }
        world
    }));
    let mut tested = 0;
    for law in links::GROUP.laws.iter().chain(walks::GROUP.laws) {
        let terms = stock.arguments(&g, law).remove(0);
        let claim = law.instance(&terms).unwrap().claim;
        let variables = claim.variables();
        let value = |var: Var, n| match var.ty() {
            Type::Integer => Value::int(n as i64),
            _ => Value::Ref(object(n)),
        };
        // Objects are alike, so the variables may name them in order.
        let is_ordered = |values: &Vec<usize>| {
            let named = values.iter().zip(&variables).filter(|(_, var)| var.ty() != Type::Integer);
            named.into_iter().try_fold(0, |most, (&n, _)| (n <= most + 1).then_some(n.max(most)))
        };
        for values in tuples(variables.len(), objects).iter().filter(|v| is_ordered(v).is_some()) {
            for mut world in heaps.iter().cloned() {
                world.bound.extend(variables.iter().zip(values).map(|(v, n)| (*v, value(*v, *n))));
                assert_eq!(truth(claim, &world), Some(true), "{law:?} in {world:?}");
                tested += 1;
            }
        }
    }
    assert!(tested > 40_000, "{tested}");
}
