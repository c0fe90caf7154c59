//! Verdicts for what the shared cases leave out.

use super::{assert_expected, verified};
use crate::prover::routines::{Hint, Open, Proofs, Verdict, Why};
use crate::term::check::Program;

fn verdict<'a>(name: &str, (program, proofs): &'a (Program, Proofs)) -> &'a Verdict {
    proofs.verdict(program.routine(name).unwrap()).unwrap()
}

fn open<'a>(name: &str, verified: &'a (Program, Proofs)) -> &'a [Open] {
    match verdict(name, verified) {
        Verdict::Unknown(open) => open,
        other => panic!("{name} is {}", other.word()),
    }
}

#[test]
fn a_missing_variant_gives_partial_also_to_callers() {
    let verified = assert_expected(include_str!("programs/partial.e"));
    let assumptions = |name| match verdict(name, &verified) {
        Verdict::Partial(_, assumptions) => assumptions.clone(),
        _ => Vec::new(),
    };
    assert_eq!(assumptions("COUNTER.count").len(), 1);
    assert_eq!(assumptions("COUNTER.count"), assumptions("calls_a_caller"));
}

#[test]
fn an_unknown_verdict_names_its_reason() {
    let source = include_str!("programs/unknown.e");
    let verified = assert_expected(source);
    let hints = |name| match open(name, &verified) {
        [Open { why: Why::WeakInvariant(state), .. }] => {
            let shown = |hint: &Hint| match hint {
                Hint::Unmentioned(term) | Hint::Observed(term) | Hint::Enough(term) => {
                    term.to_string()
                }
            };
            Vec::from_iter(state.hints.iter().map(shown))
        }
        other => panic!("{other:?}"),
    };
    assert_eq!(hints("says_nothing_of_the_sum"), ["sum", "sum = 2 * i"]);
    assert!(hints("forgets_a_bound").contains(&"i <= n".into()));
    let [Open { why: Why::UnprovedCallee(callee), span, .. }] = open("A.caller", &verified) else {
        panic!()
    };
    assert_eq!(callee.to_string(), "A.unsure");
    assert_eq!(&source[span.unwrap().start..span.unwrap().end], "unsure (3)");
    assert!(matches!(
        open("A.wants_more", &verified),
        [Open { why: Why::WeakContract { .. }, .. }]
    ));
    assert!(matches!(open("endless_function", &verified)[0].why, Why::UnprovedFunction(_)));
}

#[test]
fn long_routines_are_proved() {
    let long = |statement: &str, times: usize, ensure: &str| {
        let body = format!("{statement}\n").repeat(times);
        let source = format!(
            "class A feature k: INTEGER; add (n: INTEGER) require n > 0 do k := k + n end end
             theorem long (a: A; x: INTEGER) require a /= Void local i: INTEGER
             do {body} ensure {ensure} end"
        );
        assert_eq!(verdict("long", &verified(&source)).word(), "proved", "{statement}");
    };
    long("x := x + 1", 2_000, "x = old x + 2000");
    long("a.add (1)", 300, "a.k = old a.k + 300");
    long("if x > 0 then x := x + 1 else x := x + 2 end", 30, "x > old x");
    long("if a.k > x then a.add (1) elseif a.k < x then a.add (2) end", 30, "a.k <= old a.k + 60");
    long(
        "if x > i then x := x - 1 ; i := i + 1 else x := x + 2 ; i := i - 2 end",
        30,
        "x + i = old x",
    );
    long("from i := 0 until i >= 3 loop i := i + 1 variant 3 - i end", 30, "x = old x and i >= 3");
    let nested =
        "if x > 0 then if x > 1 then from until i >= 3 loop i := i + 1 variant 3 - i end end end";
    long(nested, 8, "x = old x");
}
