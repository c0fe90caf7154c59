use fastrand::Rng;

use super::*;
use crate::eval::{Fuel, Integer, State, Value, World, evaluate, holds};
use crate::term::check::{Program, Scope};
use crate::term::{Name, Op, Term, Type, Var};
use crate::testing::{by_parameters, check_law};

const COMPARISONS: [Op; 6] = [Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge];

pub fn variable(name: &str) -> Var {
    Var::local(Name::new(name), Type::Integer)
}

/// Each small letter is an integer variable.
pub fn read(text: &str) -> Term {
    thread_local!(static SCOPE: Scope = {
        let letters = ('a'..='z').map(String::from).collect::<Vec<_>>().join(", ");
        let source = format!("theorem letters ({letters}: INTEGER) ensure True end");
        let program = Program::parse(&source).unwrap();
        Scope::of_routine(&program, program.routine("letters").unwrap())
    });
    SCOPE.with(|scope| scope.parse_term(text)).unwrap()
}

pub fn world(values: impl IntoIterator<Item = (Var, Integer)>) -> World {
    let locals = values.into_iter().map(|(var, value)| (var, Value::Int(value)));
    World::start(State::default().with_locals(locals), None)
}

pub fn world_of(values: [i64; 3]) -> World {
    world(["x", "y", "z"].map(variable).into_iter().zip(values.map(Integer::from)))
}

pub fn is_true(term: Term, world: &World) -> bool {
    holds(term, world, &mut Fuel::new(10_000_000)).unwrap()
}

pub fn random_term(rng: &mut Rng, depth: usize) -> Term {
    match rng.usize(if depth == 0 { 0..3 } else { 0..10 }) {
        0 => Term::int(rng.i64(-4..=4)),
        1 | 2 => Term::var(variable(["x", "y", "z"][rng.usize(..3)])),
        3 => Term::op(Op::Neg, &[random_term(rng, depth - 1)]),
        kind => {
            let op = [Op::Add, Op::Sub, Op::Mul, Op::Mul, Op::Div, Op::Mod][kind - 4];
            Term::op(op, &[random_term(rng, depth - 1), random_term(rng, depth - 1)])
        }
    }
}

pub fn random_comparison(rng: &mut Rng, left: Term, right: Term) -> Term {
    Term::op(COMPARISONS[rng.usize(..6)], &[left, right])
}

fn value(polynomial: &Polynomial, ring: &Ring, world: &World) -> Integer {
    polynomial.parts().iter().fold(Integer::ZERO, |sum, (monomial, coefficient)| {
        let unknowns = ring.factors(monomial).iter().map(|factor| ring.unknown(*factor).unwrap());
        let product = unknowns.fold(Term::int(coefficient.to_big()), Term::times);
        sum.plus(&evaluate(product, world, &mut Fuel::new(1_000_000)).unwrap().as_integer())
    })
}

#[test]
fn a_normal_form_has_the_value_of_its_term() {
    let (mut rng, mut ring) = (Rng::with_seed(1), Ring::default());
    for round in 0..600 {
        let mut term = random_term(&mut rng, 4);
        // Long sums, shared and on either side, take another path than short ones.
        for _ in 0..if round % 20 == 0 { 80 } else { 0 } {
            let other = if rng.u8(..16) == 0 { term } else { random_term(&mut rng, 2) };
            term = [term.plus(other), other.minus(term), term.times(Term::int(-2))][rng.usize(..3)];
        }
        let world = world_of([0; 3].map(|_| rng.i64(-9..=9)));
        let expected = evaluate(term, &world, &mut Fuel::new(10_000_000)).unwrap().as_integer();
        assert_eq!(value(&ring.form(term), &ring, &world), expected, "round {round}");
    }
}

