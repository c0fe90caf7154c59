//! Saving, loading, replaying and walking through sessions.

use std::fs;

use crate::support::{Desk, files, repository};

fn shipped(name: &str) -> String {
    fs::read_to_string(repository(&format!("sessions/{name}.ron"))).unwrap()
}

#[test]
fn every_shipped_session_replays() {
    for path in files("sessions", "ron") {
        let ran = Desk::new().run(&["replay", "--show", path.to_str().unwrap()]);
        ran.exits(0).says("proved");
    }
}

#[test]
fn loading_and_saving_changes_nothing_but_comments() {
    for path in files("sessions", "ron") {
        let (desk, text) = (Desk::new(), fs::read_to_string(path).unwrap());
        desk.write("in.ron", &text).pipe(&["in.ron"], "save out.ron").exits(0);
        assert_eq!(desk.read("out.ron"), text[text.find("\n(").unwrap() + 1..]);
    }
}

#[test]
fn files_of_format_version_1_open_whole() {
    let desk = Desk::new();
    desk.copy("tests/frozen/v1", "v1");
    let ran = desk.run(&["replay", "--json", "v1/session.ron"]).exits(1);
    let results = ran.json()["results"].as_array().unwrap().clone();
    let verdicts =
        results.iter().map(|r| format!("{} {}", r["name"], r["verdict"]).replace('"', ""));
    let expected = [
        "inferred_names proved",
        "doubled proved",
        "CELL.set_next proved",
        "CELL.walk proved",
        "leans admitted",
        "by_hand open",
    ];
    assert_eq!(verdicts.collect::<Vec<_>>(), expected);
    desk.pipe(&["v1/session.ron"], "auto\nqed\n").exits(1).says("proved by_hand");
    desk.shell("load v1/tactics.ron\ngoal 2 * (0 + n)\nTIDY\nqed").exits(0).says("= 2 * n");
    for name in ["reverse", "triples"] {
        desk.run(&["replay", &format!("v1/{name}.ron")]).exits(0);
    }
}

/// Replays the reversal with its first `from` made `to`. The first rejection must be on the first
/// line that holds `blamed`, at or after the edit.
#[track_caller]
fn rejects(from: &str, to: &str, blamed: &str) {
    let (desk, original) = (Desk::new(), shipped("reverse"));
    let at = original.find(from).expect("the text to edit");
    let edited = original.replacen(from, to, 1);
    let start = edited[..at].rfind('\n').unwrap();
    let line = 1 + edited[..start + edited[start..].find(blamed).unwrap()].matches('\n').count();
    desk.write("edited.ron", &edited);
    desk.run(&["replay", "edited.ron"]).exits(1).says(&format!("edited.ron, line {line}:"));
    let results = desk.run(&["replay", "--json", "edited.ron"]).exits(1).json();
    let first = results["results"].as_array().unwrap().iter().find(|r| r["verdict"] != "proved");
    assert_eq!(
        (&first.unwrap()["verdict"], &first.unwrap()["line"]),
        (&"rejected".into(), &line.into())
    );
    desk.pipe(&["edited.ron"], "").exits(1).says(&format!("line {line}:"));
}

#[test]
fn an_edit_into_something_false_is_rejected_with_its_line() {
    rejects("i1 ; i2 ; i3 ; i4 ; inv = inv", "i1 ; i2 ; i3 ; i4 ; inv = -inv", "\"qed\"");
    rejects("\"next ≢ previous.∫right\"", "\"next /= previous\"", "by ICX");
    rejects("right := c", "right := Void", "\"qed\"");
    rejects("i3 = (next := next.right)", "i3 = (temp := next.right)", "by ICX");
    rejects("= <next> + previous.∫right by", "= previous.∫right + <next> by", "by AY, IAX");
    rejects("first := previous", "first := next", "= previous.∫right = -old_first_list");
    rejects("\"previous.∫right ≢ next.∫right\",", "\"False\",", "= Void.∫right ≢ first.∫right");
}

#[test]
fn a_file_holds_only_steps_and_only_what_its_proofs_have() {
    rejects("\"ICY\",", "\"save! stolen.ron\",", "save!");
    rejects("name: \"bp\"", "name: \"LIST.other\"", "LIST.other");
    rejects("name: \"LIST.reverse\"", "name: \"reverse\"", "name:");
    rejects("inferred: [", "hypotheses: [\"False\"], inferred: [", "hypotheses");
}

#[test]
fn a_newer_version_or_an_unknown_field_is_refused_by_name() {
    let desk = Desk::new();
    desk.write("newer.ron", shipped("counter").replace("version: 1,", "version: 7, later: 1,"));
    desk.run(&["replay", "newer.ron"]).exits(2).says("format version 7");
    desk.write("field.ron", shipped("counter").replace("steps:", "trusted: true, steps:"));
    desk.run(&["replay", "field.ron"]).exits(2).says("`trusted`");
}

