//! Input far beyond what a class brings: it is handled or refused, within caps on the stack, the
//! memory and the processor's time.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::process::Command;

use crate::support::{Desk, Ran};

/// On the small stack, a recursion over a run of this length overflows.
const LONG: usize = 2_500;
const CAPS: &str = "ulimit -s 400; ulimit -v 1500000; ulimit -t 60; exec \"$0\" \"$@\"";

/// Runs `call` with `text` as the file `input`, which is also piped in.
fn capped(call: &str, text: &str) -> Ran {
    let desk = Desk::new();
    desk.write("input", text).write("tactics.ron", TACTICS);
    let mut command = Command::new("sh");
    command.args(["-c", CAPS, env!("CARGO_BIN_EXE_objcalc")]).args(call.split_whitespace());
    command.current_dir(desk.path("")).env("OBJCALC_HOME", desk.path("state"));
    let output = command.stdin(File::open(desk.path("input")).unwrap()).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let code = output.status.code().unwrap_or_else(|| panic!("`{call}` was killed: {err}"));
    Ran { code, out, err }.never_says("panicked")
}

const TACTICS: &str = r#"(version: 1, derived: [
    (name: "PING", script: Repeat(Then([Rule("DIST"), Back("DIST")]))),
    (name: "TWICE", script: Then([Try(Rule("NEG1")), Repeat(Repeat(Rule("PING")))])),
])"#;

fn theorem(body: &str, claim: &str) -> String {
    format!("theorem t (x, y: INTEGER) do\n{body}\nensure {claim}\nend\n")
}

fn session(statement: &str, steps: &[&str]) -> String {
    format!(r#"(version: 1, proofs: [(name: "p", statement: "{statement}", steps: {steps:?})])"#)
}

#[test]
fn a_file_past_the_limit_is_refused_without_being_read_to_its_end() {
    capped("", &" ".repeat(17 << 20)).exits(2).says("the limit is 16 MiB");
    for call in ["/dev/zero", "verify /dev/zero", "replay /dev/zero", "grade /dev/zero"] {
        capped(call, "").exits(2).says("the limit is 16 MiB");
    }
}

#[test]
fn nesting_and_numbers_are_taken_up_to_their_limits() {
    let nested = |depth| format!("{}x{} = x", "(".repeat(depth), ")".repeat(depth));
    let number = |digits| format!("{} > 0", "9".repeat(digits));
    for (fits, too_much, limit) in [
        (nested(256), nested(10_000), "256 levels"),
        (number(10_000), number(10_001), "10000 digits"),
    ] {
        capped("verify input", &theorem("", &fits)).exits(0);
        for call in ["verify input", "run input t", "aliases input t"] {
            capped(call, &theorem("", &too_much)).exits(2).says(limit);
        }
        capped("", &format!("goal {too_much}")).exits(1).says(limit);
        capped("replay input", &session(&too_much, &[])).says(limit);
    }
    capped("", &format!("goal a{}", ".a".repeat(LONG))).exits(1).says("at most 1000 steps");
}

#[test]
fn deep_ron_is_refused() {
    let script = |depth| format!("{}Rule(\"AX\"){}", "Try(".repeat(depth), ")".repeat(depth));
    let file = |depth| format!("(version: 1, derived: [(name: \"D\", script: {})])", script(depth));
    let desk = Desk::new();
    desk.write("fits.ron", file(40)).write("deep.ron", file(LONG));
    desk.shell("load fits.ron\ngoal (x := 1) ; x\nD\nqed").exits(0);
    desk.run(&["deep.ron"]).exits(2).says("recursion limit");
    for opening in ["(", "[", "Some(", "/*"] {
        capped("replay input", &format!("(version: 1, scope: {}", opening.repeat(LONG))).exits(2);
    }
}

#[test]
fn a_long_run_is_no_nesting() {
    let (sum, block) = (" + 1".repeat(LONG), "x := x + 1 ; ".repeat(LONG));
    let program = theorem(&block, &format!("x = old x{sum}"));
    for call in ["verify input", "run input t x = 1 --steps 3", "aliases input t"] {
        capped(call, &program).exits(0);
    }
    let after = format!("{}x", "(x := x + 1) ; ".repeat(LONG));
    capped("replay input --show", &session(&after, &["AX", "DIST", "qed"])).exits(0);
    let typed =
        format!("goal (x := 1) ; x{sum}\nrules\nAY\nDIST\nqed\ngoal {after}\nASSOC back\nqed");
    capped("", &typed).says("too many to list").says("refused: AY").never_says("not finished");
}

#[test]
fn a_command_of_many_lines_is_read_in_one_pass() {
    let class = format!(
        "class C feature\n{}end\n",
        String::from_iter((0..LONG).map(|n| format!("r{n} do end\n")))
    );
    let goal = format!("goal (1\n{}) > 0\n", "+ 1\n".repeat(4 * LONG));
    capped("", &(class + &goal)).says(&format!("{LONG} contracts")).says("Prove goal_1");
}

#[test]
fn abbreviations_that_double_are_stopped() {
    for (first, twice) in [("x", "@ + @"), ("(x := x + 1)", "(@ ; @)")] {
        let each =
            (0..40).map(|n| format!("let a{} = {}\n", n + 1, twice.replace('@', &format!("a{n}"))));
        capped("", &format!("let a0 = {first}\n{}", String::from_iter(each)))
            .exits(1)
            .says("250000 symbols");
    }
}

#[test]
fn a_derived_tactic_that_repeats_for_ever_is_stopped() {
    let ran = capped("", "load tactics.ron\ngoal (x := 1) ; (x + y)\nPING\nTWICE\nSUBST\nqed");
    ran.says("PING was stopped").says("TWICE was stopped").says("= 1 + y");
}

#[test]
fn a_program_that_never_ends_is_stopped() {
    let squares = theorem("from x := 2 until False loop x := x * x end", "False");
    capped("run input t x = 0 --steps 1", &squares).exits(1).says("stopped");
    let branching = "class C feature t (n: INTEGER) do t (n + 1) ; t (n + 2) end end";
    capped("run input t n = 0 --steps 1", branching).exits(1).says("stopped");
    capped("verify input", branching).exits(1).says("partial");
}
