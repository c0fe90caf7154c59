//! Near misses. Each refusal stands beside the false equation that it prevents.

use super::super::*;
use super::{instr, term};
use crate::kernel::{Law, Mismatch};
use crate::term::{Component, Expr, Instr, Name, Stmt, Target, Term, Var};
use crate::testing::{Rng, find_world};

/// The law refuses `from` in this way, and `from = naive` is false somewhere though `given` holds.
#[track_caller]
fn prevents(law: &Law, from: Term, naive: Term, given: &[&str], refusal: &str) {
    let mismatch = law.instance(&[from]).map(|instance| instance.claim.to_string());
    let mismatch = format!("{:?}", mismatch.expect_err("a refusal"));
    assert!(mismatch.starts_with(refusal), "{law:?} on {from}: {mismatch}");
    let mut claims: Vec<_> = given.iter().chain(&["Current /= Void"]).map(|p| term(p)).collect();
    claims.push(from.differs(naive));
    assert!(find_world(&claims, &mut Rng::with_seed(1)).is_some(), "{from} = {naive} holds");
}

type Row = (&'static Law, &'static str, &'static str, &'static [&'static str], &'static str);

#[track_caller]
fn all_prevent(rows: &[Row]) {
    for &(law, from, naive, given, refusal) in rows {
        prevents(law, term(from), term(naive), given, refusal);
    }
}

#[test]
fn no_rule_moves_an_old() {
    let moved = "MovesOld";
    all_prevent(&[(
        &ASSOC,
        "(n := 0 ; n := 1) ; old n",
        "(n := 0) ; (n := 1) ; old n",
        &[],
        moved,
    )]);
    let old = term("n").old();
    prevents(&FRAME, term("(m := 0) ; old n"), old, &[], moved);
    prevents(&SKIP, term("(check done end) ; old n"), old, &[], moved);
    prevents(&FRAME_BY_MODIFY, term("tick ; old n"), old, &["succeeds (tick)"], moved);
    let naive = term("(m := x.bump) ; (item := m) ; old x.item");
    prevents(&QC, term("(item := x.bump) ; old x.item"), naive, &["x /= Void"], moved);
    let (first, second) = (instr("n := 1"), instr("from invariant n = old n until True loop end"));
    let naive = Term::succeeds(second).after(first);
    prevents(&SAFE, Term::succeeds(first.then(second)), naive, &[], moved);
}

#[test]
fn an_old_inside_an_old_stays_with_its_instruction() {
    let nested = term("n").old().plus(Term::int(1));
    let from = nested.old().after(instr("n := 0"));
    assert_eq!(OLD.instance(&[from]).unwrap().claim, from.equals(nested.after(Instr::skip())));
    assert!(find_world(&[from.differs(nested)], &mut Rng::with_seed(1)).is_some());
}

#[test]
fn assignments_refuse_other_variables_links_and_calls() {
    all_prevent(&[
        (&CONST, "(n := 1) ; n", "n", &[], "NotConstant"),
        (&AX, "(n := 1) ; m", "1", &[], "NotAssigned"),
        (&AY, "(n := 1) ; n", "n", &[], "Assigned"),
        (&AY, "(n := bump) ; item", "item", &[], "AssignsCall"),
        (&PAX, "(x := c) ; y.a", "c.a", &[], "NotAssigned"),
        (&PAY, "(x := c) ; x.a", "x.a", &[], "Assigned"),
        (&PAY, "(v := c) ; x.x'.v", "x.x'.v", &[], "MayChange"),
        (&PAX, "(x := c.a) ; x.x'", "c", &[], "NoWayBack"),
        (&IAX, "(a := c) ; a.∫a", "c.∫a", &[], "ChangesLink"),
        (&IAY, "(a := c) ; y.∫a", "y.∫a", &["y.⊗a"], "ChangesLink"),
        (&IA, "(x := c) ; ∫a", "<Current> + c.∫a", &["c.∫a ≢ Current"], "NotAssigned"),
        (&IAP, "(x := c) ; y.∫x", "c.∫x", &["c.∫x ≢ Current"], "NotAssigned"),
        (&IAP_BY_OLD_LINK, "(x := c) ; x.⊗x", "c.⊗x", &["c.∫x ≢ x"], "Shape"),
    ]);
}

#[test]
fn setters_must_be_setters_and_keep_to_their_target() {
    let passes: &[&str] = &["succeeds (x.set_and_pass (c))", "x ≢ y.∫a", "x ≢ c.∫a"];
    let tells: &[&str] = &["succeeds (x.set_and_tell (c, Current))"];
    let indirect = "AffectsIndirectly";
    all_prevent(&[
        (&US, "set_twice (c, w) ; a", "c", &[], "NoSetter"),
        (&US, "x.set_a (c) ; a", "c", &["x /= Void"], "Qualified"),
        (&UC, "x.tick ; item", "(item := item + 1) ; item", &[], "Qualified"),
        (&QS, "x.set_a (c) ; (old x).b", "c", &["x /= Void"], "NoSetter"),
        (&QS, "x.set_a (c) ; (old y).a", "c", &["x /= Void"], "NotFromTarget"),
        (&NP, "x.set_and_tell (c, Current) ; x", "x", tells, indirect),
        (&NP, "(x.set_x (c)) ; y", "x", &[], "Shape"),
        (&QSN, "x.set_and_tell (c, Current) ; x.a", "c", tells, indirect),
        (&PCX, "x.set_and_pass (c) ; (old x).a.a", "c.a", passes, indirect),
        (&ICX, "x.set_and_pass (c) ; (old x).∫a", "<x> + c.∫a", passes, indirect),
        (&PCY, "x.set_and_pass (c) ; y.a", "y.a", passes, indirect),
        (&ICY, "x.set_and_pass (c) ; y.∫a", "y.∫a", passes, indirect),
        (&PCY, "(n := x.bump) ; n", "n", &[], "AssignsCall"),
        (&WRITE, "x.set_and_pass (c) ; y.a", "if y = x then c else y.a end", passes, "NoSimple"),
    ]);
}

#[test]
fn frames_refuse_what_may_change() {
    let changes = "MayChange";
    all_prevent(&[
        (&DIST, "x.set_a (c) ; x.a", "(x.set_a (c) ; x).a", &[], "ReadsFields"),
        (&FRAME, "poke (y) ; y.item", "y.item", &["y ≢ Current"], changes),
        (&FRAME, "x.set_a (c) ; (c ∈ reach (y))", "c ∈ reach (y)", &[], changes),
        (&FRAME, "(create v) ; (create w) ; w", "(create w) ; w", &[], changes),
        (&FRAME, "tick ; (n := bump) ; n", "(n := bump) ; n", &[], changes),
        (
            &FRAME,
            "(b := c) ; succeeds (set_and_pass (c))",
            "succeeds (set_and_pass (c))",
            &[],
            changes,
        ),
        (&FRAME_BY_MODIFY, "(item := peek) ; item", "item", &["a ≢ Current"], changes),
        (&FRAME_BY_MODIFY, "(n := peek) ; n", "n", &[], changes),
    ]);
}

#[test]
fn no_quantifier_captures_a_variable() {
    let all = term("∀ o: ∫a | o = v");
    let Expr::Quantified(_, o, domain, body) = all.expr() else { unreachable!() };
    let Stmt::Assign(v, _) = instr("v := c").stmt() else { unreachable!() };
    let assigns = Instr::assign(v, Term::var(o));
    let naive = Term::for_all(o, domain.after(assigns), body.after(assigns));
    prevents(&DIST, all.after(assigns), naive, &[], "Captures");
    let (o_term, same) = (Term::var(o), Term::var(o).equals(term("Current")));
    let naive = Term::for_all(o, o_term.dot(domain), o_term.dot(same));
    prevents(&DOT, o_term.dot(Term::for_all(o, domain, same)), naive, &[], "Captures");
}

#[test]
fn the_way_back_must_lead_to_the_client() {
    let back = term("x.x'").children()[1];
    let Stmt::Call(call) = instr("v.tick").stmt() else { unreachable!() };
    let on = |target| Instr::new(Stmt::Call(crate::term::Call { target, ..call }));
    let naive = back.dot(term("item").after(on(None)));
    prevents(&QC, term("item").after(on(Some(back))), naive, &[], "NoWayBack");
    let naive = term("v").dot(back.after(on(None)));
    prevents(&QC, back.after(instr("v.tick")), naive, &["v /= Void"], "NoWayBack");
    prevents(&NEG1, term("Current").dot(back), term("Current"), &[], "Shape");
    let (earlier, grow) = (term("x").old(), instr("grow"));
    let refusal = NEG2.instance(&[earlier.dot(back.after(grow))]).unwrap_err();
    assert_eq!(refusal, Mismatch::MovesOld(earlier));
    let naive = earlier.dot(back.dot(earlier.old()).equals(term("Current")).after(grow));
    assert!(find_world(&[naive.negated()], &mut Rng::with_seed(1)).is_some());
}

#[test]
fn a_target_with_a_value_may_still_fail_on_the_way() {
    let Stmt::Call(call) = instr("v.tick").stmt() else { unreachable!() };
    let on = |target| Term::succeeds(Instr::new(Stmt::Call(crate::term::Call { target, ..call })));
    let target = term("x.a").dot(term("v"));
    assert!(GC.instance(&[on(Some(target)), term("Current")]).is_err());
    let broken = [target.attached(), on(Some(target)).differs(target.dot(on(None)))];
    assert!(find_world(&broken, &mut Rng::with_seed(1)).is_some());
}

#[test]
fn no_local_is_fresh_for_a_term_about_all_locals() {
    let formal = Target::Local(Var::local(Name::new("f"), term("c").ty()).stamped(1));
    let Stmt::Assign(a, _) = instr("a := c").stmt() else { unreachable!() };
    let unfolded = Instr::assign(formal, term("c")).then(Instr::assign(a, formal.term()));
    let formed = Term::state(Component::WellFormed);
    prevents(&UC, formed.after(instr("set_a (c)")), formed.after(unfolded), &[], "MayChange");
}

#[test]
fn loops_and_recursions_are_left_to_their_own_rules() {
    let refusal = |text| SAFE.instance(&[term(text)]).unwrap_err();
    assert_eq!(refusal("succeeds (from until done loop grow end)"), Mismatch::Loop);
    assert!(matches!(refusal("succeeds (spin (n))"), Mismatch::Recursive(_)));
}
