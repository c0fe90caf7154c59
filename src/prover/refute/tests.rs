use super::*;
use crate::eval::tests::{NODE, routine, routines};
use crate::eval::{Cell, Event, Value, read_start, write_start};
use crate::term::{Attr, Class, Expr, Name, Type, Var};
use crate::testing::{Features, Generator, rounds};

fn theorem(variables: &str, require: &str, ensure: &str) -> Routine {
    let text = format!("theorem t ({variables}) in NODE require {require} ensure {ensure} end");
    routine(&format!("{NODE}{text}"), "t")
}

fn sequent(theorem: Routine) -> (Vec<Term>, Term) {
    let body = theorem.body();
    let require = body.require.iter().map(|clause| clause.assertion.term);
    let ensure = Term::all_of(body.ensure.iter().map(|clause| clause.assertion.term));
    (require.collect(), Term::succeeds(body.instr).and(ensure.after(body.instr)))
}

fn search(variables: &str, require: &str, ensure: &str) -> Result<Option<Counterexample>, Stop> {
    let (hypotheses, goal) = sequent(theorem(variables, require, ensure));
    refute(&hypotheses, goal, &mut Budget::new(100_000))
}

#[track_caller]
fn smallest(require: &str, ensure: &str) -> String {
    write_start(&search("m, n: INTEGER", require, ensure).unwrap().unwrap().world)
}

#[test]
fn each_case_is_refuted_if_and_only_if_it_should_be() {
    let mut refuted = 0;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap() {
        let source = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for routine in routines(&source) {
            let expects = |verdict| source.contains(&format!("-- expect {routine}: {verdict}"));
            let found = refute_routine(routine, &mut Budget::new(5_000)).ok().flatten();
            if expects("refuted") {
                assert!(found.is_some(), "{routine}");
                refuted += 1;
            } else if expects("proved") || expects("unknown") {
                assert!(found.is_none(), "{routine}: {found:?}");
            }
        }
    }
    assert!(refuted > 50);
}

#[test]
fn each_trap_is_refuted_as_a_goal() {
    let traps = routines(include_str!("../../../tests/cases/traps.e"));
    for trap in traps.into_iter().filter(|trap| !trap.to_string().contains('.')) {
        let (hypotheses, goal) = sequent(trap);
        assert!(
            matches!(refute(&hypotheses, goal, &mut Budget::new(5_000)), Ok(Some(_))),
            "{trap}"
        );
    }
}

#[test]
fn objects_are_few_and_then_integers_small() {
    assert_eq!(smallest("True", "n /= 3 and x = Void"), "n = 3");
    assert_eq!(smallest("m > n", "m > 0"), "n = -1");
    assert_eq!(smallest("n > 1000", "False"), "n = 1001");
    assert_eq!(smallest("n * n > 50", "n < 0 or n > 100000"), "n = 8");
    assert_eq!(smallest("True", "x.⊗a"), "x = new; x.a = x");
    assert_eq!(smallest("True", "x.item /= -7"), "x = new; x.item = -7");
}

#[test]
fn long_lists_are_found_beside_integers() {
    let found = search("n: INTEGER", "x.⊗a and n > 1 and y.⊗b", "x.a^9 = Void").unwrap().unwrap();
    assert_eq!(found.world.state.objects().count(), 1 + 10);
}

#[test]
fn sequences_reach_and_create_are_searched() {
    assert!(matches!(search("s: SEQUENCE [NODE]", "True", "s = -s"), Ok(Some(_))));
    assert!(matches!(search("s: SEQUENCE [INTEGER]", "s.count = 3", "not (2 ∈ s)"), Ok(Some(_))));
    assert_eq!(
        smallest("x /= Current", "Current ≢ reach (x - {a, x, y})"),
        "x = new; x.b = Current"
    );
    assert!(!matches!(
        search("p: NODE", "True", "(create p) ; (p ≢ x.∫a and p.a = Void)"),
        Ok(Some(_))
    ));
}

#[test]
fn a_finite_search_ends_and_an_endless_one_spends_its_budget() {
    assert!(matches!(search("p: NODE", "p = x", "p.a = x.a"), Ok(None)));
    assert!(matches!(search("m, n: INTEGER", "True", "m + n = n + m"), Err(Stop::Spent)));
}

#[test]
fn a_run_that_never_ends_hides_no_counterexample() {
    let endless = "(from until n = 1 loop n := n - 1 end) ; False";
    assert_eq!(smallest("True", endless), "n = 1");
}

