use super::{Aim, Hint};
use crate::session::{Session, Standing};
use crate::syntax::command::{self, Command};
use crate::tactic::Policy;
use crate::term::Name;

const MOST_STEPS: usize = 120;
const CELL: &str = "class CELL feature item: INTEGER; right, x, y, c: CELL
    set_right (f: CELL) do right := f ensure right = f end
    add (n: INTEGER) require n > 0 do item := item + n ensure item > old item end
end";

#[track_caller]
fn after(session: &Session, text: &str) -> Session {
    let Ok(Command::Change(change)) = command::parse(text) else { panic!("{text}") };
    session.changed(text, &change).unwrap_or_else(|problem| panic!("{text}: {problem:?}")).0
}

fn stated(banned: &[&str], commands: &[&str]) -> Session {
    let mut session = Session::default();
    session.set_policy(Policy {
        allowed: None,
        banned: banned.iter().map(|b| Name::new(b)).collect(),
    });
    commands.iter().fold(session, |session, command| after(&session, command))
}

fn hint(session: &Session) -> Hint {
    session.current().unwrap().proof.hint(&session.library, &Aim::default()).unwrap()
}

/// The commands that the hints give, up to `qed` or until they give none.
#[track_caller]
fn followed(mut session: Session) -> (Vec<String>, Session) {
    let mut typed = Vec::new();
    while session.current().is_some() {
        let Hint::Step(step) = hint(&session) else { break };
        session = after(&session, &step.command);
        typed.push(step.command);
        assert!(typed.len() < MOST_STEPS, "{typed:?}");
    }
    (typed, session)
}

#[track_caller]
fn finished(banned: &[&str], commands: &[&str]) -> Vec<String> {
    let (typed, session) = followed(stated(banned, commands));
    let proved = session.entries().all(|entry| entry.standing() == Standing::Proved);
    assert!(proved, "{commands:?} stops after {typed:?}");
    typed
}

fn has(typed: &[String], start: &str) -> bool {
    typed.iter().any(|command| command.starts_with(start))
}

#[test]
fn the_loop_step_takes_the_papers_rules_without_any_lemma() {
    let body =
        "temp := previous ; previous := next ; next := next.right ; previous.set_right (temp)";
    let value = "-previous.∫right + next.∫right";
    let given = "next /= Void, next.⊗right, next ≢ previous.∫right";
    let typed = finished(&[], &[&format!("goal ({body}) ; ({value}) = {value} given {given}")]);
    assert!(has(&typed, "ICX") && has(&typed, "ICY"), "{typed:?}");
    assert!(!has(&typed, "auto") && !has(&typed, "simplify"), "{typed:?}");
}

#[test]
fn a_banned_rule_is_gone_round() {
    let goal = "goal x.set_a (c) ; (old x).a = c given x /= Void";
    assert!(has(&finished(&[], &[goal]), "QS"));
    let typed = finished(&["auto", "QS", "QSN", "PCX", "WRITE"], &[goal]);
    assert!(has(&typed, "QC") && has(&typed, "NEG2"), "{typed:?}");
}

#[test]
fn side_conditions_left_by_hand_are_led_to() {
    let goal = "goal (x := y) ; x.set_a (c) ; (old x).∫a given y /= Void, y ≢ c.∫a";
    assert!(has(&finished(&["auto on code"], &["manual on", goal]), "focus"));
}

#[test]
fn claims_are_taken_apart() {
    let typed = finished(
        &["auto on code"],
        &["goal n > 0 implies (n := n + 1) ; n > 1 and (m := n) ; m > 0"],
    );
    assert!(has(&typed, "intro") && has(&typed, "split") && has(&typed, "auto"), "{typed:?}");
    let typed = finished(&["auto"], &["goal ∃ k: <m, n> | k = n given n ∈ <m, n>"]);
    assert!(has(&typed, "witness n"), "{typed:?}");
    assert!(has(&finished(&["auto"], &["goal (m := a) ; m = b given a = b"]), "AX"));
}

#[test]
fn a_function_calls_for_induction() {
    let twice = "function twice (n: INTEGER): INTEGER = if n <= 0 then 0 else twice (n - 1) + 2 end variant n end";
    let typed = finished(&[], &[twice, "goal twice (k) = 2 * k given k >= 0"]);
    assert_eq!(typed[0], "induct k");
}

#[test]
fn triples_take_hoares_rules() {
    let goal = "goal {True} d := a - b ; if d < 0 then d := -d end {d >= 0}";
    let typed = finished(&["auto on code"], &[goal]);
    assert!(has(&typed, "SEQ") && has(&typed, "COND") && has(&typed, "ASSIGN"), "{typed:?}");
    let goal = "goal {n >= 0} from i := 0 invariant i <= n until i = n loop i := i + 1 variant n - i end {i = n}";
    assert_eq!(finished(&[], &[goal])[0], "WHILE");
    assert!(has(&finished(&[], &[CELL, "goal {item = 0} add (3) {item > 0}"]), "CALL"));
}

#[test]
fn a_loop_without_an_invariant_asks_for_one() {
    let goal = "goal {n >= 0} from i := 0 until i = n loop i := i + 1 end {i = n}";
    assert!(matches!(hint(&stated(&[], &[goal])), Hint::NeedsInvariant(_)));
}

#[test]
fn a_false_goal_is_traced_to_the_step_that_made_it() {
    let session = stated(&[], &["goal (n := n + 1) ; n > 0", "AX"]);
    assert!(matches!(hint(&session), Hint::False { undo: None, .. }));
    let session = stated(&[], &["goal n + 1 > n", "have (m := n) ; m > 0", "AX"]);
    let Hint::False { undo: Some((command, 2)), .. } = hint(&session) else { panic!() };
    assert!(command.starts_with("have"));
}

#[test]
fn a_blocked_rule_is_named_with_the_heap_that_blocks_it() {
    let session = stated(&[], &["goal x.set_a (c) ; y.∫a given x /= Void"]);
    let Hint::Stuck(Some(obstacle)) = hint(&session) else { panic!() };
    assert_eq!(obstacle.condition.rule.as_str(), "ICY");
    assert!(obstacle.heap.is_some());
}

/// `followed` fails if a command is refused, or if there is no end.
#[test]
fn hints_on_random_calculations_are_accepted_and_end() {
    let instrs = [
        "x := y",
        "y := x.right",
        "right := c",
        "x.set_right (y)",
        "set_right (x)",
        "item := item + 1",
        "if x = y then c := x end",
        "create x",
        "y.set_right (Void) ; x := c",
    ];
    let terms = ["x.right", "y.∫right", "x.item + old item", "-(x.∫right + <y>)", "x.↓right", "c"];
    let givens = ["x /= Void", "y /= Void", "x ≢ y.∫right", "y.⊗right", "x ≢ Current"];
    let (ground, mut random, mut ended) = (stated(&[], &[CELL]), fastrand::Rng::with_seed(5), 0);
    for _ in 0..60 {
        let [i, j] = [(); 2].map(|()| random.choice(instrs).unwrap());
        let given = random.choose_multiple(givens, 3).join(", ");
        let goal =
            format!("goal ({i}) ; ({j}) ; ({}) given {given}", random.choice(terms).unwrap());
        ended += usize::from(followed(after(&ground, &goal)).1.current().is_none());
    }
    assert!(ended >= 30, "only {ended} ended");
}
