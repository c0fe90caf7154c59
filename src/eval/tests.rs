use super::*;
use crate::term::check::Program;
use crate::term::{Attr, Class, Component, Expr, ModelOp, Name, Target};
use crate::term::{Type, Var};

/// The routines and theorems of a program, in the order of the text.
pub fn routines(source: &str) -> Vec<Routine> {
    Program::parse(source).unwrap().routines().collect()
}

pub fn routine(source: &str, name: &str) -> Routine {
    let found = routines(source).into_iter().find(|r| r.signature().name.as_str() == name);
    found.expect("the program declares it")
}

pub const NODE: &str = "
function fibonacci (n: INTEGER): INTEGER =
    if n <= 1 then n else fibonacci (n - 1) + fibonacci (n - 2) end variant n end
function bottomless (n: INTEGER): INTEGER = bottomless (n + 1) variant n end
class NODE feature
    item: INTEGER
    marked: BOOLEAN
    a, b, x, y: NODE
    set_a (f: NODE) do a := f ensure a = f end
    set_item (v: INTEGER) require v >= 0 do item := v end
    next_item: INTEGER do item := item + 1 ; Result := item end
    lie do ensure False end
    spin do marked := True ; spin end
    fall (n: INTEGER) do item := n ; if n > 0 then fall (n - 1) else fall (0) end end
    around_spin do item := 1 ; spin ; item := item + 1 end
    climb (n: INTEGER) do climb (n + 1) end
    even (n: INTEGER) variant n do if n /= 0 then odd (n - 1) end end
    odd (n: INTEGER) variant n do if n = 5 then even (n) elseif n /= 0 then even (n - 1) end end
    small (n: INTEGER) variant n do if n > 0 then large (n + 10) end end
    large (n: INTEGER) variant n do end
    touch (p: NODE; v: INTEGER) modify Current do p.set_item (v) end
    touch_new local p: NODE modify Current do create p ; p.set_item (1) end
end
";

fn theorem(clauses: &str) -> Routine {
    routine(&format!("{NODE} theorem t (m, n: INTEGER; p: NODE) in NODE {clauses} end"), "t")
}

fn value_of(claim: &str, start: &str) -> Result<Value, OutOfFuel> {
    let theorem = theorem(&format!("ensure {claim}"));
    let world = read_start(start, theorem).unwrap();
    evaluate(theorem.body().ensure[0].assertion.term, &world, &mut Fuel::new(200_000))
}

#[track_caller]
fn all_hold(start: &str, claims: &[&str]) {
    for claim in claims {
        assert_eq!(value_of(claim, start), Ok(Value::Bool(true)), "{claim}");
    }
}

fn failure_of(body: &str, start: &str) -> Option<Box<Failure>> {
    let theorem = theorem(&format!("do {body}"));
    let world = read_start(start, theorem).unwrap();
    run_routine(theorem, &world, &mut Fuel::new(200_000), None).unwrap().err()
}

macro_rules! assert_fault {
    ($body:expr, $start:expr, $fault:pat) => {
        let fault = failure_of($body, $start).map(|failure| failure.fault);
        assert!(matches!(fault, Some($fault)), "{}: {fault:?}", $body);
    };
}

#[test]
fn integers_are_unbounded_and_division_truncates() {
    all_hold(
        "",
        &[
            "9223372036854775807 + 1 = 9223372036854775808",
            "9223372036854775808 - 1 = 9223372036854775807",
            "(-9223372036854775808) // (-1) = 9223372036854775808",
            r"(-9223372036854775808) \\ (-1) = 0",
            "4294967296 * 4294967296 > 18446744073709551615",
            r"(-7) // 2 = -3 and (-7) \\ 2 = -1 and 7 \\ (-2) = 1",
            r"5 // 0 = 0 and 5 \\ 0 = 5",
            "fibonacci (100) = 354224848179261915075",
        ],
    );
}

#[test]
fn void_has_default_fields_and_empty_walks() {
    all_hold(
        "",
        &[
            "x.item = 0 and x.a.a = Void and not x.marked",
            "x.∫a = <> and x.⊗a and x.↓a = -1",
            "x ≢ x and reach (x) ≢ Current",
            "x.((item := 1) ; item) = 0",
            "(n := 4 ; n := x.next_item) ; n = 0",
        ],
    );
}

#[test]
fn walks_stop_at_a_repetition() {
    all_hold(
        "x = [1, 2, 3] along a; x.a.a.a = x.a; n = 4",
        &[
            "x.∫a = <x, x.a, x.a.a> and not x.⊗a and x.↓a = 2",
            "x.a^n = x.a.a and x.a^0 = x and x.a^(-3) = x",
            "-x.∫a = <x.a.a, x.a, x>",
            "∀ c: x.∫a | ∃ k: 1 .. 3 | c.item = k",
        ],
    );
}