#[test]
fn an_unfinished_proof_saves_and_resumes() {
    let desk = Desk::new();
    desk.shell("goal g: (n := n + 1) ; (n > old n)\nDIST\nAX\nsave g.ron").exits(1);
    desk.run(&["replay", "g.ron"]).exits(1).says("open g: not finished");
    desk.pipe(&["g.ron"], "OLD\nauto\nqed\nsave").exits(0);
    desk.run(&["replay", "g.ron"]).exits(0).says("proved g");
}

#[test]
fn a_place_is_saved_as_its_text() {
    let desk = Desk::new();
    desk.shell("goal ((n := 1) ; n) + ((n := 2) ; n)\nAX at 2\nqed\nsave g.ron").exits(0);
    assert!(desk.read("g.ron").contains("\"AX at (n := 2) ; n\""), "{}", desk.read("g.ron"));
}

#[test]
fn save_replaces_a_strange_file_only_when_told_to() {
    let desk = Desk::new();
    desk.write("notes.ron", "my notes").shell("save notes.ron").exits(1).says("save! notes.ron");
    assert_eq!(desk.read("notes.ron"), "my notes");
    desk.shell("save! notes.ron\nsave notes.ron").exits(0);
    assert!(desk.read("notes.ron").contains("version: 1"));
}

#[test]
fn a_walk_goes_forward_and_back_and_can_be_taken_over() {
    let desk = Desk::new();
    desk.write("r.ron", shipped("reverse"));
    let ran = desk.shell("step r.ron bn\nnext\nnext\nback\n= next.right.∫right by IAX, IAY\nqed");
    ran.exits(0).says("bn> ICY").says("You take over").says("proved bn");
    desk.shell("step r.ron bm").exits(1).says("Did you mean");
}

#[test]
fn whatever_verify_saves_replays() {
    for path in files("tests/cases", "e").into_iter().chain(files("examples", "e")) {
        let desk = Desk::new();
        let ran = desk.run(&["verify", "--json", "--save", "out.ron", path.to_str().unwrap()]);
        let names = |json: serde_json::Value| {
            let proved =
                json["results"].as_array().unwrap().iter().filter(|r| r["verdict"] == "proved");
            proved
                .map(|result| result["name"].to_string())
                .collect::<std::collections::BTreeSet<_>>()
        };
        let replayed = desk.run(&["replay", "--json", "out.ron"]).exits(0).json();
        assert_eq!(names(replayed), names(ran.json()), "{}", path.display());
    }
}

#[test]
fn verify_saves_partial_proofs_on_request_and_spares_work_by_hand() {
    let desk = Desk::new();
    let program = "class C feature n: INTEGER
        spin do from until n <= 0 loop n := n - 1 end ensure n <= 0 end end
        function bad (k: INTEGER): INTEGER = bad (k) + 1 variant k end";
    desk.write("c.e", program).run(&["verify", "--save", "c.ron", "c.e"]).exits(1);
    desk.run(&["replay", "c.ron"]).exits(0).says("holds no proof");
    desk.run(&["verify", "--partial", "--save", "c.ron", "c.e"]).says("Saved 1 proof");
    desk.run(&["replay", "c.ron"]).exits(1).says("partial C.spin");
    desk.run(&["replay", "--partial", "c.ron"]).exits(0);
    desk.pipe(&["c.ron"], "goal bad (0) = bad (0) + 1\nunfold bad").says("variant is not proved");
    desk.write("mine.ron", shipped("counter"));
    desk.run(&["verify", "--save", "mine.ron", "c.e"]).exits(2).says("did not write it");
    assert_eq!(desk.read("mine.ron"), shipped("counter"));
}

#[test]
fn nothing_is_proved_of_code_that_applies_an_endless_function() {
    let desk = Desk::new();
    let program = format!(
        "function bad (k: INTEGER): INTEGER = bad (k) + 1 variant k end
        class C feature n: INTEGER
            direct do n := bad (0) end
            long do {} direct end
        end
        theorem asked in C ensure succeeds (direct) end",
        "n := 1 ; ".repeat(250)
    );
    desk.write("c.e", program);
    let verified = desk.run(&["verify", "--save", "c.ron", "c.e"]).exits(1);
    verified.says("unknown C.direct").says("unknown C.long").says("unknown asked");
    let goals = ["prove direct", "prove long", "prove asked", "in C\ngoal succeeds (direct)"];
    for goal in goals {
        let ran = desk.pipe(&["c.ron"], format!("{goal}\nauto all\nqed")).exits(1);
        ran.says("`bad` can be used only once its variant is proved");
    }
}

#[test]
fn a_theorem_cannot_take_the_name_of_a_proof() {
    let desk = Desk::new();
    let input = "goal same: True\nqed\ntheorem same ensure False end\nsave s.ron";
    desk.shell(input).exits(1).says("The name `same` is taken");
    desk.run(&["replay", "s.ron"]).exits(0).says("same: True");
}
