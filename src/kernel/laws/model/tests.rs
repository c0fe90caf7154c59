//! Each law against the evaluator, and each form that a law refuses against a world that breaks it.

use super::reading::{field, select};
use super::*;
use crate::eval::{Value, World};
use crate::kernel::{Law, Need};
use crate::term::check::{Program, Scope as Names};
use crate::term::{Component, Expr, Instr, ModelOp, Op, Quantifier, Stmt, Target, Term, Type};
use crate::testing::{Features, Generator, Scope, by_parameters, check_law, truth};

fn cell(g: &mut Generator) -> Term {
    if g.rng.bool() { g.component() } else { Term::var(g.pick(&g.locals.clone())) }
}

fn creation(g: &mut Generator, scope: &Scope) -> (Instr, Term) {
    let target = g.target(Type::Ref(g.node), scope).unwrap();
    (Instr::new(Stmt::Create(target)), target.term())
}

fn well_formed() -> Term {
    Term::state(Component::WellFormed)
}

fn in_use(g: &Generator) -> Term {
    Term::state(Component::InUse(g.node))
}

#[test]
fn each_law_is_sound() {
    for law in GROUPS.iter().flat_map(|group| group.laws) {
        // An object in use is not Void.
        let spare: &[Need] = if **law == CREATE { &[Need::CurrentAttached] } else { &[] };
        check_law(law, arguments, spare);
    }
}

fn arguments(g: &mut Generator, scope: &Scope, law: &Law) -> Vec<Term> {
    vec![match law.name {
        "READ" if g.rng.bool() => g.any_term(scope, 2),
        "READ" => g.any_term(scope, 2).steps().pop().unwrap(),
        "PROJECT" => g.component(),
        "SPREAD" => g.any_term(scope, 2).old(),
        "STILL" => {
            let (depth, context) = (g.rng.usize(..2), g.context(scope));
            context.around(g.any_term(scope, depth))
        }
        "RENAME" => {
            let kind = g.pick(&[Quantifier::All, Quantifier::Some, Quantifier::First]);
            let var = g.pick(&g.bound.clone());
            let other = var.stamped(g.rng.u32(..2));
            return vec![g.quantified(kind, var.ty(), scope, 2), Term::var(other)];
        }
        "COLLAPSE" => idle_choice(g, scope),
        "EFFECT" if g.one_in(3) => cell(g).after(creation(g, scope).0),
        "EFFECT" => cell(g).after(g.assignment(scope)),
        "ENTER" => return Vec::from_iter(g.any_call(scope).map(|call| cell(g).after(call))),
        "CREATE" => about_a_new_object(g, scope),
        "HELD" => found_in_the_state(g, scope),
        "BLANK" => select(g.component(), g.reference(scope, 1)),
        "KEPT" => select(in_use(g), g.reference(scope, 0)).after(g.instr(scope, 2)),
        "FORMED" => well_formed().after(g.instr(scope, 2)),
        _ => return by_parameters(g, scope, law),
    }]
}

fn idle_choice(g: &mut Generator, scope: &Scope) -> Term {
    let (map, keys) = (g.link_map(scope, 1), [g.reference(scope, 0), g.reference(scope, 0)]);
    let stored = (0..g.rng.u8(..3)).fold(map, |map, _| {
        Term::model(ModelOp::Store, &[map, g.pick(&keys), g.reference(scope, 0)])
    });
    Term::if_else(g.pick(&[keys[0].is_void(), keys[0].attached()]), map, stored)
}

fn about_a_new_object(g: &mut Generator, scope: &Scope) -> Term {
    let ((create, new), op) =
        (creation(g, scope), g.pick(&[Op::Eq, Op::Ne, Op::Apart, Op::Member]));
    let other = if g.one_in(3) { g.sequence(scope, 1) } else { g.reference(scope, 0) };
    match g.rng.u8(..5) {
        0 => new.dot(Term::attr(g.any_attribute())).after(create),
        1 => Term::op(op, &[new, other]).after(create),
        2 => Term::op(op, &[other.old(), new]).after(create),
        3 => Term::op(op, &[new, other.old()]).after(create),
        _ => Term::op(op, &[new.after(create), other]),
    }
}

fn found_in_the_state(g: &mut Generator, scope: &Scope) -> Term {
    let (link, [p, q, r]) = (field(g.link()), [(); 3].map(|()| g.reference(scope, 0)));
    let reached = Term::model(ModelOp::Reach, &[Term::state(Component::Heap), p]);
    let between = Term::model(ModelOp::Between, &[link, p, q, r]);
    let listed = p.member_of(g.sequence(scope, 0));
    g.pick(&[p, select(link, p), between, q.member_of(reached), listed])
}

#[test]
fn an_object_from_outside_the_state_may_be_unused() {
    let g = Generator::new(0, Features::ALL);
    let (local, current) = (g.locals[0], Term::current(g.node));
    let create = Instr::new(Stmt::Create(Target::Local(local)));
    let behind = Term::new(Expr::Back(local.name(), g.node));
    let unused = Term::model(ModelOp::FirstUnused, &[in_use(&g)]);
    let mut world = World::default();
    let here = world.state.create(g.node);
    let next = world.state.clone().create(g.node);
    (world.old, world.stack) = (world.state.clone(), vec![Some(next), Some(here)]);
    world.bound.insert(g.bound[0], Value::object(next));
    assert_eq!(truth(well_formed().and(select(in_use(&g), current)), &world), Some(true));
    let breaks = |claim| truth(claim, &world) == Some(false);
    for outside in [Term::var(g.bound[0]), behind, unused] {
        let formed = well_formed().after(Instr::assign(Target::Local(local), outside));
        let apart = Term::var(local).differs(outside.old()).after(create);
        assert!(FORMED.apply(&[formed]).is_err() && breaks(formed), "{formed}");
        assert!(CREATE.apply(&[apart]).is_err() && breaks(apart), "{apart}");
    }
}

#[test]
fn create_reads_as_a_student_writes_it() {
    let source = "class CELL feature item: INTEGER ; right, x: CELL end";
    let program = Program::parse(source).unwrap();
    let names = Names::of_class(&program, program.class("CELL").unwrap());
    let image = |text| {
        let theorem = CREATE.apply(&[names.parse_term(text).unwrap()]).ok()?;
        Some(theorem.sides().unwrap().1.to_string())
    };
    assert_eq!(image("(create x) ; (x /= Void)").unwrap(), "True");
    assert_eq!(image("(create x) ; (x ∈ old right.∫right)").unwrap(), "False");
    assert_eq!(image("(create x) ; x ≢ right.∫right").unwrap(), "True");
    assert_eq!(image("(create x) ; x.item").unwrap(), "0");
    assert_eq!(image("(create x) ; (x ≢ right.x)"), None);
}
