//! The transcripts: each in `accept/` is proved and replays, and each in `refuse/` says why not.

use std::fs;
use std::path::Path;

use crate::support::{Desk, files};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.copy("tests/cases", "cases");
    desk
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

#[test]
fn accepted_transcripts_are_proved_and_replay() {
    for path in files("tests/transcripts/accept", "txt") {
        let (desk, input) = (desk(), fs::read_to_string(&path).unwrap());
        desk.shell(&format!("{input}\nsave out.ron\n")).exits(0);
        let replayed = desk.run(&["replay", "--json", "out.ron"]).exits(0).json();
        let proofs = input.lines().filter(|line| *line == "qed").count();
        assert_eq!(replayed["results"].as_array().unwrap().len(), proofs, "{}", stem(&path));
    }
}

#[test]
fn ascii_output_has_no_other_characters() {
    let folders = ["tests/transcripts/accept", "tests/transcripts/refuse"];
    for path in folders.into_iter().flat_map(|folder| files(folder, "txt")) {
        let input = fs::read_to_string(&path).unwrap() + "\nproof\nhelp\nhelp ICX\n";
        let ran = desk().pipe(&["--ascii"], input);
        assert!(ran.out.is_ascii() && ran.err.is_ascii(), "{}{}", ran.out, ran.err);
    }
}

#[test]
fn refused_transcripts_name_their_reason() {
    for path in files("tests/transcripts/refuse", "txt") {
        let reasons: &[&str] = match stem(&path) {
            "admitted" => &["assuming what is admitted in wrong"],
            "assoc_with_old" => &["line 2: refused", "An `old` belongs to the nearest `;`"],
            "condition_in_wrong_state" => &[
                "ICY needs previous ≢ next.∫right before previous.set_right (temp), that is next ≢ next.∫right.",
                "next ─────▶ ①",
            ],
            "hypothesis_after_assignment" => &["speaks of the start state", "after (n := 2)"],
            "icx_into_a_cycle" => &["ICX needs x ≢ c.∫a", "c ─▶ ① ─a─▶ ② ─a─▶ Void"],
            "icy_heads_differ" => &["ICY needs x ≢ y.∫a", "y ─▶ ① ─a─▶ ② ─a─▶ Void"],
            "lemma_without_its_hypothesis" => &["head needs x.⊗a", "x ─▶ ① ─a─┘"],
            "self_citation" => &["`circular` is not proved yet"],
            "sie_on_a_cycle" => &["SIE needs Current ≢ a.∫a", "Current ─▶ ① ─a─┘"],
            "unfinished" => &["The proof is not finished", "n + 1 = n"],
            "wrong_line" => &["AX does not lead", "What you named leads to n + 1"],
            "wrong_rule_named" => &["AY does not apply", "The line does follow by AX"],
            other => panic!("{other} has no expected reason"),
        };
        let ran = desk().shell(&fs::read_to_string(&path).unwrap()).exits(1);
        reasons.iter().fold(ran, |ran, reason| ran.says(reason));
    }
}
