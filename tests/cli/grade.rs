//! Exercise sheets in the shell, and `objcalc grade`.

use serde_json::Value;

use crate::support::{Desk, repository};

mod bans;
mod sheets;

const SAMPLE: &str = "sheet/reversal.ron";

fn desk_with_sample() -> Desk {
    let desk = Desk::new();
    desk.copy("examples/sheet", "sheet");
    desk
}

/// The result for the one submission `answers`.
fn graded(desk: &Desk, sheet: &str, answers: &str) -> Value {
    desk.write("handed_in.ron", answers);
    desk.run(&["grade", sheet, "handed_in.ron", "--json"]).json()["results"][0].take()
}

fn exercise<'a>(result: &'a Value, name: &str) -> &'a Value {
    result["exercises"].as_array().unwrap().iter().find(|one| one["name"] == name).unwrap()
}

#[track_caller]
fn assert_lost(result: &Value, name: &str, verdict: &str, reason: &str) {
    let mark = exercise(result, name);
    assert_eq!(
        (mark["verdict"].as_str(), mark["points"].as_u64()),
        (Some(verdict), Some(0)),
        "{result:#}"
    );
    let said = format!("{} {}", mark["reason"].as_str().unwrap(), result["notes"]);
    assert!(said.contains(reason), "`{reason}` is missing from: {said}");
}

/// The sample's complete answers, with the first `from` changed.
fn tampered(desk: &Desk, from: &str, to: &str) -> Value {
    let answers = desk.read("sheet/submissions/complete.ron");
    assert!(answers.contains(from), "{from}");
    graded(desk, SAMPLE, &answers.replacen(from, to, 1))
}

#[test]
fn the_sample_sheet_is_sound_and_its_submissions_get_their_marks() {
    let desk = desk_with_sample();
    desk.run(&["grade", SAMPLE]).exits(0).says("solved whole").never_says("unsolved");
    let all = desk.run(&["grade", SAMPLE, "sheet", "--json"]).exits(1).json();
    let each = all["results"].as_array().unwrap().iter();
    let totals: Vec<_> =
        each.map(|r| (r["name"].as_str().unwrap(), r["points"].as_u64().unwrap())).collect();
    assert_eq!(totals, [("admits", 1), ("complete", 12), ("shortcuts", 0)]);
    assert_lost(&all["results"][0], "warm_up", "assuming", "Proved, assuming lemma doubled");
    assert_lost(&all["results"][2], "warm_up", "banned", "line 8");
    assert_lost(&all["results"][2], "counting", "changed", "hypothesis  n < 0");
    assert_lost(&all["results"][2], "ahead", "changed", "statement");
}

#[test]
fn files_of_format_version_1_keep_their_marks() {
    let path =
        |name| repository(&format!("tests/frozen/v1/sheet/{name}.ron")).display().to_string();
    let ran = Desk::new().run(&["grade", &path("sheet"), &path("answers")]);
    ran.exits(1).says("answers 6/12 1 1 2 admitted 2 assuming missing");
}

#[test]
fn a_changed_program_earns_nothing_but_a_comment_is_no_change() {
    let desk = desk_with_sample();
    let result = tampered(&desk, "first.∫right = -old first.∫right", "True");
    assert_eq!(result["points"], 0);
    assert_lost(&result, "whole", "changed", "The program is not the sheet's");
    let added =
        tampered(&desk, "program: [", "program: [\"function f (n: INTEGER): INTEGER = n end\",");
    assert_eq!(added["points"], 0);
    assert_eq!(
        tampered(&desk, "class LIST feature", "class  LIST feature -- mine\n")["points"],
        12
    );
}

