//! `objcalc export`. The tests that need Chromium or pdflatex are in `.ci/browser`.

use std::fs;

use crate::support::{Desk, files, repository};

const FORMATS: [&str; 3] = ["out.html", "out.tex", "out.md"];

/// With the session that these commands make, as `s.ron`.
fn desk_with(commands: &str) -> Desk {
    let desk = Desk::new();
    desk.copy("tests/cases", "cases").copy("tests/export", ".");
    desk.shell(&format!("{commands}\nsave s.ron")).says("Saved");
    desk
}

fn desk_from(script: &str) -> Desk {
    desk_with(&fs::read_to_string(repository(script)).unwrap())
}

fn exported(desk: &Desk, output: &str, code: i32) -> String {
    desk.run(&["export", "s.ron", "-o", output]).exits(code).says("Wrote");
    desk.read(output)
}

fn counter() -> Desk {
    desk_with("goal next: (n := n + 1) ; n\nAX\nqed")
}

#[track_caller]
fn holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is missing from:\n{text}");
    }
}

#[test]
fn a_handout_has_lines_rules_conditions_and_heaps() {
    let desk = desk_from("tests/transcripts/accept/reversal.txt");
    holds(
        &exported(&desk, "out.md", 0),
        &[
            "4 proofs, all proved.",
            "- = `i1 ; i2 ;` **`next.right.∫right`** by IAX",
            "- ⇔ **`inv`** `= inv` by NIE",
            "- ✓ `previous /= Void`: ICX needs this before i4. At the start it reads `next /= Void`, which is given.",
            "follows by ACYCLIC from `next.⊗right`",
            "### `ICX`",
            "This corrects the printed rule.",
            "### `bp`",
            "next ─────▶ ① ─right─▶ ② ─right─▶ Void\n    previous ─▶ ③ ─right─▶ ④ ─right─▶ Void",
            "After i4: previous.set_right (temp)",
            "previous ─▶ ① ─right─▶ ③ ─right─▶ ④ ─right─▶ Void",
            "every line has the value `<①, ③, ④>`",
        ],
    );
    let page = exported(&desk, "out.html", 0);
    assert_eq!(page.matches("<svg ").count(), 4 * 5, "a start and four instructions in each proof");
    assert_eq!(page, exported(&desk, "out.html", 0));
}

#[test]
fn an_example_meets_the_hypotheses() {
    let desk = desk_with("goal (n := n + 1) ; n given n > 40, n < 42\nAX\nqed");
    holds(&exported(&desk, "out.md", 0), &["At the start\n    n = 41", "has the value `42`"]);
    let desk = desk_with("goal (n := n + 1) ; n given n > n\nAX\nqed");
    assert!(!exported(&desk, "out.md", 0).contains("At the start"));
}

#[test]
fn a_hoare_rule_is_a_line_of_the_calculation() {
    let desk = desk_with("goal {n > 0} m := n ; n := 0 {m > n}\nASSIGN\nASSIGN\nqed");
    holds(
        &exported(&desk, "out.md", 0),
        &["- ⇐ `{n > 0} m := n {m > 0}` by ASSIGN", "### `ASSIGN`"],
    );
}

#[test]
fn every_shipped_session_exports() {
    for session in files("sessions", "ron") {
        let desk = Desk::new();
        desk.run(&["export", session.to_str().unwrap(), "-o", "out.html"]).exits(0).says("proved");
    }
}

#[test]
fn what_is_not_proved_is_marked() {
    let desk = desk_from("tests/export/markup.txt");
    for output in FORMATS {
        let text = exported(&desk, output, 1);
        holds(&text, &["2 proved, 2 admitted and 1 unfinished", "Still open: "]);
        assert_eq!(text.matches("Admitted, not proved:").count(), 2, "also what cites it");
        assert_eq!(text.matches("Proved:").count(), 2);
    }
}

#[test]
fn a_proof_without_a_variant_is_marked_partial() {
    let desk = desk_with(
        "theorem down (n: INTEGER) do from until n = 0 loop n := n - 1 end ensure n = 0 end\n\
         prove down\nauto all\nqed",
    );
    for output in FORMATS {
        holds(&exported(&desk, output, 1), &["1 proof, partial.", "without a variant"]);
    }
}

#[test]
fn markup_stays_text() {
    let desk = desk_from("tests/export/markup.txt");
    let name = "[x](y) &amp; $_% {.ron";
    fs::rename(desk.path("s.ron"), desk.path(name)).unwrap();
    let [html, latex, markdown] = FORMATS.map(|output| {
        desk.run(&["export", name, "-o", output]).exits(1);
        desk.read(output)
    });
    holds(&html, &["<title>[x](y) &amp;amp; $_% {</title>", "&lt;script&gt;window.broken"]);
    assert_eq!((html.matches("<script").count(), html.matches("<img").count()), (1, 0));
    assert!(latex.is_ascii() && !latex.contains("\\input") && !latex.contains("^^"));
    assert_eq!(latex.matches("\\end{document}").count(), 1);
    holds(&markdown, &["# \\[x\\](y) \\&amp; \\$\\_\\% \\{\n", "````eiffel\n", "\\<img src"]);
}

#[test]
fn a_rejected_session_exports_nothing() {
    let desk = counter();
    let earlier = exported(&desk, "out.html", 0);
    desk.write("s.ron", desk.read("s.ron").replace("\"AX", "\"AY"));
    for output in ["out.html", "new.html"] {
        desk.run(&["export", "s.ron", "-o", output]).exits(1).says("Nothing was written.");
    }
    assert_eq!(desk.read("out.html"), earlier);
    assert!(!desk.path("new.html").exists());
}

#[test]
fn only_an_earlier_export_is_replaced() {
    let desk = counter();
    for output in FORMATS {
        desk.write(output, "My notes.");
        desk.run(&["export", "s.ron", "-o", output]).exits(2).says("add --force");
        assert_eq!(desk.read(output), "My notes.");
        desk.run(&["export", "s.ron", "-o", output, "--force", "--title", "First"]).exits(0);
        holds(&desk.read(output), &["First"]);
        assert!(!exported(&desk, output, 0).contains("First"));
    }
}

#[test]
fn the_session_is_never_replaced() {
    let desk = counter();
    let session = desk.read("s.ron");
    desk.write("s.md", &session);
    desk.run(&["export", "s.ron", "-o", "s.ron", "--force"]).exits(2).says(".html, .tex or .md");
    desk.run(&["export", "s.md", "-o", "./s.md", "--force"]).exits(2).says("the session itself");
    assert_eq!([desk.read("s.ron"), desk.read("s.md")], [session.clone(), session]);
}

#[test]
fn a_wrong_call_names_its_cause() {
    let desk = counter();
    desk.write("none.ron", "(version: 1)").write("folder.html/inner", "");
    for (session, output, cause) in [
        ("s.ron", "out.pdf", ".html, .tex or .md"),
        ("s.ron", "missing/out.html", "There is no folder missing."),
        ("s.ron", "folder.html", "is a folder"),
        ("none.ron", "out.html", "holds no proof"),
        ("cases/reverse.e", "out.html", "program"),
    ] {
        desk.run(&["export", session, "-o", output]).exits(2).says(cause);
    }
    assert!(!desk.path("out.html").exists());
}
