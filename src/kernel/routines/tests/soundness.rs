//! Whenever a run goes wrong, one of the conditions is false somewhere along it.

use std::mem::discriminant;

use crate::eval::{self, Cell, Failure, Fault, Fuel, Spot, Trace, Value, World};
use crate::kernel::Theorem;
use crate::kernel::routines::{
    Condition, Conditions, Contract, Duty, Extra, Origin, Premise, Promise, Subject, silent,
};
use crate::term::check::Program;
use crate::term::{Expr, IndexSet, Instr, Name, Routine, Term, Type, Var, VarKind};
use crate::testing::{Features, Generator, Scope, rounds, truth};

const FEATURES: Features = Features { loops: true, recursion: true, model: false };
const FUEL: u64 = 1_500;
/// The most passes of one loop for which a false condition is looked for.
const PASSES: usize = 3;

#[test]
fn a_run_that_fails_breaks_a_condition() {
    let mut generator = Generator::new(1, FEATURES);
    let (mut indispensable, mut from_loops) = (IndexSet::default(), 0);
    let callee = Program::parse("theorem t do end").unwrap().routine("t").unwrap();
    let (of, invariant, link) = (0, 0, generator.links[0]);
    let duties = [
        Duty::Safe,
        Duty::Require(callee, 0),
        Duty::Check,
        Duty::Initially { of, invariant },
        Duty::Kept { of, invariant },
        Duty::VariantDecreases { of },
        Duty::RecursionDecreases,
        Duty::Ensure(0),
        Duty::Modify(link),
    ];
    for round in 0..rounds(120) {
        let has_met_all = duties.iter().all(|duty| indispensable.contains(&discriminant(duty)));
        if has_met_all && from_loops > 50 && round >= rounds(25) {
            break;
        }
        generator.renew_routines();
        let triples = Vec::from_iter((0..8).map(|_| triple(&mut generator)));
        let routines = generator.routines[4..].iter().copied().map(Subject::Routine);
        for subject in Vec::from_iter(routines.chain(triples)) {
            let (extras, history) = (extras(&mut generator, &subject), generator.one_in(3));
            let Ok(conditions) = Conditions::of(&subject, &extras, history) else { continue };
            for start in starts(&mut generator, &subject) {
                let Some(worlds) = failing_run(&subject, &start) else { continue };
                let broken = conditions.list().iter().map(|c| (c, breaks(c, &conditions, &worlds)));
                let broken = broken.filter(|(_, broken)| *broken != Some(false));
                let broken: Vec<_> = broken.take(2).collect();
                assert!(!broken.is_empty(), "{:?}\n{extras:?}\n{start:?}", subject.texts());
                if let [(only, Some(true))] = broken[..] {
                    indispensable.insert(discriminant(&only.duty));
                    from_loops += usize::from(only.origin != Origin::Entry);
                }
            }
        }
    }
    for duty in duties {
        assert!(indispensable.contains(&discriminant(&duty)), "no run needed {duty:?}");
    }
    assert!(from_loops > 50, "only {from_loops} failures lay beyond the head of a loop");
}

fn triple(generator: &mut Generator) -> Subject {
    let scope = generator.goal_scope();
    let parts =
        [generator.instr(&scope, 0), generator.repetition(&scope, 2), generator.instr(&scope, 2)];
    let instr = Instr::block(parts.into_iter().flat_map(Instr::statements));
    let pre = Vec::from_iter(generator.rng.bool().then(|| generator.boolean(&scope, 1)));
    let post = generator.boolean(&scope.with_old(), 2);
    Subject::Triple { class: generator.node, pre, instr, post }
}

fn extras(generator: &mut Generator, subject: &Subject) -> Vec<Extra> {
    let readable = Term::succeeds(subject.instr()).variables();
    let scope =
        Scope { places: vec![subject.class()], readable, ..generator.goal_scope().with_old() };
    let extra = |_| {
        let invariants = Vec::from_iter(generator.one_in(3).then(|| generator.any_term(&scope, 1)));
        Extra { invariants, variant: generator.one_in(8).then(|| generator.integer(&scope, 1)) }
    };
    (0..2).map(extra).collect()
}

