use fastrand::Rng;

use super::*;
use crate::kernel::arithmetic::tests::{
    is_true, random_comparison, random_term, read, variable, world, world_of,
};

fn literals(text: &str) -> Vec<(Term, bool)> {
    let (given, goal) = text.split_once("=>").map_or((text, None), |(a, b)| (a, Some(b)));
    let given = given.split(',').filter(|part| !part.trim().is_empty());
    given.map(|part| (read(part), true)).chain(goal.map(|goal| (read(goal), false))).collect()
}

/// The answer, held against the evaluator, and the steps that it took.
fn checked(literals: &[(Term, bool)]) -> (Answer, u64) {
    const STEPS: u64 = 2_000_000;
    let mut budget = Budget::new(STEPS);
    let answer = Arithmetic::default().check(literals, &mut budget);
    let answer = answer.unwrap_or_else(|_| panic!("no end to {literals:?}"));
    let stated = |&(atom, holds): &(Term, bool)| if holds { atom } else { atom.negated() };
    match &answer {
        Answer::Conflict(conflict) => {
            let stated: crate::term::IndexSet<Term> = literals.iter().map(stated).collect();
            assert_eq!(conflict.claim(), Term::bool(false));
            assert!(conflict.hypotheses().iter().all(|h| stated.contains(h)), "{literals:?}");
        }
        Answer::Model(model) => {
            let world = world(model.unknowns().map(|(term, n)| (term.variables()[0], n.clone())));
            assert!(literals.iter().all(|literal| is_true(stated(literal), &world)));
        }
        Answer::Unknown(_) => {}
    }
    (answer, STEPS - budget.left())
}

fn proves_within(steps: u64, claims: &[&str]) {
    let failures = claims.iter().filter_map(|claim| match checked(&literals(claim)) {
        (Answer::Conflict(_), spent) if spent <= steps => None,
        (answer, spent) => Some((claim, matches!(answer, Answer::Conflict(_)), spent)),
    });
    assert_eq!(failures.collect::<Vec<_>>(), []);
}

#[test]
fn linear_claims() {
    proves_within(
        3000,
        &[
            "=> 2 * x /= 2 * y + 1",
            "=> x + y - (x + y - y) = y",
            "x > 0 => x + 9223372036854775807 > 9223372036854775807",
            "x >= 0, x /= 0 => x - 1 >= 0",
            "x <= y, y <= z, z <= x => x = z",
            "x = 2 * y => x /= 2 * z + 1",
            "3 * x + 5 * y = 7, 0 <= x => x > 3",
            "6 * x + 10 * y = 15 * z + 1 => z /= 2 * w",
            "27 <= 11 * x + 13 * y, 11 * x + 13 * y <= 45, -10 <= 7 * x - 9 * y => 7 * x - 9 * y > 4",
            "0 <= x, x <= 1, 0 <= y, y <= 1, 0 <= z, z <= 1, x /= y, y /= z => x = z",
            "1 <= 3 * x - 3 * y + z, 3 * x - 3 * y + z <= 2 => z /= 3 * w",
        ],
    );
}

#[test]
fn claims_of_a_first_course() {
    proves_within(
        600,
        &[
            "2 * s = i * (i + 1) => 2 * (s + (i + 1)) = (i + 1) * (i + 1 + 1)",
            "2 * s = i * (i + 1), i = n => 2 * s = n * (n + 1)",
            "2 * s = i * (i + 1), i <= n, i >= n => 2 * s = n * (n + 1)",
            "=> (q + 1) * d + (r - d) = q * d + r",
            "r >= 0, r * r <= n, (r + 1) * (r + 1) <= n => n - (r + 1) * (r + 1) < n - r * r",
            "f = g, h = (i + 1) * g => f * (i + 1) = h",
            "p = i * n + j, j = n => p = (i + 1) * n",
            r"=> -7 // 2 + -7 \\ 2 = -4",
            r"a >= 0, b >= 0, b /= 0 => a \\ b < b",
            r"a >= 0, b >= 0, b /= 0 => a \\ b >= 0",
            "=> n // 0 = 0",
            r"=> n \\ 0 = n",
        ],
    );
}

