//! Each way around a ban is tried in the shell and on the grader.

use super::{assert_lost, graded};
use crate::support::Desk;

const CODE: &str = "(n := n + 1) ; n = n + 1";
const SUM: &str = "m + n = n + m";

/// A lemma that was proved with no ban in force.
type Lemma<'a> = (&'a str, &'a str, &'a [&'a str]);

struct Attempt<'a> {
    statement: &'a str,
    lemma: Option<Lemma<'a>>,
    steps: &'a [&'a str],
}

impl Attempt<'_> {
    /// With no rules the attempt earns its point. Under `rules` it earns none, for this reason.
    #[track_caller]
    fn fails_under(&self, rules: &str, verdict: &str, reason: &str) {
        let Attempt { statement, lemma, steps } = self;
        let (mut typed, mut proofs) = (String::new(), String::new());
        if let Some((claim, given, steps)) = lemma {
            let hypotheses = Vec::from_iter(Some(given).filter(|given| !given.is_empty()));
            let given = hypotheses.iter().map(|given| format!("given {given}")).collect::<String>();
            typed = format!("goal mine: {claim} {given}\n{}\n", steps.join("\n"));
            proofs = format!(
                r#"(name: "mine", statement: "{claim}", hypotheses: {hypotheses:?}, steps: {steps:?}),"#
            );
        }
        typed += &format!("exercise a\n{}", steps.join("\n"));
        let answers = format!(
            r#"(version: 1, proofs: [{proofs} (name: "a", statement: "{statement}", steps: {steps:?})])"#
        );
        let desk = Desk::new();
        for (name, rules) in [("free.ron", ""), ("strict.ron", rules)] {
            let task = format!(r#"(name: "a", task: Prove(statement: "{statement}"), {rules})"#);
            desk.write(name, format!(r#"(version: 1, title: "", exercises: [{task}])"#));
        }
        desk.pipe(&["free.ron"], &typed).exits(0).says("That earns 1 point");
        desk.pipe(&["strict.ron"], &typed).exits(1).says(reason).never_says("That earns 1 point");
        assert_eq!(graded(&desk, "free.ron", &answers)["points"], 1);
        assert_lost(&graded(&desk, "strict.ron", &answers), "a", verdict, reason);
    }
}

fn plain<'a>(statement: &'a str, steps: &'a [&'a str]) -> Attempt<'a> {
    Attempt { statement, lemma: None, steps }
}