#[test]
fn a_statement_counts_by_its_meaning() {
    let desk = Desk::new();
    desk.write(
        "sheet.ron",
        r#"(version: 1, title: "", variables: ["x, y: INTEGER"], abbreviations: ["i = (x := 1)"],
            exercises: [(name: "a", task: Prove(statement: "i ; x > 0", hypotheses: ["y > 0"]))])"#,
    );
    let answer = |head: &str| {
        let proof =
            format!(r#"(version: 1, proofs: [(name: "a", {head}, steps: ["auto", "qed"])])"#);
        graded(&desk, "sheet.ron", &proof)
    };
    let own = r#"variables: ["x, y: INTEGER"]"#;
    assert_eq!(answer(&format!(r#"{own}, statement: "(x := 1);x>0""#))["points"], 1);
    let other =
        answer(&format!(r#"{own}, abbreviations: ["i = (x := 2)"], statement: "i ; x > 0""#));
    assert_lost(&other, "a", "changed", "The sheet has  i = (x := 1)");
    let unscoped = answer(r#"abbreviations: ["i = (x := 1)"], statement: "i ; x > 0""#);
    assert_lost(&unscoped, "a", "changed", "scope or the variables");
    let given = answer(&format!(r#"{own}, statement: "(x := 1) ; x > 0", hypotheses: ["y > 1"]"#));
    assert_lost(&given, "a", "changed", "hypothesis  y > 1");
}

#[test]
fn each_way_to_fall_short_is_named() {
    let desk = desk_with_sample();
    let ahead = |steps: &str| {
        let head = r#"scope: "LIST.reverse", hypotheses: ["next /= Void", "next.⊗right"], statement:
            "(temp := previous) ; (previous := next) ; (next := next.right) ; previous.set_right (temp) ; next.∫right""#;
        graded(
            &desk,
            SAMPLE,
            &format!(r#"(version: 1, proofs: [(name: "ahead", {head}, steps: [{steps}])])"#),
        )
    };
    assert_lost(&ahead(r#""qed""#), "ahead", "wrong", "must end without `;`");
    assert_lost(&ahead(r#""ICY""#), "ahead", "open", "no `qed`");
    assert_lost(&ahead(r#""NEG1", "qed""#), "ahead", "rejected", "line 2");
    assert_lost(&ahead(r#""save! stolen.ron""#), "ahead", "rejected", "no step");
    assert!(!desk.path("stolen.ron").exists());
    let state = |state: &str| {
        graded(
            &desk,
            SAMPLE,
            &format!(r#"(version: 1, states: [(name: "same_cell", state: "{state}")])"#),
        )
    };
    assert_lost(&state("x = new; y = new"), "same_cell", "wrong", "nothing goes wrong");
    assert_lost(&state("x = Void"), "same_cell", "wrong", "does not meet `require`");
    assert_lost(&state("z = 1"), "same_cell", "rejected", "`z` is no argument");
    let posing =
        r#"(version: 1, proofs: [(name: "LIST.reverse", statement: "True", steps: ["qed"])])"#;
    assert_lost(&graded(&desk, SAMPLE, posing), "whole", "changed", "statement");
}

#[test]
fn a_loop_that_may_not_end_earns_only_where_the_sheet_says_so() {
    for (partial, points) in [(false, 0), (true, 1)] {
        let desk = Desk::new();
        let triple = "{True} (from k := 0 until k = n loop k := k + 1 end) {k = n}";
        let task =
            format!(r#"(name: "a", partial: {partial}, task: Prove(statement: "{triple}"))"#);
        desk.write("sheet.ron", format!(r#"(version: 1, title: "", exercises: [{task}])"#));
        desk.pipe(&["sheet.ron"], "exercise a\nWHILE True\nauto all\nqed\nsave a.ron")
            .says("Saved 1 proof");
        let result = graded(&desk, "sheet.ron", &desk.read("a.ron"));
        assert_eq!(result["points"], points, "{result:#}");
        assert_eq!(exercise(&result, "a")["verdict"], if partial { "proved" } else { "partial" });
    }
}

#[test]
fn a_bad_file_costs_only_itself() {
    let desk = desk_with_sample();
    desk.write("in/a_empty.ron", "").write("in/b_binary.pdf", b"%PDF-1.4\0\0\x01");
    desk.write("in/c_huge.ron", " ".repeat(2 << 20)).write("in/d_deep.ron", "(".repeat(100_000));
    desk.write("in/e_sheet.ron", desk.read(SAMPLE)).write("in/f_newer.ron", "(version: 2)");
    desk.write("in/g/answers.ron", desk.read("sheet/submissions/admits.ron"))
        .write("in/.DS_Store", "\0");
    let all = desk.run(&["grade", SAMPLE, "in", "--json"]).exits(1).json();
    let results = all["results"].as_array().unwrap();
    let causes = ["empty", "text", "too large", "not a session", "exercise sheet", "version 2"];
    assert_eq!(results.len(), causes.len() + 1);
    for (result, cause) in results.iter().zip(causes) {
        assert_lost(result, "whole", "unreadable", cause);
    }
    assert_eq!(results[6]["points"], 1);
    desk.run(&["grade", SAMPLE, "absent"]).exits(2).says("no such file");
}

/// The system ends the slow one's process after a second, as it would one that takes all memory.
#[cfg(unix)]
#[test]
fn a_submission_that_brings_its_process_down_costs_only_itself() {
    let desk = desk_with_sample();
    let ranges = Vec::from_iter((0..14).map(|i| format!("0 < p{i} and p{i} < 14")));
    let pairs = Vec::from_iter((0..14).flat_map(|i| (0..i).map(move |j| format!("p{i} = p{j}"))));
    let pigeons = format!(
        r#"(name: "l", statement: {:?}, hypotheses: {ranges:?}, steps: ["auto"]),"#,
        pairs.join(" or ")
    );
    desk.write("in/a.ron", format!("(version: 1, proofs: [{}])", pigeons.repeat(20)));
    desk.write("in/b.ron", desk.read("sheet/submissions/admits.ron"));
    let mut command = std::process::Command::new("sh");
    command.args([
        "-c",
        "ulimit -c 0; ulimit -t 1; exec \"$0\" \"$@\"",
        env!("CARGO_BIN_EXE_objcalc"),
    ]);
    let output =
        command.args(["grade", SAMPLE, "in", "--json"]).current_dir(desk.path("")).output();
    let all: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert_lost(&all["results"][0], "whole", "stopped", "Look at this submission yourself");
    assert_eq!(all["results"][1]["points"], 1);
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let desk = desk_with_sample();
    let names = ["+1", "-1", "=1+1", "@SUM(A1)", "a;=1", "Zoë 李"];
    for name in names {
        desk.write(&format!("in/{name}.ron"), "(version: 1)");
    }
    let csv = desk.run(&["grade", SAMPLE, "in", "--csv"]).exits(1).out;
    let mut found: Vec<_> = csv.lines().skip(1).map(|row| row.split(',').next().unwrap()).collect();
    found.sort();
    assert_eq!(
        found,
        [r#""'+1""#, r#""'-1""#, r#""'=1+1""#, r#""'@SUM(A1)""#, r#""Zoë 李""#, r#""a;=1""#]
    );
    assert!(csv.starts_with(r#""submission","total","warm_up","#));
}

#[cfg(unix)]
#[test]
fn a_name_may_start_with_a_tab_or_a_carriage_return() {
    let desk = desk_with_sample();
    desk.write("in/\t=1.ron", "(version: 1)").write("in/\r=2.ron", "(version: 1)");
    let csv = desk.run(&["grade", SAMPLE, "in", "--csv"]).out;
    assert!(csv.contains("\n\"'\t=1\",0,") && csv.contains("\n\"'\r=2\",0,"), "{csv}");
}

#[test]
fn gradescope_gets_one_students_best_file() {
    let desk = desk_with_sample();
    desk.write("in/a.ron", desk.read("sheet/submissions/admits.ron"))
        .write("in/notes.txt", "<b>hello</b>");
    let results = desk.run(&["grade", SAMPLE, "in", "--gradescope"]).exits(1).json();
    assert_eq!((&results["score"], &results["test_output_format"]), (&1.into(), &"text".into()));
    let tests = results["tests"].as_array().unwrap();
    assert_eq!(tests.iter().map(|test| test["max_score"].as_u64().unwrap()).sum::<u64>(), 12);
    assert_eq!(
        [&tests[0]["status"], &tests[1]["status"], &tests[1]["number"]],
        ["failed", "passed", "2"]
    );
    std::fs::create_dir(desk.path("none")).unwrap();
    let nothing = desk.run(&["grade", SAMPLE, "none", "--gradescope"]).json();
    assert_eq!(
        (&nothing["score"], &nothing["output"]),
        (&0.into(), &"No file was handed in.".into())
    );
    desk.run(&["grade", SAMPLE, "in", "none", "--gradescope"]).exits(2);
}