#[test]
fn claims_about_products() {
    proves_within(
        20_000,
        &[
            "=> x * x >= 0",
            "=> x * x >= x",
            "=> x * x /= 2",
            "=> x * x + y * y >= 2 * x * y",
            "=> x * x * x * x + 1 > 0",
            "=> (2 * x - 3 * y + z) * (2 * x - 3 * y + z) >= 0",
            "=> x * x + y * y + z * z >= x * y + y * z + z * x",
            "x > 0, y > 0 => x * y >= x",
            "x >= 0, y >= 0, z >= 0 => x * y * z >= 0",
            "a <= b, c >= 0 => a * c <= b * c",
            "a * c < b * c, c > 0 => a < b",
            "0 <= a, a < b => a * a < b * b",
            "0 <= a, a <= b => a * a * a <= b * b * b",
            "0 <= a, a <= b, 0 <= c, c <= d => a * c <= b * d",
            "x * y = 0, x /= 0 => y = 0",
            "x * y = 1, x > 0 => y = 1",
            "a * c = b * c, c /= 0 => a = b",
            "a * b = c * d => a * b * e = c * d * e",
            "2 * s = i * (i + 1) => 4 * s * s = i * i * (i + 1) * (i + 1)",
            "r >= 0, s >= 0, r * r <= n, n < (r + 1) * (r + 1), s * s <= n, n < (s + 1) * (s + 1) => r = s",
            "0 <= i, i < m, 0 <= j, j < n => i * n + j < m * n",
            "n >= 0 => n < (n + 1) * (n + 1)",
        ],
    );
}

#[test]
fn claims_about_division() {
    proves_within(
        30_000,
        &[
            r"=> (n // d) * d + n \\ d = n",
            "n > 0 => n // 2 < n",
            "n >= 0 => n // 2 >= 0",
            "a + 1 < b => (a + b) // 2 < b",
            "=> (0 - n) // 3 = 0 - n // 3",
            "=> n // 2 // 3 = n // 6",
            "=> n // 1 = n",
            "n >= 0, d > 0 => n // d <= n",
            "n >= 0, d > 0 => n // d >= 0",
            "n > 0, d > 1 => n // d < n",
            r"0 <= n, n < d => n \\ d = n",
            "n /= 0 => n // n = 1",
            r"=> n \\ n = 0",
            r"=> (a * b) \\ b = 0",
            "b /= 0 => (a * b) // b = a",
            r"a >= 0, b > 0 => (a + b) \\ b = a \\ b",
            r"a = c, b = d + 1 => a \\ b = c \\ (1 + d)",
            "n >= 0, n = q * d + r, 0 <= r, r < d => q = n // d",
            r"y \\ 2 = 0 => 2 * x * (y // 2) = x * y",
            r"y > 0, y \\ 2 /= 0 => 2 * x * (y // 2) + x = x * y",
            "i >= 0, s = i * (i + 1) // 2 => s + i + 1 = (i + 1) * (i + 2) // 2",
            "0 <= a, a <= b, d > 0 => a // d <= b // d",
        ],
    );
}

#[test]
fn remainders_of_products() {
    proves_within(
        200_000,
        &[
            r"=> (n * (n + 1)) \\ 2 = 0",
            r"=> 2 * (n * (n + 1) // 2) = n * n + n",
            r"=> (n * n * n - n) \\ 3 = 0",
            r"=> (n * n) \\ 4 /= 2",
            r"a \\ 2 = 1, b \\ 2 = 1 => (a * b) \\ 2 /= 0",
        ],
    );
}

#[test]
fn false_claims_get_small_models() {
    for (claim, expected) in [
        ("x /= 0, x /= 1", -1),
        ("x > 5, y > x", 6),
        ("x * x = 144, x > 0", 12),
        ("x * y = 391, 1 < x, x < y", 17),
        (r"x \\ 5 = 3, x \\ 7 = 2, 0 < x, x < 35", 23),
        (r"x \\ 2 /= 0, x \\ 2 /= 1, x > -3", -1),
        ("1001 * x + 1000 * y = 1, 0 <= x, x < 1000", 1),
        ("x // y = 3, y = 4, x /= 12, x < 14", 13),
    ] {
        let (Answer::Model(model), _) = checked(&literals(claim)) else { panic!("{claim}") };
        assert_eq!(model.value(read("x")), Some(expected.into()), "{claim}");
    }
}

#[test]
fn a_conflict_leaves_out_what_it_does_not_need() {
    let (answer, _) = checked(&literals("a /= b, x < y, c * c > a, y < z, b = c // 2 => x < z"));
    let Answer::Conflict(conflict) = answer else { panic!("{answer:?}") };
    assert_eq!(conflict.hypotheses().len(), 3);
}

