//! `objcalc verify`.

use crate::support::{Desk, files, repository};

const COUNTING: &str = "\
theorem counts (n: INTEGER)
    require n >= 0
    local i, sum: INTEGER
    do
        from invariant i <= n and sum = 2 * i
        until i = n loop i := i + 1 ; sum := sum + 2
        variant n - i end
    ensure sum = 2 * n
    end
";

fn desk_with(program: &str) -> Desk {
    let desk = Desk::new();
    desk.write("p.e", program);
    desk
}

#[test]
fn the_cases_get_their_verdicts_in_json() {
    for path in files("tests/cases", "e") {
        let source = std::fs::read_to_string(&path).unwrap();
        let ran = Desk::new().run(&["verify", "--json", path.to_str().unwrap()]);
        let all = ran.json();
        let results = all["results"].as_array().unwrap();
        for line in source.lines().filter_map(|line| line.trim().strip_prefix("-- expect ")) {
            let (name, expected) = line.split_once(": ").unwrap();
            let result = results.iter().find(|result| result["name"] == name).unwrap();
            let verdict = result["verdict"].as_str().unwrap();
            assert!(verdict == expected || expected == "unproved" && verdict != "proved", "{line}");
            let declared = source.lines().nth(result["line"].as_u64().unwrap() as usize - 1);
            assert!(declared.unwrap().contains(name.rsplit('.').next().unwrap()), "{result}");
        }
        ran.exits(i32::from(results.iter().any(|result| result["verdict"] != "proved")));
    }
}

#[test]
fn only_the_facts_that_the_proof_used_are_shown() {
    let path = repository("tests/cases/reverse.e");
    let all = Desk::new().run(&["verify", "--json", path.to_str().unwrap()]).exits(0).json();
    let facts = [
        "-previous.∫right + next.∫right = old first.∫right",
        "next.⊗right",
        "previous.∫right ≢ next.∫right",
    ];
    assert_eq!(all["results"][1]["inferred"], serde_json::json!([{ "line": 26, "facts": facts }]));
}

#[test]
fn a_refutation_gives_a_run_that_fails() {
    let desk = desk_with(&COUNTING.replace("sum + 2", "sum + i"));
    desk.run(&["verify", "p.e"])
        .exits(1)
        .says("refuted counts p.e, line 5: A run breaks this invariant.")
        .says("To watch it: objcalc run p.e counts 'n = 1'");
    let all = desk.run(&["verify", "--json", "p.e"]).json();
    let start = all["results"][0]["counterexample"]["start"].as_str().unwrap();
    desk.run(&["run", "p.e", "counts", start]).exits(1).says("is false after pass 1");
}

#[test]
fn a_weak_invariant_gets_a_state_and_a_hint() {
    let desk = desk_with(&COUNTING.replace(" and sum = 2 * i", ""));
    desk.run(&["verify", "p.e"])
        .exits(1)
        .says("unknown counts p.e, line 8: Could not show that this postcondition holds.")
        .says("the invariant of the loop on line 5 is too weak")
        .says("when the loop ends: n = 0 i = 0 sum = 1")
        .says("each run had sum = 2 * i there");
    let all = desk.run(&["verify", "--json", "p.e"]).json();
    let open = &all["results"][0]["open"][0];
    assert_eq!((&open["reason"], &open["line"]), (&"weak_invariant".into(), &8.into()));
}

#[test]
fn a_precondition_that_cannot_hold_draws_a_warning() {
    desk_with(COUNTING).run(&["verify", "p.e"]).exits(0).never_says("Warning");
    let desk = desk_with(&COUNTING.replace("n >= 0", "n > 0 and n < 1"));
    desk.run(&["verify", "p.e"]).exits(0).says("proved counts Warning: no state meets");
    let all = desk.run(&["verify", "--json", "p.e"]).json();
    assert_eq!(all["results"][0]["warnings"].as_array().unwrap().len(), 1);
}

#[test]
fn partial_passes_only_when_asked() {
    let desk = desk_with(&COUNTING.replace("variant n - i ", ""));
    let assumed = "partial counts Assumes that the loop on line 5 ends";
    desk.run(&["verify", "p.e"]).exits(1).says(assumed).says("`--partial` accepts that");
    desk.run(&["verify", "--partial", "p.e"]).exits(0).says(assumed);
    desk.write("q.e", "theorem t ensure False end");
    desk.run(&["verify", "--partial", "p.e", "q.e"]).exits(1).says("1 partial, 1 refuted.");
}

#[test]
fn a_function_that_does_not_end_is_reported_and_proves_nothing() {
    let function = "function f (n: INTEGER): INTEGER = f (n) + 1 variant n end\n";
    desk_with(function).run(&["verify", "p.e"]).exits(1).says("The function `f` is refused");
    let using =
        format!("{function}theorem t ensure f (0) = f (0) + 1 end\ntheorem u ensure True end");
    let all = desk_with(&using).run(&["verify", "--json", "p.e"]).exits(1).json();
    let verdicts = [0, 1, 2].map(|at| all["results"][at]["verdict"].as_str().unwrap());
    assert_eq!(verdicts, ["refuted", "unknown", "proved"]);
    assert_eq!(all["results"][1]["open"][0]["reason"], "unproved_function");
}

#[test]
fn a_file_that_is_no_program_is_named_and_the_others_are_still_verified() {
    let desk = desk_with(COUNTING);
    desk.write("empty.e", "\n").write("comment.e", "-- later\n").write("s.ron", "(version: 1)");
    desk.write("typo.e", "theorem t (x: INTEGER) ensure x > y end");
    let causes = [
        ("empty.e", "is empty"),
        ("comment.e", "holds only comments"),
        ("s.ron", "`objcalc replay`"),
        ("typo.e", "typo.e, line 1"),
        ("missing.e", "missing.e"),
        (".", "folder"),
    ];
    for (file, cause) in causes {
        desk.run(&["verify", file, "p.e"]).exits(2).says(cause).says("proved counts");
        let all = desk.run(&["verify", "--json", file, "p.e"]).exits(2).json();
        assert_eq!(all["errors"][0]["file"], file);
        assert_eq!(all["results"][0]["verdict"], "proved");
    }
}

#[test]
fn ascii_prints_nothing_else() {
    let unknown = repository("src/prover/routines/tests/programs/unknown.e");
    for path in [repository("tests/cases/list_mistakes.e"), unknown] {
        let ran = Desk::new().run(&["verify", "--ascii", path.to_str().unwrap()]).exits(1);
        assert!(ran.out.is_ascii(), "{}", ran.out);
        ran.never_says("?");
    }
}
