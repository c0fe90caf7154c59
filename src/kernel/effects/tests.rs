use super::*;
use crate::eval::{Fuel, execute};
use crate::term::check::Program;
use crate::term::{Name, Term, Type};
use crate::testing::{Features, Generator, rounds};

const PROGRAM: &str = "
class NODE feature
    item: INTEGER
    a, b: NODE
    set_a (f: NODE) do a := f end
    set_twice (f, g: NODE) do a := f ; a := g end
    set_late (n: INTEGER; f: NODE) local t: NODE do create t ; a := f ensure f = a and n = item end
    relay do Current.set_a (b) ; b.ping end
    ping do item := 1 ; pong end
    pong do if a /= Void then a.ping end end
    checks do check checks ; item = 0 end end
end";

fn program() -> Program {
    Program::parse(PROGRAM).unwrap()
}

fn routine(program: &Program, name: &str) -> Routine {
    program.routine(&format!("NODE.{name}")).unwrap()
}

#[test]
fn a_qualified_call_makes_all_later_changes_indirect() {
    let program = program();
    let changes = |name| {
        let Effects { direct, indirect, .. } = Effects::of_routine(routine(&program, name));
        [direct, indirect].map(|set| format!("{:?}", Vec::from_iter(set.iter())))
    };
    assert_eq!(changes("relay"), ["[a]", "[item]"]);
    assert_eq!(changes("ping"), ["[item]", "[item]"]);
    assert_eq!(changes("pong"), ["[]", "[item]"]);
}

#[test]
fn only_a_cycle_of_calls_in_code_is_recursion() {
    let program = program();
    let recursive = ["ping", "pong", "relay", "checks"].map(|r| is_recursive(routine(&program, r)));
    assert_eq!(recursive, [true, true, false, false]);
}

#[test]
fn a_setter_is_known_by_its_body_or_its_postcondition() {
    let program = program();
    let described = |name| {
        let routine = routine(&program, name);
        (is_simple_setter(routine), format!("{:?}", set_by(routine)))
    };
    assert_eq!(described("set_a"), (true, "{a: 0}".into()));
    assert_eq!(described("set_twice"), (false, "{}".into()));
    assert_eq!(described("set_late"), (false, "{a: 1, item: 0}".into()));
}

#[test]
fn each_prefix_of_a_long_block_knows_its_own_locals() {
    let local = |index| Var::local(Name::new("n"), Type::Integer).stamped(index);
    let mut block = Instr::skip();
    for index in 0..10_000 {
        block = block.then(Instr::assign(Target::Local(local(index)), Term::int(0)));
        assert!(may_change(block, Term::var(local(index / 2))).is_some());
        assert!(may_change(block, Term::var(local(index + 1))).is_none());
    }
}

#[test]
fn a_run_changes_only_what_its_effects_name() {
    let mut generator = Generator::new(1, Features::ALL);
    let (scope, mut changes) = (generator.open_scope(), 0);
    for round in 0..rounds(400) {
        if round % 20 == 0 {
            generator.renew_routines();
        }
        let (instr, world) = (generator.instr(&scope, 2), generator.worlds(&[], 1).remove(0));
        let Ok(end) = execute(instr, &world, &mut Fuel::new(3_000)) else { continue };
        let (start, effects) = (&world.state, Effects::of(instr));
        for (var, value) in end.locals() {
            assert!(*value == start.local(var) || effects.locals.contains(var), "{instr}");
        }
        for (object, attr, _) in start.heap.fields().chain(end.heap.fields()) {
            let own = Some(object) == world.current() && effects.direct.contains(attr);
            let same = start.field(Some(object), attr) == end.field(Some(object), attr);
            assert!(same || own || effects.indirect.contains(attr), "{instr}");
            changes += usize::from(!same);
        }
        let mut new = end.objects().filter(|object| !start.is_in_use(*object));
        assert!(new.all(|object| effects.created.contains(object.class)), "{instr}");
    }
    assert!(changes > 100);
}