#[test]
fn reach_may_come_back_through_its_start() {
    all_hold(
        "x = new; x.a = new; x.b = new",
        &[
            "x ∈ reach (x) and x.a ∈ reach (x) and x.b ∈ reach (x)",
            "x.a ≢ reach (x - {a}) and x.b ∈ reach (x - {a})",
            "(x.b.set_a (x)) ; (x.a ∈ reach (x - {a}))",
        ],
    );
}

#[test]
fn the_way_back_pops_one_step() {
    all_hold(
        "item = 7; x = [1, 2] along a",
        &["x.(x'.item) = 7", "x.a.(a'.item) = 1", "x.a.(a'.x'.item) = 7", "x.Current.x' = Current"],
    );
}

#[test]
fn old_belongs_to_the_nearest_instruction() {
    all_hold(
        "n = 5",
        &[
            "(n := 0 ; n := 1) ; old n = 5",
            "(n := 0) ; (n := 1) ; old n = 0",
            "(n := 0) ; (n := 1) ; old old n = 0",
            "(n := 0) ; old ((n := n + 1) ; n) = 6",
        ],
    );
}

#[test]
fn create_takes_the_first_unused_object() {
    all_hold(
        "x = new",
        &[
            "(create p) ; p = (create y) ; y",
            "(create p ; create y) ; (p /= y and p /= x and p /= Current and p.item = 0)",
        ],
    );
}

#[test]
fn a_total_run_skips_contracts_and_what_never_ends() {
    all_hold(
        "",
        &[
            "(set_item (-1) ; lie ; check False end) ; item = -1",
            "(from n := 3 until False loop m := 1 - m ; item := 9 end) ; (n = 3 and m = 0 and item = 0)",
            "(spin) ; (not marked)",
            "(fall (9)) ; item = 0",
            "(item := 4 ; fall (9)) ; item = 4",
            "(around_spin) ; (item = 2 and not marked)",
            "not succeeds (spin) and not succeeds (from until False loop end)",
        ],
    );
}

#[test]
fn fuel_bounds_everything_that_can_grow() {
    for claim in [
        "succeeds (from until False loop n := n + 1 end)",
        "succeeds (from n := 2 until False loop n := n * n end)",
        "succeeds (from until False loop create p end)",
        "succeeds (climb (0))",
        "bottomless (0) = 0",
        "∀ k: 1 .. 99999999999999999999999 | k > 0",
        "x.a^99999999999999999999999 = x",
    ] {
        assert_eq!(value_of(claim, "x = new; x.a = x"), Err(OutOfFuel), "{claim}");
    }
}

#[test]
fn code_fails_on_void_and_zero_unless_guarded() {
    assert_fault!("n := x.a.item", "x = new", Fault::VoidRead { .. });
    assert_fault!("x.set_a (x)", "", Fault::VoidCall { .. });
    assert_fault!("n := 1 // m", "", Fault::ZeroDivisor(_));
    assert_fault!("marked := x.marked or x = Void", "", Fault::VoidRead { .. });
    for safe in [
        "marked := x = Void or x.marked",
        "marked := x /= Void and x.marked",
        "marked := m /= 0 implies 1 // m = 0",
        "check x.a.item // m = 0 end",
    ] {
        assert!(failure_of(safe, "").is_none(), "{safe}");
    }
}

#[test]
fn a_void_read_names_the_void_path() {
    let theorem = theorem("do n := x.a.b.item ensure x.a = Void");
    let world = read_start("x = new", theorem).unwrap();
    let failure = run_routine(theorem, &world, &mut Fuel::new(99), None).unwrap().unwrap_err();
    let (path, _) = theorem.body().ensure[0].assertion.term.as_equation().unwrap();
    assert!(matches!(failure.fault, Fault::VoidRead { target, .. } if target == path));
}

#[test]
fn loops_keep_their_invariants_and_variants() {
    let counting = |invariant: &str, variant: &str| {
        format!("from invariant {invariant} until n = 3 loop n := n + 1 variant {variant} end")
    };
    assert!(failure_of(&counting("n >= old n", "2 - n"), "").is_none());
    assert_fault!(&counting("n > 0", "3 - n"), "", Fault::Invariant { passes: 0, .. });
    assert_fault!(&counting("n < 3", "3 - n"), "", Fault::Invariant { passes: 3, .. });
    assert_fault!(&counting("n // 2", "3 - n"), "", Fault::InvariantChanged { passes: 2, .. });
    assert_fault!(&counting("True", "1 - n"), "", Fault::VariantNegative { .. });
    assert_fault!(&counting("True", "7"), "", Fault::VariantNotSmaller { .. });
    assert_fault!("from until n = 9 loop n := 1 - n end", "", Fault::EndlessLoop);
}

