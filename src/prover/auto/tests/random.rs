//! Random programs and goals: nothing proved has a counterexample, and each counterexample is real.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{Answer, Knowledge, NODES, checked, scope_of, term, verdict};
use crate::eval::{self, Fuel, World};
use crate::prover::Budget;
use crate::prover::refute::refute;
use crate::term::Term;
use crate::term::check::Scope;

/// Each line is a choice, and each capital letter in it stands for a text of that kind.
type Grammar = &'static [(char, &'static [&'static str])];

/// Paths, `=`, `∈`, `≢`, `⊗` and equations between lists, under loop-free code.
const DECIDED: Grammar = &[
    ('V', &["x", "y", "z"]),
    ('P', &["V", "V", "V", "V.a", "V.a", "V.b", "a", "Current", "V.a.a"]),
    ('Q', &["P", "P", "P", "P", "Void"]),
    ('L', &["P.∫a", "P.∫a", "P.∫a", "V.∫b", "<P> + P.∫a", "P.∫a + P.∫a", "-P.∫a", "<P>"]),
    ('A', &["P = Q", "P /= Q", "P /= Void", "P ∈ L", "P ≢ L", "L ≢ L", "P.⊗a", "P.⊗a", "L = L"]),
    ('E', &["A", "A", "A", "not (A)", "(A) or (A)", "P = old P", "L = old (L)", "V.∫a = old V.∫a"]),
    ('I', &["V := Q", "V.set_a (Q)", "P.set_a (Q)", "a := Q", "V.set_b (Q)", "V.splice (V)"]),
    ('I', &["V := P.next", "if P = Q then I else I end"]),
    ('G', &["A", "(I) ; (E)", "(I ; I) ; (E)", "(I ; I ; I) ; (E)"]),
];

/// What the rest of the language adds.
const TRIED: Grammar = &[
    (
        'N',
        &[
            "m", "n", "item", "V.item", "1", "2", "(N + N)", "(N - 1)", "P.↓a", "(N * m)",
            "(n // 2)",
        ],
    ),
    ('Q', &["V.a^2", "V.a^n"]),
    ('A', &["N < N", "N <= N", "N = N", "N >= 0", "P ∈ reach (P)", "(L).count <= N"]),
    ('A', &["∀ c: L | c.item > N", "∃ c: L | c.a = Q", "∀ k: 0 .. n | k <= N"]),
    ('E', &["N >= old N", "N = old N"]),
    ('I', &["n := N", "item := N", "V.set_item (N)", "create V", "V.grow", "m := V.bump (N)"]),
    ('I', &["if N < N then I end"]),
    ('G', &["succeeds (I ; I)", "a.((item := item + 1) ; (item > a'.item))"]),
];

struct Generator {
    rng: Rng,
    grammars: &'static [Grammar],
    scope: Scope,
}

impl Generator {
    fn text(&mut self, kind: char) -> String {
        let rules = self.grammars.iter().copied().flatten().filter(|(own, _)| *own == kind);
        let choices: Vec<&str> = rules.flat_map(|(_, choices)| *choices).copied().collect();
        let (choice, mut text) = (choices[self.rng.usize(..choices.len())], String::new());
        let mut letters = choice.chars().peekable();
        while let Some(letter) = letters.next() {
            if letter.is_ascii_uppercase() && !letters.peek().is_some_and(char::is_ascii_lowercase)
            {
                text += &self.text(letter);
            } else {
                text.push(letter);
            }
        }
        text
    }

    fn term(&mut self, kind: char) -> Term {
        let text = self.text(kind);
        term(&self.scope, &text)
    }

    /// Most random goals are false. So hypotheses are added that rule out one counterexample after
    /// the other, and that all hold in some state where the goal does.
    fn question(&mut self) -> (Vec<Term>, Term) {
        let (mut given, goal) = (Vec::new(), self.term('G'));
        let breaking = |given: &[Term], goal| refute(given, goal, &mut Budget::new(5_000)).ok()?;
        let holds = |term, world: &World| eval::holds(term, world, &mut Fuel::new(10_000)).unwrap();
        let spread = [term(&self.scope, "x.a /= Void and x /= y")];
        let Some(good) = breaking(&spread, goal.negated()) else { return (given, goal) };
        for _ in 0..self.rng.usize(..10) {
            let Some(bad) = breaking(&given, goal) else { break };
            let mut atoms = (0..30).map(|_| self.term('A'));
            given.extend(atoms.find(|atom| holds(*atom, &good.world) && !holds(*atom, &bad.world)));
        }
        (given, goal)
    }
}

/// How many of the goals got each verdict.
fn run(grammars: &'static [Grammar], goals: u64) -> BTreeMap<&'static str, u64> {
    let (mut counts, scope) = (BTreeMap::new(), scope_of(NODES));
    for seed in 0..goals {
        let mut generator = Generator { rng: Rng::with_seed(seed), grammars, scope: scope.clone() };
        let (given, goal) = generator.question();
        let written = Vec::from_iter(given.iter().map(Term::to_string)).join(" & ");
        let answer = checked(&given, goal, &Knowledge::default());
        match &answer {
            Answer::Proved(_) => {
                let found = refute(&given, goal, &mut Budget::new(30_000));
                assert!(!matches!(found, Ok(Some(_))), "proved and false: {written} ⊢ {goal}");
            }
            Answer::Unknown(reason) => {
                println!("{written} ⊢ {goal}: {:.11}", format!("{reason:?}"))
            }
            _ => {}
        }
        *counts.entry(verdict(&answer)).or_default() += 1;
    }
    counts
}

#[test]
fn goals_about_paths_and_lists_are_decided() {
    let counts = run(&[DECIDED], 60);
    assert!(counts["proved"] >= 15 && counts["refuted"] >= 15, "{counts:?}");
    assert_eq!(counts.get("unknown"), None);
}

#[test]
fn answers_to_any_goals_are_right() {
    let counts = run(&[DECIDED, TRIED], 60);
    assert!(counts["proved"] >= 10 && counts["refuted"] >= 15, "{counts:?}");
}

#[test]
#[ignore = "takes minutes"]
fn ten_thousand_goals_about_paths_and_lists() {
    println!("{:?}", run(&[DECIDED], 10_000));
}

#[test]
#[ignore = "takes minutes"]
fn ten_thousand_goals_of_any_kind() {
    println!("{:?}", run(&[DECIDED, TRIED], 10_000));
}