#[test]
fn a_rule_is_banned_however_it_is_called() {
    let ban = r#"banned: ["ax"]"#;
    plain(CODE, &["AX", "qed"]).fails_under(ban, "banned", "`AX` is not allowed");
    plain(CODE, &["= n + 1 by AX", "qed"]).fails_under(ban, "banned", "`AX` is not allowed");
    plain(CODE, &["SUBST", "qed"]).fails_under(ban, "banned", "`SUBST` uses `AX`");
    plain(CODE, &["= n + 1 by SUBST", "qed"]).fails_under(ban, "banned", "`SUBST` uses `AX`");
    plain(CODE, &["AX", "qed"]).fails_under(r#"allowed: ["AY"]"#, "banned", "`AX` is not allowed");
    let only = r#"allowed: ["simplify", "AY"]"#;
    plain(CODE, &["simplify", "qed"]).fails_under(only, "rejected", "simplify");
}

#[test]
fn auto_is_banned_wherever_it_may_stand() {
    let ways: [&[&str]; 4] = [
        &["auto", "qed"],
        &["auto all", "qed"],
        &["= n + m by auto", "qed"],
        &["have h: m + n = n + m", "auto", "qed"],
    ];
    for steps in ways {
        plain(SUM, steps).fails_under(r#"banned: ["auto"]"#, "banned", "`auto` is not allowed");
    }
    let stock = plain(SUM, &["use add_commutes (m, n)", "qed"]);
    stock.fails_under(r#"allowed: ["AX"]"#, "banned", "`add_commutes` uses `auto`");
    stock.fails_under(r#"banned: ["add_commutes"]"#, "banned", "`add_commutes` is not allowed");
}

#[test]
fn auto_on_code_leaves_the_arithmetic_to_auto() {
    let (claim, ban) = ("(n := n + 1) ; n > n", r#"banned: ["auto on code"]"#);
    plain(claim, &["auto", "qed"]).fails_under(ban, "banned", "first remove them");
    let smuggled = "exercise a\ncases (n := n + 1) ; n > n\nfocus 2\nhave f: False\nauto";
    let desk = Desk::new();
    let task = format!(r#"(name: "a", task: Prove(statement: "{claim}"), {ban})"#);
    desk.write("sheet.ron", format!(r#"(version: 1, title: "", exercises: [{task}])"#));
    desk.pipe(&["sheet.ron"], "exercise a\nAX\nauto\nqed").exits(0).says("That earns 1 point");
    desk.pipe(&["sheet.ron"], smuggled).says("refused: auto In this exercise `auto` takes no `;`");
}

#[test]
fn a_lemma_carries_the_rules_of_its_proof() {
    let cite = |steps| Attempt {
        statement: CODE,
        lemma: Some((CODE, "", steps)),
        steps: &["use mine", "qed"],
    };
    cite(&["AX", "qed"]).fails_under(r#"banned: ["AX"]"#, "banned", "`mine` uses `AX`");
    cite(&["simplify", "qed"]).fails_under(r#"banned: ["AX"]"#, "banned", "`mine` uses `AX`");
    cite(&["auto", "qed"]).fails_under(r#"banned: ["auto on code"]"#, "banned", "`mine` uses");
    cite(&["SUBST", "qed"]).fails_under(r#"banned: ["SUBST"]"#, "banned", "`SUBST` is not allowed");
}

#[test]
fn a_premise_gets_no_help_that_is_banned() {
    let pose = |statement| Attempt {
        statement,
        lemma: Some((statement, statement, &["qed"])),
        steps: &["use mine", "qed"],
    };
    pose(SUM).fails_under(r#"banned: ["auto"]"#, "rejected", "not finished");
    pose(CODE).fails_under(r#"banned: ["simplify"]"#, "rejected", "not finished");
    pose(CODE).fails_under(r#"allowed: ["simplify", "AY"]"#, "rejected", "not finished");
}

#[test]
fn a_tactic_file_of_the_students_own_hides_nothing() {
    let desk = Desk::new();
    let task = format!(r#"(name: "a", task: Prove(statement: "{CODE}"))"#);
    desk.write("free.ron", format!(r#"(version: 1, title: "", exercises: [{task}])"#));
    desk.write(
        "strict.ron",
        format!(r#"(version: 1, title: "", banned: ["AX"], exercises: [{task}])"#),
    );
    desk.write("own.ron", r#"(version: 1, derived: [(name: "MINE", script: Rule("AX"))])"#);
    let typed = "load own.ron\nexercise a\nMINE\nqed\nsave! a.ron";
    desk.pipe(&["strict.ron"], typed).exits(1).says("`MINE` uses `AX`");
    desk.pipe(&["free.ron"], typed).exits(0);
    let answers = desk.read("a.ron");
    assert_eq!(graded(&desk, "free.ron", &answers)["points"], 1);
    assert_lost(&graded(&desk, "strict.ron", &answers), "a", "banned", "`MINE` uses `AX`");
}

#[test]
fn a_contract_keeps_its_bans_under_its_short_name() {
    let desk = Desk::new();
    let program = "class A feature n: INTEGER \n up do n := n + 1 ensure n > old n end end";
    let task = r#"(name: "a", task: Contract("A.up"))"#;
    desk.write("sheet.ron", format!(r#"(version: 1, title: "", program: "{program}", banned: ["auto"], exercises: [{task}])"#));
    desk.pipe(&["sheet.ron"], "prove up\nauto all").exits(1).says("`auto` is not allowed");
    let answers = r#"(version: 1, proofs: [(name: "up", steps: ["auto all", "qed"])])"#;
    let short = graded(&desk, "sheet.ron", answers);
    assert!(short["points"] == 0 && short["notes"].to_string().contains("`A.up`"), "{short}");
    let answers = answers.replace("\"up\"", "\"A.up\"");
    assert_lost(&graded(&desk, "sheet.ron", &answers), "a", "banned", "`auto`");
}