#[test]
fn calls_keep_their_contracts() {
    assert_fault!("set_item (-1)", "", Fault::Require(_));
    assert_fault!("lie", "", Fault::Ensure(_));
    assert_fault!("cut x, y", "x = new; y = x", Fault::Cut(..));
    assert_fault!("touch (x, 1)", "x = new", Fault::Modify { .. });
    assert_fault!("even (6)", "", Fault::VariantNotSmaller { .. });
    assert_fault!("even (-1)", "", Fault::VariantNegative { .. });
    assert_fault!("fall (20)", "", Fault::EndlessRecursion(_));
    for fine in ["even (4)", "small (1)", "touch (x, 0)", "touch (Current, 1)", "touch_new"] {
        assert!(failure_of(fine, "x = new").is_none(), "{fine}");
    }
}

#[test]
fn a_failure_tells_where_it_happened() {
    let body = "n := 1 ; if n = 0 then m := 1 else m := 2 ; touch (Current, -1) end";
    let failure = failure_of(body, "").unwrap();
    let spots: Vec<Spot> = failure.calls.iter().map(|call| call.spot).collect();
    assert_eq!(spots, [Spot::Statement(4), Spot::Statement(0)]);
    assert_eq!(failure.site.spot, Spot::Require(0));
    assert_eq!(failure.site.routine.unwrap().to_string(), "NODE.set_item");
    assert!(!failure.rejects_start());
}

#[test]
fn deep_and_shared_terms_are_cheap() {
    let n = Var::local(Name::new("n"), Type::Integer);
    let doubled = (0..100).fold(Term::var(n), |term, _| term.plus(term));
    let step = Instr::assign(Target::Local(n), Term::var(n).plus(Term::int(1)));
    let long = doubled.after(Instr::block([step; 20_000]));
    let value = evaluate(long, &World::default(), &mut Fuel::new(200_000)).unwrap();
    assert_eq!(value.as_integer().to_big(), num_bigint::BigInt::from(20_000) << 100);
}

#[test]
fn the_model_agrees_with_the_heap_of_an_open_class() {
    let class = Class::any();
    let link = Attr::new(class, Name::new("link"), Type::Ref(class));
    let mut state = State::default();
    let (first, second) = (state.create(class), state.create(class));
    state.set_field(first, link, Value::object(second));
    let mut world = World::start(state, Some(first));
    let (map, current) = (Term::state(Component::Field(link)), Term::current(class));
    let (next, void) = (Term::attr(link), Term::void(class));
    let between = |x, y, z| Term::model(ModelOp::Between, &[map, x, y, z]);
    let well_formed = Term::state(Component::WellFormed);
    for claim in [
        Term::model(ModelOp::Select, &[map, current]).equals(next),
        Term::model(ModelOp::Store, &[map, void, current]).equals(map),
        Term::model(ModelOp::Store, &[map, next, void]).equals(map),
        between(current, next, void).and(between(current, void, next).negated()),
        next.member_of(Term::new(Expr::Reach(current, &[]))),
        well_formed,
    ] {
        assert_eq!(holds(claim, &world, &mut Fuel::new(99)), Ok(true), "{claim:?}");
    }
    world.state.set_in_use(second, false);
    assert_eq!(holds(well_formed, &world, &mut Fuel::new(99)), Ok(false));
}

#[test]
fn a_start_state_reads_back_from_its_text() {
    let theorem = theorem("");
    let text =
        "n = -12345678901234567890123; p = new; x = [1, _, 3] along a; x.a.a.b = Current; y = x.a";
    let written = write_start(&read_start(text, theorem).unwrap());
    assert_eq!(write_start(&read_start(&written, theorem).unwrap()), written);
    all_hold(
        &written,
        &["n < -99 and x.∫a.count = 3 and y = x.a and y.a.item = 3 and y.a.b = Current"],
    );
}

#[test]
fn a_bad_start_state_is_marked() {
    let theorem = theorem("");
    let marked = |text: &'static str| {
        let StartError { span, problem } = read_start(text, theorem).unwrap_err();
        (&text[span.start..span.end], problem)
    };
    assert!(matches!(marked("n = 1; z = 2"), ("z", StartProblem::UnknownName { .. })));
    assert!(matches!(marked("x.a = new"), ("x", StartProblem::VoidTarget)));
    assert!(matches!(marked("n.a = 1"), ("n", StartProblem::NoFields(_))));
    assert!(matches!(marked("n = x.a"), ("x", StartProblem::VoidTarget)));
    assert!(matches!(marked("n = x"), ("x", StartProblem::WrongType { .. })));
    assert!(matches!(marked("x = [1, 2]"), ("[1, 2]", StartProblem::WhichLink { .. })));
    assert!(matches!(marked("x = [1 2]"), ("2", StartProblem::Expected("]"))));
    assert!(matches!(marked("x = ∫"), ("∫", StartProblem::ExpectedValue(_))));
    assert!(matches!(marked("n"), ("", StartProblem::Expected("="))));
}
