//! What each rule writes, and which conditions it leaves.

use super::super::*;
use super::{instr, term};
use crate::kernel::{Form, Law, Need};
use crate::term::{Component, IndexSet, Instr, Term};
use crate::testing::{Rng, find_world};

type Example = (&'static Law, &'static str, &'static str, &'static [&'static str]);

const HERE: &str = "Current /= Void";

static EXAMPLES: &[Example] = &[
    (&CONST, "(item := 3) ; (7 + 1)", "7 + 1", &[]),
    (&CUR, "(x := c) ; Current", "Current", &[]),
    (&AX, "(n := n + 1) ; n", "n + 1", &[]),
    (&AX, "(item := n) ; item", "n", &[HERE]),
    (&AY, "(x := c) ; y", "y", &[]),
    (&DIST, "(n := 1) ; (n + old n)", "((n := 1) ; n) + ((n := 1) ; old n)", &[]),
    (&DIST, "grow ; (∀ o: ∫a | o /= v)", "∀ o: (grow ; ∫a) | grow ; (o /= v)", &[]),
    (&ASSOC, "(m := 1 ; n := 2 ; m := 3) ; n", "(m := 1 ; n := 2) ; (m := 3) ; n", &[]),
    (&OLD, "(n := 1) ; old n", "n", &[]),
    (&UC, "store (item) ; item", "(f#1 := item ; t#1 := 0 ; item := t#1 + f#1) ; item", &[HERE]),
    (
        &UC,
        "(n := bump) ; n",
        "(Result#1 := 0 ; item := item + 1 ; Result#1 := item ; n := Result#1) ; n",
        &[HERE],
    ),
    (
        &UC,
        "spin (n) ; item",
        "(n#1 := n ; if n#1 > 0 then item := 1 ; spin (n#1 - 1) end) ; item",
        &["succeeds (spin (n))"],
    ),
    (&US, "set_both (v, w) ; b", "w", &[HERE]),
    (&US, "set_late (c) ; a", "c", &["succeeds (set_late (c))"]),
    (&NEG1, "x.x'", "Current", &[]),
    (&NEG1, "x.x'.y.a", "Current.y.a", &[]),
    (&CUR1, "Current.x.a", "x.a", &[]),
    (&CUR2, "x.Current", "x", &[]),
    (&DOT, "x.y.(item + 1)", "x.y.item + x.y.(1)", &[]),
    (&DOT, "x.y.(1)", "1", &[]),
    (&NP, "v.set_and_tell (c, w) ; v", "v", &[]),
    (&NP, "x.set_a (c) ; x", "x", &[]),
    (&NP, "a.set_a (c) ; a", "a", &["a ≢ Current"]),
    (&NP, "y.a.set_a (c) ; y.a", "y.a", &["y.a ≢ y"]),
    (&QC, "x.set_a (c) ; (old x).a", "x.(set_a (x'.c) ; x'.(old x).a)", &["x /= Void"]),
    (&QC, "x.y.set_a (c) ; b", "x.y.(set_a (y'.x'.c) ; y'.x'.b)", &["x.y /= Void"]),
    (&QS, "x.set_a (c) ; (old x).a", "c", &["x /= Void"]),
    (&QS, "x.y.set_late (c) ; (old x.y).a", "c", &["succeeds (x.y.set_late (c))"]),
    (&QSN, "a.set_a (c) ; a.a", "c", &["a /= Void", "a ≢ Current"]),
    (&SIE, "∫a", "<Current> + a.∫a", &[HERE, "Current ≢ a.∫a"]),
    (&NIE, "x.y.↓a", "x.y.a.↓a + 1", &["x.y /= Void", "x.y ≢ x.y.a.∫a"]),
    (&PAX, "(x := c) ; x.y.x.x", "c.y.x.x", &[HERE, "c.y ≢ Current", "c.y.x ≢ Current"]),
    (&PAX, "(v := c) ; v.y.x", "c.y.x", &[]),
    (&PAY, "(x := c) ; y.x.item", "y.x.item", &["y ≢ Current"]),
    (&IAX, "(v := v.a) ; v.↓a", "v.a.↓a", &[]),
    (&IAX, "(x := c) ; x.x.∫a", "c.x.∫a", &[HERE, "c ≢ Current"]),
    (&IAY, "(x := c) ; y.⊗a", "y.⊗a", &[]),
    (&IA, "(x := c) ; ∫x", "<Current> + c.∫x", &[HERE, "c.∫x ≢ Current"]),
    (&IAP, "(x := c) ; x.⊗x", "c.⊗x", &[HERE, "c.∫x ≢ Current"]),
    (&IAP_BY_OLD_LINK, "(x := c) ; x.∫x", "c.∫x", &[HERE, "c.∫x ≢ x"]),
    (&PCX, "x.set_a (c) ; (old x).a.b.a", "c.b.a", &["x /= Void", "c.b ≢ x"]),
    (&PCX, "x.set_both (c, w) ; x.a.b", "c.b", &["x /= Void", "c ≢ x"]),
    (&ICX, "v.set_a (w) ; v.∫a", "<v> + w.∫a", &["v /= Void", "v ≢ w.∫a"]),
    (&ICX, "x.set_a (c) ; (old x).↓a", "c.↓a + 1", &["x /= Void", "x ≢ c.∫a"]),
    (&ICX, "a.set_a (c) ; a.⊗a", "c.⊗a", &["a /= Void", "a ≢ Current", "a ≢ c.∫a"]),
    (&PCY, "x.set_a (c) ; y.a.b", "y.a.b", &["y ≢ x"]),
    (&PCY, "x.set_both (c, c) ; y.b", "y.b", &["y ≢ x"]),
    (&PCY, "x.set_late (c) ; y.b", "y.b", &["succeeds (x.set_late (c))"]),
    (&ICY, "v.set_a (c) ; w.∫a", "w.∫a", &["v ≢ w.∫a"]),
    (&ICY, "x.set_a (c) ; a.∫a", "a.∫a", &["Current ≢ x", "x ≢ a.∫a"]),
    (&ICY, "x.set_a (c) ; y.∫b", "y.∫b", &[]),
    (&VOID, "Void.↓a", "-1", &[]),
    (&VOID_GIVEN, "v.⊗a", "True", &["v = Void"]),
    (&DEPTH, "x.↓a", "x.∫a.count - 1", &[]),
    (&POWER, "x.a^0", "x", &[]),
    (&POWER, "x.a^2", "x.a^1.a", &[]),
    (&POWER, "x.a^n", "if n <= 0 then x else x.a^(n - 1).a end", &[]),
    (
        &IF,
        "(if done then n := 1 else grow end) ; n",
        "if done then (n := 1) ; n else grow ; n end",
        &[],
    ),
    (&SKIP, "(check done end) ; n", "n", &[]),
    (
        &SKIP_FROM,
        "(from n := 0 until done loop grow end) ; n",
        "(n := 0 ; from until done loop grow end) ; n",
        &[],
    ),
    (&FRAME, "(x.set_late (c) ; n := 1) ; (y.∫b.count + m)", "y.∫b.count + m", &[]),
    (&FRAME, "tick ; (x ∈ reach (y))", "x ∈ reach (y)", &[]),
    (
        &WRITE,
        "x.set_a (c) ; y.a",
        "if (x.set_a (c) ; y) = x and x /= Void then c else (x.set_a (c) ; y).a end",
        &[],
    ),
    (&WRITE, "(a := c) ; y.b", "((a := c) ; y).b", &[]),
    (&SAFE, "succeeds (n := 1)", "True", &[]),
    (&SAFE, "succeeds (item := x.a.item // n)", "x /= Void and x.a /= Void and n /= 0", &[HERE]),
    (&SAFE, "succeeds (done := v /= Void and v.a.item > 0)", "v /= Void implies v.a /= Void", &[]),
    (&SAFE, "succeeds (grow ; cut x, y)", "succeeds (grow) and grow ; succeeds (cut x, y)", &[]),
    (&SAFE, "succeeds (if done then grow end)", "done implies succeeds (grow)", &[]),
    (
        &SAFE,
        "succeeds (m := v.half (n))",
        "v /= Void and (n#1 := n ; Result#1 := 0) ; v.(n#1 >= 0 and \
         succeeds (Result#1 := n#1 // 2) and (Result#1 := n#1 // 2) ; (Result#1 <= n#1))",
        &[],
    ),
    (&SAFE_EXACT, "succeeds (create x)", HERE, &[]),
    (&REV_SUM, "-(<x> + ∫a)", "-∫a + -<x>", &[]),
    (&REV_ONE, "-<x>", "<x>", &[]),
    (&REV_REV, "-(-∫a)", "∫a", &[]),
    (&SUM_ASSOC, "<x> + <y> + ∫a", "<x> + (<y> + ∫a)", &[]),
    (&SUM_EMPTY, "<> + ∫a", "∫a", &[]),
    (&SUM_LIST, "<x, y>", "<x> + <y>", &[]),
    (&COUNT, "(<x> + ∫a).count", "<x>.count + ∫a.count", &[]),
];

/// Compared as text, since only the rules make stamped variables.
#[test]
fn each_rewrite_gives_the_expected_line_and_conditions() {
    let shown = |text: &str| if text.contains('#') { text.into() } else { term(text).to_string() };
    let mut wrong = Vec::new();
    for &(law, from, to, conditions) in EXAMPLES {
        let found = law.instance(&[term(from)]).map(|instance| {
            let (_, result) = instance.claim.as_equation().expect("an equation");
            let conditions = instance.conditions.iter().map(|c| c.term.to_string());
            (result.to_string(), conditions.collect::<Vec<_>>())
        });
        if found != Ok((shown(to), conditions.iter().map(|c| shown(c)).collect())) {
            wrong.push(format!("{law:?} on {from}: {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_rewrite_has_an_example() {
    let laws = GROUPS.iter().flat_map(|group| group.laws.iter().copied());
    let rewrites = laws.filter(|law| matches!(law.form(), Form::Rewrite(_)));
    let missing = rewrites.filter(|law| EXAMPLES.iter().all(|(shown, ..)| shown != law));
    assert_eq!(
        missing.collect::<Vec<_>>(),
        [&BL, &FRAME_BY_MODIFY],
        "these have tests of their own"
    );
}

#[test]
fn the_way_back_outlasts_an_instruction() {
    let whole = term("x.((item := 1) ; x')");
    let after = whole.children()[1];
    assert_eq!(BL.instance(&[after]).unwrap().claim, after.equals(after.children()[0]));
}

#[test]
fn facts_follow_from_one_term() {
    let claim = |law: &Law, text| law.instance(&[term(text)]).unwrap().claim;
    assert_eq!(claim(&NEG2, "x.(grow ; x')"), term("x.(grow ; (x'.old x = Current))"));
    assert_eq!(claim(&NEG2, "x.y.(grow ; 1)"), term("x.y.(grow ; (y'.x'.(old x.y) = Current))"));
    assert_eq!(claim(&ACYCLIC, "x.⊗a"), term("x ≢ x.a.∫a"));
    assert_eq!(claim(&ACYCLIC_NEXT, "⊗a"), term("a.⊗a"));
}

#[test]
fn a_client_of_locals_alone_gets_its_way_back_from_the_class() {
    let call = term("v.set_a (c) ; w.a");
    let claim = QC_IN_CLASS.instance(&[call, term("Current")]).unwrap().claim;
    assert_eq!(claim, call.equals(term("v.(set_a (v'.c) ; v'.w.a)")));
}

#[test]
fn modify_is_stated_in_the_clients_terms() {
    let outside = |text| {
        let conditions = FRAME_BY_MODIFY.instance(&[term(text)]).unwrap().conditions;
        let needs = IndexSet::from_iter(conditions.iter().map(|c| c.need));
        assert_eq!(Vec::from_iter(needs), [Need::Succeeds, Need::OutsideModify, Need::InUse]);
        conditions[1].term
    };
    assert_eq!(outside("poke (x.a) ; y.item"), term("y ≢ x.a"));
    assert_eq!(outside("x.tick ; item"), term("Current ≢ x"));
    assert_eq!(outside("x.tock ; (∀ o: ∫b | o.item > 0)"), term("∀ o: ∫b | o ≢ x.a"));
}

#[test]
fn a_call_succeeds_only_if_it_keeps_to_its_modify_clause() {
    let fails_by_safe = |call: &str, given: &str| {
        let claim = SAFE.instance(&[term(&format!("succeeds ({call})"))]).unwrap().claim;
        let well_formed = Term::state(Component::WellFormed);
        let fails = claim.as_equation().unwrap().1.negated();
        find_world(&[well_formed, term(given), fails], &mut Rng::with_seed(1)).is_some()
    };
    assert!(!fails_by_safe("x.poke (y)", "x /= Void and y /= Void"));
    assert!(fails_by_safe("x.prod (y)", "x /= Void and y /= Void"));
}

#[test]
fn long_and_shared_terms_are_no_burden() {
    let block = Instr::block((0..10_000).map(|_| instr("n := n + 1")));
    let doubled = (0..200).fold(term("x.item"), |sum, _| sum.plus(sum));
    assert!(FRAME.instance(&[doubled.after(block)]).is_ok());
    assert!(FRAME_BY_MODIFY.instance(&[doubled.after(instr("tick"))]).is_ok());
    assert_eq!(safe(doubled), term("Current /= Void and x /= Void"));
}