#[test]
fn no_step_leads_from_true_lines_to_a_false_one() {
    let mut rng = Rng::with_seed(2);
    let mut accepted = std::collections::HashSet::new();
    for _ in 0..1500 {
        let (mut ring, mut lines) = (Ring::default(), Vec::new());
        let world = world_of([0; 3].map(|_| rng.i64(-1..=1)));
        let sides = [0; 3].map(|_| random_term(&mut rng, 1));
        for _ in 0..20 {
            let [p, q] = [0; 2].map(|_| rng.usize(..=lines.len()));
            let [left, right] = [0; 2].map(|_| sides[rng.usize(..3)]);
            let step = match rng.usize(..12) {
                0 | 1 => Step::Sum(rng.i64(-2..=2).into(), p, rng.i64(-2..=2).into(), q),
                2 => Step::Round(p),
                3 => Step::Multiple(p, ring.form(left)),
                4 => Step::Product(p, q),
                5 => Step::Square(ring.form(left)),
                6 => Step::Strict(p, q),
                7 => Step::Tight(p, q),
                _ => {
                    let atom = random_comparison(&mut rng, left, right);
                    Step::Given(atom, is_true(atom, &world))
                }
            };
            if let Some(line) = ring.conclusion(&step, &lines) {
                assert!(line.relation.admits(&value(&line.polynomial, &ring, &world)), "{step:?}");
                accepted.insert(std::mem::discriminant(&step));
                lines.push(line);
            }
        }
    }
    assert_eq!(accepted.len(), 8);
}

#[test]
fn damaged_certificates_are_refused() {
    let given = |text| Step::Given(read(text), true);
    let sum = |a: i64, p, b: i64, q| Step::Sum(a.into(), p, b.into(), q);
    let sound = [given("x > y"), given("y >= x"), sum(1, 0, 1, 1)];
    let conflict = Ring::default().refute(&sound).unwrap();
    assert_eq!(conflict.claim(), Term::bool(false));
    assert_eq!(conflict.hypotheses(), [read("x > y"), read("y >= x")]);
    let boolean = Term::bool(true);
    for damaged in [
        vec![],
        sound[..2].to_vec(),
        vec![given("x > y"), given("y >= x"), sum(1, 0, 1, 2)],
        vec![given("x > y"), given("y >= x"), sum(1, 0, 2, 1)],
        vec![given("x > y"), Step::Given(read("y >= x"), false), sum(1, 0, 1, 1)],
        vec![given("x > y"), given("x >= y"), sum(1, 0, -1, 1)],
        vec![given("x >= y"), given("x = y + 1"), sum(-1, 0, 1, 1)],
        vec![given("x = y + 1"), given("x >= y"), sum(1, 0, -1, 1)],
        vec![given("x /= y"), given("x = x"), sum(0, 0, 1, 1)],
        vec![given("x /= y"), given("x /= y"), sum(1, 0, -1, 1)],
        vec![given("2 * x /= 1"), Step::Round(0)],
        vec![given("2 * x >= 1"), Step::Round(0)],
        vec![given("1 >= 0"), Step::Multiple(0, Polynomial::of(Monomial::ONE, (-1).into()))],
        vec![given("1 >= 0"), given("0 /= 1"), Step::Product(0, 1)],
        vec![given("0 >= 0"), given("x /= 0"), Step::Strict(0, 1)],
        vec![given("1 >= 0"), Step::Tight(0, 0)],
        vec![Step::Given(boolean.equals(boolean), false)],
    ] {
        assert!(Ring::default().refute(&damaged).is_err(), "{damaged:?}");
    }
    assert!(Ring::default().decide(read("x < y")).is_err());
}

#[test]
fn each_law_of_division_holds_and_needs_its_condition() {
    for law in DIVISION.laws {
        let instance = law.apply(&[read("x"), read("y")]).unwrap();
        let (mut met, mut needed) = (false, instance.hypotheses().is_empty());
        for (x, y) in (-7..=7).flat_map(|x| (-4..=4).map(move |y| (x, y))) {
            let world = world_of([x, y, 0]);
            let applies = instance.hypotheses().iter().all(|h| is_true(*h, &world));
            let claim = is_true(instance.claim(), &world);
            assert!(claim || !applies, "{law:?} at {x}, {y}");
            met |= applies;
            needed |= !claim;
        }
        assert!(met && needed, "{law:?}");
    }
}

#[test]
fn repeated_squaring_stays_small() {
    for start in ["3", "x", "x + y + z + 1"] {
        let mut ring = Ring::default();
        let power = (0..200).fold(read(start), |term, _| term.times(term));
        assert!(ring.form(power).parts().len() <= 1024);
        assert!(ring.take_work() < 100_000);
    }
}

#[test]
fn each_law_of_division_holds_at_any_place() {
    GROUPS.iter().flat_map(|group| group.laws).for_each(|law| check_law(law, by_parameters, &[]));
}