#[test]
fn bound_variables_and_open_classes_get_values() {
    let class = Class::any();
    let link = Attr::new(class, Name::new("link"), Type::Ref(class));
    let o = Term::var(Var::bound(Name::new("o"), Type::Ref(class)));
    let hypotheses = [o.differs(Term::current(class))];
    let goal = o.apart(Term::new(Expr::Reach(Term::attr(link), &[])));
    let found = refute(&hypotheses, goal, &mut Budget::new(1_000)).unwrap().unwrap();
    assert_eq!((found.world.bound.len(), found.world.state.objects().count()), (1, 2));
}

#[test]
fn a_model_is_checked_and_shrunk() {
    let claim = theorem("m, n: INTEGER", "n * n > 1000000000000 and x.⊗a", "x.↓a < 1");
    let (hypotheses, goal) = sequent(claim);
    let model = |text| read_start(text, claim).unwrap();
    let large = model("m = 5; n = 987654321987654321987; y = new; x = [4, 5, 6, 7] along a");
    let found = confirm(&hypotheses, goal, large).unwrap();
    assert_eq!(write_start(&found.world), "n = 1000001; x = [_, _] along a");
    assert!(confirm(&hypotheses, goal, model("n = 5; x = [4, 5] along a")).is_none());
    assert!(confirm(&hypotheses, goal, model("n = 5000000; x = [4]  along a")).is_none());
    assert!(confirm_routine(claim, &found.world).is_some());
}

#[test]
fn the_reason_is_the_comparison_that_fails() {
    let goal = "m = m and ((n := n + 2) ; (∀ k: 1 .. n | k > 0 implies k * k < 4))";
    let Reason { witnesses, world, sides, .. } =
        search("m, n: INTEGER", "True", goal).unwrap().unwrap().reason;
    assert_eq!(world.get(Cell::Variable(witnesses[0])), Value::int(2));
    assert_eq!(sides.iter().map(|side| &side.value).collect::<Vec<_>>(), [&Value::int(4)]);
}

#[test]
fn samples_meet_the_hypotheses_and_vary() {
    let (hypotheses, _) = sequent(theorem("n: INTEGER", "x.⊗a and n > 0", "True"));
    let class = hypotheses[0].current_class().unwrap();
    let worlds = samples(&hypotheses, class, &[], 12, &mut Budget::new(50_000));
    assert_eq!(worlds.len(), 12);
    assert!(worlds.iter().all(|w| eval::holds(hypotheses[0], w, &mut Fuel::new(99)) == Ok(true)));
    assert!(worlds[0].state.objects().count() + 2 < worlds[11].state.objects().count());
}

#[test]
fn the_example_of_a_reversal_has_three_cells() {
    let reverse = routine(include_str!("../../../tests/cases/reverse.e"), "reverse");
    let start = example_start(reverse, &mut Budget::new(100_000)).unwrap();
    let (mut trace, fuel) = (eval::Trace::new(400, 0), &mut Fuel::new(AMPLE_FUEL));
    let outcome = eval::run_routine(reverse, &start, fuel, Some(&mut trace)).unwrap();
    let heads = trace.steps.iter().filter(|step| matches!(step.event, Event::LoopHead { .. }));
    assert_eq!((heads.count(), outcome.is_ok()), (4, true));
}

#[test]
fn the_search_finds_what_random_states_find() {
    let mut refutable = 0;
    for seed in 0..rounds(150) {
        let mut generator = Generator::new(seed as u64, Features::ALL);
        let scope = generator.goal_scope();
        let terms = [2, 2, 3].map(|depth| generator.boolean(&scope, depth));
        let (hypotheses, goal) = (&terms[..2], terms[2]);
        let mut worlds = generator.worlds(&terms, 12).into_iter();
        let Some(known) = worlds.find_map(|world| confirm(hypotheses, goal, world)) else {
            continue;
        };
        let found = refute(hypotheses, goal, &mut Budget::new(200_000));
        let Ok(Some(found)) = found else {
            panic!("{seed}: {} ; {} ⊢ {goal}\n{:?}", terms[0], terms[1], known.world)
        };
        // `Current` is an object more in a drawing, and none more in the state.
        let objects = |world: &World| world.state.objects().count();
        assert!(objects(&found.world) <= objects(&known.world) + 1, "{seed}: {goal}");
        refutable += 1;
    }
    assert!(refutable > 20);
}