fn has_small_solution(literals: &[(Term, bool)]) -> bool {
    (0..125).any(|n| {
        let world = world_of([n % 5 - 2, n / 5 % 5 - 2, n / 25 - 2]);
        literals.iter().all(|&(atom, holds)| is_true(atom, &world) == holds)
    })
}

/// How many random questions get a conflict, a model and neither.
fn tally(rounds: usize, mut side: impl FnMut(&mut Rng) -> Term) -> [usize; 3] {
    let (mut rng, mut counts) = (Rng::with_seed(3), [0; 3]);
    for _ in 0..rounds {
        let literals = (0..rng.usize(2..7)).map(|_| {
            let (left, right) = (side(&mut rng), side(&mut rng));
            (random_comparison(&mut rng, left, right), rng.bool())
        });
        let literals: Vec<_> = literals.collect();
        match checked(&literals).0 {
            Answer::Conflict(_) => {
                assert!(!has_small_solution(&literals), "{literals:?}");
                counts[0] += 1;
            }
            Answer::Model(_) => counts[1] += 1,
            Answer::Unknown(_) => counts[2] += 1,
        }
    }
    counts
}

#[test]
fn random_linear_questions_are_all_decided() {
    for largest in [3, 12, 1000] {
        let [conflicts, models, open] = tally(400, |rng| {
            let mut number = || Term::int(rng.i64(-largest..=largest));
            let multiples = ["x", "y", "z"].map(|name| number().times(Term::var(variable(name))));
            multiples.into_iter().fold(number(), Term::plus)
        });
        assert!(conflicts > 50 && models > 50 && open == 0, "{conflicts} {models} {open}");
    }
}

#[test]
fn random_questions_with_products_and_division_are_mostly_decided() {
    let [conflicts, models, open] = tally(100, |rng| random_term(rng, 2));
    assert!(conflicts > 20 && models > 50 && open < 12, "{conflicts} {models} {open}");
}

#[test]
fn long_sums_and_chains_take_linear_work() {
    const LENGTH: usize = 10_000;
    let names: Vec<Term> = (0..LENGTH).map(|n| Term::var(variable(&format!("v{n}")))).collect();
    let counted = (0..LENGTH).fold(read("x"), |sum, _| sum.plus(Term::int(1)));
    let forwards = names.iter().copied().reduce(Term::plus).unwrap();
    let backwards = names.iter().copied().reduce(|sum, name| name.plus(sum)).unwrap();
    let chain = |link: fn(Term, Term) -> Term| {
        let links = names.windows(2).map(|pair| (link(pair[0], pair[1]), true));
        links.chain([(names[0].less(names[LENGTH - 1]), false)]).collect()
    };
    for question in [
        vec![(counted.equals(read("x + 10000")), false)],
        vec![(forwards.equals(backwards), false)],
        chain(Term::less),
        chain(|a, b| b.equals(a.plus(Term::int(1)))),
    ] {
        let (answer, spent) = checked(&question);
        assert!(matches!(answer, Answer::Conflict(_)) && spent < 40 * LENGTH as u64, "{spent}");
    }
}

#[test]
fn a_question_beyond_reach_is_left_open_or_spends_the_budget() {
    let irrational = literals("x * x = 2 * y * y, y > 0");
    assert!(matches!(checked(&irrational).0, Answer::Unknown(_)));
    let answer = Arithmetic::default().check(&irrational, &mut Budget::new(100));
    assert_eq!(answer.err(), Some(Stop::Spent));
}

#[test]
fn fold_tidies_only_what_gets_shorter() {
    for (untidy, tidy) in [
        ("n + 1 + 1", "n + 2"),
        ("0 + x", "x"),
        ("7 // 2", "3"),
        ("x + y - (x + y - y)", "y"),
        ("3 - x - 1", "2 - x"),
        ("(q + 1) * d + (r - d)", "q * d + r"),
        ("x * y - y * x", "0"),
    ] {
        let equation = fold(read(untidy)).unwrap();
        assert_eq!(equation.claim(), read(untidy).equals(read(tidy)), "{untidy}");
        assert!(equation.hypotheses().is_empty());
    }
    for tidy in ["x", "3", "1 + x", "n * (n + 1)", "2 * (x + y)", "x // 2", "x < x + 1"] {
        assert!(fold(read(tidy)).is_none(), "{tidy}");
    }
    assert_eq!(fold(read("2 < 1")).unwrap().claim(), read("2 < 1").equals(Term::bool(false)));
}