/// Worlds in which the subject may start.
fn starts(generator: &mut Generator, subject: &Subject) -> Vec<World> {
    let pre = subject.pre();
    let formals = subject.routine().map_or(Vec::new(), |r| r.signature().formals.clone());
    let mut worlds = generator.worlds(&Vec::from_iter(formals.into_iter().map(Term::var)), 10);
    for world in &mut worlds {
        let defaults = pre.iter().filter(|given| given.premise == Premise::Default);
        for var in defaults.flat_map(|given| given.term.variables()) {
            world.state.set_local(var, Value::default_of(var.ty()));
        }
        let current = world.state.objects().find(|object| object.class == subject.class());
        *world = World::start(world.state.clone(), current);
    }
    let given = Term::all_of(silent(subject.class()).into_iter().chain(pre.iter().map(|g| g.term)));
    worlds.retain(|world| truth(given, world) == Some(true));
    worlds
}

/// The worlds along a short run that goes wrong by the subject's own fault.
fn failing_run(subject: &Subject, start: &World) -> Option<Vec<World>> {
    let (mut trace, fuel) = (Trace::new(200, 0), &mut Fuel::new(FUEL));
    let outcome = match subject {
        Subject::Routine(routine) => eval::run_routine(*routine, start, fuel, Some(&mut trace)),
        Subject::Triple { instr, .. } => eval::run_checked(*instr, start, fuel, Some(&mut trace)),
    };
    let mut worlds = vec![start.clone()];
    match (outcome.ok()?, subject) {
        (Err(failure), _) if is_own(&failure) => worlds.push(failure.world),
        (Ok(_), Subject::Triple { instr, post, .. }) if !truth(post.after(*instr), start)? => {}
        _ => return None,
    }
    for step in trace.steps {
        match step.event {
            eval::Event::LoopHead { passes, .. } if passes >= PASSES => return None,
            eval::Event::LoopHead { .. } => worlds.push(step.world),
            _ => {}
        }
    }
    Some(worlds)
}

/// What a callee does wrong is left to its contract, and not ending to an assumption.
fn is_own(failure: &Failure) -> bool {
    let on_entry = matches!(failure.site.spot, Spot::Require(_) | Spot::RoutineVariant);
    failure.calls.len() <= usize::from(on_entry)
        && !matches!(failure.fault, Fault::EndlessLoop | Fault::EndlessRecursion(_))
}

/// Whether the condition is false in one of the worlds, for some values of its bound variables.
/// `None` if that takes too long to tell.
fn breaks(condition: &Condition, all: &Conditions, worlds: &[World]) -> Option<bool> {
    let given = condition.given.iter().map(|given| given.term);
    let whole = given.rev().fold(condition.claim, |whole, given| given.implies(whole));
    let own = if condition.origin == Origin::Entry { &worlds[..1] } else { &worlds[1..] };
    let mut tried = own.to_vec();
    let is_named = |var: &Var| all.named().iter().any(|(name, _)| name == var);
    let bound = whole.variables().into_iter().filter(|var| var.kind() == VarKind::Bound);
    for var in bound.filter(|var| !is_named(var)) {
        let values = values_of(var, condition, all, worlds)?;
        let with = |world: &World, value: &Value| {
            let mut world = world.clone();
            world.set(Cell::Variable(var), value.clone());
            world
        };
        tried = tried.iter().flat_map(|w| values.iter().map(|value| with(w, value))).collect();
    }
    for mut world in tried {
        // These come last, since they may speak of a bystander.
        let entry = World { bound: world.bound.clone(), ..worlds[0].clone() };
        for &(name, old) in all.named().iter().filter(|(name, _)| whole.mentions(*name)) {
            world.bound.insert(name, eval::evaluate(old, &entry, &mut Fuel::new(FUEL)).ok()?);
        }
        if !truth(whole, &world)? {
            return Some(true);
        }
    }
    Some(false)
}

/// The values that a bound variable takes in the run.
fn values_of(
    var: Var,
    condition: &Condition,
    all: &Conditions,
    worlds: &[World],
) -> Option<IndexSet<Value>> {
    let value = |term, world| eval::evaluate(term, world, &mut Fuel::new(FUEL)).ok();
    if var.name().as_str().starts_with("before_pass") {
        let everywhere = all.list().iter().chain([condition]).flat_map(|c| &c.given);
        let mut namings = everywhere.filter_map(|given| given.term.as_equation());
        let (term, _) = namings.find(|(_, name)| *name == Term::var(var))?;
        let is_plain = term.variables().iter().all(|var| var.kind() == VarKind::Local);
        return worlds.iter().map(|world| value(term, world).filter(|_| is_plain)).collect();
    }
    Some(match var.ty() {
        Type::Ref(class) => {
            let objects = worlds[0].state.objects().filter(|o| o.class == class);
            objects.map(Value::object).chain([Value::default_of(var.ty())]).collect()
        }
        _ => (0..=PASSES as i64).map(Value::int).collect(),
    })
}

#[test]
fn a_call_that_succeeds_keeps_its_promise() {
    let mut generator = Generator::new(2, FEATURES);
    let (scope, mut tested) = (generator.open_scope(), 0);
    for _ in 0..rounds(150) {
        generator.renew_routines();
        let calls = Vec::from_iter((0..8).filter_map(|_| generator.any_call(&scope)));
        for promise in calls.into_iter().flat_map(Promise::of) {
            tested += promise.theorems.iter().map(|t| generator.assert_valid(t, 10)).sum::<usize>();
        }
    }
    assert!(tested > 300, "{tested}");
}

/// With every condition admitted, a contract exists; a call that it admits must then get past the
/// callee's `require`, and enter the callee in a state that the contract speaks of.
#[test]
fn an_admitted_call_meets_the_precondition() {
    let mut generator = Generator::new(3, Features::default());
    let (scope, mut tested) = (generator.open_scope(), 0);
    for _ in 0..rounds(100) {
        generator.renew_routines();
        let mut contracts: Vec<Contract> = Vec::new();
        for routine in generator.routines.clone() {
            contracts.extend(admitted(routine, &contracts));
            let Some(call) = generator.call(routine, &scope) else { continue };
            let Some(Ok(theorem)) = contracts.last().map(|c| c.admits(call)) else { continue };
            assert!(matches!(theorem.claim().expr(), Expr::Succeeds(_)));
            let given = Term::all_of(theorem.hypotheses().iter().copied());
            for world in generator.worlds(&[given], 8) {
                if truth(given, &world) == Some(true) {
                    let outcome = eval::run_checked(call, &world, &mut Fuel::new(FUEL), None);
                    assert!(!matches!(outcome, Ok(Err(failure)) if is_own(&failure)), "{call}");
                    tested += 1;
                }
            }
        }
    }
    assert!(tested > 500, "{tested}");
}

pub(super) fn admit_all(conditions: &Conditions) -> Vec<Theorem> {
    let admit = |c: &Condition| Theorem::admit(&[], c.claim, Name::new("test")).unwrap();
    conditions.list().iter().map(admit).collect()
}

fn admitted(routine: Routine, contracts: &[Contract]) -> Option<Contract> {
    let conditions = Conditions::of(&Subject::Routine(routine), &[], true).ok()?;
    let contract = |callee| contracts.iter().find(|contract| contract.routine() == callee);
    Contract::of_group(&[conditions.derive(&admit_all(&conditions), contract).ok()?]).ok()?.pop()
}
